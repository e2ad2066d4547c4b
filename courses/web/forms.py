"""The mixins, fields and helpers that the features' forms share."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django import forms
from django.utils.text import Truncator

from courses.scoring.lateness import date_faults


class SiteFormMixin(forms.BaseForm):
    """Gives a form labels without colons, and passwords that survive an error elsewhere in the form."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""
        for field in self.fields.values():
            if isinstance(field.widget, forms.PasswordInput):
                field.widget.render_value = True


class ChangedFieldsOnlyMixin(forms.BaseForm):
    """Takes only the fields that were edited, so that an old tab cannot undo a newer change.

    A field that was not edited keeps its present value. One that was also changed elsewhere is refused once.
    """

    def __getitem__(self, name: str) -> forms.BoundField:
        if name in self.fields:
            self.fields[name].show_hidden_initial = not self.is_bound or self.add_initial_prefix(name) in self.data
        return super().__getitem__(name)

    def full_clean(self) -> None:
        unedited = [
            b.field for b in self if self.is_bound and b.field.show_hidden_initial and b.name not in self.changed_data
        ]
        unedited = [field for field in unedited if not field.disabled]
        for field in unedited:
            field.disabled = True  # which is how Django is told to clean the initial value
        super().full_clean()
        for field in unedited:
            field.disabled = False
        if self.is_bound:
            self._refuse_overtaken_edits()

    def _refuse_overtaken_edits(self) -> None:
        for bound in self:
            field, name = bound.field, bound.html_initial_name
            if not (field.show_hidden_initial and bound.name in self.changed_data):
                continue
            present = field.hidden_widget().format_value(field.prepare_value(bound.initial)) or ""
            shown = self.data[name]
            changed_elsewhere = present.split() != shown.split() and field.has_changed(bound.initial, shown)
            if changed_elsewhere and field.has_changed(bound.initial, bound.data):
                now = _describe_value(field, bound.initial, present)
                self.add_error(bound.name, f"Since you opened the page, this became {now}. Save again to replace that.")
                self.data = self.data.copy()  # type: ignore[attr-defined]
                self.data[name] = present


def _describe_value(field: forms.Field, value: object, text: str) -> str:
    if isinstance(value, bool):
        return "ticked" if value else "unticked"
    labels = {str(key): label for key, label in getattr(field, "choices", ())}
    return f"“{Truncator(labels.get(text, text)).chars(80)}”" if text else "empty"


class LocalDateTimeField(forms.DateTimeField):
    widget = forms.DateTimeInput({"type": "datetime-local", "max": "2199-12-31T23:59"}, format="%Y-%m-%dT%H:%M")

    def validate(self, value: datetime | None) -> None:
        super().validate(value)
        if faults := date_faults(value=value):
            raise forms.ValidationError(faults["value"])


def add_faults(form: forms.BaseForm, faults: Mapping[str, str]) -> None:
    """Shows a service's faults at their fields, unless a field has an error already."""
    for name, fault in faults.items():
        if name not in form.errors:
            form.add_error(name if name in form.fields else None, fault)

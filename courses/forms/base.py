from datetime import datetime
from typing import Any

from django import forms


class Plain(forms.BaseForm):
    """Labels without colons, and passwords that survive an error elsewhere in the form."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""
        for field in self.fields.values():
            if isinstance(field.widget, forms.PasswordInput):
                field.widget.render_value = True


class OnlyEdits(forms.BaseForm):
    """A field that was not edited keeps its present value, so that an old tab cannot undo a newer change."""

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


class MomentField(forms.DateTimeField):
    widget = forms.DateTimeInput({"type": "datetime-local", "max": "2199-12-31T23:59"}, format="%Y-%m-%dT%H:%M")

    def validate(self, value: datetime | None) -> None:
        super().validate(value)
        # A date field takes "27" as the year 27, and the ends of the calendar overflow in another zone.
        if value and not 2000 <= value.year < 2200:
            raise forms.ValidationError("The date must be between the years 2000 and 2199.")

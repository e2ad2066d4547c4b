from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone

from courses.forms.base import Plain
from courses.models import Assignment, Item


class MomentField(forms.DateTimeField):
    widget = forms.DateTimeInput({"type": "datetime-local", "max": "2199-12-31T23:59"}, format="%Y-%m-%dT%H:%M")

    def validate(self, value: datetime | None) -> None:
        super().validate(value)
        # A date field takes "27" as the year 27, and the ends of the calendar overflow in another zone.
        if value and not 2000 <= value.year < 2200:
            raise forms.ValidationError("The date must be between the years 2000 and 2199.")


class AssignmentForm(Plain, forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Assignment
        fields = [
            "title",
            "instructions",
            "opens_at",
            "due_at",
            "units",
            "marking",
            "attempts",
            "carried_percent",
            "hints",
            "solution_release",
        ]
        labels = {
            "instructions": "Instructions (optional)",
            "opens_at": "Opens (optional)",
            "due_at": "Due (optional)",
            "units": "Unit system",
            "attempts": "Attempts for each part",
            "carried_percent": "Credit for an error carried forward, in percent (optional)",
            "hints": "Give hints that name a student's slip",
            "solution_release": "Show worked solutions",
        }
        help_texts = {
            "opens_at": "Leave it empty to open on publishing.",
            "due_at": "Leave it empty to close by hand.",
            "units": "The units of the problems. Students may answer in either system.",
            "marking": "On submission: students see each verdict at once, and their best attempt counts. "
            "In bulk: they can change their answers until it closes, the last one counts, "
            "and you mark them all together.",
            "attempts": "Leave it empty for no limit. A choice has one. It does not apply to marking in bulk.",
            "carried_percent": "Leave it empty for 50 where students can try again, and 100 where they cannot.",
        }
        field_classes = {"opens_at": MomentField, "due_at": MomentField}
        widgets = {
            "instructions": forms.Textarea({"rows": 3}),
            "units": forms.RadioSelect,
            "marking": forms.RadioSelect,
            "solution_release": forms.RadioSelect,
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.answered = bool(self.instance.pk) and self.instance.student_submissions.exists()
        if self.answered:
            for name in ("marking", "carried_percent"):
                self._fix(name, "Students have answered, so this can no longer change.")
        if self.instance.pk and self.instance.student_work.exists():
            self._fix("units", "Students already have their numbers, so this can no longer change.")
        if self.instance.pk and self.instance.has_closed():
            self.fields[
                "due_at"
            ].help_text = "A later date may reopen it to students who have seen their verdicts or solutions."

    def _fix(self, name: str, reason: str) -> None:
        self.fields[name].disabled, self.fields[name].help_text = True, reason

    def clean_attempts(self) -> int | None:
        attempts: int | None = self.cleaned_data["attempts"]
        before = self.instance.attempts
        if self.answered and not self.instance.in_bulk and attempts and (before is None or attempts < before):
            raise forms.ValidationError("Students have answered, so attempts can be raised but not lowered.")
        return attempts

    def clean_due_at(self) -> datetime | None:
        due: datetime | None = self.cleaned_data["due_at"]
        running = self.instance.published_at and not self.instance.has_closed()
        # A slip in the year would otherwise show every student the solutions.
        if running and due and due != self.instance.due_at and due < timezone.now():
            raise forms.ValidationError('That time has passed. To end the assignment at once, use "Close now".')
        return due

    def clean(self) -> None:
        super().clean()
        opens, due = self.cleaned_data.get("opens_at"), self.cleaned_data.get("due_at")
        if opens and due and due <= opens:
            self.add_error("due_at", "It must be due after it opens.")
        if self.answered and self.instance.attempts == 1 and "attempts" in self.changed_data:
            # The default would halve, and those who answer later would earn less for the same work.
            self.cleaned_data["carried_percent"] = round(self.instance.marking_settings.carried_credit * 100)


class PointsForm(forms.Form):
    def __init__(self, items: Iterable[Item], data: QueryDict | None) -> None:
        super().__init__(data)
        self.items = list(items)
        for item in self.items:
            self.fields[f"points-{item.pk}"] = forms.DecimalField(
                min_value=0,
                max_value=1000,
                decimal_places=2,
                initial=f"{item.points.normalize():f}",
                # A problem added from another tab is not in this page's form.
                required=data is None or f"points-{item.pk}" in data,
                widget=forms.NumberInput({"aria-label": f"Points for {item}", "step": "any"}),
            )

    @property
    def rows(self) -> list[tuple[Item, forms.BoundField]]:
        return [(item, self[f"points-{item.pk}"]) for item in self.items]

    def save(self) -> bool:
        """Whether anything changed."""
        changed = []
        for item in self.items:
            if (points := self.cleaned_data[f"points-{item.pk}"]) not in (None, item.points):
                item.points = points
                changed.append(item)
        return bool(Item.objects.bulk_update(changed, ["points"]))

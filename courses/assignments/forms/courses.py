"""Forms for creating a course, changing its settings and copying it."""

from datetime import date
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.http import QueryDict

from courses.models import Course
from courses.web.forms import ChangedFieldsOnlyMixin, SiteFormMixin


def _time_zones() -> list[tuple[str, str]]:
    names = sorted(name for name in available_timezones() if "/" in name and not name.startswith("Etc/"))
    return [("", "Choose one"), *((name, name.replace("_", " ")) for name in ("UTC", *names))]


class NewCourseForm(SiteFormMixin, forms.ModelForm):  # type: ignore[type-arg]
    time_zone = forms.ChoiceField(choices=_time_zones, help_text="Dates are set and shown in this zone.")

    class Meta:
        model = Course
        fields = ["title", "term", "time_zone", "decimal_comma"]
        labels = {
            "decimal_comma": "Students write a decimal comma",
            "tension_side": "Draw bending moments on the tension side",
            "term": "Term (optional)",
            "practice": "Students can practise on problems that are not set for credit",
            "open_to_join": "Students can join with the course code",
        }
        help_texts = {
            "title": "For example, ME 231 Mechanics of Materials.",
            "term": "For example, Spring 2027.",
            "tension_side": "Then a sagging moment is drawn below the axis, not above it. "
            "It is positive either way, so no mark changes.",
            "decimal_comma": "Then 1,500 is read as one and a half, not fifteen hundred. "
            "Answers already sent keep their reading.",
        }


class CourseForm(ChangedFieldsOnlyMixin, NewCourseForm):
    class Meta(NewCourseForm.Meta):
        fields = [*NewCourseForm.Meta.fields, "tension_side", "open_to_join", "practice"]


class CopyForm(SiteFormMixin, forms.Form):
    title = forms.CharField(max_length=200)
    term = forms.CharField(max_length=100, required=False, label="Term (optional)")

    def __init__(self, data: QueryDict | None, first: date | None, **kwargs: Any) -> None:
        super().__init__(data, **kwargs)
        if first:
            self.fields["starts_on"] = forms.DateField(
                label=f"The first date, {first:%A} {first.day} {first:%B %Y}, moves to",
                help_text="Every other date moves by as many days, and keeps its time of day.",
                widget=forms.DateInput({"type": "date"}),
                validators=[MinValueValidator(date(2000, 1, 1)), MaxValueValidator(date(2199, 1, 1))],
            )

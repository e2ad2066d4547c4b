"""Queries, replies, overrides and extensions."""

from datetime import datetime

from django import forms
from django.http import QueryDict

from courses.models import Assignment, Enrolment, Item, Override, Section
from courses.web.forms import MomentField, Plain


class ReplyForm(forms.Form):
    reply = forms.CharField(max_length=2000)


class OverrideForm(Plain, forms.Form):
    percent = forms.DecimalField(
        label="Credit, in percent",
        help_text="Empty gives the part back to the grader.",
        required=False,
        min_value=0,
        max_value=100,
        decimal_places=2,
        widget=forms.NumberInput({"step": "any"}),
    )
    reason = forms.CharField(required=False, max_length=500, help_text="The student sees this.")

    def __init__(self, item: Item, part: str, data: QueryDict | None, current: Override | None = None) -> None:
        initial = {"percent": f"{current.credit * 100:g}", "reason": current.reason} if current else {}
        super().__init__(data, initial=initial, auto_id=f"%s-{item.pk}-{list(item.revision.file.parts).index(part)}")
        self.item, self.part = item, part

    def clean(self) -> None:
        if self.cleaned_data.get("percent") is not None and self.cleaned_data.get("reason") == "":
            self.add_error("reason", "An override needs a reason.")

    @property
    def credit(self) -> float | None:
        return None if self.cleaned_data["percent"] is None else float(self.cleaned_data["percent"] / 100)


class DueForm(Plain, forms.Form):
    due_at = MomentField(label="Extend until")

    def __init__(self, assignment: Assignment, data: QueryDict | None) -> None:
        super().__init__(data)
        self.usual_end = min(filter(None, (assignment.closed_at, assignment.due_at)), default=None)
        self.fields["due_at"].help_text = f"In the course's zone, {assignment.course.time_zone}."

    def clean_due_at(self) -> datetime:
        due: datetime = self.cleaned_data["due_at"]
        if self.usual_end and due <= self.usual_end:
            raise forms.ValidationError("An extension must end after the assignment does.")
        return due


class MinutesForm(Plain, forms.Form):
    minutes = forms.IntegerField(
        label="Minutes to add to this sitting",
        min_value=1,
        max_value=24 * 60,
        help_text="They hold past the due date. If the time has run out, they count from now.",
    )


class ExtensionForm(DueForm):
    whom = forms.ChoiceField(label="For")
    field_order = ["whom"]

    def __init__(self, assignment: Assignment, data: QueryDict | None) -> None:
        super().__init__(assignment, data)
        course = assignment.course
        sections = {f"section-{section.pk}": section for section in course.sections.all()}
        students = {f"student-{s.pk}": s for s in sorted(course.students, key=lambda student: student.sort_key)}
        self.targets: dict[str, Enrolment | Section] = {**sections, **students}
        field = self.fields["whom"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [
            ("", "Choose one"),
            ("Sections", [(key, str(section)) for key, section in sections.items()]),
            ("Students", [(key, student.listed) for key, student in students.items()]),
        ]

    def clean_whom(self) -> Enrolment | Section:
        return self.targets[self.cleaned_data["whom"]]

"""Forms for replies to queries, overrides, extensions and added minutes."""

from django import forms
from django.http import QueryDict

from courses.assignments import adjusting
from courses.models import Assignment, Enrolment, Item, Override, Section
from courses.web.forms import LocalDateTimeField, SiteFormMixin, add_faults


class ReplyForm(forms.Form):
    reply = forms.CharField(max_length=2000)


class OverrideForm(SiteFormMixin, forms.Form):
    percent = forms.DecimalField(
        label="Credit, in percent",
        help_text="Leave it empty to remove the override and use the automatic mark.",
        required=False,
        min_value=0,
        max_value=100,
        decimal_places=2,
        widget=forms.NumberInput({"step": "any"}),
    )
    reason = forms.CharField(required=False, max_length=adjusting.MAX_REASON, help_text="The student sees this.")

    def __init__(self, item: Item, part: str, data: QueryDict | None, current: Override | None = None) -> None:
        initial = {"percent": f"{current.credit * 100:g}", "reason": current.reason} if current else {}
        super().__init__(data, initial=initial, auto_id=f"%s-{item.pk}-{list(item.revision.file.parts).index(part)}")
        self.item, self.part = item, part

    def clean(self) -> None:
        if not self.errors:
            add_faults(self, adjusting.override_faults(self.credit, self.cleaned_data["reason"]))

    @property
    def credit(self) -> float | None:
        return None if self.cleaned_data["percent"] is None else float(self.cleaned_data["percent"] / 100)


class DueForm(SiteFormMixin, forms.Form):
    due_at = LocalDateTimeField(label="Extend until")

    def __init__(self, assignment: Assignment, data: QueryDict | None) -> None:
        super().__init__(data)
        self.assignment = assignment
        self.fields["due_at"].help_text = f"In the course's zone, {assignment.course.time_zone}."

    def clean(self) -> None:
        if due := self.cleaned_data.get("due_at"):
            add_faults(self, adjusting.extension_faults(self.assignment, due))


class MinutesForm(SiteFormMixin, forms.Form):
    minutes = forms.IntegerField(
        label="Minutes to add to this sitting",
        min_value=1,
        max_value=adjusting.MAX_ADDED_MINUTES,
        help_text="They may run past the due date. If the time has run out, they count from now.",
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

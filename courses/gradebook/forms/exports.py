"""The form that chooses what goes into a grade file for an LMS."""

from typing import Any

from django import forms
from django.http import QueryDict

from courses.gradebook.exports.lms import GradeFile, grade_file, identity
from courses.gradebook.exports.lms_formats.base import LmsFormat
from courses.gradebook.rows import Gradebook, State
from courses.web.forms import SiteFormMixin


class GradeFileForm(SiteFormMixin, forms.Form):
    assignments = forms.TypedMultipleChoiceField(
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
        help_text="An empty cell can erase a grade, so only those that are closed and marked start out ticked.",
        error_messages={
            "required": "Tick at least one assignment.",
            "invalid_choice": "An assignment that was ticked is no longer in the gradebook.",
        },
    )

    def __init__(self, data: QueryDict | None, layout: LmsFormat, book: Gradebook, has_roster: bool) -> None:
        super().__init__(data)
        self.layout, self.book, self.has_roster = layout, book, has_roster
        pending = {c.column.assignment.pk for row in book.rows for c in row.cells if c.state is State.PENDING}
        choices, ready = [], []
        for assignment, _, schedule in book.columns:
            hitch = (
                "marking is pending" if assignment.pk in pending else "still open" * (not schedule.has_closed_for_all())
            )
            choices.append((assignment.pk, f"{assignment} ({hitch})" if hitch else assignment.title))
            ready += [] if hitch else [assignment.pk]
        field = self.fields["assignments"]
        assert isinstance(field, forms.ChoiceField)
        field.choices, field.initial = choices, ready
        people = (identity(layout, row.student) for row in book.rows if row.student.on_roster or not has_roster)
        self.fields.update(layout.form_fields(book.columns, people))

    def clean(self) -> dict[str, Any]:
        for field, error in self.layout.form_errors(self.cleaned_data).items():
            self.add_error(field, error)
        return self.cleaned_data

    def file(self) -> GradeFile:
        """Builds the grade file from a valid form."""
        self.layout = self.layout.configured(self.cleaned_data)  # the page shows its advice, which may have changed
        return grade_file(self.layout, self.book, set(self.cleaned_data["assignments"]), self.has_roster)

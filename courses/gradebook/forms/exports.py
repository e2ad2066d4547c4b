import re
from collections import Counter
from typing import Any

from django import forms
from django.http import QueryDict

from courses.gradebook.exports.lms import GradeFile, grade_file, identity
from courses.gradebook.exports.lms_formats import KEY_NAMES, Blackboard, LmsFormat, Moodle
from courses.gradebook.rows import Gradebook, State
from courses.web.forms import Plain


class GradeFileForm(Plain, forms.Form):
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
            if isinstance(layout, Blackboard):
                self.fields[f"header-{assignment.pk}"] = forms.RegexField(
                    r"^[^\t\r\n]*\|\d+$",
                    label=f"Blackboard's header for {assignment}",
                    required=False,
                    strip=True,
                    max_length=500,
                    error_messages={"invalid": "Paste one whole header, such as Quiz [Total Pts: 10 Score] |900001."},
                )
        field = self.fields["assignments"]
        assert isinstance(field, forms.ChoiceField)
        field.choices, field.initial = choices, ready
        if isinstance(layout, Moodle):
            people = [identity(row.student) for row in book.rows if row.student.on_roster or not has_roster]
            self.fields["key"] = forms.ChoiceField(
                label="Moodle will identify students by",
                choices=[(key, KEY_NAMES[key][0].upper() + KEY_NAMES[key][1:]) for key in layout.keys],
                initial=max(layout.keys, key=lambda key: sum(bool(getattr(who, key)) for who in people)),
            )

    def _headers(self) -> dict[int, str]:
        given = {pk: self.cleaned_data.get(f"header-{pk}") for pk in self.cleaned_data.get("assignments", ())}
        return {pk: header for pk, header in given.items() if header}

    def clean(self) -> dict[str, Any]:
        ids = {pk: re.sub(r".*\|", "", header) for pk, header in self._headers().items()}
        uses = Counter(ids.values())
        for pk, column in ids.items():
            if uses[column] > 1:
                self.add_error(f"header-{pk}", f"Another assignment has column {column} too.")
        return self.cleaned_data

    def file(self) -> GradeFile:
        if "key" in self.cleaned_data:
            self.layout = Moodle(self.cleaned_data["key"])
        chosen = set(self.cleaned_data["assignments"])
        return grade_file(self.layout, self.book, chosen, self.has_roster, self._headers())

"""How an uploaded roster is to be read."""

from collections.abc import Iterable
from typing import Any

from django import forms

from courses.spreadsheets.people import FIELDS
from courses.spreadsheets.roster import Roster
from courses.spreadsheets.table import HEADINGS_WITHIN, column_name, shortened
from courses.web.upload_forms import ReadingForm

MAX_STATUSES = 40  # that are offered; with more, the column is hardly one of statuses


def chosen_statuses(values: Iterable[str]) -> dict[str, bool]:
    """Reads the preview's choices, such as "skip:Audit", as whether to import each status."""
    pairs = (value.partition(":") for value in values)
    return {text: action == "import" for action, _, text in pairs if action in ("import", "skip")}


class RosterReadingForm(ReadingForm):
    def __init__(self, roster: Roster | None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if not roster:
            return
        rows, headings = roster.table.rows, roster.headings
        lines = [(row.number, f"Row {row.number}: {shortened(row.excerpt)}") for row in rows[:HEADINGS_WITHIN]]
        self.fields["headings"] = forms.ChoiceField(choices=[(0, "There are none"), *lines], required=False)
        self.fields["mapped_under"] = forms.CharField(widget=forms.HiddenInput, required=False)
        self.initial["headings"] = self.initial["mapped_under"] = headings.number if headings else 0
        columns = [
            (place, f"{column_name(place)}: {shortened((headings or rows[0]).cell(place).text, 30)}")
            for place in range(max(len(row.cells) for row in rows))
        ]
        for name, label in FIELDS.items():
            self.fields[name] = forms.ChoiceField(label=label, choices=[("", "None"), *columns], required=False)
            self.initial[name] = roster.columns.get(name, "")

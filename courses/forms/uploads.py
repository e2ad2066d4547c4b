from collections.abc import Iterable
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from courses.forms.base import Plain
from courses.sheets.decoding import ENCODINGS
from courses.sheets.people import FIELDS
from courses.sheets.reading import require_small
from courses.sheets.roster import Roster
from courses.sheets.table import COPY_IT, HEADINGS_WITHIN, MAX_BYTES, MAX_ROWS, SheetError, column_name, shortened

COMMAS = {"decimal": True, "thousands": False}
MAX_STATUSES = 40  # that are offered; with more, the column is hardly one of statuses


class FileForm(Plain, forms.Form):
    file = forms.FileField(
        help_text=f"CSV, text, .xlsx, .xls or .ods, of up to {MAX_BYTES // 10**6} MB and {MAX_ROWS:,} rows.",
        widget=forms.FileInput({"data-max-bytes": MAX_BYTES, "data-advice": COPY_IT}),
        error_messages={"required": "Choose a file.", "empty": "That file is empty. Save or download it again."},
    )

    def clean_file(self) -> UploadedFile:
        file: UploadedFile = self.cleaned_data["file"]
        if len(self.files.getlist("file")) > 1:
            raise forms.ValidationError("Send one file at a time.")
        try:
            require_small(file.size or 0)
        except SheetError as error:
            raise forms.ValidationError(str(error)) from None
        return file


class ReadingForm(Plain, forms.Form):
    """How a held file is to be read. It shows the choices in force, which the view takes from the address."""

    encoding = forms.ChoiceField(choices=[("", "Work it out"), *ENCODINGS.items()], required=False)


class AnswersReadingForm(ReadingForm):
    commas = forms.ChoiceField(
        label="A comma, as in 1,250",
        choices=[("", "Work it out"), ("decimal", "Is the decimal mark"), ("thousands", "Groups thousands")],
        required=False,
    )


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

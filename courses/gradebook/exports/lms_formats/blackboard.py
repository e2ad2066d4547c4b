"""The grade file that Blackboard imports."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from django import forms

from courses.gradebook.exports.lms_formats.base import Identity, LmsFormat, Notes
from courses.gradebook.rows import Column
from courses.scoring.policy import plain_points


class Blackboard(LmsFormat):
    name = "Blackboard"
    advice = (
        "Blackboard knows a column by the number at the end of its header. Create the columns there, download its "
        "gradebook, and paste each header here."
    )
    keys = ("username",)
    leading = ("Last Name", "First Name", "Username")
    reserved = ("Student ID", "Last Access", "Availability", "Child Course ID")
    quote_all = True
    position = 4

    def __init__(self, headers: Mapping[int, str] | None = None) -> None:
        """Keeps the headers that were pasted from Blackboard, by assignment."""
        self.headers = headers or {}

    def form_fields(self, columns: Sequence[Column], people: Iterable[Identity]) -> dict[str, forms.Field]:
        return {
            f"header-{column.assignment.pk}": forms.RegexField(
                r"^[^\t\r\n]*\|\d+$",
                label=f"Blackboard's header for {column.assignment}",
                required=False,
                strip=True,
                max_length=500,
                error_messages={"invalid": "Paste one whole header, such as Quiz [Total Pts: 10 Score] |900001."},
            )
            for column in columns
        }

    def form_errors(self, cleaned_data: Mapping[str, Any]) -> dict[str, str]:
        ids = {pk: re.sub(r".*\|", "", header) for pk, header in _pasted_headers(cleaned_data).items()}
        uses = Counter(ids.values())
        return {
            f"header-{pk}": f"Another assignment has column {column} too."
            for pk, column in ids.items()
            if uses[column] > 1
        }

    def configured(self, cleaned_data: Mapping[str, Any]) -> "Blackboard":
        return Blackboard(_pasted_headers(cleaned_data))

    def existing_header(self, column: Column, notes: Notes) -> str | None:
        assignment = column.assignment
        if not (pasted := self.headers.get(assignment.pk)):
            notes[
                "With no header from Blackboard, each of these becomes a new text column worth 0 points, "
                "which its totals ignore until you edit it"
            ].append(assignment.title)
            return None
        maximum = re.search(r"\[[^\[\]:]*: *(\d+(?:[.,]\d+)?)[^\[\]]*\] *\|\d+$", pasted)
        if maximum and Decimal(maximum[1].replace(",", ".")) != column.points:
            notes["Out of different points in Blackboard, and the scores are not scaled"].append(
                f"{assignment} ({plain_points(column.points)} here, {maximum[1]} there)"
            )
        return pasted

    def identify(self, who: Identity) -> Sequence[str]:
        return who.last_name, who.first_name, who.username

    def safe_title(self, title: str) -> str:
        return super().safe_title(title.replace("|", "/"))  # a bar would introduce a column's id


def _pasted_headers(cleaned_data: Mapping[str, Any]) -> dict[int, str]:
    """Returns the headers that were pasted for the ticked assignments."""
    headers = {pk: cleaned_data.get(f"header-{pk}") for pk in cleaned_data.get("assignments", ())}
    return {pk: header for pk, header in headers.items() if header}


FORMAT = Blackboard()

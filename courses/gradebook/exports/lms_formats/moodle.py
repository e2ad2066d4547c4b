"""The grade file that Moodle imports."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django import forms
from django.utils.text import capfirst

from courses.gradebook.exports.lms_formats.base import Identity, LmsFormat
from courses.gradebook.rows import Column


class Moodle(LmsFormat):
    name = "Moodle"
    advice = (
        "Create each grade item in Moodle first, with the same maximum, since the file cannot set it. "
        "One student whom Moodle does not know, or one score above the maximum, cancels the whole import."
    )
    keys: tuple[str, ...] = ("email", "student_id", "username")
    leading = ("Email address", "ID number", "Username")
    reserved = ("Last downloaded from this course",)
    position = 2

    def __init__(self, key: str = "") -> None:
        """Narrows the keys to `key`, since Moodle matches students by one column alone."""
        if key:
            self.keys = (key,)
            column = self.leading[Moodle.keys.index(key)]
            self.advice = f"In Moodle, identify users by the column “{column}”. {self.advice}"

    def form_fields(self, columns: Sequence[Column], people: Iterable[Identity]) -> dict[str, forms.Field]:
        known = Counter(key for who in people for key in self.keys if getattr(who, key))
        field = forms.ChoiceField(
            label="Moodle will identify students by",
            choices=[(key, capfirst(self.key_name(key))) for key in self.keys],
            initial=max(self.keys, key=lambda key: known[key]),
        )
        return {"key": field}

    def configured(self, cleaned_data: Mapping[str, Any]) -> "Moodle":
        return Moodle(cleaned_data["key"])

    def identify(self, who: Identity) -> Sequence[str]:
        return who.email, who.student_id, who.username


FORMAT = Moodle()

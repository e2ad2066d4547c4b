"""The base class for an LMS's grade file: its columns, its keys, its form fields and the titles it would misread."""

import csv
import io
import re
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django import forms

from courses.gradebook.rows import Column
from courses.models import Enrolment

Notes = defaultdict[str, list[str]]  # each warning, with the students or assignments that it concerns


class Identity(NamedTuple):
    """The names and identifiers by which an LMS may know a student."""

    last_name: str
    first_name: str
    section: str
    lms_id: str  # the LMS's own number for them
    student_id: str
    username: str
    email: str

    @property
    def name(self) -> str:
        return ", ".join(filter(None, (self.last_name, self.first_name)))


_KEY_NAMES = {"student_id": "student ID", "username": "campus username", "email": "e-mail address", "name": "name"}


def hyphenated(phrases: str, text: str) -> str:
    """Puts hyphens for the spaces in each match of `phrases`, so that an LMS does not take it for a keyword."""
    return re.sub(phrases, lambda match: match[0].replace(" ", "-"), text, flags=re.I)


class LmsFormat(ABC):
    """The rules of one LMS's grade file. One instance serves every request, so it is never changed."""

    name: str
    advice: str  # shown above the form
    keys: tuple[str, ...]  # of Identity, in the order in which the LMS tries them
    leading: tuple[str, ...]  # the headers before the grades
    reserved: tuple[str, ...] = ()  # other headers that mean something to it
    excused = ""  # the cell of an excused student, if it has one
    quote_all = False
    position = 100  # among the buttons. The first is also the LMS of an address that names none.

    def form_fields(self, columns: Sequence[Column], people: Iterable[Identity]) -> dict[str, forms.Field]:
        """Returns the fields that this LMS adds to the export form."""
        return {}

    def form_errors(self, cleaned_data: Mapping[str, Any]) -> dict[str, str]:
        """Checks those fields against each other, and returns the errors by field."""
        return {}

    def configured(self, cleaned_data: Mapping[str, Any]) -> "LmsFormat":
        """Returns the format that follows what was entered in those fields."""
        return self

    def lms_id(self, student: Enrolment) -> str:
        """Returns the LMS's own number for a student, if the roster stores one."""
        return ""

    def key_name(self, key: str) -> str:
        """Returns what staff call one of `keys`."""
        return f"{self.name} ID" if key == "lms_id" else _KEY_NAMES[key]

    @abstractmethod
    def identify(self, who: Identity) -> Sequence[str]:
        """Returns a student's cells under the `leading` headers."""

    def safe_title(self, title: str) -> str:
        """Returns an assignment's title, changed if the LMS would misread it."""
        taken = title.casefold() in map(str.casefold, (*self.leading, *self.reserved))
        return f"{title} assignment" if taken else title

    def existing_header(self, column: Column, notes: Notes) -> str | None:
        """Returns the header that the LMS itself gave this column, if it is known, and adds any warnings about it."""
        return None

    def header(self, title: str, points: Decimal) -> str:
        """Returns the header of a column that has no existing one."""
        return title

    def damages(self, key: str) -> bool:
        """Says whether the LMS may misread this identifier as a number."""
        return False

    def framed(self, rows: list[list[str]], maxima: Sequence[Decimal]) -> list[list[str]]:
        """Returns the headers and students' rows with any other rows or columns that the LMS needs."""
        return rows

    def write(self, rows: list[list[str]]) -> bytes:
        """Returns the rows as CSV. It has no byte-order mark, which not every LMS is known to accept."""
        file = io.StringIO()
        csv.writer(file, quoting=csv.QUOTE_ALL if self.quote_all else csv.QUOTE_MINIMAL).writerows(rows)
        return file.getvalue().encode()

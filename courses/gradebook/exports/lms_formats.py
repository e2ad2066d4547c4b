"""What each LMS wants of a grade file: its columns, its keys, and the titles that it would misread."""

import csv
import io
import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from courses.scoring.policy import plain_points


class Identity(NamedTuple):
    last_name: str
    first_name: str
    section: str
    canvas_id: str
    student_id: str
    username: str
    email: str

    @property
    def name(self) -> str:
        return ", ".join(filter(None, (self.last_name, self.first_name)))


KEY_NAMES = {
    "canvas_id": "Canvas ID",
    "student_id": "student ID",
    "username": "campus username",
    "email": "e-mail address",
    "name": "name",
}


def _hyphenated(phrases: str, text: str) -> str:
    return re.sub(phrases, lambda match: match[0].replace(" ", "-"), text, flags=re.I)


class LmsFormat(ABC):
    name: str
    advice: str
    keys: tuple[str, ...]  # of Identity, in the order in which the LMS tries them
    leading: tuple[str, ...]  # the headers before the grades
    reserved: tuple[str, ...] = ()  # other headers that mean something to it
    excused = ""
    quote_all = False

    @abstractmethod
    def identify(self, who: Identity) -> Sequence[str]:
        """The cells under `leading`."""

    def safe_title(self, title: str) -> str:
        taken = title.casefold() in map(str.casefold, (*self.leading, *self.reserved))
        return f"{title} assignment" if taken else title

    def header(self, title: str, points: Decimal) -> str:
        return title

    def damages(self, key: str) -> bool:
        return False

    def framed(self, rows: list[list[str]], maxima: Sequence[Decimal]) -> list[list[str]]:
        return rows

    def write(self, rows: list[list[str]]) -> bytes:
        """With no byte-order mark, which not all of them are known to accept."""
        file = io.StringIO()
        csv.writer(file, quoting=csv.QUOTE_ALL if self.quote_all else csv.QUOTE_MINIMAL).writerows(rows)
        return file.getvalue().encode()


class Canvas(LmsFormat):
    name = "Canvas"
    advice = (
        "A column fills the published Canvas assignment with the same title. Any other becomes a new assignment, "
        "already published. Check that Canvas's preview lists every column."
    )
    keys = ("canvas_id", "student_id", "username", "name")
    leading = ("Student", "ID", "SIS User ID", "SIS Login ID", "Section")
    reserved = ("LastName", "FirstName", "Integration ID", "Root Account")
    excused = "EX"

    def identify(self, who: Identity) -> Sequence[str]:
        # A student of that name would be taken for the row of maxima.
        return _hyphenated("Points Possible", who.name), who.canvas_id, who.student_id, who.username, who.section

    def safe_title(self, title: str) -> str:
        title = re.sub(r"\((\d+)\)$", r"[\1]", title)  # or it is read as an assignment's id
        # Canvas silently drops a column that it takes for one of its own totals.
        title = _hyphenated("(Current|Final) (Score|Points|Grade)|Override (Score|Grade|Status)", title)
        return f"Assignment {title}" if self.damages(title) else super().safe_title(title)

    def damages(self, key: str) -> bool:
        """It reads any cell of digits, dots and commas as a number."""
        return bool(re.fullmatch(r"[\d.,]+", key)) and ("," in key or key.count(".") > 1)

    def framed(self, rows: list[list[str]], maxima: Sequence[Decimal]) -> list[list[str]]:
        return [rows[0], ["Points Possible", "", "", "", "", *(f"{points:.2f}" for points in maxima)], *rows[1:]]


class Moodle(LmsFormat):
    name = "Moodle"
    advice = (
        "Create each grade item in Moodle first, with the same maximum, since the file cannot set it. "
        "One student whom Moodle does not know, or one score above the maximum, cancels the whole import."
    )
    keys: tuple[str, ...] = ("email", "student_id", "username")
    leading = ("Email address", "ID number", "Username")
    reserved = ("Last downloaded from this course",)

    def __init__(self, key: str = "") -> None:
        """Moodle matches by one column alone."""
        if key:
            self.keys = (key,)
            column = self.leading[Moodle.keys.index(key)]
            self.advice = f"In Moodle, identify users by the column “{column}”. {self.advice}"

    def identify(self, who: Identity) -> Sequence[str]:
        return who.email, who.student_id, who.username


class Brightspace(LmsFormat):
    name = "Brightspace"
    advice = (
        "A column fills the grade item with the same name, or can create one. Brightspace cuts a score down to "
        "the item's maximum, and publishes imported grades of assignments as feedback."
    )
    keys = ("student_id", "username")
    leading = ("OrgDefinedId", "Username")

    def identify(self, who: Identity) -> Sequence[str]:
        return [f"#{key}" if key else "" for key in (who.student_id, who.username)]

    def safe_title(self, title: str) -> str:
        return _hyphenated("Points Grade|Grade Symbol|Text Grade", title.replace("<", "(").replace(">", ")"))

    def header(self, title: str, points: Decimal) -> str:
        return f"{title} Points Grade" + (f" <Numeric MaxPoints:{plain_points(points)}>" if points else "")

    def framed(self, rows: list[list[str]], maxima: Sequence[Decimal]) -> list[list[str]]:
        return [[*rows[0], "End-of-Line Indicator"], *([*row, "#"] for row in rows[1:])]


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

    def identify(self, who: Identity) -> Sequence[str]:
        return who.last_name, who.first_name, who.username

    def safe_title(self, title: str) -> str:
        return super().safe_title(title.replace("|", "/"))  # a bar would introduce a column's id


LMS_FORMATS: dict[str, LmsFormat] = {
    layout.name.lower(): layout for layout in (Canvas(), Moodle(), Brightspace(), Blackboard())
}

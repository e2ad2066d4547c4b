"""The grade file that Canvas imports."""

import re
from collections.abc import Sequence
from decimal import Decimal

from courses.gradebook.exports.lms_formats.base import Identity, LmsFormat, hyphenated
from courses.models import Enrolment


class Canvas(LmsFormat):
    name = "Canvas"
    advice = (
        "A column fills the published Canvas assignment with the same title. Any other becomes a new assignment, "
        "already published. Check that Canvas's preview lists every column."
    )
    keys = ("lms_id", "student_id", "username", "name")
    leading = ("Student", "ID", "SIS User ID", "SIS Login ID", "Section")
    reserved = ("LastName", "FirstName", "Integration ID", "Root Account")
    excused = "EX"
    position = 1

    def lms_id(self, student: Enrolment) -> str:
        return student.canvas_id

    def identify(self, who: Identity) -> Sequence[str]:
        # A student of that name would be taken for the row of maxima.
        return hyphenated("Points Possible", who.name), who.lms_id, who.student_id, who.username, who.section

    def safe_title(self, title: str) -> str:
        title = re.sub(r"\((\d+)\)$", r"[\1]", title)  # or it is read as an assignment's id
        # Canvas silently drops a column that it takes for one of its own totals.
        title = hyphenated("(Current|Final) (Score|Points|Grade)|Override (Score|Grade|Status)", title)
        return f"Assignment {title}" if self.damages(title) else super().safe_title(title)

    def damages(self, key: str) -> bool:
        # Canvas reads any cell of digits, dots and commas as a number.
        return bool(re.fullmatch(r"[\d.,]+", key)) and ("," in key or key.count(".") > 1)

    def framed(self, rows: list[list[str]], maxima: Sequence[Decimal]) -> list[list[str]]:
        return [rows[0], ["Points Possible", "", "", "", "", *(f"{points:.2f}" for points in maxima)], *rows[1:]]


FORMAT = Canvas()

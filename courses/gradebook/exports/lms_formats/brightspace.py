"""The grade file that Brightspace imports."""

from collections.abc import Sequence
from decimal import Decimal

from courses.gradebook.exports.lms_formats.base import Identity, LmsFormat, hyphenated
from courses.scoring.policy import plain_points


class Brightspace(LmsFormat):
    name = "Brightspace"
    advice = (
        "A column fills the grade item with the same name, or can create one. Brightspace cuts a score down to "
        "the item's maximum, and publishes imported grades of assignments as feedback."
    )
    keys = ("student_id", "username")
    leading = ("OrgDefinedId", "Username")
    position = 3

    def identify(self, who: Identity) -> Sequence[str]:
        return [f"#{key}" if key else "" for key in (who.student_id, who.username)]

    def safe_title(self, title: str) -> str:
        return hyphenated("Points Grade|Grade Symbol|Text Grade", title.replace("<", "(").replace(">", ")"))

    def header(self, title: str, points: Decimal) -> str:
        return f"{title} Points Grade" + (f" <Numeric MaxPoints:{plain_points(points)}>" if points else "")

    def framed(self, rows: list[list[str]], maxima: Sequence[Decimal]) -> list[list[str]]:
        return [[*rows[0], "End-of-Line Indicator"], *([*row, "#"] for row in rows[1:])]


FORMAT = Brightspace()

"""The points that a marker gives a drawing on paper. They are stored as an override of its part."""

import re
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from bank.steps import Step
from courses.models import Item, Override, Work
from courses.scoring.policy import points_earned
from grading.reading.text import UnreadableError, normalise

REASON = "Marked on paper"
# The exponent is a spreadsheet's, from a sheet whose every column has the scientific format.
_NUMBER = re.compile(r"[0-9]{1,5}(?:[.,][0-9]*)?|[.,][0-9]+|[0-9](?:[.,][0-9]+)?[Ee][-+]0[0-4]")


class DrawingPoints(NamedTuple):
    """The points that a marker gave one drawing."""

    label: str
    points: Decimal
    worth: Decimal
    credit: float

    @property
    def read_as(self) -> str:
        return f"{self.points:f} of {self.worth:f} point{'' if self.worth == 1 else 's'}"


def is_points(step: Step, text: str) -> bool:
    """Whether the text is points for a drawn part, and not a drawing as text, which has bars between its cells."""
    return step.drawn and "|" not in text


def points_for(item: Item, part: str, credit: float = 1) -> Decimal:
    steps = item.revision.file.parts.items()
    return points_earned(item.points, ((step.points, credit * (name == part)) for name, step in steps)).normalize()


def drawn_part_points(item: Item) -> dict[str, Decimal]:
    """Returns what each of a problem's drawn parts is worth."""
    return {name: points_for(item, name) for name, step in item.revision.file.parts.items() if step.drawn}


def read_award(label: str, text: str, item: Item, part: str) -> DrawingPoints:
    """Reads the points that were typed for a drawing.

    A fraction is refused, since 1/2 may be one point of two, or half of one.
    """
    worth, number = points_for(item, part), normalise(text[:40]).strip()
    if not _NUMBER.fullmatch(number) or len(text) > 40:
        raise UnreadableError(f"Give the drawing's points, as a number from 0 to {worth:f}.")
    points = Decimal(number.replace(",", ".")).quantize(Decimal("0.01"), ROUND_HALF_UP).normalize()
    if points > worth:
        raise UnreadableError(f"That is more than the drawing is worth. Give it from 0 to {worth:f}.")
    if points in (0, worth):  # the worth is rounded, and all of it must still be full credit
        return DrawingPoints(label, points, worth, float(points > 0))
    steps = item.revision.file.parts
    exact = float(item.points) * steps[part].points / sum(step.points for step in steps.values())
    return DrawingPoints(label, points, worth, float(points) / exact)


def overrides_on(work: Iterable[Work]) -> dict[tuple[int, str], Override]:
    """Returns the overrides on this work, by work and part."""
    stored = Override.objects.filter(work__in=[one.pk for one in work if one.pk])
    return {(override.work_id, override.part): override for override in stored}

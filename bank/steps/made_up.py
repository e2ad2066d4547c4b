"""Answers that a kind of part invents, for the demo's students and for trying a problem's marking."""

from collections.abc import Sequence
from typing import NamedTuple

from bank.units.quantity import Quantity
from bank.units.unit import Unit

# A factor that no usual slip gives, so that the marker tries every diagnosis and finds none.
UNEXPLAINED = 1.37


class MadeUp(NamedTuple):
    """One invented answer."""

    text: str  # as a student would type it
    value: float | str | None = None  # what they would carry into later parts, in SI

    @classmethod
    def quantity(cls, value: float, unit: Unit) -> "MadeUp":
        """Writes a value in SI as a number and a unit."""
        shown = Quantity.rounded(value, unit)
        return cls(f"{shown.digits} {shown.unit}".strip(), value)


class MadeUpAnswers(NamedTuple):
    """The right answer to a part, and some wrong ones."""

    right: MadeUp
    wrong: Sequence[MadeUp]  # for no reason that the marker knows. The first is the most work to mark.
    slips: Sequence[MadeUp] = ()  # the usual mistakes, commonest first

"""The base class of the markers of drawn parts."""

from abc import abstractmethod

from bank.instance import Instance
from grading.drawn.checks import first_principle
from grading.parts.base import Marker, R, S


class DrawingMarker(Marker[S, R]):
    @abstractmethod
    def read_cell(self, instance: Instance, step: S, axis: str, typed: str, decimal_comma: bool) -> float:
        """Reads one cell of the drawing's table, in the unit of its axis, "x" or "y". Raises UnreadableError."""

    def principle(self, hint: str) -> str:
        return first_principle(hint)

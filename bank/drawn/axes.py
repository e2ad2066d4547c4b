"""The empty axes on which a part is drawn. They are sized from the givens, so they say nothing of the key."""

import json
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from math import floor, log10

from bank.drawing.canvas import DIMENSION, DOWN, FAINT, LEFT, RIGHT, UP, Canvas, Figure, Place
from bank.drawing.diagram import Elevation
from bank.drawing.elements import axis
from bank.drawn.circle import LABELS, PRINCIPAL
from bank.drawn.trace import MAX_POINTS
from bank.units.quantity import Quantity
from bank.units.unit import NO_UNIT, Unit

GRID = "#b4bcc6"  # dark enough to survive a photocopier
ROW = 20  # pixels between the lines of a grid on paper


def round_up(size: float) -> float:
    """Round up to 1, 2 or 5 times a power of ten."""
    power = 10.0 ** floor(log10(size))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= size * (1 - 1e-9))


@dataclass(frozen=True)
class Axes(ABC):
    unit: Unit
    reach: float  # in SI: how far each way from zero they run at first
    down: bool  # the way in which the upright axis is positive

    @property
    def units(self) -> tuple[Unit, ...]:
        """The units in which bare numbers are read."""
        return (self.unit,)

    @property
    def above(self) -> Figure | None:
        """The figure that the axes line up under, if there is one."""
        return None

    @property
    @abstractmethod
    def blank(self) -> Figure:
        """The empty axes as a figure, to be drawn on with a pencil. The student chooses the scale."""

    def blank_under(self, above: "Axes") -> Figure | None:
        """Returns the blank to print lined up under the part before, if the two can share that part's figure."""
        return None

    @property
    def settings(self) -> str:
        """JSON for the page's script."""
        reach = float(f"{self.reach / self.unit.factor:.3g}")
        return json.dumps({"unit": str(self.unit), "reach": reach, "down": self.down} | self._extra_settings)

    @property
    @abstractmethod
    def _extra_settings(self) -> dict[str, object]: ...


@dataclass(frozen=True)
class DiagramAxes(Axes):
    name: str
    symbol: str
    member: Elevation

    @property
    def units(self) -> tuple[Unit, ...]:
        return (self.member.unit, self.unit)

    @property
    def _sides(self) -> tuple[float, float]:
        """The left and right edges in pixels: wide enough for the figure, and for the numbers beside the axes."""
        frame = self.member.figure and self.member.figure.frame
        left, right = -62, round(self.member.width) + 26
        return (min(left, frame.left), max(right, frame.right)) if frame else (left, right)

    @property
    def above(self) -> Figure | None:
        if not self.member.figure:
            return None
        canvas, (left, right) = Canvas(), self._sides
        canvas.include(self.member.figure, 0)
        canvas.reserve(complex(left + 8, -8), complex(right - 8, -8))
        return canvas.finish(self.member.figure.description)

    @property
    def _ticks(self) -> list[float]:
        """Where to mark the level axis: at round numbers in the unit of length, with room between their labels."""
        length = self.member.length / self.member.unit.factor
        step = round_up(length / 10)
        ticks = [0.0]
        for tick in (float(f"{step * n:.6g}") for n in range(1, floor(length / step + 1e-9) + 1)):
            if self._across(tick) - self._across(ticks[-1]) > 9 * len(f"{tick:g}") + 8:
                ticks.append(tick)
        return ticks

    def _across(self, tick: float) -> float:
        return self.member.across(tick * self.member.unit.factor)

    @property
    def blank(self) -> Figure:
        canvas, width, half = Canvas(), self.member.width, 5 * ROW
        for row in range(-half, half + 1, ROW):
            canvas.line(DOWN * row, width + DOWN * row, colour=GRID, width=0.7)
        for tick in self._ticks:
            x = self._across(tick)
            canvas.line(x + UP * half, x + DOWN * half, colour=GRID, width=0.7)
            canvas.label(str(Quantity.rounded(tick, NO_UNIT)), [Place(x + DOWN * (half + 10), DOWN)], DIMENSION)
        canvas.line(width + UP * half, width + DOWN * half, colour=FAINT, width=0.8)
        way = DOWN if self.down else UP
        axis(canvas, -way * half, way * (half + 8), "")
        canvas.label(f"{self.symbol} ({self.unit})", [Place(way * (half - 8) - 6, LEFT)], bold=True)
        axis(canvas, 0, width + 18, f"x ({self.member.unit})")
        if self.member.figure:
            canvas.include(self.member.figure, -half - 14)
        return canvas.finish(f"Empty axes for the {self.name} diagram, positive {'down' if self.down else 'up'}.")

    def blank_under(self, above: Axes) -> Figure | None:
        member = self.member
        if isinstance(above, DiagramAxes) and (member.stations, member.figure) == (
            above.member.stations,
            above.member.figure,
        ):
            return replace(self, member=replace(member, draw=None)).blank
        return None

    @property
    def _extra_settings(self) -> dict[str, object]:
        member = self.member
        return {
            "name": self.name,
            "symbol": self.symbol,
            "lengthUnit": str(member.unit),
            "stations": [(float(f"{x / member.unit.factor:.9g}"), round(across, 2)) for x, across in member.stations],
            "ticks": self._ticks,
            "sides": self._sides,
            "maxPoints": MAX_POINTS,
        }


@dataclass(frozen=True)
class CircleAxes(Axes):
    points: tuple[str, ...]

    @property
    def blank(self) -> Figure:
        """An empty grid with no origin, since a circle may lie far from it."""
        canvas, wide, half = Canvas(), 20 * ROW, 7 * ROW
        for row in range(-half, half + 1, ROW):
            canvas.line(DOWN * row, wide + DOWN * row, colour=GRID, width=0.7)
        for x in range(0, wide + 1, ROW):
            canvas.line(x + UP * half, x + DOWN * half, colour=GRID, width=0.7)
        axis(canvas, 0, wide + RIGHT * 16, f"σ ({self.unit})")
        way = DOWN if self.down else UP
        axis(canvas, LEFT * 22 + way * (half - 70), LEFT * 22 + way * (half - 20), f"τ ({self.unit})")
        return canvas.finish(f"An empty grid for Mohr's circle, with shear positive {'down' if self.down else 'up'}.")

    @property
    def _extra_settings(self) -> dict[str, object]:
        return {
            "points": [{"name": name, "label": LABELS[name], "sheared": name not in PRINCIPAL} for name in self.points]
        }

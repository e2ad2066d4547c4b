"""Shear, moment, axial force and torque diagrams, with their values marked."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bank.drawing.canvas import (
    ACCENT,
    DIMENSION,
    DOWN,
    FAINT,
    LEFT,
    LOAD,
    MATERIALS,
    RIGHT,
    UP,
    Canvas,
    Figure,
    Place,
    Point,
    around,
)
from bank.units.quantity import Quantity
from bank.units.unit import Unit
from mechanics.numerics import value_at
from mechanics.piecewise import Piecewise

WIDTH, HEIGHT = 380, 110
# A student's drawing is cut off at this many times the right one's size, which would otherwise shrink to a line.
FARTHEST = 2.0
STUDENTS = "6 4"  # the dashes that tell a student's drawing from the right one, without colour


@dataclass(frozen=True)
class Elevation:
    """A member from the side, lying level, for a diagram to line up with."""

    stations: tuple[tuple[float, float], ...]  # (x, pixels across), between which it is to scale
    unit: Unit  # of length
    origin: str = "left"  # the end from which x runs
    draw: Callable[[], Figure] | None = None  # not until it is needed, which a page that polls for verdicts never does

    @cached_property
    def figure(self) -> Figure | None:
        return self.draw() if self.draw else None

    @property
    def length(self) -> float:
        return self.stations[-1][0]

    @property
    def width(self) -> float:
        return self.stations[-1][1]

    def across(self, x: float) -> float:
        places, pixels = zip(*self.stations, strict=True)
        return float(np.interp(x, places, pixels))


def diagram(
    curve: Piecewise,
    symbol: str,
    unit: Unit,
    along: Unit | Elevation,
    marks: Sequence[float] = (),
    sag: bool = False,
    down: bool = False,
    over: Piecewise | None = None,
) -> Figure:
    """Draw a quantity along a member, with its values marked.

    `marks` are places whose distance is printed. `sag` draws a deflected shape, and `over` a student's drawing.
    Positive is up, unless it is `down` or a deflected shape.
    """
    member = along if isinstance(along, Elevation) else Elevation(((0, 0), (curve.breaks[-1], WIDTH)), along)
    reach = FARTHEST * curve.greatest_size
    high, low = max(curve.highest, 0), min(curve.lowest, 0)
    if over:
        high, low = max(high, min(over.highest, reach)), min(low, max(over.lowest, -reach))
    up = (-HEIGHT / 2 if sag else -HEIGHT if down else HEIGHT) * (1.4 if over else 1) / ((high - low) or 1)

    def at(x: float, value: float) -> Point:
        return complex(member.across(x), -min(max(value, low), high) * up)

    def outline(drawn: Piecewise) -> list[Point]:
        return [
            at(start + s, value_at(piece, s))
            for start, end, piece in drawn.spans
            for s in ((end - start) * step / 24 for step in range(0, 25, 1 if any(piece[2:]) or drawn is over else 24))
        ]

    canvas = Canvas()
    if sag:
        canvas.line(*outline(curve), colour=ACCENT, width=3)
    else:
        canvas.polygon(0, *outline(curve), member.width, fill=MATERIALS[0], colour=ACCENT)
    canvas.reserve(-96, member.width + 32)
    canvas.line(-10, member.width + 10, width=1, dashes="5 4" if sag else None)
    canvas.label(f"{symbol} ({unit})", [Place(-14, LEFT)], bold=True)
    if down:
        canvas.label("positive down", [Place(-14 + DOWN * 19, LEFT)], DIMENSION)
    if over:
        canvas.line(*outline(over), colour=LOAD, width=2, dashes=STUDENTS)
    if member.figure:
        canvas.include(member.figure, canvas.bounds.top - 30)

    told: list[str] = []
    previous = None
    for x, value in curve.critical_points:
        shown = Quantity.rounded(value, unit)
        if (entry := f"{shown} at {Quantity.measured(x, member.unit)}") not in told:
            told.append(entry)
        if value and shown != previous:
            if sag:
                canvas.circle(at(x, value), 2, ACCENT, ACCENT)
            outward = UP if value * up > 0 else DOWN
            places = around(at(x, value), outward, gaps=(3, 14, 28))
            if abs(value * up) < 20:  # across the axis is nearer than any other clear place
                places.insert(1, Place(at(x, 0), -outward))
            canvas.label(shown.digits.replace("-", "−"), places, DIMENSION)
        previous = shown
    # Below everything else, where they cannot be taken for values.
    foot = max(canvas.bounds.bottom, 10 if down else 0) + 28
    for x in marks:
        point, place = at(x, curve(x, "left")), Quantity.measured(x, member.unit)
        canvas.line(point, complex(point.real, foot), colour=FAINT, width=0.8, dashes="3 3")
        canvas.circle(point, 2, ACCENT, ACCENT)
        canvas.label(f"x = {place}", [Place(complex(point.real, foot + 19 * row), DOWN) for row in range(6)], ACCENT)
    if over:
        legend(canvas, complex(0, foot + (22 + 19 * min(len(marks), 3) if marks else 14)))
    zeros = [str(Quantity.measured(x, member.unit)) for x in marks if x in curve.sign_changes]
    crossing = f" It changes sign at {', '.join(zeros)}." if zeros else ""
    figure = canvas.finish(f"The {curve.name} diagram, from the {member.origin} end: {', '.join(told)}.{crossing}")
    return replace(figure, plots=curve.name)


def legend(canvas: Canvas, at: Point) -> None:
    for start, text, colour, dashes in ((at, "Correct", ACCENT, None), (at + 120, "As drawn", LOAD, STUDENTS)):
        canvas.line(start, start + 30, colour=colour, width=2, dashes=dashes)
        canvas.label(text, [Place(start + 34, RIGHT)], colour, flush_left=True)

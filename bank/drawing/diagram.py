"""Shear, moment and torque diagrams, with their values marked."""

from collections.abc import Sequence
from itertools import pairwise

from bank.drawing.canvas import ACCENT, DIMENSION, DOWN, FAINT, LEFT, MATERIALS, UP, Canvas, Figure, Place, around
from bank.units.quantity import Quantity
from bank.units.unit import Unit
from mechanics.numerics import value_at
from mechanics.piecewise import Piecewise

WIDTH, HEIGHT = 380, 110


def diagram(
    curve: Piecewise, symbol: str, unit: Unit, length_unit: Unit, marks: Sequence[float] = (), sag: bool = False
) -> Figure:
    """`marks` are places whose distance from the left is printed. `sag` draws a deflected shape: positive is down."""
    across = WIDTH / curve.breaks[-1]
    up = (-HEIGHT / 2 if sag else HEIGHT) / ((max(curve.highest, 0) - min(curve.lowest, 0)) or 1)
    outline = [
        complex((start + s) * across, -value_at(piece, s) * up)
        for (start, end), piece in zip(pairwise(curve.breaks), curve.pieces, strict=True)
        for s in ((end - start) * step / 24 for step in range(0, 25, 1 if any(piece[2:]) else 24))
    ]
    canvas = Canvas()
    if sag:
        canvas.line(*outline, colour=ACCENT, width=3)
    else:
        canvas.polygon(0, *outline, WIDTH, fill=MATERIALS[0], colour=ACCENT)
    canvas.reserve(-96, WIDTH + 32)
    canvas.line(-10, WIDTH + 10, width=1, dashes="5 4" if sag else None)
    canvas.label(f"{symbol} ({unit})", [Place(-14, LEFT)], bold=True)

    told: list[str] = []
    previous = None
    for x, value in curve.critical_points:
        shown = Quantity.rounded(value, unit)
        if (entry := f"{shown} at {Quantity.measured(x, length_unit)}") not in told:
            told.append(entry)
        if value and shown != previous:
            if sag:
                canvas.circle(complex(x * across, -value * up), 2, ACCENT, ACCENT)
            outward = UP if value * up > 0 else DOWN
            places = around(complex(x * across, -value * up), outward, gaps=(3, 14, 28))
            if abs(value * up) < 20:  # across the axis is nearer than any other clear place
                places.insert(1, Place(x * across, -outward))
            canvas.label(shown.digits.replace("-", "−"), places, DIMENSION)
        previous = shown
    # Below everything else, where they cannot be taken for values.
    foot = canvas.bounds.bottom + 28
    for x in marks:
        point, place = complex(x * across, -curve(x, "left") * up), Quantity.measured(x, length_unit)
        canvas.line(point, complex(point.real, foot), colour=FAINT, width=0.8, dashes="3 3")
        canvas.circle(point, 2, ACCENT, ACCENT)
        canvas.label(f"x = {place}", [Place(complex(point.real, foot + 19 * row), DOWN) for row in range(6)], ACCENT)
    zeros = [str(Quantity.measured(x, length_unit)) for x in marks if x in curve.sign_changes]
    crossing = f" It changes sign at {', '.join(zeros)}." if zeros else ""
    return canvas.finish(f"The {curve.name} diagram, from the left end: {', '.join(told)}.{crossing}")

"""Shear, moment and torque diagrams, with their values marked."""

from itertools import pairwise

from bank.drawing.canvas import ACCENT, DIMENSION, DOWN, LEFT, MATERIALS, UP, Canvas, Figure, Place, around
from bank.units.quantity import Quantity
from bank.units.unit import Unit
from mechanics.numerics import value_at
from mechanics.piecewise import Piecewise

WIDTH, HEIGHT = 400, 110


def diagram(curve: Piecewise, symbol: str, unit: Unit, length_unit: Unit) -> Figure:
    across = WIDTH / curve.breaks[-1]
    up = HEIGHT / ((max(curve.highest, 0) - min(curve.lowest, 0)) or 1)
    outline = [
        complex((start + s) * across, -value_at(piece, s) * up)
        for (start, end), piece in zip(pairwise(curve.breaks), curve.pieces, strict=True)
        for s in ((end - start) * step / 24 for step in range(0, 25, 1 if any(piece[2:]) else 24))
    ]
    canvas = Canvas()
    canvas.polygon(0, *outline, WIDTH, fill=MATERIALS[0], colour=ACCENT)
    canvas.reserve(-100, WIDTH + 40)
    canvas.line(-10, WIDTH + 10, width=1)
    canvas.label(f"{symbol} ({unit})", [Place(-14, LEFT)], bold=True)

    told: list[str] = []
    previous = None
    for x, value in curve.critical_points:
        shown = Quantity.rounded(value, unit)
        if (entry := f"{shown} at {Quantity.measured(x, length_unit)}") not in told:
            told.append(entry)
        if value and shown != previous:
            outward = UP if value > 0 else DOWN
            places = around(complex(x * across, -value * up), outward, gaps=(3, 14, 28))
            if abs(value * up) < 20:  # across the axis is nearer than any other clear place
                places.insert(1, Place(x * across, -outward))
            canvas.label(shown.digits.replace("-", "−"), places, DIMENSION)
        previous = shown
    return canvas.finish(f"The {curve.name} diagram, from the left end: {', '.join(told)}.")

"""A direction given by an angle, which a figure marks from the nearer side of a level or upright line."""

from cmath import phase, rect
from math import degrees, pi
from typing import Literal

from bank.drawing import symbols
from bank.drawing.canvas import DIMENSION, DOWN, LEFT, RIGHT, UP, Canvas, Place, Point, around
from bank.structures.shared.labels import Labels, Measure
from bank.structures.shared.terms import Term
from bank.units.dimension import ANGLE

Reference = Literal["horizontal", "vertical"]


def direction(heading: Point) -> str:
    """A heading on the page in words, such as "up and to the left"."""
    slack = 1e-9 * abs(heading)
    vertical = "down" if heading.imag > slack else "up" if heading.imag < -slack else ""
    level = "to the right" if heading.real > slack else "to the left" if heading.real < -slack else ""
    return " and ".join(filter(None, (vertical, level)))


def acute_angle(angle: Term, reference: Reference, labels: Labels) -> str:
    """The acute angle from the reference as text, or "" for a direction that is plainly level or upright."""
    measure, start = labels.measure(angle), 0.0 if reference == "horizontal" else pi / 2
    if not measure.symbols and abs(measure.value / (pi / 2) - round(measure.value / (pi / 2))) < 1e-9:
        return ""
    nearest = start + round((measure.value - start) / pi) * pi
    return labels.text(abs(measure - Measure(nearest, nearest, ANGLE)))


def mark_angle(canvas: Canvas, vertex: Point, way: Point, text: str, reference: Reference, radius: float) -> Point:
    """Mark the angle between the reference and the line that leaves the vertex along `way`.

    Returns the direction in which the reference is drawn.
    """
    base = (RIGHT if way.real > 0 else LEFT) if reference == "horizontal" else (DOWN if way.imag > 0 else UP)
    turn, start = phase(way / base), degrees(phase(base))
    canvas.line(vertex + base * 6, vertex + base * (radius + 14), colour=DIMENSION, width=1, dashes="4 3")
    canvas.line(*symbols.arc(vertex, radius, start, start + degrees(turn)), colour=DIMENSION, width=1)
    middle, outside = base * rect(1, turn / 2), base * (-1j if turn > 0 else 1j)
    places = [Place(vertex + middle * (radius + gap), middle) for gap in (0, 8, 16)]
    places += [Place(vertex + base * (radius + 14), base), Place(vertex + base * radius + outside, outside)]
    canvas.label(text, places + around(vertex + middle * radius, middle), DIMENSION)
    return base

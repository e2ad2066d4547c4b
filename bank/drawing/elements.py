"""Elements of material with their stresses, and the axes, angles and gauges that go with them.

Angles are radians, anticlockwise from the right as the reader sees them.
"""

from cmath import rect
from collections.abc import Mapping
from itertools import permutations
from math import degrees, pi
from typing import NamedTuple

from bank.drawing import symbols
from bank.drawing.canvas import (
    ACCENT,
    DIMENSION,
    DOWN,
    LEFT,
    LOAD,
    MATERIALS,
    PAPER,
    RIGHT,
    UP,
    Canvas,
    Place,
    Point,
    around,
)

ARROW = 40
DASHED = "5 4"


class Signed(NamedTuple):
    """A quantity whose arrow shows its sign: `sense` is 1 or -1, or 0 for nothing to draw."""

    sense: int = 0
    text: str = ""


def heading(angle: float) -> Point:
    """The unit vector on the page that points at an angle."""
    return rect(1, -angle)


def axis(canvas: Canvas, start: Point, end: Point, name: str, colour: str = DIMENSION) -> None:
    symbols.arrow(canvas, start, end, colour=colour, width=1)
    canvas.label(name, around(end, (end - start) / abs(end - start), (1, 8, 18)), colour)


def axes(canvas: Canvas, origin: Point, length: float = 30) -> None:
    axis(canvas, origin, origin + RIGHT * length, "x")
    axis(canvas, origin, origin + UP * length, "y")


def mark_angle(canvas: Canvas, vertex: Point, start: float, sweep: float, text: str, radius: float = 34) -> None:
    """Draw an angle's arc, with its text inside the angle if there is room, and otherwise beside one end."""
    path = symbols.arc(vertex, radius, -degrees(start), -degrees(start + sweep))
    canvas.line(*path, colour=DIMENSION, width=1)
    if radius * abs(sweep) > 12:
        symbols.arrowhead(canvas, path[-1], path[-1] - path[-4], DIMENSION, 6)
    middle, turn = heading(start + sweep / 2), UP if sweep > 0 else DOWN
    places = [Place(vertex + middle * (radius + gap), 0) for gap in (14, 20, 27, 35)]
    for end, outward in ((path[0], -heading(start) * turn), (path[-1], heading(start + sweep) * turn)):
        places += [Place(end + outward * gap, outward) for gap in (1, 7)]
    canvas.label(text, places + around(path[12], middle, (4, 16, 30, 46)), DIMENSION)


def square(canvas: Canvas, centre: Point, half: float, angle: float = 0) -> None:
    canvas.polygon(*(centre + heading(angle) * half * (1 + 1j) * 1j**quarter for quarter in range(4)))


def element(canvas: Canvas, centre: Point, half: float, x: Signed, y: Signed, shear: Signed, angle: float = 0) -> None:
    square(canvas, centre, half, angle)
    across, up = heading(angle), heading(angle + pi / 2)
    for stress, way in ((x, across), (y, up)):
        if stress.sense:
            for face in (way, -way):
                ends = [centre + face * (half + gap) for gap in (16, 16 + ARROW)]
                symbols.arrow(canvas, *ends[:: stress.sense])
            canvas.label(stress.text, around(centre + way * (half + 16 + ARROW), way), LOAD)
    if shear.sense:
        for face, along in ((across, up), (up, across), (-across, -up), (-up, -across)):
            middle, run = centre + face * (half + 8), along * shear.sense * (half - 10)
            symbols.arrow(canvas, middle - run, middle + run, width=1.6)
        corner = across + up * shear.sense  # where two arrowheads meet
        places = [Place(centre + way * (half + gap), way) for gap in (2, 9, 18, 30) for way in (corner, -corner)]
        canvas.label(shear.text, places, LOAD)


def turned_axes(canvas: Canvas, origin: Point, angle: float, text: str) -> None:
    axes(canvas, origin, 82)
    axis(canvas, origin, origin + heading(angle) * 82, "x′", ACCENT)
    axis(canvas, origin, origin + heading(angle + pi / 2) * 82, "y′", ACCENT)
    mark_angle(canvas, origin, 0, angle, text, 42)


def cube(canvas: Canvas, stresses: Mapping[str, Signed]) -> None:
    """Draw a stress element in three dimensions, with z toward the reader.

    Stresses are keyed "x" to "z" and "xy", "yz" and "xz". Hidden faces are bare.
    """
    half = {"x": RIGHT * 82, "y": UP * 82, "z": -40 + 30j}
    ways = {name: reach / abs(reach) for name, reach in half.items()}
    for face, u, v in (("x", "y", "z"), ("y", "x", "z"), ("z", "x", "y")):
        corners = (half[face] + half[u] * a + half[v] * b for a, b in ((1, 1), (1, -1), (-1, -1), (-1, 1)))
        canvas.polygon(*corners, fill=MATERIALS[0])
    for face, length in (("x", 78), ("y", 70), ("z", 128)):
        if (stress := stresses[face]).sense:
            ends = [half[face] + ways[face] * gap for gap in (3, length)]
            symbols.arrow(canvas, *ends[:: stress.sense])
            canvas.label(stress.text, around(ends[1], ways[face]), LOAD)
    for pair in ("xy", "yz", "xz"):
        if (stress := stresses[pair]).sense:
            for face, along in permutations(pair):
                run = half[along] * stress.sense * 0.7
                symbols.arrow(canvas, half[face], half[face] + run, colour=ACCENT, width=1.6)
            if pair == "xy":  # neither of its faces has room for a label
                start = half[face] + run * 0.6
                canvas.line(start, end := start + complex(24 * stress.sense, -44), colour=ACCENT, width=0.7)
                canvas.label(stress.text, around(end, UP + stress.sense, (0, 6)), ACCENT)
                continue
            sides = (UP, DOWN) if along == "x" else (RIGHT, LEFT)
            places = [Place(half[face] + run * share, side) for share in (0.7, 0.85, 0.6, 1) for side in sides]
            places = [Place(at + side * 3, side) for at, side in places]
            canvas.label(stress.text, places + around(half[face] + run, run / abs(run)), ACCENT)
    origin = 170 + 90j
    axes(canvas, origin)
    axis(canvas, origin, origin + ways["z"] * 26, "z")


def gauge(canvas: Canvas, centre: Point, angle: float, half: float = 22) -> None:
    way = heading(angle)
    corners = (complex(half * a, 8 * b) for a, b in ((1, 1), (1, -1), (-1, -1), (-1, 1)))
    canvas.polygon(*(centre + way * corner for corner in corners), fill=PAPER, width=1.2)
    grid = [complex((half - 4) * end, y) for y in (-4.5, -1.5, 1.5, 4.5) for end in (-1, 1)[:: 1 if y % 6 < 3 else -1]]
    canvas.line(*(centre + way * point for point in grid), colour=LOAD, width=0.9)

"""The usual symbols of a mechanics textbook."""

from cmath import rect
from collections.abc import Sequence
from itertools import pairwise
from math import ceil, floor, radians

from bank.drawing.canvas import DIMENSION, DOWN, FAINT, LEFT, LOAD, MATERIALS, RIGHT, Canvas, Place, Point, text_width

SUPPORT_DEPTH = 32
CENTRE_LINE = "14 4 2 4"


def arrowhead(canvas: Canvas, tip: Point, heading: Point, colour: str, size: float) -> None:
    way = heading / abs(heading) * size
    canvas.polygon(tip, tip - way * (1 + 0.33j), tip - way * (1 - 0.33j), fill=colour, colour=colour, width=0.5)


def arrow(canvas: Canvas, *path: Point, colour: str = LOAD, width: float = 2) -> None:
    size, heading = 5 + 2.5 * width, path[-1] - path[-2]
    canvas.line(
        *path[:-1],
        path[-1] - heading / abs(heading) * min(size / 2, abs(heading)),
        colour=colour,
        width=width,
    )
    arrowhead(canvas, path[-1], heading, colour, size)


def arc(centre: Point, radius: float, start: float, end: float, squash: float = 1) -> list[Point]:
    """The points of an arc.

    Angles are degrees, clockwise on the page from the right. `squash` narrows it into perspective.
    """
    points = (rect(radius, radians(start + (end - start) * step / 24)) for step in range(25))
    return [centre + complex(point.real * squash, point.imag) for point in points]


def curved_arrow(canvas: Canvas, path: Sequence[Point]) -> None:
    """Draw an arrow along a curve. Its head follows the last ten pixels, rather than the last short piece."""
    body = [point for index, point in enumerate(path) if index < len(path) / 2 or abs(point - path[-1]) > 9]
    arrow(canvas, *body, path[-1])


def torque_vector(canvas: Canvas, tail: Point, tip: Point) -> None:
    """Draw a torque as an arrow with two heads, which unlike a curl in perspective has only one reading."""
    arrow(canvas, tail, tip)
    arrowhead(canvas, tip - (tip - tail) / abs(tip - tail) * 9, tip - tail, LOAD, 10)


def spring(canvas: Canvas, start: Point, end: Point, coils: int = 6, radius: float = 10) -> None:
    way, lead = (end - start) / abs(end - start), min(12, abs(end - start) / 6)
    pitch = (abs(end - start) - 2 * lead) / coils
    turns = (lead + pitch * (half / 2 + 0.25) + radius * 1j * (-1) ** half for half in range(2 * coils))
    canvas.line(start, start + way * lead, *(start + way * turn for turn in turns), end - way * lead, end)


def hatch(canvas: Canvas, outline: Sequence[Point], spacing: float = 7) -> None:
    slant = 1j**-0.5
    turned = [point / slant for point in (*outline, outline[0])]
    levels = [point.imag / spacing for point in turned]
    for level in (row * spacing for row in range(ceil(min(levels)), floor(max(levels)) + 1)):
        cuts = sorted(
            a.real + (b - a).real * (level - a.imag) / (b - a).imag
            for a, b in pairwise(turned)
            if (a.imag < level) != (b.imag < level)
        )
        for enter, leave in zip(cuts[::2], cuts[1::2], strict=True):
            canvas.line(complex(enter, level) * slant, complex(leave, level) * slant, colour=FAINT, width=0.8)


def ground(canvas: Canvas, centre: Point, inward: Point, half_width: float) -> None:
    along = inward * 1j
    canvas.line(centre - along * half_width, centre + along * half_width)
    for offset in range(-int(half_width), int(half_width) - 4, 6):
        start = centre + along * offset
        canvas.line(start, start + (inward + along) * 6, colour=DIMENSION, width=1)


def support(canvas: Canvas, kind: str, at: Point, inward: Point = DOWN) -> None:
    """A pin or a roller, with the ground in the direction `inward`."""
    height = 22 if kind == "pin" else 16
    canvas.polygon(at, at + inward * (height + 12j), at + inward * (height - 12j), fill=MATERIALS[0])
    if kind == "roller":
        for side in (-6.5j, 6.5j):
            canvas.circle(at + inward * (19.5 + side), 3.5)
    ground(canvas, at + inward * (22 if kind == "pin" else 23), inward, 18)


def dimension(canvas: Canvas, start: Point, end: Point, text: str, side: Point, beyond: Sequence[Place]) -> None:
    """A dimension line with its text on one side or, where there is no room, `beyond` it or further out."""
    run, middle = end - start, (start + end) / 2
    if not run:
        return
    way = run / abs(run)
    canvas.line(start, end, colour=DIMENSION, width=1)
    for tip, outward in ((start, -way), (end, way)):
        if abs(run) >= 20:
            arrowhead(canvas, tip, outward, DIMENSION, 7)
        canvas.line(tip - side * 4, tip + side * 4, colour=DIMENSION, width=1)
    if side.real:
        places = [Place(middle + side * (3 + (text_width(text) + 8) * column), side) for column in range(4)]
    else:
        places = [Place(middle + side * 2.5, side)] if text_width(text) < abs(run) else [*beyond]
        places += [Place(middle - side * (3 + 18 * row), -side) for row in range(4)]
    canvas.label(text, places, DIMENSION)


def dimension_chain(canvas: Canvas, sources: Sequence[Point], texts: Sequence[str], line: float, side: Point) -> None:
    """Dimensions between points, on a level line at height `line` or, with a level `side`, an upright one."""
    feet = [complex(line, point.imag) if side.real else complex(point.real, line) for point in sources]
    for source, foot in zip(sources, feet, strict=True):
        if abs(foot - source) > 6:
            canvas.line(source + (foot - source) / abs(foot - source) * 6, foot, colour=FAINT, width=0.7)
    for (start, end), text in zip(pairwise(feet), texts, strict=True):
        ends = [Place(foot, way) for foot, way in ((feet[0], LEFT), (feet[-1], RIGHT)) if foot in (start, end)]
        dimension(canvas, start, end, text, side, ends)

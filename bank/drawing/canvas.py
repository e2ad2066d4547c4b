"""A page to draw on, in pixels with y down. Its frame grows to fit, and labels find a clear place."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import drawsvg

from bank.errors import ProblemError
from mechanics.effort import spend

# Complex numbers make good plane vectors: they add, scale and turn.
Point = complex
RIGHT, LEFT, UP, DOWN = 1 + 0j, -1 + 0j, -1j, 1j

INK, FAINT, LOAD, ACCENT = "#1f2a37", "#8793a1", "#b42318", "#1d5c8f"
DIMENSION, PAPER = "#4b5765", "#ffffff"
MATERIALS = ("#dde6ef", "#f0e2c8", "#d8e8d4", "#e6dcec")
WATER, SHADE = "#d5ebf7", "#aab6c3"
FONT_SIZE = 15
MARGIN = 8
MAX_EXTENT = 5000


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )

    def crossed_by(self, start: Point, end: Point) -> bool:
        enter, leave = 0.0, 1.0
        for origin, run, low, high in (
            (start.real, end.real - start.real, self.left, self.right),
            (start.imag, end.imag - start.imag, self.top, self.bottom),
        ):
            if run:
                first, second = sorted(((low - origin) / run, (high - origin) / run))
                enter, leave = max(enter, first), min(leave, second)
            elif not low < origin < high:
                return False
        return enter < leave


@dataclass(frozen=True)
class Figure:
    """A finished drawing: its SVG, its description in words, and any labels that overlap."""

    svg: str
    description: str  # enough to solve the problem without seeing it
    collisions: tuple[str, ...]
    frame: Box
    elements: tuple[Any, ...] = field(repr=False, compare=False)
    plots: str = ""  # the quantity, if it is a diagram


class Place(NamedTuple):
    """Where a label may go: beside a point, in a direction from it."""

    at: Point
    toward: Point

    def box(self, text: str) -> Box:
        width, height = text_width(text) / 2 + 2, FONT_SIZE * 0.6
        way = self.toward / (max(abs(self.toward.real), abs(self.toward.imag)) or 1)
        x, y = self.at.real + way.real * (width + 2), self.at.imag + way.imag * (height + 2)
        return Box(x - width, y - height, x + width, y + height)


def text_width(text: str) -> float:
    """Estimate a label's width in pixels, a little over what Helvetica and its stand-ins need."""
    ems = (0.3 if c in " \xa0.,·/()fijlt" else 0.85 if c in "MWm" else 0.72 if c.isupper() else 0.58 for c in text)
    return FONT_SIZE * (sum(ems) - 0.8 * text.count("_"))


def around(point: Point, first: Point = UP, gaps: Iterable[float] = (5, 14, 26)) -> list[Place]:
    """Places all round a point, nearest first, starting from one direction."""
    turns = [(1j**0.5) ** eighths for eighths in (0, 1, -1, 2, -2, 3, -3, 4)]
    return [Place(point + first * turn * gap, first * turn) for gap in gaps for turn in turns]


class Canvas:
    def __init__(self) -> None:
        self._elements: list[Any] = []
        self._extent: list[Point] = []
        self._strokes: list[tuple[Point, Point]] = []
        self._guides: list[tuple[Point, Point]] = []  # faint lines, which a label may break
        self._labels: list[tuple[str, Sequence[Place], str, bool, bool]] = []

    def line(self, *points: Point, colour: str = INK, width: float = 1.5, dashes: str | None = None) -> None:
        spend(20 + 5 * len(points))
        self._extent += points
        (self._guides if colour == FAINT else self._strokes).extend(pairwise(points))
        self._elements.append(
            drawsvg.Lines(
                *_coordinates(points), fill="none", stroke=colour, stroke_width=width, stroke_dasharray=dashes
            )
        )

    def polygon(self, *points: Point, fill: str = MATERIALS[0], colour: str = INK, width: float = 1.5) -> None:
        spend(20 + 5 * len(points))
        self._extent += points
        self._strokes += pairwise((*points, points[0]))
        self._elements.append(
            drawsvg.Lines(*_coordinates(points), close=True, fill=fill, stroke=colour, stroke_width=width)
        )

    def rectangle(self, corner: Point, opposite: Point, fill: str = MATERIALS[0]) -> None:
        self.polygon(
            corner,
            complex(opposite.real, corner.imag),
            opposite,
            complex(corner.real, opposite.imag),
            fill=fill,
        )

    def circle(self, centre: Point, radius: float, fill: str = PAPER, colour: str = INK) -> None:
        spend(60)
        rim = [centre + radius * 1j ** (step / 4) for step in range(17)]
        self._extent += rim
        self._strokes += pairwise(rim)
        self._elements.append(
            drawsvg.Circle(*_coordinates([centre]), round(radius, 1), fill=fill, stroke=colour, stroke_width=1.5)
        )

    def label(
        self, text: str, places: Sequence[Place], colour: str = INK, bold: bool = False, flush_left: bool = False
    ) -> None:
        """Add a label, which goes in the first of the places that is clear once all is drawn.

        An underscore starts a subscript. Widths are only estimated, so labels that must line up are set `flush_left`
        rather than centred.
        """
        if text:
            spend(50 + len(self._guides) + len(text) * len(places) // 4)
            self._labels.append((text, places, colour, bold, flush_left))

    def include(self, figure: Figure, foot: float) -> None:
        """Add another figure, as far across as it was drawn, with the bottom of its frame at `foot`."""
        left, top, right, bottom = figure.frame
        self.reserve(complex(left + MARGIN, top + MARGIN + foot - bottom), complex(right - MARGIN, foot - MARGIN))
        self._elements.append(drawsvg.Group(figure.elements, transform=f"translate(0 {round(foot - bottom)})"))

    def reserve(self, *points: Point) -> None:
        """Widens the frame, so that figures which are stacked line up."""
        self._extent += points

    def keep_clear(self, *points: Point) -> None:
        """Add an unseen line that labels avoid, such as the edge of a wide stroke."""
        self._extent += points
        self._strokes += pairwise(points)

    def reach(self, start: Point, end: Point, side: Point) -> float:
        """How far, in the direction `side`, what is drawn stands out from between two points."""
        spend(len(self._strokes) + 10 * len(self._labels))
        edges = list(self._strokes)
        for text, places, *_ in self._labels:
            left, top, right, bottom = places[0].box(text)
            edges += [(complex(left, top), complex(right, bottom)), (complex(left, bottom), complex(right, top))]
        run, heights = (end - start) / side, [0.0]
        for edge in edges:
            first, second = ((point - start) / side for point in edge)
            low, high = sorted((first.imag / run.imag, second.imag / run.imag))
            if low < 1.001 and high > -0.001:
                heights += [first.real, second.real]
        return max(heights)

    def crossings(self, box: Box) -> int:
        """How many of the lines drawn so far pass through a box. Faint lines do not count."""
        spend(len(self._strokes) + len(self._labels) // 4)
        return sum(box.crossed_by(*stroke) for stroke in self._strokes)

    @property
    def bounds(self) -> Box:
        xs, ys = [point.real for point in self._extent], [point.imag for point in self._extent]
        return Box(min(xs), min(ys), max(xs), max(ys))

    def finish(self, description: str) -> Figure:
        """Place the labels, fit the frame, and return the figure."""
        placed: list[tuple[str, Box]] = []
        collisions = []
        for text, places, colour, bold, flush_left in self._labels:
            box = self._clearest_box(text, places, [box for _, box in placed])
            collisions += [f'"{text}" overlaps "{other}"' for other, taken in placed if box.overlaps(taken)]
            placed.append((text, box))
            self._extent += [complex(box.left, box.top), complex(box.right, box.bottom)]
            if any(box.crossed_by(*guide) for guide in self._guides) and not self.crossings(box):
                corner, size = complex(box.left, box.top), complex(box.right - box.left, box.bottom - box.top)
                self._elements.append(drawsvg.Rectangle(*_coordinates([corner, size]), fill=PAPER))
            self._elements.append(_text(text, box, colour, bold, flush_left))
        left, top, right, bottom = self.bounds
        if max(right - left, bottom - top) > MAX_EXTENT:
            raise ProblemError("the figure is too large to draw")
        width, height = round(right - left) + 2 * MARGIN, round(bottom - top) + 2 * MARGIN
        left, top = round(left) - MARGIN, round(top) - MARGIN
        drawing = drawsvg.Drawing(
            width,
            height,
            origin=(left, top),
            font_family="Helvetica, Arial, Liberation Sans, sans-serif",
            stroke_linejoin="round",
            stroke_linecap="round",
            aria_hidden="true",
        )
        drawing.extend(self._elements)
        frame = Box(left, top, left + width, top + height)
        return Figure(drawing.as_svg(header=""), description, tuple(collisions), frame, tuple(self._elements))

    def _clearest_box(self, text: str, places: Sequence[Place], taken: list[Box]) -> Box:
        scored = []
        for place in places:
            box = place.box(text)
            scored.append((1000 * sum(map(box.overlaps, taken)) + self.crossings(box), box))
            if not scored[-1][0]:
                break
        return min(scored, key=lambda pair: pair[0])[1]


def _coordinates(points: Iterable[Point]) -> list[float]:
    return [round(coordinate, 1) for point in points for coordinate in (point.real, point.imag)]


def _text(text: str, box: Box, colour: str, bold: bool, flush_left: bool) -> Any:
    anchor, across = ("start", box.left + 2) if flush_left else ("middle", (box.left + box.right) / 2)
    x, y = _coordinates([complex(across, (box.top + box.bottom) / 2 + FONT_SIZE * 0.35)])
    head, *rest = re.split(r"_([^\W_]+(?:,[^\W_]+)*)", text)
    halo = {"stroke": PAPER, "stroke_width": 3, "paint_order": "stroke"}
    weight = "bold" if bold else None
    element = drawsvg.Text(head, FONT_SIZE, x, y, fill=colour, text_anchor=anchor, font_weight=weight, **halo)
    for subscript, after in zip(rest[::2], rest[1::2], strict=True):
        element.append(drawsvg.TSpan(subscript, dy=4, font_size=11))
        element.append(drawsvg.TSpan(after, dy=-4))
    return element

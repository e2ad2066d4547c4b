"""The items of a sketch that say something about it: loads, dimensions, notes and axes."""

from cmath import phase
from collections.abc import Sequence
from itertools import pairwise
from math import degrees, hypot
from typing import Annotated, Literal

import numpy as np
from pydantic import BeforeValidator, Field

from bank.drawing import symbols
from bank.drawing.canvas import DIMENSION, DOWN, FAINT, INK, LOAD, RIGHT, UP, Place, Point, around, text_width
from bank.drawing.space import Vector, Z, project
from bank.errors import ProblemError
from bank.schema import MarkupKey
from bank.structures.shared.labels import Measure
from bank.structures.shared.terms import Ratio, Term, WordTerm, words
from bank.structures.sketch.page import (
    DOWNWARD,
    AtPoint,
    Between,
    Direction,
    Item,
    Position,
    SketchPage,
    Through,
    heading,
)
from bank.units.dimension import LENGTH

ARROW, LOAD_HEIGHT, CURL, AXIS, CLEARANCE = 48, 30, 24, 36, 28


class Load(AtPoint):
    kind: Literal["force", "torque"]
    toward: Direction
    touches: Literal["head", "tail"] | None = None

    def draw(self, sheet: SketchPage) -> None:
        at, way = sheet.place(self.at), sheet.way(self.toward)
        # Unless the author says, the arrow lies on the outer side of its point.
        pulls = self.touches == "tail" if self.touches else ((at - sheet.centre) / way).real > 1
        outward = way if pulls else -way
        near, far = at + outward, at + outward * ARROW
        tail, tip = (near, far) if pulls else (far, near)
        if self.kind == "torque":
            symbols.torque_vector(sheet.canvas, tail, tip)
        else:
            symbols.arrow(sheet.canvas, tail, tip, width=2.4)
        sheet.write(self.label, around(far, outward, gaps=(2, 12, 26)), LOAD)


class Couple(AtPoint):
    kind: Literal["couple"]
    sense: Annotated[WordTerm, words("clockwise", "anticlockwise")]
    side: Direction | None = None

    def draw(self, sheet: SketchPage) -> None:
        at = sheet.place(self.at)
        side = sheet.way(self.side) if self.side else sheet.outward(at)
        path = symbols.arc(at, CURL, degrees(phase(side)) - 100, degrees(phase(side)) + 100)
        symbols.curved_arrow(sheet.canvas, path if self.sense(sheet.labels.values) == "clockwise" else path[::-1])
        sheet.write(self.label, around(at + side * CURL, side), LOAD)


class Distributed(Between):
    kind: Literal["distributed"]
    toward: Direction = DOWNWARD
    touches: Literal["head", "tail"] = "head"
    heights: tuple[Ratio, Ratio] | None = None

    def draw(self, sheet: SketchPage) -> None:
        start, end = self.ends(sheet)
        outward = sheet.way(self.toward) * (1 if self.touches == "tail" else -1)
        first, last = (height(sheet.labels.values) for height in self.heights) if self.heights else (1, 1)
        count, peak, tops = max(round(abs(end - start) / 20), 2), max(abs(first), abs(last)) or 1, []
        for step in range(count + 1):
            foot = start + (end - start) * step / count
            tops.append(top := foot + outward * LOAD_HEIGHT * (first + (last - first) * step / count) / peak)
            if abs(top - foot) > 8:
                symbols.arrow(sheet.canvas, *((foot, top) if self.touches == "tail" else (top, foot)), width=1.1)
        sheet.canvas.line(*tops, colour=LOAD, width=1.2)
        marked = (tops[0] + tops[-1]) / 2 if first == last else tops[0 if abs(first) > abs(last) else -1]
        sheet.write(self.label, around(marked, outward, gaps=(2, 12, 26)), LOAD)


class Arrow(Between):
    kind: Literal["arrow"]

    def draw(self, sheet: SketchPage) -> None:
        symbols.arrow(sheet.canvas, *self.ends(sheet), colour=DIMENSION, width=1)
        sheet.write_along(self.label, *self.ends(sheet), 3, DIMENSION)


class Dimension(Through):
    kind: Literal["dimension"]
    side: Direction | None = None
    offset: float | None = Field(None, ge=0, le=400)
    label: Annotated[tuple[MarkupKey, ...], BeforeValidator(lambda raw: raw if isinstance(raw, list) else [raw])] = ()

    last = True

    def draw(self, sheet: SketchPage) -> None:
        vectors = self.extent(sheet)
        sources = sheet.page(*vectors)
        if self.side:
            side, normal = sheet.way(self.side), sheet.direction(self.side)
            normal = normal / np.linalg.norm(normal)
            level = max(vector @ normal for vector in vectors)
            vectors = [vector + normal * (level - vector @ normal) for vector in vectors]
        else:
            side = sheet.beside(sources[0], sources[-1])
        feet = sheet.page(*vectors)
        if abs(((feet[-1] - feet[0]) / side).imag) < 1e-6:
            raise ProblemError("measures nothing: its side must lie across it, not along it")
        offset = self.offset
        if offset is None:
            offset = CLEARANCE + (0 if sheet.oblique else sheet.canvas.reach(feet[0], feet[-1], side) - 8)
        feet = [foot + side * offset for foot in feet]
        for source, foot in zip(sources, feet, strict=True):
            if abs(foot - source) > 6:
                sheet.canvas.line(source + side * 4, foot + side * 4, colour=FAINT, width=0.7)
        for (start, end), text in zip(pairwise(feet), self._texts(sheet, vectors), strict=True):
            _dimension_line(sheet, start, end, text, side)

    def _texts(self, sheet: SketchPage, vectors: list[Vector]) -> list[str]:
        if self.label or not sheet.to_scale:
            if len(self.label) != len(self.points) - 1:
                raise ProblemError("needs one label for each gap between its points")
            return [sheet.text(label) for label in self.label]
        labels, texts = sheet.labels, []
        places = [[labels.measure(Term(c.formula, LENGTH)) for c in sheet.coordinates(p)] for p in self.points]
        for (start, end), run in zip(pairwise(places), np.diff(vectors, axis=0), strict=True):
            gaps = [abs(b - a) for a, b, along in zip(start, end, run, strict=True) if abs(along) * sheet.scale > 1e-6]
            if len(gaps) > 1:
                if any(gap.symbols for gap in gaps):
                    raise ProblemError("needs a label, because it slopes and its length depends on a step")
                length = hypot(*run)
                gaps = [Measure(length, length, LENGTH, gaps[0].unit)]
            texts.append(labels.text(gaps[0]) if gaps else "")
        return texts


def _dimension_line(sheet: SketchPage, start: Point, end: Point, text: str, side: Point) -> None:
    """Draw one dimension line with its text. A short one has its arrows outside."""
    if abs(end - start) < 1e-6:
        return
    way, middle, short = heading(end - start), (start + end) / 2, abs(end - start) < 22
    overhang = way * (14 if short else 0)
    sheet.canvas.line(start - overhang, end + overhang, colour=DIMENSION, width=1)
    for tip, outward in ((start, -way), (end, way)):
        symbols.arrowhead(sheet.canvas, tip, -outward if short else outward, DIMENSION, 7)
    square = way * 1j * (1 if (side / way).imag > 0 else -1)
    places = [Place(middle + across * 3, across) for across in (square, -square)]
    beyond = [Place(end + overhang, way), Place(start - overhang, -way)]
    cramped = abs(way.real) > 0.9 and text_width(text) > abs(end - start) + 12
    further = [Place(middle + square * gap, square) for gap in (21, 39)]
    sheet.canvas.label(text, [*(beyond + places if cramped else places + beyond), *further], DIMENSION)


class AngleMark(Between):
    kind: Literal["angle"]
    at: Position

    @property
    def positions(self) -> Sequence[Position]:
        return [self.at, self.start, self.end]

    def draw(self, sheet: SketchPage) -> None:
        at = sheet.place(self.at)
        first, second = (heading(end - at) for end in self.ends(sheet))
        sweep = phase(second / first)
        # A narrow angle is marked further out, where its label fits between the arms.
        radius = min(max(34 / (abs(sweep) or 1), 28), 90)
        path = symbols.arc(at, radius, degrees(phase(first)), degrees(phase(first) + sweep))
        sheet.canvas.line(*path, colour=DIMENSION, width=1)
        middle = path[len(path) // 2]
        way = heading(middle - at)
        places = [Place(middle + way * gap, way) for gap in (1, 8, 18, 30)]
        sheet.write(self.label, places + around(middle, way, gaps=(14, 26)), DIMENSION)


class Note(AtPoint):
    kind: Literal["note"]
    label: MarkupKey
    side: Direction | None = None
    offset: float = Field(36, ge=10, le=400)

    def draw(self, sheet: SketchPage) -> None:
        at = sheet.place(self.at)
        side = sheet.way(self.side) if self.side else sheet.outward(at)
        symbols.arrow(sheet.canvas, at + side * self.offset, at, colour=DIMENSION, width=1)
        sheet.write(self.label, around(at + side * self.offset, side, gaps=(1, 10)), DIMENSION)


class Text(AtPoint):
    kind: Literal["text"]
    label: MarkupKey
    side: Direction | None = None

    def draw(self, sheet: SketchPage) -> None:
        at = sheet.place(self.at)
        sheet.write(self.label, around(at, sheet.way(self.side)) if self.side else [Place(at, 0), *around(at)])


class Dot(AtPoint):
    kind: Literal["point"]
    side: Direction | None = None

    def draw(self, sheet: SketchPage) -> None:
        at = sheet.place(self.at)
        sheet.canvas.circle(at, 2.2, INK)
        side = sheet.way(self.side) if self.side else sheet.outward(at)
        sheet.canvas.label(sheet.text(self.label), around(at, side), bold=True)


class Axes(Item):
    kind: Literal["axes"]
    at: Position | None = None
    end: Position | None = Field(None, alias="to")
    label: tuple[MarkupKey, ...] = Field((), max_length=3)

    last = True

    @property
    def positions(self) -> Sequence[Position]:
        return [position for position in (self.at, self.end) if position]

    def draw(self, sheet: SketchPage) -> None:
        if self.at:
            origin = sheet.place(self.at)
        else:
            sheet.canvas.reserve(sheet.centre)
            origin = complex(sheet.canvas.bounds.left - AXIS - 26, sheet.canvas.bounds.bottom)
        corner = sheet.place(self.end) - origin if self.end else AXIS * (RIGHT + UP)
        runs = [corner.real, corner.imag * DOWN, heading(project(Z)) * AXIS][: 3 if sheet.oblique else 2]
        for run, name in zip(runs, [sheet.text(label) for label in self.label] or list("xyz"), strict=False):
            way = heading(run)
            symbols.arrow(sheet.canvas, origin, origin + run, colour=DIMENSION, width=1)
            sheet.canvas.label(name, around(origin + run, way, gaps=(1, 10)), DIMENSION)

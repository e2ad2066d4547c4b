"""The items of a sketch that are things: lines, shapes, rods, springs and supports."""

from itertools import pairwise
from math import tau
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from bank.drawing import symbols
from bank.drawing.canvas import ACCENT, DIMENSION, FAINT, INK, MATERIALS, PAPER, SHADE, WATER, Place, Point, around
from bank.drawing.space import TO_VIEWER, Vector, X, Y, Z, hull, ring, smoothed
from bank.errors import ProblemError
from bank.schema import MarkupKey
from bank.structures.shared.terms import Angle, WordTerm, words
from bank.structures.sketch.page import DOWNWARD, AtPoint, Between, Direction, Size, SketchPage, Through, heading
from bank.text.markup import Markup

FILLS = dict(zip(("blue", "tan", "green", "purple"), MATERIALS, strict=True))
FILLS |= {"grey": SHADE, "water": WATER, "black": INK, "white": PAPER, "hatched": MATERIALS[0], "none": "none"}
Fill = Annotated[WordTerm, words(*FILLS)]
BLUE = WordTerm.parse("blue")

Style = Literal["plain", "thin", "thick", "member", "dashed", "centre", "graph"]
STROKES = {
    "plain": (INK, 1.5, None),
    "thin": (DIMENSION, 0.8, None),
    "thick": (INK, 3.5, None),
    "member": (INK, 11, None),
    "dashed": (DIMENSION, 1, "5 4"),
    "centre": (FAINT, 0.8, symbols.CENTRE_LINE),
    "graph": (ACCENT, 2.2, None),
}
ROD_RADIUS, TOOTH = 6, 3


def _stroke(sheet: SketchPage, path: list[Point], style: Style, label: Markup | None) -> None:
    colour, width, dashes = STROKES[style]
    sheet.canvas.line(*path, colour=colour, width=width, dashes=dashes)
    pieces = [(start, end) for start, end in pairwise(path) if start != end]
    if style == "member":
        sheet.canvas.line(*path, colour=MATERIALS[0], width=width - 3)
        for start, end in pieces:
            edge = heading(end - start) * width / 2 * 1j
            sheet.canvas.keep_clear(start + edge, end + edge, end - edge, start - edge)
    if pieces:
        sheet.write_along(label, *pieces[len(pieces) // 2], width / 2 + 3)


def _shape(sheet: SketchPage, outline: list[Point], fill: WordTerm, label: Markup | None = None) -> None:
    """Draw a filled outline. The label goes inside where there is room."""
    word = fill(sheet.labels.values)
    sheet.canvas.polygon(*outline, fill=FILLS[word])
    if word == "hatched":
        symbols.hatch(sheet.canvas, outline)
    middle = sum(outline) / len(outline)
    beside = [Place(middle + way * (max(((p - middle) / way).real for p in outline) + 3), way) for way in (-1j, 1, -1)]
    sheet.write(label, [Place(middle, 0), *beside])


def _radii(sheet: SketchPage, diameter: float, bore: Size | None) -> tuple[float, float]:
    inner = sheet.size(bore) if bore else 0.0
    if inner >= diameter:
        raise ProblemError("the diameter must be greater than zero, and than the bore")
    return diameter / 2, inner / 2


class Line(Through):
    kind: Literal["line"]
    style: Style = "plain"
    smooth: bool = False
    label: MarkupKey | None = None

    def draw(self, sheet: SketchPage) -> None:
        path = sheet.page(*self.extent(sheet))
        _stroke(sheet, smoothed(path) if self.smooth else path, self.style, self.label)


class Polygon(Through):
    kind: Literal["polygon"]
    fill: Fill = BLUE
    label: MarkupKey | None = None

    def draw(self, sheet: SketchPage) -> None:
        _shape(sheet, sheet.page(*self.extent(sheet)), self.fill, self.label)


class Rectangle(Between):
    """A rectangle between two opposite corners. Corners that differ in x, y and z make a box."""

    kind: Literal["rectangle"]
    fill: Fill = BLUE

    def extent(self, sheet: SketchPage) -> list[Vector]:
        return [corner for face in self._faces(sheet) for corner in face]

    def draw(self, sheet: SketchPage) -> None:
        *others, front = self._faces(sheet)
        for face in others:
            _shape(sheet, sheet.page(*face), self.fill)
        _shape(sheet, sheet.page(*front), self.fill, self.label)

    def _faces(self, sheet: SketchPage) -> list[list[Vector]]:
        start, end = sheet.vector(self.start), sheet.vector(self.end)
        near, sides = np.maximum(start, end), np.abs(end - start)
        edges = [(first * sides, second * sides) for first, second in ((Y, Z), (Z, X), (X, Y))]
        if not (faces := [[near, near - a, near - a - b, near - b] for a, b in edges if a.any() and b.any()]):
            raise ProblemError("from and to must be opposite corners")
        return faces


class Circle(AtPoint):
    kind: Literal["circle", "gear"]
    diameter: Size
    bore: Size | None = None
    axis: Literal["x", "y", "z"] = "z"
    fill: Fill = BLUE

    def extent(self, sheet: SketchPage) -> list[Vector]:
        return self._ring(sheet, sheet.size(self.diameter) / 2)

    def draw(self, sheet: SketchPage) -> None:
        outer, inner = _radii(sheet, sheet.size(self.diameter), self.bore)
        outline = self._ring(sheet, outer)[:-1]
        if self.kind == "gear":
            teeth, depth = max(round(outer * sheet.scale / 2.2), 8), TOOTH / sheet.scale
            profile = ((0, -1), (0.18, 1), (0.5, 1), (0.68, -1))
            outline = [
                self._ring(sheet, outer + depth * rise, tau * (tooth + share) / teeth, 1)[0]
                for tooth in range(teeth)
                for share, rise in profile
            ]
        _shape(sheet, sheet.page(*outline), self.fill, self.label)
        if inner:
            sheet.canvas.polygon(*sheet.page(*self._ring(sheet, inner)), fill=PAPER)

    def _ring(self, sheet: SketchPage, radius: float, start: float = 0, count: int = 61) -> list[Vector]:
        return ring(sheet.vector(self.at), radius, {"x": X, "y": Y, "z": Z}[self.axis], start, count=count)


class Arc(AtPoint):
    kind: Literal["arc"]
    radius: Size
    start: Angle = Field(alias="from")
    end: Angle = Field(alias="to")
    thickness: Size | None = None
    style: Style = "plain"
    fill: Fill = BLUE

    def extent(self, sheet: SketchPage) -> list[Vector]:
        radius, half = sheet.size(self.radius), sheet.size(self.thickness) / 2 if self.thickness else 0
        centre, start, end = sheet.vector(self.at), self.start(sheet.labels.values), self.end(sheet.labels.values)
        outer = ring(centre, radius + half, Z, start, end)
        return outer + ring(centre, radius - half, Z, end, start) if half else outer

    def draw(self, sheet: SketchPage) -> None:
        path = sheet.page(*self.extent(sheet))
        if self.thickness:
            _shape(sheet, path, self.fill)
            sheet.write_along(self.label, path[len(path) // 4 - 1], path[len(path) // 4 + 1], 3)
        else:
            _stroke(sheet, path, self.style, self.label)


class Rod(Between):
    kind: Literal["rod"]
    diameter: Size | None = None
    bore: Size | None = None
    fill: Fill = BLUE

    def extent(self, sheet: SketchPage) -> list[Vector]:
        start, end = super().extent(sheet)
        self.ends(sheet)
        if not self.diameter:
            return [start, end]
        rims = [p for centre in (start, end) for p in ring(centre, sheet.size(self.diameter) / 2, end - start)]
        return rims if sheet.oblique else [point * (X + Y) for point in rims]

    def draw(self, sheet: SketchPage) -> None:
        diameter = sheet.size(self.diameter) if self.diameter else 2 * ROD_RADIUS / sheet.scale
        outer, inner = _radii(sheet, diameter, self.bore)
        start, end = self.ends(sheet)
        if sheet.oblique:
            far, near = sorted(super().extent(sheet), key=lambda point: float(point @ TO_VIEWER))
            back, face, hole = (
                sheet.page(*ring(centre, radius, near - far))
                for centre, radius in ((far, outer), (near, outer), (near, inner))
            )
            _shape(sheet, hull(back + face), self.fill)
            _shape(sheet, face, self.fill)
            if inner:
                sheet.canvas.polygon(*hole, fill=PAPER, width=1)
        else:
            across = heading(end - start) * 1j * sheet.scale
            edge = across * outer
            _shape(sheet, [start + edge, end + edge, end - edge, start - edge], self.fill)
            for wall in (across * inner, -across * inner) if inner else ():
                _stroke(sheet, [start + wall, end + wall], "dashed", None)
        sheet.write_along(self.label, start, end, outer * sheet.scale + 3)


class Spring(Between):
    kind: Literal["spring"]
    coils: int = Field(6, ge=1, le=30)
    diameter: Size | None = None

    def draw(self, sheet: SketchPage) -> None:
        radius = sheet.size(self.diameter) * sheet.scale / 2 if self.diameter else 10
        symbols.spring(sheet.canvas, *self.ends(sheet), self.coils, radius)
        sheet.write_along(self.label, *self.ends(sheet), radius + 3)


class Support(AtPoint):
    kind: Literal["pin", "roller", "fixed", "hinge"]
    side: Direction = DOWNWARD

    def draw(self, sheet: SketchPage) -> None:
        at, side = sheet.place(self.at), sheet.way(self.side)
        if self.kind == "fixed":
            symbols.ground(sheet.canvas, at, side, 24)
        else:
            if self.kind != "hinge":
                symbols.support(sheet.canvas, self.kind, at, side)
            sheet.canvas.circle(at, 3)
        sheet.write(self.label, around(at, side * 1j, gaps=(8, 20, 34)))


class Ground(Between):
    kind: Literal["ground"]
    side: Direction | None = None

    def draw(self, sheet: SketchPage) -> None:
        start, end = self.ends(sheet)
        inward = sheet.beside(start, end)
        if self.side and (sheet.way(self.side) / inward).real < 0:
            inward = -inward
        symbols.ground(sheet.canvas, (start + end) / 2, inward, abs(end - start) / 2)
        sheet.write_along(self.label, start, end, 9)

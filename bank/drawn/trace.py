"""A diagram as a student gives it: places, the value on each side of them, and the shape of each stretch."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import pairwise
from math import isclose

from bank.units.quantity import Quantity
from bank.units.unit import Unit
from mechanics.numerics import NOISE, Polynomial, denoise, derivative, shifted, turning_points, value_at
from mechanics.piecewise import Piecewise

MAX_POINTS = 40


class Shape(StrEnum):
    """The shape of a stretch of a diagram.

    A curve bows to the positive or the negative side of its chord, whichever way up the axes are.
    """

    CONSTANT = "constant"
    STRAIGHT = "straight"
    BOWS_POSITIVE = "curved+"
    BOWS_NEGATIVE = "curved-"

    @property
    def bow(self) -> int:
        return {Shape.BOWS_POSITIVE: 1, Shape.BOWS_NEGATIVE: -1}.get(self, 0)

    @property
    def reversed(self) -> "Shape":
        return {1: Shape.BOWS_NEGATIVE, -1: Shape.BOWS_POSITIVE}.get(self.bow, self)

    @property
    def words(self) -> str:
        return f"curved (bowing to the {'positive' if self.bow > 0 else 'negative'} side)" if self.bow else self.value


def shapes_of(piece: Polynomial, start: float, end: float) -> set[Shape]:
    """The shapes that a polynomial has between two distances along it.

    There are two where its curvature changes sign.
    """
    if not any(piece[2:]):
        return {Shape.STRAIGHT if any(piece[1:]) else Shape.CONSTANT}
    bends = [value_at(derivative(derivative(piece)), s) for s in (start, end)]
    greatest = max(map(abs, bends))
    return {Shape.BOWS_NEGATIVE if bend > 0 else Shape.BOWS_POSITIVE for bend in bends if abs(bend) >= 1e-6 * greatest}


@dataclass(frozen=True)
class Vertex:
    """A point of a drawn diagram, with the value on each side of it."""

    x: float
    left: float
    right: float
    shape: Shape = Shape.STRAIGHT  # of the stretch to its right


@dataclass(frozen=True)
class Trace:
    """A drawn diagram, as vertices in SI from the left. The first and last have their inner value on both sides."""

    vertices: tuple[Vertex, ...]
    length_unit: Unit
    unit: Unit
    note: str = ""
    latex: str = ""

    @classmethod
    def of(cls, curve: Piecewise, length_unit: Unit, unit: Unit) -> "Trace":
        """The drawing of an exact curve, with a vertex at each break and each peak."""
        vertices: list[Vertex] = []
        arriving = curve(0.0)
        for start, end, piece in curve.spans:
            for near, far in pairwise((0.0, *turning_points(piece, end - start), end - start)):
                if far - near > 1e-6 * curve.breaks[-1] or near == 0:
                    middle, leaving = (near + far) / 2, denoise(value_at(piece, near), curve.scale)
                    vertices.append(Vertex(start + near, arriving, leaving, min(shapes_of(piece, middle, middle))))
                arriving = denoise(value_at(piece, far), curve.scale)
        return cls((*vertices, Vertex(curve.breaks[-1], arriving, arriving)), length_unit, unit)

    @property
    def reversed(self) -> "Trace":
        """The same drawing in the opposite sign convention."""
        return replace(self, vertices=tuple(Vertex(v.x, -v.left, -v.right, v.shape.reversed) for v in self.vertices))

    def curve(self, like: Piecewise) -> Piecewise:
        """The drawing as polynomials.

        A drawing says only which way a stretch bows, so how far is taken from `like` wherever that bows too.
        """
        pieces = []
        for near, far in pairwise(self.vertices):
            run, rise, index = far.x - near.x, far.left - near.right, like.piece_at((near.x + far.x) / 2)
            start, end, piece = like.spans[index]
            bend: Polynomial = ()
            if near.shape.bow and any(piece[2:]) and run <= 1.1 * (end - start):
                way = 1 if near.shape in shapes_of(piece, near.x - start, far.x - start) else -1
                bend = tuple(way * c for c in shifted(piece, near.x - start)[2:])
            elif near.shape.bow:
                bend = (-near.shape.bow * max(abs(rise) * 0.6, 0.2 * like.greatest_size) / run**2,)
            pieces.append((near.right, rise / run - run * value_at(bend, run), *bend))
        return Piecewise(like.name, tuple(vertex.x for vertex in self.vertices), tuple(pieces), like.scale)

    @property
    def spelling(self) -> str:
        """The text that is read back as this drawing."""

        def cells(index: int, vertex: Vertex) -> Iterator[str]:
            yield Quantity.rounded(vertex.x, self.length_unit, 6).spelling
            yield Quantity.rounded(vertex.left, self.unit, 6).spelling if index else ""
            if vertex is not self.vertices[-1]:
                yield Quantity.rounded(vertex.right, self.unit, 6).spelling
                yield vertex.shape

        return "; ".join(" | ".join(cells(index, vertex)) for index, vertex in enumerate(self.vertices))

    def __str__(self) -> str:
        def point(vertex: Vertex) -> str:
            told = f"{Quantity.rounded(vertex.left, self.unit)} at {Quantity.measured(vertex.x, self.length_unit)}"
            jumps = not isclose(vertex.left, vertex.right, rel_tol=100 * NOISE)
            return f"{told}, jumping to {Quantity.rounded(vertex.right, self.unit)}" if jumps else told

        stretches = (f"{near.shape.words} to {point(far)}" for near, far in pairwise(self.vertices))
        return "; ".join([point(self.vertices[0]), *stretches])

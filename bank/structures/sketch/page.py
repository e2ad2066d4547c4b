"""What the items of a sketch share: places, directions, and the sheet that they are drawn on."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field, PlainValidator

from bank.drawing.canvas import INK, UP, Canvas, Place, Point
from bank.drawing.space import Vector, X, Y, Z, project
from bank.errors import ProblemError
from bank.formulas.formula import Formula
from bank.schema import MarkupKey
from bank.structures.shared.labels import Labels
from bank.structures.shared.terms import Conditional, Expression, Term, WordTerm
from bank.text.markup import Markup
from bank.units.dimension import NUMBER

WAYS = {"right": X, "left": -X, "up": Y, "down": -Y, "front": Z, "back": -Z}


class Coordinate(Expression):
    """A length, or in a schematic a pure number."""


def _components(raw: object, otherwise: str) -> list[Formula]:
    if not isinstance(raw, list) or len(raw) not in (2, 3):
        raise ProblemError(f"must be [x, y] or [x, y, z]{otherwise}")
    return [Formula.parse(component) for component in (*raw, 0)[:3]]


def _coordinates(raw: object, otherwise: str = "") -> tuple[Coordinate, ...]:
    return tuple(map(Coordinate, _components(raw, otherwise)))


def _position(raw: object) -> str | tuple[Coordinate, ...]:
    return raw if isinstance(raw, str) else _coordinates(raw, ", or the name of a point")


def _direction(raw: object) -> WordTerm | tuple[Term, ...]:
    if isinstance(raw, str):
        return WordTerm.parse(raw, tuple(WAYS))
    return tuple(Term(formula, NUMBER) for formula in _components(raw, f", or one of {', '.join(WAYS)}"))


Size = Annotated[Coordinate, PlainValidator(lambda raw: Coordinate(Formula.parse(raw)))]
Coordinates = Annotated[tuple[Coordinate, ...], PlainValidator(lambda raw: _coordinates(raw))]
Position = Annotated[str | tuple[Coordinate, ...], PlainValidator(_position)]
Direction = Annotated[WordTerm | tuple[Term, ...], PlainValidator(_direction)]
DOWNWARD = _direction("down")


def heading(run: Point) -> Point:
    if not run:
        raise ProblemError("has no length or direction on the page")
    return run / abs(run)


@dataclass
class SketchPage:
    labels: Labels
    points: Mapping[str, Coordinates]
    canvas: Canvas = field(default_factory=Canvas)
    scale: float = 1.0  # pixels to one unit of the coordinates
    centre: Point = 0
    oblique: bool = False
    to_scale: bool = True

    def coordinates(self, position: Position) -> Coordinates:
        return self.points[position] if isinstance(position, str) else position

    def vector(self, position: Position) -> Vector:
        return np.array([coordinate.formula.value(self.labels.values) for coordinate in self.coordinates(position)])

    def size(self, size: Coordinate) -> float:
        if (value := size.formula.value(self.labels.values)) < 0:
            raise ProblemError("a size cannot be negative")
        return value

    def page(self, *vectors: Vector) -> list[Point]:
        return [project(vector) * self.scale for vector in vectors]

    def place(self, position: Position) -> Point:
        return self.page(self.vector(position))[0]

    def direction(self, direction: Direction) -> Vector:
        values = self.labels.values
        return WAYS[direction(values)] if isinstance(direction, WordTerm) else np.array([t(values) for t in direction])

    def way(self, direction: Direction) -> Point:
        return heading(project(self.direction(direction)))

    def outward(self, point: Point) -> Point:
        """The one of eight directions that leads away from the middle of the sketch."""
        return max((UP * 1j ** (eighth / 2) for eighth in range(8)), key=lambda w: ((point - self.centre) / w).real)

    def beside(self, start: Point, end: Point) -> Point:
        """The direction square to a line, on its outer side."""
        side = heading(end - start) * UP
        return side if (((start + end) / 2 - self.centre) / side).real > -1 else -side

    def text(self, label: Markup | None) -> str:
        return label.plain(self.labels.givens).replace("^2", "²").replace("^3", "³") if label else ""

    def write(self, label: Markup | None, places: Sequence[Place], colour: str = INK) -> None:
        self.canvas.label(self.text(label), places, colour)

    def write_along(self, label: Markup | None, start: Point, end: Point, gap: float, colour: str = INK) -> None:
        if label:
            outer = self.beside(start, end)
            places = [
                Place(start + (end - start) * share + side * (gap + more), side)
                for more in (0, 10)
                for share in (0.5, 0.3, 0.7)
                for side in (outer, -outer)
            ]
            self.write(label, places, colour)


class Item(Conditional):
    # Drawn after the rest, so that it can stand clear of them.
    last: ClassVar[bool] = False

    @property
    @abstractmethod
    def positions(self) -> Sequence[Position]: ...

    @abstractmethod
    def draw(self, sheet: SketchPage) -> None: ...

    def extent(self, sheet: SketchPage) -> list[Vector]:
        """The points of the item that must fit in the frame."""
        return [sheet.vector(position) for position in self.positions]


class AtPoint(Item):
    at: Position
    label: MarkupKey | None = None

    @property
    def positions(self) -> Sequence[Position]:
        return [self.at]


class Between(Item):
    start: Position = Field(alias="from")
    end: Position = Field(alias="to")
    label: MarkupKey | None = None

    @property
    def positions(self) -> Sequence[Position]:
        return [self.start, self.end]

    def ends(self, sheet: SketchPage) -> tuple[Point, Point]:
        start, end = sheet.place(self.start), sheet.place(self.end)
        heading(end - start)
        return start, end


class Through(Item):
    points: tuple[Position, ...] = Field(min_length=2, max_length=40)

    @property
    def positions(self) -> Sequence[Position]:
        return self.points

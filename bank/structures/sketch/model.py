"""A free drawing, for what no other model shows. It has no results."""

from functools import cached_property
from typing import Annotated, Self

from pydantic import Field, model_validator

from bank.drawing.canvas import Figure, Point, around
from bank.drawing.space import project
from bank.errors import ProblemError, located, suggestion
from bank.formulas.evaluation import Values
from bank.schema import MarkupKey
from bank.structures.shared.base import Structure
from bank.structures.shared.labels import Labels
from bank.structures.shared.terms import Expression, PointName, Term
from bank.structures.sketch import bodies as bodies
from bank.structures.sketch import marks as marks
from bank.structures.sketch.page import Coordinate, Coordinates, Item, SketchPage
from bank.units.dimension import LENGTH, NUMBER

AnyItem = Annotated[
    bodies.Line
    | bodies.Polygon
    | bodies.Rectangle
    | bodies.Circle
    | bodies.Arc
    | bodies.Rod
    | bodies.Spring
    | bodies.Support
    | bodies.Ground
    | marks.Load
    | marks.Couple
    | marks.Distributed
    | marks.Arrow
    | marks.Dimension
    | marks.AngleMark
    | marks.Note
    | marks.Text
    | marks.Dot
    | marks.Axes,
    Field(discriminator="kind"),
]


class SketchModel(Structure[None]):
    description: MarkupKey
    to_scale: bool = False
    width: int = Field(320, ge=40, le=520)
    height: int = Field(230, ge=40, le=520)
    points: dict[PointName, Coordinates] = Field({}, max_length=60)
    items: tuple[AnyItem, ...] = Field(min_length=1, max_length=120)

    results = {}

    @model_validator(mode="after")
    def _know_every_point(self) -> Self:
        for number, item in enumerate(self.items, 1):
            for name in item.positions:
                if isinstance(name, str) and name not in self.points:
                    raise ProblemError(f'items {number}: there is no point "{name}"{suggestion(name, self.points)}')
        return self

    @cached_property
    def expressions(self) -> list[tuple[str, Expression]]:
        dimension, advice = (LENGTH, "to_scale = true") if self.to_scale else (NUMBER, "without to_scale = true")
        return [
            (f"{key} ({advice})", Term(found.formula, dimension)) if isinstance(found, Coordinate) else (key, found)
            for key, found in super().expressions
        ]

    def build(self, values: Values) -> None:
        return None

    def draw(self, solver: None, labels: Labels) -> Figure:
        items = {number: item for number, item in enumerate(self.items, 1) if item.applies(labels.values)}
        sheet = SketchPage(labels, self.points, to_scale=self.to_scale)
        self._fit(sheet, dict(items))
        used = {name for item in items.values() for name in item.positions if isinstance(name, str)}
        dropped = {name for item in self.items for name in item.positions if isinstance(name, str)} - used
        for number, item in sorted(items.items(), key=lambda entry: entry[1].last):
            with located(f"items {number}"):
                item.draw(sheet)
        for name in self.points:
            if name[0].isupper() and name not in dropped:
                at = sheet.place(name)
                sheet.canvas.label(name, around(at, sheet.outward(at), gaps=(6, 12, 20, 32)), bold=True)
        return sheet.canvas.finish(" ".join(self.description.plain(labels.givens).split()))

    def _fit(self, sheet: SketchPage, items: dict[int, Item]) -> None:
        turned = any(isinstance(item, bodies.Circle) and item.axis != "z" for item in items.values())
        sheet.oblique = turned or any(sheet.vector(place)[2] for item in items.values() for place in item.positions)
        extent: list[Point] = []
        for number, item in items.items():
            with located(f"items {number}"):
                extent += map(project, item.extent(sheet))
        xs, ys = [point.real for point in extent] or [0], [point.imag for point in extent] or [0]
        if not (fullness := max((max(xs) - min(xs)) / self.width, (max(ys) - min(ys)) / self.height)):
            raise ProblemError("the sketch has no size: its items must reach at least two different places")
        sheet.scale = 1 / fullness
        sheet.centre = complex(max(xs) + min(xs), max(ys) + min(ys)) / 2 * sheet.scale

from typing import Annotated, Literal

from pydantic import Field

from bank.drawing import symbols
from bank.drawing.canvas import DIMENSION, LEFT, MATERIALS, PAPER, UP, Canvas, Figure, Place, around
from bank.errors import ProblemError
from bank.formulas.evaluation import Values
from bank.schema import MarkupKey, Table
from bank.structures.base import Result, Structure
from bank.structures.dimensioning import Corner, dimension_corners
from bank.structures.labels import Labels, in_order
from bank.structures.terms import Length, Stress, optional
from bank.units.dimension import AREA, FORCE, LENGTH, MOMENT, NUMBER, SECOND_MOMENT, STRESS
from bank.units.quantity import Quantity
from bank.units.unit import compose
from bank.working import Tabulation, Working
from mechanics import shapes
from mechanics.section import Region, Section

SIZE = 195


class Shape(Table):
    hole: bool = False
    E: Stress | None = None
    label: MarkupKey | None = None


class Rectangle(Shape):
    kind: Literal["rectangle"]
    x: Length
    y: Length
    width: Length
    height: Length

    def build(self, values: Values) -> shapes.Polygon:
        return shapes.rectangle(self.x(values), self.y(values), self.width(values), self.height(values))

    def corners(self, labels: Labels) -> list[Corner]:
        x, y = labels.measure(self.x), labels.measure(self.y)
        right, top = x + labels.measure(self.width), y + labels.measure(self.height)
        return [(x, y), (right, y), (right, top), (x, top)]

    def describe(self, labels: Labels) -> str:
        size = f"{labels.size(self.width)} wide and {labels.size(self.height)} high"
        return f"a rectangle {size}, with its lower left corner at {_point(self.corners(labels)[0], labels)}"


class Circle(Shape):
    kind: Literal["circle"]
    x: Length
    y: Length
    diameter: Length

    def build(self, values: Values) -> shapes.Circle:
        return shapes.Circle(self.x(values), self.y(values), self.diameter(values))

    def corners(self, labels: Labels) -> list[Corner]:
        return [(labels.measure(self.x), labels.measure(self.y))]

    def describe(self, labels: Labels) -> str:
        return (
            f"a circle of diameter {labels.size(self.diameter)}, centred at {_point(self.corners(labels)[0], labels)}"
        )


class Polygon(Shape):
    kind: Literal["polygon"]
    points: tuple[tuple[Length, Length], ...] = Field(min_length=3, max_length=24)

    def build(self, values: Values) -> shapes.Polygon:
        return shapes.Polygon(tuple((x(values), y(values)) for x, y in self.points))

    def corners(self, labels: Labels) -> list[Corner]:
        return [(labels.measure(x), labels.measure(y)) for x, y in self.points]

    def describe(self, labels: Labels) -> str:
        return f"a polygon with corners {', '.join(_point(corner, labels) for corner in self.corners(labels))}"


def _point(corner: Corner, labels: Labels) -> str:
    return f"({labels.text(corner[0])}, {labels.text(corner[1])})"


def _stress_in(section: Section, number: float, M: float, y: float) -> float:
    if number != int(number):
        raise ProblemError("a shape's number must be whole")
    return section.stress_in(int(number), M, y)


class SectionModel(Structure[Section]):
    shapes: tuple[Annotated[Rectangle | Circle | Polygon, Field(discriminator="kind")], ...] = Field(
        min_length=1, max_length=16
    )

    results = {
        "area": Result(AREA, "A", lambda s: s.properties.area),
        "centroid_x": Result(LENGTH, r"\bar{x}", lambda s: s.properties.x),
        "centroid_y": Result(LENGTH, r"\bar{y}", lambda s: s.properties.y),
        "Ix": Result(SECOND_MOMENT, "I_x", lambda s: s.properties.Ix),
        "Iy": Result(SECOND_MOMENT, "I_y", lambda s: s.properties.Iy),
        "Ixy": Result(SECOND_MOMENT, "I_{xy}", lambda s: s.properties.Ixy),
        "first_moment": Result(LENGTH**3, "Q", Section.first_moment, (LENGTH,)),
        "stress": Result(STRESS, r"\sigma", Section.stress, (MOMENT, LENGTH), sided=True),
        "stress_in": Result(STRESS, r"\sigma", _stress_in, (NUMBER, MOMENT, LENGTH)),
        "stress_at": Result(STRESS, r"\sigma", Section.stress_at, (MOMENT, MOMENT, LENGTH, LENGTH), sided=True),
        "shear_stress": Result(STRESS, r"\tau", Section.shear_stress, (FORCE, LENGTH), sided=True),
        "max_shear_stress": Result(STRESS, r"\tau_{\text{max}}", Section.max_shear_stress, (FORCE,)),
    }

    def build(self, values: Values) -> Section:
        return Section(tuple(Region(s.build(values), s.hole, optional(s.E, values)) for s in self.shapes))

    def working(self, solver: Section, labels: Labels) -> list[Working]:
        if len(solver.regions) == 1:
            return []
        length = labels.unit(LENGTH, *(term for _, term in self.terms))

        def cells(*values: tuple[float, int]) -> list[str]:
            units = (compose(tuple((name, n * power) for name, n in length.powers)) for _, power in values)
            return [str(Quantity.rounded(value, unit)) for (value, _), unit in zip(values, units, strict=True)]

        whole, rows = solver.properties, []
        for number, (region, weight) in enumerate(zip(solver.regions, solver.weights, strict=True), 1):
            part = region.shape.properties
            area, ratio = weight * part.area, "" if abs(weight) == 1 else f" (× {abs(weight):.4g})"
            values = cells((area, 2), (part.y, 1), (weight * part.Ix, 4), (area * (part.y - whole.y) ** 2, 4))
            rows.append((f"{'Hole' if region.hole else 'Shape'} {number}{ratio}", *values))
        area_text, centroid, second_moment = cells((whole.area, 2), (whole.y, 1), (whole.Ix, 4))
        caption = f"The section: area {area_text}, centroid at y = {centroid}, I = {second_moment}"
        return [Tabulation(caption, ("Part", "Area A", "Centroid y", "Own I", "A d²"), tuple(rows))]

    def draw(self, solver: Section, labels: Labels) -> Figure:
        xs, ys = zip(*(point for region in solver.regions for point in region.shape.points), strict=True)
        scale = SIZE / max((max(xs) - min(xs)) / 1.5, max(ys) - min(ys))

        def at(x: float, y: float) -> complex:
            return complex(x * scale, -y * scale)

        canvas = Canvas()
        materials = list(dict.fromkeys(weight for weight in solver.weights if weight > 0))
        for region, weight in zip(solver.regions, solver.weights, strict=True):
            fill = PAPER if region.hole else MATERIALS[materials.index(weight) % len(MATERIALS)]
            if isinstance(shape := region.shape, shapes.Circle):
                canvas.circle(at(shape.x, shape.y), shape.diameter / 2 * scale, fill)
            else:
                canvas.polygon(*(at(*point) for point in shape.points), fill=fill)

        left, _, right, bottom = canvas.bounds
        circles = 0
        for written, region in zip(self.shapes, solver.regions, strict=True):
            centre = at(region.shape.properties.x, region.shape.properties.y)
            if isinstance(written, Circle):
                way, circles = LEFT * 1j ** (0.45 - 0.5 * circles), circles + 1
                rim = centre + way * written.diameter(labels.values) / 2 * scale
                tail = centre + way * (centre.real - left + 14) / max(abs(way.real), 0.7)
                symbols.arrow(canvas, tail, rim, colour=DIMENSION, width=1)
                canvas.label(f"Ø {labels.size(written.diameter)}", around(tail, LEFT, gaps=(1, 14)), DIMENSION)
            if written.label:
                places = [Place(centre, 0), *around(complex(left, centre.imag), LEFT)]
                canvas.label(written.label.plain(labels.givens), places)

        corners = [corner for shape in self.shapes for corner in shape.corners(labels)]
        dimension_corners(canvas, corners, scale, labels, below=bottom + 30, beside=right + 20)
        across = in_order(x for x, _ in corners)
        if len(across) > 2:
            ends = [complex(x.value * scale, bottom + 24) for x in (across[0], across[-1])]
            symbols.dimension_chain(canvas, ends, [labels.text(across[-1] - across[0])], bottom + 80, UP)
        return canvas.finish(self._describe(labels))

    def _describe(self, labels: Labels) -> str:
        parts = (
            ("a hole that is " if shape.hole else "")
            + shape.describe(labels)
            + (f", labelled {shape.label.plain(labels.givens)}" if shape.label else "")
            for shape in self.shapes
        )
        return f"A cross-section, with x to the right and y up: {'; '.join(parts)}."

"""The shapes of a section as a problem file writes them: plain ones, and ready-made ones of several plates."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Annotated, Generic, Literal, Self

from pydantic import Field, model_validator

from bank.errors import ProblemError
from bank.formulas.evaluation import Values
from bank.formulas.formula import Formula
from bank.schema import MarkupKey
from bank.structures.shared.dimensioning import Corner
from bank.structures.shared.labels import Labels, Measure, Size
from bank.structures.shared.terms import Conditional, Length, Stress, Term, WordTerm, words
from bank.units.dimension import LENGTH
from mechanics import shapes
from mechanics.section import Region

ZERO = Term(Formula.parse(0), LENGTH)


def point_text(corner: Corner, labels: Labels) -> str:
    x, y = (labels.text(part) if part.known or part.symbols else "0" for part in corner)
    return f"({x}, {y})"


class Shape(Conditional):
    hole: bool = False
    E: Stress | None = None
    label: MarkupKey | None = None
    name: str = Field("", max_length=30)

    @abstractmethod
    def regions(self, values: Values) -> list[Region]: ...

    @abstractmethod
    def corners(self, labels: Labels) -> list[Corner]:
        """The points that dimensions must place."""

    @abstractmethod
    def describe(self, labels: Labels) -> str: ...


class Polygon(Shape):
    kind: Literal["polygon"]
    points: tuple[tuple[Length, Length], ...] = Field(min_length=3, max_length=24)

    def regions(self, values: Values) -> list[Region]:
        return [Region(shapes.Polygon(tuple((x(values), y(values)) for x, y in self.points)), self.hole)]

    def corners(self, labels: Labels) -> list[Corner]:
        return [(labels.measure(x), labels.measure(y)) for x, y in self.points]

    def describe(self, labels: Labels) -> str:
        return f"a polygon with corners {', '.join(point_text(corner, labels) for corner in self.corners(labels))}"


class Placed(Shape):
    x: Length = ZERO
    y: Length = ZERO

    def corners(self, labels: Labels) -> list[Corner]:
        return [(labels.measure(self.x), labels.measure(self.y))]


class Circle(Placed):
    kind: Literal["circle"]
    diameter: Length

    def regions(self, values: Values) -> list[Region]:
        return [Region(shapes.Circle(self.x(values), self.y(values), self.diameter(values)), self.hole)]

    def describe(self, labels: Labels) -> str:
        centre = point_text(self.corners(labels)[0], labels)
        return f"a circle of diameter {labels.size(self.diameter)}, centred at {centre}"


class Tube(Placed):
    kind: Literal["tube"]
    hole: Literal[False] = False
    diameter: Length
    bore: Length | None = None
    thickness: Length | None = None

    @model_validator(mode="after")
    def _check_wall(self) -> Self:
        if (self.bore is None) == (self.thickness is None):
            raise ProblemError("give a tube either its bore or its thickness")
        return self

    def regions(self, values: Values) -> list[Region]:
        x, y, diameter = self.x(values), self.y(values), self.diameter(values)
        bore = self.bore(values) if self.bore else diameter - 2 * (self.thickness or ZERO)(values)
        if not 0 < bore < diameter:
            raise ProblemError("a tube's bore must be greater than zero and less than its diameter")
        return [
            Region(shapes.Circle(x, y, diameter), name="outside"),
            Region(shapes.Circle(x, y, bore), True, name="bore"),
        ]

    def describe(self, labels: Labels) -> str:
        wall = f"bore {labels.size(self.bore)}" if self.bore else f"wall {labels.size(self.thickness or ZERO)}"
        centre = point_text(self.corners(labels)[0], labels)
        return f"a round tube of outside diameter {labels.size(self.diameter)} and {wall}, centred at {centre}"


@dataclass(frozen=True)
class Plate(Generic[Size]):
    """One rectangle of a shape, placed from the lower left of the shape's outline."""

    name: str
    x: Size
    y: Size
    width: Size
    height: Size
    thickness_shown: Literal["width", "height", ""] = ""

    def turned(self) -> "Plate[Size]":
        """The plate reflected in the line y = x."""
        if not self.thickness_shown:
            return Plate(self.name, self.y, self.x, self.height, self.width)
        return Plate(
            self.name, self.y, self.x, self.height, self.width, "height" if self.thickness_shown == "width" else "width"
        )


class Plated(Placed):
    """A shape made of rectangular plates. `x` and `y` are the lower left corner of the rectangle that just holds it."""

    width: Length
    height: Length

    @abstractmethod
    def plates(self, values: Values, size: Callable[[Term], Size]) -> list[Plate[Size]]: ...

    def measured(self, labels: Labels) -> list[Plate[Measure]]:
        x, y = labels.measure(self.x), labels.measure(self.y)
        return [replace(plate, x=x + plate.x, y=y + plate.y) for plate in self.plates(labels.values, labels.measure)]

    def regions(self, values: Values) -> list[Region]:
        x, y, plates = self.x(values), self.y(values), self.plates(values, lambda term: term(values))
        if len(plates) > 1 and any(min(p.x, p.y) < 0 or min(p.width, p.height) <= 0 for p in plates):
            raise ProblemError("a shape's thicknesses must be greater than zero, and fit within its width and height")
        return [Region(shapes.rectangle(x + p.x, y + p.y, p.width, p.height), self.hole, name=p.name) for p in plates]

    def corners(self, labels: Labels) -> list[Corner]:
        return [(x, y) for p in self.measured(labels) for x in (p.x, p.x + p.width) for y in (p.y, p.y + p.height)]

    def describe(self, labels: Labels) -> str:
        return "; ".join(
            f"a {p.name or 'rectangle'} {labels.text(p.width)} wide and {labels.text(p.height)} high, "
            f"with its lower left corner at {point_text((p.x, p.y), labels)}"
            for p in self.measured(labels)
        )


class Rectangle(Plated):
    kind: Literal["rectangle"]

    def plates(self, values: Values, size: Callable[[Term], Size]) -> list[Plate[Size]]:
        return [Plate("", size(ZERO), size(ZERO), size(self.width), size(self.height))]


class Flanged(Plated):
    hole: Literal[False] = False
    flange_thickness: Length
    web_thickness: Length


class IShape(Flanged):
    kind: Literal["I"]
    bottom_width: Length | None = None
    bottom_thickness: Length | None = None

    def plates(self, values: Values, size: Callable[[Term], Size]) -> list[Plate[Size]]:
        lower = self.bottom_width or self.width
        widest = size(max(self.width, lower, key=lambda term: term(values)))
        top, bottom, web, height = size(self.width), size(lower), size(self.web_thickness), size(self.height)
        above, below = size(self.flange_thickness), size(self.bottom_thickness or self.flange_thickness)
        return [
            Plate("bottom flange", (widest - bottom) * 0.5, size(ZERO), bottom, below, "height"),
            Plate("web", (widest - web) * 0.5, below, web, height - above - below, "width"),
            Plate("top flange", (widest - top) * 0.5, height - above, top, above, "height"),
        ]


class Tee(Flanged):
    kind: Literal["T"]
    flange: Annotated[WordTerm, words("top", "bottom")] = WordTerm.parse("top")

    def plates(self, values: Values, size: Callable[[Term], Size]) -> list[Plate[Size]]:
        width, flange, web, zero = size(self.width), size(self.flange_thickness), size(self.web_thickness), size(ZERO)
        stem, on_top = size(self.height) - flange, self.flange(values) == "top"
        return [
            Plate("flange", zero, stem if on_top else zero, width, flange, "height"),
            Plate("web", (width - web) * 0.5, zero if on_top else flange, web, stem, "width"),
        ]


class Channel(Flanged):
    kind: Literal["channel"]
    opening: Annotated[WordTerm, words("right", "left", "up", "down")] = WordTerm.parse("right")

    def plates(self, values: Values, size: Callable[[Term], Size]) -> list[Plate[Size]]:
        opening, flange, web, zero = (
            self.opening(values),
            size(self.flange_thickness),
            size(self.web_thickness),
            size(ZERO),
        )
        lying = opening in ("up", "down")
        reach, depth = (size(self.height), size(self.width)) if lying else (size(self.width), size(self.height))
        twin: Literal["height", ""] = "" if lying else "height"
        plates = [
            Plate("left flange" if lying else "bottom flange", zero, zero, reach, flange, "height"),
            Plate("web", zero if opening in ("right", "up") else reach - web, flange, web, depth - flange * 2, "width"),
            Plate("right flange" if lying else "top flange", zero, depth - flange, reach, flange, twin),
        ]
        return [plate.turned() for plate in plates] if lying else plates


class AngleShape(Plated):
    kind: Literal["angle"]
    hole: Literal[False] = False
    thickness: Length
    heel: Annotated[WordTerm, words("lower left", "lower right", "upper left", "upper right")] = WordTerm.parse(
        "lower left"
    )

    def plates(self, values: Values, size: Callable[[Term], Size]) -> list[Plate[Size]]:
        width, height, t, zero = size(self.width), size(self.height), size(self.thickness), size(ZERO)
        lower, left = "lower" in self.heel(values), "left" in self.heel(values)
        return [
            Plate("vertical leg", zero if left else width - t, zero, t, height, "width"),
            Plate("horizontal leg", t if left else zero, zero if lower else height - t, width - t, t, "height"),
        ]


class Box(Plated):
    kind: Literal["box"]
    hole: Literal[False] = False
    thickness: Length
    web_thickness: Length | None = None

    def plates(self, values: Values, size: Callable[[Term], Size]) -> list[Plate[Size]]:
        width, height, zero = size(self.width), size(self.height), size(ZERO)
        flange, web = size(self.thickness), size(self.web_thickness or self.thickness)
        return [
            Plate("bottom flange", zero, zero, width, flange, "height"),
            Plate("left web", zero, flange, web, height - flange * 2, "width"),
            Plate("right web", width - web, flange, web, height - flange * 2),
            Plate("top flange", zero, height - flange, width, flange, "height"),
        ]


AnyShape = Annotated[
    Rectangle | Circle | Polygon | IShape | Tee | Channel | AngleShape | Box | Tube, Field(discriminator="kind")
]

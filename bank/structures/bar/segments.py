"""The segments of a bar, as an author writes them."""

from math import pi, sqrt
from typing import Annotated, Self

from pydantic import Field, model_validator

from bank.errors import ProblemError
from bank.formulas.evaluation import Values
from bank.schema import MarkupKey, Table
from bank.structures.shared.labels import Labels
from bank.structures.shared.terms import Area, Length, Stress, Term, WordTerm, of, optional, words
from bank.units.dimension import TEMPERATURE
from mechanics import bar
from mechanics.numerics import require_positive

Temperature = Annotated[Term, of(TEMPERATURE)]

SIZES = ("area", "diameter", "end_diameter", "bore", "width", "end_width", "thickness")
SECTIONS = (
    {"area"},
    {"diameter"},
    {"diameter", "bore"},
    {"diameter", "end_diameter"},
    {"width", "thickness"},
    {"width", "end_width", "thickness"},
)


class Part(Table):
    name: Annotated[WordTerm, words()] | None = None
    label: MarkupKey | None = None
    area: Area | None = None
    diameter: Length | None = None
    end_diameter: Length | None = None
    bore: Length | None = None
    width: Length | None = None
    end_width: Length | None = None
    thickness: Length | None = None
    E: Stress | None = None
    alpha: Annotated[Term, of(TEMPERATURE**-1)] | None = None
    temperature_change: Temperature | None = None

    @model_validator(mode="after")
    def _validate(self) -> Self:
        self.check_section()
        return self

    def check_section(self) -> None:
        if {key for key in SIZES if getattr(self, key)} not in SECTIONS:
            raise ProblemError(
                "needs an area; or a diameter, alone or with a bore or an end_diameter; "
                "or a width and a thickness, with an end_width if it tapers"
            )

    def material(self, values: Values, heating: Term | None) -> bar.Part:
        if (heating := self.temperature_change or heating) and not self.alpha:
            raise ProblemError("a temperature_change needs alpha for each material that it reaches")
        require_positive(**{key: optional(getattr(self, key), values) for key in SIZES if key != "bore"})
        size, bore = self.breadth(values), optional(self.bore, values, 0.0)
        if not 0 <= bore < size:
            raise ProblemError("a bore must be smaller than its diameter")
        area = pi * (size**2 - bore**2) / 4 if self.diameter else size * optional(self.thickness, values, size)
        strain = optional(self.alpha, values, 0.0) * optional(heating, values, 0.0)
        return bar.Part(area, optional(self.E, values), strain, self.name(values) if self.name else "")

    def breadth(self, values: Values) -> float:
        """The width or diameter that is drawn, at the part's start. A bare area is taken as a square."""
        return sqrt(self.area(values)) if self.area else optional(self.diameter or self.width, values, 0.0)

    def taper(self, values: Values) -> float:
        return optional(self.end_diameter or self.end_width, values, self.breadth(values)) / self.breadth(values)

    def title(self, labels: Labels) -> str:
        name = self.name(labels.values) if self.name else ""
        return self.label.plain(labels.givens) if self.label else name[:1].upper() + name[1:]

    def notes(self, labels: Labels) -> list[str]:
        size = " to ".join(
            labels.size(term)
            for term in (self.area, self.diameter, self.end_diameter, self.width, self.end_width)
            if term
        )
        lines = [self.title(labels), f"Ø {size}" if self.diameter else f"{size} wide" if self.width else size]
        lines += [f"{labels.size(self.thickness)} thick"] if self.thickness else []
        lines += [f"bore {labels.size(self.bore)}"] if self.bore and self.bore(labels.values) else []
        return [line for line in lines if line]


class Segment(Part):
    length: Length
    parts: tuple[Part, ...] = Field((), max_length=4)

    def check_section(self) -> None:
        if not self.parts:
            super().check_section()
        elif own := self.model_fields_set - {"length", "parts", "temperature_change"}:
            raise ProblemError(f"has parts, so {min(own)} belongs on each of them")
        if any(part.end_diameter or part.end_width for part in self.parts):
            raise ProblemError("parts that lie side by side cannot taper")

    @property
    def materials(self) -> tuple[Part, ...]:
        return self.parts or (self,)

    def build(self, values: Values, heating: Term | None) -> bar.Segment:
        parts = tuple(part.material(values, self.temperature_change or heating) for part in self.materials)
        return bar.Segment(self.length(values), parts, self.materials[0].taper(values), self.diameter is not None)

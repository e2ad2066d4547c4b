"""The pieces of a beam as a problem file writes them."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from bank.formulas.evaluation import Values
from bank.schema import MarkupKey
from bank.structures.shared.terms import Conditional, Force, Length, LineLoad, Moment, Term, WordTerm, optional, words
from mechanics import beam


class Support(Conditional):
    kind: Annotated[WordTerm, words("pin", "roller", "fixed", "spring")]
    at: Length
    stiffness: LineLoad | None = None

    def build(self, values: Values) -> beam.Support:
        kind = self.kind(values)
        return beam.Support(kind, self.at(values), optional(self.stiffness, values) if kind == "spring" else None)


class PointLoad(Conditional):
    kind: Literal["point"]
    at: Length
    value: Force
    drop: Length | None = None
    label: MarkupKey | None = None

    def build(self, values: Values) -> beam.Load:
        return beam.PointLoad(self.at(values), self.value(values))


class Couple(Conditional):
    kind: Literal["couple"]
    at: Length
    value: Moment
    label: MarkupKey | None = None

    def build(self, values: Values) -> beam.Load:
        return beam.Couple(self.at(values), self.value(values))


class DistributedLoad(Conditional):
    kind: Literal["distributed"]
    start: Length = Field(alias="from")
    end: Length = Field(alias="to")
    value: LineLoad
    end_value: LineLoad | None = None
    label: MarkupKey | None = None

    def build(self, values: Values) -> beam.DistributedLoad:
        value = self.value(values)
        return beam.DistributedLoad(
            self.start(values), self.end(values), value, optional(self.end_value, values, value)
        )


Load = PointLoad | Couple | DistributedLoad


@dataclass(frozen=True)
class Pieces:
    """The supports, hinges, loads and points that one variant of a beam has."""

    length: Term
    supports: list[Support]
    hinges: list[Term]
    loads: list[Load]
    points: dict[str, Term]

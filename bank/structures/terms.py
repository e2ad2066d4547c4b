"""A model's quantities: formulas that must have a certain dimension."""

from dataclasses import dataclass
from typing import Annotated, overload

from pydantic import Field, PlainValidator

from bank.formulas.evaluation import Values
from bank.formulas.formula import Formula
from bank.units import dimension as dimensions
from bank.units.dimension import Dimension


@dataclass(frozen=True)
class Term:
    formula: Formula
    dimension: Dimension

    def __call__(self, values: Values) -> float:
        return self.formula.value(values)


@overload
def optional(term: Term | None, values: Values) -> float | None: ...
@overload
def optional(term: Term | None, values: Values, default: float) -> float: ...
def optional(term: Term | None, values: Values, default: float | None = None) -> float | None:
    return term(values) if term else default


def _of(dimension: Dimension) -> PlainValidator:
    return PlainValidator(lambda raw: Term(Formula.parse(raw), dimension))


Angle = Annotated[Term, _of(dimensions.ANGLE)]
Area = Annotated[Term, _of(dimensions.AREA)]
Force = Annotated[Term, _of(dimensions.FORCE)]
Length = Annotated[Term, _of(dimensions.LENGTH)]
LineLoad = Annotated[Term, _of(dimensions.LINE_LOAD)]
Moment = Annotated[Term, _of(dimensions.MOMENT)]
Rigidity = Annotated[Term, _of(dimensions.RIGIDITY)]
Stress = Annotated[Term, _of(dimensions.STRESS)]

PointName = Annotated[str, Field(pattern=r"^[\w']{1,12}$")]

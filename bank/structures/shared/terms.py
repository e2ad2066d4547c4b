"""A model's formulas: quantities of a certain dimension, conditions, and words that may vary."""

import re
from dataclasses import dataclass
from typing import Annotated, overload

from pydantic import Field, PlainValidator

from bank.errors import ProblemError
from bank.formulas.analysis import Kind, Type
from bank.formulas.evaluation import Values
from bank.formulas.formula import Formula
from bank.formulas.syntax import Name, Word
from bank.schema import Table
from bank.units import dimension as dimensions
from bank.units.dimension import Dimension


@dataclass(frozen=True)
class Expression:
    formula: Formula

    @property
    def gives(self) -> Type:
        return Kind.CONDITION


@dataclass(frozen=True)
class WordTerm(Expression):
    """A word as it stands, or "{{ name }}" for a given's."""

    allowed: tuple[str, ...] = ()

    @classmethod
    def parse(cls, raw: object, allowed: tuple[str, ...] = ()) -> "WordTerm":
        if not isinstance(raw, str):
            raise ProblemError("must be text in quotes")
        if varying := re.fullmatch(r"\{\{\s*(\w+)\s*\}\}", raw.strip()):
            return cls(Formula(Name(varying[1])), allowed)
        return cls(Formula(Word(_one_of(raw, allowed))), allowed)

    @property
    def gives(self) -> Type:
        return Kind.WORD

    def __call__(self, values: Values) -> str:
        return _one_of(self.formula.word(values), self.allowed)


def _one_of(word: str, allowed: tuple[str, ...]) -> str:
    if allowed and word not in allowed:
        raise ProblemError(f'must be one of {", ".join(allowed)}, not "{word}"')
    return word


def words(*allowed: str) -> PlainValidator:
    return PlainValidator(lambda raw: WordTerm.parse(raw, allowed))


class Conditional(Table):
    """A model, or a piece of one, that only some variants have."""

    when: Annotated[Expression, PlainValidator(lambda raw: Expression(Formula.parse(raw)))] | None = None

    def applies(self, values: Values) -> bool:
        return self.when is None or self.when.formula.holds(values)


@dataclass(frozen=True)
class Term(Expression):
    """A formula in a model that must give a quantity of one dimension."""

    dimension: Dimension

    @property
    def gives(self) -> Type:
        return self.dimension

    def __call__(self, values: Values) -> float:
        return self.formula.value(values)


@overload
def optional(term: Term | None, values: Values) -> float | None: ...
@overload
def optional(term: Term | None, values: Values, default: float) -> float: ...
def optional(term: Term | None, values: Values, default: float | None = None) -> float | None:
    return term(values) if term else default


def of(dimension: Dimension) -> PlainValidator:
    return PlainValidator(lambda raw: Term(Formula.parse(raw), dimension))


Angle = Annotated[Term, of(dimensions.ANGLE)]
Area = Annotated[Term, of(dimensions.AREA)]
Force = Annotated[Term, of(dimensions.FORCE)]
Length = Annotated[Term, of(dimensions.LENGTH)]
LineLoad = Annotated[Term, of(dimensions.LINE_LOAD)]
Moment = Annotated[Term, of(dimensions.MOMENT)]
Ratio = Annotated[Term, of(dimensions.NUMBER)]
Rigidity = Annotated[Term, of(dimensions.RIGIDITY)]
SecondMoment = Annotated[Term, of(dimensions.SECOND_MOMENT)]
Stress = Annotated[Term, of(dimensions.STRESS)]

PointName = Annotated[str, Field(pattern=r"^[\w']{1,12}$")]

"""A [[step]] of a problem file. With `ask`, it is a part that the student answers."""

import re
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field, PlainValidator

from bank.errors import ProblemError
from bank.formulas import latex
from bank.formulas.formula import Formula
from bank.schema import FormulaKey, MarkupKey, Table
from bank.units.quantity import System
from bank.units.unit import NO_UNIT, Unit, parse_unit


def _units(raw: object) -> dict[System, Unit]:
    match raw:
        case str():
            return {"si": parse_unit(raw), "us": parse_unit(raw)}
        case {"si": str(si), "us": str(us), **others} if not others:
            if parse_unit(si).dimension != parse_unit(us).dimension:
                raise ProblemError(f'"{si}" and "{us}" have different dimensions')
            return {"si": parse_unit(si), "us": parse_unit(us)}
    raise ProblemError('must be like "MPa" or { si = "MPa", us = "ksi" }')


@dataclass(frozen=True)
class Tolerance:
    """The widest of a share of the key and any number of absolute amounts."""

    share: float = 0.0
    amounts: tuple[Formula, ...] = ()

    @classmethod
    def parse(cls, raw: object) -> "Tolerance":
        shares, amounts = [0.0], []
        for entry in raw if isinstance(raw, list) and raw else [raw]:
            if percent := re.fullmatch(r"\s*(\d+(?:\.\d+)?|\.\d+)\s*%\s*", str(entry)):
                shares.append(float(percent[1]) / 100)
            else:
                amounts.append(Formula.parse(entry))
        if max(shares) >= 1:
            raise ProblemError("must be less than 100%")
        return cls(max(shares), tuple(amounts))


class Mistake(Table):
    formula: FormulaKey
    hint: MarkupKey


class Step(Table):
    name: str
    kind: Literal["number"] = "number"
    formula: FormulaKey
    unit: Annotated[dict[System, Unit], PlainValidator(_units)] = {"si": NO_UNIT, "us": NO_UNIT}
    symbol: Annotated[str, Field(min_length=1, max_length=100)] | None = None
    explain: MarkupKey | None = None
    ask: MarkupKey | None = None
    points: float = Field(1.0, gt=0, le=1000)
    tolerance: Annotated[Tolerance, PlainValidator(Tolerance.parse)] = Tolerance(share=0.01)
    period: FormulaKey | None = None
    sign: Literal["tension", "any"] | None = None
    mistakes: tuple[Mistake, ...] = Field((), max_length=20)
    cross_check: FormulaKey | None = None

    @property
    def latex(self) -> str:
        return self.symbol or latex.symbol(self.name)

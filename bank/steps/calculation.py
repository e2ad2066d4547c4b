"""The base class of the kinds of step that have a `formula`, with their tolerances and mistakes."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from math import isclose
from typing import Annotated, ClassVar, Literal

from pydantic import Field, PlainValidator

from bank.errors import ProblemError, located
from bank.formulas.analysis import Kind, Namespace, Type
from bank.formulas.formula import Formula
from bank.instance import Instance
from bank.problem_file import ProblemFile
from bank.schema import FormulaKey, MarkupKey, Table
from bank.scope import Scope
from bank.steps.base import Step
from bank.text.markup import Markup
from bank.units.quantity import Quantity

CROSS_CHECK_TOLERANCE = 1e-6
# Keeps an answer that sits exactly on the tolerance inside it, whatever the floats round to.
EDGE = 1 + 1e-9


@dataclass(frozen=True)
class Tolerance:
    """How far out an answer may be: the widest of a share of the key and any number of absolute amounts."""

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

    def around(self, size: float, scope: Scope) -> float:
        allowed = max(self.share, 1e-12) * abs(size)
        for amount in self.amounts:
            allowed = max(allowed, abs(amount.value(scope)))
        return allowed * EDGE


def parse_share(raw: object) -> float:
    """Reads "10%" as 0.1."""
    if not isinstance(raw, str) or not raw.strip().endswith("%"):
        raise ProblemError('must be like "10%"')
    return Tolerance.parse(raw).share


Share = Annotated[float, PlainValidator(parse_share)]


class Mistake(Table):
    formula: FormulaKey
    hint: MarkupKey
    when: FormulaKey | None = None

    def value(self, scope: Scope) -> float | None:
        """Returns the answer that this mistake gives. None where it does not apply, or leads to no number."""
        with suppress(ProblemError):
            if not self.when or self.when.holds(scope):
                return self.formula.value(scope)
        return None


class Calculation(Step):
    formula: FormulaKey
    tolerance: Annotated[Tolerance, PlainValidator(Tolerance.parse)] = Tolerance(share=0.01)
    sign: Literal["tension", "any"] | None = None
    mistakes: tuple[Mistake, ...] = Field((), max_length=20)
    cross_check: FormulaKey | None = None

    accepting_keys: ClassVar[tuple[str, ...]] = ("tolerance", "sign")

    @property
    def worked_by(self) -> Formula:
        return self.formula

    @property
    def gives(self) -> Type:
        return self.unit["si"].dimension.without_angle

    @property
    def texts(self) -> Iterator[tuple[str, Markup]]:
        for number, mistake in enumerate(self.mistakes, 1):
            yield f"mistakes {number} hint", mistake.hint

    @property
    def mistake_hints(self) -> tuple[Markup, ...]:
        return tuple(mistake.hint for mistake in self.mistakes)

    @property
    def tolerance_share(self) -> float | None:
        return None if self.tolerance.amounts else self.tolerance.share

    def key_values(self, instance: Instance) -> list[float]:
        """Returns the numbers in the stored key, in SI."""
        return [instance.key[self.name]]

    def check(self, problem: ProblemFile, earlier: Namespace, everything: Namespace) -> None:
        unit, found = self.unit["si"], earlier.type_of(self.formula.tree)
        if found not in (self.gives, Kind.ZERO):
            declared = f'its unit "{unit.spelling}" is {unit.dimension}' if unit.powers else "the step has no unit"
            raise ProblemError(f"the dimensions differ: the formula gives {found}, but {declared}")
        others: list[tuple[str, Formula | None, Type]] = [("cross_check", self.cross_check, self.gives)]
        for number, mistake in enumerate(self.mistakes, 1):
            others.append((f"mistakes {number}", mistake.formula, self.gives))
            others.append((f"mistakes {number} when", mistake.when, Kind.CONDITION))
        for key, formula, wanted in others:
            if formula:
                with located(key):
                    everything.expect(formula.tree, wanted)
        constant = replace(everything, withheld=dict.fromkeys(self.coordinates, "cannot vary along the member"))
        for amount in self.tolerance.amounts:
            with located("tolerance"):
                constant.expect(amount.tree, self.gives)

    def value(self, scope: Scope) -> float:
        return self.formula.value(scope)

    def vet_at(self, scope: Scope, key: float, size: float = 0.0) -> None:
        if self.cross_check:
            with located("cross_check"):
                other = self.cross_check.value(scope)
                if not isclose(other, key, rel_tol=CROSS_CHECK_TOLERANCE, abs_tol=CROSS_CHECK_TOLERANCE * size):
                    shown = [Quantity.rounded(value, self.unit[scope.system], 8).spelling for value in (other, key)]
                    raise ProblemError(f"gives {shown[0]}, but the formula gives {shown[1]}")
        with located("tolerance"):
            if any(amount.value(scope) < 0 for amount in self.tolerance.amounts):
                raise ProblemError("must not be negative")

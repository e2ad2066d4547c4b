"""A parsed formula from a problem file, ready to be evaluated."""

import math
from dataclasses import dataclass
from functools import cached_property

from bank.errors import ProblemError
from bank.formulas.evaluation import Evaluator, Values, evaluator, size
from bank.formulas.syntax import ModelResult, Name, Node, parse, walk
from mechanics.effort import spend


@dataclass(frozen=True)
class Formula:
    tree: Node

    @classmethod
    def parse(cls, text: object) -> "Formula":
        if isinstance(text, bool) or not isinstance(text, str | int | float):
            raise ProblemError('must be a formula in quotes, such as "2 * a"')
        if not str(text).strip():
            raise ProblemError("is empty")
        return cls(parse(str(text)))

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The givens, steps and models that it mentions, in order."""
        nodes = [node for node in walk(self.tree) if isinstance(node, Name | ModelResult)]
        return tuple(dict.fromkeys(n.name if isinstance(n, Name) else n.model for n in nodes))

    def value(self, values: Values) -> float:
        spend(self._size)
        try:
            value = float(self._evaluator(values))
        except ZeroDivisionError:
            raise ProblemError("the formula divides by zero") from None
        except OverflowError:
            value = math.inf
        if not math.isfinite(value):
            raise ProblemError("the result is too large to be a number")
        return value + 0.0  # no negative zero

    def holds(self, values: Values) -> bool:
        return bool(self.value(values))

    def word(self, values: Values) -> str:
        return str(self._evaluator(values))

    @cached_property
    def _size(self) -> int:
        return size(self.tree)

    @cached_property
    def _evaluator(self) -> Evaluator:
        return evaluator(self.tree)

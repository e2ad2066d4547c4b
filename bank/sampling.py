"""Other values for a formula's symbols, at which a typed formula is compared with the key.

They range widely, so that a term which is small for this student's numbers still counts. They keep
what the student may rightly take for granted: signs, which of two like quantities is the greater,
an angle's quadrant, and which branch of a formula applies.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import combinations
from math import floor, pi
from random import Random
from typing import TypeVar

from bank.errors import ProblemError
from bank.formulas.evaluation import size
from bank.formulas.formula import Formula
from bank.formulas.syntax import Call, walk
from bank.scope import Scope
from bank.units.dimension import ANGLE, NUMBER, Dimension
from mechanics.effort import spend

Point = dict[str, float]
T = TypeVar("T")

# The greatest factor on a symbol, narrowed until a point fits. A model's own branches cannot be seen.
SPREADS = (8.0, 3.0, 1.5, 1.1, 1.02)
SPREADS_WITH_A_MODEL = SPREADS[-2:]
TRIES = 25


def varied(scope: Scope, step: str, symbols: Sequence[str], rng: Random, work: Callable[[Point], T]) -> T:
    """Call `work` with random values for the symbols, until some keep to the rules above and give it a result."""
    problem = scope.problem
    kinds = {n: kind for n, kind in problem.givens.types.items() if n in problem.sources[step] or n in symbols}
    now = {name: float(scope[name]) for name, kind in kinds.items() if isinstance(kind, Dimension)}
    now[""], kinds[""] = 1.0, NUMBER  # a ratio stays on its side of one
    pairs = [(a, b) for a, b in combinations(now, 2) if kinds[a] == kinds[b] and now[a] != now[b]]
    calls = [node for formula in problem.chain(step) for node in walk(formula.tree) if isinstance(node, Call)]
    spend(len(now) ** 2 + 2 * sum(size(formula.tree) for formula in problem.chain(step)))
    branches = _branches(calls, scope)
    for spread in SPREADS if problem.sources[step].isdisjoint(problem.models) else SPREADS_WITH_A_MODEL:
        for _ in range(TRIES):
            spend(10 + len(pairs) // 4)
            point = {name: now[name] * spread ** (2 * rng.random() - 1) for name in symbols}
            moved = now | point
            if any((moved[a] < moved[b]) != (now[a] < now[b]) for a, b in pairs):
                continue
            if any(kinds[n] == ANGLE and floor(point[n] * 2 / pi) != floor(now[n] * 2 / pi) for n in point):
                continue
            if _branches(calls, scope.assuming(point)) == branches:
                with suppress(ProblemError):
                    return work(point)
    raise ProblemError("its symbols cannot be varied one by one; build the model from the same givens")


def _branches(calls: list[Call], scope: Scope) -> list[object]:
    taken: list[object] = []
    for call in calls:
        with suppress(ProblemError, KeyError):  # in a branch that is not taken, or along a coordinate
            if call.function in ("if", "abs", "sign"):
                taken.append(Formula(call.operands[0]).value(scope) > 0)
            elif call.function in ("min", "max"):
                taken.append([Formula(o).value(scope) for o in call.operands].index(Formula(call).value(scope)))
    return taken

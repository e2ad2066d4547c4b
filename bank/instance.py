"""One student's numbers for a problem, with their key. A stored Variant holds one of these."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from random import Random

from bank.errors import ProblemError, located
from bank.givens import Given
from bank.problem_file import ProblemFile
from bank.scope import Scope
from bank.structures.labels import Labels
from bank.units.quantity import Quantity, System
from bank.units.unit import Unit

MAX_DRAWS = 5000
MAX_FAULTS = 200


@dataclass(frozen=True)
class Instance:
    problem: ProblemFile
    seed: int
    units: System
    givens: Mapping[str, Given]
    key: Mapping[str, float]  # every step's value, in SI

    @cached_property
    def scope(self) -> Scope:
        return Scope(self.problem, self.units, self.givens, self.key)

    @cached_property
    def labels(self) -> Labels:
        return Labels(self.scope, self.givens, self.problem.steps, self.units)

    def unit(self, step: str) -> Unit:
        return self.problem.steps[step].unit[self.units]

    @cached_property
    def shown(self) -> Mapping[str, Given]:
        """The givens, and each step as a solution prints it."""
        return {
            **self.givens,
            **{name: Quantity.rounded(si, self.unit(name)) for name, si in self.key.items()},
        }


def draw(
    problem: ProblemFile,
    seed: int = 0,
    units: System = "si",
    pinned: Mapping[str, Given] | None = None,
    *,
    strict: bool = False,
) -> Instance:
    """The first draw from this seed that meets every requirement. Pinning a given skips them.

    Numbers for which a step has no value are drawn again as well, unless `strict`.
    """
    rng = Random(seed)
    rejections: Counter[str] = Counter()
    faults: list[ProblemError] = []
    while rejections.total() < MAX_DRAWS and len(faults) < MAX_FAULTS:
        givens = problem.givens.draw(rng, units, pinned or {})
        scope = Scope(problem, units, givens, {})
        try:
            if not pinned and (unmet := _unmet(problem, scope)):
                rejections[unmet] += 1
                continue
            key = {name: float(scope[name]) for name in problem.steps}
            for name, model in problem.models.items():
                if model.applies(scope):
                    scope.solver(name)
        except ProblemError as fault:
            faults.append(ProblemError(f"{fault} (with {describe(givens)})" if givens else fault))
            if strict:
                break
        else:
            return Instance(problem, seed, units, givens, key)
    if faults:
        raise faults[0]
    source, count = rejections.most_common(1)[0]
    raise ProblemError(
        f'require: none of {MAX_DRAWS} draws in {units.upper()} units passed; "{source}" rejected {count}'
    )


def describe(givens: Mapping[str, Given]) -> str:
    return ", ".join(f"{name} = {g if isinstance(g, str) else g.spelling}" for name, g in givens.items())


def _unmet(problem: ProblemFile, scope: Scope) -> str | None:
    """A requirement that has no value is a fault only if no other one rules those numbers out."""
    fault = None
    for source, formula in problem.requirements.items():
        try:
            with located(f'require "{source}"'):
                if not formula.holds(scope):
                    return source
        except ProblemError as error:
            fault = fault or error
    if fault:
        raise fault
    return None

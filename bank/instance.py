"""One student's numbers for a problem, with their key. A stored Variant holds one of these."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from random import Random

from bank.budget import limited
from bank.errors import ProblemError, located
from bank.givens import Given
from bank.problem_file import ProblemFile
from bank.scope import Scope
from bank.steps.base import Key
from bank.structures.shared.labels import Labels
from bank.units.quantity import Quantity, System
from bank.units.unit import Unit
from bank.working import Exhibit
from mechanics.effort import OverBudgetError, spend

MAX_DRAWS = 5000
MAX_FAULTS = 200
MAX_UNFAIR = 100


@dataclass(frozen=True)
class Instance:
    problem: ProblemFile
    seed: int
    units: System
    givens: Mapping[str, Given]
    key: Mapping[str, Key]  # of every step; a number is in SI
    tension_side: bool = False  # where moments are drawn. No value or mark depends on it.

    @cached_property
    def values(self) -> Mapping[str, float | str]:
        """The steps whose key is one number or word."""
        return {name: key for name, key in self.key.items() if isinstance(key, float | str)}

    @cached_property
    def scope(self) -> Scope:
        return Scope(self.problem, self.units, {**_in_si(self.givens), **self.values})

    @cached_property
    def by_hand(self) -> Scope:
        """The values as a careful student works them, keeping four figures in each step."""
        return self._rounded_scope(4)

    @cached_property
    def roughly(self) -> Scope:
        """The values as a hasty student works them, keeping only two figures in each step."""
        return self._rounded_scope(2)

    def _rounded_scope(self, figures: int) -> Scope:
        scope = self.scope
        for name, key in self.values.items():
            if isinstance(key, float) and not self.problem.steps[name].open_ended:
                factor = self.unit(name).factor
                scope = scope.assuming({name: float(f"{float(scope[name]) / factor:.{figures}g}") * factor})
        return scope

    @cached_property
    def labels(self) -> Labels:
        return Labels(self.scope, self.givens, self.problem.steps, self.units, self.tension_side)

    @cached_property
    def _exhibits(self) -> dict[str, Exhibit]:
        return {}

    def exhibit(self, model: str) -> Exhibit:
        """A model's figure, table or picture. It is cached, since each diagram shows its member's figure again."""
        if model not in self._exhibits:
            with located(f'model "{model}"'):
                self._exhibits[model] = self.problem.models[model].draw(self.scope.solver(model), self.labels)
        return self._exhibits[model]

    def unit(self, step: str) -> Unit:
        return self.problem.steps[step].unit_in(self)

    @cached_property
    def shown(self) -> Mapping[str, Given]:
        """The givens, and each step that has one value, as a solution prints it."""
        valued = (name for name, step in self.problem.steps.items() if step.gives and not step.coordinates)
        shown = dict(self.givens)
        for name in valued:
            value, write = (
                self.scope[name],
                Quantity.measured if self.problem.steps[name].open_ended else Quantity.rounded,
            )
            shown[name] = value if isinstance(value, str) else write(value, self.unit(name))
        return shown

    @property
    def unfairness(self) -> str | None:
        """Why these numbers would mark a student unfairly, or None if they are fair."""
        for name, step in self.problem.parts.items():
            try:
                reason = step.unfairness(self)
            except ProblemError:
                reason = "keeping four figures in each step leads to no value"
            if reason:
                return f'step "{name}": {reason}'
        return None


def _in_si(givens: Mapping[str, Given]) -> dict[str, float | str]:
    return {name: given if isinstance(given, str) else given.si for name, given in givens.items()}


@limited("drawing the numbers")
def draw(
    problem: ProblemFile,
    seed: int = 0,
    units: System = "si",
    pinned: Mapping[str, Given] | None = None,
    *,
    strict: bool = False,
) -> Instance:
    """The first draw from this seed that meets every requirement and is fair. Pinning a given skips both.

    Unless `strict`, numbers for which a step has no value are drawn again as well, and an unfair
    variant is used where no fair one is found.
    """
    unfair: list[tuple[str, Instance]] = []
    for instance in islice(_draws(problem, seed, units, pinned or {}, strict), MAX_UNFAIR):
        if pinned or not (reason := instance.unfairness):
            return instance
        unfair.append((reason, instance))
    if not strict:
        return unfair[0][1]
    reason, count = Counter(reason for reason, _ in unfair).most_common(1)[0]
    raise ProblemError(f"none of {len(unfair)} variants was fair; in {count} of them, {reason}")


def _draws(
    problem: ProblemFile, seed: int, units: System, pinned: Mapping[str, Given], strict: bool
) -> Iterator[Instance]:
    """Yield the variants that meet the requirements: at least one, or else it raises why there is none."""
    rng, found = Random(seed), False
    rejections: Counter[str] = Counter()
    faults: list[ProblemError] = []
    while rejections.total() < MAX_DRAWS and len(faults) < MAX_FAULTS:
        givens = problem.givens.draw(rng, units, pinned)
        try:
            spend(10 * len(givens))
            scope = Scope(problem, units, _in_si(givens))
            if not pinned and (unmet := _unmet_requirement(problem, scope)):
                rejections[unmet] += 1
                continue
            key = _solved(scope, seed)
        except ProblemError as fault:
            faults.append(ProblemError(f"{fault} (with {describe(givens)})" if givens else fault))
            if strict:
                raise faults[0] from None
        except OverBudgetError:
            if found or rejections.total() < MAX_UNFAIR:
                raise
            break  # the requirement that used it up is the thing to name
        else:
            found = True
            yield Instance(problem, seed, units, givens, key)
    if found:
        return
    if faults:
        raise faults[0]
    source, count = rejections.most_common(1)[0]
    raise ProblemError(
        f'require: none of {rejections.total()} draws in {units.upper()} units passed; "{source}" rejected {count}'
    )


def _solved(scope: Scope, seed: int) -> dict[str, Key]:
    key = {name: step.solve(scope, seed) for name, step in scope.problem.steps.items()}
    for name, model in scope.problem.models.items():
        if model.applies(scope):
            scope.solver(name)
    return key


@limited("working out the key")
def solve(problem: ProblemFile, seed: int, units: System, givens: Mapping[str, Given]) -> Instance:
    """Work out the key for givens that a student already has."""
    return Instance(problem, seed, units, givens, _solved(Scope(problem, units, _in_si(givens)), seed))


def describe(givens: Mapping[str, Given]) -> str:
    return ", ".join(f"{name} = {g if isinstance(g, str) else g.spelling}" for name, g in givens.items())


@limited("testing the requirements")
def requirement_warnings(instance: Instance) -> list[str]:
    """A warning for each requirement that these numbers do not meet, as may happen once a given is pinned."""
    warnings = []
    for source, formula in instance.problem.requirements.items():
        try:
            if not formula.holds(instance.scope):
                warnings.append(f'these values break require "{source}", so no student would get them')
        except ProblemError as fault:
            warnings.append(f'require "{source}" cannot be tested with these values: {fault}')
    return warnings


def _unmet_requirement(problem: ProblemFile, scope: Scope) -> str | None:
    """The text of the first requirement that does not hold, if any.

    A requirement that has no value is a fault only if no other one rules those numbers out.
    """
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

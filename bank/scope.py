"""The values of one variant's names, worked out as they are first needed."""

from collections.abc import Mapping
from typing import Any

from bank.errors import ProblemError, located
from bank.problem_file import ProblemFile
from bank.units.quantity import System
from mechanics.effort import OverBudgetError, spend


class Scope:
    """Looks up givens, steps and models' results for one variant, and caches what it works out."""

    def __init__(self, problem: ProblemFile, system: System, known: Mapping[str, float | str]) -> None:
        """`known` holds the givens, in SI, and any steps that keep a value, such as a stored key's."""
        spend(3 + len(known))
        self.problem, self.system = problem, system
        self._values = dict(known)
        self._faults: dict[str, ProblemError] = {}
        self._assumed: frozenset[str] = frozenset()
        self._built: dict[str, Any] = {}

    def assuming(self, values: Mapping[str, float | str]) -> "Scope":
        """A new scope with these values in place of the true ones, so that whatever is worked from them changes too."""
        sources = self.problem.sources
        kept = {
            name: value
            for name, value in self._values.items()
            if name not in sources or name in self._assumed or sources[name].isdisjoint(values)
        }
        scope = Scope(self.problem, self.system, kept | dict(values))
        scope._assumed = self._assumed.union(values)
        scope._built = {name: solver for name, solver in self._built.items() if sources[name].isdisjoint(values)}
        return scope

    def __getitem__(self, name: str) -> float | str:
        if name not in self._values:
            # In file order, so that a long chain of steps never becomes a deep recursion.
            for step in (*self.problem.ancestors[name], name):
                if step not in self._values and step not in self._faults:
                    self._work_out(step)
            if name in self._faults:
                raise self._faults[name]
        return self._values[name]

    def _work_out(self, step: str) -> None:
        """Work out a step, and store its value or its fault.

        A fault is raised only when the value is needed: an assumed value may stand in for all that uses it.
        """
        try:
            self._values[step] = self.problem.steps[step].value(self)
        except ProblemError as fault:
            inherited = fault in self._faults.values()
            self._faults[step] = fault if inherited else ProblemError(f'step "{step}": {fault}')
        except OverBudgetError as error:
            error.where = error.where or f'step "{step}": '
            raise

    def solver(self, model: str) -> Any:
        if model not in self._built:
            with located(f'model "{model}"'):
                if not self.problem.models[model].applies(self):
                    raise ProblemError('is used where its "when" does not hold')
                spend(self.problem.models[model].effort)
                self._built[model] = self.problem.models[model].build(self)
        return self._built[model]

    def result(self, model: str, result: str, arguments: list[Any]) -> float:
        solver = self.solver(model)
        spend(self.problem.models[model].effort / 20)
        with located(f"{model}.{result}"):
            return self.problem.models[model].result(result).compute(solver, *arguments)

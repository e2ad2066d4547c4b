"""The values of one variant's names, worked out as they are first needed."""

from collections.abc import Mapping
from typing import Any

from bank.errors import ProblemError, located
from bank.givens import Given
from bank.problem_file import ProblemFile
from bank.units.quantity import System


class Scope:
    def __init__(
        self, problem: ProblemFile, system: System, givens: Mapping[str, Given], known: Mapping[str, float]
    ) -> None:
        """Steps in `known` keep those values: a stored key, or a student's own earlier answers."""
        self._problem, self.system = problem, system
        self._values: dict[str, float | str] = {n: g if isinstance(g, str) else g.si for n, g in givens.items()}
        self._values.update(known)
        self._built: dict[str, Any] = {}

    def __getitem__(self, name: str) -> float | str:
        if name not in self._values:
            needed = self._problem.ancestors[name] | {name}
            # In file order, so that a long chain of steps never becomes a deep recursion.
            for step in self._problem.steps.values():
                if step.name in needed and step.name not in self._values:
                    with located(f'step "{step.name}"'):
                        self._values[step.name] = step.formula.value(self)
        return self._values[name]

    def solver(self, model: str) -> Any:
        if model not in self._built:
            with located(f'model "{model}"'):
                if not self._problem.models[model].applies(self):
                    raise ProblemError('is used where its "when" does not hold')
                self._built[model] = self._problem.models[model].build(self)
        return self._built[model]

    def result(self, model: str, result: str, arguments: list[Any]) -> float:
        solver = self.solver(model)
        with located(f"{model}.{result}"):
            return self._problem.models[model].result(result).compute(solver, *arguments)

"""A step whose value is a number with a unit."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from math import isclose, remainder

from bank.equation import Equation, equation
from bank.errors import ProblemError, located
from bank.formulas.analysis import Namespace
from bank.instance import Instance
from bank.problem_file import ProblemFile
from bank.schema import FormulaKey
from bank.steps.base import Prompt, value_range
from bank.steps.calculation import EDGE, Calculation
from bank.steps.made_up import UNEXPLAINED, MadeUp, MadeUpAnswers
from bank.text.markup import Passage
from bank.units.dimension import NUMBER
from bank.units.quantity import Quantity


class NumberStep(Calculation):
    kind: str = "number"
    period: FormulaKey | None = None

    help_heading = "Numbers"
    accepting_keys = (*Calculation.accepting_keys, "period")

    @property
    def takes_unit(self) -> bool:
        return True

    @property
    def takes_sense(self) -> bool:
        return self.sign == "tension"

    def check(self, problem: ProblemFile, earlier: Namespace, everything: Namespace) -> None:
        super().check(problem, earlier, everything)
        if self.period:
            with located("period"):
                everything.expect(self.period.tree, self.gives)

    def accepts(self, instance: Instance, value: float, target: float, widened: float = 1.0) -> bool:
        gap = value - target
        gaps = [gap, value + target] if self.sign == "any" else [gap]
        if self.period and (period := self.period.value(instance.scope)):
            gaps = [remainder(gap, period) for gap in gaps]
            # A small key's tolerance cannot hold the rounding of an equivalent that is a whole period larger.
            if abs(gap) > period / 2 and any(self._is_rounding_of(instance, value, value - one) for one in gaps):
                return True
        allowed = self.tolerance.around(target, instance.scope)
        if not target:
            allowed = max(allowed, self._around_zero(instance) * EDGE)
        return min(map(abs, gaps)) <= allowed * widened

    def _is_rounding_of(self, instance: Instance, value: float, exact: float) -> bool:
        factors = (instance.unit(self.name).factor, 1.0)
        return any(isclose(value / f, float(f"{exact / f:.{n}g}")) for f in factors for n in range(3, 9))

    def _around_zero(self, instance: Instance) -> float:
        """Returns the tolerance on a key of zero: what prints as 0.00, and is tiny beside like quantities."""
        unit = instance.unit(self.name)
        if unit.dimension == NUMBER:
            return 1e-9
        like = (q.si for q in instance.shown.values() if isinstance(q, Quantity) and q.unit.dimension == unit.dimension)
        return min([0.005 * unit.factor, *(0.001 * abs(size) for size in like if size)])

    def unfairness(self, instance: Instance) -> str | None:
        key, unit = instance.key[self.name], instance.unit(self.name)

        def as_given(value: float) -> float:
            return Quantity.rounded(value, unit, 3).si

        if not self.accepts(instance, as_given(float(instance.by_hand[self.name])), key):
            return "a student who keeps four figures in each step, and gives three, would be marked wrong"
        for number, mistake in enumerate(self.mistakes, 1):
            slip = mistake.value(instance.scope)
            if slip is not None and any(self.accepts(instance, value, key) for value in (slip, as_given(slip))):
                return f"mistake {number} would be marked right"
        return None

    def vet(self, instance: Instance) -> None:
        key = instance.key[self.name]
        self.vet_at(instance.scope, key, 0 if key else self._around_zero(instance))
        with located("period"):
            if self.period and self.period.value(instance.scope) < 0:
                raise ProblemError("must not be negative")

    def prompt(self, instance: Instance) -> Prompt:
        unit = instance.unit(self.name)
        return Prompt(f"number and unit, such as {unit}" if unit.powers else "number", short=True)

    def result(self, instance: Instance) -> Passage:
        return Passage.of(str(instance.shown[self.name]))

    def record(self, instance: Instance) -> dict[str, object]:
        return {"value": instance.key[self.name] / instance.unit(self.name).factor}

    def made_up_answers(self, instance: Instance, own: Mapping[str, float | str]) -> MadeUpAnswers:
        value, unit = float(instance.key[self.name]), instance.unit(self.name)
        with suppress(ProblemError):
            value = float(instance.scope.assuming(own)[self.name]) if own else value
        slips = (mistake.value(instance.scope) for mistake in self.mistakes)
        return MadeUpAnswers(
            MadeUp.quantity(value, unit),
            [MadeUp.quantity(factor * value or unit.factor, unit) for factor in (UNEXPLAINED, 0.8, 1.15)],
            [MadeUp.quantity(slip, unit) for slip in slips if slip is not None],
        )

    def key_summary(self, instances: Sequence[Instance]) -> str:
        return value_range([instance.key[self.name] for instance in instances], instances[0].unit(self.name))

    def equation(self, instance: Instance) -> Equation:
        return equation(instance, self.name, self.formula.tree)

"""What `problems check` asks of a problem that loads."""

from math import isclose

from bank.drawing.canvas import Figure
from bank.errors import ProblemError, located
from bank.instance import Instance, draw
from bank.presentation import question, solution
from bank.problem_file import ProblemFile, texts
from bank.steps import Step
from bank.units.quantity import SYSTEMS, Quantity
from bank.working import Derivation

CROSS_CHECK_TOLERANCE = 1e-6


def vet(problem: ProblemFile, variants: int) -> None:
    """Raises the first fault in that many variants of each unit system."""
    if not problem.parts:
        raise ProblemError('no step has an "ask", so there is nothing to answer')
    for units in SYSTEMS:
        for seed in range(variants):
            with located(f"seed {seed} in {units.upper()} units"):
                _vet(draw(problem, seed, units, strict=True))


def _vet(instance: Instance) -> None:
    for name, step in instance.problem.steps.items():
        with located(f'step "{name}"'):
            _vet_step(instance, step)
    for where, markup, _ in texts(instance.problem):
        with located(where):
            markup.check(instance.shown)
    for figure in (*question(instance).figures, *solution(instance).working):
        if isinstance(figure, Figure) and figure.collisions:
            raise ProblemError(f"in a figure, {figure.collisions[0]}")
        for argument in figure.arguments if isinstance(figure, Derivation) else ():
            argument.mathml  # noqa: B018 (it raises if the maths does not typeset)


def _vet_step(instance: Instance, step: Step) -> None:
    key, unit = instance.key[step.name], instance.unit(step.name)
    if step.cross_check:
        with located("cross_check"):
            other = step.cross_check.value(instance.scope)
            if not isclose(other, key, rel_tol=CROSS_CHECK_TOLERANCE):
                shown = [Quantity.rounded(value, unit, 8).spelling for value in (other, key)]
                raise ProblemError(f"gives {shown[0]}, but the formula gives {shown[1]}")
    for where, formula in (("period", step.period), *(("tolerance", a) for a in step.tolerance.amounts)):
        with located(where):
            if formula and formula.value(instance.scope) < 0:
                raise ProblemError("must not be negative")

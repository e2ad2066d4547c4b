"""What `problems check` asks of a problem that loads."""

from bank.drawing.canvas import Figure
from bank.errors import ProblemError, located
from bank.instance import Instance, draw
from bank.presentation import question, solution
from bank.problem_file import ProblemFile, texts
from bank.units.quantity import SYSTEMS
from bank.working import Derivation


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
            step.vet(instance)
    for where, markup, _ in texts(instance.problem):
        with located(where):
            markup.check(instance.shown)
    for figure in (*question(instance).figures, *solution(instance).working):
        if isinstance(figure, Figure) and figure.collisions:
            raise ProblemError(f"in a figure, {figure.collisions[0]}")
        for argument in figure.arguments if isinstance(figure, Derivation) else ():
            argument.mathml  # noqa: B018 (it raises if the maths does not typeset)

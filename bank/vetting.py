"""What `problems check` asks of a problem that loads."""

from contextlib import suppress
from itertools import permutations, product
from typing import NamedTuple

from bank.budget import limited, with_headroom
from bank.drawing.canvas import Figure
from bank.errors import ProblemError, located
from bank.instance import Instance, draw
from bank.pitfalls import pitfalls
from bank.presentation import question, solution
from bank.problem_file import ProblemFile, texts
from bank.steps.number import NumberStep
from bank.units.quantity import SYSTEMS, Quantity, System
from bank.working import Derivation
from mechanics.effort import spend

VARIANTS = 50  # in each unit system, unless another number is asked for
MOST_COPIED = 0.02
# Fewer could not tell 2% from luck, and more would add only time.
CLASSMATES = 50
GLANCE = 4  # variants in each unit system, for warnings that are wanted at once


def vet(problem: ProblemFile, variants: int) -> str | None:
    """Raises the first fault in that many variants of each unit system. Returns the warnings, one a line."""
    return examine(problem, variants).warning


def warnings_for(problem: ProblemFile) -> list[str]:
    """The check's warnings about the parts, from a few variants. Faults and copying are left to `vet`."""
    drawn = []
    with suppress(ProblemError), limited("looking for warnings"):
        for seed, units in product(range(GLANCE), SYSTEMS):
            drawn.append(draw(problem, seed, units))
    with suppress(ProblemError), limited("looking for warnings"):
        return pitfalls(problem, drawn)
    return []


class Examined(NamedTuple):
    warning: str | None  # one a line
    drawn: dict[System, list[Instance]]


@with_headroom()
def examine(problem: ProblemFile, variants: int) -> Examined:
    """Check a problem as `vet` does, and return the variants that were drawn along with the warnings."""
    if not problem.parts:
        raise ProblemError('no step has an "ask", so there is nothing to answer')
    copying = None
    by_system: dict[System, list[Instance]] = {system: [] for system in SYSTEMS}
    for units, drawn in by_system.items():
        for seed in range(max(variants, CLASSMATES)):
            with located(f"seed {seed} in {units.upper()} units"):
                drawn.append(draw(problem, seed, units, strict=True))
                if seed < variants:
                    vet_variant(drawn[-1])
        if (share := copied(drawn[:CLASSMATES])) > MOST_COPIED:
            copying = (
                f"in {units.upper()} units, a classmate's numbers earn full marks {share:.1%} of the time, "
                f"and {MOST_COPIED:.0%} is the most: let the givens vary more"
            )
    found = pitfalls(problem, [one for drawn in by_system.values() for one in drawn[:CLASSMATES]])
    return Examined("\n".join(filter(None, (*found, copying))) or None, by_system)


@limited("checking one variant", 3)
def vet_variant(instance: Instance) -> None:
    """Raise the first fault in one variant's steps, texts, solution or figures."""
    for name, step in instance.problem.steps.items():
        with located(f'step "{name}"'):
            step.vet(instance)
    for where, markup, _ in texts(instance.problem):
        with located(where):
            markup.check(instance.shown)
    solved = solution(instance)
    for worked in solved.steps:
        with located(f'step "{worked.name}"'):
            _ = worked.equation and (worked.equation.mathml, worked.equation.conditions_mathml)
    for shown in (*question(instance).exhibits, *solved.working, *(worked.figure for worked in solved.steps)):
        if isinstance(shown, Figure) and shown.collisions:
            raise ProblemError(f"in a figure, {shown.collisions[0]}")
        if isinstance(shown, Derivation):
            _ = [argument.mathml for argument in shown.arguments]


@limited("comparing classmates' answers", 20)
def copied(classmates: list[Instance]) -> float:
    """How often one student's numeric answers, to three figures, are all right for another."""
    problem = classmates[0].problem
    numeric = {name: step for name, step in problem.parts.items() if isinstance(step, NumberStep)}
    if not numeric:
        return 0.0

    def answers(student: Instance) -> dict[str, float | str]:
        designs = {name: student.key[name] for name, step in problem.parts.items() if step.open_ended}
        return designs | {name: Quantity.rounded(student.key[name], student.unit(name), 3).si for name in numeric}

    def passes(student: Instance, typed: dict[str, float | str], name: str) -> bool:
        spend(5)
        step, value = numeric[name], float(typed[name])
        if step.accepts(student, value, student.key[name]):
            return True
        earlier = {part: typed[part] for part in problem.ancestors[name] if part in typed}
        with suppress(ProblemError):
            return bool(earlier) and step.accepts(student, value, step.value(student.scope.assuming(earlier)))
        return False

    sheets = [(student, answers(student)) for student in classmates]
    pairs = list(permutations(sheets, 2))
    return sum(all(passes(student, typed, name) for name in numeric) for (student, _), (_, typed) in pairs) / len(pairs)

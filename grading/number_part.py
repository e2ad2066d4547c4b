"""Marks a part whose answer is a number with a unit."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from math import copysign, remainder

from bank.errors import ProblemError
from bank.formulas.formula import Formula
from bank.instance import Instance
from bank.scope import Scope
from bank.steps import Step
from bank.units.dimension import NUMBER
from bank.units.quantity import Quantity
from grading.reading.answer import Reading, read_answer
from grading.verdicts import Judgement, MarkingSettings, Verdict

# Keeps an answer that sits exactly on the tolerance inside it, whatever the floats round to.
EDGE = 1 + 1e-9

CARRIED = "This follows correctly from an earlier answer of yours that is wrong."


def read(instance: Instance, step: Step, typed: str) -> Reading:
    return read_answer(typed, instance.unit(step.name), senses=step.sign is not None)


def judge(
    instance: Instance,
    step: Step,
    reading: Reading,
    standing: Mapping[str, Reading],
    settings: MarkingSettings,
) -> Judgement:
    """`standing` holds the student's latest readable answer to each part."""
    verdict, remark = _verdict(instance, step, reading.value, standing)
    credit = {Verdict.CORRECT: 1.0, Verdict.CARRIED: settings.carried_credit}.get(verdict, 0.0)
    value = abs(reading.value) if step.sign == "any" else reading.value + 0.0
    return Judgement(verdict, credit, str(reading), f"{remark} {reading.note}".strip(), f"{value:.9g}")


def _verdict(instance: Instance, step: Step, value: float, standing: Mapping[str, Reading]) -> tuple[Verdict, str]:
    if _agrees(instance, step, value, instance.key[step.name]):
        return Verdict.CORRECT, ""
    problem = instance.problem
    own = {
        name: copysign(reading.value, instance.key[name]) if problem.steps[name].sign == "any" else reading.value
        for name, reading in standing.items()
        if name in problem.ancestors[step.name] and reading.value
    }
    accepted = {n: v for n, v in own.items() if _agrees(instance, problem.steps[n], v, instance.key[n])}
    if accepted and _follows(instance, step, value, accepted):
        return Verdict.CORRECT, ""
    if own != accepted and _follows(instance, step, value, own):
        return Verdict.CARRIED, CARRIED
    for mistake in step.mistakes:
        if any(_agrees(instance, step, value, slip) for slip in _value(mistake.formula, instance.scope)):
            return Verdict.INCORRECT, mistake.hint.plain(instance.givens)
    if step.sign != "any" and _agrees(instance, step, -value, instance.key[step.name]):
        return Verdict.INCORRECT, "Check the sign."
    return Verdict.INCORRECT, ""


def _follows(instance: Instance, step: Step, value: float, own: Mapping[str, float]) -> bool:
    """Whether the value is what the chain of steps gives from the student's own earlier answers."""
    ancestors = instance.problem.ancestors
    untouched = {name: key for name, key in instance.key.items() if ancestors[name].isdisjoint(own)}
    scope = Scope(instance.problem, instance.units, instance.givens, untouched | dict(own))
    # Answers chosen so that the later part comes to nothing show no work.
    return any(target and _agrees(instance, step, value, target) for target in _value(step.formula, scope))


def _value(formula: Formula, scope: Scope) -> Iterator[float]:
    """Nothing where a wrong path leads to no number, such as the root of a negative."""
    with suppress(ProblemError):
        yield formula.value(scope)


def _agrees(instance: Instance, step: Step, value: float, target: float) -> bool:
    gaps = [value - target, *([value + target] if step.sign == "any" else [])]
    if step.period and (period := step.period.value(instance.scope)):
        gaps = [remainder(gap, period) for gap in gaps]
    allowed = [abs(amount.value(instance.scope)) for amount in step.tolerance.amounts]
    allowed.append(max(step.tolerance.share, 1e-12) * abs(target) if target else _around_zero(instance, step))
    return min(map(abs, gaps)) <= max(allowed) * EDGE


def _around_zero(instance: Instance, step: Step) -> float:
    """What prints as 0.00 in the part's unit, and is also tiny beside the problem's like quantities."""
    unit = instance.unit(step.name)
    if unit.dimension == NUMBER:
        return 1e-9
    sizes = [g.si for g in instance.givens.values() if isinstance(g, Quantity) and g.unit.dimension == unit.dimension]
    sizes += [key for name, key in instance.key.items() if instance.unit(name).dimension == unit.dimension]
    return min([0.005 * unit.factor, *(0.001 * abs(size) for size in sizes if size)])

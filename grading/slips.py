"""Names the slip behind a wrong number. No hint states the key."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from math import degrees, log10, radians

from bank.errors import ProblemError
from bank.formulas.formula import Formula
from bank.formulas.syntax import Call, Name, Node, Number, Operation, Word
from bank.instance import Instance
from bank.scope import Scope
from bank.steps.calculation import Tolerance
from bank.steps.number import NumberStep
from bank.units.dimension import ANGLE, TIME
from bank.units.quantity import Quantity
from bank.units.unit import NO_UNIT
from grading.reading.answer import Amount

NEAR_MISS = 3  # tolerances

ROUNDING = "Close, but outside the tolerance. That is often from rounding early: keep four figures in each step."


def diagnose(instance: Instance, step: NumberStep, reading: Amount, scope: Scope) -> str:
    """A hint that names the slip behind a wrong number, or "" if none fits.

    The mistakes that the author listed are tried first. `scope` has the student's own design, where the part is about
    one.
    """
    with suppress(ProblemError):
        key = float(scope[step.name])
        for slip, hint in _slips(instance, step, scope, key):
            if step.accepts(instance, reading.value, slip):
                return hint
        # A slip of scale is compared as it stands: taken round a period, it would match almost anything.
        unwrapped = step.model_copy(update={"period": None, "tolerance": Tolerance(step.tolerance.share or 0.01)})
        for slip, hint in _slips_of_scale(instance, step, reading, scope, key) if key and reading.value else ():
            if unwrapped.accepts(instance, reading.value, slip):
                return hint
        if key and step.accepts(instance, reading.value, key, widened=NEAR_MISS):
            return ROUNDING
        if key and scope is instance.scope and _rounded_early(instance, step, reading.value):
            return ROUNDING
    return ""


def _rounded_early(instance: Instance, step: NumberStep, value: float) -> bool:
    scope = instance.roughly
    return any(rough and step.accepts(instance, value, rough) for rough in (step.value(scope), float(scope[step.name])))


def _slips(instance: Instance, step: NumberStep, scope: Scope, key: float) -> Iterator[tuple[float, str]]:
    """What each slip would have led to, with its hint."""
    for mistake in step.mistakes:
        if (slip := mistake.value(scope)) is not None:
            yield slip, mistake.hint.plain(instance.givens)
    unit = instance.unit(step.name)
    if key:
        yield -key, "Check the sign."
    for other, value in instance.values.items():
        asked = other != step.name and other in instance.problem.parts
        if asked and isinstance(value, float) and value and instance.unit(other).dimension == unit.dimension:
            yield value, "This looks like the answer to another part. Check that they are not swapped."


def _slips_of_scale(
    instance: Instance, step: NumberStep, reading: Amount, scope: Scope, key: float
) -> Iterator[tuple[float, str]]:
    unit = instance.unit(step.name)
    if unit.dimension.angle:
        for slip in (radians(key), degrees(key)):
            yield slip, "Check degrees against radians: the number is in one and its unit says the other."
    if unit.dimension == ANGLE / TIME:
        for slip in (key * radians(360), key / radians(360)):
            yield slip, "Check revolutions against radians."
    if power := round(log10(abs(reading.value)) - log10(abs(key))):
        prefix = ", and the unit's prefix" if unit.powers else ""
        yield key * 10.0**power, f"The figures are right, but not their size. Check the power of ten{prefix}."
    yield key / unit.factor * reading.unit.factor, "The number does not go with that unit. Check the unit."
    if unit.dimension.length and instance.units == "us":
        for power in (1, -1, 2, -2, 3, -3):
            yield key * 12.0**power, "Check feet against inches."
    for factor in (degrees(1), radians(1)):
        if (tree := _in_the_wrong_mode(step.formula.tree, factor)) != step.formula.tree:
            with suppress(ProblemError):
                yield Formula(tree).value(scope), "Check whether your calculator is set to degrees or radians."


def _in_the_wrong_mode(node: Node, factor: float) -> Node:
    """The formula as a calculator in the wrong angle mode works it: each angle is multiplied by `factor`."""
    if isinstance(node, Number | Word | Name):
        return node
    operands = tuple(_in_the_wrong_mode(operand, factor) for operand in node.operands)
    if isinstance(node, Call) and node.function in ("sin", "cos", "tan"):
        operands = (Operation("*", (*operands, Number(Quantity(repr(factor), NO_UNIT)))),)
    return replace(node, operands=operands)

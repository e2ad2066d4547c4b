"""Marks a part whose answer is a number with a unit."""

from collections.abc import Mapping
from math import copysign, isclose

from bank.formulas.syntax import Call, walk
from bank.instance import Instance
from bank.scope import Scope
from bank.steps.number import NumberStep
from bank.units.dimension import NUMBER
from bank.units.quantity import Quantity
from grading.parts.base import Marker
from grading.reading.answer import Amount, read_answer
from grading.script import Script, worked
from grading.slips import diagnose
from grading.verdicts import CARRIED, Judgement, Verdict


class NumberMarker(Marker[NumberStep, Amount]):
    def read(self, instance: Instance, step: NumberStep, typed: str, decimal_comma: bool) -> Amount:
        asked = step.ask.source if step.ask else ""
        return read_answer(typed, instance.unit(step.name), step.sign, decimal_comma, asked)

    def carried(self, instance: Instance, step: NumberStep, reading: Amount, scope: Scope) -> float | None:
        # A number says nothing of what the part would be for other values of a formula's symbols.
        if scope is not instance.scope and scope[step.name] != instance.key[step.name]:
            return None
        if step.period and step.accepts(instance, reading.value, 0.0):
            return None
        return copysign(reading.value, instance.key[step.name]) if step.sign == "any" else reading.value

    def judge(self, script: Script, step: NumberStep, reading: Amount) -> Judgement:
        instance, value = script.instance, reading.value

        def judged(verdict: Verdict, credit: float = 0.0, remark: str = "", hint: str = "") -> Judgement:
            same = abs(value) if step.sign == "any" else value + 0.0
            return Judgement(verdict, credit, str(reading), f"{remark} {reading.note}".strip(), f"{same:.9g}", hint)

        problem = instance.problem
        designs = [name for name in problem.ancestors[step.name] if problem.steps[name].open_ended]
        if not designs and step.accepts(instance, value, instance.key[step.name]):
            return judged(Verdict.CORRECT, 1.0)
        if not script.readings.keys() >= set(designs):
            return Judgement(Verdict.UNREADABLE, feedback="This part is about your own design, so give that too.")

        accepted, wrong = script.earlier(step)
        right, slipped = script.own(accepted, instance.scope), script.own(wrong, instance.scope)
        rejected = any(name in wrong for name in designs)
        if right and not rejected and _follows(instance, step, value, right):
            return judged(Verdict.CORRECT, 1.0)
        if slipped and _follows(instance, step, value, right | slipped):
            if rejected:
                return judged(Verdict.CARRIED, 0.0, "This is right for your design, but the design earns nothing.")
            if not _is_trivial(instance, step, right, slipped):
                return judged(Verdict.CARRIED, script.settings.carried_credit, CARRIED)
        own_design = instance.scope.assuming(script.own(designs, instance.scope)) if designs else instance.scope
        return judged(Verdict.INCORRECT, hint=diagnose(instance, step, reading, own_design))

    def ratio_to_key(self, instance: Instance, step: NumberStep, reading: Amount) -> float | None:
        if not (key := float(instance.key[step.name])):
            return None
        return abs(reading.value / key) if step.sign == "any" else reading.value / key


def _follows(instance: Instance, step: NumberStep, value: float, own: Mapping[str, float | str]) -> bool:
    target = worked(step, instance.scope, own)
    # Answers chosen so that the later part comes to nothing show no work.
    return target is not None and step.accepts(instance, value, target) and not step.accepts(instance, 0.0, target)


def _is_trivial(
    instance: Instance, step: NumberStep, right: Mapping[str, float | str], slipped: Mapping[str, float | str]
) -> bool:
    """Whether the wrong answers let this part be written down with none of the work that its key needs."""
    problem = instance.problem
    if any(
        isinstance(node, Call) and node.function in ("if", "min", "max")
        for formula in problem.chain(step.name)
        for node in walk(formula.tree)
    ):
        return False  # picking one value over another is the work, and it may rightly end on a copy
    wrong = {name: float(value) for name, value in slipped.items()}
    true = {name: float(instance.scope[name]) for name in wrong}
    return bool(_shortcuts(instance, step, right, wrong) - _shortcuts(instance, step, {}, true))


def _shortcuts(
    instance: Instance, step: NumberStep, fixed: Mapping[str, float | str], earlier: Mapping[str, float]
) -> set[str]:
    """Lists the ways in which the part's value could be had without working it out from those earlier values."""

    def size(changed: Mapping[str, float]) -> float:
        return abs(worked(step, instance.scope, {**fixed, **earlier, **changed}) or 0)

    here, dimension, sources = size({}), instance.unit(step.name).dimension, instance.problem.sources
    inputs = {
        name: float({**fixed, **earlier}.get(name, instance.scope[name]))
        for name, shown in instance.shown.items()
        if name in sources[step.name] and isinstance(shown, Quantity) and shown.unit.dimension == dimension
        if name in earlier or earlier.keys().isdisjoint(sources.get(name, ()))
    }
    found = {
        # Two values can be equal by chance. It is a copy only if it stays one when the original moves.
        "copies a value": any(
            isclose(here, abs(value), rel_tol=1e-3) and isclose(size({name: 2 * value}), 2 * here, rel_tol=1e-3)
            for name, value in inputs.items()
        ),
        "is one": dimension == NUMBER and isclose(here, 1),
        "ignores the answers": isclose(here, size({name: 2 * value for name, value in earlier.items()}), rel_tol=1e-3),
    }
    return {shortcut for shortcut, holds in found.items() if holds}


MARKER = NumberMarker()

"""Marks a part whose answer is a formula, by its values at the key's samples."""

from collections.abc import Mapping
from contextlib import suppress
from hashlib import sha256

from bank.errors import ProblemError
from bank.instance import Instance
from bank.scope import Scope
from bank.steps.formula import FormulaStep
from grading.parts.base import Marker
from grading.reading.expression import SymbolValues
from grading.reading.formula import TypedFormula, read_formula
from grading.script import Script, worked
from grading.verdicts import CARRIED, Judgement, Verdict


def _value(instance: Instance, step: FormulaStep, reading: TypedFormula, at: Mapping[str, float]) -> float:
    if reading.unit is None:
        return reading.formula.value(SymbolValues(at))
    in_units = {name: at[name] / unit.factor for name, unit in step.units(instance).items()}
    return reading.formula.value(SymbolValues(in_units)) * reading.unit.factor


class FormulaMarker(Marker[FormulaStep, TypedFormula]):
    def read(self, instance: Instance, step: FormulaStep, typed: str, decimal_comma: bool) -> TypedFormula:
        return read_formula(
            typed,
            step.units(instance),
            instance.unit(step.name),
            step.in_units(instance.problem),
            decimal_comma,
            sign=step.sign,
            coordinate=step.coordinate.name if step.coordinate else "x",
            asked=step.ask.source if step.ask else "",
        )

    def carried(self, instance: Instance, step: FormulaStep, reading: TypedFormula, scope: Scope) -> float | None:
        # A formula of the wrong dimension has no value to carry: it would change with the units.
        with suppress(ProblemError, KeyError):
            if not reading.fault:
                value = _value(instance, step, reading, {name: float(scope[name]) for name in step.units(instance)})
                return value if step.sign != "any" or value * step.value(scope) >= 0 else -value
        return None

    def judge(self, script: Script, step: FormulaStep, reading: TypedFormula) -> Judgement:
        instance = script.instance
        values: list[float] = []

        def judged(verdict: Verdict, credit: float = 0.0, remark: str = "", hint: str = "") -> Judgement:
            same = " ".join(f"{abs(v) if step.sign == 'any' else v:.9g}" for v in values) or str(reading)
            feedback = f"{remark} {reading.note}".strip()
            return Judgement(verdict, credit, str(reading), feedback, sha256(same.encode()).hexdigest(), hint)

        try:
            values = [_value(instance, step, reading, sample["at"]) for sample in instance.key[step.name]]
        except ProblemError:
            return judged(Verdict.INCORRECT, remark=reading.fault or "The formula does not always have a value.")
        if step.accepts(instance, values) or _is_right_as_a_rule(instance, step, reading):
            return judged(Verdict.CORRECT, 1.0)
        if reading.fault:
            return judged(Verdict.INCORRECT, remark=reading.fault)
        accepted, wrong = script.earlier(step)
        if accepted and _follows(script, step, values, accepted):
            return judged(Verdict.CORRECT, 1.0)
        if wrong and _follows(script, step, values, accepted + wrong):
            return judged(Verdict.CARRIED, script.settings.carried_credit, CARRIED)
        return judged(Verdict.INCORRECT, hint=_diagnose(instance, step, values))


def _is_right_as_a_rule(instance: Instance, step: FormulaStep, reading: TypedFormula) -> bool:
    """Says whether the formula holds in any consistent units, which is right even where units are stated."""
    with suppress(ProblemError):
        return reading.is_homogeneous and step.accepts(
            instance, [reading.formula.value(SymbolValues(sample["at"])) for sample in instance.key[step.name]]
        )
    return False


def _follows(script: Script, step: FormulaStep, values: list[float], parts: list[str]) -> bool:
    targets = [worked(step, scope, script.own(parts, scope)) for scope in step.scopes(script.instance)]
    found = [target for target in targets if target is not None]
    return len(found) == len(values) and any(found) and step.accepts(script.instance, values, found)


def _diagnose(instance: Instance, step: FormulaStep, values: list[float]) -> str:
    for index, slip in step.slips(instance):
        if step.accepts(instance, values, slip):
            return step.mistakes[index].hint.plain(instance.givens)
    if step.accepts(instance, [-value for value in values]):
        return "Check the sign."
    typed, key = max(zip(values, (s["value"] for s in instance.key[step.name]), strict=True), key=lambda p: abs(p[1]))
    if typed and key and step.accepts(instance, [value * key / typed for value in values]):
        return "The form is right, but not the number that multiplies it."
    return ""


MARKER = FormulaMarker()

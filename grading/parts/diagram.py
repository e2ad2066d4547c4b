"""Marks a drawn diagram against the model's exact one."""

from bank.drawn.trace import Trace
from bank.instance import Instance
from bank.steps.diagram import PLACE_TOLERANCE, DiagramStep
from grading.drawn.carried import families
from grading.drawn.checks import Outcome, judgement
from grading.drawn.principles import PRINCIPLES
from grading.drawn.traces import TraceChecks
from grading.parts.drawn import DrawingMarker
from grading.reading.drawing import read_cell, read_trace
from grading.script import Script
from grading.verdicts import Judgement


def _sign(step: DiagramStep) -> str | None:
    return "tension" if step.quantity == "force" else None


class DiagramMarker(DrawingMarker[DiagramStep, Trace]):
    def read(self, instance: Instance, step: DiagramStep, typed: str, decimal_comma: bool) -> Trace:
        length = step.length(instance)
        units = (step.length_unit(instance), instance.unit(step.name))
        return read_trace(typed, length, PLACE_TOLERANCE * length, units, _sign(step), decimal_comma)

    def read_cell(self, instance: Instance, step: DiagramStep, axis: str, typed: str, decimal_comma: bool) -> float:
        unit, sign = (step.length_unit(instance), None) if axis == "x" else (instance.unit(step.name), _sign(step))
        return read_cell(typed, unit, sign, decimal_comma).value / unit.factor

    def judge(self, script: Script, step: DiagramStep, reading: Trace) -> Judgement:
        instance, principles = script.instance, PRINCIPLES[step.quantity]
        actions = step.member(instance.problem).actions(instance.scope.solver(step.model))
        accepted, wrong = script.before(step)
        direct = list(families(script, step, accepted))
        followed = list(families(script, step, accepted + wrong)) if wrong else []

        def outcome(trace: Trace) -> Outcome:
            right, own = (
                [
                    TraceChecks(trace, curves, step.tolerance, principles, actions, worth).compare()
                    for curves, worth in some
                ]
                for some in (direct, followed)
            )
            if not any(value for vertex in trace.vertices for value in (vertex.left, vertex.right)):
                return Outcome.of([right[0].unearned], [])
            return Outcome.of(right, own)

        values = [f"{v.x:.9g} {v.left:.9g} {v.right:.9g} {v.shape}" for v in reading.vertices]
        drawn, turned_over = outcome(reading), outcome(reading.reversed)
        return judgement(reading, values, drawn, turned_over, principles.convention, script.settings)


MARKER = DiagramMarker()

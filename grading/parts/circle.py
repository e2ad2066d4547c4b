"""Marks a drawn Mohr's circle, point by point."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from bank.drawn.circle import FACES, LABELS, PRINCIPAL, ROTATED, Circle, points_of
from bank.errors import ProblemError
from bank.instance import Instance
from bank.steps.calculation import EDGE
from bank.steps.circle import CircleStep
from grading.drawn.checks import Check, Comparison, Outcome, judgement
from grading.parts.drawn import DrawingMarker
from grading.reading.drawing import read_cell, read_circle
from grading.script import Script
from grading.verdicts import Judgement
from mechanics.stress import StressState

Points = Mapping[str, complex]

ASPECTS = dict.fromkeys(FACES, "faces") | dict.fromkeys(PRINCIPAL, "principal stresses") | {ROTATED: "rotated plane"}
WEIGHTS = {"faces": 0.4, "principal stresses": 0.3, "rotated plane": 0.3}
CONVENTION = (
    "The shear is drawn in the opposite sign convention: here a shear that turns the element anticlockwise is "
    "positive. Check which way the axis points."
)


def _state(points: Points) -> StressState:
    return StressState(points["X"].real, points["Y"].real, points["X"].imag)


def _slips(name: str, key: Points, angle: float | None) -> Iterator[tuple[complex, str]]:
    """Yields where each usual slip would put the point, with its principle."""
    if name in FACES:
        other = FACES[name == "X"]
        yield key[other], "this is the other face's point. X is the face whose outward normal is x."
        yield (
            key[name].conjugate(),
            "the shears on the two faces turn the element opposite ways. Check the sign of each.",
        )
        yield -key[name].conjugate(), "tension is positive, and compression negative."
    elif name in PRINCIPAL:
        yield key[PRINCIPAL[name == "P1"]], "σ₁ is the greater of the two, at the right of the circle."
    elif angle is not None:
        state = _state(key)
        yield points_of(state, angle / 2)[name], "the radius turns through twice the element's angle."
        yield points_of(state, -angle)[name], "the radius is turned the wrong way from X."
        yield 2 * state.mean - key[name], "this is the face at right angles to it. The angle is to the plane's normal."


def _fault(name: str, drawn: Points, key: Points, angle: float | None, allowed: float) -> str:
    if name not in drawn:
        return "this point is missing."
    for slip, principle in _slips(name, key, angle):
        if max(abs((drawn[name] - slip).real), abs((drawn[name] - slip).imag)) <= allowed:
            return principle
    if name in FACES:
        return "a face's point is its normal stress and its shear stress."
    if name in PRINCIPAL:
        return "the principal stresses are where the circle meets the σ axis: its centre, plus or minus its radius."
    if abs(abs(drawn[name] - _state(key).mean) - _state(key).max_in_plane_shear) > 1.5 * allowed:
        return "the point for every plane lies on the circle."
    return "turn the radius from X through twice the angle from x to the plane's normal."


def _compare(step: CircleStep, drawn: Points, key: Points, angle: float | None) -> Comparison:
    allowed, checks = step.allowed(key) * EDGE, []
    for name, target in key.items():
        point, fault = drawn.get(name), _fault(name, drawn, key, angle, allowed)
        for part in ("real",) if name in PRINCIPAL else ("real", "imag"):
            right = point is not None and abs(getattr(point - target, part)) <= allowed
            checks.append(
                Check(ASPECTS[name], right, abs(getattr(target, part)) > allowed, f"At {LABELS[name]}", fault)
            )
    return Comparison(tuple(checks), WEIGHTS)


def _on_own_circle(step: CircleStep, drawn: Points, key: Points, angle: float | None) -> Iterator[Points]:
    """Yields the points that follow from the student's X and Y, if those make a circle that leaves work to do."""
    if drawn.keys() >= set(FACES):
        own = points_of(_state(drawn), angle)
        allowed = step.allowed(own)
        sheared = abs(own["X"].imag) > allowed or (not key["X"].imag and own["P1"] != own["P2"])
        if sheared and abs(drawn["X"].imag + drawn["Y"].imag) <= 2 * allowed:
            yield own


class CircleMarker(DrawingMarker[CircleStep, Circle]):
    def read(self, instance: Instance, step: CircleStep, typed: str, decimal_comma: bool) -> Circle:
        return read_circle(typed, step.points_asked(instance.problem), instance.unit(step.name), decimal_comma)

    def read_cell(self, instance: Instance, step: CircleStep, axis: str, typed: str, decimal_comma: bool) -> float:
        unit = instance.unit(step.name)
        return read_cell(typed, unit, "tension" if axis == "x" else None, decimal_comma).value / unit.factor

    def judge(self, script: Script, step: CircleStep, reading: Circle) -> Judgement:
        instance = script.instance
        accepted, wrong = script.earlier(step)
        key = (step.key_drawing(instance).points, step.angle_in(instance.scope))

        def following(parts: list[str]) -> list[tuple[Points, float | None]]:
            with suppress(ProblemError):
                scope = instance.scope.assuming(script.own(parts, instance.scope))
                if parts and (points := step.points_in(scope))["P1"] != points["P2"]:
                    return [(points, step.angle_in(scope))]
            return []

        direct, followed = [key, *following(accepted)], following(accepted + wrong) if wrong else []

        def outcome(drawn: Points) -> Outcome:
            right = [_compare(step, drawn, *target) for target in direct]
            own = [_compare(step, drawn, *target) for target in followed]
            for (points, angle), compared in zip(direct + followed, right + own, strict=True):
                for circle in _on_own_circle(step, drawn, points, angle):
                    faces = [check for check in compared.checks if check.aspect == "faces"]
                    rest = [check for check in _compare(step, drawn, circle, angle).checks if check.aspect != "faces"]
                    # Points read off a circle whose faces were accepted are as right as those faces.
                    is_right = any(compared is one for one in right) and all(check.right for check in faces)
                    (right if is_right else own).append(Comparison((*faces, *rest), WEIGHTS))
            return Outcome.of(right, own)

        values = [f"{name} {point.real:.9g} {point.imag:.9g}" for name, point in reading.points.items()]
        turned_over = outcome({name: point.conjugate() for name, point in reading.points.items()})
        # The other points may suit either convention, so only the faces can tell.
        drawn = outcome(reading.points)
        is_reversed = turned_over.followed.shares.get("faces") == 1 != drawn.followed.shares.get("faces")
        return judgement(reading, values, drawn, turned_over if is_reversed else None, CONVENTION, script.settings)


MARKER = CircleMarker()

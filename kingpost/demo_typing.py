"""What an invented student types: they may slip on any part, and then they carry the slip forward."""

from contextlib import suppress
from dataclasses import replace
from random import Random

from bank.drawn.circle import Circle
from bank.drawn.trace import Shape, Trace
from bank.errors import ProblemError
from bank.instance import Instance
from bank.steps.choice import ChoiceStep
from bank.steps.design import DesignStep
from bank.steps.drawn import DrawnStep
from bank.steps.number import NumberStep
from bank.units.quantity import Quantity


def worked(instance: Instance, skill: float, rng: Random) -> dict[str, str]:
    own: dict[str, float] = {}
    typed = {}
    for name, step in instance.problem.parts.items():
        # Some parts are harder than others for the whole class, so that its results have something to say.
        difficulty = Random(f"{instance.problem.title} {name}").choice([0.5, 0.8, 1, 2])
        slips = rng.random() < (1 - skill) * difficulty
        if isinstance(step, ChoiceStep):
            typed[name] = _choice(instance, step, slips, rng)
        elif isinstance(step, NumberStep | DesignStep):
            own[name] = _number(instance, step, own, slips, rng)
            shown = Quantity.rounded(own[name], instance.unit(name))
            forgets_unit = rng.random() < (1 - skill) / 10
            typed[name] = shown.digits if forgets_unit else f"{shown.digits} {shown.unit}".strip()
        elif isinstance(step, DrawnStep):
            drawing = step.key_drawing(instance)
            typed[name] = (_misdrawn(drawing, rng) if slips else drawing).spelling
        else:
            formula = step.result(instance).plain
            typed[name] = rng.choice([f"-({formula})", f"({formula})/2"]) if slips else formula
    return typed


def _misdrawn(drawing: Trace | Circle, rng: Random) -> Trace | Circle:
    if isinstance(drawing, Circle):
        name = rng.choice(list(drawing.points))
        return replace(drawing, points={**drawing.points, name: -drawing.points[name].conjugate()})
    straightened = tuple(replace(vertex, right=vertex.left, shape=Shape.STRAIGHT) for vertex in drawing.vertices)
    return rng.choice([drawing.reversed, replace(drawing, vertices=straightened)])


def _choice(instance: Instance, step: ChoiceStep, slips: bool, rng: Random) -> str:
    letters = {place: letter for letter, place in step.lettered(instance).items()}
    right = instance.key[step.name]
    wrong = sorted(letters.keys() - right)
    return letters[rng.choice([wrong[0], *wrong])] if slips else ", ".join(sorted(letters[place] for place in right))


def _number(
    instance: Instance, step: NumberStep | DesignStep, own: dict[str, float], slips: bool, rng: Random
) -> float:
    value = float(instance.key[step.name])
    if isinstance(step, DesignStep):
        return value * rng.choice([0.9, 1.12]) if slips else value
    with suppress(ProblemError):
        value = float(instance.scope.assuming(own)[step.name])
    if not slips:
        return value
    known = [slip for mistake in step.mistakes if (slip := mistake.value(instance.scope)) is not None]
    return rng.choice([*known[:1] * 2, *known, value * rng.choice([0.8, 1.15, 1.3])])

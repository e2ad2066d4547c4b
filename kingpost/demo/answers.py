"""Invents what a demo student types. They may slip on any part, and then they carry the slip forward."""

from random import Random

from bank.instance import Instance
from bank.steps.made_up import MadeUp, MadeUpAnswers


def worked(instance: Instance, skill: float, rng: Random) -> dict[str, str]:
    """Returns the text typed for each part. With a `skill` of 1, every answer is right."""
    own: dict[str, float | str] = {}
    typed = {}
    for name, step in instance.problem.parts.items():
        # Some parts are harder than others for the whole class, so that its results have something to say.
        difficulty = Random(f"{instance.problem.title} {name}").choice([0.5, 0.8, 1, 2])
        answers = step.made_up_answers(instance, own)
        answer = _mistaken(answers, rng) if rng.random() < (1 - skill) * difficulty else answers.right
        if answer.value is not None:
            own[name] = answer.value
        forgets_unit = step.takes_unit and rng.random() < (1 - skill) / 10
        typed[name] = answer.text.partition(" ")[0] if forgets_unit else answer.text
    return typed


def _mistaken(answers: MadeUpAnswers, rng: Random) -> MadeUp:
    """Picks a wrong answer, favouring the commonest slip."""
    unexplained = rng.choice(answers.wrong or [answers.right])
    return rng.choice([*answers.slips[:1], *answers.slips[:1], *answers.slips, unexplained])

"""One student's latest readable answer to each part, and what follows from those answers."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import takewhile

from bank.errors import ProblemError
from bank.instance import Instance
from bank.scope import Scope
from bank.steps import Step
from grading.parts import marker
from grading.reading.base import Reading
from grading.verdicts import Judgement, MarkingSettings, Verdict


@dataclass
class Script:
    """One student's readable answers, each of which is judged once, when first needed."""

    instance: Instance
    readings: Mapping[str, Reading]
    settings: MarkingSettings
    _judged: dict[str, Judgement] = field(default_factory=dict)

    def judgement(self, part: str) -> Judgement:
        if part not in self._judged:
            step = self.instance.problem.steps[part]
            self._judged[part] = marker(step.kind).judge(self, step, self.readings[part])
        return self._judged[part]

    def earlier(self, step: Step) -> tuple[list[str], list[str]]:
        """The answered parts that a step is worked from: those that were accepted, and the others."""
        return self._accepted_and_wrong(self.instance.problem.ancestors[step.name])

    def before(self, step: Step) -> tuple[list[str], list[str]]:
        """Like `earlier`, but for every part that comes before the step.

        A drawing has no formula to name those that it uses.
        """
        return self._accepted_and_wrong(takewhile(step.name.__ne__, self.instance.problem.parts))

    def _accepted_and_wrong(self, parts: Iterable[str]) -> tuple[list[str], list[str]]:
        accepted: list[str] = []
        wrong: list[str] = []
        for name in parts:
            if name in self.readings:
                judged, open_ended = self.judgement(name), self.instance.problem.steps[name].open_ended
                right = judged.verdict is Verdict.CORRECT or (open_ended and judged.credit > 0)
                (accepted if right else wrong).append(name)
        return accepted, wrong

    def own(self, parts: list[str], scope: Scope) -> dict[str, float | str]:
        """The student's values for those parts, to carry into a later step. Nothing carries from a zero."""
        steps = self.instance.problem.steps
        values = {n: marker(steps[n].kind).carried(self.instance, steps[n], self.readings[n], scope) for n in parts}
        return {name: value for name, value in values.items() if value}


def worked(step: Step, scope: Scope, own: Mapping[str, float | str]) -> float | None:
    """A step's value, worked from the student's own values.

    It is None where they lead to no number, such as the root of a negative.
    """
    with suppress(ProblemError):
        return float(step.value(scope.assuming(own)))
    return None

"""One student's marked answers to one part."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from bank.instance import Instance
from bank.steps import Step
from bank.text.markup import Markup, Passage
from courses.models import Enrolment
from courses.scoring.policy import Answer
from courses.scoring.records import Record
from grading.marking import read
from grading.parts import marker
from grading.reading.base import Reading
from grading.verdicts import Judgement, Verdict


def with_given_names(text: Markup) -> Passage:
    """Returns the text with each given's name where a student saw its value."""
    return text.passage({name: f"[{name}]" for name in text.names})


@dataclass(frozen=True)
class Response:
    record: Record
    step: Step

    @property
    def student(self) -> Enrolment:
        return self.record.work.enrolment

    @property
    def instance(self) -> Instance:
        return self.record.work.variant.instance

    @cached_property
    def marked(self) -> Mapping[Answer, Judgement]:
        return {answer: answer.judgement for answer in self.record.parts[self.step.name].answers if answer.judgement}

    @cached_property
    def attempts(self) -> list[Answer]:
        """The marked answers that used an attempt. `final` and `unaided` need there to be one."""
        return [answer for answer, judged in self.marked.items() if judged.verdict.uses_attempt]

    @property
    def unreadable(self) -> Answer | None:
        """The latest answer that could not be read."""
        return next((a for a in reversed(list(self.marked)) if self.marked[a].verdict is Verdict.UNREADABLE), None)

    @property
    def final(self) -> Answer:
        return self.record.parts[self.step.name].counted or self.attempts[-1]

    @cached_property
    def unaided(self) -> Answer:
        """The student's last answer before they saw any verdict on this part."""
        return self.attempts[0] if self.record.work.item.assignment.verdicts_at_once else self.final

    def verdict(self, answer: Answer) -> Verdict:
        return self.marked[answer].verdict

    def reading(self, answer: Answer) -> Reading | None:
        """The answer as it was marked. None if that was under a release that read it differently."""
        outcome = read(self.instance, self.step.name, answer.typed, answer.decimal_comma)
        return None if isinstance(outcome, Judgement) or str(outcome) != self.marked[answer].read_as else outcome

    def diagnosis(self, answer: Answer) -> Markup | str:
        """Returns the mistake that was diagnosed in an answer, or an empty text.

        It is equal for two students who made the same mistake, whatever their givens.
        """
        judged = self.marked[answer]
        if judged.verdict is not Verdict.INCORRECT:
            return ""
        if not judged.hint:  # a broken limit or a wrong dimension is told in the feedback
            reading = self.reading(answer) if judged.feedback else None
            return judged.feedback.removesuffix(reading.note).strip() if reading else ""
        for hint in self.step.mistake_hints:
            if hint.plain(self.instance.givens if hint.names else {}) == judged.hint:
                return hint
        return marker(self.step.kind).principle(judged.hint)

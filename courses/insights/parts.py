"""How the class did on one part."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from statistics import correlation
from typing import NamedTuple

from bank.steps import Step
from bank.text.markup import Markup, Passage
from courses.insights.responses import Response, with_given_names
from courses.models import Item
from grading.parts import marker
from grading.verdicts import Verdict

# With fewer, a correlation's standard error is near a quarter, which is as large as what it would measure.
FEWEST_TO_DISCRIMINATE = 20


class Finding(NamedTuple):
    """A mistake or a wrong option, and how many students it caught."""

    label: str
    text: Passage
    students: int


@dataclass(eq=False)
class PartResult:
    item: Item
    number: int  # of the problem
    letter: str
    step: Step
    assigned: int = 0  # how many students had it, of those who have started
    responses: list[Response] = field(default_factory=list)  # those with an attempt
    # For each student who answered other parts too: whether this was right, and the share of those that were.
    against_rest: list[tuple[bool, float]] = field(default_factory=list)

    @property
    def ask(self) -> Passage:
        assert self.step.ask
        return with_given_names(self.step.ask)

    @property
    def answered(self) -> int:
        return len(self.responses)

    @cached_property
    def right_first(self) -> int:
        return sum(one.verdict(one.attempts[0]) is Verdict.CORRECT for one in self.responses)

    @cached_property
    def right_finally(self) -> int:
        return sum(one.verdict(one.final) is Verdict.CORRECT for one in self.responses)

    @cached_property
    def carried_finally(self) -> int:
        return sum(one.verdict(one.final) is Verdict.CARRIED for one in self.responses)

    @property
    def wrong_finally(self) -> int:
        return self.answered - self.right_finally - self.carried_finally

    @cached_property
    def stumbled(self) -> list[Response]:
        """The responses that were wrong before any verdict. An error carried forward belongs to the earlier part."""
        return [one for one in self.responses if one.verdict(one.unaided) is Verdict.INCORRECT]

    @property
    def too_few(self) -> bool:
        return len(self.against_rest) < FEWEST_TO_DISCRIMINATE

    @cached_property
    def discrimination(self) -> float | None:
        """The point-biserial correlation with the other parts. None too where everyone did alike."""
        here, rest = [float(right) for right, _ in self.against_rest], [share for _, share in self.against_rest]
        return None if self.too_few or 1 in (len(set(here)), len(set(rest))) else correlation(here, rest)

    @cached_property
    def findings(self) -> list[Finding]:
        """The part's mistakes, commonest first. A student counts once for each, however many attempts showed it."""
        found = self._wrong_items() if marker(self.step.kind).counts_items else self._mistakes()
        return sorted(found, key=lambda finding: (-finding.students, finding.label, finding.text.plain))

    def _mistakes(self) -> Iterator[Finding]:
        made = Counter(found for one in self.responses for found in set(map(one.diagnosis, one.attempts)) if found)
        for found, students in made.items():
            yield Finding("", with_given_names(found) if isinstance(found, Markup) else Passage.of(found), students)

    def _wrong_items(self) -> Iterator[Finding]:
        """Counts the items, such as a choice's options, that students had wrong before they saw a verdict."""
        counts: Counter[tuple[str, Markup]] = Counter()
        for one in self.stumbled:
            if reading := one.reading(one.unaided):
                counts.update(marker(self.step.kind).wrong_items(one.instance, self.step, reading))
        for (label, text), students in counts.items():
            yield Finding(label, with_given_names(text), students)

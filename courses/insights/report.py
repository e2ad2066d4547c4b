"""An assignment's results, in a number of queries that does not grow."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from bank.presentation import letters
from courses.insights.keys import key_warning
from courses.insights.parts import Finding, PartResult
from courses.insights.responses import Response
from courses.insights.spread import Spread
from courses.models import Assignment, Enrolment, Work
from courses.scoring.pools import assigned_items
from courses.scoring.records import Record, records
from grading.verdicts import Verdict

MOST_TO_TEACH = 4
SHARE_TO_TEACH = 0.3
FEWEST_TO_TEACH = 3
MOST_MISTAKES = 8


class UnreadableAnswer(NamedTuple):
    part: PartResult
    student: Enrolment
    typed: str
    why: str
    stands: bool  # nothing readable followed it, and staff have not set the part's credit


@dataclass(frozen=True)
class Report:
    spread: Spread
    not_started: int
    pending: int
    excused: int
    parts: list[PartResult]
    unread: list[UnreadableAnswer]

    @cached_property
    def key_warnings(self) -> dict[PartResult, str]:
        return {part: why for part in self.parts if not part.item.full_marks and (why := key_warning(part))}

    @cached_property
    def teach_again(self) -> list[PartResult]:
        """The few parts with the largest share of wrong answers, leaving out any whose key is suspect."""
        hard = [
            part
            for part in self.parts
            if not part.item.full_marks and part not in self.key_warnings
            if len(part.stumbled) >= FEWEST_TO_TEACH and len(part.stumbled) / part.answered >= SHARE_TO_TEACH
        ]
        # By share and not by count, since only some of the class has a problem from a pool.
        return sorted(hard, key=lambda part: -len(part.stumbled) / part.answered)[:MOST_TO_TEACH]

    @cached_property
    def mistakes(self) -> list[tuple[PartResult, Finding]]:
        shared = [(part, finding) for part in self.parts for finding in part.findings if finding.students > 1]
        return sorted(shared, key=lambda pair: -pair[1].students / pair[0].answered)[:MOST_MISTAKES]


def report(assignment: Assignment) -> Report:
    enrolled = assignment.course.students
    students = enrolled.exclude(pk__in=assignment.excusals.values("enrolment"))
    scores = list(assignment.scores.filter(enrolment__in=students, started=True).values_list("points", "pending"))
    items = list(assignment.items.select_related("revision"))
    parts = {
        item.pk: [
            PartResult(item, number, letter, item.revision.file.parts[name])
            for name, letter in letters(item.revision.file).items()
        ]
        for number, item in enumerate(items, 1)
    }
    by_student: dict[int, dict[int, Record]] = defaultdict(dict)
    for record in records(Work.objects.filter(item__assignment=assignment, enrolment__in=students)):
        by_student[record.work.enrolment_id][record.work.item_id] = record

    unread: list[UnreadableAnswer] = []
    had: Counter[int] = Counter()
    for student, own in by_student.items():
        if any(record.started for record in own.values()):
            had.update(item.pk for item in assigned_items(assignment, items, student, own))
        marked = [(part, Response(r, part.step)) for pk, r in own.items() if not r.marking for part in parts[pk]]
        _add_responses([(part, response) for part, response in marked if response.attempts])
        unread += filter(None, (_unread(part, response) for part, response in marked))
    for item in items:
        for part in parts[item.pk]:
            part.assigned = had[item.pk]

    counted = students.count()
    return Report(
        Spread([points for points, pending in scores if not pending], assignment.points),
        not_started=counted - len(scores),
        pending=sum(pending for _, pending in scores),
        excused=enrolled.count() - counted,
        parts=[part for item in items for part in parts[item.pk]],
        unread=sorted(unread, key=lambda u: (not u.stands, u.part.number, u.part.letter, u.student.sort_key)),
    )


def _add_responses(answered: list[tuple[PartResult, Response]]) -> None:
    """Adds one student's responses to the parts' results.

    Their result on the rest is a share of what they answered, so neither a pool nor unfinished work lowers it.
    """
    rights = [response.verdict(response.unaided) is Verdict.CORRECT for _, response in answered]
    total = sum(rights)
    for (part, response), right in zip(answered, rights, strict=True):
        part.responses.append(response)
        if len(rights) > 1:
            part.against_rest.append((right, (total - right) / (len(rights) - 1)))


def _unread(part: PartResult, response: Response) -> UnreadableAnswer | None:
    if not (answer := response.unreadable):
        return None
    stands = answer is list(response.marked)[-1] and part.step.name not in response.record.overrides
    return UnreadableAnswer(part, response.student, answer.typed, response.marked[answer].feedback, stands)

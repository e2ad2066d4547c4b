"""Scores, worked out from the stored marks by the policy."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet

from courses.models import Score, Work
from courses.policy import Answer, Standing, best_counts, last_counts, points_earned
from grading.marking import is_readable
from grading.models import Mark, Submission
from grading.reading.text import is_blank


@dataclass(frozen=True)
class Record:
    """All that one person has sent for one problem, and what it earns."""

    work: Work
    parts: dict[str, Standing]

    @property
    def points(self) -> Decimal:
        steps = self.work.item.revision.file.parts
        return points_earned(self.work.item.points, ((steps[n].points, s.credit) for n, s in self.parts.items()))

    @property
    def pending(self) -> bool:
        return any(standing.pending for standing in self.parts.values())

    @property
    def started(self) -> bool:
        return any(standing.answers for standing in self.parts.values())

    @property
    def answered(self) -> int:
        """How many parts have a readable answer, marked or not."""
        instance = self.work.variant.instance
        return sum(
            any(is_readable(instance, part, answer.typed, answer.decimal_comma) for answer in standing.answers)
            for part, standing in self.parts.items()
        )


def records(work: QuerySet[Work]) -> list[Record]:
    """In three queries, however many there are."""
    rows = list(work.select_related("item__assignment", "item__revision", "variant__revision"))
    submissions = Submission.objects.filter(variant__work__in=work)
    marks = Mark.objects.filter(submission__in=submissions, replaced_at=None)
    judgements = {(mark.submission_id, mark.part): mark.judgement for mark in marks}
    sent: dict[tuple[int, str], list[Answer]] = defaultdict(list)
    for submission in submissions:
        for part, typed in submission.answers.items():
            if not is_blank(typed):
                judgement = judgements.get((submission.pk, part))
                answer = Answer(typed, submission.received_at, judgement, submission.decimal_comma)
                sent[submission.variant_id, part].append(answer)

    def standing(row: Work, part: str) -> Standing:
        answers, assignment = sent[row.variant_id, part], row.item.assignment
        attempts = 1 if row.item.revision.file.parts[part].one_attempt else assignment.attempts
        return last_counts(answers) if assignment.in_bulk else best_counts(answers, attempts)

    return [Record(row, {part: standing(row, part) for part in row.item.revision.file.parts}) for row in rows]


def record_of(work: Work) -> Record:
    return records(Work.objects.filter(pk=work.pk))[0]


@transaction.atomic
def rescore(scores: QuerySet[Score]) -> None:
    # The lock comes before the reading, so that of two workers the later one sees both sets of marks.
    rows = list(scores.select_for_update(of=["self"]).order_by("pk"))
    work = Work.objects.filter(
        enrolment__in={row.enrolment_id for row in rows}, item__assignment__in={row.assignment_id for row in rows}
    )
    found = defaultdict(list)
    for record in records(work):
        found[record.work.enrolment_id, record.work.item.assignment_id].append(record)
    for row in rows:
        own = found[row.enrolment_id, row.assignment_id]
        row.points = sum((record.points for record in own), Decimal(0))
        row.pending = any(record.pending for record in own)
    Score.objects.bulk_update(rows, ["points", "pending"], batch_size=200)


def rescore_marked(variant_ids: Collection[int], **_: object) -> None:
    work = Work.objects.filter(variant__in=variant_ids)
    same = work.filter(enrolment=OuterRef("enrolment"), item__assignment=OuterRef("assignment"))
    rescore(Score.objects.filter(Exists(same), enrolment__in=work.values("enrolment")))

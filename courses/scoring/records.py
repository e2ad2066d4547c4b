"""All that a person has sent for a problem, loaded and put through the policy."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from django.db.models import F, QuerySet

from bank.instance import Instance
from bank.steps import Step
from courses.models import Item, Override, Work
from courses.scoring.policy import Answer, PartStanding, best_counts, last_counts, points_earned
from courses.scoring.schedule import Terms, schedules
from grading.marking import is_readable
from grading.models import Mark, Submission
from grading.reading.text import is_blank
from grading.verdicts import Judgement, Verdict

MAX_LISTED_IDS = 500


@dataclass(frozen=True)
class Record:
    """One person's work on one problem, with its submissions, marks and overrides, and the points that they give."""

    work: Work
    terms: Terms | None  # none where no answer can be late
    submissions: list[Submission]
    judgements: Mapping[tuple[int, str], Judgement]  # by submission and part
    overrides: Mapping[str, Override]
    queued: bool  # some submission is waiting to be marked, perhaps for a second time

    @cached_property
    def parts(self) -> dict[str, PartStanding]:
        return {
            name: self._standing(name, step.one_attempt) for name, step in self.work.item.revision.file.parts.items()
        }

    def _standing(self, part: str, one_attempt: bool) -> PartStanding:
        work, assignment = self.work, self.work.item.assignment
        answers = [
            Answer(
                sent.answers[part],
                sent.received_at,
                self.judgements.get((sent.pk, part)),
                sent.decimal_comma,
                sent.pk,
                100
                if not self.terms or sent.on_paper or work.enrolment.is_staff
                else self.terms.percent_kept(sent.received_at),
                sent.on_paper,
            )
            for sent in self.submissions
            if not is_blank(sent.answers.get(part, ""))
        ]
        if assignment.verdicts_at_once:
            attempts = 1 if one_attempt else assignment.attempts
            standing = best_counts(answers, attempts, assignment.attempt_penalty or 0, work.refunds.get(part, ()))
        else:
            standing = last_counts(answers)
        if part in self.overrides:
            standing = replace(standing, override=self.overrides[part].credit, locked=assignment.verdicts_at_once)
        if part not in work.kept_parts:
            return standing
        # Where the last answer counts, what was kept goes with the answer that earned it.
        then = last_counts([answer for answer in answers if answer.number <= work.kept_after]).counted
        withdrawn = (
            not assignment.verdicts_at_once and then and standing.counted and standing.counted.typed != then.typed
        )
        return standing if withdrawn else replace(standing, kept=work.kept_parts[part])

    def share(self, steps: Mapping[str, Step]) -> float:
        """Returns the fraction of the problem that is earned, if its parts had these weights."""
        return sum(s.points * self.parts[name].credit for name, s in steps.items()) / sum(
            s.points for s in steps.values()
        )

    @property
    def points(self) -> Decimal:
        item = self.work.item
        share = 1 if item.full_marks else min(self.share(item.revision.file.parts) + self.work.bonus, 1)
        return points_earned(item.points, [(1, share)])

    @property
    def bonus(self) -> Decimal:
        """The points that it keeps because its parts were given new weights."""
        item = self.work.item
        if item.full_marks or not self.work.bonus:
            return Decimal(0)
        return self.points - points_earned(item.points, [(1, self.share(item.revision.file.parts))])

    @property
    def bonus_note(self) -> str:
        if not self.bonus:
            return ""
        return f"The problem's total includes {self.bonus.normalize():f} kept from before its parts were reweighted."

    def worth(self, part: str, credit: float) -> Decimal:
        """Returns the points that this much credit on a part comes to."""
        steps = self.work.item.revision.file.parts
        return points_earned(self.work.item.points, ((s.points, credit * (name == part)) for name, s in steps.items()))

    def adjustment(self, part: str) -> str:
        """Why the part does not simply earn what its verdict does."""
        standing = self.parts[part]
        if part in self.overrides:
            return f"Set by staff: {self.overrides[part].reason}"
        if standing.kept > standing.earned:
            kept, earned = (f"{self.worth(part, credit).normalize():f}" for credit in (standing.kept, standing.earned))
            return f"Kept as it was before a regrade: {kept}, where the answer earns {earned}."
        reasons = [
            reason for reason, holds in (("earlier attempts", standing.penalised), ("lateness", standing.late)) if holds
        ]
        return f"Reduced for {' and '.join(reasons)}." if reasons else ""

    @property
    def marking(self) -> bool:
        """Whether any answer is waiting to be marked."""
        return self.queued or any(standing.pending for standing in self.parts.values())

    @property
    def pending(self) -> bool:
        return self.marking or bool(self.work.draft)

    @property
    def started(self) -> bool:
        return bool(self.submissions or self.overrides or self.work.draft)

    def answered(self, decimal_comma: bool) -> int:
        """How many parts have a readable answer, marked or not, sent or only saved."""
        instance = self.work.variant.instance
        return sum(
            any(was_readable(instance, part, answer) for answer in standing.answers)
            or is_readable(instance, part, self.work.draft.get(part, ""), decimal_comma)
            for part, standing in self.parts.items()
        )


def was_readable(instance: Instance, part: str, answer: Answer) -> bool:
    """Whether an answer could be read. Its mark decides, since a later release may read the text differently."""
    if answer.judgement:
        return answer.judgement.verdict.uses_attempt
    return is_readable(instance, part, answer.typed, answer.decimal_comma)


def records(work: QuerySet[Work]) -> list[Record]:
    """Loads a record for each row of work, in a number of queries that does not grow."""
    rows = list(work.select_related("enrolment", "variant"))
    if not rows:
        return []
    items = Item.objects.select_related("revision", "assignment__course").in_bulk({row.item_id for row in rows})
    for row in rows:
        row.item = items[row.item_id]
    return _with_history(rows, work if len(rows) > MAX_LISTED_IDS else None)


def record_of(work: Work) -> Record:
    """Loads one record as it stands now. Its item, assignment and person are taken as they were loaded."""
    fresh = Work.including_replaced.get(pk=work.pk)
    fresh.item, fresh.enrolment, fresh.variant = work.item, work.enrolment, work.variant
    return _with_history([fresh])[0]


def _with_history(rows: list[Work], same: QuerySet[Work] | None = None) -> list[Record]:
    """Loads the rows' submissions, marks and overrides.

    `same` selects the rows again, where there are too many to list in a query.
    """
    variants = [row.variant_id for row in rows] if same is None else same.values("variant")
    # Requests are read before marks, so that a worker which commits in between leaves it pending, never unmarked.
    submissions = Submission.objects.filter(variant__in=variants).annotate(request_number=F("request__pk"))
    sent: dict[int, list[Submission]] = defaultdict(list)
    queued = set()
    for submission in submissions:
        sent[submission.variant_id].append(submission)
        if submission.request_number:
            queued.add(submission.variant_id)
    judgements = {}
    if sent:
        marks = Mark.objects.filter(submission__variant__in=variants, replaced_at=None)
        for number, part, verdict, credit, read_as, feedback, fingerprint, hint in marks.values_list(
            "submission", "part", "verdict", "credit", "read_as", "feedback", "fingerprint", "hint"
        ):
            judgements[number, part] = Judgement(Verdict(verdict), credit, read_as, feedback, fingerprint, hint)
    overrides: dict[int, dict[str, Override]] = defaultdict(dict)
    for override in Override.objects.filter(work__in=[row.pk for row in rows] if same is None else same):
        overrides[override.work_id][override.part] = override
    # Dates change a score only where there is late credit.
    found = schedules(a for a in {row.item.assignment for row in rows} if a.late_credit)
    for row in rows:
        if row.variant.revision_id == row.item.revision_id:
            row.variant.revision = row.item.revision
    return [
        Record(
            row,
            found[row.item.assignment_id].terms(row.enrolment) if row.item.assignment_id in found else None,
            sent[row.variant_id],
            judgements,
            overrides[row.pk],
            row.variant_id in queued,
        )
        for row in rows
    ]

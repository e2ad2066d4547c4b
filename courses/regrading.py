"""A true regrade: the stored answers are marked again, against the givens that each student saw."""

from collections import defaultdict
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, replace
from decimal import Decimal
from math import isclose

from django.db import transaction
from django.db.models import Q, QuerySet

from bank.errors import ProblemError
from bank.models import Revision, Variant
from bank.problem_file import ProblemFile
from bank.revising import what_changes
from bank.steps.base import Key
from courses.building import RefusedError
from courses.bulk import start_run
from courses.models import Assignment, Enrolment, Item, Score, Work
from courses.records import Record, records
from courses.schedule import schedule_of
from courses.scores import Cause, log, rescore, total
from grading.marking import mark
from grading.models import Submission
from grading.verdicts import Judgement


@dataclass(frozen=True)
class Correction:
    assignment: Assignment  # as it will be, not yet saved
    fields: tuple[str, ...] = ()  # those of its settings that change
    item: Item | None = None
    file: ProblemFile | None = None  # the item's problem, corrected

    def touches(self, work: Work) -> bool:
        return self.item is None or work.item_id == self.item.pk

    def work(self) -> QuerySet[Work]:
        work = Work.objects.filter(item__assignment=self.assignment)
        return work.filter(item=self.item) if self.item else work


@dataclass(frozen=True)
class Outcome:
    student: Enrolment
    before: Decimal
    after: Decimal  # as the corrected marks give it
    protected: Decimal  # if no part may earn less than it did
    refunded: int  # parts on which attempts were spent against a wrong key


def preview(correction: Correction) -> list[Outcome]:
    """Everyone whom it would affect. Nothing is changed."""
    assignment, by_student = correction.assignment, defaultdict(list)
    items, schedule = list(assignment.items.all()), schedule_of(assignment)
    loaded = records(assignment.student_work)
    variants = dict(_revised(correction, loaded))
    for record in loaded:
        by_student[record.work.enrolment].append(record)
    outcomes = []
    for student, before in by_student.items():
        after = [_marked_again(r, correction, variants.get(r.work.pk)) for r in before]
        after = [replace(record, terms=schedule.terms(student)) for record in after]
        touched = [(new, old) for new, old in zip(after, before, strict=True) if correction.touches(old.work)]
        refunded = sum(_promise(new.work, old, keep=False, refund=True) for new, old in touched)
        totals = [total(assignment, items, student.pk, before), total(assignment, items, student.pk, after)]
        for new, old in touched:
            _promise(new.work, old, keep=True, refund=False)
        totals.append(total(assignment, items, student.pk, map(replace, after)))  # afresh, for the new promises
        if refunded or len(set(totals)) > 1:
            outcomes.append(Outcome(student, totals[0], totals[1], totals[2], refunded))
    return sorted(outcomes, key=lambda outcome: outcome.student.sort_key)


@transaction.atomic
def apply(correction: Correction, cause: Cause, *, keep: bool | None = True, refund: bool = True) -> None:
    """With `keep`, no part earns less than it did. With `refund`, attempts against a wrong key come back.

    Without `keep`, what earlier regrades kept is given up too, unless it is None.
    """
    assignment, item = correction.assignment, correction.item
    # With these held, no answer or variant can slip in under the old key unseen.
    previous = Assignment.objects.select_for_update().get(pk=assignment.pk)
    list(assignment.items.select_for_update())
    list(assignment.scores.select_for_update().order_by("pk"))
    loaded = records(correction.work())
    variants = dict(_revised(correction, loaded))
    if item and correction.file:
        item.revision = Revision.of(item.revision.problem.slug, correction.file)
        item.save(update_fields=["revision"])
        for variant in variants.values():
            variant.revision = item.revision
        Variant.objects.bulk_update(variants.values(), ["revision", "key"], batch_size=200)
    promised = []
    for record in loaded:
        promised.append(work := copy(record.work))
        work.variant = variants.get(work.pk, work.variant)
        _promise(work, record, keep, refund)
    Work.objects.bulk_update(promised, ["refunds", "kept_parts", "kept_share"], batch_size=200)
    assignment.save(update_fields=correction.fields)
    log(cause, assignment)
    if item or assignment.marking_settings != previous.marking_settings:
        # An answer that is waiting for marking in bulk goes on waiting.
        seen = Q(marks__isnull=False) | Q(request__isnull=False)
        start_run(assignment, Submission.objects.filter(seen, variant__work__in=correction.work()).distinct(), cause)
    rescore(Score.objects.filter(assignment=assignment), cause)


def _revised(correction: Correction, loaded: list[Record]) -> Iterator[tuple[int, Variant]]:
    """By the id of its work, a copy of each variant with the corrected key."""
    item, file = correction.item, correction.file
    if not item or not file:
        return
    compared = False
    for record in loaded:
        if record.work.item_id != item.pk:
            continue
        variant = record.work.variant
        try:
            revised = variant.under(file)
            # Only a model's figure can change for one student and not for another.
            if not compared or file.models != variant.instance.problem.models:
                compared = True
                if change := what_changes(variant.instance, revised.instance):
                    raise ProblemError(change)
        except ProblemError as fault:
            raise RefusedError(
                f"This correction cannot be made, because of what {record.work.enrolment} was asked: {fault}. "
                "To ask something else, give full marks for this problem and add a new one."
            ) from None
        yield record.work.pk, revised


def _marked_again(record: Record, correction: Correction, variant: Variant | None) -> Record:
    work = copy(record.work)
    work.item = copy(work.item)
    work.item.assignment = correction.assignment
    if variant:
        work.variant, work.item.revision = variant, variant.revision
    settings = correction.assignment.marking_settings
    if not variant and settings == record.work.item.assignment.marking_settings:
        return replace(record, work=work)
    sheets = [sent.sheet for sent in record.submissions]
    judgements: dict[tuple[int, str], Judgement] = {}
    for index, sent in enumerate(record.submissions):
        if any((sent.pk, part) in record.judgements for part in sent.answers):
            judged = mark(work.variant.instance, sheets[index], settings, sheets[:index])
            judgements |= {(sent.pk, part): judgement for part, judgement in judged.items()}
    return replace(record, work=work, judgements=judgements)


def _promise(work: Work, before: Record, keep: bool | None, refund: bool) -> int:
    """Sets what the regrade promises on the work as it will be. Returns how many parts get attempts back."""
    if keep:
        work.kept_parts = {part: c for part, one in before.parts.items() if (c := max(one.earned, one.kept))}
        work.kept_share = before.share
    elif keep is False:
        work.kept_parts, work.kept_share = {}, 0
    old, new = before.work.variant, work.variant
    wrong = [part for part, one in before.parts.items() if one.answers and not _same(old.key[part], new.key[part])]
    if not refund or not work.item.assignment.verdicts_at_once:
        return 0
    last = before.submissions[-1].pk if wrong else 0
    work.refunds = work.refunds | {part: [*work.refunds.get(part, ()), last] for part in wrong}
    return len(wrong)


def _same(old: Key, new: Key) -> bool:
    """But for the last digits, which rearranging a formula moves."""
    if isinstance(old, dict) and isinstance(new, dict):
        return old.keys() == new.keys() and all(_same(old[name], new[name]) for name in old)
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(_same, old, new))
    numbers = isinstance(old, int | float) and isinstance(new, int | float)
    return isclose(old, new, rel_tol=1e-6) if numbers else bool(old == new)

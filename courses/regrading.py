"""A true regrade: the stored answers are marked again, against the givens that each student saw."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass, replace
from decimal import Decimal
from math import isclose

from django.db import connection, transaction
from django.db.models import Exists, Model, OuterRef, Q, QuerySet

from bank.errors import ProblemError
from bank.models import Revision, Variant
from bank.problem_file import ProblemFile
from bank.revising import what_changes
from bank.steps.base import Key
from courses.building import RefusedError
from courses.bulk import start_run
from courses.models import Assignment, Enrolment, Item, Work
from courses.records import Record, records
from courses.schedule import schedule_of
from courses.scores import Cause, chunks, ensure_scores, log, rescore, total
from grading.marking import mark
from grading.models import Mark, Submission
from grading.verdicts import Judgement


@dataclass(frozen=True)
class Correction:
    assignment: Assignment  # as it will be, not yet saved
    fields: tuple[str, ...] = ()  # those of its settings that change
    item: Item | None = None
    file: ProblemFile | None = None  # the item's problem, corrected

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
    assignment, outcomes = correction.assignment, []
    items, schedule = list(assignment.items.all()), schedule_of(assignment)
    for ids in chunks(list(assignment.student_work.values_list("enrolment", flat=True).distinct())):
        work = Work.objects.filter(item__assignment=assignment, enrolment__in=ids)
        earned: dict[int, dict[int, Decimal]] = defaultdict(dict)
        for student_id, item_id, points in work.values_list("enrolment", "item", "points"):
            earned[student_id][item_id] = points
        loaded, by_student = records(correction.work().filter(enrolment__in=ids)), defaultdict(list)
        variants = dict(_revised(correction, loaded))
        for record in loaded:
            by_student[record.work.enrolment].append(record)
        for student, before in by_student.items():

            def worth(
                found: Iterable[Record], pk: int = student.pk, others: dict[int, Decimal] = earned[student.pk]
            ) -> Decimal:
                return total(assignment, items, pk, others | {record.work.item_id: record.points for record in found})

            terms = schedule.terms(student)
            after = [replace(_marked_again(r, correction, variants.get(r.work.pk)), terms=terms) for r in before]
            pairs = list(zip(after, before, strict=True))
            refunded = sum(_promise(new.work, old, keep=False, refund=True) for new, old in pairs)
            was, falls_to = worth(before), worth(after)
            for new, old in pairs:
                _promise(new.work, old, keep=True, refund=False)
            protected = worth(replace(record) for record in after)  # afresh, for the new promises
            if refunded or not was == falls_to == protected:
                outcomes.append(Outcome(student, was, falls_to, protected, refunded))
    return sorted(outcomes, key=lambda outcome: outcome.student.sort_key)


@transaction.atomic
def apply(correction: Correction, cause: Cause, *, keep: bool = True, refund: bool = True) -> None:
    """With `keep`, no part earns less than it did. With `refund`, attempts against a wrong key come back."""
    assignment, item = correction.assignment, correction.item
    # With these held, no variant or answer can slip in under the old key unseen.
    previous = Assignment.objects.select_for_update(no_key=True).get(pk=assignment.pk)
    list(assignment.items.select_for_update(no_key=True).order_by("pk"))
    ensure_scores(set(correction.work().values_list("enrolment", flat=True)), [assignment])
    list(assignment.scores.select_for_update().order_by("pk").values_list("pk"))
    revision = Revision.of(item.revision.problem.slug, correction.file) if item and correction.file else None
    for ids in chunks(list(correction.work().values_list("pk", flat=True))):
        loaded = records(Work.objects.filter(pk__in=ids))
        variants, promised = dict(_revised(correction, loaded)), []
        for record in loaded:
            promised.append(work := copy(record.work))
            work.variant = variants.get(work.pk, work.variant)
            _promise(work, record, keep, refund)
        _write(Work, promised, ["refunds", "kept_parts", "kept_after", "bonus"])
        if revision:
            _write(Variant, variants.values(), ["key"])
            Variant.objects.filter(pk__in=[variant.pk for variant in variants.values()]).update(revision=revision)
    if item and revision:
        item.revision = revision
        item.save(update_fields=["revision"])
    assignment.save(update_fields=correction.fields)
    log(cause, assignment)
    if revision or assignment.marking_settings != previous.marking_settings:
        # An answer that is waiting for marking in bulk goes on waiting.
        seen = Exists(Mark.objects.filter(submission=OuterRef("pk"))) | Q(request__isnull=False)
        start_run(assignment, Submission.objects.filter(seen, variant__work__in=correction.work()), cause)
    if revision:  # each score follows as its marks arrive
        queued = correction.work().filter(variant__submissions__request__isnull=False)
        Work.objects.filter(pk__in=queued.values("pk")).update(pending=True)
        assignment.scores.filter(enrolment__in=queued.values("enrolment")).update(pending=True)
        # Points given on paper are shares of a part's worth, and no mark will arrive to bring them up to date.
        rescore(assignment.scores.exclude(enrolment__in=queued.values("enrolment")), cause)
    else:
        rescore(assignment.scores.all(), cause)


def _write(model: type[Model], rows: Iterable[Model], names: list[str]) -> None:
    """Django's bulk_update takes longer to build its statement than the keys take to work out."""
    fields = [field for name in names for field in model._meta.concrete_fields if field.name == name]
    columns = ", ".join(f"{connection.ops.quote_name(name)} = %s" for name in names)
    values = [[*(f.get_db_prep_save(getattr(row, f.name), connection) for f in fields), row.pk] for row in rows]
    with connection.cursor() as cursor:
        cursor.executemany(f"UPDATE {model._meta.db_table} SET {columns} WHERE id = %s", values)


def _revised(correction: Correction, loaded: list[Record]) -> Iterator[tuple[int, Variant]]:
    """By the id of its work, a copy of each variant with the corrected key."""
    item, file = correction.item, correction.file
    if not item or not file:
        return
    compared, same_models = False, file.models == item.revision.file.models
    for record in loaded:
        if record.work.item_id != item.pk:
            continue
        variant = record.work.variant
        try:
            revised = variant.under(file)
            # Only a model's figure can change for one student and not for another.
            if not (compared and same_models):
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


def _promise(work: Work, before: Record, keep: bool, refund: bool) -> int:
    """Sets what the regrade promises on the work as it will be. Returns how many parts get attempts back."""
    if keep:
        work.kept_parts = {part: c for part, one in before.parts.items() if (c := max(one.earned, one.kept))}
        work.kept_after = before.submissions[-1].pk if before.submissions else 0
        reweighted = before.share(before.work.item.revision.file.parts) - before.share(work.variant.revision.file.parts)
        work.bonus = max(before.work.bonus + reweighted, 0)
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

"""Regrades: the stored answers are marked again, against the givens that each student saw."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from copy import copy
from dataclasses import dataclass, replace
from decimal import Decimal

from django.db import connection, transaction
from django.db.models import Exists, Model, OuterRef, Q, QuerySet

from bank.errors import ProblemError
from bank.models import Revision, Variant
from bank.problem_file import ProblemFile
from bank.revising import same_key, what_changes
from courses.assignments import floors, settings_rules
from courses.assignments.bulk_marking import start_run
from courses.errors import RefusedError, StaleError, require_valid
from courses.locking import (
    lock_assignment,
    lock_items,
    lock_scores,
)
from courses.models import Assignment, Change, Enrolment, Item, Work
from courses.scoring.policy import plain_points
from courses.scoring.records import Record, records
from courses.scoring.schedule import Schedule, schedule_of
from courses.scoring.scores import Cause, chunks, ensure_scores, log, rescore, total
from grading.marking import mark
from grading.models import Mark, Submission
from grading.verdicts import Judgement


class UnseenLossError(StaleError):
    """A student would lose points who was not in the preview."""


@dataclass(frozen=True)
class Correction:
    """A change to an assignment's settings, or to one of its problems, that needs a regrade."""

    assignment: Assignment  # as it will be, not yet saved
    fields: tuple[str, ...] = ()  # those of its settings that change
    item: Item | None = None
    file: ProblemFile | None = None  # the item's problem, corrected
    based_on: ProblemFile | None = None  # the library's version that `file` was made from

    def work(self) -> QuerySet[Work]:
        work = Work.objects.filter(item__assignment=self.assignment)
        return work.filter(item=self.item) if self.item else work


@dataclass(frozen=True)
class RegradeOutcome:
    """What a regrade would do to one student's score."""

    student: Enrolment
    before: Decimal
    after: Decimal  # as the corrected marks give it
    protected: Decimal  # if no part may earn less than it did
    refunded: int  # parts on which attempts were spent against a wrong key

    @property
    def loses(self) -> bool:
        """Whether they lose on some part, even if they gain as much on another."""
        return self.after < self.protected


@dataclass(frozen=True)
class RegradedWork:
    """One student's work on one problem, before the correction and after it."""

    before: Record
    fallen: Record  # if scores may fall
    protected: Record
    wrong_keys: list[str]  # the parts on which attempts can be given back


def preview(correction: Correction) -> list[RegradeOutcome]:
    """Returns the outcome for every student whom the correction would affect. Nothing is changed."""
    assignment, outcomes = correction.assignment, []
    items, schedule = list(assignment.items.all()), schedule_of(assignment)
    for ids in chunks(list(assignment.student_work.values_list("enrolment", flat=True).distinct())):
        work = Work.objects.filter(item__assignment=assignment, enrolment__in=ids)
        earned: dict[int, dict[int, Decimal]] = defaultdict(dict)
        for student_id, item_id, points in work.values_list("enrolment", "item", "points"):
            earned[student_id][item_id] = points
        by_student = defaultdict(list)
        of_students = correction.work().filter(enrolment__in=ids)
        for one in _regraded(correction, records(of_students), schedule):
            by_student[one.before.work.enrolment].append(one)
        for student, theirs in by_student.items():
            was, falls_to, protected = (
                total(assignment, items, student.pk, earned[student.pk] | {r.work.item_id: r.points for r in state})
                for state in zip(*((one.before, one.fallen, one.protected) for one in theirs), strict=True)
            )
            refunded = sum(len(one.wrong_keys) for one in theirs)
            if refunded or not was == falls_to == protected:
                outcomes.append(RegradeOutcome(student, was, falls_to, protected, refunded))
    return sorted(outcomes, key=lambda outcome: outcome.student.sort_key)


@transaction.atomic
def apply(
    correction: Correction,
    cause: Cause,
    *,
    keep: bool = True,
    refund: bool = True,
    losers: Collection[int] | None = None,
) -> None:
    """Saves the correction, and has the answers marked or scored again.

    With `keep`, no part earns less than it did. With `refund`, attempts against a wrong key come back.

    `losers` are the students whom the preview showed as losing. If there are now others, nothing is changed.
    """
    assignment, item = correction.assignment, correction.item
    previous = lock_assignment(assignment)
    require_valid(settings_rules.faults(previous, assignment, correction.fields))
    lock_items(assignment.items.all())
    ensure_scores(set(correction.work().values_list("enrolment", flat=True)), [assignment])
    lock_scores(assignment.scores.all())
    if item and not assignment.items.filter(pk=item.pk, revision=item.revision_id).exists():
        raise StaleError("Someone has just corrected this problem in another way. Reload the page.")
    revision = Revision.of(item.revision.problem.slug, correction.file) if item and correction.file else None
    _delete_incompatible_trials(correction)
    log(cause, assignment)
    schedule = schedule_of(assignment)
    for ids in chunks(list(correction.work().values_list("pk", flat=True))):
        found = list(_regraded(correction, records(Work.objects.filter(pk__in=ids)), schedule, only_losses=True))
        losing = [one for one in found if one.protected is not one.fallen]
        if losers is not None and any(one.before.work.enrolment_id not in losers for one in losing):
            raise UnseenLossError("Since the preview, more students stand to lose. Nothing has changed: look again.")
        _bulk_update(
            Work,
            (_with_floors_and_refunds(one, keep, refund) for one in found),
            ["refunds", "kept_parts", "kept_after", "bonus"],
        )
        Change.objects.bulk_create(_floor_log_entry(one, cause) for one in losing if keep)
        if revision:
            variants = [one.fallen.work.variant for one in found]
            _bulk_update(Variant, variants, ["key", "format_version"])
            Variant.objects.filter(pk__in=[variant.pk for variant in variants]).update(revision=revision)
    if item and revision:
        item.revision = revision
        if correction.based_on:
            item.based_on = Revision.of(revision.problem.slug, correction.based_on)
        item.save(update_fields=["revision", "based_on"])
    assignment.save(update_fields=correction.fields)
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


def _bulk_update(model: type[Model], rows: Iterable[Model], names: list[str]) -> None:
    """Updates the named fields of many rows.

    Django's bulk_update takes longer to build its statement than the keys take to work out.
    """
    fields = [field for name in names for field in model._meta.concrete_fields if field.name == name]
    columns = ", ".join(f"{connection.ops.quote_name(name)} = %s" for name in names)
    values = [[*(f.get_db_prep_save(getattr(row, f.name), connection) for f in fields), row.pk] for row in rows]
    with connection.cursor() as cursor:
        cursor.executemany(f"UPDATE {model._meta.db_table} SET {columns} WHERE id = %s", values)


def _revised(variant: Variant, file: ProblemFile, compare: bool = True) -> Variant:
    """Returns a copy of the variant with the corrected key. Raises ProblemError if the file changes the question."""
    revised = variant.with_corrected_key(file)
    if compare and (change := what_changes(variant.instance, revised.instance)):
        raise ProblemError(change)
    return revised


def _delete_incompatible_trials(correction: Correction) -> None:
    """Deletes staff's trials whose question the correction would change.

    Staff lose nothing by starting again, so what they were asked never stands in the way.
    """
    if correction.file:
        for trial in correction.work().exclude(enrolment__role=Enrolment.Role.STUDENT).select_related("variant"):
            try:
                _revised(trial.variant, correction.file)
            except ProblemError:
                trial.delete()


def _regraded(
    correction: Correction, loaded: list[Record], schedule: Schedule, only_losses: bool = False
) -> Iterator[RegradedWork]:
    """Yields each record as it is before the correction and after it.

    With `only_losses`, work that has nothing to lose is not marked again, so its gains are not shown.
    """
    item, file, compare = correction.item, correction.file, True
    for record in loaded:
        work, variant = record.work, None
        if item and file:
            try:
                variant = _revised(work.variant, file, compare)
            except ProblemError as fault:
                raise RefusedError(
                    f"This correction cannot be made, because of what {work.enrolment} was asked: {fault}. "
                    "To ask something else, give full marks for this problem and add a new one."
                ) from None
            # Only a model's figure can change for one student and not for another.
            compare = file.models != item.revision.file.models
        # The marks of an earlier regrade may still be on their way.
        before = _marked_again(record) if record.queued else record
        after = _corrected(before, correction, variant, schedule)
        can_lose = not only_losses or any(one.earned or one.kept for one in before.parts.values())
        if can_lose and (variant or correction.assignment.marking_settings != work.item.assignment.marking_settings):
            after = _marked_again(after)
        fallen = floors.keep_earlier_floors(before, after)
        wrong_keys = [
            part
            for part, one in before.parts.items()
            if variant and one.answers and not same_key(work.variant.key[part], variant.key[part])
        ]
        yield RegradedWork(
            before,
            fallen,
            fallen if work.enrolment.is_staff else floors.set_credit_floors(before, fallen),
            wrong_keys if correction.assignment.verdicts_at_once else [],
        )


def _corrected(record: Record, correction: Correction, variant: Variant | None, schedule: Schedule) -> Record:
    work = copy(record.work)
    work.item = copy(work.item)
    work.item.assignment = correction.assignment
    if variant:
        work.variant, work.item.revision = variant, variant.revision
    return replace(
        record, work=work, terms=schedule.terms(work.enrolment) if correction.assignment.late_credit else None
    )


def _marked_again(record: Record) -> Record:
    """Returns the record with its answers marked afresh, in memory. One that has never been marked stays so."""
    settings, sheets = record.work.item.assignment.marking_settings, [sent.sheet for sent in record.submissions]
    judgements: dict[tuple[int, str], Judgement] = {}
    for index, sent in enumerate(record.submissions):
        if any((sent.pk, part) in record.judgements for part in sent.answers):
            judged = mark(record.work.variant.instance, sheets[index], settings, sheets[:index])
            judgements |= {(sent.pk, part): judgement for part, judgement in judged.items()}
    return replace(record, judgements=judgements)


def _with_floors_and_refunds(one: RegradedWork, keep: bool, refund: bool) -> Work:
    work = (one.protected if keep else one.fallen).work
    if refund and one.wrong_keys:
        last = one.before.submissions[-1].pk
        work.refunds = work.refunds | {part: [*work.refunds.get(part, ()), last] for part in one.wrong_keys}
    return work


def _floor_log_entry(one: RegradedWork, cause: Cause) -> Change:
    work, floor = one.before.work, floors.Floor(one.protected)
    reason = (
        f"Floor set on {work.item}, {floor.where}: it keeps {plain_points(one.protected.points)}, "
        f"where the answers earn {plain_points(floor.lifted)}"
    )
    return Change(assignment_id=work.item.assignment_id, enrolment_id=work.enrolment_id, by=cause.by, reason=reason)

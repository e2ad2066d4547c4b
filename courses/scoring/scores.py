"""Keeps the stored scores in step with the marks, and logs each change."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple, TypeVar

from django.db import models, transaction
from django.db.models import QuerySet

from courses.locking import (
    lock_scores,
)
from courses.models import Assignment, Change, Enrolment, Item, MarkingRun, Score, User, Work
from courses.scoring.pools import assigned_items
from courses.scoring.records import records

CHUNK = 200
T = TypeVar("T")


class Cause(NamedTuple):
    """Why a score changed, and who changed it, for the log."""

    reason: str
    by: User | None = None


MARKED = Cause("Answers marked")


def log(cause: Cause, assignment: Assignment, student: Enrolment | None = None) -> None:
    Change.objects.create(assignment=assignment, enrolment=student, by=cause.by, reason=cause.reason)


def chunks(rows: list[T]) -> Iterator[list[T]]:
    """Splits a list into short ones, so that memory does not grow with the class."""
    return (rows[start : start + CHUNK] for start in range(0, len(rows), CHUNK))


def total(assignment: Assignment, items: Iterable[Item], student_id: int, earned: Mapping[int, Decimal]) -> Decimal:
    """Returns a student's total over the problems that they were given.

    `earned` is by item. A problem with full marks counts even for a student who never opened it.
    """
    given = (
        i.points if i.full_marks else earned.get(i.pk, Decimal(0))
        for i in assigned_items(assignment, items, student_id, earned)
    )
    return sum(given, Decimal(0))


def _save(model: type[models.Model], changed: Mapping[int, tuple[Decimal, bool, bool]]) -> None:
    """Writes points and flags, with one statement for each different outcome, of which there are few.

    Django's bulk_update is far slower.
    """
    alike = defaultdict(list)
    for pk, outcome in changed.items():
        alike[outcome].append(pk)
    for (points, started, pending), ids in alike.items():
        model._base_manager.filter(pk__in=ids).update(points=points, started=started, pending=pending)


@transaction.atomic(savepoint=False)
def rescore(scores: QuerySet[Score], cause: Cause) -> None:
    """Works these scores out again from their marks, and logs each change of points."""
    # The lock comes before the reading, so that of two workers the later one sees both sets of marks.
    for rows in chunks(lock_scores(scores)):
        _update_work_points(
            Work.objects.filter(
                enrolment__in={r.enrolment_id for r in rows}, item__assignment__in={r.assignment_id for r in rows}
            ),
            rows,
        )
        _update_totals(rows, lambda row: cause)


def _update_work_points(work: QuerySet[Work], locked: Iterable[Score]) -> None:
    held = {(row.enrolment_id, row.assignment_id) for row in locked}
    changed = {}
    for record in records(work):
        row, outcome = record.work, (record.points, record.started, record.pending)
        if (row.enrolment_id, row.item.assignment_id) in held and outcome != (row.points, row.started, row.pending):
            changed[row.pk] = outcome
    _save(Work, changed)


def _update_totals(rows: list[Score], cause_of: Callable[[Score], Cause]) -> None:
    items: dict[int, list[Item]] = defaultdict(list)
    for item in Item.objects.filter(assignment__in={row.assignment_id for row in rows}).select_related("assignment"):
        items[item.assignment_id].append(item)
    work = Work.objects.filter(
        enrolment__in={row.enrolment_id for row in rows}, item__in=[i for own in items.values() for i in own]
    )
    parts = {
        (student, item): rest
        for student, item, *rest in work.values_list("enrolment", "item", "points", "started", "pending")
    }
    changed, changes = {}, []
    for row in rows:
        theirs = items[row.assignment_id]
        own = {item.pk: parts[row.enrolment_id, item.pk] for item in theirs if (row.enrolment_id, item.pk) in parts}
        earned = {pk: Decimal(str(points)) for pk, (points, _, _) in own.items()}
        points = total(theirs[0].assignment, theirs, row.enrolment_id, earned) if theirs else Decimal(0)
        outcome = (points, bool(points) or any(one[1] for one in own.values()), any(one[2] for one in own.values()))
        if outcome != (row.points, row.started, row.pending):
            changed[row.pk] = outcome
        if points != row.points:
            reason, by = cause_of(row)
            whose = {"assignment_id": row.assignment_id, "enrolment_id": row.enrolment_id}
            changes.append(Change(**whose, by=by, reason=reason, before=row.points, after=points))
    _save(Score, changed)
    Change.objects.bulk_create(changes)


def ensure_scores(student_ids: Iterable[int], assignments: Collection[Assignment]) -> None:
    """Creates the score rows that are missing, as not started."""
    blank = (
        Score(assignment=a, enrolment_id=pk, started=False, pending=False) for pk in student_ids for a in assignments
    )
    Score.objects.bulk_create(blank, ignore_conflicts=True, batch_size=500)


@transaction.atomic
def rescore_students(students: Iterable[Enrolment], assignments: Iterable[Assignment], cause: Cause) -> None:
    """Rescores these students, even those with no score yet, who may be owed full marks for a broken problem."""
    ids, assignments = [student.pk for student in students], list(assignments)
    ensure_scores(ids, assignments)
    rescore(Score.objects.filter(assignment__in=assignments, enrolment__in=ids), cause)


def rescore_after_enrolment_change(students: list[Enrolment], cause: Cause) -> None:
    """Rescores students of one course who are new to it, or whose section or extra time has changed."""
    if students:
        published = students[0].course.assignments.exclude(published_at=None)
        rescore_students(students, published.filter(items__full_marks=True).distinct(), cause)
        rescore(Score.objects.filter(enrolment__in=students, started=True), cause)


def score_marks(jobs: Mapping[int, int | None], **_: object) -> Callable[[], None]:
    """Locks the scores of variants that are about to get marks, and returns what to do once they have them.

    `jobs` has each variant, with the bulk job that asked. Whoever locks both a score and a request to mark
    takes the score first, so they cannot deadlock.
    """
    work = Work.objects.filter(variant__in=jobs)
    asked_by = {
        (student, assignment): jobs[variant]
        for variant, student, assignment in work.values_list("variant", "enrolment", "item__assignment")
    }
    scores = Score.objects.filter(enrolment__in={s for s, _ in asked_by}, assignment__in={a for _, a in asked_by})
    rows = [row for row in lock_scores(scores) if (row.enrolment_id, row.assignment_id) in asked_by]
    bulk = set(jobs.values()) - {None}
    runs = MarkingRun.objects.filter(job__in=bulk).select_related("by") if bulk else ()
    causes: dict[int | None, Cause] = {run.job_id: Cause(run.reason, run.by) for run in runs}

    def finish() -> None:
        _update_work_points(work, rows)
        _update_totals(rows, lambda row: causes.get(asked_by[row.enrolment_id, row.assignment_id], MARKED))

    return finish

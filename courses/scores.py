"""Keeps the stored scores in step with the marks, and logs each change."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet

from courses.models import Assignment, Change, Enrolment, Item, MarkingRun, Score, User, Work
from courses.pools import dealt
from courses.records import Record, records


class Cause(NamedTuple):
    reason: str
    by: User | None = None


MARKED = Cause("Answers marked")


def log(cause: Cause, assignment: Assignment, student: Enrolment | None = None) -> None:
    Change.objects.create(assignment=assignment, enrolment=student, by=cause.by, reason=cause.reason)


def total(assignment: Assignment, items: Iterable[Item], student_id: int, own: Iterable[Record]) -> Decimal:
    """A problem with full marks counts even for a student who never opened it."""
    by_item = {record.work.item_id: record for record in own}
    unopened = (item for item in dealt(assignment, items, student_id, by_item) if item.pk not in by_item)
    given = sum((item.points for item in unopened if item.full_marks), Decimal(0))
    return given + sum(record.points for record in by_item.values())


@transaction.atomic
def rescore(scores: QuerySet[Score], cause: Cause, causes: Mapping[tuple[int, int], Cause] | None = None) -> None:
    """`causes` has any that differ from `cause`, by enrolment and assignment."""
    # The lock comes before the reading, so that of two workers the later one sees both sets of marks.
    rows = list(scores.select_for_update(of=["self"]).order_by("pk"))
    assignments = Assignment.objects.prefetch_related("items").in_bulk({row.assignment_id for row in rows})
    work = Work.objects.filter(enrolment__in={row.enrolment_id for row in rows}, item__assignment__in=assignments)
    found = defaultdict(list)
    for record in records(work):
        found[record.work.enrolment_id, record.work.item.assignment_id].append(record)
    changed, changes = [], []
    for row in rows:
        assignment, own = assignments[row.assignment_id], found[row.enrolment_id, row.assignment_id]
        points = total(assignment, assignment.items.all(), row.enrolment_id, own)
        now = (points, bool(points) or any(r.started for r in own), any(r.pending for r in own))
        if points != row.points:
            reason, by = (causes or {}).get((row.enrolment_id, row.assignment_id), cause)
            changes.append(
                Change(
                    assignment=assignment,
                    enrolment_id=row.enrolment_id,
                    by=by,
                    reason=reason,
                    before=row.points,
                    after=points,
                )
            )
        if now != (row.points, row.started, row.pending):
            row.points, row.started, row.pending = now
            changed.append(row)
    Score.objects.bulk_update(changed, ["points", "started", "pending"], batch_size=200)
    Change.objects.bulk_create(changes)


@transaction.atomic
def rescore_students(students: Iterable[Enrolment], assignments: Iterable[Assignment], cause: Cause) -> None:
    """Also for those with no score yet, who may be owed full marks for a broken problem."""
    students, assignments = list(students), list(assignments)
    blank = (Score(assignment=a, enrolment=s, started=False, pending=False) for a in assignments for s in students)
    Score.objects.bulk_create(blank, ignore_conflicts=True, batch_size=500)
    rescore(Score.objects.filter(assignment__in=assignments, enrolment__in=students), cause)


def rescore_moved(students: list[Enrolment], cause: Cause) -> None:
    """For students of one course who are new to it, or whose section or extra time has changed."""
    if students:
        published = students[0].course.assignments.exclude(published_at=None)
        rescore_students(students, published.filter(items__full_marks=True).distinct(), cause)
        rescore(Score.objects.filter(enrolment__in=students, started=True), cause)


def rescore_marked(jobs: Mapping[int, int | None], **_: object) -> None:
    """`jobs` has each variant that has new marks, with the bulk job that asked for them."""
    work = Work.objects.filter(variant__in=jobs)
    causes = {}
    if runs := {
        run.job_id: run for run in MarkingRun.objects.filter(job__in=set(jobs.values()) - {None}).select_related("by")
    }:
        for variant, student, assignment in work.values_list("variant", "enrolment", "item__assignment"):
            if run := runs.get(jobs[variant] or 0):
                causes[student, assignment] = Cause(run.reason, run.by)
    same = work.filter(enrolment=OuterRef("enrolment"), item__assignment=OuterRef("assignment"))
    rescore(Score.objects.filter(Exists(same), enrolment__in=work.values("enrolment")), MARKED, causes)

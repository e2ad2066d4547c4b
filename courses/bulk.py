"""Marking many of an assignment's submissions at once."""

from django.db import transaction
from django.db.models import QuerySet

from courses.exams import collect
from courses.models import Assignment, MarkingRun, User
from courses.scores import Cause
from grading.models import BulkJob, Submission
from grading.queue import Progress, progress, start_bulk_job


def lock(assignment: Assignment) -> None:
    """Every change by staff takes this first, so that no two of them can wait for each other."""
    Assignment.objects.select_for_update(no_key=True).get(pk=assignment.pk)


def lock_all(assignment: Assignment) -> None:
    """With these held, no variant, answer or mark can slip in unseen."""
    lock(assignment)
    list(assignment.items.select_for_update(no_key=True).order_by("pk").values_list("pk"))
    list(assignment.scores.select_for_update().order_by("pk").values_list("pk"))


@transaction.atomic
def start_run(assignment: Assignment, submissions: QuerySet[Submission], cause: Cause) -> BulkJob:
    lock(assignment)
    job = start_bulk_job(submissions, assignment.marking_settings)
    if job.total:
        MarkingRun.objects.create(assignment=assignment, job=job, by=cause.by, reason=cause.reason)
    return job


def mark_in_bulk(assignment: Assignment, by: User | None = None) -> BulkJob:
    """Takes in all that have no marks, including any that an earlier run has not finished."""
    collect(assignment.student_work)
    return start_run(assignment, assignment.student_submissions.filter(marks=None), Cause("Marked in bulk", by))


def latest_progress(assignment: Assignment) -> Progress | None:
    run = assignment.runs.select_related("job").order_by("pk").last()
    return progress(run.job) if run else None

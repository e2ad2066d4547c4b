"""Marking many of an assignment's submissions at once."""

from django.db import transaction
from django.db.models import QuerySet

from courses.answering.exams import submit_expired_drafts
from courses.locking import lock_assignment
from courses.models import Assignment, MarkingRun, User
from courses.scoring.scores import Cause
from grading.models import BulkJob, Submission
from grading.queue import Progress, progress, start_bulk_job


@transaction.atomic
def start_run(assignment: Assignment, submissions: QuerySet[Submission], cause: Cause) -> BulkJob:
    """Queues the submissions as a bulk job, and records who asked and why."""
    lock_assignment(assignment)
    job = start_bulk_job(submissions, assignment.marking_settings)
    if job.total:
        MarkingRun.objects.create(assignment=assignment, job=job, by=cause.by, reason=cause.reason)
    return job


def mark_in_bulk(assignment: Assignment, by: User | None = None) -> BulkJob:
    """Queues every student submission that has no marks, including any that an earlier run has not finished."""
    submit_expired_drafts(assignment.student_work)
    return start_run(assignment, assignment.student_submissions.filter(marks=None), Cause("Marked in bulk", by))


def latest_progress(assignment: Assignment) -> Progress | None:
    run = assignment.runs.select_related("job").order_by("pk").last()
    return progress(run.job) if run else None

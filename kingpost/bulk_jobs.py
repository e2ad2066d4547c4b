"""What the commands that mark in bulk share: finding the assignment, and following the job."""

import time

from django.core.management.base import CommandError, OutputWrapper
from django.db import connection

from courses.assignments.bulk_marking import latest_progress
from courses.models import Assignment
from kingpost import worker

STALLED_SECONDS = 60


def require_site() -> None:
    if Assignment._meta.db_table not in connection.introspection.table_names():
        raise CommandError("There is no site here. Use the same KINGPOST_DATA or DATABASE_URL as for serve.")


def assignment_numbered(number: int) -> Assignment:
    require_site()
    found = Assignment.objects.filter(pk=number).first()
    if found is None:
        raise CommandError(f"There is no assignment {number}.")
    return found


def follow_job(assignment: Assignment, stdout: OutputWrapper) -> None:
    """Prints the progress of an assignment's bulk marking until it ends. Raises if it stalls or any marking fails."""
    if worker.is_embedded():
        worker.start()  # the site may not be running, and it cannot read this process's queue
    shown, changed_at = None, time.monotonic()
    while True:
        state = latest_progress(assignment)  # a later job takes over what is left of this one
        assert state
        if state != shown:
            stdout.write(f"Marked {state.done} of {state.total} submissions.")
            stdout.flush()
            shown, changed_at = state, time.monotonic()
        if not state.waiting:
            break
        if time.monotonic() - changed_at > STALLED_SECONDS:
            raise CommandError("Nothing is being marked. The job is saved, and goes on once a worker runs.")
        time.sleep(0.25)
    if state.failed:
        raise CommandError(f"The grader failed on {state.failed}. They stay pending, and the log says why.")

import time
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import connection

from courses.bulk import latest_progress, mark_in_bulk
from courses.models import Assignment
from grading.queue import Progress
from kingpost import worker

STALLED_SECONDS = 60


class Command(BaseCommand):
    help = "Marks an assignment's unmarked submissions in bulk. With no assignment, lists those that have some."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("assignment", type=int, nargs="?", help="the number in the assignment's address")

    def handle(self, *, assignment: int | None, **_: Any) -> None:
        if Assignment._meta.db_table not in connection.introspection.table_names():
            raise CommandError("There is no site here. Use the same KINGPOST_DATA or DATABASE_URL as for serve.")
        if assignment is None:
            waiting = Assignment.objects.filter(scores__pending=True).select_related("course").distinct()
            self.stdout.write("\n".join(f"{a.pk}  {a.course}: {a}" for a in waiting) or "Everything is marked.")
            return
        found = Assignment.objects.filter(pk=assignment).first()
        if found is None:
            raise CommandError(f"There is no assignment {assignment}.")
        if worker.is_embedded():
            worker.start()  # the site may not be running, and it cannot read this process's queue
        if not mark_in_bulk(found).total:
            self.stdout.write("Everything is marked.")
        elif failed := self._follow(found).failed:
            raise CommandError(f"The grader failed on {failed}. They stay pending, and the log says why.")

    def _follow(self, assignment: Assignment) -> Progress:
        shown, changed_at = None, time.monotonic()
        while True:
            state = latest_progress(assignment)  # a later job takes over what is left of this one
            assert state
            if state != shown:
                self.stdout.write(f"Marked {state.done} of {state.total} submissions.")
                self.stdout.flush()
                shown, changed_at = state, time.monotonic()
            if not state.waiting:
                return state
            if time.monotonic() - changed_at > STALLED_SECONDS:
                raise CommandError("Nothing is being marked. The job is saved, and goes on once a worker runs.")
            time.sleep(0.25)

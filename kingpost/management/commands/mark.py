import time
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from courses.building import mark_in_bulk
from courses.models import Assignment
from grading.queue import progress
from kingpost import worker


class Command(BaseCommand):
    help = "Marks an assignment's unmarked submissions in bulk. With no assignment, lists those that have some."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("assignment", type=int, nargs="?", help="the number in the assignment's address")

    def handle(self, *, assignment: int | None, **_: Any) -> None:
        if assignment is None:
            waiting = Assignment.objects.filter(scores__pending=True).select_related("course").distinct()
            self.stdout.write("\n".join(f"{a.pk}  {a.course}: {a}" for a in waiting) or "Everything is marked.")
            return
        found = Assignment.objects.filter(pk=assignment).first()
        if found is None:
            raise CommandError(f"There is no assignment {assignment}.")
        if worker.is_embedded():
            worker.start()  # the site may not be running, and it cannot read this process's queue
        job, shown = mark_in_bulk(found), None
        while True:
            state = progress(job)
            if state != shown:
                self.stdout.write(f"Marked {state.done} of {state.total} submissions.")
                self.stdout.flush()
            if not state.waiting:
                break
            shown = state
            time.sleep(0.25)
        if state.failed:
            raise CommandError(f"The grader failed on {state.failed}. They stay pending, and the log says why.")

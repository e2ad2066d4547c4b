"""`kingpost mark`, which marks an assignment's answers in bulk."""

from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand

from courses.assignments.bulk_marking import mark_in_bulk
from courses.models import Assignment
from kingpost.bulk_jobs import assignment_numbered, follow_job, require_site


class Command(BaseCommand):
    help = "Marks an assignment's unmarked submissions in bulk. With no assignment, lists those that have some."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("assignment", type=int, nargs="?", help="the number in the assignment's address")

    def handle(self, *, assignment: int | None, **_: Any) -> None:
        if assignment is None:
            require_site()
            waiting = Assignment.objects.filter(scores__pending=True).select_related("course").distinct()
            self.stdout.write("\n".join(f"{a.pk}  {a.course}: {a}" for a in waiting) or "Everything is marked.")
            return
        found = assignment_numbered(assignment)
        if mark_in_bulk(found).total:
            follow_job(found, self.stdout)
        else:
            self.stdout.write("Everything is marked.")

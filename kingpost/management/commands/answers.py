"""`kingpost answers`, which uploads a sheet of answers or writes its template."""

from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from bank.errors import ProblemError
from courses.errors import RefusedError
from courses.models import Assignment, User
from courses.paper.answer_sheets import AnswerSheetPlan, plan_answers
from courses.paper.blank_sheet import FORMATS, template
from courses.paper.scripts import store_scripts
from courses.scoring.scores import Cause
from courses.scoring.typed_text import storable
from courses.spreadsheets.answers import COMMAS, is_heading
from courses.spreadsheets.reading import content_of, read_table
from courses.spreadsheets.table import SheetError
from kingpost.bulk_jobs import assignment_numbered, follow_job


class Command(BaseCommand):
    help = "Uploads a sheet of students' answers, or writes the template for one."

    def add_arguments(self, parser: ArgumentParser) -> None:
        # Not subparsers, after which Django's own options, such as --settings, would be refused.
        parser.add_argument(
            "action",
            choices=("upload", "template"),
            help="upload previews a sheet; template draws every student's numbers, and writes a .xlsx or .csv file",
        )
        parser.add_argument("assignment", type=int, help="the number in the assignment's address")
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--confirm", action="store_true", help="store the answers and mark them")
        parser.add_argument("--by", metavar="USERNAME", help="the member of staff to log; points for drawings need one")
        parser.add_argument("--commas", choices=COMMAS, help="how to take 1,250; worked out unless given")
        parser.add_argument("--encoding", default="", help="of a text file, such as cp1251; worked out unless given")

    def handle(self, *, action: str, assignment: int, file: Path, **options: Any) -> None:
        try:
            if action == "template":
                self._template(assignment_numbered(assignment), file)
            else:
                self._upload(assignment_numbered(assignment), file, options)
        except (SheetError, RefusedError, ProblemError) as error:
            raise CommandError(f"{file}: {error}") from None

    def _template(self, assignment: Assignment, file: Path) -> None:
        if (kind := file.suffix.lower().removeprefix(".")) not in FORMATS:
            raise CommandError(f"{file}: The name must end in .xlsx or .csv.")
        if file.exists():
            raise CommandError(f"{file}: It exists, and may have answers in it. Choose another name.")
        try:
            file.write_bytes(template(assignment, kind))
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}.") from None
        self.stdout.write(f"Wrote {file}. Students: {assignment.course.students.count()}.")

    def _upload(self, assignment: Assignment, file: Path, options: dict[str, Any]) -> None:
        by = _member_of_staff(assignment, options["by"]) if options["by"] else None
        table = read_table(content_of(file), is_heading, options["encoding"])
        plan = plan_answers(assignment, table, COMMAS.get(options["commas"]))
        self.stderr.write("\n".join(f"{file}: {line}" for line in _remarks(plan)))
        for student, answers in plan.by_student:
            self.stdout.write(f"{student.listed}: {'; '.join(f'{one.label} = {one.read_as}' for one in answers)}")
        self.stdout.write(f"Answers to store: {plan.answer_count}. Stored already: {plan.already_stored}.")
        if not plan.scripts and not plan.already_stored:
            raise CommandError(f"{file}: It has no answer that can be stored.")
        if not plan.scripts:
            return
        if plan.award_count and not by:
            raise CommandError(f"{file}: It has points for drawings. Say who gave them, with --by USERNAME.")
        if not options["confirm"]:
            self.stdout.write("Nothing has changed. Add --confirm to store and mark them.")
        elif store_scripts(assignment, plan.scripts, Cause(f"Answers uploaded from {storable(file.name)}", by)).job:
            follow_job(assignment, self.stdout)
        elif plan.award_count:
            self.stdout.write("The points are stored.")


def _member_of_staff(assignment: Assignment, username: str) -> User:
    places = assignment.course.enrolments.filter(user__username__iexact=storable(username), dropped_at=None)
    if not (user := next((place.user for place in places if place.is_staff), None)):
        raise CommandError(f'--by: "{username}" is not on the staff of this course.')
    return user


def _remarks(plan: AnswerSheetPlan) -> Iterator[str]:
    yield from filter(None, (f"{plan.table.description}.", plan.table.warning, plan.commas))
    yield from (f"Column {column} is left out. {reason}" for column, reason in plan.layout.unknown)
    for title, remarks in plan.remarks:
        yield from (f"{title}: {remark.where}, {remark.what}. {remark.reason}" for remark in remarks)

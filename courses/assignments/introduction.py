"""The ungraded assignment on typing answers, with which a new course starts."""

from decimal import Decimal
from pathlib import Path

from django.db import transaction
from django.utils import timezone

from bank import catalogue
from bank.models import Revision
from bank.problem_file import ProblemFile
from courses.models import Assignment, Course

# Outside the bank, so that they are neither listed there nor offered as practice.
FOLDER = Path(__file__).with_name("typing_problems")


def problems() -> dict[str, ProblemFile]:
    return {f"typing-answers/{path.stem}": catalogue.read(path) for path in sorted(FOLDER.glob("*.toml"))}


@transaction.atomic
def add_introduction(course: Course) -> Assignment:
    assignment = course.assignments.create(
        title="How to type answers",
        instructions="Five minutes on how answers are typed here. It needs no mechanics, and is not in your grade.",
        graded=False,
        attempts=None,
        published_at=timezone.now(),
    )
    for position, (slug, file) in enumerate(problems().items(), 1):
        assignment.items.create(revision=Revision.of(slug, file), position=position, points=Decimal(len(file.parts)))
    return assignment

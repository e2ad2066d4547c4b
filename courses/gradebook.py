"""Students by assignments, for the page and for export."""

import csv
import io
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from courses.models import Assignment, Course, Enrolment, Score


class Cell(NamedTuple):
    assignment_id: int
    points: Decimal | None  # none where the student has not started
    pending: bool


@dataclass(frozen=True)
class Row:
    student: Enrolment
    cells: list[Cell]

    @property
    def points(self) -> Decimal:
        return sum((cell.points for cell in self.cells if cell.points), Decimal(0))

    @property
    def pending(self) -> bool:
        return any(cell.pending for cell in self.cells)


@dataclass(frozen=True)
class Gradebook:
    assignments: list[Assignment]
    rows: list[Row]

    @property
    def points(self) -> Decimal:
        return sum((assignment.points for assignment in self.assignments), Decimal(0))

    @property
    def pending(self) -> bool:
        return any(row.pending for row in self.rows)


def gradebook(course: Course) -> Gradebook:
    assignments = list(course.assignments.filter(graded=True).exclude(published_at=None).prefetch_related("items"))
    scores = Score.objects.filter(assignment__course=course, started=True).values_list(
        "enrolment", "assignment", "points", "pending"
    )
    cells = {
        (student, assignment): Cell(assignment, points, pending) for student, assignment, points, pending in scores
    }
    rows = [
        Row(student, [cells.get((student.pk, a.pk)) or Cell(a.pk, None, False) for a in assignments])
        for student in sorted(course.students, key=lambda student: student.sort_key)
    ]
    return Gradebook(assignments, rows)


def plain_points(points: Decimal) -> str:
    return f"{points.normalize():f}"


def as_csv(book: Gradebook) -> bytes:
    """With a byte-order mark, without which Excel misreads UTF-8."""
    file = io.StringIO()
    writer = csv.writer(file)
    titles = (_text(f"{assignment} (out of {plain_points(assignment.points)})") for assignment in book.assignments)
    writer.writerow(
        ["Last name", "First name", "Username", "Student ID", *titles, f"Total (out of {plain_points(book.points)})"]
    )
    for row in book.rows:
        user = row.student
        names = map(_text, (user.last_name, user.first_name, user.login, row.student.student_id))
        writer.writerow([*names, *(_score(c.points, c.pending) for c in row.cells), _score(row.points, row.pending)])
    return file.getvalue().encode("utf-8-sig")


def _score(points: Decimal | None, pending: bool) -> str:
    """A part-marked score would pass for a final one."""
    return "pending" if pending else "" if points is None else f"{points:.2f}"


def _text(cell: str) -> str:
    """So that a spreadsheet does not run it as a formula."""
    return f"'{cell}" if unicodedata.normalize("NFKC", cell).lstrip().startswith(("=", "+", "-", "@")) else cell

"""The gradebook as rows for a spreadsheet. Scripts read it, so new columns go at the end."""

from courses.gradebook.grades import Grade, Subtotal
from courses.gradebook.rows import Gradebook, State
from courses.models import Enrolment
from courses.scoring.policy import plain_points
from courses.spreadsheets.writing import Identifier, Value

WHO = ("Last name", "First name", "Username", "Student ID")
_WORDS = {State.NOT_STARTED: "", State.PENDING: "pending", State.EXCUSED: "excused"}


def who(student: Enrolment) -> tuple[str, ...]:
    return student.last_name, student.first_name, Identifier(student.login), Identifier(student.student_id)


def gradebook_rows(book: Gradebook) -> list[list[Value]]:
    heading: list[Value] = [
        *WHO,
        *(f"{column.assignment} (out of {plain_points(column.points)})" for column in book.columns),
        f"Total (out of {plain_points(book.points)})",
        "Section",
        "Course grade (%)",
        *(f"{category} (%)" for category in book.categories),
    ]
    return [heading] + [
        [
            *who(row.student),
            *(_WORDS.get(cell.state, cell.points) for cell in row.cells),
            "pending" if row.pending else row.points,
            Identifier(row.student.section or ""),
            _percent(row.grade),
            *(_percent(row.grade.subtotals.get(category.pk)) for category in book.categories),
        ]
        for row in book.rows
    ]


def _percent(result: Grade | Subtotal | None) -> Value:
    if result is None:
        return ""
    percent = result.percent
    return "pending" if result.pending else "" if percent is None else percent

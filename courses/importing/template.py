"""The sheet to fill in with a class's answers."""

from bank.presentation import letters
from courses.answering import work_for
from courses.exports.sheets import Identifier, csv_chunks, workbook
from courses.importing.layout import givens_of, work_by_student
from courses.models import Assignment, Item
from courses.pools import dealt
from courses.sheets.answers import takes_unit

FORMATS = ("xlsx", "csv")
NOT_DEALT = "n/a"


def _rows(assignment: Assignment) -> list[list[str]]:
    items, opened = list(assignment.items.select_related("revision")), work_by_student(assignment)
    headings = ["Last name", "First name", "Student ID", "Username", "E-mail", "Section"]
    for number, item in enumerate(items, 1):
        headings += _part_headings(assignment, number, item)
    rows = [headings + [f"Givens {number}: {item}" for number, item in enumerate(items, 1)]]
    for student in sorted(assignment.course.students, key=lambda student: student.sort_key):
        own = opened[student.pk]
        work = {item: own.get(item.pk) or work_for(student, item) for item in dealt(assignment, items, student.pk, own)}
        row = [student.last_name, student.first_name, Identifier(student.student_id), Identifier(student.login)]
        row += [student.email, str(student.section or "")]
        row += ["" if item in work else NOT_DEALT for item in items for _ in item.revision.file.parts]
        rows.append(row + [givens_of(work[item]) if item in work else "" for item in items])
    return rows


def _part_headings(assignment: Assignment, number: int, item: Item) -> list[str]:
    """A unit is spelled as in the problem's file, since mm^4 survives a code page that lacks mm⁴."""
    file, headings = item.revision.file, []
    for name, letter in letters(file).items():
        step = file.parts[name]
        unit = step.unit["us" if assignment.units == "us" else "si"].spelling if takes_unit(step) else ""
        headings.append(f"{number}{letter} [{unit}]" if unit else f"{number}{letter}")
    return headings


def template(assignment: Assignment, kind: str) -> bytes:
    """`kind` is one of FORMATS. It draws the numbers of every student who has none yet."""
    rows = _rows(assignment)
    if kind == "csv":
        return b"".join(csv_chunks(rows, for_excel=True, decimal_comma=assignment.course.decimal_comma))
    return workbook("Answers", rows, to_fill_in=True)

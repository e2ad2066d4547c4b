"""The sheet to fill in with a class's answers."""

from bank.presentation import letters
from courses.answering.submitting import work_for
from courses.models import Assignment, Item
from courses.paper.issuing import units_of
from courses.paper.ownership import answered_work
from courses.paper.paper_index import PaperIndex
from courses.paper.points import drawn_part_points
from courses.paper.sheet_columns import givens_of, work_by_student
from courses.scoring.pools import assigned_items
from courses.spreadsheets.writing import Identifier, csv_chunks, workbook

FORMATS = ("xlsx", "csv")
NOT_ASSIGNED = "n/a"


def _rows(assignment: Assignment) -> list[list[str]]:
    items, opened = list(assignment.items.select_related("revision")), work_by_student(assignment)
    index, answered = PaperIndex(assignment), answered_work(assignment)
    headings = ["Last name", "First name", "Student ID", "Username", "E-mail", "Section"]
    headings += ["Paper code"] if index.papers else []
    for number, item in enumerate(items, 1):
        headings += _part_headings(assignment, number, item, index)
    rows = [headings + [f"Givens {number}: {item}" for number, item in enumerate(items, 1)]]
    for student in sorted(assignment.course.students, key=lambda student: student.sort_key):
        own = opened[student.pk]
        paper = index.likeliest(student, own, answered)
        # Until the version that they sat is known, so are neither their problems nor their numbers.
        unknown = index.has_versions and not paper
        if paper:  # what it printed, even if they have been given other numbers since
            variants = {problem.item: problem.variant for problem in paper.problems.all()}
        else:
            theirs = [] if unknown else assigned_items(assignment, items, student.pk, own)
            variants = {item: (own.get(item.pk) or work_for(student, item)).variant for item in theirs}
        row = [student.last_name, student.first_name, Identifier(student.student_id), Identifier(student.login)]
        row += [student.email, str(student.section or "")]
        row += [paper.code if paper else ""] if index.papers else []
        row += ["" if unknown or item in variants else NOT_ASSIGNED for item in items for _ in item.revision.file.parts]
        rows.append(row + [givens_of(variants[item]) if item in variants else "" for item in items])
    return rows


def _part_headings(assignment: Assignment, number: int, item: Item, index: PaperIndex) -> list[str]:
    """Returns the column heading of each of a problem's parts.

    A unit is spelled as in the problem's file, since mm^4 survives a code page that lacks mm⁴.
    """
    units, drawn, headings = units_of(item, assignment.units), drawn_part_points(item), []
    printed = [p.units for paper in index.papers.values() for p in paper.problems.all() if p.item_id == item.pk]
    for name, letter in letters(item.revision.file).items():
        # Where some paper printed another unit, the heading gives none, so that each paper's own applies.
        unit = units.get(name) if all(one.get(name) == units.get(name) for one in printed) else ""
        if name in drawn:
            unit = f"points out of {drawn[name]:f}"
        headings.append(f"{number}{letter} [{unit}]" if unit else f"{number}{letter}")
    return headings


def template(assignment: Assignment, kind: str) -> bytes:
    """Returns the blank sheet as a file, and draws numbers for students who have none. `kind` is one of FORMATS."""
    rows = _rows(assignment)
    if kind == "csv":
        return b"".join(csv_chunks(rows, for_excel=True, decimal_comma=assignment.course.decimal_comma))
    return workbook("Answers", rows, to_fill_in=True)

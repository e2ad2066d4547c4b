"""Builds a grade file for an LMS, with warnings for staff to read before they import it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from hashlib import sha256
from itertools import chain, count

from courses.gradebook.exports.lms_formats.base import Identity, LmsFormat, Notes
from courses.gradebook.rows import Cell, Column, Gradebook, Row, State
from courses.models import Enrolment
from courses.spreadsheets.writing import as_text


@dataclass(frozen=True)
class GradeFile:
    rows: list[list[str]]
    students: int
    warnings: list[tuple[str, list[str]]]

    @property
    def digest(self) -> str:
        """A hash of the warnings, which shows whether they have changed since staff read them."""
        return sha256(repr(self.warnings).encode()).hexdigest()[:12]


def identity(layout: LmsFormat, student: Enrolment) -> Identity:
    """Returns the names and identifiers to write for a student.

    A roster's identifiers go back untouched. An account's own never stand in for them: they may be a classmate's.
    """
    keys = [layout.lms_id(student), student.student_id, student.username, student.email]
    if not student.on_roster:
        email = student.email or (student.user.email if student.user else "")
        keys = [as_text(key) for key in (layout.lms_id(student), student.student_id, student.login, email)]
    return Identity(*map(as_text, (student.last_name, student.first_name, str(student.section or ""))), *keys)


def grade_file(layout: LmsFormat, book: Gradebook, chosen: Collection[int], has_roster: bool) -> GradeFile:
    """Builds the file, and its warnings, for the assignments whose ids are `chosen`."""
    notes: Notes = defaultdict(list)
    if not has_roster:
        notes[f"There is no roster, so nothing has checked these identifiers against {layout.name}'s."] = []
    columns = [column for column in book.columns if column.assignment.pk in chosen]
    titles = _titles(layout, book.columns)
    heading = [_header(layout, c, titles[c.assignment.pk], notes) for c in columns]
    rows = [
        [
            *layout.identify(who),
            *(_value(layout, row, cell, notes) for cell in row.cells if cell.column.assignment.pk in chosen),
        ]
        for row, who in _known(layout, book.rows, has_roster, notes)
    ]
    for assignment, _, schedule in columns:
        if not schedule.has_closed_for_all():
            notes[
                "Still open for some students, so scores may change. Those who can still start have an empty cell, "
                "which can erase a grade"
            ].append(assignment.title)
        if not schedule.releases()["scores"]:
            notes[f"Students cannot see these scores here yet, but {layout.name} may show them"].append(str(assignment))
    framed = layout.framed([[*layout.leading, *heading], *rows], [column.points for column in columns])
    return GradeFile(framed, len(rows), list(notes.items()))


def _titles(layout: LmsFormat, columns: Sequence[Column]) -> dict[int, str]:
    """Gives each assignment a unique title that the LMS will not misread.

    Duplicates are numbered by age among all assignments, so that a title does not depend on what else is ticked.
    """
    titles, taken = {}, set()
    for assignment in sorted((column.assignment for column in columns), key=lambda assignment: assignment.pk):
        safe = as_text(layout.safe_title(" ".join(assignment.title.split())))
        candidates = chain([safe], (as_text(f"{safe} [{number}]") for number in count(2)))
        titles[assignment.pk] = next(title for title in candidates if title.casefold() not in taken)
        taken.add(titles[assignment.pk].casefold())
    return titles


def _header(layout: LmsFormat, column: Column, title: str, notes: Notes) -> str:
    if existing := layout.existing_header(column, notes):
        return as_text(existing)
    assignment = column.assignment
    if title != assignment.title:
        notes[f"Renamed, because {layout.name} or a spreadsheet would misread the title"].append(
            f"“{assignment}” as “{title}”"
        )
    return layout.header(title, column.points)


def _known(layout: LmsFormat, rows: Sequence[Row], has_roster: bool, notes: Notes) -> Iterator[tuple[Row, Identity]]:
    """Yields the students whom the LMS can tell apart, and adds a warning for the rest.

    Any other row could cancel the import, or give a classmate the grade.
    """
    listed = []
    for row in rows:
        if has_roster and not row.student.on_roster:
            notes["Left out, because they are not on the roster"].append(row.student.listed)
        else:
            listed.append((row, identity(layout, row.student)))
    uses = Counter((key, getattr(who, key).casefold()) for _, who in listed for key in layout.keys)
    names = Counter(who.name.casefold() for _, who in listed if who.name)
    for row, who in listed:
        key = next((key for key in layout.keys if getattr(who, key)), None)
        if key is None:
            wanted = " or ".join(layout.key_name(key) for key in layout.keys)
            notes[f"Left out, because they have no {wanted}"].append(row.student.listed)
        elif uses[key, getattr(who, key).casefold()] > 1:
            notes[f"Left out, because another student has the same {layout.key_name(key)}"].append(row.student.listed)
        else:
            if key == "name":
                notes[f"They have no ID or username, so {layout.name} can go only by name"].append(row.student.listed)
            elif layout.damages(getattr(who, key)):
                notes[f"{layout.name} may misread their {layout.key_name(key)} as a number"].append(row.student.listed)
            if "name" in layout.keys and names[who.name.casefold()] > 1:
                notes[
                    f"They share a name. If {layout.name} does not know one's identifiers, it goes by name and may "
                    "give the grades to the other. Check them in its preview"
                ].append(row.student.listed)
            yield row, who


def _value(layout: LmsFormat, row: Row, cell: Cell, notes: Notes) -> str:
    if cell.state is State.MARKED or (cell.state is State.NOT_STARTED and cell.closed):
        return f"{cell.points:.2f}"
    which = f"{row.student}: {cell.column.assignment}"
    if cell.state is State.PENDING:
        notes["Marking is pending, so these cells are empty, which can erase a grade"].append(which)
    elif cell.state is State.EXCUSED:
        if layout.excused:
            return layout.excused
        notes[f"Excused, which the file cannot say. The cells are empty: excuse them in {layout.name}"].append(which)
    return ""

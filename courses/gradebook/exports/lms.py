"""A grade file for an LMS, with all that staff should know before they import it."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from hashlib import sha256
from itertools import chain, count

from courses.gradebook.exports.lms_formats import KEY_NAMES, Blackboard, Identity, LmsFormat
from courses.gradebook.rows import Cell, Column, Gradebook, Row, State
from courses.models import Enrolment
from courses.scoring.policy import plain_points
from courses.spreadsheets.writing import as_text

Notes = defaultdict[str, list[str]]  # each warning, with the students or assignments that it concerns


@dataclass(frozen=True)
class GradeFile:
    rows: list[list[str]]
    students: int
    warnings: list[tuple[str, list[str]]]

    @property
    def digest(self) -> str:
        """Of the warnings."""
        return sha256(repr(self.warnings).encode()).hexdigest()[:12]


def identity(student: Enrolment) -> Identity:
    """A roster's identifiers go back untouched. An account's own never stand in for them: they may be a classmate's."""
    keys = [student.canvas_id, student.student_id, student.username, student.email]
    if not student.on_roster:
        email = student.email or (student.user.email if student.user else "")
        keys = [as_text(key) for key in (student.canvas_id, student.student_id, student.login, email)]
    return Identity(*map(as_text, (student.last_name, student.first_name, str(student.section or ""))), *keys)


def grade_file(
    layout: LmsFormat, book: Gradebook, chosen: Collection[int], has_roster: bool, headers: Mapping[int, str]
) -> GradeFile:
    """`chosen` are assignments, and `headers` any that the LMS itself gave them."""
    notes: Notes = defaultdict(list)
    if not has_roster:
        notes[f"There is no roster, so nothing has checked these identifiers against {layout.name}'s."] = []
    columns = [column for column in book.columns if column.assignment.pk in chosen]
    titles = _titles(layout, book.columns)
    heading = [_header(layout, c, titles[c.assignment.pk], headers.get(c.assignment.pk), notes) for c in columns]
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
    """Told apart by age among them all, so that an assignment's title does not depend on what else is ticked."""
    titles, taken = {}, set()
    for assignment in sorted((column.assignment for column in columns), key=lambda assignment: assignment.pk):
        safe = as_text(layout.safe_title(" ".join(assignment.title.split())))
        candidates = chain([safe], (as_text(f"{safe} [{number}]") for number in count(2)))
        titles[assignment.pk] = next(title for title in candidates if title.casefold() not in taken)
        taken.add(titles[assignment.pk].casefold())
    return titles


def _header(layout: LmsFormat, column: Column, title: str, given: str | None, notes: Notes) -> str:
    assignment = column.assignment
    if given:
        maximum = re.search(r"\[[^\[\]:]*: *(\d+(?:[.,]\d+)?)[^\[\]]*\] *\|\d+$", given)
        if maximum and Decimal(maximum[1].replace(",", ".")) != column.points:
            notes[f"Out of different points in {layout.name}, and the scores are not scaled"].append(
                f"{assignment} ({plain_points(column.points)} here, {maximum[1]} there)"
            )
        return as_text(given)
    if isinstance(layout, Blackboard):
        notes[
            "With no header from Blackboard, each of these becomes a new text column worth 0 points, "
            "which its totals ignore until you edit it"
        ].append(assignment.title)
    if title != assignment.title:
        notes[f"Renamed, because {layout.name} or a spreadsheet would misread the title"].append(
            f"“{assignment}” as “{title}”"
        )
    return layout.header(title, column.points)


def _known(layout: LmsFormat, rows: Sequence[Row], has_roster: bool, notes: Notes) -> Iterator[tuple[Row, Identity]]:
    """Those whom the LMS can tell apart. Any other row could cancel the import, or give a classmate the grade."""
    listed = []
    for row in rows:
        if has_roster and not row.student.on_roster:
            notes["Left out, because they are not on the roster"].append(row.student.listed)
        else:
            listed.append((row, identity(row.student)))
    uses = Counter((key, getattr(who, key).casefold()) for _, who in listed for key in layout.keys)
    names = Counter(who.name.casefold() for _, who in listed if who.name)
    for row, who in listed:
        key = next((key for key in layout.keys if getattr(who, key)), None)
        if key is None:
            wanted = " or ".join(KEY_NAMES[key] for key in layout.keys)
            notes[f"Left out, because they have no {wanted}"].append(row.student.listed)
        elif uses[key, getattr(who, key).casefold()] > 1:
            notes[f"Left out, because another student has the same {KEY_NAMES[key]}"].append(row.student.listed)
        else:
            if key == "name":
                notes[f"They have no ID or username, so {layout.name} can go only by name"].append(row.student.listed)
            elif layout.damages(getattr(who, key)):
                notes[f"{layout.name} may misread their {KEY_NAMES[key]} as a number"].append(row.student.listed)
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

"""A table read as a list of students."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from courses.sheets.people import (
    FIELDS,
    IDENTIFIERS,
    Person,
    find_columns,
    folded,
    is_personal,
    is_points_row,
    person_in,
)
from courses.sheets.table import HEADINGS_WITHIN, Row, Table

# Those of an Enrolment and a Section.
MAX_LENGTHS = dict(zip(Person._fields, (150, 150, 64, 254, 254, 200, 64), strict=True))
_STAFF = re.compile(r"teach|instruct|lectur|profess|assistant|tutor|grader|designer|observer|manager|^ta(?:enrol|$)")
_LEFT = {"dropped", "drop", "withdrawn", "withdrew", "inactive", "deleted", "suspended", "cancelled", "canceled", "no"}


class Entry(NamedTuple):
    row: Row
    person: Person


class Skipped(NamedTuple):
    row: Row
    reason: str
    person: Person | None = None  # where the row may well be about a student of the course


@dataclass
class Roster:
    table: Table
    headings: Row | None
    columns: Mapping[str, int]
    entries: list[Entry] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def fault(self) -> str:
        if not self.columns.keys() & {"name", "last_name", *IDENTIFIERS}:
            return 'No column is headed like "Last name", "Name", "Student ID", "Username" or "E-mail".'
        return "" if self.entries else "It lists no students."


def read_roster(table: Table, heading_row: int | None = None, columns: Mapping[str, int] | None = None) -> Roster:
    """`heading_row` is 0 for a table that has none. It and `columns` are worked out unless given."""
    if heading_row is None:
        headings = table.headings(is_personal) or _unknown_headings(table)
    else:
        headings = next((row for row in table.rows if row.number == heading_row), None)
    if columns is None:
        columns = find_columns(table, headings) if headings else {}
        columns = _address_column(table, headings, columns) | columns
    roster = Roster(table, headings, columns, warnings=[table.warning] if table.warning else [])
    for row in table.rows:
        if headings and row.number < headings.number:
            roster.skipped.append(Skipped(row, "It is above the headings."))
        elif row is not headings:
            _take(roster, row)
    _skip_repeats(roster)
    roster.skipped.sort(key=lambda skipped: skipped.row.number)
    if roster.entries and not columns.keys() & {"name", "last_name"}:
        roster.warnings.append("No column was taken for the students' last names.")
    if roster.entries and not columns.keys() & IDENTIFIERS:
        roster.warnings.append("No column was taken for an ID, username or e-mail, so students are told apart by name.")
    if lost := [str(entry.row.number) for entry in roster.entries if is_garbled(str(entry.person))]:
        roster.warnings.append(f'The name in row {lost[0]} has "?" for letters. Save the original as CSV UTF-8.')
    return roster


def is_garbled(text: str) -> bool:
    """Excel writes a question mark for each letter that a code page lacks."""
    return "?" in text or "\N{REPLACEMENT CHARACTER}" in text


def _unknown_headings(table: Table) -> Row | None:
    """In another language, perhaps: the first full row, unless it holds an address or a number."""
    row = max(table.rows[:HEADINGS_WITHIN], key=lambda row: len(row.cells))
    return None if any("@" in text or text.isdecimal() for text in row.texts) else row


def _address_column(table: Table, headings: Row | None, taken: Mapping[str, int]) -> dict[str, int]:
    """Addresses need no heading. An adviser's are told from the students' own by being repeated."""
    rows = [row for row in table.rows if not headings or row.number > headings.number][:50]
    if taken.keys() & IDENTIFIERS or not rows:
        return {}
    for column in range(len(rows[0].cells)):
        if len({text for row in rows if "@" in (text := row.cell(column).text)}) > len(rows) / 2:
            return {"email": column}
    return {}


def _take(roster: Roster, row: Row) -> None:
    person, faults = person_in(row, roster.columns)
    if reason := _not_a_student(roster, row, person):
        roster.skipped.append(Skipped(row, reason))
    elif reason := roster.table.misfit(row, roster.headings) or _unusable(roster, person, faults):
        roster.skipped.append(Skipped(row, reason, person))
    else:
        roster.entries.append(Entry(row, person))
        roster.warnings += [f"Row {row.number}: {fault} The value was left out." for fault in faults]


def _not_a_student(roster: Roster, row: Row, person: Person) -> str:
    role, status = (row.cell(roster.columns.get(name)).text[:40] for name in ("role", "status"))
    if roster.headings and row.texts == roster.headings.texts:
        return "It repeats the headings."
    if is_points_row(row):
        return "It gives the points possible."
    if all(text.startswith(("Manual Posting", "Muted")) for text in row.texts if text):
        return "It says how grades are posted."
    is_test = folded(person.first_name + person.last_name) == "teststudent" and not person.student_id
    if is_test or person.username.endswith("_previewuser"):
        return "It is the LMS's test student."
    if _STAFF.search(folded(role)) and not re.search(r"student(?! (?:teach|assist))", role, re.IGNORECASE):
        return f'The role is "{role}". Staff are added one by one.'
    return f'The status is "{status}".' if folded(status) in _LEFT else ""


def _unusable(roster: Roster, person: Person, faults: list[str]) -> str:
    for name, value in person._asdict().items():
        if len(value) > MAX_LENGTHS[name]:
            return f"{FIELDS[name]} is longer than {MAX_LENGTHS[name]} characters."
    if roster.columns.keys() & IDENTIFIERS and not person.identifiers:
        return faults[0] if faults else "It has no student ID, username or e-mail."
    # A footer, such as "Total: 31", falls in the first column whatever that holds.
    alone = not person.last_name and len(person.identifiers) == 1
    if alone and re.search(r"^totals?$|:|[^\W\d]{2} ", str(person), re.IGNORECASE):
        return "It looks like a note, and not a student."
    return "" if person.identifiers or person.last_name else "It names nobody."


def _skip_repeats(roster: Roster) -> None:
    """Of rows that agree, the first is kept. Of rows that disagree, none is: either could be the wrong one."""
    first: dict[tuple[str, str], Entry] = {}
    skipped: dict[int, Skipped] = {}
    for entry in roster.entries:
        row, person = entry
        for name, value in (person.identifiers or {"name": str(person)}).items():
            earlier = first.setdefault((name, value.casefold()), entry)
            if earlier is entry:
                continue
            if _agree(person, earlier.person):
                skipped.setdefault(row.number, Skipped(row, f"It repeats row {earlier.row.number}.", person))
                continue
            for one, other in ((entry, earlier), (earlier, entry)):
                reason = f'Row {other.row.number} also has {FIELDS[name]} "{value}", with other details.'
                skipped[one.row.number] = Skipped(one.row, reason, one.person)
    roster.entries = [entry for entry in roster.entries if entry.row.number not in skipped]
    roster.skipped += skipped.values()


def _agree(one: Person, other: Person) -> bool:
    """A student of two sections is listed once for each."""
    pairs = zip(one._replace(section=""), other, strict=True)
    return all(folded(ours) == folded(theirs) for ours, theirs in pairs if ours and theirs)

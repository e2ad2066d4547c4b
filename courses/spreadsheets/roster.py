"""A table read as a list of students."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from courses.spreadsheets.columns import choose_columns, unused_columns
from courses.spreadsheets.groups import GROUP_HEADINGS, ranked_groups
from courses.spreadsheets.people import (
    FIELDS,
    IDENTIFIERS,
    Person,
    folded,
    is_personal,
    is_points_row,
    is_reformatted,
    person_in,
    without_fraction,
)
from courses.spreadsheets.statuses import Status, read_status
from courses.spreadsheets.table import HEADINGS_WITHIN, Row, Table

# Those of an Enrolment and a Section.
MAX_LENGTHS = dict(zip(Person._fields, (150, 150, 64, 254, 254, 200, 64), strict=True))
_STAFF = re.compile(r"teach|instruct|lectur|profess|assistant|tutor|grader|designer|observer|manager|^ta(?:enrol|$)")
_LISTS_STAFF = (
    "This looks like Moodle's list of participants, which has teachers and suspended students in it with nothing "
    "to mark them. Leave them out here, or send Moodle's gradebook export, which lists only students."
)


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
    statuses: list[Status] = field(default_factory=list)
    left: list[Person] = field(default_factory=list)  # skipped for their status
    other_sections: dict[int, list[str]] = field(default_factory=dict)  # by row, for a student who has several

    def heading(self, name: str) -> str:
        """Returns the heading of a field's column, if it has one."""
        return self.headings.cell(self.columns.get(name)).text if self.headings else ""

    @property
    def has_scripted_ids(self) -> bool:
        """Says whether every numeric student ID ends in ".0", as when a script took them for numbers."""
        ids = [person.student_id for _, person in self.entries if without_fraction(person.student_id).isdecimal()]
        return bool(ids) and not any(map(str.isdecimal, ids))

    @property
    def fault(self) -> str:
        if not self.columns.keys() & {"name", "last_name", *IDENTIFIERS}:
            return 'No column is headed like "Last name", "Name", "Student ID", "Username" or "E-mail".'
        return "" if self.entries else "It lists no students."


def read_roster(
    table: Table,
    heading_row: int | None = None,
    columns: Mapping[str, int] | None = None,
    statuses: Mapping[str, bool] | None = None,
) -> Roster:
    """Reads the students, and says why any other row is skipped.

    `heading_row` is 0 for a table that has none. It and `columns` are worked out unless given.
    `statuses` says which to import, in place of what would be worked out.
    """
    if heading_row is None:
        headings = table.headings(is_personal) or _unknown_headings(table)
    else:
        headings = next((row for row in table.rows if row.number == heading_row), None)
    warnings = [table.warning] if table.warning else []
    if columns is None:
        columns, guesses = choose_columns(table, headings)
        warnings += guesses
    roster = Roster(table, headings, columns, warnings=[*warnings, *unused_columns(table, headings, columns)])
    people = []
    for row in table.rows:
        person, faults = person_in(row, columns)
        if headings and row.number < headings.number:
            roster.skipped.append(Skipped(row, "It is above the headings."))
        elif row is not headings and (reason := _not_a_student(roster, row, person)):
            roster.skipped.append(Skipped(row, reason))
        elif row is not headings:
            people.append((Entry(row, person), faults))
    _sort_rows(roster, people, statuses or {})
    _split_groups(roster)
    _skip_repeats(roster)
    roster.skipped.sort(key=lambda skipped: skipped.row.number)
    roster.warnings += _roster_warnings(roster) if roster.entries else ()
    return roster


def _roster_warnings(roster: Roster) -> Iterator[str]:
    taken = roster.columns.keys()
    if not taken & {"name", "last_name"}:
        yield "No column was taken for the students' last names."
    if not taken & IDENTIFIERS:
        yield "No column was taken for an ID, username or e-mail, so students are told apart by name."
    if lost := [str(entry.row.number) for entry in roster.entries if is_garbled(str(entry.person))]:
        yield f'The name in row {lost[0]} has "?" for letters. Save the original as CSV UTF-8.'
    if roster.has_scripted_ids:
        yield 'Every numeric student ID ends in ".0", which is kept. If your LMS has them without, correct the file.'
    if odd := next((entry for entry in roster.entries if is_reformatted(entry.person.student_id)), None):
        yield (
            f'Row {odd.row.number} has the student ID "{odd.person.student_id}", which is kept as written. '
            "If your LMS has plain digits, correct the file."
        )
    if _is_moodle_participants(roster):
        yield _LISTS_STAFF


def _is_moodle_participants(roster: Roster) -> bool:
    """Whether the file looks like Moodle's list of participants.

    It starts with the two names. It ends with the groups, or with the address if the course has none.
    """
    columns, last = roster.columns, len(roster.headings.cells) - 1 if roster.headings else -1
    if (columns.get("first_name"), columns.get("last_name")) != (0, 1) or columns.keys() & {"role", "status"}:
        return False
    has_groups = columns.get("section") == last and folded(roster.heading("section")) in GROUP_HEADINGS
    return has_groups or (columns.get("email") == last and roster.heading("email") == "Email address")


def is_garbled(text: str) -> bool:
    """Whether the text has lost letters. Excel writes a question mark for each that a code page lacks."""
    return "?" in text or "\N{REPLACEMENT CHARACTER}" in text


def _unknown_headings(table: Table) -> Row | None:
    """Guesses at headings in another language: the first full row, unless it holds an address or a number."""
    row = max(table.rows[:HEADINGS_WITHIN], key=lambda row: len(row.cells))
    return None if any("@" in text or text.isdecimal() for text in row.texts) else row


def _sort_rows(roster: Roster, people: list[tuple[Entry, list[str]]], chosen: Mapping[str, bool]) -> None:
    """Sorts the rows into entries and skipped ones, and lists the statuses that it meets."""
    choices = {text.casefold(): is_imported for text, is_imported in chosen.items()}
    met: dict[str, tuple[str, bool]] = {}
    counts: Counter[str] = Counter()
    for (row, person), faults in people:
        text, usual = read_status(roster.heading("status"), row.cell(roster.columns.get("status")))
        is_imported = choices.get(key := text.casefold(), usual)
        if reason := roster.table.misfit(row, roster.headings) or _unusable(roster, person, faults):
            roster.skipped.append(Skipped(row, reason, person))
            continue
        met.setdefault(key, (text, is_imported))
        counts[key] += 1
        if is_imported or "status" not in roster.columns:
            roster.entries.append(Entry(row, person))
            roster.warnings += [f"Row {row.number}: {fault} The value was left out." for fault in faults]
        else:
            roster.skipped.append(Skipped(row, f'The status is "{text}".'))
            roster.left.append(person)
    if "status" in roster.columns:
        roster.statuses = [Status(met[key][0], count, met[key][1]) for key, count in counts.most_common()]


def _split_groups(roster: Roster) -> None:
    """Gives each student one of their groups as a section. Under any other heading, a comma is part of a name."""
    if folded(roster.heading("section")) not in GROUP_HEADINGS:
        return
    ranked = ranked_groups([person.section for _, person in roster.entries])
    for index, ((row, person), groups) in enumerate(zip(roster.entries, ranked, strict=True)):
        if len(groups) > 1:
            if not roster.other_sections:
                roster.warnings.append(
                    f'A student has one section. Row {row.number} has the groups "{person.section}", and "{groups[0]}" '
                    "is taken. Whoever is in one of their groups already stays there."
                )
            roster.entries[index] = Entry(row, person._replace(section=groups[0]))
            roster.other_sections[row.number] = groups[1:]


def _not_a_student(roster: Roster, row: Row, person: Person) -> str:
    role = row.cell(roster.columns.get("role")).text[:40]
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
    return ""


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
    """Skips rows that repeat an identifier.

    Of rows that agree, the first is kept. Of rows that disagree, none is: either could be the wrong one.
    """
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
                roster.other_sections.setdefault(earlier.row.number, []).append(person.section)
                continue
            for one, other in ((entry, earlier), (earlier, entry)):
                reason = f'Row {other.row.number} also has {FIELDS[name]} "{value}", with other details.'
                skipped[one.row.number] = Skipped(one.row, reason, one.person)
    roster.entries = [entry for entry in roster.entries if entry.row.number not in skipped]
    roster.skipped += skipped.values()


def _agree(one: Person, other: Person) -> bool:
    """Whether two rows agree on all but the section, since a student of two sections is listed once for each."""
    pairs = zip(one._replace(section=""), other, strict=True)
    return all(folded(ours) == folded(theirs) for ours, theirs in pairs if ours and theirs)

"""`kingpost roster read`, which shows how a roster file is understood."""

import json
from argparse import ArgumentParser
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from courses.spreadsheets.people import FIELDS, is_personal
from courses.spreadsheets.reading import content_of, read_table
from courses.spreadsheets.roster import Roster, Skipped, read_roster
from courses.spreadsheets.table import SheetError, column_name

SHOWN = ("first_name", "last_name", "student_id", "username", "email", "section")


class Command(BaseCommand):
    help = "Shows how a roster file is understood. Skipped rows and warnings go to standard error."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        read = parser.add_subparsers(dest="action", required=True).add_parser("read", help="list a roster's students")
        read.add_argument("file", type=Path, metavar="FILE")
        read.add_argument("--json", action="store_true", help="print one JSON object a line")
        read.add_argument("--encoding", default="", help="of a text file, such as cp1251; worked out unless given")
        for action in ("import", "skip"):
            about = f"{action} the rows that have this status; may be repeated"
            read.add_argument(f"--{action}-status", action="append", default=[], metavar="STATUS", help=about)
        about = "leave out the student in this row; may be repeated"
        read.add_argument("--skip-row", action="append", default=[], type=int, metavar="N", help=about)

    def handle(self, *, file: Path, encoding: str, **options: Any) -> None:
        statuses = dict.fromkeys(options["import_status"], True) | dict.fromkeys(options["skip_status"], False)
        try:
            roster = read_roster(read_table(content_of(file), is_personal, encoding), statuses=statuses)
            _require_statuses(roster, statuses)
            _skip_rows(roster, options["skip_row"])
        except SheetError as error:
            raise CommandError(f"{file}: {error}") from None
        for warning in roster.warnings:
            self.stderr.write(f"{file}: {warning}")
        for text, rows, is_imported in roster.statuses:
            fate = "imported" if is_imported else "skipped"
            self.stderr.write(f'{file}: The status "{text}" is {fate}: {rows} row{"" if rows == 1 else "s"}.')
        for row, reason, _ in roster.skipped if roster.columns else ():
            self.stderr.write(f"{file}: Row {row.number} is skipped. {reason}")
        if roster.fault:
            raise CommandError(f"{file}: {roster.fault}")
        if options["json"]:
            for _, person in roster.entries:
                self.stdout.write(json.dumps({name: getattr(person, name) or None for name in SHOWN}))
        else:
            self.stdout.write("\n".join(_in_words(roster)))


def _require_statuses(roster: Roster, chosen: Iterable[str]) -> None:
    """Refuses a status that the file lacks, since a mistyped one would change nothing without a word."""
    for text in chosen:
        if text.casefold() not in (status.text.casefold() for status in roster.statuses):
            met = ", ".join(f'"{status.text}"' for status in roster.statuses) or "none"
            raise SheetError(f'No row has the status "{text}". It has {met}.')


def _skip_rows(roster: Roster, numbers: list[int]) -> None:
    if unknown := set(numbers) - {row.number for row, _ in roster.entries}:
        raise SheetError(f"No student is read from row {min(unknown)}.")
    roster.skipped += [Skipped(row, "You left it out.") for row, _ in roster.entries if row.number in numbers]
    roster.entries = [entry for entry in roster.entries if entry.row.number not in numbers]


def _in_words(roster: Roster) -> Iterator[str]:
    yield f"{roster.table.description}."
    for name, place in sorted(roster.columns.items(), key=lambda pair: pair[1]):
        heading = f', "{roster.headings.cell(place).text}"' if roster.headings else ""
        yield f"Column {column_name(place)}{heading}: {FIELDS[name]}"
    yield ""
    lines = [[FIELDS[name] for name in SHOWN], *([getattr(p, name) for name in SHOWN] for _, p in roster.entries)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        yield "  ".join(text.ljust(width) for text, width in zip(line, widths, strict=True)).rstrip()
    yield f"\nStudents: {len(roster.entries)}. Rows skipped: {len(roster.skipped)}."

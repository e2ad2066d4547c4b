"""Reads any supported file as a table. Its content decides how it is read, never its name."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from courses.spreadsheets import ods, xls, xlsx
from courses.spreadsheets.delimited import SAVE_AS, read_delimited
from courses.spreadsheets.package import Package
from courses.spreadsheets.table import (
    COPY_IT,
    MAX_BYTES,
    MAX_SHEETS,
    HeadingTest,
    Row,
    SheetError,
    Table,
    shortened,
    tidy,
)

ZIP, COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


def require_small(size: int) -> None:
    if size > MAX_BYTES:
        raise SheetError(f"It is larger than the limit of {MAX_BYTES // 10**6} MB. {COPY_IT}")


def content_of(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise SheetError(f"{error.strerror}.") from None


def read_table(content: bytes, is_heading: HeadingTest, encoding: str = "") -> Table:
    """Reads a workbook or delimited text as a table.

    `is_heading` picks the separator and the sheet. `encoding` is for text, and by default is worked out.
    """
    require_small(len(content))
    if content.startswith((ZIP, COMPOUND_FILE)):
        try:
            table = _best_sheet(_sheets(content), is_heading)
        except SheetError:
            raise
        except Exception as error:  # a damaged file can make its parsers raise almost anything
            raise SheetError("The workbook is damaged or cut short. Save or download it again.") from error
    else:
        table = read_delimited(content, encoding, is_heading)
    if not table.rows:
        raise SheetError("It is empty.")
    return table


def _sheets(content: bytes) -> Iterator[tuple[str, list[Row]]]:
    if content.startswith(COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise SheetError(xls.LOCKED)
        return xls.sheets(content)
    package = Package(content)
    if ods.is_spreadsheet(package):
        return ods.sheets(content)
    if xlsx.workbook_part(package):
        return xlsx.sheets(content)
    raise SheetError(f"It is an archive or a document, and not an .xlsx or .ods workbook. {SAVE_AS}")


def _best_sheet(sheets: Iterator[tuple[str, list[Row]]], is_heading: HeadingTest) -> Table:
    """Returns the first sheet with the most known headings, since a cover sheet may have one or two."""
    tables: list[Table] = []
    try:
        for name, rows in sheets:
            if rows:
                tables.append(Table(rows, f'Workbook, sheet "{shortened(tidy(name))}"'))
            if len(tables) == MAX_SHEETS:
                break
    except SheetError:
        if not any(table.headings(is_heading) for table in tables):
            raise
        tables.append(Table([], ""))  # too large to read, but the warning must count it
    if not tables:
        return Table([], "")
    best = max(tables, key=lambda table: sum(map(is_heading, row.texts)) if (row := table.headings(is_heading)) else 0)
    if len(tables) == 1:
        return best
    return replace(best, warning="The workbook has several sheets, and only one was read. Send each by itself.")

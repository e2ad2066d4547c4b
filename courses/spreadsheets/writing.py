"""Writes CSV and Excel files in which a spreadsheet runs no cell as a formula, and changes as little as possible."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import islice

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter


class Identifier(str):
    """Text even if it looks like a number."""


Value = str | Decimal | int
Rows = Iterable[Sequence[Value]]

_NEGATIVE_NUMBER = re.compile(r"-(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?", re.ASCII | re.I)
# Excel would turn these into numbers, dates or times. Neither admits a quotation mark, so both are safe within two.
_CODE = re.compile(r"(?=.*\d)\w[\w .,/:+-]{0,254}")
_FRACTION = re.compile(r"(\d{1,9} )?\d{1,9}([/:-]\d{1,9}){1,2}")
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def as_text(text: str) -> str:
    """Puts an apostrophe before any text that a spreadsheet would run as a formula."""
    runs = unicodedata.normalize("NFKC", text).lstrip().startswith(("=", "+", "-", "@"))
    return f"'{text}" if runs and not _NEGATIVE_NUMBER.fullmatch(text) else text


def csv_chunks(rows: Rows, for_excel: bool = False, decimal_comma: bool = False) -> Iterator[bytes]:
    """Yields the rows as CSV, after a byte-order mark, without which Excel misreads UTF-8."""
    commas = for_excel and decimal_comma  # where the comma is the decimal mark, Excel splits at semicolons

    def written(value: Value) -> str:
        if not isinstance(value, str):
            return str(value).replace(".", ",") if commas else str(value)
        if for_excel and (_CODE if isinstance(value, Identifier) else _FRACTION).fullmatch(value):
            return f'="{value}"'
        return as_text(value)

    yield "".encode("utf-8-sig")
    remaining = iter(rows)
    while batch := list(islice(remaining, 500)):
        file = io.StringIO()
        csv.writer(file, delimiter=";" if commas else ",").writerows(map(written, row) for row in batch)
        yield file.getvalue().encode()


def workbook(title: str, rows: Sequence[Sequence[Value]], to_fill_in: bool = False) -> bytes:
    """Returns the rows as an .xlsx file.

    With `to_fill_in` the empty cells are text too, so that 3/8 typed there does not become a date.
    """
    book = Workbook(write_only=True)
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "C2"
    for number in range(1, len(rows[0]) + 1):
        sheet.column_dimensions[get_column_letter(number)].width = 18

    def written(value: Value, heading: bool) -> Cell | Decimal | int | None:
        if not isinstance(value, str):
            return value
        if not (value or to_fill_in):
            return None
        cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", value))
        cell.data_type, cell.number_format = "s", "@"  # openpyxl would take "=A1" for a formula
        if heading:
            cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True)
        return cell

    for index, row in enumerate(rows):
        sheet.append([written(value, index == 0) for value in row])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()

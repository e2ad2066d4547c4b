"""Excel's present format."""

import io
import warnings
from collections.abc import Iterator
from typing import Any

from openpyxl import load_workbook

from courses.sheets.table import EMPTY, Cell, Row, SheetError, collect
from courses.sheets.values import cell_of

LAST_ROW = 2**20  # of any spreadsheet

# It warns of each feature that it would lose on saving, and nothing is saved.
warnings.filterwarnings("ignore", module="openpyxl")


def sheets(content: bytes) -> Iterator[tuple[str, list[Row]]]:
    book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            yield sheet.title, collect(_rows(sheet))


def _rows(sheet: Any) -> Iterator[tuple[int, list[Cell]]]:
    sheet.reset_dimensions()  # the size that a file states is often wrong
    for number, row in enumerate(sheet.iter_rows(), 1):
        if number > LAST_ROW:
            raise SheetError("The workbook is damaged: it has more rows than a spreadsheet can.")
        if row:
            yield number, [EMPTY if cell.value is None else cell_of(cell.value, cell.number_format) for cell in row]

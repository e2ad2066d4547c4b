"""Text whose cells are divided by commas, semicolons, tabs or the like."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from courses.spreadsheets.decoding import decode
from courses.spreadsheets.table import (
    HEADINGS_WITHIN,
    MAX_CELLS,
    Cell,
    HeadingTest,
    SheetError,
    Table,
    best_headings,
    collect,
    require_few_cells,
    text_cell,
    tidy,
)

# Of two that fit equally the first is taken, being the less likely to stand inside a value.
SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", ":": "colons"}
SAVE_AS = "Open it in a spreadsheet, and save it as CSV or as an Excel workbook (.xlsx)."
SEND_A_TABLE = "Send a CSV, .xlsx, .xls or .ods file."


def read_delimited(content: bytes, encoding: str, is_heading: HeadingTest) -> Table:
    text, name, warning = decode(content, encoding)
    start = text[:2000]
    if re.match(r"\s*<(?:[?!]|html|table|meta|head|div|style)|\s*MIME-Version", start, re.IGNORECASE):
        raise SheetError(f"It is a web page or XML, whatever its name says. {SAVE_AS}")
    if start.startswith("%PDF"):
        raise SheetError(f"It is a PDF, which is neither a table in text nor a workbook. {SEND_A_TABLE}")
    if start.startswith("{\\rtf") or len(re.findall("[\x01-\x08\x0e-\x19]", start)) > len(start) / 50:
        raise SheetError(f"It is neither a table in text nor a workbook. {SEND_A_TABLE}")
    text = text.rstrip() if text.strip(" ,;\t\r\n") else ""
    if declared := re.match(r'"?sep=([^"\r\n])"?[,;\t]*(?:\r\n?|\n)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(SEPARATORS, key=lambda one: _separator_score(text[:100_000], one, is_heading))
    rows = collect(_records(text, separator))
    divided = any(row.width > 1 for row in rows)
    description = f"Text in {name}" + (f", separated by {SEPARATORS.get(separator, separator)}" if divided else "")
    return Table(rows, description, separator, warning)


def _reader(text: str, separator: str, strict: bool = False) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=strict)


def _separator_score(text: str, separator: str, is_heading: HeadingTest) -> tuple[int, int, int]:
    """Scores how well a separator divides the text.

    Headings decide, since names and decimals can put a comma in every row of a file that has another separator.
    """
    rows = [row for row in islice(_reader(text, separator), 200) if any(row)]
    known, index = best_headings([[tidy(cell) for cell in row[:1000]] for row in rows[:HEADINGS_WITHIN]], is_heading)
    widths = Counter(len(row) for row in rows if known or len(row) > 1)
    width = len(rows[index]) if known else max(widths, key=widths.__getitem__, default=0)
    return known, widths[width], width


def _records(text: str, separator: str) -> Iterator[tuple[int, list[Cell]]]:
    number, well_quoted = 0, False
    with suppress(csv.Error):
        well_quoted = all(True for _ in islice(_reader(text, separator, strict=True), MAX_CELLS))
    try:
        # With a line end, a quote that is left open in the last row shows as it does in any other.
        for number, record in enumerate(_reader(text if well_quoted else f"{text}\n", separator), 1):
            require_few_cells(max(number, len(record)))
            # A quote that is never closed would swallow the rows after it without a word.
            if not well_quoted and any(re.search("[\r\n]", cell) for cell in record):
                raise SheetError(f"Row {number} has a quotation mark that is not closed.")
            if not record or not re.fullmatch(r"```\w*", record[0]):
                yield number, [text_cell(cell) for cell in record]
    except csv.Error:
        raise SheetError(f"Row {number + 1} has a huge cell, or a quotation mark that is not closed.") from None

"""A table, whatever kind of file held it, and the limits on its size."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

MAX_BYTES = 4_000_000
MAX_UNPACKED_BYTES = 16_000_000
MAX_ROWS = 5000
MAX_COLUMNS = 500
MAX_CELLS = 250_000
MAX_CELL_LENGTH = 2**17  # as in Python's reader of CSV
MAX_CHARACTERS = 8_000_000  # a workbook can store a text once and show it in every cell
MAX_LISTED_SHEETS = 1000
MAX_SHEETS = 10  # that are read
HEADINGS_WITHIN = 30  # rows that are not empty

COPY_IT = "Copy only the rows and columns that you need into a new file."

# Whether a cell's text is a heading that the caller is looking for.
HeadingTest = Callable[[str], bool]

# Colour codes, controls and marks of direction. The joiners stay, since Persian and Indic names need them.
_UNSEEN = re.compile(r"\x1b\[[\d;]*m|[\0-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
# What exports put round a text so that a spreadsheet leaves it alone.
_GUARDED = re.compile(r"""="(.*)"|'([-=+@].*|\d+)""")


class SheetError(Exception):
    """Why a file cannot be read, in words for whoever sent it."""


class Cell(NamedTuple):
    text: str = ""
    number: str = ""  # a workbook's exact value, where `text` may have the zeros that its format adds
    is_date: bool = False


EMPTY = Cell()


class Row(NamedTuple):
    number: int  # as a spreadsheet shows it
    cells: Sequence[Cell]  # up to the last that is not empty
    width: int  # with the empty ones after it

    def cell(self, column: int | None) -> Cell:
        return self.cells[column] if column is not None and column < len(self.cells) else EMPTY

    @property
    def texts(self) -> list[str]:
        return [cell.text for cell in self.cells]

    @property
    def excerpt(self) -> str:
        return shortened(" · ".join(filter(None, self.texts)), 80)


@dataclass(frozen=True)
class Table:
    rows: list[Row]  # without the empty ones
    description: str
    separator: str = ""  # none in a workbook
    warning: str = ""

    def headings(self, is_heading: HeadingTest) -> Row | None:
        count, index = best_headings([row.texts for row in self.rows[:HEADINGS_WITHIN]], is_heading)
        return self.rows[index] if count else None

    def misfit(self, row: Row, headings: Row | None) -> str:
        """Returns why a row does not fit under the headings, if it does not.

        A separator inside a value moves every later cell into the wrong column.
        """
        if self.separator and headings and len(row.cells) > headings.width:
            return f"It has {len(row.cells)} cells under {headings.width} headings. A value may need quotes round it."
        return ""


def best_headings(rows: Sequence[Sequence[str]], is_heading: HeadingTest) -> tuple[int, int]:
    """The most known headings that any row has, and the first row that has so many."""
    counts = [sum(len(text) < 100 and is_heading(text) for text in set(row[:MAX_COLUMNS])) for row in rows] or [0]
    return max(counts), counts.index(max(counts))


def tidy(text: str) -> str:
    """Removes invisible characters, extra spaces, and the guards that exports put round a text."""
    text = _UNSEEN.sub("", text)
    # The time to normalise grows with the square of a run of accents, and no name or answer is this long.
    text = " ".join((unicodedata.normalize("NFC", text) if len(text) <= 1000 else text).split())
    return guarded[1] or guarded[2] or "" if (guarded := _GUARDED.fullmatch(text)) else text


def text_cell(text: str) -> Cell:
    require_at_most(MAX_CELL_LENGTH, len(text), "characters in one cell")
    return Cell(tidy(text)) if text else EMPTY


def shortened(text: str, length: int = 40) -> str:
    return text if len(text) <= length else f"{text[: length - 1]}…"


def column_name(index: int) -> str:
    return (column_name(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def require_within(row: int, columns: int) -> None:
    if row > MAX_ROWS:
        raise SheetError(f"It has a value in row {row:,}, and the limit is {MAX_ROWS:,} rows. {COPY_IT}")
    if columns > MAX_COLUMNS:
        raise SheetError(f"Row {row} has {columns:,} columns, and the limit is {MAX_COLUMNS}. {COPY_IT}")


def require_at_most(limit: int, count: int, things: str) -> None:
    if count > limit:
        raise SheetError(f"It has over {limit:,} {things}. {COPY_IT}")


def require_few_sheets(count: int) -> None:
    require_at_most(MAX_LISTED_SHEETS, count, "sheets")


def require_few_cells(count: int) -> None:
    require_at_most(MAX_CELLS, count, "cells, counting empty ones")


@dataclass
class Tally:
    """How much has been read of a file, through all of its sheets."""

    cells: int = 0
    characters: int = 0

    def add(self, cells: Sequence[Cell]) -> None:
        self.cells += len(cells)
        self.characters += sum(len(cell.text) for cell in cells)
        require_few_cells(self.cells)
        require_at_most(MAX_CHARACTERS, self.characters, "characters in its cells")


def collect(numbered: Iterable[tuple[int, list[Cell]]], tally: Tally | None = None) -> list[Row]:
    """Gathers the rows that are not empty. It stops at the first that breaks a limit."""
    rows, tally = [], tally or Tally()
    for number, cells in numbered:
        width = len(cells)
        tally.add(cells)
        while cells and not cells[-1].text:
            cells.pop()
        if cells:
            require_within(number, len(cells))
            rows.append(Row(number, cells, width))
            require_within(len(rows), 0)  # a workbook can give every row the same number
    return rows

"""A workbook's typed values as cells."""

import re
from datetime import date, datetime, time, timedelta

from courses.spreadsheets.table import EMPTY, Cell, text_cell

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|([- ])')


def cell_of(value: object, number_format: str = "") -> Cell:
    match value:
        case None:
            return EMPTY
        case bool():
            return Cell(str(value).upper())
        case int() | float():
            return _number(value, number_format)
        case datetime() | date() | time() | timedelta():
            return Cell(str(value).removesuffix(" 00:00:00"), is_date=True)
    return text_cell(str(value))


def _number(value: float, number_format: str) -> Cell:
    """Returns a number's cell, to the fifteen figures that a spreadsheet keeps."""
    pattern = re.sub(r"\[[^\]]*\]|_.", "", number_format[:100]).partition(";")[0]
    slots = _LITERAL.sub("", pattern)
    if "%" in slots:
        return Cell(percent := f"{value * 100:.15g}%", percent)
    exact = f"{value:.15g}"
    if not (exact.isdecimal() and re.fullmatch("#*00+", slots)):
        return Cell(exact, exact)
    # A format such as 0000000 or "S"00-000 is how an identifier keeps its zeros.
    places = slots.count("0")
    digits = exact.zfill(places)
    filling = iter([digits[: 1 - places], *digits[1 - places :]])
    shown = re.sub(
        f"{_LITERAL.pattern}|[0#]", lambda m: next(filling) if m[0] == "0" else "".join(m.groups("")), pattern
    )
    return Cell(text_cell(shown).text, exact)

"""What the headings and cells of a sheet of answers mean, before any student is looked up."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from bank.errors import ProblemError
from bank.steps import Step
from bank.units.unit import parse_unit
from courses.spreadsheets.people import folded, is_personal
from courses.spreadsheets.table import Cell, Table
from grading.reading.numbers import read_number
from grading.reading.text import UnreadableError, normalise

_PART = re.compile(
    r"""
    (?: (?: q | p | question | problem ) [ ._]? )? (?P<problem> \d{1,3} )
    (?: [ ._-]{0,3} (?: part[ _] )? (?: \((?P<bracketed> [a-z] )\) | (?P<letter> ([a-z])\4* ) \)? (?![a-z]) ) )?
    [ _]? (?: \( (?P<round> .* ) \) | \[ (?P<square> .* ) \] | (?: [,/] [ ]? | in[ ] )? (?P<plain> [^\d.].* ) )?
    """,
    re.IGNORECASE | re.VERBOSE,
)
_GIVENS = re.compile(r"givens[ _]?(\d{1,3})\b.*", re.IGNORECASE)
_POINTS = re.compile(r"(?:points?|pts?|marks?)(?:,? (?:out )?of (?P<worth>\d{1,5}(?:[.,]\d+)?))?", re.IGNORECASE)
_MONTH = r"""(?: jan|feb|f[eé]v|m[aä]r|mrz|apr|avr|abr|ma[iyg]|jun|jul|jui|aug|ao[uû]|ago|sep|set|o[ck]t|out|nov
              | d[eéi][cz]|ene|gen )[a-zé]{0,6} \.?"""
_DATE = re.compile(
    rf"""
    (?: \d\d?([-/.])\d\d?\1(?:\d\d){{1,2}} | \d{{4}}([-/.])\d\d?\2\d\d? ) (?: [ T]\d\d?:.* )?
    | \d\d?\.?[-/ ]?{_MONTH} (?: [-/ ]\d{{2,4}} )? | {_MONTH}[-/ ]\d{{1,4}} | \d\d?月\d\d?日
    | \d\d?:\d\d(?::\d\d)? (?: [ ]?[ap]m )?
    """,
    re.IGNORECASE | re.VERBOSE,
)
_WITH_SENSE = re.compile(r"(.*\d) ?(\(?(?:[tc]|tension|tensile|compression|compressive)\)?)", re.IGNORECASE)


class Heading(NamedTuple):
    problem: int
    letter: str  # none will do for a problem of one part
    unit: str


def part_heading(text: str) -> Heading | None:
    # Full-width brackets and digits become plain ones, but the 4 of mm⁴ must stay raised.
    plain = "".join(unicodedata.normalize("NFKC", c) if c >= "\uff00" else c for c in text[:100])
    if not (match := _PART.fullmatch(plain)):
        return None
    unit = (match["round"] or match["square"] or match["plain"] or "").strip()
    if match["plain"]:
        try:
            parse_unit(unit)
        except ProblemError:
            return None  # such as "1a comment"
    letter = (match["bracketed"] or match["letter"] or "").lower()
    return Heading(int(match["problem"]), letter, "" if re.fullmatch(r"[-–—\d .,]*", unit) else unit)


def says_points(unit: str) -> bool:
    return bool(_POINTS.fullmatch(unit))


def stated_worth(unit: str) -> Decimal | None:
    """Returns the 4 of a heading such as "2c [points out of 4]", or None if it states no total."""
    match = _POINTS.fullmatch(unit)
    return Decimal(match["worth"].replace(",", ".")) if match and match["worth"] else None


def givens_heading(text: str) -> int | None:
    return int(match[1]) if (match := _GIVENS.fullmatch(text)) else None


def is_code_heading(text: str) -> bool:
    return folded(text[:100]) in ("papercode", "paper", "code", "versioncode", "examcode")


def is_heading(text: str) -> bool:
    """Whether the text looks like a heading of a sheet of answers.

    12 and 12 m do not, or a row of answers would pass for the headings.
    """
    heading = part_heading(text)
    return is_personal(text) or is_code_heading(text) or bool(heading and heading.letter and heading.letter < "k")


def as_typed(cell: Cell, step: Step, unit: str, decimal_comma: bool) -> str:
    """What the student would have typed: a bare number with the heading's unit after it."""
    if cell.is_date or _DATE.fullmatch(cell.text):
        raise UnreadableError(
            "A spreadsheet has turned this into a date or a time. Format the column as text, and type it again."
        )
    text = cell.number or cell.text
    if step.takes_unit and not cell.number:
        # A number format can write either of these into a CSV file, with a meaning that no student's typing has.
        if re.match(r"\([\d.,]+\)(?:$| [^\W\d]{2})", text):
            raise UnreadableError("In a spreadsheet, brackets can mean a negative number. Write it with its sign.")
        if decimal_comma and re.match(r"[-+−]?[1-9]\d{0,2}\.\d{3}(?![\d.,])", text):
            raise UnreadableError("Among decimal commas, this point could group thousands. Remove it, or use a comma.")
    return with_unit(text, step, unit, decimal_comma)


def with_unit(text: str, step: Step, unit: str, decimal_comma: bool) -> str:
    """Adds the unit to the text, if that is a bare number and the part takes one."""
    if unit and step.takes_unit:
        sensed = _WITH_SENSE.fullmatch(text[:200]) if step.takes_sense else None
        number, sense = sensed.groups() if sensed else (text, "")
        with suppress(UnreadableError):  # the marker will give the reason
            if not read_number(normalise(number), decimal_comma).rest:
                return f"{number} {unit} {sense}".strip()
    return text


def has_decimal_commas(table: Table, cells: Iterable[Cell], usual: bool) -> tuple[bool, str]:
    """Whether 1,250 is one and a quarter, and why. `usual` is the course's setting."""
    typed = "\n".join(cell.text for cell in cells if not cell.number)
    commas, points = (re.search(rf"\d{mark}(?:\d\d?|\d{{4,}})(?![\d.,])|\b0{mark}\d", typed) for mark in (",", r"\."))
    if commas and not points:
        return True, "other numbers in the sheet have decimal commas"
    if table.separator == ";" and (commas or not points):
        return True, "the file is separated by semicolons"
    if points and not commas:
        return False, "other numbers in the sheet have decimal points"
    return usual, "that is the course's setting"


COMMAS = {"decimal": True, "thousands": False}

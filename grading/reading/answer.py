"""A whole typed answer: a number, its unit, and perhaps a word for tension or compression."""

import re
from dataclasses import dataclass, replace

from bank.units.dimension import ANGLE, LENGTH, NUMBER
from bank.units.quantity import Quantity
from bank.units.unit import NO_UNIT, Unit, parse_unit
from grading.reading.numbers import read_number
from grading.reading.text import UnreadableError, normalise
from grading.reading.units import read_unit

_LEAD = re.compile(r"(?:(?P<name>[^\d=≈≅≃~.+-][^=≈≅≃~]{0,24})?[=≈≅≃~]+ ?)?(?:(?:about|approx(?:imately)?\.?) ?)?", re.I)
_SENSE_WORD = r"(?:in )?(?:(?P<tension>t|tens?|tension|tensile)|c|comp|compr|compression|compressive)\.?"
_SENSE = [
    re.compile(rf"(?P<rest>.*?)(?:,? ?\( ?|,? |,){_SENSE_WORD}(?: ?\))?", re.I),
    re.compile(rf"\(?{_SENSE_WORD}(?:\) ?|:? (?:of )?)(?P<rest>[-+\d.].*)", re.I),
]
_DIRECTION = re.compile(
    r"[←-↓↺↻]|\b(?:up|down)(?:wards?)?\b|\b(?:left|right|c?cw|\w*clockwise|sagging|hogging)\b", re.I
)
_AMOUNT = r"\d[\d.,/ -]*?"
_FEET_AND_INCHES = re.compile(
    rf"""([-+]?) ?(\d+) ?(?:'|ft\.?|feet|foot)[ ,-]*({_AMOUNT}) ?(?:"|in|inch|inches)""", re.I
)
_DEGREES_AND_MINUTES = re.compile(
    rf"""([-+]?) ?(\d+) ?(?:°|deg(?:rees?)?) ?({_AMOUNT}) ?(?:'|min(?:utes?)?)"""
    rf"""(?: ?({_AMOUNT}) ?(?:"|sec(?:onds?)?))?""",
    re.I,
)


@dataclass(frozen=True)
class Reading:
    value: float  # in SI
    unit: Unit
    note: str = ""  # a guess that the student should be told of

    def __str__(self) -> str:
        return str(Quantity.rounded(self.value, self.unit, 8))


def read_answer(typed: str, usual: Unit, senses: bool = False) -> Reading:
    """`usual` is the part's own unit, which gives the dimension. With `senses`, T or C may give the sign."""
    try:
        text = normalise(typed)
        lead = _LEAD.match(text)
        assert lead
        if senses and (lead["name"] or "").strip() == "C":
            raise UnreadableError('"C =" could name the force or mean compression.')
        return _with_sense(text[lead.end() :].rstrip(" .;"), usual, senses)
    except UnreadableError as error:
        example = Quantity("12.5", usual)
        raise UnreadableError(f"{error} An answer here looks like {example}.") from None


def _with_sense(text: str, usual: Unit, senses: bool) -> Reading:
    try:
        return _quantity(text, usual)  # first, so that the C of 40 °C is not compression
    except UnreadableError:
        sense = next(filter(None, (pattern.fullmatch(text) for pattern in _SENSE)), None)
        if not sense:
            raise
    reading = _quantity(sense["rest"], usual)
    if not senses:
        raise UnreadableError("This part takes a sign, not tension or compression.")
    if (reading.value < 0) if sense["tension"] else sense["rest"].startswith("+"):
        raise UnreadableError("The sign disagrees with the word for tension or compression: give only one.")
    return reading if sense["tension"] else replace(reading, value=-abs(reading.value))


def _quantity(text: str, usual: Unit) -> Reading:
    if usual.dimension == LENGTH and (match := _FEET_AND_INCHES.fullmatch(text)):
        return _subdivided(match, parse_unit("ft"), 12)
    if usual.dimension == ANGLE and (match := _DEGREES_AND_MINUTES.fullmatch(text)):
        return _subdivided(match, parse_unit("deg"), 60)
    value, rest, note = read_number(text)
    if _DIRECTION.search(rest):
        raise UnreadableError("Give the direction by the sign, as the problem defines it.")
    if re.match(r"(?!1 ?/)[\d.,]*\d|.*(?:[=±]|\b(?:or|and|to)\b)", rest):
        raise UnreadableError("Give one number, with its unit and nothing more.")
    if rest:
        unit = read_unit(rest, usual.dimension)
    elif not value:
        unit = usual
    elif usual.dimension != NUMBER:
        raise UnreadableError(f"The unit is missing: this part asks for {usual.dimension}.")
    elif usual.factor != 1 and (usual.factor > 1e-4 or abs(value) >= 0.1):
        # A strain of 243 must be in millionths, but 0.35 may be 0.35% or 35%.
        raise UnreadableError(f"It is not clear whether the number is in {usual}: add the unit.")
    else:
        unit = NO_UNIT
    return Reading(value * unit.factor, unit, note)


def _subdivided(match: re.Match[str], unit: Unit, parts_in_one: int) -> Reading:
    sign, whole, *parts = match.groups()
    total = float(whole)
    for depth, part in enumerate(filter(None, parts), 1):
        value, rest, _ = read_number(part)
        if rest or not 0 <= value < parts_in_one:
            raise UnreadableError(f'"{part}" must be a number below {parts_in_one} there.')
        total += value / parts_in_one**depth
    return Reading(total * unit.factor * (-1 if sign == "-" else 1), unit)

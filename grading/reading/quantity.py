"""Reads a typed number with its unit, and nothing else."""

import re
from dataclasses import dataclass

from bank.units.dimension import ANGLE, LENGTH, NUMBER
from bank.units.quantity import Quantity
from bank.units.unit import NO_UNIT, Unit, parse_unit
from grading.reading.numbers import read_number, require_clear_mantissa
from grading.reading.remarks import BY_THE_SIGN, DIRECTION
from grading.reading.text import UnreadableError
from grading.reading.units import read_unit

_MORE_THAN_A_UNIT = re.compile(r"(?!1 ?/)[\d.,]*\d|.*(?:[=±;]|[<>] ?\d|\+/?-|\b(?:or|and|to)\b)")
_POWER_LAST = re.compile(r"(?P<unit>.*[^ (]) ?\(? ?[×*x·] ?10 ?\^ ?(?P<power>[-+]?\d\d?) ?\)?")
# On a drawing each of these is a mixed number, and in arithmetic it is not.
_DOUBTFUL_FRACTION = re.compile(r"(?<![\d.])\d+(?: -|- | - |\.)\d\d?/(?:2|4|8|16|32|64)(?![\d.])")
_AMOUNT = r"(?:\d|\.\d)[\d.,/ -]*?"
_FEET_AND_INCHES = re.compile(
    rf"""([-+]?) ?(\d+) ?(?:'(?!\d{{3}})|ft\.?|feet|foot)(?:[ ,+-]*| and )({_AMOUNT}) ?(?:"|ins?|inch|inches)?""", re.I
)
_DEGREES_AND_MINUTES = re.compile(
    rf"""([-+]?) ?(\d+) ?(?:°|d|deg(?:rees?)?),? ?({_AMOUNT}) ?(?:'|m|min(?:ute)?s?|(?<=°\d\d)$)"""
    rf"""(?:,? ?({_AMOUNT}) ?(?:"|s|sec(?:ond)?s?))?""",
    re.I,
)
# A calculator shows degrees, minutes and seconds with one sign for all three.
_THREE_DEGREE_SIGNS = re.compile(r"([-+]?) ?(\d+)° ?(\d\d?)°(?: ?(\d\d?(?:[.,]\d+)?)°?)?")
# A raised zero or letter o, unless it is the power in 4 × 10^0.
_DEGREE_STAND_IN = re.compile(
    r"(?<![×x*·]10)(?<![×x*·] 10) ?\^ ?(?:[0oO°](?![\d]|[.,]\d)|\([0oO°]\))|(?<=\d)o$|(?<=\d)['*](?=[CF]$)"
)


@dataclass(frozen=True, slots=True)
class Amount:
    """A student's number as it was read, with the unit that they gave it in."""

    value: float  # in SI
    unit: Unit
    note: str = ""

    def __str__(self) -> str:
        return str(Quantity.rounded(self.value, self.unit, 8))

    @property
    def latex(self) -> str:
        return Quantity.rounded(self.value, self.unit, 8).latex


def read_quantity(text: str, usual: Unit, decimal_comma: bool) -> Amount:
    """Reads normalised text as an amount with the dimension of `usual`."""
    if usual.dimension.angle or usual.dimension.temperature:
        text = _DEGREE_STAND_IN.sub("°", text)
    if "/" in text and usual.dimension == LENGTH and (doubtful := _DOUBTFUL_FRACTION.search(text)):
        raise UnreadableError(f'"{doubtful[0]}" could be a mixed number or arithmetic. Write it like 1 3/8.')
    if (match := _FEET_AND_INCHES.fullmatch(text)) and usual.dimension == LENGTH:
        return _subdivided(match, parse_unit("ft"), 12)
    if usual.dimension == ANGLE and (
        match := _DEGREES_AND_MINUTES.fullmatch(text) or _THREE_DEGREE_SIGNS.fullmatch(text)
    ):
        return _subdivided(match, parse_unit("deg"), 60)
    value, rest, note = read_number(text, decimal_comma)
    if rest:
        if "10" in rest and (match := _POWER_LAST.fullmatch(rest)):
            require_clear_mantissa(text.removesuffix(rest).strip(" +-"), decimal_comma)
            value, rest = value * 10.0 ** int(match["power"]), match["unit"]
        unit = _unit(rest, usual)
    elif not value:
        unit = usual
    elif usual.dimension != NUMBER:
        raise UnreadableError(f"The unit is missing: this part asks for {usual.dimension}.")
    elif usual.factor != 1 and (usual.factor > 1e-4 or abs(value) >= 0.1):
        # A strain of 243 must be in millionths, but 0.35 may be 0.35% or 35%.
        raise UnreadableError(f"It is not clear whether the number is in {usual}: add the unit.")
    else:
        unit = NO_UNIT
    return Amount(value * unit.factor, unit, note)


def _unit(text: str, usual: Unit) -> Unit:
    if "-" in text and (text[0] == "-" or re.search(r"- ?\)?$|\( ?- ?\)", text)):
        raise UnreadableError("Put the sign before the number.")
    try:
        return read_unit(text, usual.dimension)
    except UnreadableError:
        if DIRECTION.search(text):
            raise UnreadableError(BY_THE_SIGN) from None
        if _MORE_THAN_A_UNIT.match(text):
            raise UnreadableError("Give one number, with its unit and nothing more.") from None
        raise


def _subdivided(match: re.Match[str], unit: Unit, parts_in_one: int) -> Amount:
    """Add up feet and inches, or degrees, minutes and seconds."""
    sign, whole, *parts = match.groups()
    total = float(whole)
    for depth, part in enumerate(filter(None, parts), 1):
        value, rest, _ = read_number(part, decimal_comma=True)  # no thousands can stand here
        if rest or not 0 <= value < parts_in_one:
            raise UnreadableError(f'"{part}" must be a number below {parts_in_one} there.')
        total += value / parts_in_one**depth
    return Amount(total * unit.factor * (-1 if sign == "-" else 1), unit)

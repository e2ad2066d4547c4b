"""A whole typed number: its digits, its unit, and perhaps a word for tension or compression."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from bank.units.dimension import ANGLE, LENGTH, NUMBER
from bank.units.quantity import Quantity
from bank.units.unit import NO_UNIT, Unit, parse_unit
from grading.reading.numbers import read_number
from grading.reading.text import UnreadableError, normalise
from grading.reading.units import read_unit

_LEAD = re.compile(
    r"""
    (?: (?P<name> [^\d=≈≅≃~:.+-] [^=≈≅≃~:≥]{0,60} )? (?: [=≈≅≃~:≥] [ ]? )+ )?
    (?: (?: about | approx(?:imately)? | around | roughly | circa | ca ) \.? [ ]? )?
    (?: [Ø⌀∅φϕΦ] [ ]? )?
    """,
    re.I | re.VERBOSE,
)
_WRAPPED = re.compile(r"""\(([^()]*[^\d() .,][^()]*)\)|"([^"]+)"|\$([^$]+)\$""")
_SENSE_WORD = r"(?:(?P<tension>t|tens?|tension|tensile|tie)|c|comp|compr|compression|compressive|strut)\.?"
_SENSE = [
    *(re.compile(rf"(?P<rest>.*?)(?:,? ?\( ?|,? (?:- )?|,){w}{_SENSE_WORD}(?: ?\))?", re.I) for w in ("in ", "")),
    re.compile(rf"\(?{_SENSE_WORD}(?:\) ?|[:,]? (?:of )?)(?P<rest>[-+\d.].*)", re.I),
    re.compile(rf"(?P<rest>.*\d) ?\({_SENSE_WORD}\)(?P<unit>.+)", re.I),
    re.compile(r"(?P<rest>.*[a-zN])(?:(?P<tension>T)|C)"),
]
_NAMED_SENSE = re.compile(r"(?P<tension>(?i:\btens)|\(T\))|(?i:\bcompr|\bcomp\b)|\(C\)")
_DIRECTION = re.compile(
    r"""
    ,? [ ]? \(? [ ]?
    (?: [←-↓↺↻] | \b(?: (?:up|down)(?:wards?)? | (?:to[ ]the[ ])?(?:left|right) | [ac]?cw
                      | (?:anti|counter)?[ -]?clockwise | sagging | hogging )\b )
    [ ]? \)?
    """,
    re.I | re.VERBOSE,
)
_MORE_THAN_A_UNIT = re.compile(r"(?!1 ?/)[\d.,]*\d|.*(?:[=±]|\+/?-|\b(?:or|and|to)\b)")
_POWER_LAST = re.compile(r"(?P<unit>.*[^ (]) ?\(? ?[×*x·] ?10 ?\^ ?(?P<power>[-+]?\d\d?) ?\)?")
_ASIDE = re.compile(
    r" ?\((?:to )?(?:\d ?(?:s\.? ?f|d\.? ?p|sig\.? figs?)\.?|(?:a )?zero[ -]force(?: member)?)\)$", re.I
)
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


@dataclass(frozen=True, slots=True)
class Amount:
    value: float  # in SI
    unit: Unit
    note: str = ""

    def __str__(self) -> str:
        return str(Quantity.rounded(self.value, self.unit, 8))

    @property
    def latex(self) -> str:
        return Quantity.rounded(self.value, self.unit, 8).latex


def read_answer(typed: str, usual: Unit, sign: str | None = None, decimal_comma: bool = False) -> Amount:
    """`usual` is the part's own unit, which gives the dimension, and `sign` is the step's key of that name."""
    try:
        text, name = normalise(typed).rstrip(" .;,!").replace("^\\circ", "°"), ""
        if text.endswith(")"):
            text = _ASIDE.sub("", text)
        if not text[:1].isdigit():
            if wrapped := _WRAPPED.fullmatch(text):
                text = next(filter(None, wrapped.groups())).strip()
            lead = _LEAD.match(text)
            assert lead
            text, name = text[lead.end() :], (lead["name"] or "").strip()
        if sign == "any":
            text = _DIRECTION.sub("", text)
        elif sign and name == "C":
            raise UnreadableError('"C =" could name the force or mean compression.')
        elif sign and (sense := _NAMED_SENSE.search(name)):
            return _with_sense(_sensed(text, usual, sign, decimal_comma), text, bool(sense["tension"]))
        return _sensed(text, usual, sign, decimal_comma)
    except UnreadableError as error:
        example = Quantity("12,5" if decimal_comma else "12.5", usual)
        raise UnreadableError(f"{error} An answer here looks like {example}.") from None


def _sensed(text: str, usual: Unit, sign: str | None, decimal_comma: bool) -> Amount:
    try:
        return _quantity(text, usual, decimal_comma)  # first, so that the C of 40 °C is not compression
    except UnreadableError as error:
        fault = error
    for index, (rest, tension) in enumerate(_senses(text)):
        try:
            amount = _quantity(rest, usual, decimal_comma)
        except UnreadableError as error:
            fault = fault if index or rest == text[:-1] or (rest[-1:].isdigit() and text[-1] == "t") else error
            continue
        if not sign:
            raise UnreadableError("This part takes a sign, not tension or compression.")
        return _with_sense(amount, rest, tension)
    raise fault


def _senses(text: str) -> Iterator[tuple[str, bool]]:
    """Each way to take a word for the sense out of the text: what is left, and whether it is tension."""
    for pattern in _SENSE:
        if match := pattern.fullmatch(text):
            yield match["rest"] + match.groupdict().get("unit", ""), bool(match["tension"])


def _with_sense(amount: Amount, text: str, tension: bool) -> Amount:
    if (amount.value < 0) if tension else text.startswith("+"):
        raise UnreadableError("The sign disagrees with the word for tension or compression: give only one.")
    return amount if tension else replace(amount, value=-abs(amount.value))


def _quantity(text: str, usual: Unit, decimal_comma: bool) -> Amount:
    if "/" in text and usual.dimension == LENGTH and (doubtful := _DOUBTFUL_FRACTION.search(text)):
        raise UnreadableError(f'"{doubtful[0]}" could be a mixed number or arithmetic. Write it like 1 3/8.')
    if (match := _FEET_AND_INCHES.fullmatch(text)) and usual.dimension == LENGTH:
        return _subdivided(match, parse_unit("ft"), 12)
    if (match := _DEGREES_AND_MINUTES.fullmatch(text)) and usual.dimension == ANGLE:
        return _subdivided(match, parse_unit("deg"), 60)
    value, rest, note = read_number(text, decimal_comma)
    if rest:
        if "10" in rest and (match := _POWER_LAST.fullmatch(rest)):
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
        if _DIRECTION.search(text):
            raise UnreadableError("Give the direction by the sign, as the problem defines it.") from None
        if _MORE_THAN_A_UNIT.match(text):
            raise UnreadableError("Give one number, with its unit and nothing more.") from None
        raise


def _subdivided(match: re.Match[str], unit: Unit, parts_in_one: int) -> Amount:
    sign, whole, *parts = match.groups()
    total = float(whole)
    for depth, part in enumerate(filter(None, parts), 1):
        value, rest, _ = read_number(part, decimal_comma=True)  # no thousands can stand here
        if rest or not 0 <= value < parts_in_one:
            raise UnreadableError(f'"{part}" must be a number below {parts_in_one} there.')
        total += value / parts_in_one**depth
    return Amount(total * unit.factor * (-1 if sign == "-" else 1), unit)

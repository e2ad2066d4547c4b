"""Reads the number at the start of an answer: a numeral of any country, or short arithmetic."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from grading.reading.text import UnreadableError

MAX_NESTING = 10
MAX_EXPONENT = 100

_NUMERAL = re.compile(
    r"""
    (?P<digits>
        (?: [1-9]\d{0,2} (?:[ '_]\d{3}(?!\d))+ (?:[.,]\d+)? | \d+ (?:[.,]\d+)* | [.,]\d+ )
        # SI groups the decimals too, but "0.125 10^6" and "2.500 1/K" are something else.
        (?: (?<=[.,]\d{3}) (?:[ ]\d{3})* [ ]\d{1,3} (?![\d^/.,]) )?
    )
    (?: \.(?![\d.]) )?
    (?: [ ]?(?:[eE]|EE)[ ]? (?: (?P<exponent>[-+]?[ ]?\d+) | \((?P<bracketed>[-+]?\d+)\) ) )?
    """,
    re.VERBOSE | re.ASCII,
)
# Most answers are a bare decimal and a common unit, which need none of the checks for a second meaning.
_PLAIN = re.compile(
    r"(?P<digits>-?\d{1,15}(?:\.\d{1,15})?) (?P<unit>(?:[GMk]?Pa|k?N|ksi|psi|kip|lb|mm|ft)[a-zA-Z/^2-4]{0,6})", re.ASCII
)
_MIXED = re.compile(r"(\d+)(?:[ -]| and )(\d{1,2}) ?/ ?(\d{1,3})(?![\d^]|[.,]\d)", re.ASCII)
# A pasted power loses its height, so that 10⁶ becomes 106 and 10⁻⁶ becomes 10-6.
FLATTENED_POWER = re.compile(
    r"× ?10(?:[2-9]|1\d)(?![\d.,^])|(?<=[\d)×*·xX]) ?\( ?10(?:[2-9]|1\d| ?- ?\d\d?) ?\)(?! ?\^)"
)
_DOUBTFUL_POWER = re.compile(
    rf"""
      (?-x:{FLATTENED_POWER.pattern})
    | [x×] [ ]? 10 1?\d (?![\d.,^]) | [*·] [ ]? 10 (?:[2-9]|1\d) (?![\d.,^])
    | [x×*·/] [ ]? 10 -\d | \* [ ]? 10 [ ] -\d | [x×·] [ ]? \(? 10 [ ]? [-+] [ ]? \d\d? (?![\d.,]|[ ]?[x×*·/(^])
    | \(10\) [ ]? - [ ]? \d
    | [1-9] [.,] \d{{3}} [ ] 10[369] (?![\d^])
    | [x×*·] [ ]? 10 [ ]? e [ ]? [-+]? \d  # "10e6" after a times sign is seldom meant as ten million
    | [.,] \d* 10 [ ]? \^  # 5.10^3 may have a point for its times sign, and 7.2810^7 may have lost the sign
    """,
    re.IGNORECASE | re.VERBOSE,
)
TWO_POWERS = "The power of ten can be read two ways. Write it like 2.5e6 or 2.5 × 10^6, or work out the product."
DIVIDED_POWER = "The power of ten could be under the division or beside it. Write it like 6/(2 × 10^5) or (6/2) × 10^5."
PLUS_OR_MINUS = "That could be a tolerance or a sum. Give one value with no ±, or write the sum like 5 + (-3)."
# Each of these has two ordinary meanings.
_DOUBTS = [
    (_DOUBTFUL_POWER, TWO_POWERS),
    (re.compile(r"\d·(?!10 ?\^)\d"), "A raised dot between digits could be a decimal point or a times sign."),
    (re.compile(r"[±∓]|\+/?-|\+ ?/ ?-|\+ - |-/?\+"), PLUS_OR_MINUS),
    (
        re.compile(r"(?<!10)\^ ?-?1 ?/ ?[\d(]|\^ ?1 ?/ ?[\d(]|(?<!10)\^ ?-?(?:2/3|3/2)(?![\d.,])"),
        "The power could be a fraction, or be followed by a division. Write it like 8^(1/3) or (8^1)/3.",
    ),
    (
        re.compile(r"(?<=\d)(?<!(?<![\d.])10) ?\^ ?(?:0(?![\d.,])|\(0\))"),
        "A raised 0 could be a degree sign or a power. Write ° or deg for degrees, or leave it out.",
    ),
]
_MAY_BE_DOUBTFUL = re.compile(r"[·±∓+]|10|\^ ?[-(]?(?:[01]|\d/)")
_RANGE = re.compile(r"(\d+(?:\.\d+)?)-(\d+(?:\.\d+)?)(?= ?[^\d/*×x·^(.,+ -]|$)")
_IN_WORDS = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"\\times", "×"),
        (r"\\cdot", "·"),
        (r"^(?:minus|negative) ", "-"),
        (r"^(?:plus|positive) ", "+"),
        (r"^zero\b", "0"),
        (r"\b(?:ten|10) (?:raised )?to the (?:power (?:of )?)?(?:(minus |negative )|(?=[-+\d]))", r"10^\1"),
        (r"\^(?:minus|negative) ", "^-"),
        (r"(\^-?\d+)(?:st|nd|rd|th)\b(?: power\b)?", r"\1"),
        (r"(?<=[\d ])thousand\b", " ×10^3"),
        (r"(?<=[\d ])lakhs?\b", " ×10^5"),
        (r"(?<=[\d ])million\b", " ×10^6"),
        (r"(?<=[\d ])crores?\b", " ×10^7"),
        (r"(\d[.,]\d+)\.(?=10 ?\^)", r"\1×"),
    )
]
_HAS_WORDS = re.compile(r"[a-z]{4}|\.10 ?\^|to the", re.IGNORECASE)
_FUNCTION = re.compile(r"(?<![a-z])(?:a|arc)?(?:sin|cos|tan|log|ln|exp)(?![a-z])", re.IGNORECASE)
_OPERAND = r"(?=[ (+-]*(?:[\d.√π]|pi\b|sqrt))"
_ADD = re.compile(rf" ?([-+]){_OPERAND}", re.IGNORECASE)
_MULTIPLY = re.compile(rf" ?([*×x·/]|times){_OPERAND}", re.IGNORECASE)
_SIDE_BY_SIDE = re.compile(rf" ?(?=\((?! ?1 ?/ ?[^\d ]){_OPERAND}|[√π]|pi\b|sqrt)| (?=10 ?\^)", re.IGNORECASE)
_SIGN, _CARET = re.compile(r" ?([-+])"), re.compile(r" ?\^")
_OPEN, _CLOSE, _SPACE = re.compile(r" ?\("), re.compile(r" ?\)"), re.compile(" ?")
_BAR = re.compile(r" ?\|")
_POWER_OF_TEN = re.compile(r"[ (]*(?:10\)? ?\^|1[eE][-+]?\d)")
_TIMES_POWER_OF_TEN = re.compile(r" ?(?:[*×xX·]|times)?[ (]*10\)? ?\^")
_PI, _ROOT = re.compile(r"π|pi\b", re.IGNORECASE), re.compile("√|sqrt", re.IGNORECASE)


class Number(NamedTuple):
    value: float
    rest: str  # what follows it, which should be the unit
    note: str  # how a doubtful comma was taken


def read_number(text: str, decimal_comma: bool = False) -> Number:
    """Reads as much of normalised text as makes a number."""
    if not decimal_comma and (plain := _PLAIN.fullmatch(text)):
        return Number(float(plain["digits"]), plain["unit"], "")
    for pattern, replacement in _IN_WORDS if _HAS_WORDS.search(text) else ():
        text = " ".join(pattern.sub(replacement, text).split())
    if function := _FUNCTION.search(text):
        raise UnreadableError(f'Work out the value of "{function[0]}" yourself.')
    if (ends := _RANGE.match(text)) and float(ends[1]) < float(ends[2]) <= 1.25 * float(ends[1]):
        raise UnreadableError("That could be a range or a subtraction. Give one number.")
    for pattern, doubt in _DOUBTS if _MAY_BE_DOUBTFUL.search(text) else ():
        if pattern.search(text):
            raise UnreadableError(doubt)
    scanner = _Scanner(text, decimal_comma)
    try:
        value = scanner.sum()
    except ZeroDivisionError:
        raise UnreadableError("The answer divides by zero.") from None
    except OverflowError:
        value = math.inf
    if value and not 10.0**-MAX_EXPONENT <= abs(value) <= 10.0**MAX_EXPONENT:
        raise UnreadableError("The number is too large or too small.")
    return Number(value, text[scanner.position :].strip(), scanner.note)


class _Scanner:
    """Works out arithmetic as it parses it, and stops where the number ends."""

    def __init__(self, text: str, decimal_comma: bool) -> None:
        self.text, self.decimal_comma, self.position, self.depth, self.note = text, decimal_comma, 0, 0, ""

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self.text, self.position):
            self.position = match.end()
        return match

    @contextmanager
    def nested(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise UnreadableError(f"The answer nests more than {MAX_NESTING} deep.")
        yield
        self.depth -= 1

    def sum(self) -> float:
        value = self.product()
        while operator := self.take(_ADD):
            value += self.product() * (1 if operator[1] == "+" else -1)
        return value

    def product(self) -> float:
        value, divided = self.signed(), False
        while True:
            if operator := self.take(_MULTIPLY):
                if divided and operator[1] != "/" and _POWER_OF_TEN.match(self.text, self.position):
                    raise UnreadableError(DIVIDED_POWER)
                divided = operator[1] == "/"
                value = value / self.signed() if divided else value * self.signed()
            elif self.take(_SIDE_BY_SIDE):
                if divided:
                    raise UnreadableError("It is not clear how much is under the division: add brackets.")
                value *= self.signed()
            else:
                return value

    def signed(self) -> float:
        sign = self.take(_SIGN)
        value = self.atom()
        if self.take(_CARET):
            with self.nested():
                value = _power(value, self.signed())
        return -value if sign and sign[1] == "-" else value

    def atom(self) -> float:
        self.take(_SPACE)
        if self.take(_OPEN):
            with self.nested():
                value = self.sum()
            if not self.take(_CLOSE):
                raise UnreadableError("A bracket is not closed, or holds more than a number.")
            return value
        if self.text.startswith("|", self.position) and self.take(_BAR):
            with self.nested():
                value = abs(self.sum())
            if not self.take(_BAR):
                raise UnreadableError("The bars for a size are not closed, or hold more than a number.")
            return value
        if self.take(_PI):
            return math.pi
        if self.take(_ROOT):
            with self.nested():
                return _power(self.atom(), 0.5)
        mixed = _MIXED.match(self.text, self.position)
        in_exponent = self.text[: self.position].rstrip(" +-").endswith("^")
        if mixed and int(mixed[2]) < int(mixed[3]) and not in_exponent:
            self.position = mixed.end()
            return int(mixed[1]) + int(mixed[2]) / int(mixed[3])
        found = self.take(_NUMERAL)
        if not found:
            raise UnreadableError("A number is missing." if self.position else "The answer must start with a number.")
        if "," in found[0] and _TIMES_POWER_OF_TEN.match(self.text, self.position):
            require_clear_mantissa(found["digits"], self.decimal_comma)
        digits, note = numeral(found["digits"], found["exponent"] or found["bracketed"], self.decimal_comma)
        self.note = note or self.note
        return float(digits)


def numeral(written: str, exponent: str | None, decimal_comma: bool) -> tuple[str, str]:
    """Rewrite a numeral so that `float` can read it, with a note for the student if that took a guess."""
    digits, note = _plain_digits(written, decimal_comma)
    if not exponent:
        return digits, note
    require_clear_mantissa(written, decimal_comma)
    _require_small_exponent(power := int(exponent.replace(" ", "")))
    return f"{digits}e{power}", note


def require_clear_mantissa(written: str, decimal_comma: bool) -> None:
    """Refuses 2,431 before a power of ten, where thousands are seldom grouped. A round 29,000 is still read."""
    if not decimal_comma and re.fullmatch(r"[1-9],\d{3}|[1-9]\d\d?,\d(?!00)\d\d", written):
        raise UnreadableError(
            f"Before a power of ten, the comma in {written} could mark the decimals or group thousands. "
            f"Write {written.replace(',', '.')} or {written.replace(',', '')}."
        )


def _plain_digits(written: str, decimal_comma: bool) -> tuple[str, str]:
    """A numeral with no digit groups and a point for the decimal mark, and a note if that took a guess."""
    if not decimal_comma and written.replace(".", "", 1).isdigit():
        return written, ""
    digits = re.sub("[ '_]", "", written)
    marks = re.findall("[.,]", digits)
    if marks == [","] and re.fullmatch(r"\d*,\d{3}", written):
        if decimal_comma or written[0] in "0,":
            return digits.replace(",", "."), "The comma was taken as the decimal mark."
        if digits.index(",") > 3:
            raise UnreadableError(f"The comma in {written} could group thousands or mark the decimals.")
        return digits.replace(",", ""), "The comma was taken to group thousands."
    if len(marks) <= 1:
        # Where the comma is the decimal mark, a point often groups thousands. Kingpost's own numbers never do.
        doubtful = decimal_comma and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", written)
        return digits.replace(",", "."), "The point was taken as the decimal mark." if doubtful else ""
    whole, decimals = (digits, "") if marks[-1] == marks[0] else digits.rsplit(marks[-1], 1)
    # Threes, India's twos before a last three, or East Asia's fours.
    groups = r"[1-9]\d{0,2}([.,])(?:\d{3}\1)*\d{3}|[1-9]\d?,(?:\d\d,)+\d{3}|[1-9]\d{0,3}(?:,\d{4})+"
    if not re.fullmatch(groups, whole):
        raise UnreadableError(f"{written} is not a number: check its points and commas.")
    return re.sub("[.,]", "", whole) + (f".{decimals}" if decimals else ""), ""


def _require_small_exponent(exponent: float) -> None:
    if abs(exponent) > MAX_EXPONENT:
        raise UnreadableError(f"An exponent may be at most {MAX_EXPONENT}.")


def _power(base: float, exponent: float) -> float:
    _require_small_exponent(exponent)
    if base < 0 and not exponent.is_integer():
        raise UnreadableError("The answer takes a root of a negative number.")
    return float(base**exponent)

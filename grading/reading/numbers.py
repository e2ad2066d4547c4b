"""The number at the start of an answer: a numeral of any country, or short arithmetic."""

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
    (?: [ ]?[eE][ ]? (?P<exponent>[-+]?[ ]?\d+) )?
    """,
    re.VERBOSE | re.ASCII,
)
_MIXED = re.compile(r"(\d+)[ -](\d{1,2}) ?/ ?(\d{1,3})(?![\d^]|[.,]\d)", re.ASCII)
# A pasted power loses its height, and "10e6" after a times sign is seldom meant as ten million.
_DOUBTFUL_POWER = re.compile(r"[x×] ?10\d(?![\d.,^])|[x×*·] ?10(?:-\d| ?e ?[-+]?\d)", re.IGNORECASE)
_OPERAND = r"(?=[ (+-]*(?:[\d.√π]|pi\b|sqrt))"
_ADD = re.compile(rf" ?([-+]){_OPERAND}", re.IGNORECASE)
_MULTIPLY = re.compile(rf" ?([*×x·/]|times){_OPERAND}", re.IGNORECASE)
_SIDE_BY_SIDE = re.compile(rf" ?(?=\((?! ?1 ?/ ?[^\d ]){_OPERAND}|[√π]|pi\b|sqrt)| (?=10 ?\^)", re.IGNORECASE)
_SIGN, _CARET = re.compile(r" ?([-+])"), re.compile(r" ?\^")
_OPEN, _CLOSE, _SPACE = re.compile(r" ?\("), re.compile(r" ?\)"), re.compile(" ?")
_PI, _ROOT = re.compile(r"π|pi\b", re.IGNORECASE), re.compile("√|sqrt", re.IGNORECASE)


class Number(NamedTuple):
    value: float
    rest: str  # what follows it, which should be the unit
    note: str  # how a doubtful comma was taken


def read_number(text: str) -> Number:
    if _DOUBTFUL_POWER.search(text):
        raise UnreadableError("The power of ten can be read two ways. Write it like 2.5e6 or 2.5 × 10^6.")
    if re.search(r"\d·(?!10 ?\^)\d", text):
        raise UnreadableError("A raised dot between digits could be a decimal point or a times sign.")
    scanner = _Scanner(text)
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
    def __init__(self, text: str) -> None:
        self.text, self.position, self.depth, self.note = text, 0, 0, ""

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
        numeral = self.take(_NUMERAL)
        if not numeral:
            raise UnreadableError("A number is missing." if self.position else "The answer must start with a number.")
        exponent = int((numeral["exponent"] or "0").replace(" ", ""))
        _limit(exponent)
        return float(f"{self.plain(numeral['digits'])}e{exponent}")

    def plain(self, written: str) -> str:
        """With no digit groups, and a point for the decimal mark."""
        digits = re.sub("[ '_]", "", written)
        marks = re.findall("[.,]", digits)
        if marks == [","] and re.fullmatch(r"[1-9]\d*,\d{3}", written):
            if digits.index(",") > 3:
                raise UnreadableError(f"The comma in {written} could group thousands or mark the decimals.")
            self.note = "The comma was taken to group thousands."
            return digits.replace(",", "")
        if len(marks) <= 1:
            return digits.replace(",", ".")
        whole, decimals = (digits, "") if marks[-1] == marks[0] else digits.rsplit(marks[-1], 1)
        # Threes, or India's twos before a last three.
        if not re.fullmatch(r"[1-9]\d{0,2}([.,])(?:\d{3}\1)*\d{3}|[1-9]\d?,(?:\d\d,)+\d{3}", whole):
            raise UnreadableError(f"{written} is not a number: check its points and commas.")
        return re.sub("[.,]", "", whole) + "." + decimals


def _limit(exponent: float) -> None:
    if abs(exponent) > MAX_EXPONENT:
        raise UnreadableError(f"An exponent may be at most {MAX_EXPONENT}.")


def _power(base: float, exponent: float) -> float:
    _limit(exponent)
    if base < 0 and not exponent.is_integer():
        raise UnreadableError("The answer takes a root of a negative number.")
    return float(base**exponent)

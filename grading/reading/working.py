"""Checks that the values in an answer's labels and working are its result, and not other answers."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from math import isclose, log10

from bank.units.dimension import NUMBER
from grading.reading.numbers import read_number
from grading.reading.quantity import Amount
from grading.reading.statement import Statement
from grading.reading.text import UnreadableError

SAME = 0.006  # one value, rounded to three figures
MAX_VALUES = 12

Reader = Callable[[str], Amount]

# A number that is not a subscript, a power, an argument or a later term of some arithmetic.
_FREE_NUMBER = re.compile(r"(?<![\w.^/*×·+√()-])(?<!\d,)(?<![-+*/×·^√(] )(?<!\bx )(?:[(√]|sqrt)*[-+]?\.?\d")
_CLAUSE_END = re.compile(r", |;|&| (?:or|and|vs|versus)\b|$", re.IGNORECASE)
_CONDITION = re.compile(r"(?:@|\b(?:at|for|of|with|under|from|to|(?:a|arc)?(?:sin|cos|tan)|ln|log)) ?$", re.IGNORECASE)
_INDEX = re.compile(r"\(?\d\d?(?:[-,]\d\d?)?\)?(?: in\b.*)?")
_NUMBERED = re.compile(r"\b(?:q|question|problem|exercise|ex|part|step|no)\.? $", re.IGNORECASE)
_OPERATOR = re.compile(r"[-+*/×·^]|\(\d|\bx\b")
_MULTIPLE = re.compile(r"(?:-|[-+]?[\d.,]+) ?[^\W\d][\w' ]*")


def different_values(one: object, other: object) -> UnreadableError:
    """The refusal of an answer that says two things."""
    return UnreadableError(f"The answer has different values in it, {one} and {other}. Give one number.")


def agree(one: Amount, other: Amount, sign: str | None) -> bool:
    """Whether two amounts are the same, but for rounding."""
    if sign == "any":
        return isclose(abs(one.value), abs(other.value), rel_tol=SAME)
    return isclose(one.value, other.value, rel_tol=SAME)


def require_one_value(
    statement: Statement, result: Amount, read: Reader, sign: str | None, decimal_comma: bool
) -> None:
    """Refuses an answer that states some value other than its result. `read` reads a quantity for this part."""
    if sum(len(_FREE_NUMBER.findall(piece)) for piece in statement.lead) > MAX_VALUES:
        raise UnreadableError("There is too much working. Give the result alone.")
    is_pure = result.unit.dimension == NUMBER
    for piece in statement.lead:
        stated = False
        for text in _values(piece, may_be_numbered=piece not in statement.working):
            with_unit, bare = _leading_value(text, read, is_pure, decimal_comma)
            if with_unit and not agree(with_unit, result, sign):
                raise different_values(with_unit, result)
            # A bare number in an earlier statement is something else, such as the 0 of ΣF = 0.
            if bare is not None and (is_pure or piece not in statement.earlier) and not _leads_to(text, bare, result):
                raise different_values(text, result)
            stated |= bool(with_unit) or bare is not None
            if with_unit and text == piece and _is_one_value(piece, read):
                break
        if not stated and piece in statement.labels[-1:] and _MULTIPLE.fullmatch(piece):
            raise UnreadableError(f'"{piece}" could be a multiple of what is asked. Give one number, and no label.')


def _is_one_value(text: str, read: Reader) -> bool:
    """Whether all its numbers make one value, as in 5 ft 6 in."""
    with suppress(UnreadableError):
        return bool(read(text))
    return False


def _values(piece: str, may_be_numbered: bool) -> Iterator[str]:
    """Each clause from its first number on, unless that number names a place, a member or a question."""
    hedges = re.search(r"\b(?:or|either|maybe|else)\b", piece, re.IGNORECASE)
    for number in _FREE_NUMBER.finditer(piece):
        end = _CLAUSE_END.search(piece, number.end())
        assert end
        before, text = piece[: number.start()], piece[number.start() : end.start()]
        is_index = before and may_be_numbered and (_INDEX.fullmatch(text) or _NUMBERED.search(before))
        if hedges or not (is_index or _CONDITION.search(before)):
            yield text


def _leading_value(text: str, read: Reader, is_pure: bool, decimal_comma: bool) -> tuple[Amount | None, float | None]:
    """The value that the text starts with: an amount in a unit, a bare number, or neither if more is done to it."""
    for start in dict.fromkeys((text, text.lstrip("("))):
        with suppress(UnreadableError):
            value, rest, _ = read_number(start, decimal_comma)
            if not rest.strip(")"):
                return None, value
            with suppress(UnreadableError):
                return read(start), None
            number, words = start.removesuffix(rest), rest.split(" ")
            for count in range(min(len(words), 3), 0, -1):
                unit = " ".join(words[:count]).rstrip(".,:")
                with suppress(UnreadableError):
                    amount = read(number + (unit if "(" in unit else unit.rstrip(")")))
                    return (None if _OPERATOR.match(" ".join(words[count:])) else amount), None
            return None, value if is_pure and number.endswith(" ") and not _OPERATOR.search(rest) else None
    return None, None


def _leads_to(text: str, bare: float, result: Amount) -> bool:
    """Whether working with no unit gives the result. It may be in other multiples of the unit, and have no sign."""
    if not bare or not result.value:
        return bare == result.value
    is_arithmetic = bool(_OPERATOR.search(re.sub(r"^[-+]|[eE][-+]", "", text)))
    if not is_arithmetic and not result.unit.powers:
        return isclose(bare, result.value, rel_tol=SAME)
    step = 1 if is_arithmetic else 3
    gaps = (log10(abs(value)) - log10(abs(bare)) for value in (result.value, result.value / result.unit.factor))
    return any(abs(gap - step * round(gap / step)) <= log10(1 + 2 * SAME) for gap in gaps)

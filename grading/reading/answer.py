"""Reads a typed number: its value and unit, and the labels, working and words that may come with it."""

import re
from contextlib import suppress
from dataclasses import replace

from bank.units.quantity import Quantity
from bank.units.unit import Unit
from grading.reading.labels import (
    label_sense,
    label_unit,
    require_no_direction,
    require_plain_labels,
    require_same_unit,
)
from grading.reading.markup import without_markup
from grading.reading.numbers import read_number
from grading.reading.quantity import Amount, read_quantity
from grading.reading.remarks import DIRECTION, senses, without_either_sign, without_remark
from grading.reading.statement import Statement, split_statement
from grading.reading.text import UnreadableError, normalise
from grading.reading.working import agree, different_values, require_one_value

__all__ = ["Amount", "read_answer"]

MAX_REMARKS = 3

_ROUGHLY = re.compile(r"(?:(?:about|approx(?:imately)?|around|roughly|circa|ca)\.? ?)?(?:[Ø⌀∅φϕΦ] ?)?", re.IGNORECASE)
_WRAPPED = re.compile(r'''\(([^()]*[^\d() .,][^()]*)\)|"([^"]+)"''')
_SAID_TWICE = re.compile(r"(?P<first>.+?),? ?(?:\((?:or |[=≈~] ?)?(?P<aside>[-+]?[\d.].*)\)| or (?P<other>.+))")
_EITHER_C = "The c could be the part's letter or mean compression. Leave it out, and give compression a minus sign."


def read_answer(
    typed: str, usual: Unit, sign: str | None = None, decimal_comma: bool = False, asked: str = ""
) -> Amount:
    """Reads a number with its unit.

    `usual` is the part's own unit, which gives the dimension, `sign` is the step's key of that name, and `asked`
    is the part's question.
    """
    try:
        statement = split_statement(_without_brackets_or_quotes(normalise(without_markup(typed)).rstrip(" .;,!")))
        if statement.lead or statement.letter:
            return _read_labelled(statement, usual, sign, decimal_comma, asked)
        return _read_result(statement.result, usual, sign, decimal_comma)
    except UnreadableError as error:
        example = Quantity("12,5" if decimal_comma else "12.5", usual)
        raise UnreadableError(f"{error} An answer here looks like {example}.") from None


def _without_brackets_or_quotes(text: str) -> str:
    wrapped = None if text[:1].isdigit() else _WRAPPED.fullmatch(text)
    return next(filter(None, wrapped.groups())).strip() if wrapped else text


def _read_labelled(statement: Statement, usual: Unit, sign: str | None, decimal_comma: bool, asked: str) -> Amount:
    """Read a result that has labels or working before it, which may give its unit or its sign."""
    require_plain_labels(statement)
    text = statement.result
    labelled = label_unit(statement, usual.dimension)
    # Where a bare number is asked for, "% error = 4" may mean 4 or 0.04.
    if labelled and (usual.powers or not re.match("(?i)%|per ?cent", statement.labels[-1])):
        text = _with_unit(text, labelled[0], decimal_comma)
    amount = _read_result(text, usual, sign, decimal_comma)
    if labelled and amount.unit.powers:
        require_same_unit(*labelled, amount.unit)
    elif labelled and labelled[1].factor != 1:
        raise UnreadableError(f"Write the label's unit, {labelled[1]}, straight after the number.")
    if sign != "any" and amount.value:
        amount = _signed_by_label(statement, amount, sign, asked)
    require_one_value(
        statement, amount, lambda other: _read_with_remarks(other, usual, sign, decimal_comma), sign, decimal_comma
    )
    return replace(amount, note=f"{statement.note} {amount.note}".strip()) if sign != "any" else amount


def _with_unit(text: str, unit: str, decimal_comma: bool) -> str:
    """Add the label's unit to the text, if that is a bare number."""
    with suppress(UnreadableError):
        # In "ε (µε) = 243e-6" the scale may have been given twice.
        if not read_number(text, decimal_comma).rest and not re.search(r"(?:[eE]|\^\(?)-", text):
            return f"{text} {unit}"
    return text


def _signed_by_label(statement: Statement, amount: Amount, sign: str | None, asked: str) -> Amount:
    if statement.letter == "(C)" and not sign:
        raise UnreadableError("This part takes a sign, not tension or compression.")
    if sign and statement.labels[-1:] == ("C",):
        raise UnreadableError('"C =" could name the force or mean compression.')
    tension = label_sense(statement, amount.value > 0) if sign else None
    says_tension = any(is_tension for _, is_tension in senses(statement.result))
    if statement.letter == "(C)":
        tension = False
    elif sign and statement.letter.strip("().") in ("c", "C") and amount.value > 0 and not says_tension:
        raise UnreadableError(_EITHER_C)
    if tension is not False:
        require_no_direction(statement, asked, takes_sense=bool(sign))
    if tension is False and says_tension:
        raise UnreadableError("The answer says both tension and compression: give only one.")
    return amount if tension is None else _signed_by_sense(amount, statement.result, tension)


def _read_result(text: str, usual: Unit, sign: str | None, decimal_comma: bool) -> Amount:
    """Read one value, which may be given again in another unit, as in "72.8 MPa (10.56 ksi)"."""
    try:
        return _read_with_remarks(text, usual, sign, decimal_comma)
    except UnreadableError as error:
        if not (twice := _SAID_TWICE.fullmatch(text)):
            raise
        try:
            first, second = (
                _read_with_remarks(one, usual, sign, decimal_comma)
                for one in (twice["first"], twice["aside"] or twice["other"])
            )
        except UnreadableError:
            raise error from None
        if not first.unit.powers and not second.unit.powers and twice["aside"]:
            raise  # 2.5(2.5) is a product
    if not agree(first, second, sign):
        raise different_values(first, second)
    return first


def _read_with_remarks(text: str, usual: Unit, sign: str | None, decimal_comma: bool) -> Amount:
    """Read a value that may have remarks round it, such as "about" or "(max)".

    A closing word is a remark only if it cannot be part of the unit, as the "min" of "rev per min" is.
    """
    if not text[:1].isdigit():
        text = _ROUGHLY.sub("", without_either_sign(_without_brackets_or_quotes(text), sign), count=1)
    if sign == "any":
        text = DIRECTION.sub("", text).strip()
    for _ in range(MAX_REMARKS):
        try:
            return _read_with_sense(text, usual, sign, decimal_comma)
        except UnreadableError:
            if (shorter := without_remark(text)) == text:
                raise
            text = shorter
    return _read_with_sense(text, usual, sign, decimal_comma)


def _read_with_sense(text: str, usual: Unit, sign: str | None, decimal_comma: bool) -> Amount:
    """Read a value that may have a word for tension or compression."""
    try:
        return read_quantity(text, usual, decimal_comma)  # first, so that the C of 40 °C is not compression
    except UnreadableError as error:
        fault = error
    for index, (rest, tension) in enumerate(senses(text)):
        try:
            amount = read_quantity(rest, usual, decimal_comma)
        except UnreadableError as error:
            fault = fault if index or rest == text[:-1] or (rest[-1:].isdigit() and text[-1] == "t") else error
            continue
        if not sign:
            raise UnreadableError("This part takes a sign, not tension or compression.")
        return _signed_by_sense(amount, rest, tension)
    raise fault


def _signed_by_sense(amount: Amount, text: str, tension: bool) -> Amount:
    if (amount.value < 0) if tension else text.startswith("+"):
        raise UnreadableError("The sign disagrees with the word for tension or compression: give only one.")
    return amount if tension else replace(amount, value=-abs(amount.value))

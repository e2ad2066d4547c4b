"""Reads a typed formula, with the labels, working and words that may come with it."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from math import isclose

from bank.errors import ProblemError
from bank.formulas.analysis import Namespace
from bank.units.unit import Unit
from grading.reading.expression import SymbolValues, TypedFormula, read_expression
from grading.reading.labels import label_unit, require_no_direction, require_plain_labels
from grading.reading.markup import without_markup
from grading.reading.numbers import FLATTENED_POWER, PLUS_OR_MINUS, TWO_POWERS
from grading.reading.remarks import BY_THE_SIGN, DIRECTION, without_either_sign, without_remark
from grading.reading.statement import Statement, split_statement
from grading.reading.symbols import tokens
from grading.reading.text import UnreadableError, normalise
from grading.reading.units import read_unit
from grading.reading.working import SAME

__all__ = ["TypedFormula", "read_formula"]

ONE_FORMULA = "Give one formula and nothing more."

_SQUARE_BRACKET = re.compile(r"(?<![_^])[\[{［]([^\[\]{}［］]*)[\]}］]")
_NAME = re.compile(r"[^\W\d]\w*(?: ?\([^()]*\))?")
_CLAUSE = re.compile(r";|,(?!\d)|\b(?:or|and|for|with|when|if|at|either)\b", re.IGNORECASE)
_TOLERANCE = re.compile(r"[±∓]|\+/-|\+- ")


def read_formula(
    typed: str,
    symbols: Mapping[str, Unit],
    usual: Unit,
    in_units: bool,
    decimal_comma: bool = False,
    *,
    sign: str | None = None,
    coordinate: str = "x",
    asked: str = "",
) -> TypedFormula:
    """Reads a formula in the symbols.

    `usual` is the part's own unit. With `in_units`, the formula's numbers are in that and the symbols' units.
    `sign` is the step's key of that name, `coordinate` the symbol that runs along a member, and `asked` the question.
    """
    try:
        shown = without_markup(typed)
        statement = split_statement(normalise(shown, brackets_round_fractions=True).rstrip(" .;"), is_number=False)
        if coordinate in symbols:
            _require_clear_brackets(shown, coordinate)
        namespace = Namespace({name: unit.dimension.without_angle for name, unit in symbols.items()})
        labelled = label_unit(statement, usual.dimension) if in_units else None

        def read(text: str) -> TypedFormula:
            unit = labelled[1] if labelled else usual
            text, stated = _without_unit(text, unit, tuple(symbols)) if in_units else (text, None)
            return read_expression(text, namespace, usual.dimension, stated, decimal_comma)

        reading = _read_result(statement, read, sign, symbols)
        if not statement.lead:
            return reading
        require_plain_labels(statement)
        if sign != "any":
            require_no_direction(statement, asked, takes_sense=False)
        _require_one_formula(statement, reading, read)
        return replace(reading, note=f"{statement.note} {reading.note}".strip())
    except UnreadableError as error:
        first, last = next(iter(symbols)), list(symbols)[-1]
        raise UnreadableError(
            f"{error} Whatever the answer is, the way to type one looks like {first}^2/(3 {last})."
        ) from None


def _require_clear_brackets(text: str, coordinate: str) -> None:
    """Refuses [x - a], which many books use for Macaulay's bracket and many students for a plain one."""
    for found in _SQUARE_BRACKET.finditer(text):
        first, minus, rest = (inside := normalise(found[1])).partition("-")
        if minus and first.strip() == coordinate and coordinate not in rest:
            raise UnreadableError(
                f"{found[0]} could be Macaulay's bracket or a plain one. "
                f"Write <{inside}> for Macaulay's, or ({inside}) for a plain one."
            )


def _read_result(
    statement: Statement, read: Callable[[str], TypedFormula], sign: str | None, symbols: Mapping[str, Unit]
) -> TypedFormula:
    text = without_either_sign(statement.result, sign)
    if _TOLERANCE.search(text):
        raise UnreadableError(PLUS_OR_MINUS)
    if "10" in text and FLATTENED_POWER.search(text):
        raise UnreadableError(TWO_POWERS)
    if (letter := statement.letter).strip("().") not in symbols or re.fullmatch(r"\w+\)", letter):
        return _read_with_remarks(text, read, sign)
    # In "(a) PL", where a is a symbol, only the dimension can say whether it is a factor or the part's letter.
    with suppress(UnreadableError):
        if (product := _read_with_remarks(f"{letter} {text}", read, sign)).is_homogeneous:
            return product
    if (alone := _read_with_remarks(text, read, sign)).is_homogeneous:
        return alone
    raise UnreadableError(f"{letter} could be the part's letter or a factor. Leave it out, or put * after it.")


def _read_with_remarks(text: str, read: Callable[[str], TypedFormula], sign: str | None) -> TypedFormula:
    """Read a formula that may have a remark or a direction with it.

    A closing word is taken for one only if it cannot be read as more symbols.
    """
    try:
        return read(text)
    except UnreadableError:
        shorter = without_remark(text)
        if (direction := DIRECTION.search(shorter)) and (direction.end() == len(shorter) or not direction.start()):
            if sign != "any":
                raise UnreadableError(BY_THE_SIGN) from None
            shorter = without_remark(DIRECTION.sub("", shorter, count=1).strip())
        if shorter == text:
            raise
        return read(shorter)


def _require_one_formula(statement: Statement, result: TypedFormula, read: Callable[[str], TypedFormula]) -> None:
    """Refuses working that is in the part's symbols and differs from the result. Other working cannot be checked."""
    for piece in statement.lead:
        is_working = piece in statement.working
        if is_working and re.search(r"<$|[≤≥]|<[^>]*$|^[^<]*>", piece):
            raise UnreadableError(ONE_FORMULA)
        for clause in filter(None, map(str.strip, _CLAUSE.split(piece, maxsplit=3))):
            # M(x) names the answer, even where M is a symbol too.
            if not is_working and _NAME.fullmatch(clause) and (clause == piece or result.unit):
                continue
            try:
                other = read(clause)
            except UnreadableError:
                continue
            may_answer = is_working or other.is_homogeneous or (other.unit and other.formula.names)
            if may_answer and not (clause == "0" and piece in statement.earlier) and not _are_equal(other, result):
                raise UnreadableError(f"{other} and {result} are not the same. {ONE_FORMULA}")


def _are_equal(one: TypedFormula, other: TypedFormula) -> bool:
    """Whether two formulas agree at a few fixed points, with the symbols in a different order of size at each."""
    names = list(one.namespace.names)
    for step in (0.6180, 0.4142, 0.7321, 0.2361):
        at = SymbolValues({name: 0.5 + (index * step) % 1 for index, name in enumerate(names, 1)})
        first, second = (_value(formula, at) for formula in (one, other))
        if first != second and (first is None or second is None or not isclose(first, second, rel_tol=SAME)):
            return False
    return True


def _value(reading: TypedFormula, at: SymbolValues) -> float | None:
    with suppress(ProblemError):
        return reading.formula.value(at) * (reading.unit.factor if reading.unit else 1)
    return None


def _without_unit(text: str, usual: Unit, symbols: tuple[str, ...]) -> tuple[str, Unit]:
    """Split a closing unit from a formula. It is a unit only if it cannot be read as more symbols."""
    for gap in list(re.finditer(r"(?<=[ )])(?=[a-zA-Z(])", text))[-4:]:
        with suppress(UnreadableError):
            unit = read_unit(text[gap.start() :], usual.dimension)
            try:
                list(tokens(text[gap.start() :], symbols))
            except UnreadableError:
                return text[: gap.start()], unit
    return text, usual

"""Reads one typed formula that has no label or remark. Its dimension may settle how it is read, but no value does."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from bank.errors import ProblemError
from bank.formulas import latex
from bank.formulas.analysis import Namespace, Type
from bank.formulas.formula import Formula
from bank.formulas.plain import as_text
from bank.formulas.syntax import Node
from bank.units.dimension import NUMBER, Dimension
from bank.units.quantity import System
from bank.units.unit import Unit
from grading.reading.algebra import UNCLEAR, Parser, fits
from grading.reading.symbols import Token, tokens
from grading.reading.text import UnreadableError

_TYPESET = latex.Typesetter(lambda name: latex.Piece(latex.symbol(name)), lambda node: latex.Piece(""), r"\,")
_CARET, _OVER, _MINUS, _OPEN, _CLOSE = (Token("operator", sign) for sign in "^/-()")
_POWER_AND_DIVISION = re.compile(r"\^ ?-? ?\d ?/ ?\d")
_FRACTIONAL_POWERS = ("2/3", "3/2", "3/4", "4/3", "5/2")
MAX_FRACTIONAL_POWERS = 3


class SymbolValues:
    """Values for the symbols of a typed formula, which can mention nothing else."""

    system: System = "si"

    def __init__(self, values: Mapping[str, float]) -> None:
        self._values = values

    def __getitem__(self, name: str) -> float:
        return self._values[name]

    def result(self, model: str, result: str, arguments: list[Any]) -> float:
        raise KeyError(model)


@dataclass(frozen=True)
class TypedFormula:
    """A student's formula as it was read, with the dimension that it should have."""

    formula: Formula
    namespace: Namespace
    wanted: Dimension
    unit: Unit | None  # of its value, where the part states units for it and for its symbols
    note: str = ""

    @cached_property
    def _dimension_error(self) -> str:
        try:
            found = self.namespace.type_of(self.formula.tree)
        except ProblemError as error:
            cause = str(error).removeprefix("the dimensions differ: ").split(";")[0]
            return f"The dimensions in the formula do not agree: {cause}."
        if fits(found, self.wanted.without_angle):
            return ""
        return f"The formula has the wrong dimension: it gives {found}, but this part asks for {self.wanted}."

    @property
    def is_homogeneous(self) -> bool:
        return not self._dimension_error

    @property
    def fault(self) -> str:
        """Why its dimensions alone make it wrong, or "".

        In stated units its numbers have dimensions that do not show.
        """
        return "" if self.unit else self._dimension_error

    @property
    def latex(self) -> str:
        unit = latex.text(f"\N{NO-BREAK SPACE}{self.unit}") if self.unit and self.unit.powers else ""
        return _TYPESET(self.formula.tree).within(latex.PRODUCT if unit else latex.CONDITION) + unit

    def __str__(self) -> str:
        unit = f" (in {self.unit})" if self.unit and self.unit.powers else ""
        return as_text(self.formula.tree) + unit


def read_expression(
    text: str, namespace: Namespace, wanted: Dimension, unit: Unit | None, decimal_comma: bool
) -> TypedFormula:
    """Read normalised text as a formula. `unit` is that of its value, where the part states units."""

    def read(found: list[Token]) -> TypedFormula:
        return _parsed(found, namespace, wanted, unit, decimal_comma)

    found = list(tokens(text, tuple(namespace.names)))
    reading = read(found)
    powers = list(_fractional_powers(found)) if _POWER_AND_DIVISION.search(text) else []
    # Nobody writes a power of 1, so ^1/3 is always in doubt. L^3/2 is so only if it has the wrong dimension.
    of_one = [(start, end) for start, end in powers if found[end - 3].text == "1"]
    of_brackets = [(start, end) for start, end in powers if found[start - 2] == _CLOSE and not unit]
    doubtful = powers if powers and reading.fault else of_brackets
    choices = [of_one] if of_one else [[power] for power in doubtful[:MAX_FRACTIONAL_POWERS]]
    if not choices:
        return reading
    fitting = [] if reading.fault else [reading]
    for choice in choices:
        with suppress(UnreadableError):
            fitting += [] if (other := read(_bracketed(found, choice))).fault else [other]
    if len(fitting) > 1 or (of_one and not fitting):
        raise UnreadableError(
            "The power could be a fraction, or be followed by a division. Write it like a^(3/2) or (a^3)/2."
        )
    return fitting[0] if fitting else reading


def _fractional_powers(found: list[Token]) -> Iterator[tuple[int, int]]:
    """Where each power that may be a fraction with no brackets starts and ends."""
    for start, token in enumerate(found, 1):
        if token == _CARET and found[start - 2].text != ">":
            end = start + 3 + (found[start : start + 1] == [_MINUS])
            if len(fraction := found[end - 3 : end]) == 3 and fraction[1] == _OVER:
                is_root = fraction[0].text == "1" and fraction[2].kind == "number"
                if is_root or "".join(one.text for one in fraction) in _FRACTIONAL_POWERS:
                    yield start, end


def _bracketed(found: list[Token], spans: list[tuple[int, int]]) -> list[Token]:
    for start, end in reversed(spans):
        found = [*found[:start], _OPEN, *found[start:end], _CLOSE, *found[end:]]
    return found


def _parsed(
    found: list[Token], namespace: Namespace, wanted: Dimension, unit: Unit | None, decimal_comma: bool
) -> TypedFormula:
    def type_of(tree: Node) -> Type | None:
        with suppress(ProblemError):
            return wanted.without_angle if unit else namespace.type_of(tree)
        return None

    def is_pure(tree: Node) -> bool:
        with suppress(ProblemError):
            return namespace.type_of(tree) == NUMBER
        return False

    parser = Parser(found, type_of, decimal_comma, is_pure)
    readings = parser.whole()
    if len(readings) > 1:
        readings = [tree for tree in readings if fits(type_of(tree), wanted.without_angle)] or readings[:1]
    if len(readings) > 1:
        raise UnreadableError(f"{UNCLEAR} It could be {as_text(readings[0])} or {as_text(readings[1])}.")
    reading = TypedFormula(Formula(readings[0]), namespace, wanted, unit, parser.note)
    if parser.doubt and not reading.is_homogeneous:
        raise UnreadableError(parser.doubt)
    return reading

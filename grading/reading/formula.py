"""A whole typed formula. Its dimension may settle how it is read, but no value does."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from bank.errors import ProblemError
from bank.formulas import latex
from bank.formulas.analysis import Namespace, Type
from bank.formulas.formula import Formula
from bank.formulas.plain import as_text
from bank.formulas.syntax import Node
from bank.units.dimension import Dimension
from bank.units.unit import Unit
from grading.reading.algebra import UNCLEAR, Parser, fits
from grading.reading.symbols import tokens
from grading.reading.text import UnreadableError, normalise
from grading.reading.units import read_unit

_TYPESET = latex.Typesetter(lambda name: latex.Piece(latex.symbol(name)), lambda node: latex.Piece(""), r"\,")


@dataclass(frozen=True)
class TypedFormula:
    formula: Formula
    namespace: Namespace
    wanted: Dimension
    unit: Unit | None  # of its value, where the part states units for it and for its symbols
    note: str = ""

    @cached_property
    def _clash(self) -> str:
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
        return not self._clash

    @property
    def fault(self) -> str:
        """Why its dimensions alone make it wrong. In stated units its numbers have dimensions that do not show."""
        return "" if self.unit else self._clash

    @property
    def latex(self) -> str:
        unit = latex.text(f"\N{NO-BREAK SPACE}{self.unit}") if self.unit and self.unit.powers else ""
        return _TYPESET(self.formula.tree).within(latex.PRODUCT if unit else latex.CONDITION) + unit

    def __str__(self) -> str:
        unit = f" (in {self.unit})" if self.unit and self.unit.powers else ""
        return as_text(self.formula.tree) + unit


def read_formula(
    typed: str, symbols: Mapping[str, Unit], usual: Unit, in_units: bool, decimal_comma: bool = False
) -> TypedFormula:
    """`usual` is the part's own unit. With `in_units`, the formula's numbers are in that and the symbols' units."""
    try:
        text = normalise(typed, brackets_round_fractions=True).rstrip(" .;")
        _, equals, right = text.partition("=")
        text = right if equals else text
        if "=" in text:
            raise UnreadableError("Give one formula and nothing more.")
        namespace = Namespace({name: unit.dimension.without_angle for name, unit in symbols.items()})
        text, unit = _without_unit(text, usual, tuple(symbols)) if in_units else (text, None)
        return _read(text, namespace, usual.dimension, unit, decimal_comma)
    except UnreadableError as error:
        first, last = next(iter(symbols)), list(symbols)[-1]
        raise UnreadableError(
            f"{error} Whatever the answer is, the way to type one looks like {first}^2/(3 {last})."
        ) from None


def _without_unit(text: str, usual: Unit, symbols: tuple[str, ...]) -> tuple[str, Unit]:
    """A closing unit is one only if it cannot be read as more symbols."""
    for gap in list(re.finditer(r"(?<=[ )])(?=[a-zA-Z(])", text))[-4:]:
        with suppress(UnreadableError):
            unit = read_unit(text[gap.start() :], usual.dimension)
            try:
                list(tokens(text[gap.start() :], symbols))
            except UnreadableError:
                return text[: gap.start()], unit
    return text, usual


def _read(text: str, namespace: Namespace, wanted: Dimension, unit: Unit | None, decimal_comma: bool) -> TypedFormula:
    def type_of(tree: Node) -> Type | None:
        with suppress(ProblemError):
            return wanted.without_angle if unit else namespace.type_of(tree)
        return None

    parser = Parser(list(tokens(text, tuple(namespace.names))), type_of, decimal_comma)
    readings = parser.whole()
    if len(readings) > 1:
        readings = [tree for tree in readings if fits(type_of(tree), wanted.without_angle)] or readings[:1]
    if len(readings) > 1:
        raise UnreadableError(f"{UNCLEAR} It could be {as_text(readings[0])} or {as_text(readings[1])}.")
    return TypedFormula(Formula(readings[0]), namespace, wanted, unit, parser.note)

"""What a figure may print for a model's quantities.

A value that comes from the givens is printed as a number. One that comes from a step is what the
student must find, so it is printed as its symbol.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Protocol, TypeVar

from bank.formulas import latex
from bank.formulas.evaluation import Values
from bank.formulas.formula import Formula
from bank.formulas.syntax import Name, Node, Number, Operation, walk
from bank.givens import Given
from bank.structures.shared.terms import Term
from bank.text import maths
from bank.text.markup import Markup
from bank.units.dimension import Dimension
from bank.units.quantity import Quantity, System, usual_unit
from bank.units.unit import Unit
from mechanics.numerics import NOISE, denoise


class Named(Protocol):
    """What a label needs of a step."""

    @property
    def latex(self) -> str: ...

    @property
    def unit(self) -> Mapping[System, Unit]: ...


@dataclass(frozen=True)
class Measure:
    """A known amount plus multiples of symbols, so that the gap between two places can be labelled."""

    value: float
    known: float
    dimension: Dimension
    unit: Unit | None = None
    symbols: Mapping[str, float] = field(default_factory=dict)

    def __add__(self, other: "Measure") -> "Measure":
        sums = {s: self.symbols.get(s, 0) + other.symbols.get(s, 0) for s in (*self.symbols, *other.symbols)}
        return Measure(
            self.value + other.value,
            denoise(self.known + other.known, abs(self.known)),
            self.dimension,
            self.unit or other.unit,
            {symbol: multiple for symbol, multiple in sums.items() if abs(multiple) > NOISE},
        )

    def __mul__(self, factor: float) -> "Measure":
        symbols = {symbol: multiple * factor for symbol, multiple in self.symbols.items()}
        return Measure(self.value * factor, self.known * factor, self.dimension, self.unit, symbols)

    def __sub__(self, other: "Measure") -> "Measure":
        return self + other * -1

    def __abs__(self) -> "Measure":
        return self * -1 if self.value < 0 else self


# Geometry is written once, for a solver's numbers and for a figure's measures.
Size = TypeVar("Size", float, Measure)


def in_order(measures: Iterable[Measure]) -> list[Measure]:
    """Sort the measures, and keep one for each distinct place."""
    ordered = sorted(measures, key=lambda measure: measure.value)
    slack = NOISE * (ordered[-1].value - ordered[0].value)
    return ordered[:1] + [b for a, b in pairwise(ordered) if b.value - a.value > slack]


@dataclass(frozen=True)
class Labels:
    """Chooses the text and the units for a model's quantities, in one variant."""

    values: Values
    givens: Mapping[str, Given]
    steps: Mapping[str, Named]
    system: System
    tension_side: bool = False  # moments are drawn on it, which puts sagging below the axis

    def measure(self, term: Term) -> Measure:
        return self._measure(term.formula.tree, term.dimension)

    def text(self, measure: Measure) -> str:
        words = [
            ("− " if multiple < 0 else "+ ")
            + ("" if f"{abs(multiple):.4g}" == "1" else f"{abs(multiple):.4g}")
            + symbol
            for symbol, multiple in measure.symbols.items()
        ]
        number = self._as_given(Quantity.measured(measure.known, measure.unit or self.unit(measure.dimension)))
        if not words:
            return str(number) if measure.known else "0"  # a zero has no unit of its own, and would borrow a stray one
        if measure.known:
            words.append(("− " if measure.known < 0 else "+ ") + str(number).removeprefix("−"))
        return " ".join(sorted(words, key=lambda word: word.startswith("−"))).removeprefix("+ ")

    def size(self, term: Term, label: Markup | None = None) -> str:
        """The author's label, or else the term without its sign, which an arrow shows."""
        return label.plain(self.givens) if label else self.text(abs(self.measure(term)))

    def gaps(self, places: list[Measure]) -> list[str]:
        return [self.text(end - start) for start, end in pairwise(places)]

    def unit(self, dimension: Dimension, *terms: Term) -> Unit:
        """The unit that these terms use for a dimension, or else the problem, or else the system."""
        units = [self.measure(term).unit for term in terms]
        units += [step.unit[self.system] for step in self.steps.values()]
        units += [given.unit for given in self.givens.values() if isinstance(given, Quantity)]
        return next((u for u in units if u and u.dimension == dimension), None) or usual_unit(dimension, self.system)

    def _as_given(self, quantity: Quantity) -> Quantity:
        """The given that equals a quantity, if there is one, so that a given of 3/8 in is not drawn as 0.375 in."""
        for given in self.givens.values():
            if isinstance(given, Quantity) and (given.unit, given.magnitude) == (
                quantity.unit,
                quantity.magnitude,
            ):
                return given
        return quantity

    def _measure(self, node: Node, dimension: Dimension) -> Measure:
        value = Formula(node).value(self.values)
        unit = next((unit for unit in self._units_in(node) if unit.dimension == dimension), None)
        if not self._hidden(node):
            return Measure(value, value, dimension, unit)
        match node:
            case Operation("-", (operand,)):
                return self._measure(operand, dimension) * -1
            case Operation("+" | "-" as operator, (left, right)):
                return self._measure(left, dimension) + self._measure(right, dimension) * (1 if operator == "+" else -1)
            case Operation("*", (factor, rest)) if self._is_ratio(factor):
                return self._measure(rest, dimension) * Formula(factor).value(self.values)
            case Operation("*" | "/" as operator, (rest, factor)) if self._is_ratio(factor):
                ratio = Formula(factor).value(self.values)
                return self._measure(rest, dimension) * (ratio if operator == "*" else 1 / ratio)
        typeset = latex.Typesetter(self._symbol_or_value, lambda result: latex.Piece(result.result), r"\,")
        return Measure(value, 0.0, dimension, unit, {maths.plain(typeset(node).latex): 1.0})

    def _symbol_or_value(self, name: str) -> latex.Piece:
        if isinstance(given := self.givens.get(name), Quantity):
            return latex.quantity(given)
        return latex.Piece(self.steps[name].latex if name in self.steps else latex.symbol(name))

    def _hidden(self, node: Node) -> bool:
        return any(name in self.steps for name in Formula(node).names)

    def _is_ratio(self, node: Node) -> bool:
        return not self._hidden(node) and not any(unit.powers for unit in self._units_in(node))

    def _units_in(self, node: Node) -> Iterable[Unit]:
        for leaf in walk(node):
            if isinstance(leaf, Number):
                yield leaf.quantity.unit
            elif isinstance(leaf, Name) and isinstance(given := self.givens.get(leaf.name), Quantity):
                yield given.unit

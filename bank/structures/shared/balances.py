"""Equations of equilibrium written out in numbers, with each unknown replaced by its value once it is found."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from bank.formulas import latex
from bank.structures.shared.labels import Labels
from bank.structures.shared.terms import Term
from bank.units.dimension import FORCE, LENGTH, MOMENT
from bank.units.quantity import Quantity
from bank.units.unit import Unit, compose, parse_unit

Line = tuple[str, ...]  # one equation's LaTeX, in pieces


class Units(NamedTuple):
    force: Unit
    length: Unit
    moment: Unit
    movement: Unit  # for deflections and sections' sizes

    @classmethod
    def of(cls, labels: Labels, *lengths: Term) -> "Units":
        force, length, moment = labels.unit(FORCE), labels.unit(LENGTH, *lengths), labels.unit(MOMENT)
        if len(moment.powers) == 1:  # the problem's unit of energy
            moment = compose(force.powers + length.powers)
        return cls(force, length, moment, parse_unit("mm" if labels.system == "si" else "in"))


def raised(unit: Unit, power: int) -> Unit:
    return compose(tuple((name, n * power) for name, n in unit.powers))


class Action(NamedTuple):
    """A force or a couple. One that must be found has a symbol."""

    value: float
    unit: Unit
    symbol: str = ""

    @property
    def number(self) -> str:
        return Quantity.rounded(self.value, self.unit).latex

    @property
    def stated(self) -> str:
        return f"{self.symbol} = {{{self.number}}}"


class Share(NamedTuple):
    """An action times a lever arm or a direction cosine."""

    action: Action
    factor: float = 1.0
    unit: Unit = parse_unit("")


@dataclass
class Balances:
    """Writes equations of equilibrium, and remembers which unknowns have been found."""

    found: set[str] = field(default_factory=set)

    def unknowns(self, shares: Iterable[Share]) -> list[Action]:
        return list(dict.fromkeys(s.action for s in shares if s.factor and self._is_unknown(s.action)))

    def write(self, name: str, shares: Sequence[Share]) -> Line:
        """Write one equation, and solve it on the spot if it has just one unknown."""
        terms = [self._term(s) for s in shares if s.factor and (s.action.value or self._is_unknown(s.action))] or ["0"]
        first, *others = terms
        # Each piece is typeset alone, where a leading sign would sit as close as a negative's.
        line = (rf"{name}:\quad {{{first.removeprefix('+')}}}", *(rf"\:{t[0]}\:{t[1:]}" for t in others), "= 0")
        unknowns = self.unknowns(shares)
        if len(unknowns) != 1:
            return line if unknowns else (*line, r"\quad\text{(a check)}")
        conclusion = self.conclude(unknowns, r"\quad\Rightarrow\quad ")
        return line if terms == [rf"+\,{unknowns[0].symbol}"] else (*line, *conclusion)

    def solve(self, equations: Sequence[tuple[str, Sequence[Share]]]) -> tuple[Line, ...]:
        """Write the equations, fewest unknowns first, and then the unknowns that they settle only together."""
        waiting, lines = list(equations), []
        while waiting:
            waiting.sort(key=lambda equation: len(self.unknowns(equation[1])) or 1.5)
            lines.append(self.write(*waiting.pop(0)))
        if rest := self.unknowns(share for _, shares in equations for share in shares):
            lines.append(self.conclude(rest, r"\text{Together:}\quad "))
        return tuple(lines)

    def conclude(self, actions: Sequence[Action], lead: str = "") -> Line:
        """State the values of these unknowns, and count them as found."""
        self.found.update(action.symbol for action in actions)
        first, *others = (action.stated for action in actions)
        pieces = [lead + first, *others]
        return (*(piece + r",\quad " for piece in pieces[:-1]), pieces[-1])

    def _is_unknown(self, action: Action) -> bool:
        return bool(action.symbol) and action.symbol not in self.found

    def _term(self, share: Share) -> str:
        action, size = share.action, Quantity.rounded(abs(share.factor), share.unit).latex
        if self._is_unknown(action):
            factor = "" if size == "1" else latex.bracketed(size) if share.unit.powers else size
            return ("-" if share.factor < 0 else "+") + rf"{factor}\,{action.symbol}"
        number = Quantity.rounded(abs(action.value), action.unit).latex
        sign = "-" if share.factor * action.value < 0 else "+"
        return sign + (number if size == "1" else latex.bracketed(size) + latex.bracketed(number))

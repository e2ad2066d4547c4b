"""Numbers as the figures and the working of a state of stress or strain print them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from bank.drawing.elements import Signed
from bank.formulas.latex import bracketed
from bank.structures.shared.labels import Labels
from bank.structures.shared.terms import Term
from bank.units.quantity import Quantity
from bank.units.unit import NO_UNIT, Unit, parse_unit
from bank.working import Argument

STAND_IN_ANGLE = 0.6


@dataclass(frozen=True)
class Readout:
    """Prints SI values in one unit, to four figures."""

    unit: Unit

    def __call__(self, si: float) -> str:
        """LaTeX for an operand: without its unit, and bracketed where a sign or a power would mislead."""
        bare = self._bare(si)
        return bracketed(bare.latex) if si < 0 or "e" in bare.digits else bare.latex

    def latex(self, si: float) -> str:
        return Quantity.rounded(si, self.unit).latex

    def text(self, si: float) -> str:
        return str(Quantity.rounded(si, self.unit))

    def digits(self, si: float) -> str:
        return str(self._bare(si))

    def signed(self, si: float) -> Signed:
        return Signed((si > 0) - (si < 0), self.text(abs(si)))

    def equation(self, symbol: str, *sides: str, gives: float) -> tuple[str, ...]:
        return (symbol, *(f"= {{{side}}}" for side in (*sides, self.latex(gives))))

    def _bare(self, si: float) -> Quantity:
        return Quantity.rounded(si / self.unit.factor, NO_UNIT)


PURE, DEGREES, MICROSTRAIN = (Readout(parse_unit(unit)) for unit in ("", "deg", "microstrain"))


def safety_factor(reason: str, sides: Iterable[str], usage: float) -> Argument:
    """The working for a factor of safety n, from the formula for 1/n in symbols and in numbers."""
    if not usage:
        return Argument(f"{reason} No multiple of this stress brings that about.")
    return Argument(reason, (PURE.equation(r"\frac{1}{n}", *sides, gives=usage), PURE.equation("n", gives=1 / usage)))


def filled(template: str, **pieces: str) -> str:
    """LaTeX with each @ and its letter replaced, so that one formula serves for symbols and for numbers."""
    return re.sub(r"@(\w)", lambda match: f"{{{pieces[match[1]]}}}", template)


def hidden(labels: Labels, *terms: Term | None) -> bool:
    """Whether the student must find any of these terms, so that a figure may not show its value."""
    return any(labels.measure(term).symbols for term in terms if term)


def signed(labels: Labels, term: Term | None) -> Signed:
    """A term's sense and label, for its arrow.

    What must be found is drawn as though its symbol were positive, so that its arrow tells nothing.
    """
    if term is None:
        return Signed()
    measure = labels.measure(term)
    lead = next(iter(measure.symbols.values()), measure.value)
    sense = (lead > 0) - (lead < 0)
    return Signed(sense, labels.text(measure * (sense or 1)))


def stated(labels: Labels, term: Term) -> str:
    """A term's label, with its sign."""
    return labels.text(labels.measure(term))


@dataclass(frozen=True)
class Turn:
    """An angle as it is drawn: to scale, unless it must be found."""

    angle: float
    text: str

    @classmethod
    def of(cls, labels: Labels, term: Term) -> "Turn":
        sense, text = signed(labels, term)
        return cls(sense * STAND_IN_ANGLE if hidden(labels, term) else term(labels.values), text)

    @classmethod
    def known(cls, angle: float) -> "Turn":
        return cls(angle, DEGREES.text(abs(angle)))

    def __str__(self) -> str:
        return f"{self.text} {'clockwise' if self.angle < 0 else 'anticlockwise'}"

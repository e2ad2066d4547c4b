"""The reactions and internal forces of a bar or a shaft, as a student would find them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from bank.formulas import latex
from bank.structures.shared.labels import Labels
from bank.structures.shared.terms import Term
from bank.units.quantity import Quantity
from bank.units.unit import Unit, compose, parse_unit
from bank.working import Argument
from mechanics.member import Layout, Stretch
from mechanics.numerics import NOISE


def number(value: float, unit: Unit) -> str:
    return Quantity.rounded(value, unit).latex


def fine_length(labels: Labels) -> Unit:
    """The unit for small lengths: mm or in."""
    return parse_unit("mm" if labels.system == "si" else "in")


def quotient(above: Unit, below: Unit, power: int = 1) -> Unit:
    powers = Counter(dict(above.powers))
    powers.subtract({name: exponent * power for name, exponent in below.powers})
    return compose(tuple((name, exponent) for name, exponent in powers.items() if exponent))


def summed(terms: Iterable[str]) -> list[str]:
    """A sum of LaTeX terms in pieces, each but the first led by its sign."""
    first, *others = list(terms) or ["0"]
    return [first, *(rf"\,-\,{term[1:]}" if term.startswith("-") else rf"\,+\,{term}" for term in others)]


def span(values: Iterable[float], unit: Unit) -> str:
    """One value as text, or those at the two ends of a taper."""
    return " to ".join(dict.fromkeys(str(Quantity.rounded(value, unit)) for value in values))


def stretch_names(layout: Layout, points: Mapping[str, Term], labels: Labels, unit: Unit) -> dict[Stretch, str]:
    """A name for each stretch: the letters at its ends where it has them, and otherwise its distances."""

    def letter(x: float) -> str | None:
        return next((n for n, at in points.items() if abs(at(labels.values) - x) <= NOISE * layout.length), None)

    def name(stretch: Stretch) -> str:
        if (first := letter(stretch.start)) and (last := letter(stretch.end)):
            return first + last
        return f"{Quantity.measured(stretch.start, unit).digits} to {Quantity.measured(stretch.end, unit)}"

    return {stretch: name(stretch) for stretch in layout.stretches}


@dataclass(frozen=True)
class Statics:
    layout: Layout
    ends: tuple[str, str]
    reactions: tuple[float | None, float | None]  # None at a free end
    unit: Unit
    noun: str  # "force" or "torque"
    symbol: str

    def reaction(self, end: int) -> str:
        return f"R_{{{latex.text(self.ends[end])}}}"

    def compatibility(
        self, reason: str, flexibilities: Sequence[str], extra: Sequence[str] = (), allowed: str = "0"
    ) -> Argument:
        unknown = self.reaction(1)
        terms = [
            latex.bracketed(f"{number(stretch.beyond, self.unit)} + {unknown}" if stretch.beyond else unknown)
            + latex.bracketed(flexibility)
            for stretch, flexibility in zip(self.layout.stretches, flexibilities, strict=True)
        ]
        return Argument(
            f"Equilibrium alone cannot give two reactions, so take the one at the {self.ends[1]} as the unknown. "
            f"Each length carries it together with the applied {self.noun}s between that length and the "
            f"{self.ends[1]} end. {reason}",
            ((*summed([*terms, *extra]), f"= {{{allowed}}}"), self._found(1)),
        )

    def equilibrium(self, positive: str) -> list[Argument]:
        near, far = self.reactions
        if near is None and far is None:
            return []
        unknown = 1 if near is None else 0
        terms = [self.reaction(unknown), *self._applied(-1), *([number(far, self.unit)] if far and not unknown else [])]
        reason = f"The {self.noun}s on the whole member balance, taken as positive {positive}."
        return [Argument(reason, ((*summed(terms), "= 0"), self._found(unknown)))]

    def cuts(self, names: Mapping[Stretch, str], values: Iterable[float]) -> Argument:
        equations = []
        for (stretch, name), value in zip(names.items(), values, strict=True):
            terms = self._applied((stretch.start + stretch.end) / 2)
            terms += [number(self.reactions[1], self.unit)] if self.reactions[1] else []
            first, *others = summed(terms)
            result = [f"= {{{number(value, self.unit)}}}"] if others else []
            equations.append((f"{self.symbol}_{{{latex.text(name)}}}", f"= {{{first}}}", *others, *result))
        return Argument(
            f"Cut each length and keep the piece toward the {self.ends[1]} end. The internal {self.noun}, "
            f"positive along the outward normal, is the sum of the {self.noun}s on that piece.",
            tuple(equations),
        )

    def _applied(self, beyond: float) -> list[str]:
        loads = sorted(self.layout.loads, key=lambda load: load.at)
        return [number(load.value, self.unit) for load in loads if load.at > beyond and load.value]

    def _found(self, end: int) -> tuple[str, str]:
        return self.reaction(end), f"= {{{number(self.reactions[end] or 0, self.unit)}}}"

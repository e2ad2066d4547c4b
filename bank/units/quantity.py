"""Numbers with units, exactly as they are shown."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Literal, get_args

from bank.errors import ProblemError
from bank.units import dimension as dimensions
from bank.units.dimension import Dimension
from bank.units.unit import SUPERSCRIPT, Unit, compose, parse_unit

System = Literal["si", "us"]
SYSTEMS: tuple[System, ...] = get_args(System)

DECIMAL = r"[-+]?(?:\d{1,20}(?:\.\d{1,20})?|\.\d{1,20})(?:[eE][-+]?\d{1,2})?"
_QUANTITY = re.compile(rf"([-+]?\d{{1,6}}/[1-9]\d{{0,5}}|{DECIMAL})(?![\d.,])\s*(.*)", re.DOTALL | re.ASCII)
NO_BREAK = "\N{NO-BREAK SPACE}"

# For a value whose problem suggests no unit of its own.
_USUAL = {
    dimensions.NUMBER: ("", ""),
    dimensions.ANGLE: ("deg", "deg"),
    dimensions.LENGTH: ("m", "in"),
    dimensions.AREA: ("mm^2", "in^2"),
    dimensions.LENGTH**3: ("mm^3", "in^3"),
    dimensions.SECOND_MOMENT: ("mm^4", "in^4"),
    dimensions.FORCE: ("kN", "kip"),
    dimensions.LINE_LOAD: ("kN/m", "kip/ft"),
    dimensions.MOMENT: ("kN*m", "kip*ft"),
    dimensions.STRESS: ("MPa", "ksi"),
    dimensions.RIGIDITY: ("kN*m^2", "kip*in^2"),
    dimensions.TEMPERATURE: ("degC", "degF"),
    dimensions.TEMPERATURE**-1: ("1/degC", "1/degF"),
    dimensions.FORCE / dimensions.LENGTH**3: ("kN/m^3", "lbf/ft^3"),
}


def usual_unit(dimension: Dimension, system: System) -> Unit:
    if dimension in _USUAL:
        return parse_unit(_USUAL[dimension][SYSTEMS.index(system)])
    bases = ("N", "m", "s", "degC", "rad") if system == "si" else ("lbf", "in", "s", "degF", "rad")
    return compose(tuple((base, int(power)) for base, power in zip(bases, dimension.exponents, strict=True) if power))


@dataclass(frozen=True)
class Quantity:
    digits: str  # "1.25", "12e-6" or "3/8"
    unit: Unit

    @classmethod
    @lru_cache(maxsize=8192)
    def parse(cls, text: str) -> "Quantity":
        match = _QUANTITY.fullmatch(" ".join(text.replace("−", "-").split()))
        if not match:
            raise ProblemError(f'"{text}" is not a number with a unit; write it like "12.5 mm", with a point')
        return cls(match[1].lower().removeprefix("+"), parse_unit(match[2]))

    @classmethod
    def exact(cls, number: Decimal, unit: Unit) -> "Quantity":
        """A decimal number as a quantity, with a power of ten that is a multiple of three where one is needed."""
        if not number or -3 <= number.adjusted() < 6:
            return cls(f"{number.normalize() + 0:f}", unit)
        power = number.adjusted() // 3 * 3
        return cls(f"{number.scaleb(-power).normalize():f}e{power}", unit)

    @classmethod
    def rounded(cls, si: float, unit: Unit, figures: int = 4) -> "Quantity":
        return cls.exact(Decimal(f"{si / unit.factor:.{figures}g}"), unit)

    @classmethod
    def measured(cls, si: float, unit: Unit) -> "Quantity":
        """An SI value as a quantity: exact if six figures can say it, as on a drawing, and otherwise to four."""
        exact = cls.rounded(si, unit, 6)
        return exact if abs(exact.si - si) <= 1e-11 * abs(si) else cls.rounded(si, unit)

    @cached_property
    def magnitude(self) -> float:
        return float(Fraction(self.digits) if "/" in self.digits else self.digits)

    @property
    def si(self) -> float:
        return self.magnitude * self.unit.factor

    @property
    def spelling(self) -> str:
        """The text that `parse` reads back."""
        return f"{self.digits} {self.unit.spelling}".strip()

    def __str__(self) -> str:
        mantissa, _, power = self.digits.partition("e")
        times_ten = f"{NO_BREAK}×{NO_BREAK}10{str(int(power)).translate(SUPERSCRIPT)}" if power else ""
        return mantissa.replace("-", "−") + times_ten + self._suffix

    @property
    def latex(self) -> str:
        mantissa, _, power = self.digits.partition("e")
        times_ten = rf" \times 10^{{{int(power)}}}" if power else ""
        # A bare percent sign would start a comment.
        suffix = r"\%".join(rf"\text{{{piece}}}" if piece else "" for piece in self._suffix.split("%"))
        return mantissa + times_ten + suffix

    @property
    def _suffix(self) -> str:
        unit = str(self.unit)
        return unit if unit in ("", "°", "%") or unit.startswith("°/") else NO_BREAK + unit

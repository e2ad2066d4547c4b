"""Physical dimensions, and what messages call the common ones."""

from dataclasses import dataclass, replace
from fractions import Fraction

Exponent = int | Fraction


@dataclass(frozen=True, slots=True)
class Dimension:
    """Powers of force, length, time, temperature and angle.

    Formulas treat an angle as a pure number. It is tracked so that a typed angle needs its unit.
    """

    force: Exponent = 0
    length: Exponent = 0
    time: Exponent = 0
    temperature: Exponent = 0
    angle: Exponent = 0

    @property
    def exponents(self) -> tuple[Exponent, ...]:
        return (self.force, self.length, self.time, self.temperature, self.angle)

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(*(a + b for a, b in zip(self.exponents, other.exponents, strict=True)))

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1

    def __pow__(self, power: Exponent) -> "Dimension":
        return Dimension(*(exponent * power for exponent in self.exponents))

    @property
    def without_angle(self) -> "Dimension":
        return replace(self, angle=0)

    def __str__(self) -> str:
        if self in NAMES:
            return NAMES[self]
        powers = zip(("N", "m", "s", "K", "rad"), self.exponents, strict=True)
        written = (
            unit if n == 1 else f"{unit}^{n}" if n.denominator == 1 else f"{unit}^({n})" for unit, n in powers if n
        )
        return f"a quantity in {'*'.join(written)}"


NUMBER = Dimension()
FORCE = Dimension(force=1)
LENGTH = Dimension(length=1)
TIME = Dimension(time=1)
TEMPERATURE = Dimension(temperature=1)
ANGLE = Dimension(angle=1)
AREA = LENGTH**2
SECOND_MOMENT = LENGTH**4
STRESS = FORCE / AREA
MOMENT = FORCE * LENGTH
LINE_LOAD = FORCE / LENGTH
RIGIDITY = FORCE * AREA

NAMES = {
    NUMBER: "a pure number",
    FORCE: "a force",
    LENGTH: "a length",
    TIME: "a time",
    TEMPERATURE: "a temperature difference",
    ANGLE: "an angle",
    AREA: "an area",
    LENGTH**3: "a volume or section modulus",
    SECOND_MOMENT: "a second moment of area",
    STRESS: "a stress or pressure",
    MOMENT: "a moment, torque or energy",
    LINE_LOAD: "a force per length",
    RIGIDITY: "a flexural rigidity",
    FORCE / LENGTH**3: "a weight per volume",
    FORCE * TIME**2 / LENGTH: "a mass",
    MOMENT / TIME: "a power",
    MOMENT / ANGLE: "a torsional stiffness",
    ANGLE / TIME: "a rotational speed",
    ANGLE / LENGTH: "a twist per length",
    TIME**-1: "a rate",
}

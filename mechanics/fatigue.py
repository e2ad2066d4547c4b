"""High-cycle fatigue under a stress of constant amplitude."""

from dataclasses import dataclass
from math import hypot, log10, sqrt

from mechanics.errors import MechanicsError
from mechanics.numerics import NOISE, denoise, require_positive

# The strengths that each criterion needs. The last is where its line meets the axis of mean stress.
CRITERIA = {
    "soderberg": ("endurance_limit", "yield_strength"),
    "goodman": ("endurance_limit", "ultimate_strength"),
    "gerber": ("endurance_limit", "ultimate_strength"),
    "asme_elliptic": ("endurance_limit", "yield_strength"),
    "yield": ("yield_strength",),
}


@dataclass(frozen=True)
class Cycle:
    """A stress that swings about a mean."""

    mean: float = 0.0
    amplitude: float = 0.0

    def __post_init__(self) -> None:
        if self.amplitude < 0:
            raise MechanicsError("an amplitude cannot be negative, nor the least stress exceed the greatest")

    @classmethod
    def between(cls, least: float, greatest: float) -> "Cycle":
        return cls(denoise(greatest + least, abs(greatest)) / 2, (greatest - least) / 2)

    @property
    def greatest(self) -> float:
        return denoise(self.mean + self.amplitude, self.amplitude)

    @property
    def least(self) -> float:
        return denoise(self.mean - self.amplitude, self.amplitude)

    @property
    def peak(self) -> float:
        return abs(self.mean) + self.amplitude

    @property
    def ratio(self) -> float:
        if not self.greatest:
            raise MechanicsError("the stress ratio has no value when the greatest stress is zero")
        return self.least / self.greatest


@dataclass(frozen=True)
class SNLine:
    """An S-N line: straight on logarithmic axes, from a short life at a high stress to a long one at a low stress."""

    short_life: float
    high_stress: float
    long_life: float
    low_stress: float

    def __post_init__(self) -> None:
        if not (0 < self.short_life < self.long_life and 0 < self.low_stress < self.high_stress):
            raise MechanicsError(
                "an S-N line runs from fewer cycles to more, at a stress that falls but stays positive"
            )

    @property
    def exponent(self) -> float:
        return log10(self.low_stress / self.high_stress) / log10(self.long_life / self.short_life)

    def covers(self, stress: float) -> bool:
        return _within(self.low_stress, stress, self.high_stress)

    def life(self, stress: float) -> float:
        if not self.covers(stress):
            raise MechanicsError("the stress lies beyond the ends of the S-N line")
        return float(self.short_life * (stress / self.high_stress) ** (1 / self.exponent))

    def strength(self, cycles: float) -> float:
        if not _within(self.short_life, cycles, self.long_life):
            raise MechanicsError("the life lies beyond the ends of the S-N line")
        return float(self.high_stress * (cycles / self.short_life) ** self.exponent)


def _within(low: float, value: float, high: float) -> bool:
    return low * (1 - NOISE) <= value <= high * (1 + NOISE)


@dataclass(frozen=True)
class Fatigue:
    """A material under a cycle of normal stress and one of shear, which peak together.

    A factor of safety scales means and amplitudes alike.
    """

    normal: Cycle = Cycle()
    shear: Cycle = Cycle()
    endurance_limit: float | None = None
    yield_strength: float | None = None
    ultimate_strength: float | None = None
    sn_line: SNLine | None = None

    def __post_init__(self) -> None:
        names = ("endurance_limit", "yield_strength", "ultimate_strength")
        require_positive(**{name: getattr(self, name) for name in names})
        if self.ultimate_strength and max(self.endurance_limit or 0, self.yield_strength or 0) > self.ultimate_strength:
            raise MechanicsError("neither the endurance limit nor the yield strength can exceed the ultimate strength")

    @property
    def mean(self) -> float:
        """The equivalent mean stress, by von Mises. Without a mean shear it keeps its sign."""
        return _von_mises(self.normal.mean, self.shear.mean) if self.shear.mean else self.normal.mean

    @property
    def amplitude(self) -> float:
        return _von_mises(self.normal.amplitude, self.shear.amplitude)

    @property
    def peak(self) -> float:
        return _von_mises(self.normal.peak, self.shear.peak)

    def strengths(self, criterion: str) -> list[float]:
        if missing := [name for name in CRITERIA[criterion] if getattr(self, name) is None]:
            raise MechanicsError(f"the criterion {criterion} needs {' and '.join(missing)}")
        return [getattr(self, name) for name in CRITERIA[criterion]]

    def usage(self, criterion: str) -> float:
        """One over the factor of safety."""
        if criterion == "yield":
            return self.peak / self.strengths(criterion)[0]
        return self._usage(criterion, self.mean, self.amplitude)

    def factor(self, criterion: str) -> float:
        if not (used := self.usage(criterion)):
            raise MechanicsError(f"by the criterion {criterion}, no multiple of this stress causes failure")
        return 1 / used

    def limit(self, criterion: str) -> list[complex]:
        """Points on a criterion's line for tensile means, from the axis of amplitude down.

        Each is the complex number mean + amplitude j.
        """
        strengths = self.strengths(criterion)
        ways = [complex(strengths[-1] * step, strengths[0] * (24 - step)) for step in range(25)]
        return [way / self._usage(criterion, way.real, way.imag) for way in ways]

    @property
    def reversed_stress(self) -> float:
        """The amplitude about a zero mean that does the same harm, by Goodman."""
        if self.mean <= 0:
            return self.amplitude
        if self.ultimate_strength is None or self.mean >= self.ultimate_strength:
            raise MechanicsError("a tensile mean stress needs an ultimate_strength that exceeds it")
        return self.amplitude / (1 - self.mean / self.ultimate_strength)

    def _usage(self, criterion: str, mean: float, amplitude: float) -> float:
        strengths = self.strengths(criterion)
        # A compressive mean does no harm, and is given no credit.
        a, m = amplitude / strengths[0], max(mean, 0) / strengths[-1]
        if criterion == "gerber":  # the root of n a + (n m)^2 = 1
            return a / 2 + hypot(a / 2, m)
        return hypot(a, m) if criterion == "asme_elliptic" else a + m


def _von_mises(normal: float, shear: float) -> float:
    return hypot(normal, sqrt(3) * shear)

"""Euler buckling of a straight, uniform column under a load at its top. Heights are measured from its foot."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import cos, pi, sin, sqrt
from typing import NamedTuple

from mechanics.errors import MechanicsError, UnstableError
from mechanics.numerics import NOISE, require_positive

_ROOT = 4.493409457909064  # the least positive root of tan x = x


class Mode(NamedTuple):
    """The buckled shape for one pair of end conditions. Positions are shares of the length, from the lower end."""

    K: float
    sway: Callable[[float], float]
    inflection: float  # where the half wave of length K starts, which may be in the column's mirror image


def _fixed_pinned_sway(s: float) -> float:
    return sin(_ROOT * s) - _ROOT * (cos(_ROOT * s) + s - 1)


# By lower and upper end. Fixed and pinned is exactly π / _ROOT = 0.699, but students are taught 0.7.
MODES = {
    ("pinned", "pinned"): Mode(1, lambda s: sin(pi * s), 0),
    ("pinned", "fixed"): Mode(0.7, lambda s: _fixed_pinned_sway(1 - s), 0),
    ("pinned", "guided"): Mode(2, lambda s: sin(pi * s / 2), 0),
    ("fixed", "pinned"): Mode(0.7, _fixed_pinned_sway, 0.3),
    ("fixed", "fixed"): Mode(0.5, lambda s: 1 - cos(2 * pi * s), 0.25),
    ("fixed", "guided"): Mode(1, lambda s: 1 - cos(pi * s), 0.5),
    ("fixed", "free"): Mode(2, lambda s: 1 - cos(pi * s / 2), -1),
}


@dataclass(frozen=True)
class Bay:
    """A length of the column between two supports. A brace counts as a pin."""

    start: float
    length: float
    ends: tuple[str, str]
    K: float

    @property
    def mode(self) -> Mode:
        return MODES[self.ends]

    @property
    def effective_length(self) -> float:
        return self.K * self.length

    def sway(self, height: float) -> float:
        return self.mode.sway((height - self.start) / self.length)

    def slope(self, height: float) -> float:
        step = 1e-6 * self.length
        return (self.sway(height + step) - self.sway(height - step)) / (2 * step)


@dataclass(frozen=True)
class Plane:
    """How the column is held against bending about one axis."""

    length: float
    bottom: str
    top: str
    braces: tuple[float, ...] = ()
    I: float | None = None
    K: float | None = None

    def __post_init__(self) -> None:
        require_positive(length=self.length, I=self.I, K=self.K)
        if (self.bottom, self.top) not in MODES:
            raise UnstableError(f"a column that is {self.bottom} at the bottom and {self.top} at the top falls over")
        if self.braces and self.top == "free":
            raise MechanicsError("a column with a free top cannot have braces: no usual K fits the part above them")
        if self.braces and self.K is not None:
            raise MechanicsError("K cannot be given with braces, since each length between them has its own")
        if any(bay.length <= NOISE * self.length for bay in self.bays):
            raise MechanicsError("braces must be at different heights, between the column's ends")

    @cached_property
    def bays(self) -> list[Bay]:
        heights = pairwise((0, *sorted(self.braces), self.length))
        supports = pairwise((self.bottom, *("pinned" for _ in self.braces), self.top))
        return [
            Bay(low, high - low, ends, self.K or MODES[ends].K)
            for (low, high), ends in zip(heights, supports, strict=True)
        ]

    @property
    def weakest(self) -> Bay:
        """The bay with the greatest effective length, which buckles first. The lowest wins a tie."""
        longest = max(bay.effective_length for bay in self.bays)
        return next(bay for bay in self.bays if bay.effective_length >= longest * (1 - NOISE))

    @property
    def stiffness(self) -> float:
        """The critical load for each unit of E."""
        return pi**2 * _needed(self.I, "I") / self.weakest.effective_length**2

    def sway(self, height: float) -> float:
        """The buckled shape, to no scale: each bay's own, sized to leave no kink at a brace."""
        size, bay = 1.0, self.bays[0]
        for above in self.bays[1:]:
            if height > above.start:
                size, bay = size * bay.slope(above.start) / above.slope(above.start), above
        return size * bay.sway(height)


@dataclass(frozen=True)
class Column:
    """A column, solved for its critical load and slenderness.

    Where no axis is named, a result is for the axis about which the column buckles first.
    """

    planes: Mapping[str, Plane]  # by axis; a lone plane needs no name
    E: float | None = None
    area: float | None = None

    def __post_init__(self) -> None:
        require_positive(E=self.E, area=self.area)

    @property
    def governing_axis(self) -> str:
        first, *others = self.planes
        return min(self.planes, key=lambda axis: self.planes[axis].stiffness) if others else first

    def plane(self, axis: str | None = None) -> Plane:
        if axis is not None and axis not in self.planes:
            named = " or ".join(f'"{name}"' for name in self.planes if name)
            raise MechanicsError(f"the axis must be {named}" if named else "this column has only one I: name no axis")
        return self.planes[self.governing_axis if axis is None else axis]

    def critical_load(self, axis: str | None = None) -> float:
        return _needed(self.E, "E") * self.plane(axis).stiffness

    def critical_stress(self, axis: str | None = None) -> float:
        return self.critical_load(axis) / _needed(self.area, "area")

    def radius_of_gyration(self, axis: str | None = None) -> float:
        return sqrt(_needed(self.plane(axis).I, "I") / _needed(self.area, "area"))

    def slenderness(self, axis: str | None = None) -> float:
        return self.plane(axis).weakest.effective_length / self.radius_of_gyration(axis)


def _needed(value: float | None, name: str) -> float:
    if value is None:
        raise MechanicsError(f"this needs the column's {name}")
    return value

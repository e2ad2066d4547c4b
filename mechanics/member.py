"""What bars and shafts share: segments in a row, with loads along or about their axis."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from math import isnan
from typing import NamedTuple

from mechanics.numerics import NOISE, denoise, distinct
from mechanics.piecewise import Piecewise


@dataclass(frozen=True)
class Load:
    at: float
    value: float


class Stretch(NamedTuple):
    """A length in which neither the segment nor the internal force changes."""

    start: float
    end: float
    segment: int
    origin: float  # where its segment starts
    beyond: float  # the sum of the loads to its right

    def within(self, x: float) -> float:
        """The nearest place to x in the stretch, measured from the start of its segment."""
        return min(max(x, self.start), self.end) - self.origin


@dataclass(frozen=True)
class Layout:
    """Where a member's segments and loads lie, and the stretches into which they cut it."""

    lengths: tuple[float, ...]
    loads: tuple[Load, ...]

    @cached_property
    def shoulders(self) -> tuple[float, ...]:
        """Where each segment starts, and the right end."""
        return tuple(accumulate(self.lengths, initial=0.0))

    @property
    def length(self) -> float:
        return self.shoulders[-1]

    def holds(self, x: float) -> bool:
        return -NOISE <= x / self.length <= 1 + NOISE

    @cached_property
    def breaks(self) -> tuple[float, ...]:
        return tuple(distinct([*self.shoulders, *(load.at for load in self.loads)], self.length))

    @property
    def scale(self) -> float:
        return sum(abs(load.value) for load in self.loads)

    @property
    def total(self) -> float:
        return denoise(sum(load.value for load in self.loads), self.scale)

    @cached_property
    def stretches(self) -> tuple[Stretch, ...]:
        stretches = []
        for start, end in pairwise(self.breaks):
            middle = (start + end) / 2
            segment = sum(shoulder < middle for shoulder in self.shoulders) - 1
            beyond = denoise(sum(load.value for load in self.loads if load.at > middle), self.scale)
            stretches.append(Stretch(start, end, segment, self.shoulders[segment], beyond))
        return tuple(stretches)


@dataclass(frozen=True)
class Profile:
    """A quantity along a member that only rises or only falls in each stretch. A taper makes it no polynomial."""

    name: str
    layout: Layout
    value: Callable[[Stretch, float], float]

    def __call__(self, x: float, side: str | None = None) -> float:
        nearest = tuple((self.value(stretch, x),) for stretch in self.layout.stretches)
        return Piecewise(self.name, self.layout.breaks, nearest, self.greatest_size)(x, side)

    @cached_property
    def greatest_size(self) -> float:
        values = (self.value(stretch, x) for stretch in self.layout.stretches for x in (stretch.start, stretch.end))
        return max((abs(value) for value in values if not isnan(value)), default=0.0)


def movement(name: str, layout: Layout, change: Callable[[Stretch, float], float], from_right: bool) -> Profile:
    """The displacement or twist along a member, added up stretch by stretch.

    `change` gives how far a stretch's place nearest to x moves, relative to the stretch's own start.
    """
    starts = list(accumulate((change(stretch, stretch.end) for stretch in layout.stretches), initial=0.0))
    datum = starts[-1] if from_right else 0.0
    at_start = dict(zip(layout.stretches, starts, strict=False))
    return Profile(name, layout, lambda stretch, x: at_start[stretch] + change(stretch, x) - datum)

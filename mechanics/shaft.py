"""Circular shafts in torsion, of one or more segments from left to right.

Applied torques, reactions and rotations are positive about the axis that points right. An internal
torque is positive along the outward normal.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from math import pi

from mechanics.errors import MechanicsError, UnstableError
from mechanics.numerics import NOISE, Polynomial, denoise, distinct, require_positive
from mechanics.piecewise import Piecewise


@dataclass(frozen=True)
class Segment:
    length: float
    diameter: float
    bore: float = 0.0
    G: float | None = None

    def __post_init__(self) -> None:
        require_positive(length=self.length, diameter=self.diameter, G=self.G)
        if not 0 <= self.bore < self.diameter:
            raise MechanicsError("a bore must be smaller than its segment's diameter")

    @property
    def J(self) -> float:
        return pi * (self.diameter**4 - self.bore**4) / 32


@dataclass(frozen=True)
class Torque:
    at: float
    value: float


@dataclass(frozen=True)
class Shaft:
    """Where no segment has a G they are taken as equal, which settles torques but not rotations."""

    segments: tuple[Segment, ...]
    torques: tuple[Torque, ...] = ()
    fixed_left: bool = False
    fixed_right: bool = False

    def __post_init__(self) -> None:
        if not self.segments:
            raise MechanicsError("a shaft needs at least one segment")
        if len({segment.G is None for segment in self.segments}) > 1:
            raise MechanicsError("give G for every segment or for none")
        if any(not -NOISE <= torque.at / self.length <= 1 + NOISE for torque in self.torques):
            raise MechanicsError("a torque lies beyond the ends of the shaft")

    @cached_property
    def shoulders(self) -> tuple[float, ...]:
        """Where each segment starts, and the right end."""
        return tuple(accumulate((segment.length for segment in self.segments), initial=0.0))

    @property
    def length(self) -> float:
        return self.shoulders[-1]

    @cached_property
    def breaks(self) -> tuple[float, ...]:
        return tuple(distinct([*self.shoulders, *(torque.at for torque in self.torques)], self.length))

    def reaction(self, end: str) -> float:
        if not {"left": self.fixed_left, "right": self.fixed_right}.get(end):
            raise MechanicsError(f'the shaft has no fixed "{end}" end')
        applied = sum(torque.value for torque in self.torques)
        return denoise(self._left_reaction if end == "left" else -applied - self._left_reaction, self._scale)

    @cached_property
    def torque(self) -> Piecewise:
        pieces = tuple((-self._left_reaction - applied,) for _, _, applied in self._stretches)
        return Piecewise("torque", self.breaks, pieces, self._scale)

    @cached_property
    def shear_stress(self) -> Piecewise:
        """At the surface, with the sign of the torque."""
        per_torque = [segment.diameter / 2 / segment.J for _, segment, _ in self._stretches]
        pieces = tuple((T * factor,) for (T,), factor in zip(self.torque.pieces, per_torque, strict=True))
        return Piecewise("shear stress", self.breaks, pieces, self._scale * max(per_torque))

    @cached_property
    def twist(self) -> Piecewise:
        """Measured from a fixed end, or from the left end where there is none."""
        if self.segments[0].G is None:
            raise MechanicsError("angles of twist need G")
        turns = [T * f for (T,), f in zip(self.torque.pieces, self._flexibilities, strict=True)]
        angle = -sum(turns) if self.fixed_right and not self.fixed_left else 0.0
        pieces: list[Polynomial] = []
        for turn, (length, _, _) in zip(turns, self._stretches, strict=True):
            pieces.append((angle, turn / length))
            angle += turn
        return Piecewise("twist", self.breaks, tuple(pieces), self._scale * sum(self._flexibilities))

    @property
    def _scale(self) -> float:
        return sum(abs(torque.value) for torque in self.torques)

    @cached_property
    def _stretches(self) -> list[tuple[float, Segment, float]]:
        """Between breaks: the length, the segment, and the torque applied to the left."""
        stretches = []
        for start, end in pairwise(self.breaks):
            middle = (start + end) / 2
            segment = self.segments[sum(shoulder < middle for shoulder in self.shoulders) - 1]
            stretches.append((end - start, segment, sum(t.value for t in self.torques if t.at < middle)))
        return stretches

    @property
    def _flexibilities(self) -> list[float]:
        return [length / ((segment.G or 1.0) * segment.J) for length, segment, _ in self._stretches]

    @cached_property
    def _left_reaction(self) -> float:
        applied = sum(torque.value for torque in self.torques)
        if self.fixed_left and self.fixed_right:
            pairs = zip(self._stretches, self._flexibilities, strict=True)
            return -sum(left * flexibility for (_, _, left), flexibility in pairs) / sum(self._flexibilities)
        if not (self.fixed_left or self.fixed_right) and denoise(applied, self._scale):
            raise UnstableError("the shaft is unstable: its torques do not balance and neither end is fixed")
        return -applied if self.fixed_left else 0.0

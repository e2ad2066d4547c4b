"""Circular shafts in torsion, of one or more segments from left to right.

Applied torques, reactions and rotations are positive about the axis that points right. An internal
torque is positive along the outward normal.
"""

from dataclasses import dataclass
from functools import cached_property
from math import pi

from mechanics.errors import MechanicsError, UnstableError
from mechanics.member import Layout, Load, Profile, Stretch, movement
from mechanics.numerics import denoise, require_positive
from mechanics.piecewise import Piecewise

Torque = Load


@dataclass(frozen=True)
class Segment:
    length: float
    diameter: float
    bore: float = 0.0
    G: float | None = None
    end_diameter: float | None = None

    def __post_init__(self) -> None:
        require_positive(length=self.length, diameter=self.diameter, G=self.G, end_diameter=self.end_diameter)
        if not 0 <= self.bore < self.diameter:
            raise MechanicsError("a bore must be smaller than its segment's diameter")
        if self.bore and self.end_diameter:
            raise MechanicsError("a tapered segment must be solid")

    def diameter_at(self, s: float) -> float:
        return self.diameter + ((self.end_diameter or self.diameter) - self.diameter) * s / self.length

    def J_at(self, s: float) -> float:
        return pi * (self.diameter_at(s) ** 4 - self.bore**4) / 32

    def flexibility(self, start: float, end: float) -> float:
        """The integral of ds/GJ, in a form that stays exact as the taper vanishes."""
        ratio = self.diameter_at(start) / self.diameter_at(end)
        return (end - start) / ((self.G or 1.0) * self.J_at(start)) * (ratio + ratio**2 + ratio**3) / 3


@dataclass(frozen=True)
class Shaft:
    """A shaft with its torques and supports, solved for internal torque, stress and twist.

    Where no segment has a G they are taken as equal, which settles torques but not rotations.
    """

    segments: tuple[Segment, ...]
    torques: tuple[Torque, ...] = ()
    fixed_left: bool = False
    fixed_right: bool = False

    def __post_init__(self) -> None:
        if not self.segments:
            raise MechanicsError("a shaft needs at least one segment")
        if len({segment.G is None for segment in self.segments}) > 1:
            raise MechanicsError("give G for every segment or for none")
        if not all(self.layout.holds(torque.at) for torque in self.torques):
            raise MechanicsError("a torque lies beyond the ends of the shaft")

    @cached_property
    def layout(self) -> Layout:
        return Layout(tuple(segment.length for segment in self.segments), self.torques)

    def reaction(self, end: str) -> float:
        if not {"left": self.fixed_left, "right": self.fixed_right}.get(end):
            raise MechanicsError(f'the shaft has no fixed "{end}" end')
        right = self._right_reaction
        return denoise(right if end == "right" else -self.layout.total - right, self.layout.scale)

    def torque_in(self, stretch: Stretch) -> float:
        return denoise(stretch.beyond + self._right_reaction, self.layout.scale)

    def flexibility(self, stretch: Stretch, upto: float) -> float:
        return self.segments[stretch.segment].flexibility(stretch.within(0), stretch.within(upto))

    @cached_property
    def torque(self) -> Piecewise:
        pieces = tuple((self.torque_in(stretch),) for stretch in self.layout.stretches)
        return Piecewise("torque", self.layout.breaks, pieces, self.layout.scale)

    @cached_property
    def shear_stress(self) -> Profile:
        """The shear stress at the surface, along the shaft, with the sign of the torque."""

        def stress(stretch: Stretch, x: float) -> float:
            segment, s = self.segments[stretch.segment], stretch.within(x)
            return self.torque_in(stretch) * segment.diameter_at(s) / 2 / segment.J_at(s)

        return Profile("shear stress", self.layout, stress)

    @cached_property
    def twist(self) -> Profile:
        """The angle of twist along the shaft, measured from a fixed end, or from the left end where there is none."""
        return movement("twist", self.layout, self.turn, from_right=self.fixed_right and not self.fixed_left)

    def turn(self, stretch: Stretch, upto: float) -> float:
        """The angle through which a stretch twists, from its start to `upto`."""
        if self.segments[0].G is None:
            raise MechanicsError("angles of twist and strain energy need G")
        return self.torque_in(stretch) * self.flexibility(stretch, upto)

    @property
    def strain_energy(self) -> float:
        return sum(self.torque_in(stretch) * self.turn(stretch, stretch.end) for stretch in self.layout.stretches) / 2

    @cached_property
    def _right_reaction(self) -> float:
        if self.fixed_left and self.fixed_right:
            flexibilities = {stretch: self.flexibility(stretch, stretch.end) for stretch in self.layout.stretches}
            return -sum(stretch.beyond * f for stretch, f in flexibilities.items()) / sum(flexibilities.values())
        if not (self.fixed_left or self.fixed_right) and self.layout.total:
            raise UnstableError("the shaft is unstable: its torques do not balance and neither end is fixed")
        return -self.layout.total if self.fixed_right else 0.0

"""Elastic bars under axial loads and changes of temperature, of one or more segments from left to right.

Loads, reactions and displacements are positive to the right, and tension is positive.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import isnan, log1p, nan

from mechanics.errors import MechanicsError, UnstableError
from mechanics.member import Layout, Load, Profile, Stretch, movement
from mechanics.numerics import NOISE, denoise, require_positive
from mechanics.piecewise import Piecewise


@dataclass(frozen=True)
class Part:
    """One material of a segment, with its area, modulus and thermal strain."""

    area: float  # at the left
    E: float | None = None
    thermal_strain: float = 0.0
    name: str = ""

    def __post_init__(self) -> None:
        require_positive(area=self.area, E=self.E)

    @property
    def rigidity(self) -> float:
        return (self.E or 1.0) * self.area


@dataclass(frozen=True)
class Segment:
    """A length of a bar, whose parts lie side by side and share one strain."""

    length: float
    parts: tuple[Part, ...]
    taper: float = 1.0  # the diameter or width at the right over that at the left
    round: bool = False  # whether the area goes as the square of that size

    def __post_init__(self) -> None:
        require_positive(length=self.length, taper=self.taper)
        if len(self.parts) > 1 and any(part.E is None for part in self.parts):
            raise MechanicsError("parts that lie side by side each need E")
        if len(self.parts) > 1 and self.taper != 1:
            raise MechanicsError("a tapered segment must be of one material")

    @property
    def rigidity(self) -> float:
        return sum(part.rigidity for part in self.parts)

    @property
    def thermal_strain(self) -> float:
        """The segment's strain from temperature alone: with no net force, where the parts hold one another."""
        return sum(part.rigidity * part.thermal_strain for part in self.parts) / self.rigidity

    def size_ratio(self, s: float) -> float:
        return 1 + (self.taper - 1) * s / self.length

    def area_ratio(self, s: float) -> float:
        return self.size_ratio(s) ** (2 if self.round else 1)

    def flexibility(self, start: float, end: float) -> float:
        """The integral of ds/EA, in forms that stay exact as the taper vanishes."""
        growth = self.size_ratio(end) / self.size_ratio(start) - 1
        factor = 1 / (1 + growth) if self.round or not growth else log1p(growth) / growth
        return (end - start) / (self.rigidity * self.area_ratio(start)) * factor

    def share(self, part: Part, force: float) -> float:
        """The force in one part, when the whole segment carries `force`."""
        misfit = denoise(self.thermal_strain - part.thermal_strain, abs(part.thermal_strain))
        return part.rigidity * (force / self.rigidity + misfit)


@dataclass(frozen=True)
class Bar:
    """A bar with its loads and supports, solved for forces, stresses and displacements.

    Where no part has an E they are taken as equal, which settles forces from loads but nothing else.
    """

    segments: tuple[Segment, ...]
    loads: tuple[Load, ...] = ()
    fixed_left: bool = False
    fixed_right: bool = False
    # At most one of these says how the right support falls short of rigid.
    gap: float | None = None
    support_movement: float | None = None
    support_stiffness: float | None = None

    def __post_init__(self) -> None:
        if not self.segments:
            raise MechanicsError("a bar needs at least one segment")
        parts = [part for segment in self.segments for part in segment.parts]
        if len({part.E is None for part in parts}) > 1:
            raise MechanicsError("give E for every segment or for none")
        if not all(self.layout.holds(load.at) for load in self.loads):
            raise MechanicsError("a load lies beyond the ends of the bar")
        require_positive(support_stiffness=self.support_stiffness)
        if (self.gap or 0) < 0:
            raise MechanicsError("a gap cannot be negative")
        given = sum(way is not None for way in (self.gap, self.support_movement, self.support_stiffness))
        if given > 1:
            raise MechanicsError("give only one of gap, support_movement and support_stiffness")
        if given and not (self.fixed_left and self.fixed_right):
            raise MechanicsError("a gap or a yielding support needs both ends to be fixed")
        if not self.has_moduli and (given or any(part.thermal_strain for part in parts)):
            raise MechanicsError("a gap, a yielding support or a change of temperature needs E")

    @cached_property
    def layout(self) -> Layout:
        return Layout(tuple(segment.length for segment in self.segments), self.loads)

    @property
    def has_moduli(self) -> bool:
        return self.segments[0].parts[0].E is not None

    def reaction(self, end: str) -> float:
        if not {"left": self.fixed_left, "right": self.fixed_right}.get(end):
            raise MechanicsError("the bar is not fixed at that end")
        right = self._right_reaction
        return denoise(right if end == "right" else -self.layout.total - right, self._scale)

    def force_in(self, stretch: Stretch) -> float:
        return denoise(stretch.beyond + self._right_reaction, self._scale)

    @cached_property
    def force(self) -> Piecewise:
        pieces = tuple((self.force_in(stretch),) for stretch in self.layout.stretches)
        return Piecewise("axial force", self.layout.breaks, pieces, self._scale)

    def share(self, stretch: Stretch, part: Part) -> float:
        """The force that one part carries in a stretch."""
        return self.segments[stretch.segment].share(part, self.force_in(stretch))

    def stresses(self, stretch: Stretch, part: Part) -> list[float]:
        """A part's stress at each end of the stretch."""
        return [self._stress(stretch, part, x) for x in (stretch.start, stretch.end)]

    def stress(self, x: float, side: str | None = None) -> float:
        def only(stretch: Stretch, at: float) -> float:
            part, *others = self.segments[stretch.segment].parts
            return nan if others else self._stress(stretch, part, at)

        profile = Profile("stress", self.layout, only)
        if any(isnan(profile(x, each)) for each in ([side] if side else ["left", "right"])):
            raise MechanicsError("there is more than one material there: use stress_in with a part's name")
        return profile(x, side)

    def part_force(self, name: str) -> float:
        return self._single_value(name, "force", lambda stretch, part: [self.share(stretch, part)])

    def part_stress(self, name: str) -> float:
        return self._single_value(name, "stress", self.stresses)

    @property
    def max_stress(self) -> float:
        return max(abs(stress) for piece in self.pieces for stress in self.stresses(*piece))

    def flexibility(self, stretch: Stretch, upto: float) -> float:
        return self.segments[stretch.segment].flexibility(stretch.within(0), stretch.within(upto))

    def expansion(self, stretch: Stretch, upto: float) -> float:
        return self.segments[stretch.segment].thermal_strain * (stretch.within(upto) - stretch.within(0))

    def extension(self, stretch: Stretch, upto: float) -> float:
        self._require_moduli()
        elastic = self.force_in(stretch) * self.flexibility(stretch, upto)
        return denoise(elastic + self.expansion(stretch, upto), abs(elastic))

    @cached_property
    def displacement(self) -> Profile:
        """The displacement along the bar, measured from a fixed end, or from the left end where there is none."""
        from_right = self.fixed_right and not self.fixed_left
        return movement("displacement", self.layout, self.extension, from_right)

    @property
    def elongation(self) -> float:
        return self.displacement(self.layout.length) - self.displacement(0)

    @property
    def strain_energy(self) -> float:
        """The energy stored in the bar itself, and not in a yielding support."""
        self._require_moduli()
        return sum(
            self.share(stretch, part) ** 2
            * self.flexibility(stretch, stretch.end)
            * self.segments[stretch.segment].rigidity
            / (2 * part.rigidity)
            for stretch, part in self.pieces
        )

    @property
    def free_movement(self) -> float:
        """How far the right end would move with its support taken away."""
        stretches = self.layout.stretches
        return sum(s.beyond * self.flexibility(s, s.end) + self.expansion(s, s.end) for s in stretches)

    @property
    def pieces(self) -> list[tuple[Stretch, Part]]:
        return [(stretch, part) for stretch in self.layout.stretches for part in self.segments[stretch.segment].parts]

    def _require_moduli(self) -> None:
        if not self.has_moduli:
            raise MechanicsError("displacements and strain energy need E")

    def _stress(self, stretch: Stretch, part: Part, x: float) -> float:
        return self.share(stretch, part) / (part.area * self.segments[stretch.segment].area_ratio(stretch.within(x)))

    def _single_value(self, name: str, what: str, values_of: Callable[[Stretch, Part], list[float]]) -> float:
        values = [value for stretch, part in self.pieces if part.name == name for value in values_of(stretch, part)]
        if not values:
            raise MechanicsError(f'the bar has no segment or part named "{name}"')
        if max(values) - min(values) > 100 * NOISE * abs(values[0]):
            raise MechanicsError(f'the {what} in "{name}" changes along the bar, so it has no single value')
        return values[0]

    @property
    def _scale(self) -> float:
        return self.layout.scale + abs(self._right_reaction)

    @cached_property
    def _right_reaction(self) -> float:
        if self.fixed_left and self.fixed_right:
            flexibility = sum(self.flexibility(stretch, stretch.end) for stretch in self.layout.stretches)
            flexibility += 1 / self.support_stiffness if self.support_stiffness else 0
            reaction = ((self.gap or self.support_movement or 0) - self.free_movement) / flexibility
            return reaction if self.gap is None else min(reaction, 0.0)  # a wall across a gap cannot pull
        if not (self.fixed_left or self.fixed_right) and self.layout.total:
            raise UnstableError("the bar is unstable: its loads do not balance and neither end is fixed")
        return -self.layout.total if self.fixed_right else 0.0

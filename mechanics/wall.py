"""A unit length of a gravity dam or retaining wall, with a level top and straight faces.

It holds water or level, dry, cohesionless soil on the side of its heel. Places on the base are measured
from the heel, and pressure under it is positive in compression. There is no uplift.
"""

from dataclasses import dataclass
from functools import cached_property
from math import pi, sin
from typing import NamedTuple

from mechanics.errors import MechanicsError
from mechanics.numerics import NOISE, denoise, require_positive


class Weight(NamedTuple):
    name: str
    area: float
    force: float
    at: float


@dataclass(frozen=True)
class Wall:
    height: float
    base: float
    top: float
    unit_weight: float
    depth: float
    retained_weight: float
    friction_angle: float = 0.0  # none makes the soil a liquid
    batter: float = 0.0  # how far the retained face leans from the heel toward the toe
    friction: float | None = None

    def __post_init__(self) -> None:
        require_positive(height=self.height, base=self.base, unit_weight=self.unit_weight, friction=self.friction)
        require_positive(depth=self.depth, retained_weight=self.retained_weight)
        if min(self.top, self.batter) < 0 or self.top + self.batter > self.base * (1 + NOISE):
            raise MechanicsError("the top of the wall must lie over its base")
        if self.depth > self.height * (1 + NOISE):
            raise MechanicsError("the depth retained cannot be more than the wall's height")
        if not 0 <= self.friction_angle < pi / 2:
            raise MechanicsError("the soil's friction_angle must be from 0 to less than 90 degrees")

    @cached_property
    def blocks(self) -> list[Weight]:
        """The wall, as a rectangle and the triangle under each sloping face."""
        run = denoise(self.base - self.top - self.batter, self.base)
        shapes = (
            ("Triangle at the heel", self.batter * self.height / 2, 2 * self.batter / 3),
            ("Rectangle", self.top * self.height, self.batter + self.top / 2),
            ("Triangle at the toe", run * self.height / 2, self.base - 2 * run / 3),
        )
        return [Weight(name, area, area * self.unit_weight, at) for name, area, at in shapes if area]

    @cached_property
    def weights(self) -> list[Weight]:
        """The blocks, and the wedge of water or soil that rests on a battered face."""
        width = self.batter * self.depth / self.height
        area = width * self.depth / 2
        wedge = Weight("Wedge resting on the face", area, area * self.retained_weight, width / 3)
        return [*self.blocks, wedge] if area else self.blocks

    @property
    def weight(self) -> float:
        return sum(block.force for block in self.blocks)

    @property
    def weight_at(self) -> float:
        return sum(block.force * block.at for block in self.blocks) / self.weight

    @property
    def vertical_force(self) -> float:
        return sum(weight.force for weight in self.weights)

    @property
    def pressure_coefficient(self) -> float:
        """Rankine's coefficient of active pressure."""
        return (1 - sin(self.friction_angle)) / (1 + sin(self.friction_angle))

    @property
    def thrust(self) -> float:
        return self.pressure_coefficient * self.retained_weight * self.depth**2 / 2

    @property
    def overturning_moment(self) -> float:
        return self.thrust * self.depth / 3

    @property
    def resisting_moment(self) -> float:
        """The moment of the weights about the toe."""
        return sum(weight.force * (self.base - weight.at) for weight in self.weights)

    @property
    def resultant_at(self) -> float:
        return self.base - (self.resisting_moment - self.overturning_moment) / self.vertical_force

    @property
    def eccentricity(self) -> float:
        """The resultant's distance from the middle of the base, positive toward the toe."""
        return denoise(self.resultant_at - self.base / 2, self.base)

    @property
    def heel_pressure(self) -> float:
        """The pressure under the heel, which is negative where the base would have to carry tension."""
        return self.vertical_force / self.base * denoise(1 - 6 * self.eccentricity / self.base, 1)

    @property
    def toe_pressure(self) -> float:
        return self.vertical_force / self.base * denoise(1 + 6 * self.eccentricity / self.base, 1)

    @property
    def sliding_factor(self) -> float:
        if self.friction is None:
            raise MechanicsError("the factor against sliding needs the friction under the base")
        return self.friction * self.vertical_force / self.thrust

    @property
    def overturning_factor(self) -> float:
        return self.resisting_moment / self.overturning_moment

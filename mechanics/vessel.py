"""Thin-walled pressure vessels with closed ends, by the inner radius and the gauge pressure.

The wall is seen from outside, with x along the axis and y a quarter turn anticlockwise from it.
"""

from dataclasses import dataclass, replace
from math import pi

from mechanics.errors import MechanicsError
from mechanics.numerics import denoise, require_positive
from mechanics.strain import Elastic, StrainState
from mechanics.stress import StressState

# How much of a sagging moment's greatest tension each point of the wall has.
POINTS = {"bottom": 1, "side": 0, "top": -1}


@dataclass(frozen=True)
class Tube:
    """The cross-section that carries the applied loads."""

    radius: float  # at which stresses are found
    area: float
    I: float


@dataclass(frozen=True)
class Vessel:
    shape: str  # "cylinder" or "sphere"
    diameter: float
    thickness: float
    pressure: float
    length: float | None = None  # of the cylindrical part
    ends: str = "hemispherical"  # or "flat"
    axial_load: float = 0.0
    torque: float = 0.0
    moment: float = 0.0
    point: str = "bottom"
    section: str = "inside"  # thin, of the "inside" or the "mean" radius; or "exact"

    def __post_init__(self) -> None:
        require_positive(diameter=self.diameter, thickness=self.thickness, length=self.length)

    @property
    def tube(self) -> Tube:
        r, t = self.diameter / 2, self.thickness
        if self.section == "exact":
            return Tube(r + t, pi * ((r + t) ** 2 - r**2), pi * ((r + t) ** 4 - r**4) / 4)
        r += t / 2 if self.section == "mean" else 0
        return Tube(r, 2 * pi * r * t, pi * r**3 * t)

    @property
    def cap_stress(self) -> float:
        """The stress pd/4t: in a sphere, and along a cylinder under pressure alone."""
        return self.pressure * self.diameter / (4 * self.thickness)

    @property
    def wall(self) -> StressState:
        """The stresses in the wall, at the outer surface."""
        if self.shape == "sphere":
            return StressState(self.cap_stress, self.cap_stress)
        tube = self.tube
        applied = self.axial_load / tube.area + POINTS[self.point] * self.moment * tube.radius / tube.I
        # A torque along the outward normal of the +x face drags that face's near side toward -y.
        shear = 0.0 - self.torque * tube.radius / (2 * tube.I)
        return StressState(denoise(self.cap_stress + applied, abs(applied)), 2 * self.cap_stress, shear)

    def mean_strain(self, material: Elastic) -> StrainState:
        """The strain averaged around the wall, over which bending comes to nothing."""
        return material.strain(replace(self, moment=0.0).wall)

    def diameter_change(self, material: Elastic) -> float:
        return self.mean_strain(material).eps_y * self.diameter

    def length_change(self, material: Elastic) -> float:
        if self.length is None:
            raise MechanicsError("the cylinder needs a length")
        return self.mean_strain(material).eps_x * self.length

    def volume_change(self, material: Elastic) -> float:
        """The change in the volume inside.

        Two hemispherical ends swell as a free sphere of the same wall does. Flat ends are rigid.
        """
        d = self.diameter
        if self.shape == "sphere":
            return pi * d**2 / 2 * self.diameter_change(material)
        longer = pi * d**2 / 4 * self.length_change(material)
        wider = pi * d / 2 * self.diameter_change(material) * (self.length or 0)
        return longer + wider + (replace(self, shape="sphere").volume_change(material) if self.ends != "flat" else 0)

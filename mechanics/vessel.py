"""Thin-walled pressure vessels with closed ends, by the inner radius and the gauge pressure."""

from dataclasses import dataclass
from typing import Literal

from mechanics.numerics import require_positive
from mechanics.stress import StressState


@dataclass(frozen=True)
class Vessel:
    shape: Literal["cylinder", "sphere"]
    diameter: float
    thickness: float
    pressure: float

    def __post_init__(self) -> None:
        require_positive(diameter=self.diameter, thickness=self.thickness)

    @property
    def wall(self) -> StressState:
        """At the outer surface, with x along the axis and y around it."""
        axial = self.pressure * self.diameter / (4 * self.thickness)
        return StressState(sigma_x=axial, sigma_y=axial if self.shape == "sphere" else 2 * axial)

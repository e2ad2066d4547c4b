"""The stress at a point. tau_xy acts in +y on the +x face, and angles run anticlockwise from x."""

from dataclasses import dataclass
from math import atan2, cos, hypot, sin, sqrt

from mechanics.numerics import denoise


@dataclass(frozen=True)
class StressState:
    """Plane stress, so the third principal stress is zero."""

    sigma_x: float = 0.0
    sigma_y: float = 0.0
    tau_xy: float = 0.0

    @property
    def mean(self) -> float:
        return (self.sigma_x + self.sigma_y) / 2

    @property
    def max_in_plane_shear(self) -> float:
        return hypot(self._half_difference, self.tau_xy)

    @property
    def sigma_1(self) -> float:
        """The greater principal stress in the plane."""
        return self._clean(self.mean + self.max_in_plane_shear)

    @property
    def sigma_2(self) -> float:
        return self._clean(self.mean - self.max_in_plane_shear)

    @property
    def principal_angle(self) -> float:
        """From x to sigma_1, above -90 degrees and up to 90."""
        return atan2(self.tau_xy or 0.0, self._half_difference) / 2  # -0.0 would give -90 degrees

    def normal(self, angle: float) -> float:
        return self._clean(self.mean + self._half_difference * cos(2 * angle) + self.tau_xy * sin(2 * angle))

    def shear(self, angle: float) -> float:
        return self._clean(self.tau_xy * cos(2 * angle) - self._half_difference * sin(2 * angle))

    @property
    def tresca(self) -> float:
        """The equivalent stress: the spread of all three principal stresses."""
        return max(self.sigma_1, 0) - min(self.sigma_2, 0)

    @property
    def max_shear(self) -> float:
        return self.tresca / 2

    @property
    def von_mises(self) -> float:
        return sqrt(self.sigma_x**2 - self.sigma_x * self.sigma_y + self.sigma_y**2 + 3 * self.tau_xy**2)

    @property
    def _half_difference(self) -> float:
        return (self.sigma_x - self.sigma_y) / 2

    def _clean(self, stress: float) -> float:
        return denoise(stress, abs(self.mean) + self.max_in_plane_shear)

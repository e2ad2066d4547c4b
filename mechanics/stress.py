"""The stress at a point. tau_xy acts in +y on the +x face, and angles run anticlockwise from x."""

from dataclasses import dataclass
from functools import cached_property
from math import atan2, cos, hypot, sin, sqrt

import numpy as np

from mechanics.errors import MechanicsError
from mechanics.numerics import denoise


@dataclass(frozen=True)
class StressState:
    """The components of stress at a point. It is plane stress unless the z faces carry something."""

    sigma_x: float = 0.0
    sigma_y: float = 0.0
    tau_xy: float = 0.0
    sigma_z: float = 0.0
    tau_yz: float = 0.0
    tau_xz: float = 0.0

    @property
    def z_is_principal(self) -> bool:
        return not (self.tau_yz or self.tau_xz)

    @property
    def mean(self) -> float:
        return (self.sigma_x + self.sigma_y) / 2

    @property
    def max_in_plane_shear(self) -> float:
        return hypot(self._half_difference, self.tau_xy)

    @property
    def sigma_1(self) -> float:
        """The greater principal stress in the xy plane."""
        return self._denoised(self.mean + self.max_in_plane_shear)

    @property
    def sigma_2(self) -> float:
        return self._denoised(self.mean - self.max_in_plane_shear)

    @property
    def principal_angle(self) -> float:
        """The angle from x to sigma_1, above -90 degrees and up to 90."""
        return atan2(self.tau_xy or 0.0, self._half_difference) / 2  # -0.0 would give -90 degrees

    def normal(self, angle: float) -> float:
        return self._denoised(self.mean + self._half_difference * cos(2 * angle) + self.tau_xy * sin(2 * angle))

    def shear(self, angle: float) -> float:
        return self._denoised(self.tau_xy * cos(2 * angle) - self._half_difference * sin(2 * angle))

    def resultant(self, angle: float) -> float:
        return hypot(self.normal(angle), self.shear(angle))

    def obliquity(self, angle: float) -> float:
        """The acute angle between the resultant and the line of the plane's normal."""
        return atan2(abs(self.shear(angle)), abs(self.normal(angle)))

    @cached_property
    def principal(self) -> tuple[float, float, float]:
        """All three principal stresses, the greatest first."""
        if self.z_is_principal:
            stresses = [self.sigma_1, self.sigma_2, self.sigma_z]
        else:
            roots = np.linalg.eigvalsh(
                [
                    [self.sigma_x, self.tau_xy, self.tau_xz],
                    [self.tau_xy, self.sigma_y, self.tau_yz],
                    [self.tau_xz, self.tau_yz, self.sigma_z],
                ]
            )
            stresses = [denoise(root, max(abs(roots))) for root in roots]
        least, middle, greatest = sorted(stresses)
        return greatest, middle, least

    @property
    def invariants(self) -> tuple[float, float, float]:
        a, b, c = self.principal
        size = max(a, -c)
        return denoise(a + b + c, size), denoise(a * b + b * c + c * a, size**2), a * b * c

    @property
    def tresca(self) -> float:
        """The equivalent stress: the spread of all three principal stresses."""
        return self.principal[0] - self.principal[2]

    @property
    def max_shear(self) -> float:
        return self.tresca / 2

    @property
    def von_mises(self) -> float:
        a, b, c = self.principal
        return sqrt(((a - b) ** 2 + (b - c) ** 2 + (c - a) ** 2) / 2)

    @property
    def _half_difference(self) -> float:
        if not self.z_is_principal:
            raise MechanicsError("with shear on the z faces, the xy plane cannot be treated alone")
        return (self.sigma_x - self.sigma_y) / 2

    def _denoised(self, stress: float) -> float:
        return denoise(stress, abs(self.mean) + self.max_in_plane_shear)

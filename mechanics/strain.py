"""The strain at a point, and Hooke's law. gamma_xy is engineering strain, and angles run anticlockwise from x."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from math import cos, sin

import numpy as np

from mechanics.errors import MechanicsError
from mechanics.numerics import denoise, require_positive
from mechanics.stress import StressState

PARALLEL = 1e-6  # the sine of the least angle between two gauges


@dataclass(frozen=True)
class StrainState:
    eps_x: float = 0.0
    eps_y: float = 0.0
    gamma_xy: float = 0.0

    @classmethod
    def from_rosette(cls, gauges: Sequence[tuple[float, float]]) -> "StrainState":
        """The strains that give these readings. Each of the three gauges is an angle and a reading."""
        if any(abs(sin(a - b)) < PARALLEL for (a, _), (b, _) in combinations(gauges, 2)):
            raise MechanicsError("two gauges are parallel, so the rosette cannot give all three strains")
        strains = np.linalg.solve([gauge_factors(angle) for angle, _ in gauges], [reading for _, reading in gauges])
        return cls(*(denoise(strain, max(abs(strains))) for strain in strains))

    @property
    def tensor(self) -> StressState:
        """The strains as a StressState: with half its shear, strain transforms just as stress does."""
        return StressState(self.eps_x, self.eps_y, self.gamma_xy / 2)

    def normal(self, angle: float) -> float:
        return self.tensor.normal(angle)

    def shear(self, angle: float) -> float:
        return 2 * self.tensor.shear(angle)


def gauge_factors(angle: float) -> tuple[float, float, float]:
    """How much of eps_x, eps_y and gamma_xy a gauge reads."""
    c, s = denoise(cos(angle), 1), denoise(sin(angle), 1)
    return c * c, s * s, s * c


def require_poisson(nu: float | None) -> None:
    if nu is not None and not -1 < nu <= 0.5:
        raise MechanicsError("nu must be above -1 and at most 0.5")


@dataclass(frozen=True)
class Elastic:
    """An isotropic material."""

    E: float
    nu: float

    def __post_init__(self) -> None:
        require_positive(E=self.E)
        require_poisson(self.nu)

    @property
    def G(self) -> float:
        return self.E / (2 * (1 + self.nu))

    def normal_strains(self, stress: StressState) -> list[float]:
        """The normal strains along x, y and z."""
        normals = (stress.sigma_x, stress.sigma_y, stress.sigma_z)
        size = max(map(abs, normals))
        return [denoise((1 + self.nu) * sigma - self.nu * sum(normals), size) / self.E for sigma in normals]

    def strain(self, stress: StressState) -> StrainState:
        eps_x, eps_y, _ = self.normal_strains(stress)
        return StrainState(eps_x, eps_y, stress.tau_xy / self.G)

    def volume_strain(self, stress: StressState) -> float:
        return (1 - 2 * self.nu) * stress.invariants[0] / self.E

    def stress(self, strain: StrainState, restrained: bool = False) -> StressState:
        """The stresses that cause a strain. At a free surface sigma_z is zero; if `restrained`, eps_z is instead."""
        if restrained and self.nu == 0.5:
            raise MechanicsError("with nu = 0.5, the strains of a restrained element do not fix its stresses")
        share = self.nu / (1 - (2 if restrained else 1) * self.nu) * (strain.eps_x + strain.eps_y)
        sigma_x, sigma_y = (2 * self.G * denoise(eps + share, abs(eps)) for eps in (strain.eps_x, strain.eps_y))
        return StressState(sigma_x, sigma_y, self.G * strain.gamma_xy, 2 * self.G * share if restrained else 0.0)

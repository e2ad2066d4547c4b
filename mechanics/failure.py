"""Theories of failure under a steady stress. A factor of safety scales every stress together."""

from cmath import rect
from dataclasses import dataclass
from itertools import pairwise
from math import pi, sqrt

from mechanics.errors import MechanicsError
from mechanics.numerics import denoise, require_positive
from mechanics.strain import require_poisson
from mechanics.stress import StressState

THEORIES = ("tresca", "von_mises", "normal_stress", "normal_strain", "coulomb_mohr", "modified_mohr", "strain_energy")
NEED_NU = ("normal_strain", "strain_energy")
SMOOTHNESS = 1e-3  # how far an envelope's chords may stray from it, as a share of the strength


@dataclass(frozen=True)
class Strength:
    """A material's strengths, against which each theory judges a state of stress."""

    tension: float
    compression: float  # its size
    nu: float | None = None

    def __post_init__(self) -> None:
        require_positive(strength=self.tension, compressive_strength=self.compression)
        require_poisson(self.nu)

    def usage(self, theory: str, state: StressState) -> float:
        """The share of the strength that is used: one over the factor of safety, and 0 if it never fails."""
        a, b, c = state.principal
        St, Sc, nu = self.tension, self.compression, self.nu or 0.0
        if theory in NEED_NU and self.nu is None:
            raise MechanicsError(f"the theory {theory} needs nu")
        match theory:
            case "tresca":
                used = state.tresca / St
            case "von_mises":
                used = state.von_mises / St
            case "normal_stress":
                used = max(a / St, -c / Sc)
            case "normal_strain":
                used = max((a - nu * (b + c)) / St, (nu * (a + b) - c) / Sc)
            case "coulomb_mohr":
                used = a / St - c / Sc
            case "modified_mohr":
                if Sc < St:
                    raise MechanicsError("the modified Mohr theory is for a material that is stronger in compression")
                # The second is the greater just where the size of c exceeds a.
                used = max(a / St, a / St - (a + c) / Sc)
            case "strain_energy":
                used = sqrt(max(a * a + b * b + c * c - 2 * nu * (a * b + b * c + c * a), 0)) / St
            case _:
                raise MechanicsError(f'there is no theory "{theory}"')
        return max(denoise(used, max(a, -c) / St), 0.0)

    def factor(self, theory: str, state: StressState) -> float:
        """The factor of safety by a theory."""
        if not (used := self.usage(theory, state)):
            raise MechanicsError(f"by the theory {theory}, no multiple of this stress causes failure")
        return 1 / used

    def envelope(self, theory: str) -> list[complex]:
        """The closed limit in plane stress. A point's real and imaginary parts are its principal stresses."""

        def limit(way: complex) -> complex:
            return way / self.usage(theory, StressState(way.real, way.imag))

        def after(start: complex, end: complex) -> list[complex]:
            # An envelope is convex, so a chord whose middle lies on it follows it all the way.
            middle = (start + end) / 2
            if abs((point := limit(middle)) - middle) < SMOOTHNESS * self.tension:
                return [end]
            return after(start, point) + after(point, end)

        spokes = [limit(rect(1, eighth * pi / 4)) for eighth in range(9)]
        return spokes[:1] + [point for start, end in pairwise(spokes) for point in after(start, end)]

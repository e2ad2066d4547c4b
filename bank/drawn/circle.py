"""Mohr's circle as a student gives it: named points."""

from collections.abc import Mapping
from dataclasses import dataclass

from bank.units.quantity import Quantity
from bank.units.unit import Unit
from mechanics.stress import StressState

FACES, PRINCIPAL, ROTATED = ("X", "Y"), ("P1", "P2"), "X'"
LABELS = {"X": "X", "Y": "Y", "P1": "σ₁", "P2": "σ₂", "X'": "X′"}


def points_of(state: StressState, angle: float | None) -> dict[str, complex]:
    """The named points of Mohr's circle for a state of stress.

    Each is σ + τi, where a shear that turns the element anticlockwise is positive.
    """
    points = {
        "X": complex(state.sigma_x, state.tau_xy),
        "Y": complex(state.sigma_y, 0.0 - state.tau_xy),
        "P1": complex(state.sigma_1),
        "P2": complex(state.sigma_2),
    }
    return points if angle is None else points | {ROTATED: complex(state.normal(angle), state.shear(angle))}


@dataclass(frozen=True)
class Circle:
    points: Mapping[str, complex]  # in SI; a student may have left some out
    unit: Unit
    note: str = ""
    latex: str = ""

    def _coordinates(self, name: str, figures: int = 4) -> list[Quantity]:
        point = self.points[name]
        values = (point.real,) if name in PRINCIPAL else (point.real, point.imag)
        return [Quantity.rounded(value, self.unit, figures) for value in values]

    @property
    def spelling(self) -> str:
        """The text that is read back as this drawing."""
        rows = ((name, *(value.spelling for value in self._coordinates(name, 6))) for name in self.points)
        return "; ".join(" | ".join(row) for row in rows)

    def __str__(self) -> str:
        def told(name: str) -> str:
            values = ", ".join(map(str, self._coordinates(name)))
            return f"{LABELS[name]} = {values}" if name in PRINCIPAL else f"{LABELS[name]} ({values})"

        return "; ".join(map(told, self.points))

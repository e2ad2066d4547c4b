"""What the models of a point share: its stresses, their results and figure, and its elastic material."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from bank.drawing import elements
from bank.drawing.canvas import Canvas, Point
from bank.formulas.evaluation import Values
from bank.structures.shared.base import Result, Solver, Structure
from bank.structures.shared.labels import Labels
from bank.structures.shared.readout import Readout, signed
from bank.structures.shared.terms import Stress, Term, optional
from bank.units.dimension import ANGLE, STRESS
from mechanics.strain import Elastic
from mechanics.stress import StressState

ELASTIC = ("E", "nu")

# Each takes a StressState.
STRESS_RESULTS = {
    "sigma_1": Result(STRESS, r"\sigma_1", lambda s: s.sigma_1),
    "sigma_2": Result(STRESS, r"\sigma_2", lambda s: s.sigma_2),
    "sigma_max": Result(STRESS, r"\sigma_{\text{max}}", lambda s: s.principal[0]),
    "sigma_mid": Result(STRESS, r"\sigma_{\text{mid}}", lambda s: s.principal[1]),
    "sigma_min": Result(STRESS, r"\sigma_{\text{min}}", lambda s: s.principal[2]),
    "principal_angle": Result(ANGLE, r"\theta_p", lambda s: s.principal_angle),
    "normal": Result(STRESS, r"\sigma", StressState.normal, (ANGLE,)),
    "shear": Result(STRESS, r"\tau", StressState.shear, (ANGLE,)),
    "max_in_plane_shear": Result(STRESS, r"\tau_{\text{in-plane}}", lambda s: s.max_in_plane_shear),
    "max_shear": Result(STRESS, r"\tau_{\text{max}}", lambda s: s.max_shear),
    "tresca": Result(STRESS, r"\sigma_{\text{Tresca}}", lambda s: s.tresca),
    "von_mises": Result(STRESS, r"\sigma_{\text{von Mises}}", lambda s: s.von_mises),
}


def through(
    state: Callable[[Any], StressState], results: dict[str, Result], needs: tuple[str, ...] = ()
) -> dict[str, Result]:
    """The results of a StressState, for a solver that holds one."""

    def of_solver(compute: Callable[..., float]) -> Callable[..., float]:
        return lambda solver, *arguments: compute(state(solver), *arguments)

    return {name: replace(result, compute=of_solver(result.compute), needs=needs) for name, result in results.items()}


def material(E: Term | None, nu: Term | None, values: Values) -> Elastic | None:
    return Elastic(E(values), nu(values)) if E and nu else None


class StressedElement(Structure[Solver]):
    sigma_x: Stress | None = None
    sigma_y: Stress | None = None
    tau_xy: Stress | None = None
    sigma_z: Stress | None = None
    tau_yz: Stress | None = None
    tau_xz: Stress | None = None

    @property
    def components(self) -> dict[str, Term | None]:
        plane = {"x": self.sigma_x, "y": self.sigma_y, "xy": self.tau_xy}
        return plane | {"z": self.sigma_z, "yz": self.tau_yz, "xz": self.tau_xz}

    @property
    def triaxial(self) -> bool:
        return bool(self.sigma_z or self.tau_yz or self.tau_xz)

    @property
    def unavailable(self) -> dict[str, str]:
        # In three dimensions a reader takes these for the sorted ones, which they need not be.
        instead = "is for plane stress; a triaxial state has sigma_max, sigma_mid and sigma_min"
        return super().unavailable | dict.fromkeys(("sigma_1", "sigma_2") if self.triaxial else (), instead)

    def state(self, values: Values) -> StressState:
        return StressState(*(optional(term, values, 0.0) for term in self.components.values()))

    def readout(self, labels: Labels) -> Readout:
        return Readout(labels.unit(STRESS, *filter(None, self.components.values())))

    def draw_element(self, canvas: Canvas, labels: Labels, half: float = 48, axes_at: Point = -14 + 14j) -> str:
        """Draw the element with its stresses, and return its description."""
        shown = {name: signed(labels, term) for name, term in self.components.items()}
        if self.triaxial:
            elements.cube(canvas, shown)
            opening = "A cubic element, with x to the right, y up and z toward the reader"
        else:
            elements.element(canvas, 0, half, shown["x"], shown["y"], shown["xy"])
            elements.axes(canvas, axes_at)
            opening = "A square element, with x to the right and y up"
        acts = {
            "xy": ("up on the right face", "down on the right face"),
            "yz": ("up on the front face", "down on the front face"),
            "xz": ("to the right on the front face", "to the left on the front face"),
        }
        told = [
            f"a shear of {text} that acts {acts[name][sense < 0]}"
            if name in acts
            else f"{text} of {'tension' if sense > 0 else 'compression'} along {name}"
            for name, (sense, text) in shown.items()
            if sense
        ]
        return f"{opening}. It carries {'; '.join(told) or 'no stress'}."

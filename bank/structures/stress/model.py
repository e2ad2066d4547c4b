"""The "stress" model: the stress at a point, with its keys in a problem file, its results and its figure."""

from dataclasses import dataclass
from math import pi, remainder
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bank.drawing import elements, symbols
from bank.drawing.canvas import ACCENT, DIMENSION, Canvas, Figure, around
from bank.errors import ProblemError
from bank.formulas.evaluation import Values
from bank.schema import Table
from bank.structures.shared.base import Result
from bank.structures.shared.circle_working import CircleWorking, three_circles
from bank.structures.shared.element import ELASTIC, STRESS_RESULTS, StressedElement, material, through
from bank.structures.shared.labels import Labels
from bank.structures.shared.readout import Turn
from bank.structures.shared.terms import Angle, Ratio, Stress, WordTerm, optional, words
from bank.structures.stress import working as stress_working
from bank.units.dimension import ANGLE, NUMBER, STRESS
from bank.working import Working
from mechanics.strain import Elastic
from mechanics.stress import StressState

HALF_WITH_PLANE = 80

Shown = Literal["circle", "element", "shear_element", "three_circles"]

OF_STATE = STRESS_RESULTS | {
    "mean": Result(STRESS, r"\sigma_{\text{avg}}", lambda s: s.mean),
    "resultant": Result(STRESS, r"\sigma_R", StressState.resultant, (ANGLE,)),
    "obliquity": Result(ANGLE, r"\phi", StressState.obliquity, (ANGLE,)),
}


class Plane(Table):
    """An oblique plane, by the angle anticlockwise from an axis to the plane itself or to its normal."""

    angle: Angle
    start: Annotated[WordTerm, words("x", "y")] = Field(alias="from")
    to: Annotated[WordTerm, words("plane", "normal")]

    def origin(self, values: Values) -> float:
        return pi / 2 if self.start(values) == "y" else 0

    def normal(self, values: Values) -> float:
        """The angle from x to the plane's normal, within a quarter turn either way."""
        marked = self.origin(values) + self.angle(values)
        return remainder(marked - (pi / 2 if self.to(values) == "plane" else 0), pi)

    def draw(self, canvas: Canvas, labels: Labels) -> str:
        turn, origin, to = Turn.of(labels, self.angle), self.origin(labels.values), self.to(labels.values)
        marked = elements.heading(origin + turn.angle)
        along = marked if to == "plane" else marked * 1j
        edge = along * HALF_WITH_PLANE / max(abs(along.real), abs(along.imag))
        canvas.line(-edge, edge, colour=ACCENT, width=2.5)
        canvas.line(0, elements.heading(origin) * (HALF_WITH_PLANE - 6), colour=DIMENSION, width=1, dashes="5 4")
        elements.mark_angle(canvas, 0, origin, turn.angle, turn.text)
        if to == "normal":
            symbols.arrow(canvas, 0, marked * 62, colour=ACCENT, width=1.2)
            canvas.line(along * 8, (along + marked) * 8, marked * 8, colour=ACCENT, width=1)
            canvas.label("n", around(marked * 62, marked, (2, 6)), ACCENT)
        subject = "that lies" if to == "plane" else "whose normal n points"
        return f" It is cut by a plane {subject} {turn} from the {self.start(labels.values)} axis."


@dataclass(frozen=True)
class StressedPoint:
    state: StressState
    material: Elastic | None
    angle: float | None  # from x to the plane's normal, or to x′


class StressModel(StressedElement[StressedPoint]):
    plane: Plane | None = None
    turned_axes: Angle | None = None
    E: Stress | None = None
    nu: Ratio | None = None
    show: tuple[Shown, ...] | None = None

    results = through(lambda p: p.state, OF_STATE) | {
        "plane_angle": Result(ANGLE, r"\theta", lambda p: p.angle, needs=("plane",)),
        "eps_x": Result(NUMBER, r"\varepsilon_x", lambda p: p.material.normal_strains(p.state)[0], needs=ELASTIC),
        "eps_y": Result(NUMBER, r"\varepsilon_y", lambda p: p.material.normal_strains(p.state)[1], needs=ELASTIC),
        "eps_z": Result(NUMBER, r"\varepsilon_z", lambda p: p.material.normal_strains(p.state)[2], needs=ELASTIC),
        "gamma_xy": Result(NUMBER, r"\gamma_{xy}", lambda p: p.state.tau_xy / p.material.G, needs=ELASTIC),
        "gamma_yz": Result(NUMBER, r"\gamma_{yz}", lambda p: p.state.tau_yz / p.material.G, needs=ELASTIC),
        "gamma_xz": Result(NUMBER, r"\gamma_{xz}", lambda p: p.state.tau_xz / p.material.G, needs=ELASTIC),
        "volume_strain": Result(NUMBER, r"\varepsilon_V", lambda p: p.material.volume_strain(p.state), needs=ELASTIC),
    }

    @model_validator(mode="after")
    def _one_angle_in_the_plane(self) -> Self:
        if self.plane and self.turned_axes:
            raise ProblemError("give a plane or turned_axes, not both")
        if self.triaxial and (self.plane or self.turned_axes):
            raise ProblemError("a plane or turned_axes can be drawn only in plane stress")
        if (self.tau_yz or self.tau_xz) and set(self.show or ()) - {"three_circles"}:
            raise ProblemError('with shear on the z faces, only "three_circles" can be shown')
        return self

    def build(self, values: Values) -> StressedPoint:
        angle = self.plane.normal(values) if self.plane else optional(self.turned_axes, values)
        return StressedPoint(self.state(values), material(self.E, self.nu, values), angle)

    def draw(self, solver: StressedPoint, labels: Labels) -> Figure:
        canvas = Canvas()
        if self.plane:
            told = self.draw_element(canvas, labels, HALF_WITH_PLANE, -160 + 130j) + self.plane.draw(canvas, labels)
        else:
            told = self.draw_element(canvas, labels)
        if self.turned_axes:
            turn = Turn.of(labels, self.turned_axes)
            elements.turned_axes(canvas, 260 + 20j, turn.angle, turn.text)
            told += f" The axes x′ and y′ are turned {turn} from x and y."
        return canvas.finish(told)

    def working(self, solver: StressedPoint, labels: Labels) -> list[Working]:
        if self.show is not None:
            return [self._shown(name, solver, labels) for name in self.show]
        state, n = solver.state, self.readout(labels)
        working: list[Working] = [stress_working.hookes_law(state, solver.material, n)] if solver.material else []
        if solver.material and solver.angle is None:
            return working
        if not self.triaxial or (state.z_is_principal and state.tau_xy):
            working += stress_working.plane_working(state, n, solver.angle, self._element_title, self._subscripts)
        if self.triaxial or (solver.angle is None and state.sigma_1 * state.sigma_2 > 0):
            working += stress_working.third_stress_working(state, n, self.triaxial)
        return working

    @property
    def _element_title(self) -> str:
        return "The element whose x′ face is the plane" if self.plane else "The turned element"

    @property
    def _subscripts(self) -> str:
        """The subscripts of the two principal stresses in the xy plane."""
        return "AB" if self.triaxial else "12"

    def _shown(self, name: Shown, solver: StressedPoint, labels: Labels) -> Figure:
        state, n = solver.state, self.readout(labels)
        if name == "circle":
            return CircleWorking(state, n).figure(solver.angle, self._subscripts)
        if name == "three_circles":
            return three_circles(state, n, self.triaxial)
        if name == "shear_element":
            return stress_working.shear_element(state, n)
        if solver.angle is None:
            return stress_working.principal_element(state, n)
        return stress_working.turned_element(state, n, solver.angle, self._element_title)

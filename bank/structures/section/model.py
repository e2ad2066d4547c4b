"""The "section" model: its keys in a problem file, its results and its working."""

from dataclasses import replace
from math import sqrt
from typing import Annotated, Literal

from pydantic import Field

from bank.drawing.canvas import Figure
from bank.formulas.evaluation import Values
from bank.schema import Table
from bank.structures.section import working as section_working
from bank.structures.section.figure import Arrow, SectionFigure
from bank.structures.section.shapes import AnyShape, Shape
from bank.structures.shared.balances import Units
from bank.structures.shared.base import Result, Structure
from bank.structures.shared.labels import Labels
from bank.structures.shared.places import Position, Station, present, present_by_name
from bank.structures.shared.terms import Force, Moment, PointName, optional
from bank.units.dimension import ANGLE, AREA, FORCE, LENGTH, LINE_LOAD, MOMENT, NUMBER, SECOND_MOMENT, STRESS
from bank.units.quantity import usual_unit
from bank.working import Working
from mechanics import section_strength as strength
from mechanics.section import Actions, Section

VOLUME, BOTH_MOMENTS, LOAD_AT = LENGTH**3, (MOMENT, MOMENT), (FORCE, LENGTH, LENGTH)
Shown = Literal["parts", "parts about y", "neutral axis"]


class Stresses(Table):
    """What the section carries, for the solution to plot."""

    N: Force | None = None
    Mx: Moment | None = None
    My: Moment | None = None
    V: Force | None = None


def _lowest(section: Section, actions: Actions) -> float:
    return section.extreme_stresses(actions)[0][0]


def _highest(section: Section, actions: Actions) -> float:
    return section.extreme_stresses(actions)[1][0]


def _eccentric_stress(
    section: Section, P: float, at_x: float, at_y: float, x: float, y: float, side: str | None = None
) -> float:
    return section.stress_under(section.eccentric(P, at_x, at_y), x, y, side)


class SectionModel(Structure[Section]):
    shapes: tuple[AnyShape, ...] = Field(min_length=1, max_length=16)
    points: dict[PointName, Position] = Field({}, max_length=8)
    levels: dict[Annotated[str, Field(min_length=1, max_length=20)], Station] = Field({}, max_length=6)
    arrows: tuple[Arrow, ...] = Field((), max_length=2)
    axes: bool = False
    stresses: Stresses | None = None
    show: tuple[Shown, ...] | None = Field(None, max_length=3)

    results = {
        "area": Result(AREA, "A", lambda s: s.properties.area),
        "centroid_x": Result(LENGTH, r"\bar{x}", lambda s: s.properties.x),
        "centroid_y": Result(LENGTH, r"\bar{y}", lambda s: s.properties.y),
        "Ix": Result(SECOND_MOMENT, "I_x", lambda s: s.properties.Ix),
        "Iy": Result(SECOND_MOMENT, "I_y", lambda s: s.properties.Iy),
        "Ixy": Result(SECOND_MOMENT, "I_{xy}", lambda s: s.properties.Ixy),
        "I_1": Result(SECOND_MOMENT, "I_1", lambda s: strength.principal_moments(s)[0]),
        "I_2": Result(SECOND_MOMENT, "I_2", lambda s: strength.principal_moments(s)[1]),
        "principal_angle": Result(ANGLE, r"\theta_p", strength.principal_angle),
        "gyration_x": Result(LENGTH, "r_x", lambda s: sqrt(s.properties.Ix / s.properties.area)),
        "gyration_y": Result(LENGTH, "r_y", lambda s: sqrt(s.properties.Iy / s.properties.area)),
        "gyration_min": Result(
            LENGTH, r"r_{\text{min}}", lambda s: sqrt(strength.principal_moments(s)[1] / s.properties.area)
        ),
        "modulus": Result(VOLUME, "S", strength.modulus),
        "modulus_top": Result(VOLUME, r"S_{\text{top}}", strength.modulus_top),
        "modulus_bottom": Result(VOLUME, r"S_{\text{bottom}}", strength.modulus_bottom),
        "modulus_y": Result(VOLUME, "S_y", strength.modulus_y),
        "plastic_axis": Result(LENGTH, "y_p", strength.plastic_axis),
        "plastic_modulus": Result(VOLUME, "Z", strength.plastic_modulus),
        "shape_factor": Result(NUMBER, "Z/S", lambda s: strength.plastic_modulus(s) / strength.modulus(s)),
        "stress": Result(STRESS, r"\sigma", Section.stress, (MOMENT, LENGTH), sided=True),
        "stress_in": Result(STRESS, r"\sigma", Section.stress_in, (NUMBER, MOMENT, LENGTH)),
        "stress_at": Result(STRESS, r"\sigma", Section.stress_at, (*BOTH_MOMENTS, LENGTH, LENGTH), sided=True),
        "max_tension": Result(STRESS, r"\sigma_t", lambda s, *M: _highest(s, Actions(0.0, *M)), BOTH_MOMENTS),
        "max_compression": Result(
            STRESS, r"\sigma_c", lambda s, *M: -_lowest(s, Actions(0.0, *M)), BOTH_MOMENTS, is_size=True
        ),
        "neutral_axis_angle": Result(ANGLE, r"\beta", strength.neutral_axis_angle, BOTH_MOMENTS),
        "eccentric_stress": Result(STRESS, r"\sigma", _eccentric_stress, (*LOAD_AT, LENGTH, LENGTH), sided=True),
        "max_eccentric_stress": Result(
            STRESS, r"\sigma_{\text{max}}", lambda s, *P: _highest(s, s.eccentric(*P)), LOAD_AT
        ),
        "min_eccentric_stress": Result(
            STRESS, r"\sigma_{\text{min}}", lambda s, *P: _lowest(s, s.eccentric(*P)), LOAD_AT
        ),
        "area_over_radius": Result(LENGTH, "A_m", strength.area_over_radius, (LENGTH,)),
        "neutral_radius": Result(LENGTH, "r_n", strength.neutral_radius, (LENGTH,)),
        "curved_stress": Result(STRESS, r"\sigma", strength.curved_stress, (MOMENT, LENGTH, LENGTH), sided=True),
        "width": Result(LENGTH, "b", Section.width, (LENGTH,), sided=True),
        "first_moment": Result(VOLUME, "Q", Section.first_moment, (LENGTH,)),
        "first_moment_of": Result(VOLUME, "Q", Section.first_moment_of, (NUMBER,)),
        "shear_flow": Result(LINE_LOAD, "q", lambda s, V, y: V * s.first_moment(y) / s.properties.Ix, (FORCE, LENGTH)),
        "shear_stress": Result(STRESS, r"\tau", Section.shear_stress, (FORCE, LENGTH), sided=True),
        "max_shear_stress": Result(STRESS, r"\tau_{\text{max}}", Section.max_shear_stress, (FORCE,), is_size=True),
    }

    def _numbered(self, values: Values) -> dict[int, Shape]:
        return {number: shape for number, shape in enumerate(self.shapes, 1) if shape.applies(values)}

    def build(self, values: Values) -> Section:
        return Section(
            tuple(
                replace(region, E=optional(shape.E, values), number=number, name=f"{shape.name} {region.name}".strip())
                for number, shape in self._numbered(values).items()
                for region in shape.regions(values)
            )
        )

    def draw(self, solver: Section, labels: Labels) -> Figure:
        values, measure = labels.values, labels.measure
        return SectionFigure(solver, self._numbered(values), labels).draw(
            {name: (measure(at.x), measure(at.y)) for name, at in present_by_name(self.points, values).items()},
            {name: measure(level.at) for name, level in present_by_name(self.levels, values).items()},
            present(self.arrows, values),
            self.axes,
        )

    def working(self, solver: Section, labels: Labels) -> list[Working]:
        corners = [corner for shape in self._numbered(labels.values).values() for corner in shape.corners(labels)]
        length = next((m.unit for corner in corners for m in corner if m.unit), Units.of(labels).movement)
        show = self.show
        if show is None:
            about_y: tuple[Shown, ...] = ("parts about y",) if solver.properties.Ixy else ()
            show = ("parts", *about_y, *(() if self.stresses else ("neutral axis",))) if len(solver.regions) > 1 else ()
        shown: list[Working] = []
        for choice, axis in (("parts", "x"), ("parts about y", "y")):
            if choice in show:
                shown += section_working.parts(solver, length, axis)
        if "neutral axis" in show:
            shown.append(section_working.neutral_axis(solver, length))
        if not (carried := self.stresses):
            return shown
        # Not any unit of stress in the problem, which may be that of a modulus.
        steps = (step.unit[labels.system] for step in labels.steps.values())
        unit = next((u for u in steps if u.dimension == STRESS), usual_unit(STRESS, labels.system))
        N, Mx, My, V = (optional(term, labels.values, 0.0) for term in (carried.N, carried.Mx, carried.My, carried.V))
        if carried.My:
            shown.append(section_working.biaxial(solver, Actions(N, Mx, My), unit))
        elif carried.Mx or carried.N:
            shown.append(
                section_working.distribution(solver, solver.stress_profile(N, Mx), "σ", "normal stress", unit, length)
            )
        if carried.V:
            shown.append(
                section_working.distribution(solver, solver.shear_profile(abs(V)), "τ", "shear stress", unit, length)
            )
        return shown

"""The "vessel" model: its keys in a problem file, its results and its figure."""

from dataclasses import dataclass
from math import pi, remainder
from typing import Annotated, Literal

from pydantic import Field

from bank.drawing import elements, symbols, vessels
from bank.drawing.canvas import DOWN, INK, LOAD, UP, Canvas, Figure, Place, around
from bank.errors import ProblemError
from bank.formulas.evaluation import Values
from bank.schema import MarkupKey, Table
from bank.structures.shared.base import Result, Structure
from bank.structures.shared.element import ELASTIC, STRESS_RESULTS, material, through
from bank.structures.shared.labels import Labels
from bank.structures.shared.readout import Turn, signed
from bank.structures.shared.terms import Angle, Force, Length, Moment, Ratio, Stress, WordTerm, optional, words
from bank.structures.vessel import working as vessel_working
from bank.units.dimension import LENGTH, NUMBER, STRESS
from bank.working import Working
from mechanics.strain import Elastic, StrainState
from mechanics.vessel import POINTS, Vessel

CYLINDER_ONLY = ("length", "weld", "axial_load", "torque", "moment")


class Line(Table):
    """A direction on the near side of the wall, anticlockwise from the axis or from the circumference."""

    angle: Angle
    start: Annotated[WordTerm, words("axis", "circumference")] | None = Field(None, alias="from")

    def reference(self, values: Values) -> str:
        return self.start(values) if self.start else "axis"

    def origin(self, values: Values) -> float:
        return 0 if self.reference(values) == "axis" else pi / 2

    def from_axis(self, values: Values) -> float:
        return self.origin(values) + self.angle(values)

    def told(self, turn: Turn, values: Values) -> str:
        return f"{f'{turn} from' if turn.angle else 'along'} the {self.reference(values)}"


class Gauge(Line):
    label: MarkupKey | None = None


@dataclass(frozen=True)
class Tank:
    """One variant's vessel, with its material and the angles of its weld and gauge."""

    vessel: Vessel
    material: Elastic | None
    weld_normal: float | None  # from the axis
    gauge: float | None


def _strain(tank: Tank) -> StrainState:
    assert tank.material  # the results that call this need E and nu
    return tank.material.strain(tank.vessel.wall)


WELD = ("weld",)


class VesselModel(Structure[Tank]):
    shape: Annotated[WordTerm, words("cylinder", "sphere")]
    diameter: Length
    thickness: Length
    pressure: Stress
    length: Length | None = None
    ends: Literal["hemispherical", "flat"] = "hemispherical"
    weld: Line | None = None
    gauge: Gauge | None = None
    axial_load: Force | None = None
    torque: Moment | None = None
    moment: Moment | None = None
    point: Annotated[WordTerm, words(*POINTS)] | None = None
    section: Literal["inside", "mean", "exact"] = "inside"
    E: Stress | None = None
    nu: Ratio | None = None
    show: tuple[vessel_working.Shown, ...] | None = None

    results = through(lambda t: t.vessel.wall, STRESS_RESULTS) | {
        "hoop_stress": Result(STRESS, r"\sigma_h", lambda t: t.vessel.wall.sigma_y),
        "axial_stress": Result(STRESS, r"\sigma_a", lambda t: t.vessel.wall.sigma_x),
        "tau_xy": Result(STRESS, r"\tau_{xy}", lambda t: t.vessel.wall.tau_xy),
        "weld_normal": Result(STRESS, r"\sigma_w", lambda t: t.vessel.wall.normal(t.weld_normal), needs=WELD),
        "weld_shear": Result(
            STRESS, r"\tau_w", lambda t: abs(t.vessel.wall.shear(t.weld_normal)), needs=WELD, is_size=True
        ),
        "hoop_strain": Result(NUMBER, r"\varepsilon_h", lambda t: _strain(t).eps_y, needs=ELASTIC),
        "axial_strain": Result(NUMBER, r"\varepsilon_a", lambda t: _strain(t).eps_x, needs=ELASTIC),
        "gauge_strain": Result(
            NUMBER, r"\varepsilon_g", lambda t: _strain(t).normal(t.gauge), needs=("gauge", *ELASTIC)
        ),
        "diameter_change": Result(LENGTH, r"\Delta d", lambda t: t.vessel.diameter_change(t.material), needs=ELASTIC),
        "length_change": Result(
            LENGTH, r"\Delta L", lambda t: t.vessel.length_change(t.material), needs=("length", *ELASTIC)
        ),
        "volume_change": Result(LENGTH**3, r"\Delta V", lambda t: t.vessel.volume_change(t.material), needs=ELASTIC),
    }

    def build(self, values: Values) -> Tank:
        if self.shape(values) == "sphere" and (keys := [key for key in CYLINDER_ONLY if getattr(self, key)]):
            raise ProblemError(f"only a cylinder takes {' and '.join(keys)}")
        if self.moment and not self.point:
            raise ProblemError(f"with a moment, say which point of the wall is meant: {', '.join(POINTS)}")
        point = self.point(values) if self.point else "side"
        if self.moment and self.gauge and point != "side":
            raise ProblemError('a gauge is drawn on the near side, so with a moment the point must be "side"')
        vessel = Vessel(
            self.shape(values),
            self.diameter(values),
            self.thickness(values),
            self.pressure(values),
            optional(self.length, values),
            self.ends,
            optional(self.axial_load, values, 0.0),
            optional(self.torque, values, 0.0),
            optional(self.moment, values, 0.0),
            point,
            self.section,
        )
        return Tank(
            vessel,
            material(self.E, self.nu, values),
            remainder(self.weld.from_axis(values) - pi / 2, pi) if self.weld else None,
            self.gauge.from_axis(values) if self.gauge else None,
        )

    def draw(self, solver: Tank, labels: Labels) -> Figure:
        canvas, sphere = Canvas(), solver.vessel.shape == "sphere"
        flat = self.ends == "flat" and not sphere
        sizes, pressure = (labels.size(self.diameter), labels.size(self.thickness)), signed(labels, self.pressure)
        kind = "A spherical vessel" if sphere else f"A closed cylindrical vessel with {self.ends} ends"
        if self.weld or self.gauge or self.axial_load or self.torque or self.moment or self.point:
            told = [f"{kind}, seen from the side and in cross-section.", *self._outside(canvas, labels, sphere, flat)]
            self._length(canvas, labels, vessels.HALF, vessels.RADIUS + (14 if self.point else 0))
            vessels.cut(canvas, DOWN * (canvas.bounds.bottom + 92), 0, 54, False, sizes, pressure)
        else:
            told = [f"{kind}, cut through its centre."]
            half, radius = (0, 92) if sphere else (133 if flat else 95, 64)
            vessels.cut(canvas, 0, half, radius, flat, sizes, pressure)
            self._length(canvas, labels, half, radius + vessels.WALL)
        told.insert(
            1,
            f"Its inside diameter is {sizes[0]}, its wall thickness is {sizes[1]}, and it holds a "
            f"{'pressure' if pressure.sense >= 0 else 'vacuum'} of {pressure.text}.",
        )
        if self.length:
            told.append(f"Its cylindrical part is {labels.size(self.length)} long.")
        return canvas.finish(" ".join(told))

    def _length(self, canvas: Canvas, labels: Labels, half: float, depth: float) -> None:
        if self.length:
            corners = [complex(x, depth) for x in (-half, half)]
            symbols.dimension_chain(canvas, corners, [labels.size(self.length)], depth + 32, UP)

    def _outside(self, canvas: Canvas, labels: Labels, sphere: bool, flat: bool) -> list[str]:
        told = []
        if sphere:
            canvas.circle(0, 80, vessels.SKIN)
        else:
            vessels.outside(canvas, flat)
        apart = 48 if self.weld and self.gauge else 0
        if self.weld:
            turn = Turn.of(labels, self.weld.angle)
            vessels.weld(canvas, -apart, self.weld.origin(labels.values), turn.angle, turn.text, alone=not self.gauge)
            told.append(f"On the near side, a helical weld runs {self.weld.told(turn, labels.values)}.")
        if self.gauge:
            turn, origin = Turn.of(labels, self.gauge.angle), self.gauge.origin(labels.values)
            text = self.gauge.label.plain(labels.givens) if self.gauge.label else "gauge"
            if not sphere:
                vessels.direction(canvas, apart, origin, turn.angle, turn.text)
            elements.gauge(canvas, apart, origin + turn.angle, 18)
            canvas.label(text, around(apart, DOWN, (22, 28, 62)), LOAD)
            lies = "on the wall" if sphere else f"on the near side, {self.gauge.told(turn, labels.values)}"
            told.append(f'A strain gauge, marked "{text}", lies {lies}.')
        if self.point:
            place = self.point(labels.values)
            at = DOWN * vessels.RADIUS * POINTS[place] - (80 if place == "side" and (self.weld or self.gauge) else 0)
            canvas.circle(at, 3.5, INK)
            canvas.label("A", [Place(at + way * 4, way) for way in (UP, DOWN)], bold=True)
            told.append(f"Point A is on the {'near side, level with the axis' if place == 'side' else place}.")
        force, torque, moment = (signed(labels, term) for term in (self.axial_load, self.torque, self.moment))
        vessels.end_loads(canvas, flat, force, torque, moment)
        for load, sentence, senses in (
            (force, "An axial force of {} {} on each end.", ("pulls", "pushes")),
            (torque, "A torque of {} turns each end {}, seen from beyond it.", ("anticlockwise", "clockwise")),
            (moment, "A couple of {} on each end bends it so that it {}.", ("sags", "hogs")),
        ):
            if load.sense:
                told.append(sentence.format(load.text, senses[load.sense < 0]))
        return told

    def working(self, solver: Tank, labels: Labels) -> list[Working]:
        steps = vessel_working.VesselWorking(solver.vessel, labels.system)
        if self.show is not None:
            return [steps.shown(name, solver.weld_normal) for name in self.show]
        strains = [steps.strains(solver.material, solver.gauge)] if solver.material else []
        return [*steps.stresses(solver.weld_normal, with_circles=not solver.material), *strains]

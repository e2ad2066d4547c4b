"""The "shaft" model: its keys in a problem file, its results, its figure and its working."""

from typing import Literal

from pydantic import Field

from bank.drawing import symbols
from bank.drawing.canvas import DOWN, FAINT, LEFT, LOAD, MATERIALS, RIGHT, SHADE, UP, Figure, Place
from bank.drawing.diagram import Elevation, diagram
from bank.formulas.analysis import Kind
from bank.formulas.evaluation import Values
from bank.schema import MarkupKey, Table
from bank.structures.shared.base import Result
from bank.structures.shared.labels import Labels
from bank.structures.shared.member import LayoutModel
from bank.structures.shared.member_figure import RADIUS, ROW, FixedEnds, SideView, fixed_ends, marking
from bank.structures.shared.member_working import Statics, fine_length, number, quotient, span, stretch_names
from bank.structures.shared.terms import Conditional, Length, Moment, PointName, Stress, optional
from bank.units.dimension import ANGLE, LENGTH, MOMENT, SECOND_MOMENT, STRESS
from bank.units.unit import NO_UNIT, Unit, parse_unit
from bank.working import Derivation, Tabulation, Working
from mechanics import shaft
from mechanics.errors import UnstableError
from mechanics.member import Stretch
from mechanics.shaft import Shaft

ENDS = ("left", "right")
WHEEL_RADIUS = 42


class Segment(Table):
    length: Length
    diameter: Length
    end_diameter: Length | None = None
    bore: Length | None = None
    G: Stress | None = None
    label: MarkupKey | None = None

    def build(self, values: Values) -> shaft.Segment:
        bore, G, end = optional(self.bore, values, 0.0), optional(self.G, values), optional(self.end_diameter, values)
        return shaft.Segment(self.length(values), self.diameter(values), bore, G, end)

    def notes(self, labels: Labels) -> list[str]:
        taper = f" to {labels.size(self.end_diameter)}" if self.end_diameter else ""
        return [
            *([self.label.plain(labels.givens)] if self.label else []),
            f"Ø {labels.size(self.diameter)}{taper}",
            *([f"bore {labels.size(self.bore)}"] if self.bore and self.bore(labels.values) else []),
        ]


class Torque(Conditional):
    at: Length
    value: Moment
    label: MarkupKey | None = None
    wheel: Literal["gear", "pulley"] | None = None


AT = (LENGTH,)


def _total_twist(shaft: Shaft) -> float:
    return shaft.twist(shaft.layout.length) - shaft.twist(0.0)


class ShaftModel(LayoutModel[Shaft]):
    segments: tuple[Segment, ...] = Field(min_length=1, max_length=12)
    torques: tuple[Torque, ...] = Field((), max_length=12)
    fixed: FixedEnds = ()
    bearings: tuple[Length, ...] = Field((), max_length=12)
    points: dict[PointName, Length] = Field({}, max_length=24)

    diagrams = ("torque",)
    results = {
        "torque": Result(MOMENT, "T", lambda s, *at: s.torque(*at), AT, sided=True),
        "shear_stress": Result(STRESS, r"\tau", lambda s, *at: s.shear_stress(*at), AT, sided=True),
        "twist": Result(ANGLE, r"\phi", lambda s, at: s.twist(at), AT),
        "total_twist": Result(ANGLE, r"\phi_{\text{total}}", _total_twist),
        "reaction": Result(MOMENT, "T_{#}", Shaft.reaction, (Kind.WORD,)),
        "max_torque": Result(MOMENT, r"T_{\text{max}}", lambda s: s.torque.greatest_size, is_size=True),
        "max_shear_stress": Result(STRESS, r"\tau_{\text{max}}", lambda s: s.shear_stress.greatest_size, is_size=True),
        "strain_energy": Result(MOMENT, "U", lambda s: s.strain_energy),
    }

    def build(self, values: Values) -> Shaft:
        return Shaft(
            tuple(segment.build(values) for segment in self.segments),
            tuple(shaft.Torque(torque.at(values), torque.value(values)) for torque in self._torques(values)),
            *fixed_ends(self.fixed, ENDS, values),
        )

    def _torques(self, values: Values) -> list[Torque]:
        return [torque for torque in self.torques if torque.applies(values)]

    def length_unit(self, labels: Labels) -> Unit:
        return labels.unit(LENGTH, self.segments[0].length)

    def elevation(self, solver: Shaft, labels: Labels) -> Elevation:
        return Elevation(SideView(solver.layout, labels).stations, self.length_unit(labels))

    def working(self, solver: Shaft, labels: Labels) -> list[Working]:
        if len(solver.layout.stretches) == 1:
            return []
        unit, length = labels.unit(MOMENT), self.length_unit(labels)
        try:
            figure = diagram(solver.torque, "T", unit, length)
        except UnstableError:
            return []
        left = solver.reaction("left") if solver.fixed_left else None
        right = solver.reaction("right") if solver.fixed_right else None
        statics = Statics(solver.layout, ENDS, (left, right), unit, "torque", "T")
        names = stretch_names(solver.layout, self.points, labels, length)
        arguments = [
            *statics.equilibrium("when their vectors point right"),
            statics.cuts(names, map(solver.torque_in, names)),
        ]
        if solver.fixed_left and solver.fixed_right:
            if solver.segments[0].G:
                form, per = "L/GJ", quotient(parse_unit("rad"), unit)
            else:
                form, per = "L/J, since G is the same throughout", quotient(NO_UNIT, fine_length(labels), 3)
            reason = f"The ends cannot turn, so the twists add up to zero. Each is its torque times {form}."
            flexibilities = [number(solver.flexibility(stretch, stretch.end), per) for stretch in names]
            arguments.insert(0, statics.compatibility(reason, flexibilities))
        return [Derivation("Torques in the shaft", tuple(arguments)), figure, _table(solver, names, labels)]

    def draw(self, solver: Shaft, labels: Labels) -> Figure:
        view, values = SideView(solver.layout, labels), labels.values
        canvas, torques, width = view.canvas, self._torques(values), view.at(solver.layout.length)
        wheels = any(torque.wheel for torque in torques)
        reach = WHEEL_RADIUS if wheels else RADIUS
        largest = max(max(segment.diameter, segment.end_diameter or 0) for segment in solver.segments)
        across = (14 if wheels or self.bearings else RADIUS) / largest

        def radius(stretch: Stretch, x: float) -> float:
            return solver.segments[stretch.segment].diameter_at(stretch.within(x)) * across

        moduli = list(dict.fromkeys(segment.G for segment in solver.segments))
        for index, (written, segment) in enumerate(zip(self.segments, solver.segments, strict=True)):
            fill = MATERIALS[moduli.index(segment.G) % len(MATERIALS)]
            view.body(index, (segment.diameter * across, segment.diameter_at(segment.length) * across), fill)
            if segment.bore:
                view.bore(index, segment.bore * across)
            stretch = view.longest(index)
            middle = (stretch.start + stretch.end) / 2
            view.callout(view.at(middle), radius(stretch, middle), written.notes(labels), reach + 20)
        canvas.line(-12, width + 12, colour=FAINT, width=0.8, dashes=symbols.CENTRE_LINE)
        for fixed, end, inward in ((solver.fixed_left, 0, LEFT), (solver.fixed_right, width, RIGHT)):
            if fixed:
                symbols.ground(canvas, end, inward, RADIUS + 18)
        for x in (bearing(values) for bearing in self.bearings):
            seat = max((radius(s, x) for s in solver.layout.stretches if s.start <= x <= s.end), default=14)
            for way in (UP, DOWN):
                canvas.rectangle(view.at(x) - 7 + way * seat, view.at(x) + 7 + way * (seat + 7), SHADE)
                symbols.ground(canvas, view.at(x) + way * (seat + 7), way, 12)
        for torque in torques:
            _draw_torque(view, torque, reach)
        view.letter(self.points, reach)
        marked = [*(torque.at for torque in torques), *self.points.values()]
        view.dimension((segment.length for segment in self.segments), marked, reach + 20)
        return canvas.finish(self._describe(solver, labels))

    def _describe(self, solver: Shaft, labels: Labels) -> str:
        segments = (
            f"{labels.size(s.length)} long, {', '.join(s.notes(labels)).replace('Ø', 'diameter')}"
            for s in self.segments
        )
        items = [f"point {name} at {labels.size(place)}" for name, place in self.points.items()]
        for torque in self._torques(labels.values):
            sense, text = marking(labels, torque.value, torque.label)
            items.append(
                f"a torque marked {text} {f'on a {torque.wheel} ' if torque.wheel else ''}at {labels.size(torque.at)}, "
                f"with its vector pointing {'left' if sense < 0 else 'right'}"
            )
        held = zip(ENDS, (solver.fixed_left, solver.fixed_right), strict=True)
        supports = "".join(f" Its {end} end is fixed." for end, fixed in held if fixed)
        supports += " It turns freely in bearings." if self.bearings else ""
        return (
            f"A shaft, from left to right: {'; then '.join(segments)}.{supports} "
            f"Measured from its left end, it has {'; '.join(items) or 'no torques'}."
        )


def _draw_torque(view: SideView, torque: Torque, reach: float) -> None:
    canvas, x = view.canvas, view.at(torque.at(view.labels.values))
    if torque.wheel:
        canvas.rectangle(x - 7 + UP * reach, x + 7 + DOWN * reach, MATERIALS[1] if torque.wheel == "gear" else SHADE)
        if torque.wheel == "gear":  # teeth seen edge on crowd together toward the rim
            for tooth in symbols.arc(x, reach, -90, 90, squash=0)[2:-2:2]:
                canvas.line(tooth - 7, tooth + 7, width=0.7)
        else:
            for rim in (x - 3.5, x + 3.5):
                canvas.line(rim + UP * reach, rim + DOWN * reach, width=0.7)
    sense, text = marking(view.labels, torque.value, torque.label)
    if sense:
        centre = x + UP * (reach + 22)
        canvas.line(centre, x + (UP * reach if torque.wheel else DOWN * RADIUS), colour=LOAD, width=1, dashes="3 3")
        symbols.torque_vector(canvas, centre - sense * 22, centre + sense * 26)
        canvas.label(text, [Place(centre + UP * (5 + ROW * row), UP) for row in range(3)], LOAD)


def _table(solver: Shaft, names: dict[Stretch, str], labels: Labels) -> Tabulation:
    has_G, rows = solver.segments[0].G is not None, []
    for stretch, name in names.items():
        ends = (stretch.start, stretch.end)
        cells = (
            name,
            span([solver.torque_in(stretch)], labels.unit(MOMENT)),
            span((solver.segments[stretch.segment].J_at(stretch.within(x)) for x in ends), labels.unit(SECOND_MOMENT)),
            span((abs(solver.shear_stress.value(stretch, x)) for x in ends), labels.unit(STRESS)),
        )
        rows.append((*cells, span([solver.turn(stretch, stretch.end)], labels.unit(ANGLE))) if has_G else cells)
    twist = "Twist, ∫T dx/GJ" if any(segment.end_diameter for segment in solver.segments) else "Twist, TL/GJ"
    headings = ("Length", "Torque, T", "J", "Shear stress, Tr/J", *([twist] if has_G else []))
    return Tabulation("Each length of the shaft", headings, tuple(rows))

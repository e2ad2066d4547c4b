"""The "bar" model: its keys in a problem file, its results and its figure."""

from dataclasses import dataclass, replace
from functools import partial
from math import hypot
from typing import Annotated

from pydantic import Field

from bank.drawing import symbols
from bank.drawing.canvas import DIMENSION, DOWN, LOAD, MATERIALS, PAPER, RIGHT, SHADE, UP, Figure, Place, around
from bank.drawing.diagram import Elevation
from bank.errors import ProblemError
from bank.formulas.analysis import Kind
from bank.formulas.evaluation import Values
from bank.schema import MarkupKey
from bank.structures.bar import working as bar_working
from bank.structures.bar.segments import Part, Segment, Temperature
from bank.structures.shared.base import Result
from bank.structures.shared.labels import Labels
from bank.structures.shared.member import LayoutModel
from bank.structures.shared.member_figure import RADIUS, ROW, FixedEnds, SideView, fixed_ends, marking
from bank.structures.shared.member_working import stretch_names
from bank.structures.shared.terms import Conditional, Force, Length, LineLoad, PointName, WordTerm, optional, words
from bank.units.dimension import FORCE, LENGTH, MOMENT, STRESS
from bank.units.unit import Unit
from bank.working import Working
from mechanics import member
from mechanics.bar import Bar

# For each way that the bar may run: that way on the page, its first and last ends, and the sides of a jump.
RUNS = {
    "right": (RIGHT, ("left", "right"), ("left", "right")),
    "down": (DOWN, ("top", "bottom"), ("above", "below")),
    "up": (UP, ("bottom", "top"), ("below", "above")),
}
OPPOSITE = {"right": "left", "down": "up", "up": "down"}
ARROW, GAP, SPRING = 40, 10, 48


class Load(Conditional):
    at: Length
    value: Force
    label: MarkupKey | None = None


@dataclass(frozen=True)
class TurnedBar(Bar):
    """A bar that knows its ends and sides by the words that suit its figure."""

    runs: str = "right"

    def end(self, word: str) -> str:
        return _as_left_or_right(word, RUNS[self.runs][1])

    def side(self, word: str | None) -> str | None:
        return word and _as_left_or_right(word, RUNS[self.runs][2])


def _as_left_or_right(word: str, pair: tuple[str, str]) -> str:
    if word not in pair:
        raise ProblemError(f'write "{pair[0]}" or "{pair[1]}", not "{word}"')
    return ("left", "right")[pair.index(word)]


AT, NAMED = (LENGTH,), (Kind.WORD,)


class BarModel(LayoutModel[TurnedBar]):
    segments: tuple[Segment, ...] = Field(min_length=1, max_length=12)
    loads: tuple[Load, ...] = Field((), max_length=12)
    runs: Annotated[WordTerm, words(*RUNS)] = WordTerm.parse("right")
    fixed: FixedEnds = ()
    temperature_change: Temperature | None = None
    gap: Length | None = None
    support_movement: Length | None = None
    support_stiffness: LineLoad | None = None
    points: dict[PointName, Length] = Field({}, max_length=24)

    diagrams = ("force",)
    results = {
        "force": Result(FORCE, "N", lambda b, x, side=None: b.force(x, b.side(side)), AT, sided=True),
        "stress": Result(STRESS, r"\sigma", lambda b, x, side=None: b.stress(x, b.side(side)), AT, sided=True),
        "force_in": Result(FORCE, "N_{#}", Bar.part_force, NAMED),
        "stress_in": Result(STRESS, r"\sigma_{#}", Bar.part_stress, NAMED),
        "displacement": Result(LENGTH, "u", lambda b, x: b.displacement(x), AT),
        "elongation": Result(LENGTH, r"\delta", lambda b: b.elongation),
        "reaction": Result(FORCE, "R_{#}", lambda b, end: b.reaction(b.end(end)), NAMED),
        "max_force": Result(FORCE, r"N_{\text{max}}", lambda b: b.force.greatest_size, is_size=True),
        "max_stress": Result(STRESS, r"\sigma_{\text{max}}", lambda b: b.max_stress, is_size=True),
        "strain_energy": Result(MOMENT, "U", lambda b: b.strain_energy),
    }

    def build(self, values: Values) -> TurnedBar:
        return TurnedBar(
            tuple(segment.build(values, self.temperature_change) for segment in self.segments),
            tuple(member.Load(load.at(values), load.value(values)) for load in self._loads(values)),
            *fixed_ends(self.fixed, RUNS[self.runs(values)][1], values),
            gap=optional(self.gap, values),
            support_movement=optional(self.support_movement, values),
            support_stiffness=optional(self.support_stiffness, values),
            runs=self.runs(values),
        )

    def _loads(self, values: Values) -> list[Load]:
        return [load for load in self.loads if load.applies(values)]

    def length_unit(self, labels: Labels) -> Unit:
        return labels.unit(LENGTH, self.segments[0].length)

    def elevation(self, solver: TurnedBar, labels: Labels) -> Elevation:
        """The side view that diagrams line up with.

        An upright bar is laid on its side, as a diagram's axes are level.
        """
        level = None if solver.runs == "right" else partial(self.draw, replace(solver, runs="right"), labels)
        stations = SideView(solver.layout, labels).stations
        return Elevation(stations, self.length_unit(labels), RUNS[solver.runs][1][0], level)

    def working(self, solver: TurnedBar, labels: Labels) -> list[Working]:
        length = self.length_unit(labels)
        names = stretch_names(solver.layout, self.points, labels, length)
        return bar_working.working(solver, RUNS[solver.runs][1], names, labels, length)

    def draw(self, solver: TurnedBar, labels: Labels) -> Figure:
        view, loads = SideView(solver.layout, labels, RUNS[solver.runs][0]), self._loads(labels.values)
        self._draw_segments(view, solver)
        self._draw_supports(view, solver)
        for load in loads:
            _draw_load(view, load, solver)
        view.letter(self.points)
        view.dimension((s.length for s in self.segments), [*(load.at for load in loads), *self.points.values()])
        return view.canvas.finish(self._describe(solver, labels))

    def _draw_segments(self, view: SideView, solver: Bar) -> None:
        values = view.labels.values
        nests = [_nested_parts(segment, values) for segment in self.segments]
        across = RADIUS / max(nest[0][1] * max(s.taper, 1) for nest, s in zip(nests, solver.segments, strict=True))
        moduli = list(dict.fromkeys(part.E for _, part in solver.pieces))
        for index, (nest, segment) in enumerate(zip(nests, solver.segments, strict=True)):
            for part, breadth in nest:
                fill = MATERIALS[moduli.index(optional(part.E, values)) % len(MATERIALS)]
                view.body(index, (breadth * across, breadth * across * segment.taper), fill)
                if (bore := optional(part.bore, values, 0.0) * across) and len(nest) > 1:
                    view.body(index, (bore, bore), PAPER)
                elif bore:
                    view.bore(index, bore)
            self._mark_sections(view, index, (nest[0][1] * across, nest[0][1] * across * segment.taper))
            stretch = view.longest(index)
            for order, (part, breadth) in enumerate(nest):
                x = stretch.start + (stretch.end - stretch.start) * (order + 0.5) / len(nest)
                radius = breadth * across * segment.size_ratio(stretch.within(x))
                view.callout(view.at(x), radius * (0.5 if order else 1), part.notes(view.labels))
            if len(nest) > 1:  # the rigid plates that make the parts stretch together
                for x in solver.layout.shoulders[index : index + 2]:
                    corner = view.across * (nest[0][1] * across + 4) + view.way * 2.5
                    view.canvas.rectangle(view.at(x) - corner, view.at(x) + corner, SHADE)

    def _mark_sections(self, view: SideView, segment: int, radii: tuple[float, float]) -> None:
        """Draw a dashed line at each lettered place inside a segment, where no edge shows where it is."""
        start, end = (view.at(x) for x in view.layout.shoulders[segment : segment + 2])
        for place in self.points.values():
            at = view.at(place(view.labels.values))
            if 1e-6 < (share := ((at - start) / (end - start)).real) < 1 - 1e-6:
                edge = view.across * (radii[0] + (radii[1] - radii[0]) * share)
                view.canvas.line(at - edge, at + edge, colour=DIMENSION, width=1, dashes="3 3")

    def _draw_supports(self, view: SideView, solver: Bar) -> None:
        canvas, way, end = view.canvas, view.way, view.at(solver.layout.length)
        wall = end + way * (GAP if solver.gap else SPRING if solver.support_stiffness else 0)
        if solver.fixed_left:
            symbols.ground(canvas, 0, -way, RADIUS + 14)
        if solver.fixed_right:
            symbols.ground(canvas, wall, way, RADIUS + 14)
        side = UP if view.level else RIGHT
        edge = (end + wall) / 2 + side * (RADIUS + 14)
        if self.gap and solver.gap:
            symbols.arrow(canvas, edge + side * 14, edge - side * 16, colour=DIMENSION, width=1)
            canvas.label(f"Gap {view.labels.size(self.gap)}", around(edge + side * 12, side), DIMENSION)
        if self.support_stiffness:
            symbols.spring(canvas, end, wall, coils=4)
            canvas.label(view.labels.size(self.support_stiffness), around(edge, side), DIMENSION)

    def _describe(self, solver: TurnedBar, labels: Labels) -> str:
        def section(segment: Segment) -> str:
            parts = (", ".join(part.notes(labels)).replace("Ø", "diameter") for part in segment.materials)
            together = ", side by side between rigid plates" if len(segment.parts) > 1 else ""
            return f"{labels.size(segment.length)} long ({' and '.join(parts)}{together})"

        first, last = RUNS[solver.runs][1]
        supports = f" Its {first} end is fixed." if solver.fixed_left else ""
        if self.gap and solver.gap:
            supports += f" Its {last} end stops {labels.size(self.gap)} short of a rigid wall."
        elif self.support_stiffness:
            supports += f" Its {last} end is held by a spring of stiffness {labels.size(self.support_stiffness)}."
        elif solver.fixed_right:
            supports += f" Its {last} end is {'fixed' if solver.gap is None else 'against a rigid wall'}."
        items = [f"point {name} at {labels.size(place)}" for name, place in self.points.items()]
        for load in self._loads(labels.values):
            sense, text = marking(labels, load.value, load.label)
            way = OPPOSITE[solver.runs] if sense < 0 else solver.runs
            items.append(f"a load marked {text} at {labels.size(load.at)}, pointing {way}")
        return (
            f"A bar, from {first} to {last}: {'; then '.join(map(section, self.segments))}.{supports} "
            f"Measured from its {first} end, it has {'; '.join(items) or 'no loads'}."
        )


def _nested_parts(segment: Segment, values: Values) -> list[tuple[Part, float]]:
    """Each part and its breadth as drawn, outermost first. One given by area is drawn round those before it."""
    nest: list[tuple[Part, float]] = []
    for part in segment.materials:
        inside = max((breadth for _, breadth in nest), default=0)
        breadth = part.breadth(values)
        nest.append((part, hypot(breadth, inside) if part.area else breadth))
    return sorted(nest, key=lambda entry: -entry[1])


def _draw_load(view: SideView, load: Load, solver: Bar) -> None:
    sense, text = marking(view.labels, load.value, load.label)
    if not sense:
        return
    canvas, at, way = view.canvas, view.at(load.at(view.labels.values)), view.way * sense
    free = ((0, -view.way, solver.fixed_left), (view.at(solver.layout.length), view.way, solver.fixed_right))
    outward = next((out for end, out, fixed in free if abs(at - end) < 1 and not fixed), None)
    if outward:
        far = at + outward * ARROW
        symbols.arrow(canvas, *((at, far) if outward == way else (far, at)), width=2.4)
        beside = [Place((at + far) / 2 + outward * 8 + UP * (8 + ROW * row), UP + outward / 2) for row in range(2)]
        canvas.label(text, (beside if view.level else []) + around(far, outward), LOAD)
        return
    # Short enough that it cannot meet the next load's arrow.
    ahead = [((view.at(x) - at) / way).real for x in solver.layout.breaks]
    length = min([ARROW * 0.8, *(0.42 * room for room in ahead if room > 1)])
    symbols.arrow(canvas, at, at + way * length, width=2.4)
    canvas.line(at - view.across * 5, at + view.across * 5, colour=LOAD, width=2.4)
    edge = at + way * length / 2 - view.across * (RADIUS + 2)
    rows = [Place(edge + UP * ROW * row, -view.across) for row in (0, 1, 2 if view.level else -1)]
    canvas.label(text, rows, LOAD)

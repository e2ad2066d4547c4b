from itertools import accumulate, pairwise
from typing import Literal

from pydantic import Field

from bank.drawing import symbols
from bank.drawing.canvas import DIMENSION, DOWN, FAINT, LEFT, LOAD, RIGHT, UP, Canvas, Figure, Place, around
from bank.drawing.diagram import diagram
from bank.formulas.analysis import Kind
from bank.formulas.evaluation import Values
from bank.schema import MarkupKey, Table
from bank.structures.base import Result, Structure
from bank.structures.labels import Labels, in_order
from bank.structures.terms import Length, Moment, PointName, Stress, optional
from bank.units.dimension import ANGLE, LENGTH, MOMENT, STRESS
from bank.working import Working
from mechanics import shaft
from mechanics.errors import UnstableError
from mechanics.shaft import Shaft

WIDTH, RADIUS = 380, 24


class Segment(Table):
    length: Length
    diameter: Length
    bore: Length | None = None
    G: Stress | None = None

    def size(self, labels: Labels) -> str:
        bore = f", bore {labels.size(self.bore)}" if self.bore else ""
        return f"Ø {labels.size(self.diameter)}{bore}"


class Torque(Table):
    at: Length
    value: Moment
    label: MarkupKey | None = None


AT = (LENGTH,)


class ShaftModel(Structure[Shaft]):
    segments: tuple[Segment, ...] = Field(min_length=1, max_length=12)
    torques: tuple[Torque, ...] = Field((), max_length=12)
    fixed: tuple[Literal["left", "right"], ...] = ()
    points: dict[PointName, Length] = Field({}, max_length=24)

    results = {
        "torque": Result(MOMENT, "T", lambda s, *at: s.torque(*at), AT, sided=True),
        "shear_stress": Result(STRESS, r"\tau", lambda s, *at: s.shear_stress(*at), AT, sided=True),
        "twist": Result(ANGLE, r"\phi", lambda s, at: s.twist(at), AT),
        "reaction": Result(MOMENT, "T_{#}", Shaft.reaction, (Kind.WORD,)),
        "max_torque": Result(MOMENT, r"T_{\text{max}}", lambda s: s.torque.greatest_size),
        "max_shear_stress": Result(STRESS, r"\tau_{\text{max}}", lambda s: s.shear_stress.greatest_size),
    }

    def build(self, values: Values) -> Shaft:
        return Shaft(
            tuple(
                shaft.Segment(
                    s.length(values), s.diameter(values), optional(s.bore, values, 0.0), optional(s.G, values)
                )
                for s in self.segments
            ),
            tuple(shaft.Torque(torque.at(values), torque.value(values)) for torque in self.torques),
            fixed_left="left" in self.fixed,
            fixed_right="right" in self.fixed,
        )

    def working(self, solver: Shaft, labels: Labels) -> list[Working]:
        if len(solver.breaks) == 2:
            return []
        try:
            return [diagram(solver.torque, "T", labels.unit(MOMENT), labels.unit(LENGTH, self.segments[0].length))]
        except UnstableError:
            return []

    def draw(self, solver: Shaft, labels: Labels) -> Figure:
        along, across = WIDTH / solver.length, RADIUS / max(segment.diameter for segment in solver.segments)
        canvas = Canvas()
        stations = [place * along for place in solver.breaks]
        for written, segment, (start, end) in zip(
            self.segments, solver.segments, pairwise(x * along for x in solver.shoulders), strict=True
        ):
            radius = segment.diameter * across
            canvas.rectangle(start + UP * radius, end + DOWN * radius)
            for way in (UP, DOWN) if segment.bore else ():
                edge = way * segment.bore * across
                canvas.line(start + edge, end + edge, width=1, dashes="5 4")
            stretches = [pair for pair in pairwise(stations) if start < sum(pair) / 2 < end]
            middle = sum(max(stretches, key=lambda pair: pair[1] - pair[0], default=(start, end))) / 2
            symbols.arrow(canvas, middle + DOWN * (RADIUS + 20), middle + DOWN * radius, colour=DIMENSION, width=1)
            below = [Place(middle + DOWN * (RADIUS + 20 + 18 * row), DOWN) for row in range(2)]
            canvas.label(written.size(labels), below, DIMENSION)
        canvas.line(-12, WIDTH + 12, colour=FAINT, width=0.8, dashes="14 4 2 4")
        for end_name in self.fixed:
            symbols.ground(canvas, *((0, LEFT) if end_name == "left" else (WIDTH, RIGHT)), RADIUS + 18)

        # A torque is its vector, with two heads, which unlike a curl in perspective has only one reading.
        for torque, applied in zip(self.torques, solver.torques, strict=True):
            if applied.value:
                x, way = applied.at * along, RIGHT if applied.value > 0 else LEFT
                centre = x + UP * (RADIUS + 22)
                canvas.line(centre, x + DOWN * RADIUS, colour=LOAD, width=1, dashes="3 3")
                symbols.arrow(canvas, centre - way * 22, centre + way * 26)
                symbols.arrowhead(canvas, centre + way * 17, way, LOAD, 10)
                above = [Place(centre + UP * (5 + 18 * row), UP) for row in range(3)]
                canvas.label(labels.size(torque.value, torque.label), above, LOAD)
        for name, place in self.points.items():
            point = place(labels.values) * along + DOWN * RADIUS
            canvas.label(name, around(point, DOWN, gaps=(4, 20)), bold=True)

        shoulders = list(accumulate(labels.measure(segment.length) for segment in self.segments))
        marked = [*(torque.at for torque in self.torques), *self.points.values()]
        places = in_order([shoulders[0] * 0, *shoulders, *map(labels.measure, marked)])
        sources = [place.value * along + DOWN * (RADIUS + 20) for place in places]
        symbols.dimension_chain(canvas, sources, labels.gaps(places), RADIUS + 76, UP)
        return canvas.finish(self._describe(labels))

    def _describe(self, labels: Labels) -> str:
        segments = (f"{labels.size(s.length)} long, {s.size(labels).replace('Ø', 'diameter')}" for s in self.segments)
        items = [f"point {name} at {labels.size(place)}" for name, place in self.points.items()]
        items += [
            f"a torque marked {labels.size(torque.value, torque.label)} at {labels.size(torque.at)}, "
            f"with its vector pointing {'left' if torque.value(labels.values) < 0 else 'right'}"
            for torque in self.torques
        ]
        fixed = "".join(f" Its {end} end is fixed." for end in self.fixed)
        return (
            f"A shaft, from left to right: {'; then '.join(segments)}.{fixed} "
            f"Measured from its left end, it has {'; '.join(items) or 'no torques'}."
        )

from typing import Annotated, Literal

from pydantic import Field

from bank.drawing import symbols
from bank.drawing.canvas import DOWN, LEFT, LOAD, RIGHT, UP, Canvas, Figure, Place, around
from bank.drawing.diagram import diagram
from bank.formulas.evaluation import Values
from bank.schema import MarkupKey, Table
from bank.structures.base import Result, Structure
from bank.structures.labels import Labels, in_order
from bank.structures.terms import Force, Length, LineLoad, Moment, PointName, Rigidity, Term, optional
from bank.text.markup import Markup
from bank.units.dimension import ANGLE, FORCE, LENGTH, MOMENT, NUMBER
from bank.units.quantity import Quantity
from bank.working import Tabulation, Working
from mechanics import beam
from mechanics.beam import Beam
from mechanics.errors import UnstableError

WIDTH, HALF_DEPTH, LOAD_HEIGHT = 380, 6, 34


class Support(Table):
    kind: Literal["pin", "roller", "fixed"]
    at: Length


class PointLoad(Table):
    kind: Literal["point"]
    at: Length
    value: Force
    label: MarkupKey | None = None

    def build(self, values: Values) -> beam.Load:
        return beam.PointLoad(self.at(values), self.value(values))


class Couple(Table):
    kind: Literal["couple"]
    at: Length
    value: Moment
    label: MarkupKey | None = None

    def build(self, values: Values) -> beam.Load:
        return beam.Couple(self.at(values), self.value(values))


class DistributedLoad(Table):
    kind: Literal["distributed"]
    start: Length = Field(alias="from")
    end: Length = Field(alias="to")
    value: LineLoad
    end_value: LineLoad | None = None
    label: MarkupKey | None = None

    def build(self, values: Values) -> beam.DistributedLoad:
        value = self.value(values)
        return beam.DistributedLoad(
            self.start(values), self.end(values), value, optional(self.end_value, values, value)
        )


AT = (LENGTH,)


class BeamModel(Structure[Beam]):
    length: Length
    supports: tuple[Support, ...] = Field(max_length=30)
    hinges: tuple[Length, ...] = Field((), max_length=30)
    loads: tuple[Annotated[PointLoad | Couple | DistributedLoad, Field(discriminator="kind")], ...] = Field(
        (), max_length=40
    )
    EI: Rigidity | None = None
    points: dict[PointName, Length] = Field({}, max_length=30)

    results = {
        "reaction": Result(FORCE, "R", Beam.reaction, AT),
        "reaction_moment": Result(MOMENT, "M_R", Beam.reaction_moment, AT),
        "shear": Result(FORCE, "V", lambda b, *at: b.shear(*at), AT, sided=True),
        "moment": Result(MOMENT, "M", lambda b, *at: b.moment(*at), AT, sided=True),
        "slope": Result(ANGLE, r"\theta", lambda b, *at: b.slope(*at), AT, sided=True, needs=("EI",)),
        "deflection": Result(LENGTH, "v", lambda b, *at: b.deflection(*at), AT, sided=True, needs=("EI",)),
        "redundancy": Result(NUMBER, r"\text{redundancy}", lambda b: b.redundancy),
        "max_shear": Result(FORCE, r"V_{\text{max}}", lambda b: b.shear.greatest_size),
        "max_moment": Result(MOMENT, r"M_{\text{max}}", lambda b: b.moment.greatest_size),
        "max_moment_at": Result(LENGTH, r"x(M_{\text{max}})", lambda b: b.moment.greatest_size_at),
        "max_sagging_moment": Result(MOMENT, r"M_{\text{sag}}", lambda b: max(b.moment.highest, 0)),
        "max_hogging_moment": Result(MOMENT, r"M_{\text{hog}}", lambda b: max(-b.moment.lowest, 0)),
        "max_deflection": Result(LENGTH, r"v_{\text{max}}", lambda b: b.deflection.greatest_size, needs=("EI",)),
        "max_deflection_at": Result(
            LENGTH, r"x(v_{\text{max}})", lambda b: b.deflection.greatest_size_at, needs=("EI",)
        ),
    }

    def build(self, values: Values) -> Beam:
        return Beam(
            self.length(values),
            tuple(beam.Support(support.kind, support.at(values)) for support in self.supports),
            tuple(load.build(values) for load in self.loads),
            tuple(hinge(values) for hinge in self.hinges),
            optional(self.EI, values),
        )

    def working(self, solver: Beam, labels: Labels) -> list[Working]:
        length, force, moment = labels.unit(LENGTH, self.length), labels.unit(FORCE), labels.unit(MOMENT)
        rows = []
        try:
            for support in solver.supports:
                reaction = f"{Quantity.rounded(solver.reaction(support.at), force)}"
                if support.kind == "fixed":
                    reaction += f" and {Quantity.rounded(solver.reaction_moment(support.at), moment)} clockwise"
                rows.append((support.kind, str(Quantity.measured(support.at, length)), reaction))
            diagrams = [
                diagram(solver.shear, "V", force, length),
                diagram(solver.moment, "M", moment, length),
            ]
        except UnstableError:
            return []
        return [Tabulation("Reactions", ("Support", "From the left", "Upward"), tuple(rows)), *diagrams]

    def draw(self, solver: Beam, labels: Labels) -> Figure:
        def x(term: Term) -> float:
            return term(labels.values) / solver.length * WIDTH

        canvas = Canvas()
        top = self._draw_distributed(canvas, solver, labels)
        canvas.rectangle(UP * HALF_DEPTH, WIDTH + DOWN * HALF_DEPTH)
        for support in self.supports:
            if support.kind != "fixed":
                symbols.support(canvas, support.kind, x(support.at) + DOWN * HALF_DEPTH)
            elif 1 < x(support.at) < WIDTH - 1:
                for way in (UP, DOWN):
                    symbols.ground(canvas, x(support.at) + way * HALF_DEPTH, way, 12)
            else:
                symbols.ground(canvas, x(support.at), LEFT if x(support.at) < WIDTH / 2 else RIGHT, 30)
        for hinge in self.hinges:
            canvas.circle(x(hinge), HALF_DEPTH + 1)
        for load in self.loads:
            if isinstance(load, DistributedLoad) or not (value := load.value(labels.values)):
                continue
            if isinstance(load, PointLoad):
                near, far = x(load.at) + UP * (HALF_DEPTH + 1), x(load.at) + UP * max(top + 30, 56)
                symbols.arrow(canvas, *((far, near) if value > 0 else (near, far)), width=2.4)
            else:
                far = x(load.at) + UP * 24
                symbols.curved_arrow(canvas, symbols.arc(x(load.at), 24, 130, 380)[:: 1 if value > 0 else -1])
                canvas.circle(x(load.at), 1.5, LOAD, LOAD)
            canvas.label(labels.size(load.value, load.label), around(far, gaps=(2, 20, 40, 60)), LOAD)
        for name, place in self.points.items():
            outward = LEFT if x(place) < 1 else RIGHT if x(place) > WIDTH - 1 else DOWN + RIGHT
            canvas.label(name, around(x(place), outward / abs(outward), gaps=(8, 20, 34)), bold=True)

        places = in_order([labels.measure(self.length) * 0, *map(labels.measure, self._places)])
        sources = [place.value / solver.length * WIDTH + DOWN * HALF_DEPTH for place in places]
        symbols.dimension_chain(canvas, sources, labels.gaps(places), canvas.bounds.bottom + 32, UP)
        return canvas.finish(self._describe(labels))

    @property
    def _places(self) -> list[Term]:
        places = [
            self.length,
            *self.hinges,
            *self.points.values(),
            *(support.at for support in self.supports),
        ]
        for load in self.loads:
            places += [load.start, load.end] if isinstance(load, DistributedLoad) else [load.at]
        return places

    def _draw_distributed(self, canvas: Canvas, solver: Beam, labels: Labels) -> float:
        """Loads that overlap are stacked. Returns the height that they reach."""
        loads = [(load, load.build(labels.values)) for load in self.loads if isinstance(load, DistributedLoad)]
        greatest = max((abs(w) for _, load in loads for w in (load.value, load.end_value)), default=0)
        point_loads = [load.at / solver.length * WIDTH for load in solver.loads if isinstance(load, beam.PointLoad)]
        drawn: list[tuple[beam.DistributedLoad, float]] = []
        for written, load in loads:
            if not (peak := max(abs(load.value), abs(load.end_value))):
                continue
            under = [top + 24 for other, top in drawn if other.start < load.end and load.start < other.end]
            base, height = max(under, default=HALF_DEPTH + 1), LOAD_HEIGHT * (1 + peak / greatest) / 2
            drawn.append((load, base + height))
            start, end = (place / solver.length * WIDTH for place in (load.start, load.end))
            count, tops = max(round((end - start) / 22), 2), []
            for step in range(count + 1):
                w = (load.value + (load.end_value - load.value) * step / count) / peak
                foot = start + (end - start) * step / count + UP * base
                tops.append(foot + UP * abs(w) * height)
                if abs(w) * height > 8 and all(abs(foot.real - x) > 9 for x in point_loads):
                    symbols.arrow(canvas, *((tops[-1], foot) if w > 0 else (foot, tops[-1])), width=1.1)
            canvas.line(*tops, colour=LOAD)
            if written.label or not written.end_value or load.value == load.end_value:
                along = sorted(tops, key=lambda top: abs(top.real - (start + end) / 2))
                canvas.label(labels.size(written.value, written.label), [Place(top + UP, UP) for top in along], LOAD)
                continue
            for term, w, top in (
                (written.value, load.value, tops[0]),
                (written.end_value, load.end_value, tops[-1]),
            ):
                if w:
                    canvas.label(labels.size(term), around(top), LOAD)
        return max((top for _, top in drawn), default=0)

    def _describe(self, labels: Labels) -> str:
        def at(term: Term) -> str:
            return labels.text(labels.measure(term))

        def acting(term: Term, label: Markup | None, ways: tuple[str, str] = ("down", "up")) -> str:
            return f"{labels.size(term, label)} {ways[term(labels.values) < 0]}"

        items = [f"a {support.kind} support at {at(support.at)}" for support in self.supports]
        items += [f"a hinge at {at(hinge)}" for hinge in self.hinges]
        items += [f"point {name} at {at(place)}" for name, place in self.points.items()]
        for load in self.loads:
            if isinstance(load, PointLoad):
                items.append(f"a load of {acting(load.value, load.label)} at {at(load.at)}")
            elif isinstance(load, Couple):
                items.append(
                    f"a couple of {acting(load.value, load.label, ('clockwise', 'anticlockwise'))} at {at(load.at)}"
                )
            elif load.end_value:
                ends = (acting(w, load.label if w(labels.values) else None) for w in (load.value, load.end_value))
                items.append(
                    f"a load that varies evenly from {next(ends)} at {at(load.start)} to {next(ends)} at {at(load.end)}"
                )
            else:
                items.append(
                    f"a uniform load of {acting(load.value, load.label)} from {at(load.start)} to {at(load.end)}"
                )
        return f"A beam of length {at(self.length)}. Measured from its left end, it has {'; '.join(items)}."

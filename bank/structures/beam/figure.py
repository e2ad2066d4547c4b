"""A beam's figure and its description."""

from itertools import pairwise

from bank.drawing import symbols
from bank.drawing.canvas import DOWN, INK, LEFT, LOAD, MATERIALS, RIGHT, UP, Canvas, Figure, Place, around
from bank.drawing.diagram import WIDTH
from bank.formulas import latex
from bank.formulas.branches import settled
from bank.formulas.formula import Formula
from bank.formulas.syntax import Node
from bank.structures.beam.parts import Couple, DistributedLoad, Pieces, PointLoad, Support
from bank.structures.shared.labels import Labels, Measure, in_order
from bank.structures.shared.terms import Term
from bank.text.markup import Markup
from bank.units.dimension import Dimension
from bank.units.quantity import Quantity
from mechanics import beam
from mechanics.beam import Beam

HALF_DEPTH, LOAD_HEIGHT = 6, 34
COUPLE_ARCS = {UP: (130, 380), LEFT: (100, 260), RIGHT: (-80, 80)}


class Symbols(Labels):
    """Prints each given that has a unit as its symbol, for a problem that is answered with formulas."""

    def _is_symbol(self, name: str) -> bool:
        return isinstance(given := self.givens.get(name), Quantity) and bool(given.unit.powers)

    def _hidden(self, node: Node) -> bool:
        return super()._hidden(node) or any(map(self._is_symbol, Formula(node).names))

    def _symbol_or_value(self, name: str) -> latex.Piece:
        return latex.Piece(latex.symbol(name)) if self._is_symbol(name) else super()._symbol_or_value(name)

    def _measure(self, node: Node, dimension: Dimension) -> Measure:
        return super()._measure(settled(node, self.values)[0], dimension)


class BeamFigure:
    def __init__(self, pieces: Pieces, solver: Beam, labels: Labels) -> None:
        self.pieces, self.solver, self.labels, self.canvas = pieces, solver, labels, Canvas()

    def draw(self, axis: bool) -> Figure:
        canvas, labels, pieces = self.canvas, self.labels, self.pieces
        top = self._draw_distributed()
        canvas.rectangle(UP * HALF_DEPTH, WIDTH + DOWN * HALF_DEPTH)
        for support in pieces.supports:
            self._draw_support(support)
        for hinge in pieces.hinges:
            canvas.circle(self._x(hinge), HALF_DEPTH + 1)
        for load in pieces.loads:
            if not isinstance(load, DistributedLoad) and load.value(labels.values):
                self._draw_concentrated(load, top)
        for name, place in pieces.points.items():
            self._draw_letter(name, self._x(place))

        places = in_order([labels.measure(pieces.length) * 0, *map(labels.measure, self._places)])
        sources = [place.value / self.solver.length * WIDTH + DOWN * HALF_DEPTH for place in places]
        line = max(canvas.bounds.bottom, 20) + 32
        symbols.dimension_chain(canvas, sources, labels.gaps(places), line, UP)
        if axis:
            origin = DOWN * (line + 34)
            canvas.line(origin + UP * 6, origin + DOWN * 6, width=1)
            symbols.arrow(canvas, origin, origin + 50, colour=INK, width=1)
            canvas.label("x", [Place(origin + 50, RIGHT)])
        return canvas.finish(self._describe() + (" The coordinate x runs from the left end." if axis else ""))

    def _x(self, term: Term) -> float:
        return term(self.labels.values) / self.solver.length * WIDTH

    def _draw_letter(self, name: str, x: float) -> None:
        outward = LEFT if x < 1 else RIGHT if x > WIDTH - 1 else DOWN + RIGHT
        places = around(x, outward / abs(outward), gaps=(8, 20, 34))
        if outward.imag and any(abs(self._x(support.at) - x) < 1 for support in self.pieces.supports):
            places = [Place(x + side * 19 + DOWN * 18, side) for side in (RIGHT, LEFT)] + places
        elif outward.imag and all(abs(self._x(hinge) - x) >= 1 for hinge in self.pieces.hinges):
            self.canvas.circle(x, 1.5, INK, INK)
        self.canvas.label(name, places, bold=True)

    def _clear_side(self, x: float) -> complex:
        """The side of x that is free of distributed load, where one starts or stops there. Otherwise up."""
        spread = [load for load in self.pieces.loads if isinstance(load, DistributedLoad)]
        clear = [
            side
            for side in (LEFT, RIGHT)
            if not any(self._x(load.start) < x + side.real < self._x(load.end) for load in spread)
        ]
        return clear[0] if len(clear) == 1 else UP

    def _draw_support(self, support: Support) -> None:
        canvas, kind, x = self.canvas, support.kind(self.labels.values), self._x(support.at)
        under = x + DOWN * HALF_DEPTH
        if kind == "spring" and support.stiffness:
            coils = [under + complex(7 * (-1) ** turn, 8 + 4 * turn) for turn in range(7)]
            canvas.line(under, under + DOWN * 6, *coils, under + DOWN * 34, under + DOWN * 40)
            symbols.ground(canvas, under + DOWN * 40, DOWN, 18)
            inward = RIGHT if x < WIDTH / 2 else LEFT
            canvas.label(self.labels.size(support.stiffness), around(under + DOWN * 24, inward, gaps=(10, 22)))
        elif kind != "fixed":
            symbols.support(canvas, kind, under)
        elif 1 < x < WIDTH - 1:
            for way in (UP, DOWN):
                symbols.ground(canvas, x + way * HALF_DEPTH, way, 12)
        else:
            symbols.ground(canvas, x, LEFT if x < WIDTH / 2 else RIGHT, 30)

    def _draw_concentrated(self, load: PointLoad | Couple, top: float) -> None:
        canvas, x, positive = self.canvas, self._x(load.at), load.value(self.labels.values) > 0
        near, far = x + UP * (HALF_DEPTH + 1), x + UP * max(top + 30, 56)
        outward = UP
        if isinstance(load, Couple):
            side = self._clear_side(x)
            outward = (UP + side) / abs(UP + side)
            far = x + outward * 24
            symbols.curved_arrow(canvas, symbols.arc(x, 24, *COUPLE_ARCS[side])[:: 1 if positive else -1])
            canvas.circle(x, 1.5, LOAD, LOAD)
        elif load.drop:
            canvas.rectangle(far - 14, far + 14 + UP * 24, MATERIALS[1])
            symbols.dimension(canvas, near, far, self.labels.size(load.drop), RIGHT, [])
            far += UP * 25
        else:
            symbols.arrow(canvas, *((far, near) if positive else (near, far)), width=2.4)
        canvas.label(self.labels.size(load.value, load.label), around(far, outward, gaps=(2, 20, 40, 60)), LOAD)

    @property
    def _places(self) -> list[Term]:
        places = [
            self.pieces.length,
            *self.pieces.hinges,
            *self.pieces.points.values(),
            *(support.at for support in self.pieces.supports),
        ]
        for load in self.pieces.loads:
            places += [load.start, load.end] if isinstance(load, DistributedLoad) else [load.at]
        return places

    def _draw_distributed(self) -> float:
        """Draw the distributed loads, stacking those that overlap, and return the height that they reach."""
        canvas, solver, labels = self.canvas, self.solver, self.labels
        loads = [(load, load.build(labels.values)) for load in self.pieces.loads if isinstance(load, DistributedLoad)]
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
                # In the widest gap between point loads, so that it is not taken for one of theirs.
                stops = sorted([start, end, *(x for x in point_loads if start < x < end)])
                middle = sum(max(pairwise(stops), key=lambda gap: round(gap[1] - gap[0]))) / 2
                along = sorted(tops, key=lambda top: abs(top.real - middle))
                canvas.label(labels.size(written.value, written.label), [Place(top + UP, UP) for top in along], LOAD)
                continue
            for term, w, top in (
                (written.value, load.value, tops[0]),
                (written.end_value, load.end_value, tops[-1]),
            ):
                if w:
                    canvas.label(labels.size(term), around(top), LOAD)
        return max((top for _, top in drawn), default=0)

    def _describe(self) -> str:
        labels = self.labels

        def at(term: Term) -> str:
            return labels.text(labels.measure(term))

        def acting(term: Term, label: Markup | None, ways: tuple[str, str] = ("down", "up")) -> str:
            return f"{labels.size(term, label)} {ways[term(labels.values) < 0]}"

        items = []
        for support, built in zip(self.pieces.supports, self.solver.supports, strict=True):
            spring = f" of stiffness {at(support.stiffness)}" if support.stiffness and built.stiffness else ""
            items.append(f"a {built.kind} support{spring} at {at(support.at)}")
        items += [f"a hinge at {at(hinge)}" for hinge in self.pieces.hinges]
        items += [f"point {name} at {at(place)}" for name, place in self.pieces.points.items()]
        for load in self.pieces.loads:
            if isinstance(load, PointLoad) and load.drop:
                weight = labels.size(load.value, load.label)
                items.append(f"a weight of {weight} that falls from a height of {at(load.drop)} at {at(load.at)}")
            elif isinstance(load, PointLoad):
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
        return f"A beam of length {at(self.pieces.length)}. Measured from its left end, it has {'; '.join(items)}."

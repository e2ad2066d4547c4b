"""Checks a drawn diagram's values, jumps, shapes and extremes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from bank.drawn.trace import Shape, Trace, Vertex, shapes_of
from bank.steps.calculation import EDGE
from bank.steps.diagram import PLACE_TOLERANCE
from bank.structures.shared.member import Action
from bank.units.quantity import Quantity
from grading.drawn.checks import Check, Comparison, sentence
from grading.drawn.principles import Principles
from mechanics.effort import spend
from mechanics.numerics import turning_points, value_at
from mechanics.piecewise import Piecewise

VALUES, JUMPS, SHAPES, EXTREMES = "values", "jumps", "shapes", "extremes"
WEIGHTS = {VALUES: 0.4, JUMPS: 0.2, SHAPES: 0.2, EXTREMES: 0.2}
PLACES = "places"  # with no weight, as a missing point already loses its values and shapes
# A peak's place is worked out rather than read off, so it may be twice as far out as another.
PEAK_TOLERANCE = 2 * PLACE_TOLERANCE
# A point this near to a break that has none was meant for it, and loses one check rather than all.
NEAR_MISS = 4 * PLACE_TOLERANCE


@dataclass(frozen=True)
class TraceChecks:
    """Checks a drawn diagram against a family of curves.

    A value may agree with any of the curves, which have the same breaks. The first says what must be shown. There are
    several because wrong reactions do not balance: the diagram then differs from each end, and a student may work from
    both.
    """

    trace: Trace
    curves: Sequence[Piecewise]
    tolerance: float
    principles: Principles
    actions: Sequence[Action]
    worth: float = 1.0

    def compare(self) -> Comparison:
        """Run every check, in the order in which their faults are worth telling."""
        spend(len(self.curves) * (len(self.trace.vertices) + len(self._breaks)) * 10)
        checks = (
            *self._check_places(),
            *self._check_jumps(),
            *self._check_shapes(),
            *self._check_values(),
            *self._check_extremes(),
        )
        return Comparison(checks, WEIGHTS, self.worth)

    @property
    def _breaks(self) -> tuple[float, ...]:
        return self.curves[0].breaks

    @cached_property
    def _allowed_error(self) -> float:
        return self.tolerance * self.curves[0].greatest_size * EDGE

    def _near(self, value: float, target: float) -> bool:
        return abs(value - target) <= max(self._allowed_error, self.tolerance * abs(target))

    def _value_on(self, curve: Piecewise, stretch: int, x: float) -> float:
        """A curve's value at x, by the polynomial of that stretch. It is zero beyond the ends."""
        return value_at(curve.pieces[stretch], x - curve.breaks[stretch]) if 0 <= stretch < len(curve.pieces) else 0.0

    def _fits(self, value: float, stretch: int, *places: float) -> bool:
        return any(self._near(value, self._value_on(curve, stretch, x)) for curve in self.curves for x in places)

    @cached_property
    def _vertices_at(self) -> list[list[Vertex]]:
        """For each break, the vertices that stand for it. A jump may have been drawn as a steep line."""
        near: list[list[tuple[float, Vertex]]] = [[] for _ in self._breaks]
        for vertex in self.trace.vertices:
            gap, index = min((abs(vertex.x - x), index) for index, x in enumerate(self._breaks))
            if gap <= NEAR_MISS * self._breaks[-1]:
                near[index].append((gap, vertex))
        reaches = [max(self._slack, min((gap for gap, _ in some), default=0)) for some in near]
        return [[vertex for gap, vertex in some if gap <= reach] for some, reach in zip(near, reaches, strict=True)]

    @property
    def _slack(self) -> float:
        return PLACE_TOLERANCE * self._breaks[-1] * EDGE

    def _check_places(self) -> Iterator[Check]:
        for x, some in zip(self._breaks, self._vertices_at, strict=True):
            if some and abs(some[0].x - x) > self._slack:
                fault = "your point is near this place, but not at it. Type its place in the table."
                yield Check(VALUES, False, False, f"At {self._place_text(x)}", fault)

    @cached_property
    def _extras(self) -> list[tuple[int, Vertex]]:
        """The vertices that stand for no break, each with its stretch."""
        placed = {vertex for some in self._vertices_at for vertex in some}
        return [(self.curves[0].piece_at(v.x), v) for v in self.trace.vertices if v not in placed]

    def _side_is_right(self, index: int, stretch: int) -> bool:
        """Whether the value drawn at a break is right, on the side of that stretch."""
        if not (some := self._vertices_at[index]):
            return False
        vertex = some[0] if stretch < index else some[-1]
        return self._fits(vertex.left if stretch < index else vertex.right, stretch, self._breaks[index], vertex.x)

    def _jump_size(self, curve: Piecewise, index: int) -> float:
        return self._value_on(curve, index, self._breaks[index]) - self._value_on(curve, index - 1, self._breaks[index])

    def _has_jump(self, index: int) -> bool:
        return (
            0 < index < len(self._breaks) - 1
            and abs(self._jump_size(self.curves[0], index)) > 1e-6 * self._allowed_error
        )

    def _place_text(self, x: float) -> str:
        return str(Quantity.measured(x, self.trace.length_unit))

    def _stretch_text(self, index: int) -> str:
        return f"From {self._place_text(self._breaks[index])} to {self._place_text(self._breaks[index + 1])}"

    def _actions_at(self, x: float) -> list[str]:
        return [action.what for action in self.actions if abs(action.at - x) <= self._slack]

    def _check_jumps(self) -> Iterator[Check]:
        for index, x in list(enumerate(self._breaks))[1:-1]:
            some, where = self._vertices_at[index], f"At {self._place_text(x)}"
            drawn = some[-1].right - some[0].left if some else 0.0
            right = self._side_is_right(index, index - 1) and self._side_is_right(index, index)
            if self._has_jump(index):
                right = right or (drawn != 0 and self._near(drawn, self._jump_size(self.curves[0], index)))
                fault = "check the jump." if drawn else "a jump is missing."
                yield Check(JUMPS, right, True, where, f"{fault} {sentence(self.principles.jump(self._actions_at(x)))}")
            else:
                yield Check(JUMPS, right or abs(drawn) <= self._allowed_error, False, where, self.principles.no_jump)
        for stretch, vertex in self._extras:
            right = abs(vertex.right - vertex.left) <= self._allowed_error or self._extra_is_right(stretch, vertex)
            yield Check(JUMPS, right, False, f"At {self._place_text(vertex.x)}", self.principles.no_jump)

    def _extra_is_right(self, stretch: int, vertex: Vertex) -> bool:
        if all(self._fits(value, stretch, vertex.x) for value in (vertex.left, vertex.right)):
            return True
        # Its place is rounded too, which matters on a steep stretch.
        spans = (
            sorted(self._value_on(curve, stretch, vertex.x * by) for by in (0.995, 1.005)) for curve in self.curves
        )
        within = any(low <= vertex.left <= high for low, high in spans)
        return within and abs(vertex.right - vertex.left) <= self._allowed_error

    def _check_shapes(self) -> Iterator[Check]:
        for index, x in enumerate(self._breaks):
            if not self._vertices_at[index]:
                inner = 0 < index < len(self._breaks) - 1
                fault = (
                    f"a point is missing. {sentence(self.principles.change)}"
                    if inner
                    else "the diagram stops short of this end."
                )
                yield Check(PLACES, False, False, f"At {self._place_text(x)}", fault)
        for index, (first, last) in enumerate(pairwise(self._vertices_at)):
            if not (first and last):
                yield Check(SHAPES, False)
                continue
            along = [first[-1], *(vertex for stretch, vertex in self._extras if stretch == index), last[0]]
            wrong = [near.shape for near, far in pairwise(along) if not self._shape_is_right(index, near, far)]
            start, end, piece = self.curves[0].spans[index]
            wanted = min(shapes_of(piece, 0, end - start))
            fault = self.principles.bow if wrong and wrong[0].bow and wanted.bow else self.principles.shapes[wanted]
            yield Check(SHAPES, not wrong, True, self._stretch_text(index), fault)

    def _shape_is_right(self, stretch: int, near: Vertex, far: Vertex) -> bool:
        start, rise = self._breaks[stretch], far.left - near.right
        wanted = shapes_of(self.curves[0].pieces[stretch], near.x - start, far.x - start)
        if near.shape is not Shape.STRAIGHT:
            return near.shape in wanted
        if wanted == {Shape.CONSTANT} and abs(rise) <= 2 * self._allowed_error:
            return True
        if wanted == {Shape.STRAIGHT} and rise * self.curves[0].pieces[stretch][1] > 0:
            return True
        # Right values may hide a slight slope, or a wrong reaction may have turned it.
        sloping = any(
            len(piece := curve.pieces[stretch]) > 1 and piece[1] and not any(piece[2:]) for curve in self.curves
        )
        left = self._fits(near.right, stretch, near.x) or self._fits(near.right, stretch, start)
        return sloping and left and self._fits(far.left, stretch, far.x, self._breaks[stretch + 1])

    def _check_values(self) -> Iterator[Check]:
        """Check each value. Only the first wrong one gets a hint, since the others usually come from it."""
        found: list[tuple[float, bool, bool]] = []
        last = len(self._breaks) - 1
        for index, x in enumerate(self._breaks):
            sides = [stretch for stretch in (index - 1, index) if 0 <= stretch < last]
            for group in [[side] for side in sides] if self._has_jump(index) else [sides]:
                earns = abs(self._value_on(self.curves[0], group[0], x)) > self._allowed_error
                found.append((x, all(self._side_is_right(index, side) for side in group), earns))
            between = [value for vertex in self._vertices_at[index] for value in (vertex.left, vertex.right)][1:-1]
            places = [x, *(vertex.x for vertex in self._vertices_at[index])]
            if not all(self._fits(value, index - 1, *places) or self._fits(value, index, *places) for value in between):
                found.append((x, False, False))
        found += [(vertex.x, self._extra_is_right(stretch, vertex), False) for stretch, vertex in self._extras]
        told = False
        for x, right, earns in sorted(found):
            principle = self.principles.value_at(self._actions_at(x), x in (0, self._breaks[-1]))
            yield Check(
                VALUES,
                right,
                earns,
                f"At {self._place_text(x)}",
                "" if told else f"check the value. {sentence(principle)}",
            )
            told = told or not right

    def _peaks(self, curve: Piecewise, stretch: int) -> list[tuple[float, float]]:
        """A stretch's peaks as (x, value), if they stand clear of both its ends in place or in value."""
        start, end, piece = curve.spans[stretch]
        peaks = ((start + s, value_at(piece, s)) for s in turning_points(piece, end - start))
        clear = 2 * PEAK_TOLERANCE * self._breaks[-1]
        return [(x, v) for x, v in peaks if start + clear < x < end - clear or not self._is_flat(curve, stretch, v)]

    def _is_flat(self, curve: Piecewise, stretch: int, peak: float) -> bool:
        return any(self._near(peak, self._value_on(curve, stretch, x)) for x in self._breaks[stretch : stretch + 2])

    def _shows_peak(self, curve: Piecewise, stretch: int, x: float, value: float) -> bool:
        near = [vertex for vertex in self.trace.vertices if abs(vertex.x - x) <= PEAK_TOLERANCE * self._breaks[-1]]
        if self._is_flat(curve, stretch, value):  # rounding moves such a peak a long way
            near += [vertex for index, vertex in self._extras if index == stretch]
        return any(self._near(side, value) for vertex in near for side in (vertex.left, vertex.right))

    def _shows_peaks(self, curve: Piecewise, stretch: int) -> bool:
        if peaks := self._peaks(curve, stretch):
            return all(self._shows_peak(curve, stretch, *peak) for peak in peaks)
        first, last = self._vertices_at[stretch : stretch + 2]
        ends = ((first[-1].right, first[-1].x), (last[0].left, last[0].x)) if first and last else ()
        return bool(ends) and all(self._near(value, self._value_on(curve, stretch, x)) for value, x in ends)

    def _check_extremes(self) -> Iterator[Check]:
        """Check each peak, and the highest and lowest values where those are at breaks."""
        key, peaks, corners = self.curves[0], [], []
        for stretch in range(len(key.pieces)):
            if own := self._peaks(key, stretch):
                peaks += [value for _, value in own]
                right = any(self._shows_peaks(curve, stretch) for curve in self.curves)
                yield Check(EXTREMES, right, True, self._stretch_text(stretch), self.principles.peak)
            for index in (stretch, stretch + 1):
                corners.append((self._value_on(key, stretch, self._breaks[index]), index, stretch))
        for way in (1, -1):
            value, index, stretch = max(corners, key=lambda corner: way * corner[0])
            if way * value > max([self._allowed_error, *(way * peak for peak in peaks)]):
                yield Check(EXTREMES, self._side_is_right(index, stretch))

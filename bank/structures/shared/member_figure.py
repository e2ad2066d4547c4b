"""What the models of bars and shafts share: their loads, their fixed ends, and a side view."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import Annotated

import numpy as np
from pydantic import BeforeValidator, Field

from bank.drawing import symbols
from bank.drawing.canvas import DIMENSION, DOWN, LEFT, RIGHT, UP, Canvas, Place, Point, around, text_width
from bank.errors import ProblemError
from bank.formulas.evaluation import Values
from bank.structures.shared.labels import Labels, in_order
from bank.structures.shared.terms import Term, WordTerm, words
from bank.text.markup import Markup
from mechanics.member import Layout, Stretch

RADIUS, ROW = 24, 19

FixedEnds = Annotated[
    tuple[Annotated[WordTerm, words("left", "right", "top", "bottom", "both", "neither")], ...],
    BeforeValidator(lambda raw: [raw] if isinstance(raw, str) else raw),
    Field(max_length=2),
]


def fixed_ends(fixed: Iterable[WordTerm], ends: tuple[str, str], values: Values) -> tuple[bool, bool]:
    named = {word(values) for word in fixed}
    if strange := named - {*ends, "both", "neither"}:
        raise ProblemError(f'fixed: the ends are "{ends[0]}" and "{ends[1]}", not "{min(strange)}"')
    return bool(named & {ends[0], "both"}), bool(named & {ends[1], "both"})


def marking(labels: Labels, value: Term, label: Markup | None) -> tuple[int, str]:
    """An arrow's sense and text. A step's arrow points the way that it is written, so its sign stays hidden."""
    measure = labels.measure(value)
    sense = int(np.sign(next(iter(measure.symbols.values()), measure.value)))
    return sense, label.plain(labels.givens) if label else labels.text(measure * sense)


@dataclass
class SideView:
    """Draws a bar or a shaft from the side, with its letters, callouts and dimensions."""

    layout: Layout
    labels: Labels
    way: Point = RIGHT
    canvas: Canvas = field(default_factory=Canvas)
    # The spans that callouts take up in each row under a level member.
    _rows: dict[int, list[tuple[float, float]]] = field(default_factory=dict)

    @property
    def level(self) -> bool:
        return self.way == RIGHT

    @property
    def across(self) -> Point:
        """The side on which sizes are called out."""
        return DOWN if self.level else RIGHT

    @cached_property
    def _break_pixels(self) -> list[float]:
        """How many pixels along each break is drawn.

        A short stretch is drawn longer than it is, to leave room for its labels.
        """
        lengths = np.maximum(np.diff(self.layout.breaks), 0.7 * self.layout.length / len(self.layout.stretches))
        size = 360 if self.level else min(130 + 60 * len(lengths), 340)
        return list(accumulate(lengths / lengths.sum() * size, initial=0.0))

    @property
    def stations(self) -> tuple[tuple[float, float], ...]:
        """Each break, and how far along the figure it is."""
        return tuple(zip(self.layout.breaks, map(float, self._break_pixels), strict=True))

    def at(self, x: float) -> Point:
        if not self.layout.holds(x):
            raise ProblemError("a point or a bearing lies beyond the ends")
        return self.way * float(np.interp(x, self.layout.breaks, self._break_pixels))

    def longest(self, segment: int) -> Stretch:
        return max((s for s in self.layout.stretches if s.segment == segment), key=lambda s: s.end - s.start)

    def body(self, segment: int, radii: tuple[float, float], fill: str) -> None:
        start, end = (self.at(x) for x in self.layout.shoulders[segment : segment + 2])
        first, last = (self.across * radius for radius in radii)
        self.canvas.polygon(start + first, end + last, end - last, start - first, fill=fill)

    def bore(self, segment: int, radius: float) -> None:
        for edge in (self.across * radius, -self.across * radius):
            ends = self.layout.shoulders[segment : segment + 2]
            self.canvas.line(*(self.at(x) + edge for x in ends), width=1, dashes="5 4")

    def callout(self, foot: Point, radius: float, lines: Sequence[str], clearance: float = RADIUS + 20) -> None:
        """Write lines of text, with a leader that ends at `radius` from the axis."""
        if not (lines := [line for line in lines if line]):
            return
        if self.level:
            half = max(map(text_width, lines)) / 2 + 5
            left, right, row = foot.real - half, foot.real + half, 0
            while any(a < right and left < b for n in range(len(lines)) for a, b in self._rows.get(row + n, ())):
                row += 1
            for n in range(len(lines)):
                self._rows.setdefault(row + n, []).append((left, right))
            tail = foot + DOWN * (clearance + ROW * row)
            places = [Place(tail + DOWN * ROW * n, DOWN) for n in range(len(lines))]
        else:
            tail = foot + RIGHT * clearance
            places = [Place(tail + DOWN * ROW * (n - (len(lines) - 1) / 2), RIGHT) for n in range(len(lines))]
        symbols.arrow(self.canvas, tail, foot + self.across * radius, colour=DIMENSION, width=1)
        for line, place in zip(lines, places, strict=True):
            shifted = [Place(place.at + DOWN * ROW * rows, place.toward) for rows in (1, -1, 2, -2)]
            self.canvas.label(line, [place] if self.level else [place, *shifted], DIMENSION)

    def letter(self, points: Mapping[str, Term], radius: float = RADIUS) -> None:
        for name, place in points.items():
            edge = self.at(place(self.labels.values)) + self.across * radius
            self.canvas.label(name, around(edge, self.across, gaps=(4, 12, 22)), bold=True)

    def dimension(self, lengths: Iterable[Term], marked: Iterable[Term], clearance: float = RADIUS + 20) -> None:
        shoulders = list(accumulate(map(self.labels.measure, lengths)))
        places = in_order([shoulders[0] * 0, *shoulders, *map(self.labels.measure, marked)])
        gaps = self.labels.gaps(places)
        if self.level:
            line = clearance + ROW * (max(self._rows, default=0) + 1) + 34
            sources = [self.at(place.value) + DOWN * clearance for place in places]
            symbols.dimension_chain(self.canvas, sources, gaps, line, UP)
        else:
            sources = [self.at(place.value) + LEFT * RADIUS for place in places]
            beside = self.canvas.reach(self.at(0), self.at(self.layout.length), LEFT)
            symbols.dimension_chain(self.canvas, sources, gaps, -beside - 18, LEFT)

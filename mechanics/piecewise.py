"""A quantity along a member, as one polynomial between each pair of places where something changes."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from mechanics.errors import MechanicsError
from mechanics.numerics import NOISE, Polynomial, denoise, turning_points, value_at


@dataclass(frozen=True)
class Piecewise:
    name: str
    breaks: tuple[float, ...]
    pieces: tuple[Polynomial, ...]  # each in the distance from its own left end
    scale: float  # a typical size, against which noise is judged

    def __call__(self, x: float, side: str | None = None) -> float:
        """The value at x. A jump needs its side; an end gives the value just inside."""
        if side not in (None, "left", "right"):
            raise MechanicsError(f'the side must be "left" or "right", not "{side}"')
        slack = NOISE * self.breaks[-1]
        if not -slack <= x <= self.breaks[-1] + slack:
            raise MechanicsError(f"the {self.name} is asked for at a place beyond the ends")
        left, right = self._on_piece_at(x - slack, x), self._on_piece_at(x + slack, x)
        if side is None and abs(left - right) > 100 * NOISE * self.scale:
            raise MechanicsError(f'the {self.name} jumps there: add "left" or "right"')
        return left if side == "left" else right

    def _on_piece_at(self, probe: float, x: float) -> float:
        index = min(max(bisect_right(self.breaks, probe) - 1, 0), len(self.pieces) - 1)
        return denoise(value_at(self.pieces[index], x - self.breaks[index]), self.scale)

    @cached_property
    def critical_points(self) -> tuple[tuple[float, float], ...]:
        """(x, value) at both ends and every turning point of each piece, from the left."""
        return tuple(
            (start + s, denoise(value_at(piece, s), self.scale))
            for (start, end), piece in zip(pairwise(self.breaks), self.pieces, strict=True)
            for s in (0.0, *turning_points(piece, end - start), end - start)
        )

    @property
    def highest(self) -> float:
        return max(value for _, value in self.critical_points)

    @property
    def lowest(self) -> float:
        return min(value for _, value in self.critical_points)

    @property
    def greatest_size(self) -> float:
        return max(abs(value) for _, value in self.critical_points)

    @property
    def greatest_size_at(self) -> float:
        """The leftmost place, where several tie."""
        threshold = self.greatest_size * (1 - NOISE)
        return next(x for x, value in self.critical_points if abs(value) >= threshold)

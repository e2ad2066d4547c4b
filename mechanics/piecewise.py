"""A quantity along a member, as one polynomial between each pair of places where something changes."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from mechanics.errors import MechanicsError
from mechanics.numerics import NOISE, Polynomial, added, denoise, root_between, shifted, turning_points, value_at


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
        index = self.piece_at(probe)
        return denoise(value_at(self.pieces[index], x - self.breaks[index]), self.scale)

    def piece_at(self, x: float) -> int:
        return min(max(bisect_right(self.breaks, x) - 1, 0), len(self.pieces) - 1)

    @property
    def spans(self) -> list[tuple[float, float, Polynomial]]:
        """Each piece with its two ends."""
        return [(start, end, piece) for (start, end), piece in zip(pairwise(self.breaks), self.pieces, strict=True)]

    def merged(self) -> "Piecewise":
        """The same curve without terms that are only noise, or breaks at which nothing changes."""

        def clean(piece: Polynomial) -> Polynomial:
            terms = [denoise(c, 100 * self.scale / self.breaks[-1] ** power) for power, c in enumerate(piece)]
            return tuple(terms[: max((power for power, c in enumerate(terms) if c), default=0) + 1])

        starts, pieces = [0.0], [clean(self.pieces[0])]
        for start, _, piece in self.spans[1:]:
            if any(clean(added(piece, shifted(pieces[-1], start - starts[-1]), -1))):
                starts.append(start)
                pieces.append(clean(piece))
        return Piecewise(self.name, (*starts, self.breaks[-1]), tuple(pieces), self.scale)

    @cached_property
    def critical_points(self) -> tuple[tuple[float, float], ...]:
        """(x, value) at both ends and every turning point of each piece, from the left."""
        return tuple(
            (start + s, denoise(value_at(piece, s), self.scale))
            for start, end, piece in self.spans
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
        """Where the absolute value is greatest. The leftmost place wins a tie."""
        threshold = self.greatest_size * (1 - NOISE)
        return next(x for x, value in self.critical_points if abs(value) >= threshold)

    @property
    def highest_at(self) -> float:
        threshold = self.highest - NOISE * self.greatest_size
        return next(x for x, value in self.critical_points if value >= threshold)

    @property
    def peaks(self) -> list[float]:
        """The turning points that lie between the breaks."""
        slack = 1e-6 * self.breaks[-1]
        return [x for x, _ in self.critical_points if all(abs(x - place) > slack for place in self.breaks)]

    @cached_property
    def sign_changes(self) -> tuple[float, ...]:
        """Where the sign changes, from the left, jumps across zero included.

        A stretch of zero counts where it starts.
        """
        points, found = self.critical_points, []
        signed = [index for index, (_, value) in enumerate(points) if value]
        for before, after in pairwise(signed):
            if (points[before][1] < 0) == (points[after][1] < 0):
                continue
            (low, _), (high, value) = points[before : before + 2]
            if not value or high - low <= NOISE * self.breaks[-1]:
                found.append(high)
            else:
                index = bisect_right(self.breaks, (low + high) / 2) - 1
                start = self.breaks[index]
                found.append(start + root_between(self.pieces[index], low - start, high - start))
        return tuple(found)

    @property
    def integral_of_square(self) -> float:
        return sum(
            a * b * (end - start) ** (i + j + 1) / (i + j + 1)
            for start, end, piece in self.spans
            for i, a in enumerate(piece)
            for j, b in enumerate(piece)
        )

"""The spread of an assignment's scores."""

from collections import Counter
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property
from statistics import mean, median
from typing import NamedTuple

BANDS = 10


class Band(NamedTuple):
    low: int  # in percent, and included
    high: int  # included only at 100
    students: int


@dataclass(frozen=True)
class Spread:
    scores: list[Decimal]
    out_of: Decimal

    @cached_property
    def bands(self) -> list[Band]:
        counts = Counter(min(int(score * BANDS // self.out_of), BANDS - 1) for score in self.scores)
        return [Band(100 * index // BANDS, 100 * (index + 1) // BANDS, counts[index]) for index in range(BANDS)]

    @property
    def summary(self) -> list[tuple[str, Decimal]]:
        scores = self.scores
        figures = {"Lowest": min(scores), "Median": median(scores), "Mean": mean(scores), "Highest": max(scores)}
        return [(name, value.quantize(Decimal("0.01"), ROUND_HALF_UP)) for name, value in figures.items()]

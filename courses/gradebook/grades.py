"""Works out a course grade from the scores that count. Pure functions, exact until the last rounding."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple


class CountedScore(NamedTuple):
    assignment_id: int
    category_id: int | None
    earned: Decimal
    possible: Decimal
    pending: bool = False


class CategoryRule(NamedTuple):
    weight: Decimal
    drop_lowest: int


@dataclass(frozen=True)
class Subtotal:
    earned: Decimal
    possible: Decimal
    dropped: frozenset[int]  # assignments
    pending: bool
    weight: Fraction  # its share of the grade, from 0 to 1

    @property
    def ratio(self) -> Fraction:
        return Fraction(self.earned) / Fraction(self.possible)

    @property
    def percent(self) -> Decimal | None:
        return None if self.pending else as_percent(self.ratio)

    @property
    def weight_percent(self) -> Decimal:
        return as_percent(self.weight)


@dataclass(frozen=True)
class Grade:
    subtotals: Mapping[int | None, Subtotal]  # for each category in which something counts

    @property
    def pending(self) -> bool:
        return any(subtotal.pending and subtotal.weight for subtotal in self.subtotals.values())

    @property
    def percent(self) -> Decimal | None:
        """The grade in percent. None while nothing counts, or something that counts is not wholly marked."""
        weighed = [subtotal.weight * subtotal.ratio for subtotal in self.subtotals.values() if subtotal.weight]
        return as_percent(sum(weighed, Fraction(0))) if weighed and not self.pending else None

    @property
    def dropped(self) -> set[int]:
        return {pk for subtotal in self.subtotals.values() for pk in subtotal.dropped}


def as_percent(ratio: Fraction) -> Decimal:
    """Returns a ratio in percent, to the hundredth, with a half rounded up."""
    return Decimal((ratio.numerator * 20_000 + ratio.denominator) // (2 * ratio.denominator)).scaleb(-2)


def course_grade(scores: Iterable[CountedScore], categories: Mapping[int, CategoryRule]) -> Grade:
    rules: dict[int | None, CategoryRule] = (
        dict(categories.items()) if categories else {None: CategoryRule(Decimal(1), 0)}
    )
    groups = defaultdict(list)
    for score in scores:
        # One that is worth nothing must neither use up a drop nor be the one that is kept.
        if score.possible and score.category_id in rules:
            groups[score.category_id].append(score)
    all_weight = Fraction(sum(rules[category].weight for category in groups)) or 1
    subtotals = {}
    for category, group in groups.items():
        pending = any(score.pending for score in group)
        kept = group if pending else best_kept(group, rules[category].drop_lowest)
        dropped = frozenset(s.assignment_id for s in group) - {s.assignment_id for s in kept}
        subtotals[category] = Subtotal(*_sums(kept), dropped, pending, Fraction(rules[category].weight) / all_weight)
    return Grade(subtotals)


def best_kept(scores: Sequence[CountedScore], drop: int) -> Sequence[CountedScore]:
    """What remains after the drops that help most, which with unequal points need not be the lowest percentages.

    Dinkelbach's method: keep those that lie furthest above the ratio so far, until it stops rising.
    """
    drop = min(drop, len(scores) - 1)
    if not drop:
        return scores
    earned, possible = _sums(scores[drop:])
    while True:
        surplus = sorted((s.earned * possible - earned * s.possible, index) for index, s in enumerate(scores))[drop:]
        kept = [scores[index] for _, index in surplus]
        if sum(amount for amount, _ in surplus) <= 0:
            return kept
        earned, possible = _sums(kept)


def _sums(scores: Sequence[CountedScore]) -> tuple[Decimal, Decimal]:
    return sum((s.earned for s in scores), Decimal(0)), sum((s.possible for s in scores), Decimal(0))

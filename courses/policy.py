"""Which answers count, and what they earn. Pure functions of the marks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import ROUND_HALF_UP, Decimal

from grading.verdicts import Judgement, Verdict


@dataclass(frozen=True, eq=False)
class Answer:
    typed: str
    received_at: datetime
    judgement: Judgement | None  # none until it is marked
    decimal_comma: bool = False


@dataclass(frozen=True)
class Standing:
    """Where one part stands, after everything sent for it."""

    answers: tuple[Answer, ...]
    counted: Answer | None
    latest: Answer | None  # the last that was within the rules, whose verdict the student is shown
    attempts_left: int | None = None
    locked: bool = False

    @property
    def pending(self) -> bool:
        return any(answer.judgement is None for answer in self.answers)

    @property
    def credit(self) -> float:
        return self.counted.judgement.credit if self.counted and self.counted.judgement else 0.0


def best_counts(answers: Sequence[Answer], attempts: int | None) -> Standing:
    """For verdicts shown at once. An attempt is a different value, so sending one again is free.

    The limit is applied here and not at the door, so that requests which race cannot exceed it.
    """
    tried: set[str] = set()
    counted, latest, best, right = None, None, -1.0, False
    for answer in answers:
        judgement = answer.judgement
        if right or (len(tried) == attempts and not (judgement and judgement.fingerprint in tried)):
            continue
        latest = answer
        if judgement and judgement.verdict.uses_attempt:
            tried.add(judgement.fingerprint)
            right = judgement.verdict is Verdict.CORRECT
            if right or judgement.credit >= best:
                counted, best = answer, judgement.credit
    left = None if attempts is None else attempts - len(tried)
    return Standing(tuple(answers), counted, latest, left, locked=right or left == 0)


def last_counts(answers: Sequence[Answer]) -> Standing:
    """For hidden verdicts: the last readable answer counts, and nothing locks."""
    readable = [answer for answer in answers if answer.judgement and answer.judgement.verdict.uses_attempt]
    return Standing(tuple(answers), readable[-1] if readable else None, answers[-1] if answers else None)


def points_earned(points: Decimal, parts: Iterable[tuple[float, float]]) -> Decimal:
    """From each part's weight and credit, to the hundredth."""
    pairs = [(Decimal(str(weight)), Decimal(str(credit))) for weight, credit in parts]
    earned = points * sum(weight * credit for weight, credit in pairs) / sum(weight for weight, _ in pairs)
    return earned.quantize(Decimal("0.01"), ROUND_HALF_UP)

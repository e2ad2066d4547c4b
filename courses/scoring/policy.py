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
    number: int = 0  # of its submission
    percent_kept: int = 100  # less if it was late
    on_paper: bool = False  # staff entered it, so no limit or penalty applies


@dataclass(frozen=True)
class PartStanding:
    """One part's answers, which of them counts, its credit, and the attempts that are left."""

    answers: tuple[Answer, ...]
    counted: Answer | None
    latest: Answer | None  # the last that was within the rules, whose verdict the student is shown
    earned: float = 0.0
    attempts_left: int | None = None
    locked: bool = False
    penalised: bool = False
    late: bool = False
    kept: float = 0.0  # what it earned before a regrade
    override: float | None = None

    @property
    def pending(self) -> bool:
        return any(answer.judgement is None for answer in self.answers)

    @property
    def credit(self) -> float:
        return max(self.earned, self.kept) if self.override is None else self.override


def best_counts(
    answers: Sequence[Answer], attempts: int | None, penalty: int = 0, refunds: Sequence[int] = ()
) -> PartStanding:
    """Scores a part by its best attempt, as when verdicts are shown at once.

    An attempt is a different value, so sending one again is free.

    The limit is applied here and not at the door, so that requests which race cannot exceed it.
    `refunds` are the submissions after which a regrade gave the attempts back.
    """
    shares: dict[str, float] = {}  # for each value tried, what its penalty leaves
    worth: list[tuple[Answer, float]] = []
    coming, spent, latest, right = sorted(refunds), 0, None, False
    for answer in answers:
        while coming and answer.number > coming[0]:
            coming, spent = coming[1:], 0
        judgement = answer.judgement
        free = answer.on_paper or (judgement is not None and judgement.fingerprint in shares)
        if right or (attempts is not None and spent >= attempts and not free):
            continue
        latest = answer
        if judgement and judgement.verdict.uses_attempt:
            shares.setdefault(judgement.fingerprint, 1 if free or coming else max(100 - penalty * spent, 0) / 100)
            spent += not free
            worth.append((answer, judgement.credit * shares[judgement.fingerprint]))
            right = judgement.verdict is Verdict.CORRECT
    left = None if attempts is None else attempts if coming else attempts - spent
    counted, best = max(reversed(worth), key=lambda pair: pair[1], default=(None, 0.0))
    earned = _after_lateness(worth, best)
    penalised = bool(counted and counted.judgement and best < counted.judgement.credit)
    return PartStanding(tuple(answers), counted, latest, earned, left, right or left == 0, penalised, earned < best)


def last_counts(answers: Sequence[Answer]) -> PartStanding:
    """Scores a part by its last readable answer, as when verdicts are hidden. Nothing locks."""
    worth = [(a, a.judgement.credit) for a in answers if a.judgement and a.judgement.verdict.uses_attempt]
    counted, last = worth[-1] if worth else (None, 0.0)
    earned = _after_lateness(worth, last)
    return PartStanding(tuple(answers), counted, answers[-1] if answers else None, earned, late=earned < last)


def _after_lateness(worth: Iterable[tuple[Answer, float]], final: float) -> float:
    """Returns the credit that is left after late penalties.

    Each part of the final credit is worth what it was when the student first gained it.
    """
    held = earned = 0.0
    for answer, credit in sorted(worth, key=lambda pair: -pair[0].percent_kept):
        gained = max(min(credit, final) - held, 0)
        held, earned = held + gained, earned + gained * answer.percent_kept / 100
    return final if abs(earned - final) < 1e-12 else round(earned, 12)


def points_earned(points: Decimal, parts: Iterable[tuple[float, float]]) -> Decimal:
    """Returns the share of `points` earned, to the hundredth, from each part's weight and credit."""
    pairs = [(Decimal(str(weight)), Decimal(f"{credit:.12g}")) for weight, credit in parts]
    earned = points * sum(weight * credit for weight, credit in pairs) / sum(weight for weight, _ in pairs)
    return earned.quantize(Decimal("0.01"), ROUND_HALF_UP)


def plain_points(points: Decimal) -> str:
    return f"{points.normalize():f}"

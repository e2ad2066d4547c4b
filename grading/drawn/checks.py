"""Combines the many small checks of a drawing into its verdict, credit and feedback."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from hashlib import sha256

from grading.reading.base import Reading
from grading.verdicts import CARRIED, Judgement, MarkingSettings, Verdict

REVERSED_CREDIT = 0.5
# A drawing is taken to be in the opposite convention if, turned over, it earns this much and more than it does now.
REVERSED_FROM = 0.7
MOST_FAULTS = 3


@dataclass(frozen=True)
class Check:
    """One thing that a drawing has right or wrong, such as a value or a jump."""

    aspect: str
    right: bool
    # A zero or an extra point can lose credit but not earn it, or an empty or padded drawing would pay.
    earns: bool = True
    where: str = ""  # "At …" or "From … to …"
    fault: str = ""  # the principle, if it is worth naming when this is wrong


@dataclass(frozen=True)
class Comparison:
    """All the checks of a drawing against one possible right answer, and the score that they give."""

    checks: tuple[Check, ...]
    weights: Mapping[str, float]  # of the aspects
    worth: float = 1.0  # of a drawing that passes every check

    @property
    def right(self) -> bool:
        return all(check.right for check in self.checks) and any(check.earns for check in self.checks)

    @property
    def shares(self) -> dict[str, float]:
        """The share of each aspect's checks that passed."""
        counted = {
            a: [c.right for c in self.checks if c.aspect == a and (c.earns or not c.right)] for a in self.weights
        }
        return {aspect: sum(rights) / len(rights) for aspect, rights in counted.items() if rights}

    @property
    def score(self) -> float:
        shares = self.shares
        earned = sum(self.weights[aspect] * share for aspect, share in shares.items())
        return self.worth * earned / (sum(self.weights[aspect] for aspect in shares) or 1)

    @property
    def unearned(self) -> "Comparison":
        """A copy in which checks can lose credit, but none can earn it."""
        return replace(self, checks=tuple(replace(check, earns=False) for check in self.checks))

    @property
    def summary(self) -> str:
        right, wrong = ([a for a, share in self.shares.items() if (share == 1) is good] for good in (True, False))
        return f"{f'Right: the {_listed(right)}. ' if right else ''}Look again at the {_listed(wrong)}."

    def hint(self, key: "Comparison") -> str:
        """Describe the faults: one at each place, and each principle once.

        What is right by the `key` is never called a fault.
        """
        wrong = {(check.aspect, check.where) for check in key.checks if not check.right}
        told: dict[str, str] = {}
        for check in self.checks:
            if not check.right and (check.aspect, check.where) in wrong and check.fault not in ("", *told.values()):
                told.setdefault(check.where, check.fault)
        return " ".join(f"{where}: {fault}" for where, fault in list(told.items())[:MOST_FAULTS])


def _listed(words: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def sentence(clause: str) -> str:
    """The clause with a capital first letter, unless that is σ."""
    return clause if clause.startswith("σ") else clause[:1].upper() + clause[1:]


def first_principle(hint: str) -> str:
    """The first fault in a hint, without its place."""
    faults = re.split(r"(?:^| )(?:At|From) [\dXYσ][^:]*: ", hint)
    return sentence(next(filter(None, faults), ""))


def best(comparisons: Iterable[Comparison]) -> Comparison:
    """The comparison with the highest score. The first wins a tie."""
    return max(comparisons, key=lambda comparison: round(comparison.score, 9))


@dataclass(frozen=True)
class Outcome:
    """How a drawing compares with the key, and with what follows from the student's earlier answers."""

    direct: Comparison  # with the key, or what follows from answers that were accepted
    followed: Comparison  # the same, or what follows from wrong ones if that is nearer
    follows: bool  # wholly, though perhaps from an answer that is worth too little to be the `followed` one

    @classmethod
    def of(cls, direct: list[Comparison], own: list[Comparison]) -> "Outcome":
        return cls(best(direct), best(direct + own), any(comparison.right for comparison in direct + own))

    @property
    def hint(self) -> str:
        return self.followed.hint(self.direct) or self.direct.hint(self.direct)

    def credit(self, settings: MarkingSettings) -> float:
        """The credit earned: in full for what is right, and a carried error's share for what only follows."""
        return self.direct.score + (self.followed.score - self.direct.score) * settings.carried_credit


def judgement(
    reading: Reading,
    values: object,
    drawn: Outcome,
    turned_over: Outcome | None,
    convention: str,
    settings: MarkingSettings,
) -> Judgement:
    """The verdict, credit and feedback for a drawing.

    `values` are all that the drawing says, and `convention` is the hint for one that is upside down.
    """
    credit, remark, hint = drawn.credit(settings), "", ""
    if drawn.direct.right:
        verdict, credit = Verdict.CORRECT, 1.0
    elif drawn.follows:
        verdict, remark = Verdict.CARRIED, CARRIED
    else:
        verdict, remark, hint = Verdict.INCORRECT, drawn.followed.summary, drawn.hint
        if turned_over and turned_over.followed.score > max(drawn.followed.score, REVERSED_FROM):
            credit = max(credit, REVERSED_CREDIT * turned_over.credit(settings))
            remark, hint = "", convention if turned_over.follows else f"{convention} {turned_over.hint}".strip()
        elif drawn.followed.score > drawn.direct.score:
            remark += " What follows from an earlier error of yours earns some credit."
    feedback = f"{remark} {reading.note}".strip()
    return Judgement(verdict, round(credit, 4), str(reading), feedback, sha256(repr(values).encode()).hexdigest(), hint)

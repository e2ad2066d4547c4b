"""What marking gives back for each part, and the settings that it takes."""

from dataclasses import dataclass
from enum import StrEnum


class Verdict(StrEnum):
    CORRECT = "correct"
    CARRIED = "carried"  # right, given the student's own earlier wrong answer
    INCORRECT = "incorrect"
    UNREADABLE = "unreadable"
    BLANK = "blank"

    @property
    def uses_attempt(self) -> bool:
        return self not in (Verdict.UNREADABLE, Verdict.BLANK)


@dataclass(frozen=True)
class Judgement:
    """The result of marking one part: its verdict, its credit, and what the student is told."""

    verdict: Verdict
    credit: float = 0.0
    read_as: str = ""
    feedback: str = ""  # plain text, which never states the key
    # The same for two answers that say the same thing, so that sending one again costs nothing.
    fingerprint: str = ""
    hint: str = ""  # the slip that was diagnosed, kept apart because an assignment may not show it

    @property
    def outcome(self) -> str:
        """The verdict, as a page names it."""
        return "partial" if self.verdict is Verdict.INCORRECT and self.credit else self.verdict

    def remarks(self, hints: bool = True) -> str:
        return f"{self.hint} {self.feedback}".strip() if hints else self.feedback


@dataclass(frozen=True)
class MarkingSettings:
    carried_credit: float = 0.5


CARRIED = "This follows correctly from an earlier answer of yours that is wrong."

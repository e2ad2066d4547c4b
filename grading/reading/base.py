"""What every reader of an answer gives back."""

from typing import Protocol


class Reading(Protocol):
    """What was understood from a typed answer. As a string, it is that in plain text."""

    @property
    def latex(self) -> str:
        """The reading as LaTeX, or "" where there is nothing to typeset."""

    @property
    def note(self) -> str:
        """Any guess made in reading it that the student should be told of."""

"""The base class of markers, which read and judge the answers to one kind of part."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from typing import TYPE_CHECKING, Generic, TypeVar

from bank.instance import Instance
from bank.scope import Scope
from bank.steps import Step
from bank.text.markup import Markup
from grading.reading.base import Reading
from grading.verdicts import Judgement

if TYPE_CHECKING:
    from grading.script import Script


S = TypeVar("S", bound=Step)
R = TypeVar("R", bound=Reading)


class Marker(ABC, Generic[S, R]):
    counts_items = False  # a class's results count `wrong_items`, and not the hints that were given

    @abstractmethod
    def read(self, instance: Instance, step: S, typed: str, decimal_comma: bool) -> R:
        """Reads typed text, or raises UnreadableError. It must not look at the key."""

    @abstractmethod
    def judge(self, script: "Script", step: S, reading: R) -> Judgement:
        """Gives an answer its verdict and credit."""

    def carried(self, instance: Instance, step: S, reading: R, scope: Scope) -> float | str | None:
        """Returns the value that this answer gives a later part's working, if it gives one."""
        return None

    def principle(self, hint: str) -> str:
        """Returns the hint without what is one student's own, so that a class's mistakes can be counted."""
        return hint

    def wrong_items(self, instance: Instance, step: S, reading: R) -> list[tuple[str, Markup]]:
        """Lists the items that an answer has wrong, each as a label and the author's text for the item."""
        return []

    def ratio_to_key(self, instance: Instance, step: S, reading: R) -> float | None:
        """Returns the answer as a multiple of the key, if it is one. Students who make one slip agree in this."""
        return None

    def comparable(self, reading: R) -> Hashable:
        """Returns a value that is equal for two students who gave the same answer, where it has no such ratio."""
        return str(reading)

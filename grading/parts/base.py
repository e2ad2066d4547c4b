from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Generic, TypeVar

from bank.instance import Instance
from bank.scope import Scope
from bank.steps import Step
from grading.reading.base import Reading
from grading.verdicts import Judgement

if TYPE_CHECKING:
    from grading.script import Script


S = TypeVar("S", bound=Step)
R = TypeVar("R", bound=Reading)


class Marker(ABC, Generic[S, R]):
    @abstractmethod
    def read(self, instance: Instance, step: S, typed: str, decimal_comma: bool) -> R:
        """Raises UnreadableError. It must not look at the key."""

    @abstractmethod
    def judge(self, script: "Script", step: S, reading: R) -> Judgement: ...

    def carried(self, instance: Instance, step: S, reading: R, scope: Scope) -> float | str | None:
        """The value that this answer gives a later part's working, if it gives one."""
        return None

    def principle(self, hint: str) -> str:
        """The hint without what is one student's own, so that a class's mistakes can be counted."""
        return hint

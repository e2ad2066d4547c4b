"""What every kind of step provides. With `ask`, a step is a part that the student answers."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field, PlainValidator

from bank.drawing.canvas import Figure
from bank.drawn.axes import Axes
from bank.errors import ProblemError
from bank.formulas import latex
from bank.formulas.analysis import Namespace, Type
from bank.formulas.formula import Formula
from bank.schema import FormulaKey, MarkupKey, Table
from bank.text.markup import Markup, Passage
from bank.units.quantity import System
from bank.units.unit import NO_UNIT, Unit, parse_unit
from bank.working import Working

if TYPE_CHECKING:
    from bank.equation import Equation
    from bank.instance import Instance
    from bank.problem_file import ProblemFile
    from bank.scope import Scope

# What a variant stores for a step, as JSON. Its form is up to the step's kind.
Key = Any


def _units(raw: object) -> dict[System, Unit]:
    match raw:
        case str():
            return {"si": parse_unit(raw), "us": parse_unit(raw)}
        case {"si": str(si), "us": str(us), **others} if not others:
            if parse_unit(si).dimension != parse_unit(us).dimension:
                raise ProblemError(f'"{si}" and "{us}" have different dimensions')
            return {"si": parse_unit(si), "us": parse_unit(us)}
    raise ProblemError('must be like "MPa" or { si = "MPa", us = "ksi" }')


UnitKey = Annotated[dict[System, Unit], PlainValidator(_units)]


@dataclass(frozen=True)
class Prompt:
    """How a part is to be answered. It holds nothing of the key."""

    placeholder: str = ""
    guide: Passage | None = None
    options: tuple[tuple[str, Passage], ...] = ()  # each with the letter that stands for it
    multiple: bool = False
    axes: Axes | None = None  # for an answer that is drawn

    @property
    def is_typed(self) -> bool:
        return not (self.options or self.axes)


class Reason(Table):
    text: MarkupKey
    when: FormulaKey | None = None


def _reasons(raw: object) -> object:
    entries = raw if isinstance(raw, list) else [raw]
    return [entry if isinstance(entry, dict) else {"text": entry} for entry in entries]


class Step(Table):
    name: str
    kind: str = ""
    unit: UnitKey = {"si": NO_UNIT, "us": NO_UNIT}
    symbol: Annotated[str, Field(min_length=1, max_length=100)] | None = None
    explain: Annotated[tuple[Reason, ...], BeforeValidator(_reasons), Field(max_length=20)] = ()
    when: FormulaKey | None = None  # a solution leaves the step out unless this holds
    ask: MarkupKey | None = None
    points: float = Field(1.0, gt=0, le=1000)

    implied_by: ClassVar[str] = ""  # a key that only this kind has, so that `kind` may be left out
    one_attempt: ClassVar[bool] = False
    open_ended: ClassVar[bool] = False  # it has many right answers, and later parts follow the student's own
    drawn: ClassVar[bool] = False

    @property
    def latex(self) -> str:
        return self.symbol or latex.symbol(self.name)

    @property
    def worked_by(self) -> Formula | None:
        return None

    @property
    def names(self) -> tuple[str, ...]:
        """The givens, steps and models that it is worked from."""
        return self.worked_by.names if self.worked_by else ()

    @property
    def gives(self) -> Type | None:
        """What its name means in a later formula, if it has a value."""
        return None

    @property
    def coordinates(self) -> Mapping[str, Type]:
        """Names of its own, without which it has no value."""
        return {}

    @property
    def texts(self) -> Iterator[tuple[str, Markup]]:
        """Besides `ask`, the texts that a student may see before the solution."""
        yield from ()

    def unit_in(self, instance: "Instance") -> Unit:
        return self.unit[instance.units]

    def explanation(self, instance: "Instance") -> Passage | None:
        texts = [one.text.source for one in self.explain if not one.when or one.when.holds(instance.scope)]
        return Markup(" ".join(texts)).passage(instance.shown, inline=False) if texts else None

    @abstractmethod
    def check(self, problem: "ProblemFile", earlier: Namespace, everything: Namespace) -> None:
        """Raises what is wrong with it whatever the numbers."""

    def value(self, scope: "Scope") -> float | str:
        raise ProblemError(f"a {self.kind} has no value")

    def solve(self, scope: "Scope", seed: int) -> Key:
        return scope[self.name]

    def unfairness(self, instance: "Instance") -> str | None:
        """Why this part would mark a student unfairly with these numbers."""
        return None

    def vet(self, instance: "Instance") -> None:
        """Raises a fault of the author's that these numbers show."""

    @abstractmethod
    def prompt(self, instance: "Instance") -> Prompt: ...

    @abstractmethod
    def result(self, instance: "Instance") -> Passage:
        """The key as a solution prints it."""

    @abstractmethod
    def record(self, instance: "Instance") -> dict[str, object]:
        """The key as `problems show --json` gives it: a `value`, and whatever else says what the key is."""

    def equation(self, instance: "Instance") -> "Equation | None":
        return None

    def figure(self, instance: "Instance", drawing: Any = None) -> Figure | None:
        """The key of a drawn part, under the student's own drawing if there is one."""
        return None

    def repeats(self, model: str, working: Working) -> bool:
        """Whether its figure already shows this piece of a model's working."""
        return False

    def working(self, instance: "Instance") -> list[Working]:
        return []

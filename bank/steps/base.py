"""The base class of every kind of step. With `ask`, a step is a part that the student answers."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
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
from bank.steps.made_up import MadeUpAnswers
from bank.text.markup import Markup, Passage
from bank.units.quantity import Quantity, System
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
    """Describes how a part is answered, on a page and on paper. It holds nothing of the key."""

    placeholder: str = ""
    guide: Passage | None = None
    options: tuple[tuple[str, Passage], ...] = ()  # each with the letter that stands for it
    multiple: bool = False
    axes: Axes | None = None  # for an answer that is drawn
    # A page shows templates/answering/fields/FIELD.html, and loads kingpost/static/fields/FIELD.js if there is one.
    field: str = "text"
    short: bool = False  # on paper, a small box beside the ask will do, where otherwise it is as wide as the page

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
    """A [[step]] of a problem file. A subclass is a kind, and holds all that other code needs to know of it."""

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
    drawn: ClassVar[bool] = False  # on paper, staff give it points instead of entering the answer
    help_heading: ClassVar[str] = ""  # of its section in docs/answers.md, to which its field links
    # The keys that decide what is accepted without being in the stored key. A change to one calls for a regrade.
    accepting_keys: ClassVar[tuple[str, ...]] = ()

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
        """The type that its name has in a later formula, or None if it has no value."""
        return None

    @property
    def coordinates(self) -> Mapping[str, Type]:
        """The coordinates that it defines, such as x along a member. It has a value only where they have one."""
        return {}

    @property
    def texts(self) -> Iterator[tuple[str, Markup]]:
        """The texts, besides `ask`, that a student may see before the solution."""
        yield from ()

    @property
    def mistake_hints(self) -> tuple[Markup, ...]:
        """The hints of the author's mistakes, by which a class's wrong answers are grouped."""
        return ()

    @property
    def tolerance_share(self) -> float | None:
        """Its `tolerance` as a share of the key, for staff to correct. None unless one percentage says it all."""
        return None

    @property
    def takes_unit(self) -> bool:
        """Whether a paper's box and a sheet's column state a unit, which a bare number then takes."""
        return False

    @property
    def takes_sense(self) -> bool:
        """Whether such a bare number may be followed by T or C, for tension or compression."""
        return False

    def unit_in(self, instance: "Instance") -> Unit:
        return self.unit[instance.units]

    def explanation(self, instance: "Instance") -> Passage | None:
        texts = [one.text.source for one in self.explain if not one.when or one.when.holds(instance.scope)]
        return Markup(" ".join(texts)).passage(instance.shown, inline=False) if texts else None

    @abstractmethod
    def check(self, problem: "ProblemFile", earlier: Namespace, everything: Namespace) -> None:
        """Raises ProblemError for a fault that does not depend on the numbers."""

    def value(self, scope: "Scope") -> float | str:
        raise ProblemError(f"a {self.kind} has no value")

    def solve(self, scope: "Scope", seed: int) -> Key:
        return scope[self.name]

    def unfairness(self, instance: "Instance") -> str | None:
        """Says why this part would mark a student unfairly with these numbers, if it would."""
        return None

    def vet(self, instance: "Instance") -> None:
        """Raises ProblemError for an author's fault that these numbers show."""

    @abstractmethod
    def prompt(self, instance: "Instance") -> Prompt: ...

    @abstractmethod
    def result(self, instance: "Instance") -> Passage:
        """The key as a solution prints it."""

    @abstractmethod
    def record(self, instance: "Instance") -> dict[str, object]:
        """The key as `problems show --json` gives it: a `value`, and whatever else says what the key is."""

    @abstractmethod
    def made_up_answers(self, instance: "Instance", own: Mapping[str, float | str]) -> MadeUpAnswers:
        """Invents right and wrong answers for a student whose earlier answers had the values in `own`."""

    def key_summary(self, instances: Sequence["Instance"]) -> str:
        """Says in a few words how the key varies over these variants, for an author who publishes the problem."""
        results = list(dict.fromkeys(self.result(instance).plain for instance in instances[:10]))
        return "; ".join(results[:3]) + ("; …" if len(results) > 3 else "")

    def equation(self, instance: "Instance") -> "Equation | None":
        return None

    def figure(self, instance: "Instance", drawing: Any = None) -> Figure | None:
        """Draws the key of a drawn part, under the student's own drawing if there is one."""
        return None

    def repeats(self, model: str, working: Working) -> bool:
        """Whether its figure already shows this piece of a model's working."""
        return False

    def working(self, instance: "Instance") -> list[Working]:
        return []


def value_range(values: Sequence[float], unit: Unit) -> str:
    """Writes the least and greatest of values in SI, as "5 kN to 15 kN"."""
    return " to ".join(dict.fromkeys(str(Quantity.rounded(end, unit, 3)) for end in (min(values), max(values))))

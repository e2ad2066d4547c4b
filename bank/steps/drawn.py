"""The base class of the kinds of part that are drawn. Each names a model, which has the key."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar, Self

from pydantic import model_validator

from bank.errors import ProblemError, suggestion
from bank.formulas.analysis import Namespace
from bank.instance import Instance
from bank.problem_file import ProblemFile
from bank.steps.base import Step
from bank.steps.calculation import Share
from bank.structures.shared.base import Structure
from bank.text.markup import Passage
from bank.units.dimension import Dimension
from bank.units.quantity import Quantity
from bank.units.unit import Unit

# Not the factor by which made-up numbers are wrong, or a made-up drawing would follow from them.
MISDRAWN = 1.9


class DrawnStep(Step):
    model: str
    tolerance: Share = 0.02

    drawn = True
    drawn_from: ClassVar[str]  # the kinds of model that will do, in words
    accepting_keys: ClassVar[tuple[str, ...]] = ("tolerance",)
    # The keys that say what is drawn of the model. Each has its possible values, with the editor's words for them.
    subject_keys: ClassVar[Mapping[str, Mapping[str, str]]] = {}

    @model_validator(mode="before")
    @classmethod
    def _always_asked(cls, raw: Any) -> Any:
        return {"ask": cls.usual_ask(raw)} | raw if isinstance(raw, dict) else raw

    @model_validator(mode="after")
    def _check_tolerance(self) -> Self:
        if not 0.005 <= self.tolerance <= 0.2:
            raise ProblemError("tolerance: must be from 0.5%, which three figures can meet, to 20%")
        return self

    @classmethod
    @abstractmethod
    def usual_ask(cls, raw: dict[str, Any]) -> str: ...

    @property
    @abstractmethod
    def dimension(self) -> Dimension: ...

    @abstractmethod
    def suits(self, model: Structure[Any]) -> bool: ...

    @abstractmethod
    def key_drawing(self, instance: Instance) -> Any:
        """Returns the key in the form of a student's drawing."""

    @property
    def names(self) -> tuple[str, ...]:
        return (self.model,)

    @property
    def tolerance_share(self) -> float:
        return self.tolerance

    def unit_in(self, instance: Instance) -> Unit:
        return self.unit[instance.units] if self.unit["si"].powers else self.usual_unit(instance)

    @abstractmethod
    def usual_unit(self, instance: Instance) -> Unit: ...

    def check(self, problem: ProblemFile, earlier: Namespace, everything: Namespace) -> None:
        if self.model not in problem.models:
            known = suggestion(self.model, problem.models) or f"; the models are {', '.join(problem.models) or 'none'}"
            raise ProblemError(f'model: there is no model "{self.model}"{known}')
        if not self.suits(problem.models[self.model]):
            raise ProblemError(f'model: "{self.model}" is a {problem.models[self.model].kind}; {self.drawn_from}')
        if self.model in earlier.withheld:
            raise ProblemError(earlier.withheld[self.model])
        if any(problem.steps[name].open_ended for name in problem.ancestors[self.name]):
            raise ProblemError(f'model: "{self.model}" depends on a design, so it has no one right drawing')
        if self.unit["si"].powers and self.unit["si"].dimension != self.dimension:
            raise ProblemError(f"unit: must be {self.dimension}, or left out")

    def result(self, instance: Instance) -> Passage:
        return Passage.of(str(self.key_drawing(instance)))

    def record(self, instance: Instance) -> dict[str, object]:
        return {"value": self.key_drawing(instance).spelling}


def greatest_given(instance: Instance, dimension: Dimension) -> float:
    sizes = (given for given in instance.givens.values() if isinstance(given, Quantity))
    return max((abs(size.si) for size in sizes if size.unit.dimension == dimension), default=0.0)

"""What every kind of model provides: results for steps to use, a figure, and its own working."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Generic, Literal, TypeVar

from pydantic import Field

from bank.formulas.analysis import Signature, Type
from bank.formulas.evaluation import Values
from bank.schema import Table
from bank.structures.shared.labels import Labels
from bank.structures.shared.terms import Conditional, Expression, Term
from bank.text.markup import Markup
from bank.units.dimension import Dimension
from bank.units.quantity import System
from bank.units.unit import Unit
from bank.working import Exhibit, Working

Solver = TypeVar("Solver")
Leaf = TypeVar("Leaf")


@dataclass(frozen=True)
class Result:
    """A value that a step's formula can ask of a model, such as `beam.max_moment`."""

    returns: Dimension
    symbol: str  # LaTeX; a # takes the first argument, as in F_{#}, and otherwise they follow in brackets
    compute: Callable[..., float]  # from the solver and the arguments
    parameters: tuple[Type, ...] = ()
    sided: bool = False
    needs: tuple[str, ...] = ()  # optional keys of the model without which it has no value
    units: Mapping[System, Unit] | None = None  # in which a table prints it
    is_size: bool = False  # of a quantity that may be negative, so that its sign is lost


class Structure(Conditional, Generic[Solver]):
    """The base of every kind of model. Its fields are the keys of a [model.NAME] table."""

    kind: str
    figure: Literal[True, False, "solution"] = True
    shows_working: bool = Field(True, alias="working")

    results: ClassVar[Mapping[str, Result]]

    @abstractmethod
    def build(self, values: Values) -> Solver:
        """The solver for one variant's numbers."""

    @abstractmethod
    def draw(self, solver: Solver, labels: Labels) -> Exhibit:
        """The figure that goes with the statement, which must give no result away."""

    def working(self, solver: Solver, labels: Labels) -> list[Working]:
        return []

    def result(self, name: str) -> Result:
        return self.results[name]

    @property
    def signatures(self) -> dict[str, Signature]:
        return {name: Signature(r.returns, r.parameters, r.sided) for name, r in self.results.items()}

    @property
    def unavailable(self) -> dict[str, str]:
        """Why each result that this model cannot give is unavailable, by the result's name."""
        return {
            name: f"needs the model's {' and '.join(result.needs)}"
            for name, result in self.results.items()
            if any(getattr(self, key) is None for key in result.needs)
        }

    @cached_property
    def effort(self) -> int:
        """An estimate of the operations that solving it takes."""
        return 100 + 15 * len(self.terms) + len(self.terms) ** 2 // 4

    @cached_property
    def terms(self) -> list[tuple[str, Term]]:
        return list(_find(Term, self, ""))

    @cached_property
    def expressions(self) -> list[tuple[str, Expression]]:
        return list(_find(Expression, self, ""))

    @property
    def texts(self) -> list[tuple[str, Markup]]:
        return list(_find(Markup, self, ""))

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The givens and steps that it is built from."""
        return tuple(dict.fromkeys(name for _, term in self.expressions for name in term.formula.names))


def _find(wanted: type[Leaf], node: object, path: str) -> Iterator[tuple[str, Leaf]]:
    """Each value of one type inside a table, with the keys that lead to it."""
    children: Mapping[object, object] = {}
    if isinstance(node, wanted):
        yield path.strip(), node
    elif isinstance(node, Table):
        children = {field.alias or name: getattr(node, name) for name, field in type(node).model_fields.items()}
    elif isinstance(node, dict):
        children = node
    elif isinstance(node, tuple):
        children = dict(enumerate(node, 1))
    for key, child in children.items():
        yield from _find(wanted, child, f"{path} {key}")

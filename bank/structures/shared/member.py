"""What a model provides if a student can be asked to draw its diagrams."""

from abc import abstractmethod
from typing import ClassVar, NamedTuple, TypeVar

from bank.drawing.diagram import Elevation
from bank.structures.shared.base import Solver, Structure
from bank.structures.shared.labels import Labels
from bank.units.dimension import Dimension
from bank.units.unit import Unit
from mechanics.bar import Bar
from mechanics.numerics import Polynomial
from mechanics.shaft import Shaft

InLine = TypeVar("InLine", bound=Bar | Shaft)


class Reaction(NamedTuple):
    at: float
    value: float
    dimension: Dimension
    effect: Polynomial  # what one unit of it adds to the diagram on its right, in the distance from it


class Action(NamedTuple):
    """Something that stands at one place, by which feedback says why a diagram changes there."""

    at: float
    what: str


class MemberModel(Structure[Solver]):
    diagrams: ClassVar[tuple[str, ...]]  # each is a result, and a Piecewise of the solver's

    @abstractmethod
    def length_unit(self, labels: Labels) -> Unit: ...

    @abstractmethod
    def elevation(self, solver: Solver, labels: Labels) -> Elevation:
        """The side view that diagrams line up with.

        It has a figure of its own only if the statement's does not lie level.
        """

    @abstractmethod
    def reactions(self, solver: Solver, quantity: str) -> list[Reaction]: ...

    @abstractmethod
    def actions(self, solver: Solver) -> list[Action]: ...

    @property
    def placed_by(self) -> set[str]:
        """The givens and steps that say how long it is, and where things stand along it."""
        placing = (term for key, term in self.terms if key.split()[-1] in ("length", "at", "from", "to"))
        return {name for term in placing for name in term.formula.names}


class LayoutModel(MemberModel[InLine]):
    """A bar or a shaft."""

    def reactions(self, solver: InLine, quantity: str) -> list[Reaction]:
        ends = (("left", 0.0, solver.fixed_left), ("right", solver.layout.length, solver.fixed_right))
        dimension = self.results[quantity].returns
        return [Reaction(at, solver.reaction(end), dimension, (-1.0,)) for end, at, fixed in ends if fixed]

    def actions(self, solver: InLine) -> list[Action]:
        ends = ((0.0, solver.fixed_left), (solver.layout.length, solver.fixed_right))
        loads = [Action(load.at, "load") for load in solver.layout.loads if load.value]
        shoulders = [Action(at, "shoulder") for at in solver.layout.shoulders[1:-1]]
        return [Action(at, "fixed support") for at, fixed in ends if fixed] + loads + shoulders

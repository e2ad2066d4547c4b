"""A part with many right answers: the student proposes a size or a catalogue section, and every limit is checked."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Annotated, Self

from pydantic import Field, PlainValidator, model_validator

from bank.equation import Equation, Writer
from bank.errors import ProblemError, located, suggestion
from bank.formulas.analysis import Kind, Namespace, Type
from bank.formulas.formula import Formula
from bank.formulas.syntax import Operation
from bank.givens import every_value
from bank.instance import Instance
from bank.problem_file import ProblemFile
from bank.schema import FormulaKey, Table
from bank.scope import Scope
from bank.steps.base import Prompt, Step, value_range
from bank.steps.calculation import EDGE, Share
from bank.steps.made_up import UNEXPLAINED, MadeUp, MadeUpAnswers
from bank.structures.table.model import TableModel
from bank.text.markup import Passage
from bank.units.dimension import Dimension
from bank.units.quantity import Quantity, System
from bank.working import Argument, Derivation, Working

MAX_SIZES = 200
# A limit may be passed by what working to four figures cannot see.
SLACK = 1.002
# Nearer to a limit than this, a catalogue section is too close to call by hand.
TOO_CLOSE = 0.01

Proposal = float | str


Sizes = Annotated[dict[System, list[Quantity]], PlainValidator(lambda raw: every_value(raw, MAX_SIZES))]


class Limit(Table):
    name: str = Field(min_length=1, max_length=100)
    value: FormulaKey
    at_most: FormulaKey | None = None
    at_least: FormulaKey | None = None

    @model_validator(mode="after")
    def _check_bound(self) -> Self:
        if bool(self.at_most) == bool(self.at_least):
            raise ProblemError("needs either at_most or at_least")
        return self

    @property
    def bound(self) -> Formula:
        bound = self.at_most or self.at_least
        assert bound
        return bound

    def usage(self, scope: Scope) -> float:
        """Returns the share of the limit that is used. Above one, the limit is broken."""
        value, bound = self.value.value(scope), self.bound.value(scope)
        if bound <= 0:
            raise ProblemError(f'the limit on "{self.name}" must be greater than zero')
        return abs(value) / bound if self.at_most else bound / value if value > 0 else float("inf")


class DesignStep(Step):
    kind: str = "design"
    sizes: Sizes | None = None
    catalogue: str | None = None
    weight: FormulaKey
    limits: tuple[Limit, ...] = Field(min_length=1, max_length=10)
    margin: Share = 0.1
    oversized: Share = 0.5

    implied_by = "limits"
    open_ended = True
    help_heading = "Designs"
    accepting_keys = ("margin", "oversized", "limits")

    @property
    def takes_unit(self) -> bool:
        return not self.catalogue

    @property
    def gives(self) -> Type:
        return Kind.WORD if self.catalogue else self.unit["si"].dimension.without_angle

    def check(self, problem: ProblemFile, earlier: Namespace, everything: Namespace) -> None:
        if bool(self.sizes) == bool(self.catalogue):
            raise ProblemError("a design needs either sizes or a catalogue")
        if sum(step.open_ended for step in problem.steps.values()) > 1:
            raise ProblemError("a problem may have only one design")
        if self.margin > self.oversized:
            raise ProblemError("margin must not be more than oversized")
        if self.catalogue:
            tables = [name for name, model in problem.models.items() if isinstance(model, TableModel)]
            if self.catalogue not in tables:
                raise ProblemError(f'catalogue: "{self.catalogue}" is not a table{suggestion(self.catalogue, tables)}')
            if self.name in problem.sources[self.catalogue]:
                raise ProblemError("catalogue: the table's rows cannot depend on the design")
        for sizes in (self.sizes or {}).values():
            if any(size.unit.dimension != self.unit["si"].dimension or size.si <= 0 for size in sizes):
                raise ProblemError("sizes: each must be greater than zero, and of the dimension of the step's unit")
        with located("weight"):
            if not isinstance(everything.type_of(self.weight.tree), Dimension):
                raise ProblemError("must be a quantity, such as the area of the section")
        for number, limit in enumerate(self.limits, 1):
            with located(f"limits {number}"):
                everything.type_of(Operation("<=", (limit.value.tree, limit.bound.tree)))

    def offered(self, scope: Scope) -> list[Proposal]:
        if self.sizes:
            return [size.si for size in self.sizes[scope.system]]
        return list(scope.solver(self.catalogue or "").names)

    def weight_of(self, scope: Scope, proposal: Proposal) -> float:
        return self.weight.value(scope.assuming({self.name: proposal}))

    def usages(self, scope: Scope, proposal: Proposal) -> dict[str, float]:
        """Returns the share of each limit that a design uses. Raises ProblemError for a design that cannot be built."""
        built = scope.assuming({self.name: proposal})
        return {limit.name: limit.usage(built) for limit in self.limits}

    def _by_weight(self, scope: Scope) -> Iterator[tuple[Proposal, dict[str, float]]]:
        """Yields the designs on offer that can be built, lightest first. If none can, it raises the author's fault."""
        weighed, faults = [], []
        for proposal in self.offered(scope):
            try:
                weighed.append((self.weight_of(scope, proposal), proposal))
            except ProblemError as fault:
                faults.append(fault)
        for _, proposal in sorted(weighed, key=lambda pair: pair[0]):
            try:
                yield proposal, self.usages(scope, proposal)
            except ProblemError as fault:
                faults.append(fault)
        if len(faults) == len(self.offered(scope)):
            raise faults[0]

    def value(self, scope: Scope) -> Proposal:
        """Returns the lightest design that is safe."""
        for proposal, usages in self._by_weight(scope):
            if max(usages.values()) <= EDGE:
                if self.weight_of(scope, proposal) <= 0:
                    raise ProblemError("weight must be greater than zero")
                return proposal
        raise ProblemError("nothing on offer meets every limit")

    def _lighter(self, instance: Instance) -> list[tuple[Proposal, dict[str, float]]]:
        """Returns the designs from the lightest up to the key, which is the last."""
        tried = []
        for entry in self._by_weight(instance.scope):
            tried.append(entry)
            if entry[0] == instance.key[self.name]:
                break
        return tried

    def unfairness(self, instance: Instance) -> str | None:
        tried = self._lighter(instance)
        if len(tried) == 1:
            return "the lightest on offer is safe, so there is nothing to work out"
        if self.catalogue and any(abs(max(usages.values()) - 1) < TOO_CLOSE for _, usages in tried):
            return "whether a section is safe hangs on a near tie"
        return None

    def vet(self, instance: Instance) -> None:
        problem = instance.problem
        if self.ask and not any(self.name in problem.ancestors[part] for part in problem.parts):
            raise ProblemError("a later part must ask for the governing stress in the student's own design")

    def prompt(self, instance: Instance) -> Prompt:
        guide = (
            f"Full credit needs a safe design within {self.margin:.0%} of the lightest. "
            f"One that is unsafe, or over {self.oversized:.0%} heavier, earns nothing."
        )
        if self.catalogue:
            return Prompt("a name from the table", Passage.of(guide), short=True)
        return Prompt(
            f"size and unit, such as {instance.unit(self.name)}",
            Passage.of(f"{guide} Round to the safe side."),
            short=True,
        )

    def result(self, instance: Instance) -> Passage:
        return Passage.of(f"{instance.shown[self.name]} is the lightest")

    def record(self, instance: Instance) -> dict[str, object]:
        key = instance.key[self.name]
        return {"value": key if self.catalogue else key / instance.unit(self.name).factor}

    def made_up_answers(self, instance: Instance, own: Mapping[str, float | str]) -> MadeUpAnswers:
        key, unit = instance.key[self.name], instance.unit(self.name)
        if self.catalogue:
            lightest, _ = next(self._by_weight(instance.scope))
            return MadeUpAnswers(MadeUp(key, key), [MadeUp(str(lightest), lightest)] if lightest != key else [])
        wrong = [MadeUp.quantity(factor * key, unit) for factor in (UNEXPLAINED, 0.9, 1.12)]
        return MadeUpAnswers(MadeUp.quantity(key, unit), wrong)

    def key_summary(self, instances: Sequence[Instance]) -> str:
        if self.catalogue:
            return super().key_summary(instances)
        return value_range([instance.key[self.name] for instance in instances], instances[0].unit(self.name))

    def equation(self, instance: Instance) -> Equation:
        writer = Writer(instance, self.name)
        return writer.equation([writer.number(self.name)], [])

    def working(self, instance: Instance) -> list[Working]:
        writer, arguments = Writer(instance, self.name), []
        for limit in self.limits:
            check = Operation("<=" if limit.at_most else ">=", (limit.value.tree, limit.bound.tree))
            lines = (rf"{writer.symbolic(check).latex}\text{{, since }}", writer.numeric(check).latex)
            arguments.append(
                Argument(f"It uses {limit.usage(instance.scope):.1%} of the limit on {limit.name}.", (lines,))
            )
        with suppress(IndexError):
            weight = self.weight_of(instance.scope, instance.key[self.name])
            proposal, usages = [t for t in self._lighter(instance) if self.weight_of(instance.scope, t[0]) < weight][-1]
            name = proposal if isinstance(proposal, str) else Quantity.rounded(proposal, instance.unit(self.name))
            broken = max(usages, key=lambda limit: usages[limit])
            arguments.append(
                Argument(f"The next lighter, {name}, would use {usages[broken]:.1%} of the limit on {broken}.")
            )
        return [Derivation(f"Checking {instance.shown[self.name]} against every limit", tuple(arguments))]

"""A step whose answer is a formula in some of the givens, or in a coordinate along a member."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from random import Random
from typing import Annotated, Any, TypedDict

from pydantic import Discriminator, Field, Tag

from bank.equation import Equation, in_symbols
from bank.errors import ProblemError, located, suggestion
from bank.formulas import latex
from bank.formulas.analysis import Kind, Namespace, Type
from bank.formulas.syntax import Number, walk
from bank.instance import Instance
from bank.problem_file import ProblemFile, check_name
from bank.sampling import Point, varied
from bank.schema import FormulaKey, Table
from bank.scope import Scope
from bank.steps.base import Prompt, UnitKey
from bank.steps.calculation import Calculation
from bank.steps.made_up import UNEXPLAINED, MadeUp, MadeUpAnswers
from bank.text import maths
from bank.text.markup import Markup, Passage
from bank.units.dimension import NUMBER, Dimension
from bank.units.quantity import Quantity
from bank.units.unit import Unit, parse_unit

SAMPLES = 12


class Coordinate(Table):
    name: str
    start: FormulaKey = Field(alias="from")
    end: FormulaKey = Field(alias="to")
    unit: UnitKey = {"si": parse_unit("m"), "us": parse_unit("ft")}


class Sample(TypedDict):
    at: Point
    value: float
    size: float  # what the tolerance is a share of: more than the value, where terms nearly cancel


def _form(raw: Any) -> str:
    return "name" if isinstance(raw, str) else "coordinate"


Symbol = Annotated[Annotated[str, Tag("name")] | Annotated[Coordinate, Tag("coordinate")], Discriminator(_form)]


class FormulaStep(Calculation):
    kind: str = "formula"
    symbols: tuple[Symbol, ...] = Field(min_length=1, max_length=12)

    implied_by = "symbols"
    help_heading = "Formulas"

    @cached_property
    def givens(self) -> tuple[str, ...]:
        return tuple(symbol for symbol in self.symbols if isinstance(symbol, str))

    @cached_property
    def coordinate(self) -> Coordinate | None:
        return next((symbol for symbol in self.symbols if isinstance(symbol, Coordinate)), None)

    @property
    def coordinates(self) -> Mapping[str, Type]:
        return {self.coordinate.name: self.coordinate.unit["si"].dimension.without_angle} if self.coordinate else {}

    def units(self, instance: Instance) -> dict[str, Unit]:
        """Returns the unit of each symbol."""
        units = {name: given.unit for name in self.givens if isinstance(given := instance.givens[name], Quantity)}
        return units | ({self.coordinate.name: self.coordinate.unit[instance.units]} if self.coordinate else {})

    def in_units(self, problem: ProblemFile) -> bool:
        """Whether the answer holds the values of quantities, so that it is true only in stated units."""
        sources = problem.sources[self.name]
        kinds = [kind for name, kind in problem.givens.types.items() if name in sources and name not in self.givens]
        kinds += [
            node.quantity.unit.dimension
            for formula in problem.chain(self.name)
            for node in walk(formula.tree)
            if isinstance(node, Number)
        ]
        return any(isinstance(kind, Dimension) and kind.without_angle != NUMBER for kind in kinds)

    def check(self, problem: ProblemFile, earlier: Namespace, everything: Namespace) -> None:
        with located("symbols"):
            if len({*self.givens, *self.coordinates}) < len(self.symbols):
                raise ProblemError("may name each given once, and one coordinate")
            for name in self.givens:
                if problem.givens.types.get(name, Kind.WORD) is Kind.WORD:
                    raise ProblemError(
                        f'"{name}" is not a given number{suggestion(name, problem.givens.types.keys() - {name})}; '
                        'a coordinate is written { name = "x", from = "0", to = "L" }'
                    )
            if self.coordinate:
                check_name(self.coordinate.name)
                if self.coordinate.name in (*everything.names, *everything.models):
                    raise ProblemError(f'the name "{self.coordinate.name}" is used twice')
                for end in (self.coordinate.start, self.coordinate.end):
                    earlier.expect(end.tree, self.coordinates[self.coordinate.name])
        if self.sign == "tension":
            raise ProblemError('sign: a formula may have only "any"')
        super().check(problem, self._along(problem, earlier), self._along(problem, everything))

    def _along(self, problem: ProblemFile, namespace: Namespace) -> Namespace:
        """Adds the coordinate to a namespace, with the steps that are written in the same one."""
        alike = {name: step.gives for name, step in problem.steps.items() if step.coordinates == self.coordinates}
        names = {**namespace.names, **self.coordinates, **{name: kind for name, kind in alike.items() if kind}}
        return replace(namespace, names=names)

    def solve(self, scope: Scope, seed: int) -> list[Sample]:
        rng = Random(f"{seed} {self.name}")
        groups = SAMPLES if not self.coordinate else 3 if self.givens else 1
        with located(f'step "{self.name}"'):
            first = self._samples(scope, {name: float(scope[name]) for name in self.givens}, SAMPLES // groups, rng)
            others = (
                varied(scope, self.name, self.givens, rng, lambda at: self._samples(scope, at, SAMPLES // groups, rng))
                for _ in range(groups - 1)
            )
            return [sample for group in (first, *others) for sample in group]

    def _samples(self, scope: Scope, at: Point, count: int, rng: Random) -> list[Sample]:
        def value(point: Point) -> float:
            return self.value(scope.assuming(point))

        if not self.coordinate:
            here = value(at)
            # How large its terms are shows in how much each symbol moves it. No power here is above the fifth.
            moves = [abs(value({**at, name: at[name] * (1 + 1e-6)}) - here) * 1e6 / 5 for name in at]
            return [{"at": at, "value": here, "size": max(abs(here), *moves)}]
        start, end = (limit.value(scope.assuming(at)) for limit in (self.coordinate.start, self.coordinate.end))
        if end <= start:
            raise ProblemError(f'"{self.coordinate.name}" must run from low to high')
        shares = ((index + 0.1 + 0.8 * rng.random()) / count for index in range(count))
        points = [{**at, self.coordinate.name: start + (end - start) * share} for share in shares]
        values = list(map(value, points))
        return [{"at": p, "value": v, "size": max(map(abs, values))} for p, v in zip(points, values, strict=True)]

    def key_values(self, instance: Instance) -> list[float]:
        return [sample["value"] for sample in instance.key[self.name]]

    def scopes(self, instance: Instance) -> Iterator[Scope]:
        return (instance.scope.assuming(sample["at"]) for sample in instance.key[self.name])

    def accepts(self, instance: Instance, values: list[float], targets: list[float] | None = None) -> bool:
        """Says whether `values` match `targets`, or else the key. Both are taken at the key's samples."""
        samples: list[Sample] = instance.key[self.name]
        keys = [sample["value"] for sample in samples]
        # A wrong path has a size of its own, which a unit slip can make a thousand times the key's.
        ratio = max(map(abs, targets)) / (max(map(abs, keys)) or 1) if targets else 1.0
        allowed = [self.tolerance.around(sample["size"] * ratio, instance.scope) for sample in samples]
        return any(
            all(abs(sign * v - t) <= most for v, t, most in zip(values, targets or keys, allowed, strict=True))
            for sign in ((1, -1) if self.sign == "any" else (1,))
        )

    def slips(self, instance: Instance) -> Iterator[tuple[int, list[float]]]:
        """Yields each mistake that applies, by its index, with its values at the key's samples."""
        scopes = list(self.scopes(instance)) if self.mistakes else []
        for index, mistake in enumerate(self.mistakes):
            values = [value for scope in scopes if (value := mistake.value(scope)) is not None]
            if len(values) == len(scopes):
                yield index, values

    def unfairness(self, instance: Instance) -> str | None:
        passing = (index for index, values in self.slips(instance) if self.accepts(instance, values))
        return next((f"mistake {index + 1} would be marked right" for index in passing), None)

    def vet(self, instance: Instance) -> None:
        for scope, sample in zip(self.scopes(instance), instance.key[self.name], strict=True):
            self.vet_at(scope, sample["value"], sample["size"])

    def prompt(self, instance: Instance) -> Prompt:
        units, stated = self.units(instance), self.in_units(instance.problem)
        named = [
            f"${latex.symbol(name).strip()}$" + (f" in {unit}" if stated and unit.powers else "")
            for name, unit in units.items()
        ]
        guide = f"Give a formula in {', '.join(named[:-1])}{' and ' if len(named) > 1 else ''}{named[-1]}"
        if stated and (unit := instance.unit(self.name)).powers:
            guide += f", whose value is in {unit}"
        return Prompt(f"formula in {', '.join(units)}", Markup(f"{guide}.").passage({}))

    def result(self, instance: Instance) -> Passage:
        formula = self._written(instance, valued=False).links[-1]
        return Passage(maths.mathml(formula, True), maths.plain(formula))

    def record(self, instance: Instance) -> dict[str, object]:
        value = None if self.coordinate else instance.key[self.name][0]["value"] / instance.unit(self.name).factor
        return {"value": value, "formula": self.result(instance).plain, "symbols": list(self.units(instance))}

    def made_up_answers(self, instance: Instance, own: Mapping[str, float | str]) -> MadeUpAnswers:
        key = self.result(instance).plain
        return MadeUpAnswers(
            MadeUp(key), [MadeUp(f"{UNEXPLAINED} ({key})")], [MadeUp(f"-({key})"), MadeUp(f"({key})/2")]
        )

    def equation(self, instance: Instance) -> Equation:
        problem = instance.problem
        users = (step for name, step in problem.steps.items() if self.name in problem.ancestors[name])
        return self._written(instance, valued=any(not isinstance(step, FormulaStep) for step in users))

    def _written(self, instance: Instance, valued: bool) -> Equation:
        first = next(self.scopes(instance))
        return in_symbols(instance, self.name, self.formula.tree, self.units(instance), first, valued)

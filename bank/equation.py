"""One step as a solution writes it: symbol = formula = formula with numbers = result."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace

from bank.formulas import latex
from bank.formulas.branches import settled
from bank.formulas.formula import Formula
from bank.formulas.latex import Piece, Typesetter
from bank.formulas.syntax import Call, ModelResult, Name, Node, Number, Operation, Word, walk
from bank.instance import Instance
from bank.scope import Scope
from bank.text import maths
from bank.units.quantity import Quantity
from bank.units.unit import NO_UNIT, compose

# Steps that each use the one before twice would otherwise double in length at every step.
MAX_EXPANSION = 250


@dataclass(frozen=True)
class Equation:
    links: tuple[str, ...]  # LaTeX for each side; none is repeated
    conditions: tuple[str, ...]  # LaTeX for what chose this branch of the formula
    joint: str = "="

    @property
    def mathml(self) -> list[str]:
        """In pieces, so that a narrow page can break the line before each equals sign."""
        first, *others = self.links
        return [maths.mathml(piece, True) for piece in (first, *(f"{self.joint} {{{other}}}" for other in others))]

    @property
    def conditions_mathml(self) -> list[str]:
        return [maths.mathml(condition) for condition in self.conditions]

    @property
    def plain(self) -> str:
        since = f"Since {' and '.join(map(maths.plain, self.conditions))}: " if self.conditions else ""
        return since + f" {maths.plain(self.joint)} ".join(map(maths.plain, self.links))


@dataclass(frozen=True)
class Writer:
    """Typesets the formulas of one step, in symbols or in this student's numbers."""

    instance: Instance
    step: str
    unknown: str = ""  # of the root that the step is, which goes by the step's own symbol

    def symbol(self, name: str) -> Piece:
        steps, name = self.instance.problem.steps, self.step if name == self.unknown else name
        return Piece(steps[name].latex if name in steps else latex.symbol(name))

    def number(self, name: str) -> Piece:
        value = self.instance.shown.get(name)
        if value is None:  # a coordinate, or the unknown of a root
            return self.symbol(name)
        return Piece(latex.text(value)) if isinstance(value, str) else latex.quantity(value)

    def symbolic(self, tree: Node, name: Callable[[str], Piece] | None = None) -> Piece:
        return Typesetter(name or self.symbol, lambda node: self._result(node, name or self.symbol), r"\,")(tree)

    def numeric(self, tree: Node) -> Piece:
        def result(node: ModelResult) -> Piece:
            """Typeset a model's result: on its own it shows its arguments, and among other terms its value."""
            instance = self.instance
            if node == tree or not set(Formula(node).names) <= {"pi", *instance.shown, *instance.problem.models}:
                return self._result(node, self.number)
            found, own = instance.problem.models[node.model].result(node.result), instance.unit(self.step)
            unit = own if own.dimension == found.returns else instance.labels.unit(found.returns)
            if found.units:
                unit = found.units[instance.units]
            return latex.quantity(Quantity.rounded(Formula(node).value(instance.scope), unit))

        return Typesetter(self.number, result, r" \times ")(self._in_radians(tree))

    def _in_radians(self, node: Node) -> Node:
        """The formula with its angles in radians, where they multiply a length or a stress.

        In degrees, the numbers shown would not give the result.
        """
        if self.instance.unit(self.step).dimension.angle or isinstance(node, Number | Word | ModelResult):
            return node
        if isinstance(node, Name):
            value = self.instance.shown.get(node.name)
            if isinstance(value, Quantity) and ("deg", 1) in value.unit.powers:
                unit = compose(tuple(("rad" if name == "deg" else name, n) for name, n in value.unit.powers))
                return Number(Quantity.rounded(float(self.instance.scope[node.name]), unit))
            return node
        if (isinstance(node, Call) and node.function in ("sin", "cos", "tan")) or (
            isinstance(node, Operation) and node.operator[0] in "<>"
        ):
            return node
        return replace(node, operands=tuple(map(self._in_radians, node.operands)))

    def _result(self, node: ModelResult, name: Callable[[str], Piece]) -> Piece:
        found = self.instance.problem.models[node.model].result(node.result)
        template = found.symbol
        if found.units and name == self.symbol:  # a table's cell, whose row is named with the numbers
            return Piece(template)
        if "#" in template:
            word = Formula(node.operands[0]).word(self.instance.scope)
            return Piece(template.replace("#", latex.letters(word.replace("-", ""))))
        arguments = [self.symbolic(operand, name).latex for operand in node.operands]
        return Piece(template + (latex.bracketed(r",\ ".join(arguments)) if arguments else ""))

    def _only_picks_a_layout(self, condition: Node) -> bool:
        """Whether a condition only says which case a student has. The statement and figure already show that."""
        ordering = any(isinstance(node, Operation) and node.operator[0] in "<>" for node in walk(condition))
        return not ordering and self.instance.problem.steps.keys().isdisjoint(Formula(condition).names)

    def equation(self, pieces: Iterable[Piece], conditions: Iterable[Node]) -> Equation:
        links = (piece.latex for piece in (self.symbol(self.step), *pieces))
        reasons = (condition for condition in conditions if not self._only_picks_a_layout(condition))
        return Equation(
            tuple({maths.plain(link).replace(" ", ""): link for link in links}.values()),
            tuple(dict.fromkeys(self.symbolic(condition).latex for condition in reasons)),
        )


def equation(instance: Instance, step: str, formula: Node) -> Equation:
    writer = Writer(instance, step)
    tree, conditions = settled(formula, instance.scope)
    match tree:
        case ModelResult(model, result) if instance.problem.models[model].result(result).units:
            return writer.equation((writer.numeric(tree), writer.number(step)), conditions)
        case Call("root", (residual, Name(unknown), *_)):
            writer = Writer(instance, step, unknown)
            sides = residual.operands if isinstance(residual, Operation) and residual.operator == "-" else ()
            solved = Operation("==", sides if len(sides) == 2 else (residual, Number(Quantity("0", NO_UNIT))))
            result = f"{writer.symbol(step).latex} = {writer.number(step).latex}"
            return Equation((writer.symbolic(solved).latex, writer.numeric(solved).latex, result), (), r"\Rightarrow")
    return writer.equation((writer.symbolic(tree), writer.numeric(tree), writer.number(step)), conditions)


def in_symbols(
    instance: Instance, step: str, formula: Node, symbols: Collection[str], scope: Scope, valued: bool
) -> Equation:
    """The equation of a step that is answered with a formula.

    It is shown as the author wrote it, then with nothing left in it but the symbols and numbers, and then, if `valued`,
    with its value.
    """
    problem, writer = instance.problem, Writer(instance, step)
    written: dict[str, Piece] = {}

    def expanded(name: str) -> Piece:
        return writer.symbol(name) if name in symbols else written.get(name) or writer.number(name)

    for name in problem.ancestors[step]:
        if (earlier := problem.steps[name].worked_by) and not problem.sources[name].isdisjoint(symbols):
            piece = writer.symbolic(settled(earlier.tree, scope)[0], expanded)
            written[name] = piece if len(piece.latex) < MAX_EXPANSION else writer.symbol(name)
    tree, conditions = settled(formula, scope)
    pieces = [writer.symbolic(tree), writer.symbolic(tree, expanded)]
    return writer.equation([*pieces, writer.numeric(tree), writer.number(step)] if valued else pieces, conditions)

"""One step as a solution writes it: symbol = formula = formula with numbers = result."""

from collections.abc import Callable
from dataclasses import dataclass

from bank.formulas import latex
from bank.formulas.branches import settled
from bank.formulas.evaluation import evaluator
from bank.formulas.formula import Formula
from bank.formulas.latex import Piece, Typesetter
from bank.formulas.syntax import ModelResult
from bank.instance import Instance
from bank.steps import Step
from bank.text import maths
from bank.units.quantity import Quantity


@dataclass(frozen=True)
class Equation:
    links: tuple[str, ...]  # LaTeX for each side; none is repeated
    conditions: tuple[str, ...]  # LaTeX for what chose this branch of the formula

    @property
    def mathml(self) -> list[str]:
        """In pieces, so that a narrow page can break the line before each equals sign."""
        first, *others = self.links
        return [maths.mathml(piece, True) for piece in (first, *(f"= {{{other}}}" for other in others))]

    @property
    def conditions_mathml(self) -> list[str]:
        return [maths.mathml(condition) for condition in self.conditions]

    @property
    def plain(self) -> str:
        since = f"Since {' and '.join(map(maths.plain, self.conditions))}: " if self.conditions else ""
        return since + " = ".join(map(maths.plain, self.links))


def equation(instance: Instance, step: Step) -> Equation:
    problem = instance.problem
    tree, conditions = settled(step.formula.tree, instance.scope)

    def symbol(name: str) -> Piece:
        return Piece(problem.steps[name].latex if name in problem.steps else latex.symbol(name))

    def number(name: str) -> Piece:
        value = instance.shown.get(name)
        if value is None:  # the unknown of a root
            return symbol(name)
        return Piece(latex.text(value)) if isinstance(value, str) else latex.quantity(value)

    def result_symbol(node: ModelResult, name: Callable[[str], Piece] = symbol) -> Piece:
        template = problem.models[node.model].result(node.result).symbol
        if "#" in template:
            word = evaluator(node.operands[0])(instance.scope)
            return Piece(template.replace("#", latex.letters(word.replace("-", ""))))
        arguments = [Typesetter(name, result_symbol, r"\,")(operand).latex for operand in node.operands]
        return Piece(template + (latex.bracketed(r",\ ".join(arguments)) if arguments else ""))

    def result_number(node: ModelResult) -> Piece:
        """A result on its own shows its arguments; among other terms it shows its value."""
        if node == tree or not set(Formula(node).names) <= {"pi", *instance.shown, *problem.models}:
            return result_symbol(node, number)
        dimension = problem.models[node.model].result(node.result).returns
        own = instance.unit(step.name)
        unit = own if own.dimension == dimension else instance.labels.unit(dimension)
        return latex.quantity(Quantity.rounded(Formula(node).value(instance.scope), unit))

    symbolic = Typesetter(symbol, result_symbol, r"\,")
    numeric = Typesetter(number, result_number, r" \times ")
    links = (step.latex, symbolic(tree).latex, numeric(tree).latex, number(step.name).latex)
    return Equation(
        tuple({maths.plain(link).replace(" ", ""): link for link in links}.values()),
        tuple(symbolic(condition).latex for condition in conditions),
    )

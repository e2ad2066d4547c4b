"""Writes a formula's tree as LaTeX, in the author's own order of terms."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from bank.formulas.syntax import Call, ModelResult, Name, Node, Number, Operation, Word
from bank.units.quantity import Quantity

CONDITION, SUM, PRODUCT, FRACTION, POWER, ATOM = range(6)

GREEK = frozenset(
    "alpha beta gamma delta epsilon varepsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi "
    "chi psi omega Gamma Delta Theta Lambda Sigma Phi Psi Omega".split()
)
COMPARISONS = {"<": "<", ">": ">", "<=": r"\le", ">=": r"\ge", "==": "=", "!=": r"\ne"}
UPRIGHT = {"asin": "arcsin", "acos": "arccos", "atan": "arctan"}


class Piece(NamedTuple):
    latex: str
    binding: int = ATOM  # how tightly it holds together beside an operator

    def within(self, binding: int) -> str:
        return self.latex if self.binding >= binding else bracketed(self.latex)


def bracketed(latex: str) -> str:
    # The inner braces make a leading minus a sign rather than a subtraction.
    return rf"\left({{{latex}}}\right)"


def text(words: str) -> str:
    return r"\text{" + re.sub(r"[{}$\\]", "", words) + "}"


def symbol(name: str) -> str:
    """A name as LaTeX: sigma_max is σ with the subscript max, and d1 is d with the subscript 1."""
    head, *subscripts = [word for word in re.sub(r"^([^\W\d_]+)(\d+)", r"\1_\2", name).split("_") if word]
    if (
        head == "Delta" and subscripts and subscripts[0] in ("T", "L", "V", "d", "p")
    ):  # a change in something, not a subscript
        return letters(head) + symbol("_".join(subscripts))
    head = "varepsilon" if head in ("eps", "epsilon") else head
    return letters(head) + (f"_{{{','.join(map(letters, subscripts))}}}" if subscripts else "")


def letters(word: str) -> str:
    if word in GREEK:
        return f"\\{word} "
    return word if word.isalnum() and (len(word) <= 2 or word.isupper()) else text(word)


def quantity(value: Quantity) -> Piece:
    if value.digits.startswith("-"):
        return Piece(value.latex, CONDITION)  # bracketed wherever it follows an operator
    plain = not value.unit.powers and not re.search("[e/]", value.digits)
    return Piece(value.latex, ATOM if plain else PRODUCT)


def _without_minus(node: Node) -> Node | None:
    """A product that opens with a minus sign, with the sign taken off."""
    match node:
        case Operation("-", (operand,)):
            return operand
        case Operation("*" | "/" as operator, (first, second)) if unsigned := _without_minus(first):
            return Operation(operator, (unsigned, second))
    return None


@dataclass(frozen=True)
class Typesetter:
    name: Callable[[str], Piece]
    result: Callable[[ModelResult], Piece]
    times: str  # between factors: a thin space among symbols, a cross among numbers

    def __call__(self, node: Node) -> Piece:
        match node:
            case Number(value):
                return quantity(value)
            case Word(words):
                return Piece(text(words))
            case Name("pi"):
                return Piece(r"\pi ")
            case Name(name):
                return self.name(name)
            case ModelResult():
                return self.result(node)
            case Call(function, operands):
                return self._call(function, [self(operand) for operand in operands])
            case Operation(operator, (operand,)):
                inner = self(operand).within(PRODUCT)
                return Piece(f"-{inner}", SUM) if operator == "-" else Piece(rf"\text{{not }}{inner}", CONDITION)
            case Operation(operator, operands):
                return self._binary(operator, *operands)

    def _binary(self, operator: str, first: Node, second: Node) -> Piece:
        if operator in "*/" and (unsigned := _without_minus(first)):
            # The sign leads the whole product, as it is written by hand.
            return Piece("-" + self._binary(operator, unsigned, second).within(PRODUCT), SUM)
        left, right = self(first), self(second)
        if operator == "/":
            return Piece(rf"\frac{{{left.latex}}}{{{right.latex}}}", FRACTION)
        if (
            operator == "^"
            and isinstance(first, Call)
            and first.function in ("sin", "cos", "tan")
            and right.latex.isdigit()
        ):
            return Piece(left.latex.replace("}", f"}}^{{{right.latex}}}", 1), POWER)
        if operator == "^":
            exponent = re.sub(r"^\\frac\{(\d+)\}\{(\d+)\}$", r"\1/\2", right.latex)
            return Piece(f"{{{left.within(ATOM)}}}^{{{exponent}}}", POWER)
        if operator == "*":
            factor = right.within(PRODUCT)
            # Side by side, two numbers or a number and a fraction would read as one number.
            times = r" \times " if re.match(r"(\{|\\frac\{)*[\d.]", factor) else self.times
            return Piece(left.within(PRODUCT) + times + factor, PRODUCT)
        if operator in "+-":
            return Piece(f"{left.latex} {operator} {right.within(PRODUCT)}", SUM)
        if operator in COMPARISONS:
            return Piece(f"{left.latex} {COMPARISONS[operator]} {right.latex}", CONDITION)
        return Piece(rf"{left.within(SUM)}\text{{ {operator} }}{right.within(SUM)}", CONDITION)

    def _call(self, function: str, arguments: list[Piece]) -> Piece:
        parts = [argument.latex for argument in arguments]
        match function:
            case "sqrt":
                return Piece(rf"\sqrt{{{parts[0]}}}", POWER)
            case "cbrt":
                return Piece(rf"\sqrt[3]{{{parts[0]}}}", POWER)
            case "abs":
                return Piece(rf"\left|{parts[0]}\right|")
            case "hypot":
                squares = " + ".join(f"{{{argument.within(ATOM)}}}^{{2}}" for argument in arguments)
                return Piece(rf"\sqrt{{{squares}}}", POWER)
            case "if":
                return Piece(rf"{parts[1]}\text{{ if }}{parts[0]}\text{{, otherwise }}{parts[2]}", CONDITION)
            case "root":
                return Piece(rf"{parts[1]}\text{{ such that }}{parts[0]} = 0", CONDITION)
        name = r"\text{log}_{10}" if function == "log10" else text(UPRIGHT.get(function, function))
        return Piece(name + bracketed(r",\ ".join(parts)), POWER)

"""Writes a formula's tree as one line of text, with every bracket that its meaning needs."""

from bank.formulas.latex import ATOM, POWER, PRODUCT, SUM
from bank.formulas.syntax import Call, Name, Node, Number, Operation


def as_text(tree: Node) -> str:
    return _piece(tree)[0]


def _within(tree: Node, binding: int) -> str:
    text, own = _piece(tree)
    return text if own >= binding else f"({text})"


def _piece(tree: Node) -> tuple[str, int]:
    match tree:
        case Number(quantity):
            return quantity.digits + str(quantity.unit), ATOM
        case Name(name):
            return name, ATOM
        case Call(function, operands):
            return f"{function}({', '.join(map(as_text, operands))})", ATOM
        case Operation("-", (operand,)):
            return f"-{_within(operand, PRODUCT)}", SUM
        case Operation("+" | "-" as operator, (left, right)):
            return f"{as_text(left)} {operator} {_within(right, PRODUCT)}", SUM
        case Operation("*", (left, right)):
            # A fraction before a factor is bracketed, since a/b·c is often read as a/(b·c).
            first = _within(left, POWER if isinstance(left, Operation) and left.operator == "/" else PRODUCT)
            return f"{first}·{_within(right, PRODUCT)}", PRODUCT
        case Operation("/", (left, right)):
            return f"{_within(left, PRODUCT)}/{_within(right, POWER)}", PRODUCT
        case Operation("^", (base, exponent)):
            return f"{_within(base, ATOM)}^{_within(exponent, ATOM)}", POWER
    raise ValueError("only arithmetic is written as text")

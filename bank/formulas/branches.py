"""Which way a formula's conditions go for one variant."""

from contextlib import suppress
from dataclasses import replace

from bank.errors import ProblemError
from bank.formulas.evaluation import Values
from bank.formulas.formula import Formula
from bank.formulas.syntax import Call, Name, Node, Number, Operation, Word

# Two sides closer than this could change places for a student whose values are within tolerance.
NEAR_TIE = 0.03
OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


def settled(node: Node, values: Values) -> tuple[Node, list[Node]]:
    """The formula with each `if` replaced by the branch that is taken, and the conditions that chose them."""
    match node:
        case Number() | Word() | Name() | Call("root"):
            return node, []
        case Call("if", (condition, then, otherwise)):
            holds = Formula(condition).holds(values)
            branch, reasons = settled(then if holds else otherwise, values)
            return branch, [condition if holds else _negated(condition), *reasons]
    inner = [settled(operand, values) for operand in node.operands]
    return replace(node, operands=tuple(tree for tree, _ in inner)), [r for _, found in inner for r in found]


def _negated(condition: Node) -> Node:
    if isinstance(condition, Operation) and condition.operator in OPPOSITE:
        return replace(condition, operator=OPPOSITE[condition.operator])
    return Operation("not", (condition,))


def near_tie(node: Node, values: Values) -> bool:
    """Whether a condition compares two quantities that are too close to tell apart by hand."""
    if not isinstance(node, Operation):
        return False
    if node.operator not in OPPOSITE:
        return any(near_tie(operand, values) for operand in node.operands)
    with suppress(ProblemError, ValueError):  # it has no value here, or its sides are words
        left, right = (Formula(side).value(values) for side in node.operands)
        counts = all(side.is_integer() and abs(side) < 1000 for side in (left, right))
        equal = node.operator in ("==", "!=") and Formula(Operation("==", node.operands)).holds(values)
        return not (counts or equal) and abs(left - right) < NEAR_TIE * max(abs(left), abs(right))
    return False

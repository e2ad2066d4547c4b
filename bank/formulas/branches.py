"""A formula with each `if` settled for one variant, as a worked solution shows it."""

from dataclasses import replace

from bank.formulas.evaluation import Values
from bank.formulas.formula import Formula
from bank.formulas.syntax import Call, Name, Node, Number, Operation, Word

OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


def settled(node: Node, values: Values) -> tuple[Node, list[Node]]:
    """The branches that are taken, and the conditions that hold and choose them."""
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

"""Evaluates a formula's tree, in SI. The tree is turned into closures once, because marking runs it many times."""

import math
import operator
from collections.abc import Callable
from typing import Any, Protocol

from bank.errors import ProblemError
from bank.formulas.functions import FUNCTIONS, ROUNDING
from bank.formulas.syntax import Call, ModelResult, Name, Node, Number, Operation, Word, walk
from bank.units.quantity import System
from mechanics.effort import spend
from mechanics.numerics import bisect


class Values(Protocol):
    system: System

    def __getitem__(self, name: str, /) -> float | str: ...

    def result(self, model: str, result: str, arguments: list[Any], /) -> float: ...


# A number, a word or a truth value; which one was settled when the file loaded.
Evaluator = Callable[[Values], Any]


def _add(a: float, b: float) -> float:
    total = a + b
    return 0.0 if abs(total) < ROUNDING * abs(a) else total


def _power(base: float, exponent: float) -> float:
    if base < 0 and not float(exponent).is_integer():
        raise ProblemError("a negative number is raised to a fractional power")
    return math.pow(base, exponent)


def _equal(a: float | str, b: float | str) -> bool:
    return a == b if isinstance(a, str) or isinstance(b, str) else _add(a, -b) == 0


BINARY: dict[str, Callable[[Any, Any], Any]] = {
    "+": _add,
    "-": lambda a, b: _add(a, -b),
    "*": operator.mul,
    "/": operator.truediv,
    "^": _power,
    "==": _equal,
    "!=": lambda a, b: not _equal(a, b),
    "<": lambda a, b: _add(a, -b) < 0,
    "<=": lambda a, b: _add(a, -b) <= 0,
    ">": lambda a, b: _add(a, -b) > 0,
    ">=": lambda a, b: _add(a, -b) >= 0,
}


def size(node: Node) -> int:
    return sum(1 for _ in walk(node))


def evaluator(node: Node) -> Evaluator:
    match node:
        case Number(quantity):
            si = quantity.si
            return lambda _: si
        case Word(text):
            return lambda _: text
        case Name("pi"):
            return lambda _: math.pi
        case Name(name):
            return lambda values: values[name]
        case Call("root", (expression, Name(unknown), low, high)):
            return _root(evaluator(expression), size(expression), unknown, evaluator(low), evaluator(high))
    parts = [evaluator(operand) for operand in node.operands]
    match node:
        case ModelResult(model, result):
            return lambda values: values.result(model, result, [part(values) for part in parts])
        case Call("if"):
            return lambda values: parts[1](values) if parts[0](values) else parts[2](values)
        case Call(function):
            return lambda values: _call(function, [part(values) for part in parts])
        case Operation(symbol):
            return _operation(symbol, *parts)


def _operation(symbol: str, left: Evaluator, right: Evaluator | None = None) -> Evaluator:
    if right is None:
        return (lambda values: not left(values)) if symbol == "not" else (lambda values: -left(values))
    if symbol == "and":
        return lambda values: left(values) and right(values)
    if symbol == "or":
        return lambda values: left(values) or right(values)
    combine = BINARY[symbol]
    return lambda values: combine(left(values), right(values))


def _call(function: str, arguments: list[float]) -> float:
    try:
        return FUNCTIONS[function].compute(*arguments)
    except ValueError:
        raise ProblemError(f"{function} has no value at {arguments[0]:.4g}") from None


class _WithUnknown:
    def __init__(self, outer: Values, name: str, value: float) -> None:
        self.outer, self.name, self.value, self.system = outer, name, value, outer.system

    def __getitem__(self, name: str) -> float | str:
        return self.value if name == self.name else self.outer[name]

    def result(self, model: str, result: str, arguments: list[Any]) -> float:
        return self.outer.result(model, result, arguments)


def _root(expression: Evaluator, cost: int, unknown: str, low: Evaluator, high: Evaluator) -> Evaluator:
    def find(values: Values) -> float:
        def residual(x: float) -> float:
            spend(cost)
            return float(expression(_WithUnknown(values, unknown, x)))

        ends = {x: residual(x) for x in (float(low(values)), float(high(values)))}
        for x, value in ends.items():
            if value == 0:
                return x
        if min(ends.values()) > 0 or max(ends.values()) < 0:
            raise ProblemError("root needs a bracket at whose ends the expression has opposite signs")
        found = bisect(residual, *sorted(ends))
        if abs(residual(found)) > 1e-6 * max(map(abs, ends.values())):
            raise ProblemError("the expression in root jumps across zero without reaching it")
        return found

    return find

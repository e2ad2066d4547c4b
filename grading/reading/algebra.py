"""Tokens to a formula's tree, as engineers write formulas by hand.

Factors side by side after a division are read every way: PL/3EI is PL/(3EI), but 1/2 wL is (1/2) wL.
So each rule gives a list of trees, with the likeliest first, and dimensions thin the list out.
"""

from collections.abc import Callable
from functools import reduce
from typing import Any, NoReturn

from bank.errors import ProblemError
from bank.formulas.analysis import Kind, Type
from bank.formulas.formula import Formula
from bank.formulas.syntax import Call, Name, Node, Number, Operation, walk
from bank.units.quantity import Quantity
from bank.units.unit import NO_UNIT, parse_unit
from grading.reading.numbers import MAX_EXPONENT, MAX_NESTING, numeral
from grading.reading.symbols import Token
from grading.reading.text import UnreadableError

MAX_READINGS = 24
UNCLEAR = "It is not clear how much is under the division: add brackets."

Readings = list[Node]
_END = Token("operator", "")
_RECIPROCALS = {"sec": "cos", "csc": "sin", "cot": "tan"}
_NO_VALUES: Any = None


class Parser:
    def __init__(self, tokens: list[Token], type_of: Callable[[Node], Type | None], decimal_comma: bool) -> None:
        """`type_of` gives None for a tree whose dimensions clash."""
        self._tokens, self._type_of, self._decimal_comma = [_END, *reversed(tokens)], type_of, decimal_comma
        self._depth, self._doubts, self.note = 0, 0, ""

    def whole(self) -> Readings:
        readings = self._sum()
        if self._next != _END:
            self._refuse()
        return readings

    @property
    def _next(self) -> Token:
        return self._tokens[-1]

    def _take(self, *operators: str) -> str:
        return self._tokens.pop().text if self._next.kind == "operator" and self._next.text in operators else ""

    def _refuse(self) -> NoReturn:
        kind, text = self._next
        if kind == "number":
            raise UnreadableError(f"{text} could be a power or a factor: put ^ or * before it.")
        if not text:
            raise UnreadableError("The formula is unfinished: a bracket is open or a term is missing.")
        raise UnreadableError("A bracket is closed too soon." if text == ")" else f'A term is missing before "{text}".')

    def _nested(self, rule: Callable[[], Readings]) -> Readings:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise UnreadableError(f"The answer nests more than {MAX_NESTING} deep.")
        readings = rule()
        self._depth -= 1
        return readings

    def _sum(self) -> Readings:
        readings = self._product()
        while operator := self._take("+", "-"):
            readings = _joined(operator, readings, self._product())
            if len(readings) > 1:
                self._doubts += len(readings)
                if self._doubts > 4 * MAX_READINGS:
                    raise UnreadableError(UNCLEAR)
                readings = [tree for tree in readings if self._type_of(tree) is not None] or readings[:1]
        return readings

    def _product(self) -> Readings:
        sign = self._take("+", "-")
        readings = _multiplied(self._run())
        while operator := self._take("*", "/"):
            inner_sign, run = self._take("+", "-"), self._run()
            run[0] = _signed(inner_sign, run[0])
            if operator == "*":
                readings = _multiplied([readings, *run])
                continue
            cuts = range(1, len(run) + 1) if _is_constant(readings[0]) else range(len(run), 0, -1)
            _limit(len(cuts) * len(readings))
            readings = [
                tree for cut in cuts for tree in _multiplied([_divided(readings, _multiplied(run[:cut])), *run[cut:]])
            ]
        return _signed(sign, readings)

    def _run(self) -> list[Readings]:
        """Factors with no sign between them."""
        run = [self._power()]
        while self._next.kind in ("symbol", "function") or self._next.text in ("(", "frac"):
            run.append(self._power())
        return run

    def _power(self) -> Readings:
        return self._raised(self._atom())

    def _raised(self, base: Readings) -> Readings:
        return _joined("^", base, self._exponent()) if self._take("^") else base

    def _exponent(self) -> Readings:
        exponent = _signed(self._take("+", "-"), self._nested(self._power))
        if _is_constant(exponent[0]) and abs(_constant(exponent[0])) > MAX_EXPONENT:
            raise UnreadableError(f"An exponent may be at most {MAX_EXPONENT}.")
        return exponent

    def _atom(self) -> Readings:
        if self._take("("):
            readings = self._nested(self._sum)
            if not self._take(")"):
                self._refuse()
            return readings
        if self._take("frac"):
            return _divided(self._nested(self._atom), self._nested(self._atom))
        if self._next.kind == "operator":
            self._refuse()
        kind, text = self._tokens.pop()
        if kind == "function":
            return self._nested(lambda: self._call(text))
        if kind == "symbol":
            return [Name(text)]
        mantissa, _, exponent = text.lower().partition("e")
        digits, note = numeral(mantissa, exponent, self._decimal_comma)
        self.note = note or self.note
        return [Number(Quantity(digits, parse_unit("deg") if self._take("°") else NO_UNIT))]

    def _call(self, function: str) -> Readings:
        power = self._exponent() if self._take("^") else None  # as in sin^2 x
        if power and not isinstance(power[0], Number):
            raise UnreadableError(f"A power of {function} must be a plain number; its inverse is arc{function}.")
        if self._next.text == "(":
            arguments = self._atom()
        else:
            is_root, is_number = function in ("sqrt", "cbrt"), self._next.kind == "number"
            arguments = self._power()
            if is_number and not is_root and self._next.kind == "symbol" and not _is_angle(arguments[0]):
                arguments = _joined("*", arguments, self._power())  # as in cos 2θ
            follows = self._next.kind == "symbol" and is_root
            divides = self._next.text == "/" and self._tokens[-2].kind != "function"
            if (follows or divides) and not (is_number and is_root):
                raise UnreadableError(f"It is not clear how much goes with {function}: add brackets.")
        if function in ("sin", "cos", "tan", *_RECIPROCALS) and _has_bare_angle(arguments[0]):
            raise UnreadableError(f"The angle could be in degrees or radians: write it like {function}(30°).")
        calls: Readings = [Call(_RECIPROCALS.get(function, function), (argument,)) for argument in arguments]
        if function in _RECIPROCALS:
            calls = _joined("/", [Number(Quantity("1", NO_UNIT))], calls)
        return _joined("^", calls, power) if power else calls


def _limit(readings: int) -> None:
    if readings > MAX_READINGS:
        raise UnreadableError(UNCLEAR)


def _joined(operator: str, left: Readings, right: Readings) -> Readings:
    _limit(len(left) * len(right))
    return [Operation(operator, (a, b)) for a in left for b in right]


def _multiplied(factors: list[Readings]) -> Readings:
    return reduce(lambda left, right: _joined("*", left, right), factors)


def _divided(above: Readings, below: Readings) -> Readings:
    if _is_constant(below[0]) and not _constant(below[0]):
        raise UnreadableError("The answer divides by zero.")
    return _joined("/", above, below)


def _signed(sign: str, readings: Readings) -> Readings:
    return [Operation("-", (tree,)) for tree in readings] if sign == "-" else readings


def _is_angle(tree: Node) -> bool:
    return isinstance(tree, Number) and bool(tree.quantity.unit.powers)


def _has_bare_angle(tree: Node) -> bool:
    if isinstance(tree, Operation) and tree.operator in "+-":
        return any(map(_has_bare_angle, tree.operands))
    return isinstance(tree, Number) and not _is_angle(tree)


def _is_constant(tree: Node) -> bool:
    return not any(isinstance(node, Name) and node.name != "pi" for node in walk(tree))


def _constant(tree: Node) -> float:
    try:
        return Formula(tree).value(_NO_VALUES)
    except ProblemError:
        raise UnreadableError("A number in the formula is too large, or has no value.") from None


def fits(found: Type | None, wanted: Type) -> bool:
    return found == wanted or found is Kind.ZERO

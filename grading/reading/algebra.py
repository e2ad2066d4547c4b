"""Parses a typed formula's tokens into a tree, as engineers write formulas by hand.

Factors side by side after a division are read every way: PL/3EI is PL/(3EI), but 1/2 wL is (1/2) wL. So each rule gives
a list of trees, with the likeliest first, and dimensions thin the list out.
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
from grading.reading.numbers import DIVIDED_POWER, MAX_EXPONENT, MAX_NESTING, numeral
from grading.reading.symbols import Token
from grading.reading.text import UnreadableError

MAX_READINGS = 24
UNCLEAR = "It is not clear how much is under the division: add brackets."

Readings = list[Node]
_END = Token("operator", "")
_RECIPROCALS = {"sec": "cos", "csc": "sin", "cot": "tan"}
_CIRCULAR = ("sin", "cos", "tan", *_RECIPROCALS)
_NO_VALUES: Any = None
_ZERO, _ONE = (Number(Quantity(digit, NO_UNIT)) for digit in "01")
_MINUS_ONE = Operation("-", (_ONE,))
_FLAT_INVERSE = [Token("operator", "("), Token("number", "1"), Token("operator", "-")]  # tan-1(, from the end


class Parser:
    """Reads one list of tokens, once."""

    def __init__(
        self,
        tokens: list[Token],
        type_of: Callable[[Node], Type | None],
        decimal_comma: bool,
        is_pure: Callable[[Node], bool] = lambda tree: True,
    ) -> None:
        """`type_of` gives None for a tree whose dimensions clash. `is_pure` says whether one has no dimension."""
        self._tokens, self._type_of, self._decimal_comma = [_END, *reversed(tokens)], type_of, decimal_comma
        self._depth, self._doubts, self.note = 0, 0, ""
        self._is_pure, self._closing = is_pure, ""
        self._open_function = ""  # one with no brackets, which the coming division may or may not belong to
        self.doubt = ""  # why to refuse the formula, if no reading has the right dimension

    def whole(self) -> Readings:
        """Parse all the tokens, and give every reading of them."""
        readings = self._sum()
        if self._next != _END:
            self._refuse()
        return readings

    @property
    def _next(self) -> Token:
        return self._tokens[-1]

    def _take(self, *operators: str) -> str:
        kind, text = self._tokens[-1]
        return self._tokens.pop().text if text in operators and kind == "operator" else ""

    def _refuse(self) -> NoReturn:
        kind, text = self._next
        if kind == "number":
            raise UnreadableError(f"{text} could be a power or a factor: put ^ or * before it.")
        if text == ">" or self._closing == ">":
            raise UnreadableError("Give the formula alone, with no range. Macaulay's bracket is written like <x - a>.")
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
        readings = _multiplied(self._adjacent_factors())
        divided_by_a_number = False
        while operator := self._take("*", "/"):
            function, self._open_function = self._open_function, ""
            inner_sign, run = self._take("+", "-"), self._adjacent_factors()
            if divided_by_a_number and operator == "*" and _is_power_of_ten(run[0][0]):
                raise UnreadableError(DIVIDED_POWER)
            divided_by_a_number = operator == "/" and len(run) == 1 and isinstance(run[0][0], Number)
            run[0] = _signed(inner_sign, run[0])
            if operator == "*":
                readings = _multiplied([readings, *run])
                continue
            cuts = list(range(1, len(run) + 1) if _is_constant(readings[0]) else range(len(run), 0, -1))
            if function:
                cuts = self._cuts_outside_function(function, run, cuts)
            _require_few_readings(len(cuts) * len(readings))
            readings = [
                tree for cut in cuts for tree in _multiplied([_divided(readings, _multiplied(run[:cut])), *run[cut:]])
            ]
        return _signed(sign, readings)

    def _cuts_outside_function(self, function: str, run: list[Readings], cuts: list[int]) -> list[int]:
        """Keep the cuts whose divisor has a dimension, so that it cannot divide the angle: cos θ/A, but not cos θ/2."""
        clear = [cut for cut in cuts if not self._is_pure(_multiplied(run[:cut])[0])]
        if not clear:
            raise UnreadableError(_unclear_argument_message(function))
        if len(clear) < len(cuts):
            self.doubt = _unclear_argument_message(function)
        return clear

    def _adjacent_factors(self) -> list[Readings]:
        """Parse factors that stand side by side, with no sign between them."""
        run = [self._power()]
        while (token := self._next).kind in ("symbol", "function") or token.text in ("(", "frac", "<", "|"):
            if token.text == self._closing:
                break
            run.append(self._power())
        return run

    def _power(self) -> Readings:
        return self._macaulay() if self._take("<") else self._raised(self._atom())

    def _macaulay(self) -> Readings:
        """Parse <x - a>, which is zero until x reaches a. To the power 0 it is a step, and not 1 throughout."""
        inside = self._enclosed(">")
        power: Readings = self._exponent() if self._take("^") else [_ONE]
        if not _is_constant(power[0]) or _constant_value(power[0]) < 0:
            raise UnreadableError("The power of Macaulay's bracket must be a number, and not below 0.")
        if not _constant_value(power[0]):
            return [Call("max", (Call("sign", (tree,)), _ZERO)) for tree in inside]
        ramps: Readings = [Call("max", (tree, _ZERO)) for tree in inside]
        return ramps if power == [_ONE] else _joined("^", ramps, power)

    def _enclosed(self, closing: str) -> Readings:
        outer, self._closing = self._closing, closing
        readings = self._nested(self._sum)
        if not self._take(closing):
            self._refuse()
        self._closing = outer
        return readings

    def _raised(self, base: Readings) -> Readings:
        return _joined("^", base, self._exponent()) if self._take("^") else base

    def _exponent(self) -> Readings:
        exponent = _signed(self._take("+", "-"), self._nested(self._power))
        if _is_constant(exponent[0]) and abs(_constant_value(exponent[0])) > MAX_EXPONENT:
            raise UnreadableError(f"An exponent may be at most {MAX_EXPONENT}.")
        return exponent

    def _atom(self) -> Readings:
        if self._take("("):
            return self._enclosed(")")
        if self._next.kind == "operator":
            if self._take("frac"):
                return _divided(self._nested(self._atom), self._nested(self._atom))
            if self._take("|"):
                return [Call("abs", (tree,)) for tree in self._enclosed("|")]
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
        if function in ("sin", "cos", "tan") and not power and self._tokens[-3:] == _FLAT_INVERSE:
            del self._tokens[-2:]
            power = [_MINUS_ONE]
        if function in ("sin", "cos", "tan") and power == [_MINUS_ONE]:
            function, power = f"a{function}", None
        if power and not isinstance(power[0], Number):
            raise UnreadableError(f"A power of {function} must be a plain number. Put any other after the bracket.")
        arguments = self._atom() if self._next.text in ("(", "|") else self._bare_argument(function)
        if function in _CIRCULAR and _has_bare_angle(arguments[0]):
            raise UnreadableError(f"The angle could be in degrees or radians: write it like {function}(30°).")
        calls: Readings = [Call(_RECIPROCALS.get(function, function), (argument,)) for argument in arguments]
        if function in _RECIPROCALS:
            calls = _joined("/", [_ONE], calls)
        return _joined("^", calls, power) if power else calls

    def _bare_argument(self, function: str) -> Readings:
        """Parse what a function applies to when it has no brackets."""
        is_root, is_number = function in ("sqrt", "cbrt"), self._next.kind == "number"
        arguments = self._power()
        last = arguments[0]
        if is_number and not is_root and self._next.kind == "symbol" and not _is_angle(last):
            factor = self._power()
            arguments, last = _joined("*", arguments, factor), factor[0]  # as in cos 2θ
        if function in _CIRCULAR and isinstance(last, Operation) and last.operator == "^":
            raise UnreadableError(
                f"The power could be of the angle or of {function}: write {function}(θ^2) or {function}(θ)^2."
            )
        if is_number and is_root:
            return arguments
        # Nobody takes the sine of π alone, so in sin πx/L there is more to come.
        follows = self._next.kind == "symbol"
        if (follows and is_root) or (last == Name("pi") and (follows or self._next.text in ("(", "*", "/"))):
            raise UnreadableError(_unclear_argument_message(function))
        if self._next.text == "/" and self._tokens[-2].kind != "function":
            if function not in _CIRCULAR or not self._is_pure(arguments[0]):
                raise UnreadableError(_unclear_argument_message(function))
            self._open_function = function
        return arguments


def _unclear_argument_message(function: str) -> str:
    return f"It is not clear how much goes with {function}: add brackets, as in {function}(a/b) or {function}(a)/b."


def _require_few_readings(readings: int) -> None:
    if readings > MAX_READINGS:
        raise UnreadableError(UNCLEAR)


def _joined(operator: str, left: Readings, right: Readings) -> Readings:
    _require_few_readings(len(left) * len(right))
    return [Operation(operator, (a, b)) for a in left for b in right]


def _multiplied(factors: list[Readings]) -> Readings:
    return reduce(lambda left, right: _joined("*", left, right), factors)


def _divided(above: Readings, below: Readings) -> Readings:
    if _is_constant(below[0]) and not _constant_value(below[0]):
        raise UnreadableError("The answer divides by zero.")
    return _joined("/", above, below)


def _signed(sign: str, readings: Readings) -> Readings:
    return [Operation("-", (tree,)) for tree in readings] if sign == "-" else readings


def _is_angle(tree: Node) -> bool:
    return isinstance(tree, Number) and bool(tree.quantity.unit.powers)


def _is_power_of_ten(tree: Node) -> bool:
    base = tree.operands[0] if isinstance(tree, Operation) and tree.operator == "^" else None
    return isinstance(base, Number) and base.quantity.digits == "10"


def _has_bare_angle(tree: Node) -> bool:
    if isinstance(tree, Operation) and tree.operator in "+-":
        return any(map(_has_bare_angle, tree.operands))
    return isinstance(tree, Number) and not _is_angle(tree)


def _is_constant(tree: Node) -> bool:
    return not any(isinstance(node, Name) and node.name != "pi" for node in walk(tree))


def _constant_value(tree: Node) -> float:
    try:
        return Formula(tree).value(_NO_VALUES)
    except ProblemError:
        raise UnreadableError("A number in the formula is too large, or has no value.") from None


def fits(found: Type | None, wanted: Type) -> bool:
    """Whether a formula has the wanted type. Zero fits any."""
    return found == wanted or found is Kind.ZERO

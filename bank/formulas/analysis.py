"""Dimensional analysis: what a formula gives, found without evaluating it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from fractions import Fraction

from bank.errors import ProblemError, suggestion
from bank.formulas.functions import FUNCTIONS
from bank.formulas.syntax import Call, ModelResult, Name, Node, Number, Operation, Word, walk
from bank.units.dimension import NUMBER, Dimension


class Kind(Enum):
    ZERO = "a bare zero"  # fits any dimension
    WORD = "a word"
    CONDITION = "a condition"

    def __str__(self) -> str:
        return self.value


Type = Dimension | Kind


@dataclass(frozen=True)
class Signature:
    """What a model's result takes and gives."""

    returns: Dimension
    parameters: tuple[Type, ...] = ()
    sided: bool = False  # whether a last word may name the side of a jump


@dataclass(frozen=True)
class Namespace:
    """What a formula may mention at its place in the file."""

    names: Mapping[str, Type]
    models: Mapping[str, Mapping[str, Signature]] = field(default_factory=dict)
    # Why a name that exists in the file, or a "model.result", cannot be used here.
    withheld: Mapping[str, str] = field(default_factory=dict)
    # The same for a step that is a choice or varies along a member, unless it is among the names.
    valueless: Mapping[str, str] = field(default_factory=dict)

    def expect(self, node: Node, wanted: Type, subject: str = "the formula") -> None:
        found = self.type_of(node)
        if isinstance(wanted, Dimension):
            wanted = wanted.without_angle
        if found != wanted and not (found is Kind.ZERO and isinstance(wanted, Dimension)):
            raise ProblemError(f"{subject} gives {found}, where {wanted} is needed")

    def type_of(self, node: Node) -> Type:
        match node:
            case Number(quantity):
                bare_zero = quantity.magnitude == 0 and not quantity.unit.powers
                return Kind.ZERO if bare_zero else quantity.unit.dimension.without_angle
            case Word():
                return Kind.WORD
            case Name("pi"):
                return NUMBER
            case Name(name):
                if name in self.models:
                    raise ProblemError(f'"{name}" is a model; use one of its results: {", ".join(self.models[name])}')
                self._require(name, self.names, "name")
                return self.names[name]
            case Operation():
                return self._operation(node)
            case Call():
                return self._call(node)
            case ModelResult():
                return self._result(node)

    def _require(self, name: str, known: Iterable[str], what: str) -> None:
        if name in self.withheld:
            raise ProblemError(self.withheld[name])
        if name not in known:
            raise ProblemError(self.valueless.get(name) or f'unknown {what} "{name}"{suggestion(name, known)}')

    def _numeric(self, node: Node) -> Dimension | None:
        """The dimension of a node that must be a number, or None for a bare zero."""
        found = self.type_of(node)
        if found in (Kind.WORD, Kind.CONDITION):
            subject = f'"{node.name}" is {found}, which' if isinstance(node, Name) else str(found)
            raise ProblemError(f"{subject} cannot be used as a number")
        return found if isinstance(found, Dimension) else None

    def _common_dimension(self, nodes: Iterable[Node], doing: str) -> Type:
        found = list(dict.fromkeys(d for d in map(self._numeric, nodes) if d is not None))
        if len(found) > 1:
            advice = "; a unit goes in square brackets, as in 20 [MPa]" if NUMBER in found else ""
            raise ProblemError(f"the dimensions differ: cannot {doing} {found[0]} and {found[1]}{advice}")
        return found[0] if found else Kind.ZERO

    def _operation(self, node: Operation) -> Type:
        symbol, sides = node.operator, node.operands
        if symbol in ("and", "or", "not"):
            for side in sides:
                self.expect(side, Kind.CONDITION, f'what goes with "{symbol}"')
            return Kind.CONDITION
        if symbol in ("+", "-"):
            return self._common_dimension(sides, "add" if symbol == "+" else "subtract")
        if symbol == "^":
            return self._power(*sides)
        if symbol in ("*", "/"):
            left, right = map(self._numeric, sides)
            if right is None and symbol == "/":
                raise ProblemError("the formula divides by zero")
            if left is None or right is None:
                return Kind.ZERO
            return left * right if symbol == "*" else left / right
        if symbol in ("==", "!=") and self.type_of(sides[0]) is Kind.WORD:
            self.expect(sides[1], Kind.WORD, f'the right of "{symbol}"')
        else:
            self._common_dimension(sides, "compare")
        return Kind.CONDITION

    def _power(self, base: Node, exponent: Node) -> Type:
        self.expect(exponent, NUMBER, "the exponent")
        dimension = self._numeric(base)
        if dimension is None or dimension == NUMBER:
            return NUMBER
        power = _constant(exponent)
        if power is None or abs(power) > 100:
            raise ProblemError(f"{dimension} can be raised only to a fixed power, such as 2 or (1/3)")
        return dimension**power

    def _call(self, node: Call) -> Type:
        name, arguments = node.function, node.operands
        if name == "if":
            return self._conditional(arguments)
        if name == "root":
            return self._root(arguments)
        if name == "log":
            raise ProblemError('"log" is read two ways: write ln or log10')
        if name not in FUNCTIONS:
            advice = "; a product needs *" if name in self.names else suggestion(name, FUNCTIONS)
            raise ProblemError(f'unknown function "{name}"{advice}')
        function = FUNCTIONS[name]
        _require_argument_count(name, arguments, function.least, function.most)
        if function.power is None:
            self.expect(arguments[0], NUMBER, f"the argument of {name}")
            return NUMBER
        shared = self._common_dimension(arguments, f"take {name} of")
        if name in ("floor", "ceil", "round") and len(arguments) == 1 and shared not in (NUMBER, Kind.ZERO):
            raise ProblemError(f"{name} of {shared} needs a step, as in {name}(d, 5 [mm])")
        return shared**function.power if isinstance(shared, Dimension) else shared

    def _conditional(self, arguments: tuple[Node, ...]) -> Type:
        _require_argument_count("if", arguments, 3, 3)
        self.expect(arguments[0], Kind.CONDITION, "the first argument of if")
        first, second = self.type_of(arguments[1]), self.type_of(arguments[2])
        if first != second and not any(
            a is Kind.ZERO and isinstance(b, Dimension) for a, b in ((first, second), (second, first))
        ):
            raise ProblemError(f"the branches of if differ: {first} and {second}")
        return second if first is Kind.ZERO else first

    def _root(self, arguments: tuple[Node, ...]) -> Type:
        if len(arguments) != 4 or not isinstance(unknown := arguments[1], Name):
            raise ProblemError("write root(expression, unknown, low, high)")
        if any(isinstance(node, Call) and node.function == "root" for node in walk(arguments[0])):
            raise ProblemError("one root cannot be inside another")
        if unknown.name in (*self.names, *self.models, "pi"):
            raise ProblemError(f'the unknown of root needs a name of its own, and "{unknown.name}" is taken')
        dimension = self._common_dimension(arguments[2:], "bracket a root with")
        withheld = {name: why for name, why in self.withheld.items() if name != unknown.name}
        replace(self, names={**self.names, unknown.name: dimension}, withheld=withheld)._numeric(arguments[0])
        return dimension

    def _result(self, node: ModelResult) -> Type:
        self._require(node.model, self.models, "model")
        results = {f"{node.model}.{name}": result for name, result in self.models[node.model].items()}
        name = f"{node.model}.{node.result}"
        self._require(name, results, "result")
        parameters, sided = results[name].parameters, results[name].sided
        _require_argument_count(name, node.operands, len(parameters), len(parameters) + sided)
        for number, (argument, wanted) in enumerate(zip(node.operands, (*parameters, Kind.WORD), strict=False), 1):
            self.expect(argument, wanted, f"argument {number} of {name}")
        return results[name].returns.without_angle


def _require_argument_count(name: str, arguments: tuple[Node, ...], least: int, most: int) -> None:
    if not least <= len(arguments) <= most:
        wanted = str(least) if least == most else f"{least} to {most}"
        raise ProblemError(f"{name} takes {wanted} argument{'' if most == 1 else 's'}, not {len(arguments)}")


def _constant(node: Node) -> Fraction | None:
    if isinstance(node, Number) and not node.quantity.unit.powers:
        return Fraction(node.quantity.digits)
    if not isinstance(node, Operation):
        return None
    match node.operator, [_constant(operand) for operand in node.operands]:
        case "-", [Fraction() as a]:
            return -a
        case symbol, [Fraction() as a, Fraction() as b] if b or symbol != "/":
            return a / b if symbol == "/" else {"+": a + b, "-": a - b, "*": a * b}.get(symbol)
    return None

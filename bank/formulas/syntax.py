"""The grammar of formulas, and the parser that turns their text into a tree."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken, v_args

from bank.author_checks import author_checks_apply
from bank.errors import ProblemError
from bank.units.quantity import Quantity

MAX_LENGTH = 1000
MAX_DEPTH = 50

GRAMMAR = r"""
?either: both | either OR both -> binary
?both: negation | both AND negation -> binary
?negation: comparison | NOT negation -> unary
?comparison: sum | sum (COMPARE sum)+ -> compare
?sum: product | sum (PLUS | MINUS) product -> binary
?product: signed | product (TIMES | OVER) signed -> binary
?signed: power | MINUS signed -> unary | "+" signed
?power: atom | atom ("^" | "**") signed -> raised
?atom: NUMBER [UNIT] -> number
     | WORD -> word
     | NAME -> name
     | NAME "(" arguments ")" -> call
     | NAME "." NAME ["(" arguments ")"] -> result
     | "(" either ")"
arguments: (either ("," either)*)?

OR: "or"
AND: "and"
NOT: "not"
PLUS: "+"
MINUS: "-"
TIMES: "*"
OVER: "/"
COMPARE: "<=" | ">=" | "==" | "!=" | "<" | ">"
NUMBER: /([0-9]+(\.[0-9]+)?|\.[0-9]+)([eE][-+]?[0-9]+)?/
UNIT: /\[[^\]]*\]/
WORD: /"[^"]*"|'[^']*'/
NAME: /[^\W\d_]\w*/
%ignore /\s+/
"""


@dataclass(frozen=True)
class Number:
    quantity: Quantity


@dataclass(frozen=True)
class Word:
    text: str


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Operation:
    operator: str
    operands: tuple["Node", ...]


@dataclass(frozen=True)
class Call:
    function: str
    operands: tuple["Node", ...]


@dataclass(frozen=True)
class ModelResult:
    model: str
    result: str
    operands: tuple["Node", ...]


Node = Number | Word | Name | Operation | Call | ModelResult


def operands(node: Node) -> tuple[Node, ...]:
    return () if isinstance(node, Number | Word | Name) else node.operands


def walk(node: Node) -> Iterator[Node]:
    yield node
    for operand in operands(node):
        yield from walk(operand)


@v_args(inline=True)
class _Build(Transformer[Token, Node]):
    def number(self, digits: Token, unit: Token | None) -> Node:
        return Number(Quantity.parse(f"{digits} {unit[1:-1] if unit else ''}"))

    def word(self, quoted: Token) -> Node:
        return Word(quoted[1:-1])

    def name(self, name: Token) -> Node:
        return Name(str(name))

    def arguments(self, *nodes: Node) -> tuple[Node, ...]:
        return nodes

    def call(self, function: Token, arguments: tuple[Node, ...]) -> Node:
        return Call(str(function), arguments)

    def result(self, model: Token, result: Token, arguments: tuple[Node, ...] | None) -> Node:
        return ModelResult(str(model), str(result), arguments or ())

    def unary(self, operator: Token, operand: Node) -> Node:
        return Operation(str(operator), (operand,))

    def binary(self, left: Node, operator: Token, right: Node) -> Node:
        return Operation(str(operator), (left, right))

    def raised(self, base: Node, exponent: Node) -> Node:
        return Operation("^", (base, exponent))

    def compare(self, *chain: Node | Token) -> Node:
        """Expand a chain of comparisons: a < b < c means a < b and b < c."""
        sides = [link for link in chain if not isinstance(link, Token)]
        tests = [Operation(str(chain[2 * i + 1]), (sides[i], sides[i + 1])) for i in range(len(sides) - 1)]
        # Each middle side is held twice, so nesting chains in them would double the work at every level.
        middle = sides[1:-1] if author_checks_apply() else []
        if any(isinstance(n, Operation) and n.operator == "and" for side in middle for n in _all_nodes(side)):
            raise ProblemError('write this chain of comparisons with "and"')
        whole = tests[0]
        for test in tests[1:]:
            whole = Operation("and", (whole, test))
        return whole


def _all_nodes(tree: Node) -> list[Node]:
    """Every node, without recursion, so that a tree too deep to recurse into can be refused."""
    level, nodes = [tree], []
    for _ in range(MAX_DEPTH):
        nodes += level
        level = [operand for node in level for operand in operands(node)]
        if not level:
            return nodes
    raise ProblemError(f"the formula nests more than {MAX_DEPTH} deep; split it into steps")


@cache
def _parser() -> Lark:
    return Lark(GRAMMAR, start="either", parser="lalr", lexer="basic", transformer=_Build())


def parse(text: str) -> Node:
    if author_checks_apply() and len(text) > MAX_LENGTH:
        raise ProblemError(f"the formula is longer than {MAX_LENGTH} characters; split it into steps")
    try:
        tree = _parser().parse(text.translate(str.maketrans("−×·“”", '-**""')))
    except UnexpectedCharacters as error:
        raise ProblemError(_unexpected_token_message(text, error.char, error.pos_in_stream, "")) from None
    except UnexpectedToken as error:
        token = error.token
        if token.type == "$END":
            raise ProblemError(f'"{text}" is unfinished: a bracket is open or a value is missing') from None
        raise ProblemError(_unexpected_token_message(text, token, token.start_pos, token.type)) from None
    assert isinstance(tree, Node)
    if author_checks_apply():
        _all_nodes(tree)
    return tree


def _unexpected_token_message(text: str, found: str, position: int | None, kind: str) -> str:
    advice = {
        "NAME": "; a product needs *, and a unit goes in square brackets, as in 20 [MPa]",
        "LPAR": "; a product needs *",
        "UNIT": "; a unit goes straight after a number, as in 2e6 [Pa]",
    }
    return f'unexpected "{found}" at character {(position or 0) + 1} of "{text}"{advice.get(kind, "")}'

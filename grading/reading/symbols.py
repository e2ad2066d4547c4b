"""Cuts a typed formula into tokens. Letters that run together, as in PL or EI, are cut by the symbols on offer."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from grading.reading.text import UnreadableError

FUNCTIONS = {
    name: name for name in "sqrt cbrt abs sin cos tan asin acos atan sinh cosh tanh exp ln log10 sec csc cot".split()
} | {f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan")}
# Other countries' names, which give way to symbols that would spell them.
_OTHER_FUNCTIONS = {
    "tg": "tan",
    "ctg": "cot",
    "cotg": "cot",
    "sen": "sin",
    "cosec": "csc",
    "arctg": "atan",
    "arcsen": "asin",
}
_OPERATORS = {"×": "*", "·": "*", ".": "*", "cdot": "*", "times": "*", "x": "*", "deg": "°"}
_GREEK = re.compile("[Α-Ωα-ω]")
# A number with a raised zero or letter o, unless it is the power in 4 × 10^0.
_DEGREE_STAND_IN = re.compile(r"\^(?<=\d\^)(?<![×*·]10\^)(?<![×*·] 10\^)(?:[0oO°](?!\d|[.,]\d)|\([0oO°]\))")
_TOKEN = re.compile(
    r"""
      (?P<number> (?: \d+(?:[.,]\d+)* | \.\d+ ) (?: (?P<e>[eE]) (?P<sign>[-+])? \d+ )? )
    | (?P<word> [^\W\d_] (?: _\(\w+(?:,\w+)*\) | \w )* )
    | (?P<other> \S )
    """,
    re.VERBOSE,
)


class Token(NamedTuple):
    kind: str  # "number", "symbol", "function" or "operator"
    text: str


def _with_greek_names(text: str) -> str:
    """The text with each Greek letter replaced by its name."""

    def name(match: re.Match[str]) -> str:
        word = unicodedata.name(match[0], "?").split()[-1].lower().replace("lamda", "lambda")
        return word.capitalize() if match[0].isupper() else word

    return _GREEK.sub(name, text)


@lru_cache(maxsize=256)
def _vocabulary(symbols: tuple[str, ...]) -> dict[str, Token]:
    """The token for every spelling of the symbols, functions and operators."""
    found = {word: Token("operator", operator) for word, operator in _OPERATORS.items()}
    found |= {word: Token("function", name) for word, name in FUNCTIONS.items()}
    found |= {word.capitalize(): Token("function", name) for word, name in FUNCTIONS.items() if len(word) > 2}
    found |= {word: Token("function", name) for word, name in _OTHER_FUNCTIONS.items() if word[-1] not in symbols}
    found |= dict.fromkeys(("frac", "dfrac", "tfrac"), Token("operator", "frac")) | {"pi": Token("symbol", "pi")}
    if "P" not in symbols:
        found |= dict.fromkeys(("Pi", "PI"), Token("symbol", "pi"))
    for name in symbols:
        # sigma_y and d1 are typed with or without the underscore, which only says that a subscript follows.
        words = re.findall(r"\d+|[^\W\d_]+", _with_greek_names(name))[:4]
        heads = ("eps", "epsilon", "varepsilon") if words[0] in ("eps", "epsilon", "varepsilon") else words[:1]
        for head, joints in product(heads, product(("", "_"), repeat=len(words) - 1)):
            found[head + "".join(joint + word for joint, word in zip(joints, words[1:], strict=True))] = Token(
                "symbol", name
            )
    for word, token in list(found.items()):
        # The subscript of M₀ looks like a letter, and is often typed as one.
        if token.kind == "symbol" and re.search(r"(?<!\d)0$", word):
            found |= {word[:-1] + o: token for o in "oO" if o not in symbols and word[:-1] + o not in found}
    return found | {_with_greek_names(name): Token("symbol", name) for name in symbols}


def tokens(text: str, symbols: tuple[str, ...]) -> Iterator[Token]:
    """The tokens of normalised text."""
    vocabulary = _vocabulary(symbols)
    text = _DEGREE_STAND_IN.sub("°", text.replace("√", " sqrt ").replace("∛", " cbrt "))
    text = re.sub(r"(?:Delta|Δ) (?=[^\W\d_])", lambda m: m[0] if "Delta" in vocabulary else "Delta", text)
    position = 0
    while match := _TOKEN.search(text, position):
        position = match.end()
        if match["word"]:
            yield from _split_word(re.sub("[(),]", "", match["word"]), vocabulary, symbols)
        elif match["other"]:
            if match[0] not in "+-*/^()°|<>" and match[0] not in _OPERATORS:
                raise UnreadableError(f'"{match[0]}" cannot be used in a formula.')
            yield Token("operator", _OPERATORS.get(match[0], match[0]))
        elif match["sign"] and match["e"] in vocabulary:
            raise UnreadableError(
                f'"{match[0]}" could be a power of ten or hold the symbol {match["e"]}: '
                "write 10^ for the one, or add spaces for the other."
            )
        else:
            yield Token("number", match[0])


def _split_word(typed: str, vocabulary: dict[str, Token], symbols: tuple[str, ...]) -> list[Token]:
    """Split letters that run together into the fewest tokens, and refuse a tie."""
    word = _with_greek_names(typed)
    if word in vocabulary:
        return [vocabulary[word]]
    # For each place reached, the two shortest ways there: enough to see a tie.
    ways: dict[int, list[list[Token]]] = {0: [[]]}
    for start in range(len(word)):
        if start not in ways:
            continue
        steps = [(start + len(known), token) for known, token in vocabulary.items() if word.startswith(known, start)]
        if (digits := re.match(r"\d+", word[start:])) and ways[start][0][-1].kind in ("function", "operator"):
            steps.append((start + digits.end(), Token("number", digits[0])))
        for end, token in steps:
            ways[end] = sorted([*ways.get(end, ()), *([*way, token] for way in ways[start])], key=len)[:2]
    if len(word) not in ways:
        raise UnreadableError(_unknown_symbol_message(typed, word[max(ways) :], symbols))
    best, *others = ways[len(word)]
    if any(len(other) == len(best) and other != best for other in others):
        raise UnreadableError(f'"{typed}" can be cut into symbols in two ways: put * between them.')
    return best


def _unknown_symbol_message(typed: str, rest: str, symbols: tuple[str, ...]) -> str:
    if rest[0].isdigit():
        return f'The digit in "{typed}" could be a power or a factor: write it like L^3 or 3*L.'
    if "log" in typed:
        return '"log" is read two ways: write ln or log10.'
    same = [name for name in symbols if rest.lower().startswith(name.lower())]
    advice = f" Letter case counts: did you mean {same[0]}?" if same else ""
    if rest[0] == "v" and "nu" in symbols:
        advice = " The Greek letter is typed nu."
    where = f' in "{typed}"' if rest != _with_greek_names(typed) else ""
    return (
        f'"{rest if where else typed}"{where} is not one of the symbols here, which are {", ".join(symbols)}.{advice}'
    )

"""Turns pasted LaTeX, Markdown and HTML into the text that they show."""

import re
import unicodedata

from bank.formulas.latex import GREEK
from grading.reading.text import UnreadableError, require_short

_HAS_MARKUP = re.compile(r"[\\$`<&]|\*\*|__|=\s*\*|:\s*\*")
_EMPHASIS = [
    # Stars round a number that follows another are two powers, as in 2 **3** 2.
    re.compile(r"(?<![\w)*])(?:(?<![\d)] )|(?=\*+[^\W\d]))\*{2,3}(?=[^\s*])(.+?)(?<=[^\s*])\*{2,3}(?![\w(*+-])"),
    re.compile(r"(?:^\s*|(?<=[=:])\s*)\*(?=[^\s*])(.+?)(?<=[^\s*])\*(?![\w(*])"),
    re.compile(r"(?<!\w)_{1,2}(?=[^\s_])(.+?)_{1,2}(?![\w(])"),
    re.compile(r"(?<![\w`])`+([^`]+)`+"),
]
_HTML = [
    (re.compile(r"<sup>([^<]*)</sup>"), r"^(\1)"),
    (re.compile(r"<sub>([^<]*)</sub>"), r"_(\1)"),
    (re.compile(r"<(strong|em|b|i)>(.*?)</\1>"), r"\2"),
    (re.compile("&nbsp;"), " "),
]
_DEGREE = re.compile(r"(?:\{\})?\^\s*(?:\\circ\b|\{\s*\\circ\s*\})")
_MIXED = re.compile(r"(?<![\w^.,}])(\d+)(?:\s|\\[ ,;!])*\\[dt]?frac(\d|\{\d\d?\})(\d|\{\d\d?\})")
_RAISED, _LOWERED = (str.maketrans("0123456789", digits, "{}") for digits in ("⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"))
_PIECE = re.compile(r"\\[a-zA-Z]+|\\.|.", re.DOTALL)
_CLOSING = {"{": "}", "(": ")"}
_STYLES = frozenset(
    "text textrm textbf textit textnormal mathrm mathbf mathit mathsf boldsymbol bm mbox operatorname "
    "boxed fbox underline num si unit".split()
)
_WORDS = (
    "sin cos tan sec csc cot arcsin arccos arctan sinh cosh tanh exp ln log max min abs cbrt "
    "per square squared cubic cubed milli centi kilo mega giga micro newton pascal metre meter radian watt joule kelvin"
)
_COMMANDS = {
    name: plain
    for plain, names in {
        "": "left right big Big bigl bigr Bigl Bigr displaystyle rm bf it ! ( ) [ ]",
        " ": ", ; : quad qquad space thinspace",
        "×": "times",
        "·": "cdot cdotp",
        "/": "div",
        "≈": "approx simeq cong sim",
        "≥": "ge geq",
        "≤": "le leq",
        "±": "pm mp",
        "⇒": "Rightarrow implies Longrightarrow therefore",
        "→": "rightarrow to",
        "←": "leftarrow",
        "↑": "uparrow",
        "↓": "downarrow",
        "↻": "circlearrowright curvearrowright",
        "↺": "circlearrowleft curvearrowleft",
        "°": "degree circ textdegree",
        "°C": "celsius degreeCelsius",
        " deg ": "deg",
        "%": "% percent",
        "<": "langle lt",
        ">": "rangle gt",
        "|": "lvert rvert vert",
        "{": "{",
        "}": "}",
        "_": "_",
        "Ø": "varnothing diameter",
        "ε": "varepsilon",
        " φ": "varphi",
        " θ": "vartheta",
        "μ": "upmu textmu",
    }.items()
    for name in names.split()
}
_COMMANDS |= {" ": " "} | {word: f" {word} " for word in _WORDS.split()}
_COMMANDS |= {
    name: unicodedata.lookup(f"GREEK {'CAPITAL' if name.istitle() else 'SMALL'} LETTER {name.replace('mbd', 'md')}")
    for name in GREEK - {"varepsilon"}
}


def without_markup(typed: str) -> str:
    """The plain text that the markup shows. A command that is not known stays, so that it is refused and not lost."""
    require_short(typed)
    if not _HAS_MARKUP.search(typed) and not typed.lstrip().startswith(("*", "_")):
        return typed
    text = typed
    for pattern, replacement in _HTML:
        text = pattern.sub(replacement, text)
    for pattern in _EMPHASIS:
        text = pattern.sub(r" \1", text)
    if "\\" not in text and "$" not in text:
        return text
    text = re.sub(r"\\\\(?=[a-zA-Z()\[\],])", r"\\", text)  # as copied from a string in a program
    text = _DEGREE.sub("°", text.replace("{,}", ",").replace("{.}", "."))
    text = re.sub(r"(?<=[\w}])~(?=[\\a-zA-Z])", " ", text)
    text = _MIXED.sub(lambda m: f"{m[1]}{m[2].translate(_RAISED)}/{m[3].translate(_LOWERED)}", text)
    pieces = _PIECE.findall(text)[::-1]
    return re.sub(r"log _(?:10|\(10\))", "log10 ", _convert_until(pieces, ""))


def _convert_until(pieces: list[str], closing: str) -> str:
    """Converts pieces, taken from the end of the list, up to a closing one."""
    text = ""
    while pieces:
        if pieces[-1] == closing:
            pieces.pop()
            return text
        text += _convert_next(pieces)
    if closing:
        raise UnreadableError("A bracket in the LaTeX is not closed.")
    return text


def _argument(pieces: list[str]) -> str:
    while pieces and pieces[-1].isspace():
        pieces.pop()
    if not pieces:
        raise UnreadableError("The LaTeX is unfinished.")
    if pieces[-1] in _CLOSING:
        return _convert_until(pieces, _CLOSING[pieces.pop()])
    return _convert_next(pieces)


def _convert_next(pieces: list[str]) -> str:
    piece = pieces.pop()
    if piece in _CLOSING:
        return f"({_convert_until(pieces, _CLOSING[piece])})"
    if piece[0] != "\\":
        return " " if piece == "$" else piece
    name = piece[1:]
    if name in _STYLES:
        return _argument(pieces)
    if name in ("frac", "dfrac", "tfrac", "cfrac"):
        return f"({_grouped(_argument(pieces))}/{_grouped(_argument(pieces))})"
    if name in ("SI", "qty"):
        return f"{_argument(pieces)} {_argument(pieces)}"
    if name == "sqrt" and pieces[-1:] == ["["]:
        pieces.pop()
        index = _convert_until(pieces, "]")
        return f"(({_argument(pieces)})^(1/{_grouped(index)}))"
    if name == "sqrt":
        return f" sqrt({_argument(pieces)})" if pieces[-1:] == ["{"] else " sqrt "
    return _COMMANDS.get(name, piece)


def _grouped(text: str) -> str:
    return text.strip() if text.strip().isdigit() else f"({text})"

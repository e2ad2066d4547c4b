"""LaTeX as MathML, and as plain text for terminals and figures."""

import html
import re
from functools import lru_cache
from itertools import pairwise
from xml.etree.ElementTree import Element, tostring

import nh3
from latex2mathml.converter import convert_to_element

from bank.errors import ProblemError
from mechanics.effort import spend

MAX_LENGTH = 10_000
MAX_DEPTH = 200
COST = 10  # operations for each character, charged even if it is cached, so that the count never varies

# Macros can expand without bound, and the rest reach outside the formula.
_REFUSED = re.compile(r"\\(?:re)?new(?:command|environment)|\\(?:def|DeclareMathOperator|href|style|class)\b")
# The converter knows these only by another name, and would print their "&".
_ALIGNED = re.compile(r"\\(begin|end)\{(?:aligned|gathered)\}")
_CHILDREN = {"mfrac": 2, "msub": 2, "msup": 2, "mroot": 2, "msubsup": 3}
_CLEANER = nh3.Cleaner(
    tags={*_CHILDREN, "math", "mrow", "mi", "mn", "mo", "mtext", "mspace", "msqrt", "mstyle", "mphantom"}
    | {"mover", "munder", "munderover", "mpadded", "mtable", "mtr", "mtd"},
    attributes={
        "*": {"display", "displaystyle", "mathvariant", "stretchy", "fence", "form", "accent", "width"}
        | {"columnalign", "linethickness", "lspace", "rspace", "minsize", "maxsize"}
    },
)


def _tree(latex: str) -> Element:
    if len(latex) > MAX_LENGTH:
        raise ProblemError(f"a piece of maths is longer than {MAX_LENGTH} characters")
    if refused := _REFUSED.search(latex):
        raise ProblemError(f"{refused[0]} is not allowed in maths")
    try:
        tree = convert_to_element(_ALIGNED.sub(r"\\\1{align*}", latex))
    except Exception:  # the converter's faults share no base class
        raise ProblemError(f"the maths ${latex}$ is malformed") from None
    level, depth = [tree], 0
    while level := [child for element in level for child in element]:
        if (depth := depth + 1) > MAX_DEPTH:
            raise ProblemError("a piece of maths nests too deeply")
    for element in tree.iter():
        # The converter leaves character references and the author's own "<" mixed in one text.
        element.text = html.unescape(element.text or "")
        if element.tag == "mi" and re.match(r"\\\w", element.text):
            raise ProblemError(f"the maths ${latex}$ has the unknown command {element.text}")
        if element.tag == "menclose":  # most browsers would leave the mark out, and a cancelled term would stand
            raise ProblemError(f"the maths ${latex}$ has a box or a stroke, which cannot be shown")
        if len(element) != _CHILDREN.get(element.tag, len(element)):
            raise ProblemError(f"the maths ${latex}$ is malformed")
    return tree


def mathml(latex: str, full_size: bool = False) -> str:
    spend(COST * (len(latex) + 10))
    return _mathml(latex, full_size)


@lru_cache(maxsize=4096)
def _mathml(latex: str, full_size: bool) -> str:
    tree = _tree(latex)
    for row in tree.iter():
        for before, sign in pairwise(row):
            if sign.text == "−" and before.tag in ("mo", "mtext") and (before.text or "")[-1:] in "=,<>≤≥\xa0":
                sign.set("form", "prefix")  # a negative number, not a subtraction
    tree.attrib = {"displaystyle": "true"} if full_size else {}
    return _CLEANER.clean(tostring(tree, encoding="unicode", short_empty_elements=False))


def plain(latex: str) -> str:
    spend(COST * (len(latex) + 10))
    return _as_text(latex)


@lru_cache(maxsize=4096)
def _as_text(latex: str) -> str:
    return " ".join(_plain(_tree(latex)).split())


def _plain(element: Element) -> str:
    parts = [_plain(child) for child in element]
    text = element.text or ""
    match element.tag:
        case "mfrac":
            return f"{_grouped(parts[0])}/{_as_one_factor(element[1], parts[1])}"
        case "msub":
            return f"{parts[0]}_{parts[1]}"
        case "msup":
            return f"{parts[0]}^{_grouped(parts[1])}"
        case "msubsup":
            return f"{parts[0]}_{parts[1]}^{_grouped(parts[2])}"
        case "msqrt":
            return f"√{_as_one_factor(element[0], parts[0])}" if len(element) == 1 else f"√({''.join(parts)})"
        case "mroot":
            return f"({parts[0]})^(1/{parts[1]})"
        case "mspace":
            return " "
        case "mo" if text in "=+×<>≤≥≠":
            return f" {text} "
    # A minus sign is spaced where it subtracts, and close where it negates.
    spaced = (f" {p} " if p == "−" and i and parts[i - 1][-1:] not in " (|,\xa0" else p for i, p in enumerate(parts))
    return text + "".join(spaced)


def _as_one_factor(element: Element, text: str) -> str:
    """The text, in brackets if it has several factors, which plain text could not otherwise hold together."""
    while element.tag == "mrow" and len(element) == 1:
        element = element[0]
    return f"({text.strip()})" if element.tag == "mrow" else _grouped(text)


def _grouped(text: str) -> str:
    return text if re.fullmatch(r"−?[\w.,^]+", text) else f"({text.strip()})"

"""A passage's HTML and MathML as the nested lists that `nodes.typ` sets.

Maths goes to typst's own layout rather than to pictures, which is far quicker and leaves its numbers as text.
"""

import re
from functools import lru_cache
from html.entities import name2codepoint
from typing import Any
from xml.etree.ElementTree import Element, fromstring

# Text, or a kind followed by its arguments. An argument that holds content is a list of nodes.
Node = str | list[Any]

MAX_DEPTH = 16  # typst limits how deep calls go, so anything deeper is set as its bare text
# Of characters. A fraction, root or bracket cannot be broken, so a longer one is measured and may be shrunk.
SURELY_FITS = 45

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONG_WORD = re.compile(r"\S{60,}")  # it would run off the page, and take any given that it touches with it
_WRAPPERS = {"p": "par", "em": "emph", "strong": "strong", "blockquote": "quote"} | {f"h{n}": "head" for n in "123456"}
_SCRIPTS = {"msub": "b", "msup": "t", "msubsup": "bt", "munder": "b", "mover": "t", "munderover": "bt"}
_ACCENTS = {"^": "\u0302", "~": "\u0303", "˙": "\u0307", "¨": "\u0308", "→": "\u20d7", "ˇ": "\u030c", "¯": "\u0304"}


@lru_cache(maxsize=4096)
def nodes(html: str) -> list[Node]:
    xml = re.sub(r"&(\w+);", lambda entity: f"&#{name2codepoint[entity[1]]};", html)
    return _content(fromstring(f"<div>{_NOT_XML.sub('', xml)}</div>"), 0)


def _text(element: Element) -> str:
    return "".join(element.itertext())


def _content(element: Element, depth: int) -> list[Node]:
    if depth > MAX_DEPTH:
        return [_text(element)]
    found: list[Node] = []
    for piece in (element.text, *(one for child in element for one in (child, child.tail))):
        if isinstance(piece, Element):
            found += _element(piece, depth + 1)
        elif piece and piece != "\n":
            found.append(_LONG_WORD.sub(lambda word: "\u200b".join(word[0]), piece.replace("\n", " ")))
        elif piece and element.tag in ("p", "em", "strong", "li"):
            found.append(" ")
    return found


def _element(element: Element, depth: int) -> list[Node]:
    match element.tag:
        case "math":
            row = _row(element, depth)
            wide = len(_text(element)) > SURELY_FITS and any(_length(one) > SURELY_FITS for one in row)
            return [["math", row, "displaystyle" in element.attrib, wide]]
        case "span" if element.get("class") == "equation":
            return [["display", _content(element, depth)]]
        case "span" if len(_text(element)) < SURELY_FITS:
            return [["together", _content(element, depth)]]
        case "ul" | "ol":
            start = int(element.get("start", 1)) if element.tag == "ol" else None
            return [["list", [_content(item, depth + 1) for item in element], start]]
        case "table":
            return [["table", [[_content(cell, depth + 1) for cell in row] for row in element.iter("tr")]]]
        case "code" | "pre":
            return [["code", _text(element), element.tag == "pre"]]
        case "br" | "hr":
            return [[element.tag]]
        case tag if tag in _WRAPPERS:
            return [[_WRAPPERS[tag], _content(element, depth)]]
    return _content(element, depth)


def _length(node: Any) -> int:
    """About how many characters wide it is."""
    if not isinstance(node, list):
        return len(node) if isinstance(node, str) else 0
    if node[:1] == ["frac"]:
        return max(sum(map(_length, side)) for side in node[1:])
    return sum(sum(map(_length, one)) if isinstance(one, list) else _length(one) for one in node[1:])


def _row(element: Element, depth: int) -> list[Node]:
    row: list[Node] = []
    for node in (node for child in element for node in _maths(child, depth)):
        if row[-1:] == ["⧸"]:  # \not, which would otherwise print as a division
            row[-1] = ["not", [node]]
        else:
            row.append(node)
    return row


def _maths(element: Element, depth: int) -> list[Node]:
    """Convert a MathML element to nodes. In maths, a bare string is upright text."""
    tag, text = element.tag, element.text or ""
    if tag in ("mi", "mo") and len(text) == 1 and element.get("mathvariant") != "normal":
        return [["sign", text]]
    if tag in ("mi", "mo") and len(text) > 1 and text.isalpha():
        return [["op", text]]
    if tag == "mspace":
        width = re.fullmatch(r"(-?\d\d?(?:\.\d+)?)em", element.get("width", ""))
        return [["space", float(width[1]) if width else 0.2]]
    if not len(element) or depth > MAX_DEPTH:
        return [whole] if (whole := _text(element)) else []
    if tag in ("mrow", "mstyle", "mpadded"):
        fenced = element[0].get("fence") == element[-1].get("fence") == "true"
        return [["fenced", _row(element, depth + 1)]] if fenced else _row(element, depth)
    if tag == "mtable":
        return [["matrix", [[_row(cell, depth + 2) for cell in row] for row in element]]]
    if tag in ("msqrt", "mphantom"):
        return [[tag, _row(element, depth + 1)]]
    base, *others = (_maths(child, depth + 1) for child in element)
    if tag in ("mfrac", "mroot"):
        return [["stack" if element.get("linethickness") == "0" else tag[1:], base, others[0]]]
    mark = element[-1].text if tag in ("mover", "munder") else None
    if mark == "―":
        return [[tag, base]]
    if mark in ("⏞", "⏟"):
        return [["brace", base, mark == "⏞"]]
    if tag == "mover" and mark in _ACCENTS:
        return [["accent", base, _ACCENTS[mark]]]
    scripts = dict(zip(_SCRIPTS.get(tag, ""), others, strict=False))
    if scripts.get("t") in ([["sign", "′"]], [["sign", "″"]]):
        return [["attach", [*base, *scripts["t"]], None, scripts.get("b"), False]]
    return [["attach", base, scripts.get("t"), scripts.get("b"), tag.startswith(("mo", "mu"))]]

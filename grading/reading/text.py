"""The many characters that keyboards and pasting give for one meaning, brought to one each."""

import re
import unicodedata

MAX_LENGTH = 200


class UnreadableError(ValueError):
    """Why an answer cannot be marked, in words for the student."""


_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_SAME_AS = {
    "-": "‐‑‒–—―−﹘﹣⁃➖˗ー",
    "×": "✕✖⨯",
    "*": "∗⁎\N{INVISIBLE TIMES}",
    "·": "⋅∙•・",
    "/": "⁄∕÷",
    "°": "º˚ᵒ∘",
    "'": "′’‘´`",
    '"': "″“”",
    "^": "ˆ",
    "(": "[{",
    ")": "]}",
    ".": "。٫",
    ",": "٬",
    "ε": "ϵɛ",
}
_TABLE = {ord(variant): plain for plain, variants in _SAME_AS.items() for variant in variants}


def is_blank(typed: str) -> bool:
    return all(c.isspace() or unicodedata.category(c) == "Cf" for c in typed)


def normalise(typed: str) -> str:
    if len(typed) > MAX_LENGTH:
        raise UnreadableError(f"The answer is longer than {MAX_LENGTH} characters.")
    text = typed
    if not text.isascii():
        # These come first, because Unicode's own folding would turn 10⁷ into 107 and 1½ into 11/2.
        text = re.sub(f"(?:[{_SUPERSCRIPTS}]+[⁄/][₀-₉]+|[¼-¾⅐-⅞])", r" \g<0>", text)
        text = re.sub(f"(?<![{_SUPERSCRIPTS}])\\^?([⁺⁻]?[{_SUPERSCRIPTS}]++)(?![⁄/][₀-₉])", r"^\1", text)
        text = unicodedata.normalize("NFKC", text.translate(_TABLE)).translate(_TABLE)
        text = "".join(str(unicodedata.decimal(c, c)) for c in text if unicodedata.category(c) != "Cf")
    return " ".join(text.translate(_TABLE).replace("''", '"').replace("**", "^").split())

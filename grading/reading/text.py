"""Normalises typed text: keyboards and pasting give many characters for one meaning, and each becomes one."""

import re
import unicodedata

MAX_LENGTH = 200


class UnreadableError(ValueError):
    """Why an answer cannot be marked, in words for the student."""


_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_SAME_AS = {
    "-": "‐‑‒–—―−﹘﹣⁃➖˗ー¯‾─━⸺⸻⎯⏤֊־᠆゠",
    "×": "✕✖⨯⨉╳хХ",
    "*": "∗⁎\N{INVISIBLE TIMES}",
    "·": "⋅∙•・‧⸱",
    "/": "⁄∕÷",
    "°": "º˚ᵒ∘",
    "'": "′’‘´`ʼʹ",
    '"': "″“”ʺ",
    "^": "ˆ",
    "(": "[{",
    ")": "]}",
    ".": "。٫",
    ",": "、",
    "_": "٬",  # Arabic's separator of thousands
    "e": "ᴇ⏨",
    "Ø": "ø",
    "Δ": "∆",
    # The letters of the SI units in Cyrillic.
    **dict(zip("kNMPamcG", "кНМПамсГ", strict=True)),
    "ε": "ϵɛ",
    "<": "⟨〈\u2329‹",
    ">": "⟩〉\u232a›",
    "|": "∣│",
}
_TABLE = {ord(variant): plain for plain, variants in _SAME_AS.items() for variant in variants}


# Besides Unicode's format characters: variation selectors, fillers and the blank braille cell.
_UNSEEN = re.compile("[\ufe00-\ufe0f\u034f\u115f\u1160\u3164\uffa0\u2800]")
_FRACTION = f"(?:[{_SUPERSCRIPTS}]+/[₀-₉]+|[¼-¾⅐-⅞])"


def _is_unseen(character: str) -> bool:
    return unicodedata.category(character) == "Cf" or bool(_UNSEEN.match(character))


def is_blank(typed: str) -> bool:
    """Whether nothing visible was typed.

    Past the limit of length only white space counts as blank. Anything else is refused later, without being read.
    """
    text = typed.strip()
    if text.isascii() or len(text) > MAX_LENGTH:
        return not text
    return all(c.isspace() or _is_unseen(c) for c in text)


def require_short(typed: str) -> None:
    """Refuses a text past the limit of length, which is what bounds the work of reading it."""
    if len(typed) > MAX_LENGTH:
        raise UnreadableError(f"The answer is longer than {MAX_LENGTH} characters.")


def normalise(typed: str, brackets_round_fractions: bool = False) -> str:
    """The text with one character for each meaning, and single spaces."""
    require_short(typed)
    text = typed
    if not text.isascii():
        text = "".join(c for c in text.translate(_TABLE) if not _is_unseen(c))
        # These come first, because Unicode's own folding would turn 10⁷ into 107 and 1½ into 11/2.
        text = re.sub(rf"\^ ?({_FRACTION})", r"^(\1)", text)
        text = re.sub(f"(?<=[a-z][{_SUPERSCRIPTS}])(?=[0-9])", " ", text)  # cos²2θ has no power of 22
        if brackets_round_fractions:
            text = re.sub(
                rf"(?:(?<![\d^.,])(\d+) ?)?({_FRACTION})", lambda m: f"({m[1]}+{m[2]})" if m[1] else f"({m[2]})", text
            )
        text = re.sub(_FRACTION, r" \g<0>", re.sub(r"(?<=\d)⁰(?![⁰¹²³⁴⁵⁶⁷⁸⁹])(?<!10⁰)", "°", text))
        text = re.sub(f"(?<![{_SUPERSCRIPTS}])\\^?([⁺⁻]?[{_SUPERSCRIPTS}]++)(?!/[₀-₉])", r"^\1", text)
        text = re.sub(r"(?<=\d)([⁺⁻])(?=\d)", r"^\1", text)
        text = "".join(str(unicodedata.decimal(c, c)) for c in unicodedata.normalize("NFKC", text))
    return " ".join(text.translate(_TABLE).replace("''", '"').replace("**", "^").split())

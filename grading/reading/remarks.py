"""The words that go with a result: a direction, tension or compression, or a remark that changes nothing."""

import re
from collections.abc import Iterator

from grading.reading.statement import ANSWER_WORD
from grading.reading.text import UnreadableError, normalise

BY_THE_SIGN = "Give the direction by the sign, as the problem defines it."
ARROWS = "←-↓↖-↙↶↷↺↻⟲⟳⤸⤹⬅-⬇➡"
TURNING = r"(?:anti|counter)?[ -]?clock[ -]?wise|(?:[ac]\.?)?c\.?w|sagging|hogging"

DIRECTION = re.compile(
    rf"""
    ,? [ ]? \(? [ ]? (?: \b(?:acting|directed|vertically|horizontally|in(?:[ ]the|[ ]an?)?) [ ] (?=\w*wise|\w*ward) )?
    (?: [{ARROWS}]
      | \b(?: (?:up|down)(?:wards?)? | (?:in|out)wards? | (?:to(?:wards?)?[ ](?:the[ ])?)?(?:left|right)(?:wards?)?
            | {TURNING} )\b \.? (?:[ ](?:direction|sense))? )
    [ ]? \)?
    """,
    re.IGNORECASE | re.VERBOSE,
)
# Only these are dropped, since any other word may change the meaning, as "not", "less" or "each" does.
_REMARK = re.compile(
    rf"""
    (?: ,?[ ]?\([ ]? | ,?[ ](?:-+[ ])? | [ ]?(?=[✓✔✅]) )
    (?: {ANSWER_WORD} | max(?:imum)? | min(?:imum)? | approx(?:imate(?:ly)?)? | rounded(?:[ ]off)? | required
      | (?:no|without)[ ](?:units?|dimensions?) | unit-?less | dimension-?less | non-?dimensional
      | (?:(?:correct[ ]|rounded[ ])?to[ ])? \d[ ]?
        (?: s\.?[ ]?f | d\.?[ ]?p | sig\.?[ ]figs? | significant[ ](?:figures|digits) | decimal[ ]places? )
      | (?:a[ ])?zero[ -]force(?:[ ]member)? | in[ ]nature | (?:hence[ ])?(?:safe|ok) | [✓✔✅]
      | at[ ](?:(?:point|support|joint|section)[ ])?(?-i:[A-Z])
      | at[ ](?:the[ ])?(?:mid-?span|cent(?:re|er)|tip|(?:free|fixed)[ ]end|neutral[ ]axis|wall|support) )
    \.? (?:[ ]?\))? $
    """,
    re.IGNORECASE | re.VERBOSE,
)
_OTHER_WORDS = {
    "tension": "zug zugkraft zugspannung traction tracción traccion tensión tração tracao trazione trek çekme "
    "растяжение 拉 拉力 受拉 引張 인장 elongation extension lengthening",
    "compression": "druck druckkraft druckspannung compression compresión compresion compressão compressao "
    "compressione druk basınç сжатие 压 压力 受压 圧縮 압축 shortening contraction",
}
_SENSE_SYNONYMS = [
    (re.compile(rf"(?<![^\W\d])(?:en |de )?(?:{normalise(words).replace(' ', '|')})(?!\w)", re.I), sense)
    for sense, words in _OTHER_WORDS.items()
]
_SENSE_PADDING = re.compile(
    r"\b(tensile|compressive|tension|compression) (?:in nature|force|stress|load|member)\b", re.I
)
_SENSE_TWICE = re.compile(r"\b(?:(tens\w+) ?\(T\)|(compr\w+) ?\(C\))", re.I)
_SENSE_WORD = r"(?:(?P<tension>t|tens?|tension|tensile|tie)|c|comp|compr|compression|compressive|strut)\.?"
_SENSE = [
    *(re.compile(rf"(?P<rest>.*?)(?:,? ?\( ?|,? (?:- )?|,){w}{_SENSE_WORD}(?: ?\))?", re.I) for w in ("in ", "")),
    re.compile(rf"\(?{_SENSE_WORD}(?:\) ?|[:,]? (?:of )?)(?P<rest>[-+\d.].*)", re.I),
    re.compile(rf"(?P<rest>.*\d) ?\({_SENSE_WORD}\)(?P<unit>.+)", re.I),
    re.compile(r"(?P<rest>.*[a-zN])(?:(?P<tension>T)|C)"),
]


def without_remark(text: str) -> str:
    """The text without one closing remark, such as "(max)" or "Ans."."""
    found = _REMARK.search(text)
    if not found or found[0].count("(") != found[0].count(")"):
        return text
    return text[: found.start()].rstrip(" ,")


def without_either_sign(text: str, sign: str | None) -> str:
    """The text without an opening ±, which only a part that takes either sign can accept."""
    found = re.match(r"(?:[±∓]|\+ ?/? ?-|-/?\+) ?", text)
    if found and sign != "any":
        raise UnreadableError("Plus or minus gives two values. Give one, with its sign.")
    return text[found.end() :] if found else text


def in_plain_sense(text: str) -> str:
    """The text with any word for tension or compression, in several languages, as one English word."""
    for pattern, sense in _SENSE_SYNONYMS:
        text = pattern.sub(sense, text)
    return _SENSE_TWICE.sub(r"\1\2", _SENSE_PADDING.sub(r"\1", text))


def senses(text: str) -> Iterator[tuple[str, bool]]:
    """Each way to take a word for the sense out of the text: what is left, and whether it is tension."""
    text = in_plain_sense(text)
    for pattern in _SENSE:
        if match := pattern.fullmatch(text):
            yield match["rest"] + match.groupdict().get("unit", ""), bool(match["tension"])

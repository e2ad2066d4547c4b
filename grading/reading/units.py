"""Reads a unit as engineers type it: any product sign or none, powers with or without a caret, any case."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise, product
from math import isclose, prod

from bank.units.dimension import ANGLE, FORCE, LENGTH, NAMES, NUMBER, TIME, Dimension
from bank.units.unit import Powers, Unit, compose, parse_unit
from grading.reading.text import UnreadableError, normalise
from grading.reading.vocabulary import AMBIGUOUS, MASSES, OTHER_SCRIPTS, PREFIXES, meanings

MAX_LENGTH = 60
MAX_WORDS = 5
MAX_RUN = 3  # units written with nothing between them, as in kNm
MAX_READINGS = 32

# Two words that name one unit.
_JOINED = [
    (
        re.compile(r"(?:°|\bdeg(?:ree)?s?\.?) ?(?:(c)(?:elsius|entigrade)?|(f)(?:ahrenheit)?|(k)(?:elvin)?)\b", re.I),
        r"°\1\2\3",
    ),
    (re.compile(rf"\b({'|'.join(filter(None, PREFIXES.values()))}|μ)[ -](?=[a-zε])", re.I), r"\1"),
    (re.compile(r"\b(pounds?|kilogram|kg|tonne)[ -](force)", re.I), r"\1\2"),
    (re.compile(r"\b(lb|kg)[_ ](f)\b", re.I), r"\1\2"),
    (re.compile(r"\b([a-z])\.([a-z])\.([a-z])\b\.?", re.I), r"\1\2\3"),
    (re.compile(r"\b(horse|per)[ -](power|cent)\b", re.I), r"\1\2"),
    (re.compile(r"\b(metric|short|long)[ -](ton)(?:ne)?", re.I), r"\1\2"),
    (re.compile(r"\b([kMG]) (?=N|Pa\b|[WJ]\b)"), r"\1"),
    (re.compile(r"^[kK] (?=psi$|lb)"), "k"),
    (re.compile(r"(?<![a-zA-Z])_(?=[a-zA-Zμ°])"), ""),  # a calculator's mark for a unit
]
# Spellings that add nothing, or say in other words what a sign says.
_REWRITTEN = [
    (re.compile(r"\(([a-z]+)\) ?(?=\^|\d)", re.I), r"\1"),
    (
        re.compile(r" (?:(?:raised )?to the (?:power (?:of )?)?|raised to |power )(\d)(?:nd|rd|th)?(?: power)?$", re.I),
        r"^\1",
    ),
    (re.compile(r"(?<=[a-z]) (?=[2-4]$)", re.I), "^"),
    (re.compile(r" to the fourth(?: power)?$", re.I), "^4"),
    (re.compile(r" x ", re.I), " "),
    (re.compile(r"^rads\^?-1$"), "rad/s"),
    (re.compile(r"\bo(?=[CF]\b)"), "°"),
    (re.compile(r"(?<=[a-z])[ .-](?:sq\.?|square|carrés?|cuadrados?|quadrados?)(?=\)?$)", re.I), "^2"),
    (re.compile(r"(?<=[a-z])[ .-](?:cube|cúbicos?)(?=\)?$)", re.I), "^3"),
    (re.compile(r" (?:upon|over|por|par|pro) ", re.I), "/"),
    (
        re.compile(r"(?<=\S) (?:run|dia|diam|diameter|thick|long|wide|deep)$| ?Ø$|\b(?:lin|linear|lineal)\b\.?", re.I),
        "",
    ),
]
_TOKEN = re.compile(
    r"""
    (?P<over> / | \bper\b )
    | (?P<before> square\b | sq | cubic\b | cu\b )
    | (?P<word> [a-zμε°]+ | [%‰\#'"] )
      (?: \.?[ ]?\^[ ]?(?: \((?P<bracketed>[-+]?\d)\) | (?P<raised>[-+]?\d) )
        | \.?(?P<bare>-?\d) | [ ](?P<after>squared|cubed) )? (?!\d)
    | (?P<bracket> [()] )
    | [ *·×.-] | ^1(?=[ ]?/)
    """,
    re.VERBOSE | re.IGNORECASE,
)
_SYMBOL_FOR = {normalise(name): symbol for symbol, names in OTHER_SCRIPTS.items() for name in names.split()}
_FOREIGN = re.compile("|".join(sorted(_SYMBOL_FOR, key=len, reverse=True)))
_POWER_WORDS = {"square": 2, "sq": 2, "squared": 2, "cubic": 3, "cu": 3, "cubed": 3}


@dataclass(frozen=True)
class _Word:
    letters: str
    power: int
    divides: tuple[int, ...]  # 1 or -1; both where "a/b c" leaves it open


@lru_cache(maxsize=4096)
def read_unit(text: str, expected: Dimension) -> Unit:
    """Read a unit that has the expected dimension, and refuse text that could mean two different ones."""
    if len(text) > MAX_LENGTH:
        raise UnreadableError("Give one number, with its unit and nothing more.")
    words = _words(text)
    alone = len(words) == 1
    if expected == ANGLE / TIME and (turns := _rotation_speed_unit(words)):
        return turns
    first: Unit | None = None
    exact, folded = ([list(_readings(word, any_case, alone)) for word in words] for any_case in (False, True))
    # Letter case is given up only as far as it must be: the MN of "MN·MM" is still not a millinewton.
    for choices in (exact, [one or other for one, other in zip(exact, folded, strict=True)], folded):
        if prod(map(len, choices)) > MAX_READINGS:
            raise UnreadableError(f'"{text}" can be read as a unit in too many ways.')
        units = [compose(sum(parts, ())) for parts in product(*choices)]
        fitting = [unit for unit in units if _fits(unit, expected)]
        for other in fitting[1:]:
            if not isclose(other.factor, fitting[0].factor):
                raise UnreadableError(f'"{text}" could mean {fitting[0]} or {other}.')
        if fitting:
            return fitting[0]
        first = first or next(iter(units), None)
    if first is None:
        unknown = next(word for word, found in zip(words, choices, strict=True) if not found)
        if cause := AMBIGUOUS.get(unknown.letters.lower().removesuffix("s")):
            raise UnreadableError(f'"{unknown.letters}" {cause}.')
        raise UnreadableError(f'"{unknown.letters}" is not a unit that Kingpost knows.')
    if first.dimension not in NAMES or first.dimension == expected:
        raise UnreadableError(f'"{text}" could not be read as the unit of {expected}.')
    raise UnreadableError(
        f'"{text}" was read as {first}, which measures {first.dimension}, but this part asks for {expected}.'
    )


def _rotation_speed_unit(words: list[_Word]) -> Unit | None:
    """The unit of a speed of rotation that is written with no angle, or None if the words are not one.

    A speed in 1/min or in cycles a second counts turns. One in 1/s may count radians instead, so it is refused.
    """
    spelled = [(word.letters.lower().removesuffix("s") or "s", word.power * word.divides[0]) for word in words]
    match spelled:
        case [("min", -1)] | [("cycle" | "c" | "u" | "tr", 1), ("min" | "minute", -1)]:
            return parse_unit("rpm")
        case [("cycle" | "c", 1), ("s" | "sec" | "second", -1)]:
            return parse_unit("rev/s")
        case [("s" | "sec", -1)]:
            raise UnreadableError("1/s could count radians or revolutions: write rad/s or rev/s.")
    return None


def _fits(unit: Unit, expected: Dimension) -> bool:
    # Forces never cancel in a unit: the T of "KN/mm T" is not a tonne that leaves room for kips times newtons.
    if expected.force == 1 and sum(bool(compose((power,)).dimension.force) for power in unit.powers) > 1:
        return False
    # A shear strain is a pure number that is often given in radians.
    radians = expected == NUMBER and all(name.endswith("rad") or name == "microstrain" for name, _ in unit.powers)
    return unit.dimension == expected or (radians and unit.dimension.without_angle == NUMBER)


def _words(text: str) -> list[_Word]:
    joined = text if text.isascii() else _FOREIGN.sub(lambda name: f" {_SYMBOL_FOR[name[0]]}", text).strip()
    for pattern, replacement in (*_JOINED, *_REWRITTEN):
        joined = pattern.sub(replacement, joined)
    words: list[_Word] = []
    position, power, bracketed = 0, 1, False
    divides: tuple[int, ...] = (1,)
    while position < len(joined):
        token = _TOKEN.match(joined, position)
        if not token or len(words) > MAX_WORDS:
            raise UnreadableError(f'"{text}" could not be read as a unit.')
        position = token.end()
        if token["over"]:
            divides = (-1,)
        elif token["before"]:
            power = _POWER_WORDS[token["before"].lower()]
        elif token["bracket"]:
            bracketed = token["bracket"] == "(" and divides == (-1,)
        elif token["word"]:
            written = token["bracketed"] or token["raised"] or token["bare"] or 1
            power *= _POWER_WORDS[token["after"].lower()] if token["after"] else int(written)
            words.append(_Word(token["word"], power, divides))
            power = 1
            if -1 in divides and not bracketed:
                divides = (-1, 1)
    if not words or power != 1 or (divides == (-1,) and not bracketed and not joined.endswith(")")):
        raise UnreadableError(f'"{text}" could not be read as a unit.')
    return words


def _readings(word: _Word, any_case: bool, alone: bool) -> Iterator[Powers]:
    # A word that is a unit as it stands is never cut up: MN is not metres times newtons.
    whole = bool(meanings(word.letters, False))
    for run in _splits_into_units(word.letters, any_case, 1 if whole else MAX_RUN):
        if alone and word.letters.lower().removesuffix("s") in MASSES and compose(run[0]).dimension == FORCE:
            continue
        # Nor is mm cut into m times m, to pass as an area.
        if any(compose(a).dimension == compose(b).dimension == LENGTH for a, b in pairwise(run)):
            continue
        raised = (*run[:-1], tuple((name, power * word.power) for name, power in run[-1]))
        for sign in word.divides:
            yield tuple((name, power * sign) for powers in raised for name, power in powers if power)


def _splits_into_units(letters: str, any_case: bool, most: int) -> Iterator[tuple[Powers, ...]]:
    """Each way to cut the letters into at most that many units, longest first."""
    for powers in meanings(letters, any_case):
        yield (powers,)
    for cut in range(min(len(letters) - 1, 12), 0, -1) if most > 1 else ():
        for head in meanings(letters[:cut], any_case):
            for tail in _splits_into_units(letters[cut:], any_case, most - 1):
                yield (head, *tail)

"""What a label says of the value that follows it: a unit, a scale, a direction, or tension or compression."""

import re
from contextlib import suppress

from bank.units.dimension import NUMBER, Dimension
from bank.units.unit import Unit
from grading.reading.remarks import ARROWS, TURNING, in_plain_sense
from grading.reading.statement import Statement
from grading.reading.text import UnreadableError
from grading.reading.units import read_unit

# "Left" and "right" alone are places, as in "right reaction" or "V just left of B".
_DIRECTION = re.compile(
    rf"""
    [{ARROWS}] | \( [ ]? (?: left | right | - ) [ ]? \) | (?<![a-z]) -ve \b
    | (?<![a-z]) (?: (?:up|down)(?:wards?)? (?![ ]to) | (?:in|out|left|right)wards? | {TURNING}
                   | to(?:wards?)?[ ](?:the[ ])?(?:left|right) (?![ ](?:of|end|support|hand))
                   | decreas\w+ | reduction | shorten\w* | contraction | shrink\w* | drop | fall | loss | cooling | sag
                   | negative | minus | opposite
                   | abajo | baixo | unten | abnahme | verkürzung | acortamiento ) (?![a-z])
    """,
    re.IGNORECASE | re.VERBOSE,
)
_TENSION = re.compile(r"(?i:\btens)|\(T\)")
_COMPRESSION = re.compile(r"(?i:(?<![a-z])compr|\bcomp\b)|\(C\)")
_MAY_BE_COMPRESSION = re.compile(r"_\(?comp\b|\((?:c|strut|push|thrust)\)", re.IGNORECASE)
_CONVENTION = re.compile(r"positive|negative|[-+]ve\b|[-+]\)", re.IGNORECASE)
_POWER_OF_TEN = re.compile(
    r"""
    (?<![\d.]) (?: 10 [ ]? \^ [ ]? \(? [-+]?\d+ \)? | 10-\d+ | 1?e[-+]\d+ | 1e\d+
                 | (?: (?<!\w)(?<!at[ ])(?<!for[ ]) | (?<=x) ) 10{3,} | (?: (?<=[×*x][ ]) | (?<=[×*x]) ) 10\d )
    """,
    re.VERBOSE,
)
_SCALE_WORD = re.compile(r"\b(?:thousand|million|lakh)(?:th)?s?\b|\((?:kilo|mega|milli|k|M)\)$", re.IGNORECASE)
# A pure number's label is searched only for these, since (h/s) is a ratio there and μ may be Poisson's.
_PURE_UNIT = re.compile(
    r"""
    (?<!\d)(?<!\d[ ]) [%‰] | μ[εe] | (?:^[εγe]|strain) .*? \b(μ)(?![\w/])
    | \b (?: ue | ppm | per[ ]?cent(?=age|\b) | (?:micro|milli|μ)[ -]?strains? | micro\b
           | [μum](?:m/m|in/in|rad)\b )
    """,
    re.IGNORECASE | re.VERBOSE,
)
_UNIT = re.compile(r".+?(?:\((?:in )?(?P<bracketed>.+)\)|(?: in|,) (?P<trailing>[^ ]+))")


def require_plain_labels(statement: Statement) -> None:
    """Refuses a label that scales or denies the result, or that makes the last value only a condition of it."""
    for piece in statement.lead:
        if re.search(r"\b(?:where|since|because|not)\b|!$", piece, re.IGNORECASE):
            raise UnreadableError("It is not clear which value is the answer. Give the result alone.")
    for piece in statement.working:
        if re.search(r";|,(?!\d)|\b(?:or|and|for|with|when|if|at|given)\b", re.sub(r"\([^()]*\)", "", piece), re.I):
            raise UnreadableError("That is more than one statement. Give one result, and nothing after it.")
    for label in statement.labels:
        if _SCALE_WORD.search(label) or _is_scaled(label):
            raise UnreadableError(
                f'The scale in "{label}" could multiply or divide the result. '
                "Take it out of the label, and write it with the number, like 243e-6."
            )


def _is_scaled(label: str) -> bool:
    """Whether a name's only number is a power of ten, as in "ε × 10^6" but not in "50 × 10^3/A"."""
    power = _POWER_OF_TEN.search(label)
    if not power:
        return False
    before, after = label[: power.start()], label[power.end() :]
    if re.search(r"(?<![\w^])\d", before) or not re.search(r"[^\W\dx]", before + after):
        return False
    return "/" not in after or (before.count("(") > before.count(")") and after.endswith(")"))


def label_unit(statement: Statement, dimension: Dimension) -> tuple[str, Unit] | None:
    """The unit that a label gives, as in "σ (MPa)", with its spelling."""
    for label in reversed(statement.labels):
        if dimension == NUMBER:
            spelling = (found[1] or found[0]) if (found := _PURE_UNIT.search(label)) else ""
        else:
            spelling = (found["bracketed"] or found["trailing"]) if (found := _UNIT.fullmatch(label)) else ""
            # These may name something else, as in "axial force (N)" and "stress in bar".
            is_symbol = (
                len(spelling) == 1 and spelling.isalpha() and (spelling not in "mN" or re.search("[a-z]{4}", label))
            )
            spelling = "" if is_symbol or spelling.lower() in ("bar", "bars", "at") else spelling
        with suppress(UnreadableError):
            if spelling:
                return spelling, read_unit(spelling, dimension)
    return None


def require_same_unit(spelling: str, labelled: Unit, given: Unit) -> None:
    """Refuses a result whose own unit is not its label's."""
    if spelling not in ("in", "m", "N", "min") and abs(labelled.factor / given.factor - 1) > 1e-9:
        raise UnreadableError(f"The label says {labelled}, and the result says {given}. Give one unit.")


def label_sense(statement: Statement, is_positive: bool) -> bool | None:
    """True if a label says tension, and False if it says compression. `is_positive` is about the result as typed."""
    # An elongation is often the name of a signed change, which says nothing of its sense.
    said = in_plain_sense(re.sub("(?i)elongation|extension", "", " ".join((*statement.labels, *statement.working))))
    tension, compression = _TENSION.search(said), _COMPRESSION.search(said)
    if tension and not compression and _CONVENTION.search(said) and not re.search(r"negative|-", said):
        return None  # "tension positive" is the part's own convention
    # In an earlier statement, the word may be about another member.
    hinted = _MAY_BE_COMPRESSION.search(said) or _COMPRESSION.search(" ".join(statement.earlier))
    if (compression and (tension or _CONVENTION.search(said))) or (hinted and is_positive and not compression):
        raise UnreadableError("It is not clear whether this is tension or compression. Give the value and its sign.")
    return True if tension else False if compression else None


def require_no_direction(statement: Statement, asked: str, takes_sense: bool) -> None:
    """Refuses a direction in a label, unless the question, `asked`, says that this direction is positive."""
    said = " ".join(statement.lead)
    words = [found[0].strip() for found in _DIRECTION.finditer(said)]
    if not takes_sense:
        words += re.findall(r"(?<![a-z])compr\w+", said, re.IGNORECASE)
    for word in words:
        if not _is_positive_direction(word, asked):
            raise UnreadableError(
                f'With "{word}" in the label, the answer could have either sign. '
                "Leave that out, and give the direction by the sign, as the problem defines it."
            )


def _is_positive_direction(word: str, asked: str) -> bool:
    stem = re.escape(re.sub("wards?$", "", word.lower())[:6])
    if re.search(r"negative|\bsigns?\b", asked, re.IGNORECASE):
        return False
    if "positive" in asked:
        return bool(re.search(rf"(?<![\w-])(?:{stem}\w* (?:is |as )?positive|positive {stem})", asked, re.IGNORECASE))
    return bool(re.match(rf"(?:(?:the|greatest|total|largest|maximum) )*{stem}", asked, re.IGNORECASE))

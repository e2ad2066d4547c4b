"""Cuts an answer into its result and what leads up to it: a part's letter, labels and working."""

import re
from typing import NamedTuple

from grading.reading.text import UnreadableError

MAX_STEPS = 10

ANSWER_WORD = (
    r"(?:(?:the|my|final) ){0,2}"
    r"(?:ans(?:wer)?|result|sol(?:n|ution)?|respuesta|rpta|resposta|réponse|risposta|antwort|ergebnis|答案?)"
)
_QUANTITY_WORD = (
    r"(?:(?:the|max|min|maximum|minimum|normal|shear|bending|axial|hoop|total|required)\.? ){0,3}"
    r"(?:dia|diam|diameter|radius|length|width|depth|thickness|area|stress|strain|force|load|reaction|moment|torque"
    r"|deflection|slope|angle|power|elongation|extension|f\.?o\.?s|f\.?s|factor of safety|safety factor"
    r"|max|min|maximum|minimum)"
)
_BULLET = re.compile(r"(?:[·*]|#+) ")
_PART_LETTER = re.compile(
    r"""
    (?: (?:part|question|q) [ ]? \d{0,2} [. ]{0,2} )?
    (?: \( (?P<bracketed> [a-h] | i{1,3} | iv | vi? ) \) (?! [ ]?[*/^×·+] )
      | (?P<stopped> [a-h] | i{1,3} | iv | vi? ) \. (?=[ ])
      | (?P<closed> \d?[a-h] | i{1,3} | iv | vi? | \d\d? ) \) )
    | (?:question|q) [ ]? \d\d? \. (?=[ ])
    """,
    re.IGNORECASE | re.VERBOSE,
)
# The point in "Ans.5" may be the word's or the number's, and the digit in "Ans1 5" is the word's.
_NAMING = re.compile(rf"{ANSWER_WORD}(?![^\W\d]|\d+ |\.\d++(?![.,]\d))\.?(?: ?(?:-+>|→))?", re.IGNORECASE)
_NAMING_A_NUMBER = re.compile(rf"{_QUANTITY_WORD}(?:\.?(?: of)?(?= )|(?=-))", re.IGNORECASE)
_SEPARATOR = re.compile(
    r"""
      (?P<bracket> [()] )
    | (?P<therefore> =+> | [⇒⟹∴] | \b(?:so|therefore|hence|thus)\b,?[ ] )
    | (?P<signs> (?: [=≈≅≃≒~:≥] [ ]? )+ )
    | [ ] (?: is[ ]equal[ ]to | is | equals | will[ ]be ) [ ]
    """,
    re.IGNORECASE | re.VERBOSE,
)
_SIGNS = re.compile("[=≈≅≃≒~:≥⇒⟹∴]")
_LINKING_WORDS = frozenset({"is", "equals", "will", "so", "therefore", "hence", "thus"})
# In 1:2 or 72~73 the sign joins two numbers, which are a ratio or a range.
_ENDS_IN_A_NUMBER = re.compile(r"(?<![\w.,])[\d.,]+ ?$")
_DASH_DOUBT = 'The dash after the label could be a minus sign. Write "= -" before a negative answer, or "=" alone.'


class Statement(NamedTuple):
    """In "a) ΣF = 0, so R = P/2 = 6 kN", ΣF and 0 are `earlier`, R is a label, and P/2 is working."""

    result: str
    labels: tuple[str, ...] = ()
    working: tuple[str, ...] = ()
    earlier: tuple[str, ...] = ()
    letter: str = ""  # the part's letter as it was typed, where it stands straight before the result
    note: str = ""

    @property
    def lead(self) -> tuple[str, ...]:
        """Every piece before the result."""
        return (*self.earlier, *self.labels, *self.working)


def split_statement(text: str, is_number: bool = True) -> Statement:
    """Finds the result, which is whatever follows the last equals sign. `text` is normalised."""
    if _is_only_a_result(text, is_number):
        return Statement(text)
    if re.match(rf"{ANSWER_WORD} ?=- ", text, re.IGNORECASE):
        raise UnreadableError(_DASH_DOUBT)
    text, dashes = re.subn(r":-(?= )", ":", text)
    if bullet := _BULLET.match(text):
        text = text[bullet.end() :]
    letter = found[0] if (found := _PART_LETTER.match(text)) else ""
    earlier, labels, working, start = _pieces(text, len(letter))
    before, result = text[:start], text[start:]
    if earlier or labels:
        letter = letter if letter == "(C)" else ""
    if not letter and (found := _PART_LETTER.match(result.lstrip())):
        letter = found[0]
        before, _, result = result.partition(letter)
        before += letter
    for pattern in (_NAMING, _NAMING_A_NUMBER) if is_number else (_NAMING,):
        if named := pattern.match(result.lstrip()):
            before, result = named[0], result.lstrip()[named.end() :]
    # Only a dash that is apart from the label and close to the number is plainly a sign.
    follows_label = before.strip() and not re.search(r"(?:[=≈≅≃≒~≥>⇒⟹→]|\b(?:is|to|equals|be)) ?$", before)
    gap = " " * before.endswith(" ")
    if follows_label and re.match(r"-| -[ -]", gap + result):
        raise UnreadableError(_DASH_DOUBT)
    note = "The dash after the colon was not taken as a minus sign." if dashes and not working else ""
    return Statement(result.strip(), tuple(labels), tuple(working), tuple(earlier), letter, note)


def _is_only_a_result(text: str, is_number: bool) -> bool:
    """Whether the text plainly has no label or working. This quick test spares most answers the search for them."""
    if _SIGNS.search(text) or not _LINKING_WORDS.isdisjoint(text.lower().replace(",", " ").split()):
        return False
    if text[:1].isdigit():
        return ")" not in text[:3]
    return not (is_number or _BULLET.match(text) or _PART_LETTER.match(text) or _NAMING.match(text))


def _pieces(text: str, start: int) -> tuple[list[str], list[str], list[str], int]:
    """The earlier statements, the labels and the working, and where the result starts."""
    earlier: list[str] = []
    labels: list[str] = []
    working: list[str] = []
    depth, equated, concluded = 0, False, False
    for separator in _SEPARATOR.finditer(text, start):
        if separator["bracket"]:
            depth = max(depth + (1 if separator[0] == "(" else -1), 0)
        if depth or separator["bracket"]:
            continue
        piece, signs = text[start : separator.start()].strip(" ,;."), (separator["signs"] or "").strip()
        joins_numbers = signs in (":", "~") and _ENDS_IN_A_NUMBER.search(piece)
        if (signs == ":" and equated) or (joins_numbers and (piece[0].isdigit() or separator[0] == signs)):
            raise UnreadableError(f'With "{signs}" that could be a ratio or a range. Give one number.')
        # "P/A => 5 MPa" is one statement, so a new one starts only when it has a label of its own.
        if concluded and piece:
            earlier, labels, working, equated = [*earlier, *labels, *working], [], [], False
        if piece:
            (working if equated else labels).append(piece)
        concluded = bool(separator["therefore"])
        equated = not concluded and (equated or (bool(piece) and signs not in ("", ":")))
        start = separator.end()
    if len(earlier) + len(labels) + len(working) > MAX_STEPS:
        raise UnreadableError("There is too much working. Give the result alone.")
    return earlier, labels, working, start

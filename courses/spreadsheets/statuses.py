"""Whether a roster's status says that a student is in the class."""

import re
from typing import NamedTuple

from courses.spreadsheets.people import folded, is_nothing, words_of
from courses.spreadsheets.table import Cell, shortened

NO_STATUS = "(empty)"
# Over whole words without accents, so that "Web Dropped" and "Dropped/Deleted" are found, and "Backdrop" is not.
_LEFT = re.compile(
    r"""\b(?: drop(?:ped|s)? | withdr[ae]w\w* | inactive | deleted | removed | suspended | cancell?ed | disabled
    | unavailable | expired | rejected | denied | discontinued | left | wait\ ?list\w* | waiting
    | (?:un|de|dis|not|no\ longer)\ ?(?:enroll?ed|registered) | not\ (?:active|available|current|attending)
    | abgemeldet | storniert | exmatrikuliert | inaktiv | gesperrt | warteliste | abandon\w* | desinscrite? | annulee?
    | suspendue? | inactif | baja(?!\ california)
    | retirad[oa] | inactiv[oa] | suspendid[oa] | cancelad[oa] | trancad[oa] )\b""",
    re.VERBOSE,
)
_CAME_BACK = re.compile(r"\b(?:reinstated|re ?(?:enroll?ed|added)|(?:not|never) (?:dropped|withdrawn|suspended))\b")
# Registrars' codes for dropped, withdrawn, waiting and cancelled.
_LEFT_CODES = {"d", "dd", "dw", "dc", "dr", "drp", "w", "wd", "wdn", "ww", "wc", "wl", "wf", "wp", "wait", "can"}
_NO = {"no", "n", "false", "nein", "non", "nao"}
_LEFT_HEADING = re.compile(r"(?:is|date)?(?:suspended|drop(?:ped)?|withdraw(?:n|al)?|inactive)(?:date|dt|on)?")
_STAYING_HEADINGS = {"active", "enrolled", "registered", "available", "availability"}


class Status(NamedTuple):
    text: str
    rows: int
    is_imported: bool


def is_flag_heading(heading: str) -> bool:
    """Says whether the heading is itself a status, such as "Suspended", with a yes, a no or a date under it."""
    return bool(_LEFT_HEADING.fullmatch(folded(heading))) or folded(heading) in _STAYING_HEADINGS


def says_left(text: str) -> bool:
    """Whether a status says that the student has left. Only words count: a letter could be a grade or a section."""
    words = " ".join(words_of(text))
    return bool(_LEFT.search(words)) and not _CAME_BACK.search(words)


def read_status(heading: str, cell: Cell) -> tuple[str, bool]:
    """Returns the status as it is listed, and whether its students are imported unless the instructor says not."""
    text, key = shortened(cell.text), folded(cell.text)
    if is_nothing(text):
        return NO_STATUS, True
    if _LEFT_HEADING.fullmatch(folded(heading)):
        is_date = cell.is_date or len(re.findall(r"\d", text)) > 2
        stays = key in _NO or key in ("0", "active", "enrolled")
        return f"{shortened(heading)}: {'a date' if is_date else text}", stays
    if key in _NO or (key == "0" and is_flag_heading(heading)):
        # A bare N is "new" to some registrars.
        return text, key == "n" and not is_flag_heading(heading)
    return text, not (key in _LEFT_CODES or says_left(cell.text))

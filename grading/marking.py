"""Reads and marks one set of answers to a variant. These functions are pure, so marking twice does no harm."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bank.budget import limited
from bank.instance import Instance
from grading.parts import marker
from grading.reading.base import Reading
from grading.reading.text import UnreadableError, is_blank
from grading.script import Script
from grading.verdicts import Judgement, MarkingSettings, Verdict

BLANK = Judgement(Verdict.BLANK)


class Sheet(NamedTuple):
    """What was typed for each part, and how commas were being read at the time."""

    answers: Mapping[str, str]
    decimal_comma: bool = False


def read(instance: Instance, part: str, typed: str, decimal_comma: bool) -> Reading | Judgement:
    """Read one answer, or give the judgement for one that is blank or unreadable. Neither depends on the key."""
    if is_blank(typed):
        return BLANK
    step = instance.problem.parts[part]
    try:
        reading: Reading = marker(step.kind).read(instance, step, typed, decimal_comma)
    except UnreadableError as error:
        return Judgement(Verdict.UNREADABLE, feedback=str(error))
    return reading


def is_readable(instance: Instance, part: str, typed: str, decimal_comma: bool) -> bool:
    return not isinstance(read(instance, part, typed, decimal_comma), Judgement)


@limited("marking one set of answers")
def mark(
    instance: Instance, sheet: Sheet, settings: MarkingSettings, earlier: Sequence[Sheet] = ()
) -> dict[str, Judgement]:
    """A judgement for every part. `earlier` is what the student sent before, oldest first."""
    parts = instance.problem.parts
    now = {part: read(instance, part, sheet.answers.get(part, ""), sheet.decimal_comma) for part in parts}
    standing = {part: reading for part, reading in now.items() if not isinstance(reading, Judgement)}
    for answers, decimal_comma in reversed(earlier):
        for part in answers.keys() & parts.keys() - standing.keys():
            if not isinstance(reading := read(instance, part, answers[part], decimal_comma), Judgement):
                standing[part] = reading
    script = Script(instance, standing, settings)
    return {
        part: outcome if isinstance(outcome, Judgement) else script.judgement(part) for part, outcome in now.items()
    }

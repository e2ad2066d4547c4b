"""Answers in, judgements out. These functions are pure, so marking twice does no harm."""

from collections.abc import Iterable, Mapping

from bank.instance import Instance
from grading import number_part
from grading.reading.answer import Reading
from grading.reading.text import UnreadableError, is_blank
from grading.verdicts import Judgement, MarkingSettings, Verdict

# What each part was answered with, by the part's name.
Answers = Mapping[str, str]

# A kind of part is a module with `read` and `judge`.
KINDS = {"number": number_part}


def read(instance: Instance, part: str, typed: str) -> Reading | Judgement:
    """The reading, or the verdict for an answer that has none. Neither depends on the key."""
    if is_blank(typed):
        return Judgement(Verdict.BLANK)
    step = instance.problem.parts[part]
    try:
        reading: Reading = KINDS[step.kind].read(instance, step, typed)
    except UnreadableError as error:
        return Judgement(Verdict.UNREADABLE, feedback=str(error))
    return reading


def is_readable(instance: Instance, part: str, typed: str) -> bool:
    return not isinstance(read(instance, part, typed), Judgement)


def mark(
    instance: Instance, answers: Answers, settings: MarkingSettings, earlier: Iterable[Answers] = ()
) -> dict[str, Judgement]:
    """A judgement for every part. `earlier` is what the student sent before, oldest first."""
    parts = instance.problem.parts
    now = {part: read(instance, part, answers.get(part, "")) for part in parts}
    standing = {part: reading for part, reading in now.items() if isinstance(reading, Reading)}
    for sent in reversed(list(earlier)):
        for part in sent.keys() & parts.keys() - standing.keys():
            if isinstance(reading := read(instance, part, sent[part]), Reading):
                standing[part] = reading
    return {
        part: outcome
        if isinstance(outcome, Judgement)
        else KINDS[parts[part].kind].judge(instance, parts[part], outcome, standing, settings)
        for part, outcome in now.items()
    }

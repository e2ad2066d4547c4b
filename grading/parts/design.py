"""Marks a design: it must meet every limit, and be nearly as light as the lightest that does."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from string import ascii_lowercase

from bank.errors import ProblemError
from bank.instance import Instance
from bank.scope import Scope
from bank.steps.calculation import EDGE
from bank.steps.design import SLACK, DesignStep, Proposal
from grading.parts.base import Marker
from grading.reading.answer import read_answer
from grading.reading.text import UnreadableError, normalise
from grading.script import Script
from grading.verdicts import Judgement, Verdict

HEAVY_CREDIT = 0.5


@dataclass(frozen=True)
class Design:
    proposal: Proposal
    text: str
    latex: str = ""
    note: str = ""

    def __str__(self) -> str:
        return self.text


def _designation(text: str) -> str:
    """Normalises a section's name, so that W 310 × 38,7 and w310x38.70 are one section."""
    text = re.sub(r"[×*]|\bby\b", "x", normalise(text).casefold().rpartition("=")[2].rstrip(" .")).replace(",", ".")
    return re.sub(r"\.0+(?!\d)|(?<=\.\d)0+(?!\d)|[ -]", "", text)


class DesignMarker(Marker[DesignStep, Design]):
    def read(self, instance: Instance, step: DesignStep, typed: str, decimal_comma: bool) -> Design:
        if not step.catalogue:
            size = read_answer(typed, instance.unit(step.name), "any", decimal_comma)
            return Design(abs(size.value), str(size), size.latex, size.note)
        names = [str(name) for name in step.offered(instance.scope)]
        wanted = _designation(typed)
        found = [name for name in names if name == typed.strip()] or [n for n in names if _designation(n) == wanted]
        found = found or [name for name in names if _designation(name).lstrip(ascii_lowercase) == wanted]
        if len(found) != 1:
            like = next(iter(get_close_matches(typed.strip().upper(), names, 1)), names[0])
            raise UnreadableError(f"That is not in the table. Give one name from its first column, like {like}.")
        return Design(found[0], found[0])

    def carried(self, instance: Instance, step: DesignStep, reading: Design, scope: Scope) -> Proposal:
        return reading.proposal

    def judge(self, script: Script, step: DesignStep, reading: Design) -> Judgement:
        scope, proposal = script.instance.scope, reading.proposal

        def judged(verdict: Verdict, credit: float, remark: str) -> Judgement:
            same = str(step.offered(scope).index(proposal)) if isinstance(proposal, str) else f"{proposal:.9g}"
            return Judgement(verdict, credit, str(reading), f"{remark} {reading.note}".strip(), same)

        try:
            broken = [limit for limit, usage in step.usages(scope, proposal).items() if usage > SLACK]
            weight = step.weight_of(scope, proposal) / step.weight_of(scope, script.instance.key[step.name])
        except ProblemError:
            weight = 0
        if weight <= 0:
            return judged(Verdict.INCORRECT, 0, "A member of that size cannot be built here.")
        if broken:
            return judged(Verdict.INCORRECT, 0, f"It breaks the limit on {' and on '.join(broken)}.")
        if weight <= (1 + step.margin) * EDGE:
            return judged(Verdict.CORRECT, 1, "")
        credit, excess = (HEAVY_CREDIT, step.margin) if weight <= (1 + step.oversized) * EDGE else (0, step.oversized)
        return judged(Verdict.INCORRECT, credit, f"It is safe, but over {excess:.0%} heavier than it need be.")


MARKER = DesignMarker()

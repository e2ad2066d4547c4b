"""The preview beside the editor: one variant of the draft, as far as it can be worked out."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from bank.budget import with_headroom
from bank.drawing.canvas import Figure
from bank.errors import ProblemError
from bank.givens import Given
from bank.instance import draw, requirement_warnings
from bank.presentation import Part, Question, Solution, question, solution
from bank.problem_file import ProblemFile, load
from bank.text.markup import Passage
from bank.units.quantity import System
from bank.vetting import vet_variant, warnings_for
from courses.models import Course
from courses.scoring.drawings import as_drawn_in, drawings_on
from courses.scoring.typed_text import storable
from grading.marking import Sheet, mark
from grading.verdicts import Judgement, MarkingSettings

log = logging.getLogger(__name__)


class TrialAnswer(NamedTuple):
    """An answer that the author tried in the preview, with its verdict and the key."""

    part: Part
    key: Passage
    typed: str
    judged: Judgement
    figure: Figure | None  # of a drawn part's key, under the drawing that was tried
    as_text: str  # that key, as it would be typed


@dataclass
class Preview:
    fault: str = ""
    question: Question | None = None
    solution: Solution | None = None
    pins: list[tuple[str, str, str, str]] = field(default_factory=list)  # name, typed, drawn, fault
    answers: list[TrialAnswer] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def pinned(self) -> int:
        return sum(bool(typed and not fault) for _, typed, _, fault in self.pins)


@with_headroom()
def preview(text: str, seed: int, units: System, posted: Mapping[str, str], course: Course) -> Preview:
    shown = Preview()
    try:
        # Past the cache, from which a draft's many versions would push the problems that are being marked.
        _fill(shown, load.__wrapped__(text), seed, units, posted, course)
    except ProblemError as fault:
        shown.fault = str(fault)
    except Exception:  # whatever the file holds, its author must get the editor back
        log.exception("A draft could not be previewed")
        shown.fault = "this file cannot be worked out; look for a size that is zero, huge or out of proportion"
    return shown


def _fill(
    shown: Preview, file: ProblemFile, seed: int, units: System, posted: Mapping[str, str], course: Course
) -> None:
    typed = {name: storable(posted.get(f"pin-{name}", "")).strip() for name in file.givens.types}
    pinned: dict[str, Given] = {}
    faults = {}
    for name in filter(typed.get, typed):
        try:
            pinned[name] = file.givens.read(name, typed[name])
        except ProblemError as fault:
            faults[name] = str(fault)
    # First, so that a pin which leads to a fault can still be taken out.
    shown.pins = [(name, text, "", faults.get(name, "")) for name, text in typed.items()]
    instance = as_drawn_in(course, draw(file, seed, units, pinned))
    drawn = {name: given if isinstance(given, str) else given.spelling for name, given in instance.givens.items()}
    shown.pins = [(name, text, drawn[name], fault) for name, text, _, fault in shown.pins]
    shown.warnings = requirement_warnings(instance) if pinned else []
    shown.question = question(instance)
    shown.solution = solution(instance)
    tried = {name: storable(posted.get(f"try-{name}", "")) for name in file.parts}
    sheet = Sheet(tried, course.decimal_comma)
    judged, drawings = mark(instance, sheet, MarkingSettings()), drawings_on(instance, sheet)
    worked = {step.name: step for step in shown.solution.steps}
    for part in shown.question.parts:
        name, step = part.name, file.parts[part.name]
        figure = step.figure(instance, drawings[name]) if name in drawings else worked[name].figure
        as_text = str(step.record(instance)["value"]) if step.drawn else ""
        shown.answers.append(TrialAnswer(part, worked[name].result, tried[name], judged[name], figure, as_text))
    shown.warnings += warnings_for(file)
    vet_variant(instance)

"""What a student may be told about each part. Templates get this, and never the variant or its marks."""

from dataclasses import dataclass, replace
from decimal import Decimal

from bank.instance import Instance
from bank.presentation import Part, parts
from courses.policy import Answer, Standing, points_earned
from courses.scores import Record
from grading.marking import is_readable, read
from grading.verdicts import Judgement


@dataclass(frozen=True)
class PartStatus:
    part: Part
    points: Decimal
    typed: str = ""
    unsent: str = ""  # what the student has just typed and the server refused
    tried: tuple[str, ...] = ()  # earlier answers that used an attempt
    state: str = ""  # a verdict, "waiting" or "saved"; empty before any answer
    read_as: str = ""
    feedback: str = ""
    earned: Decimal | None = None
    attempts_left: int | None = None
    locked: bool = False
    counts_instead: str = ""  # an earlier answer, where that is the one that counts

    @property
    def ticked(self) -> list[str]:
        return (self.unsent or self.typed).split(", ")


def statuses(record: Record, show_verdicts: bool, closed: bool) -> list[PartStatus]:
    instance, item = record.work.variant.instance, record.work.item
    steps = instance.problem.parts
    found = []
    for part in parts(instance):
        standing = record.parts[part.name]

        def worth(credit: float, name: str = part.name) -> Decimal:
            return points_earned(item.points, ((s.points, credit * (n == name)) for n, s in steps.items()))

        status = PartStatus(part, worth(1), attempts_left=standing.attempts_left, locked=closed or standing.locked)
        if latest := standing.latest:
            status = replace(status, typed=latest.typed)
            if show_verdicts and (judged := latest.judgement):
                counted = standing.counted
                before = standing.answers[: standing.answers.index(latest)]
                tried = {a.judgement.fingerprint: a.typed for a in before if a.judgement and a.judgement.fingerprint}
                status = replace(
                    status,
                    state=judged.outcome,
                    tried=tuple(typed for fingerprint, typed in tried.items() if fingerprint != judged.fingerprint),
                    read_as=judged.read_as,
                    feedback=judged.remarks(item.assignment.hints),
                    earned=worth(standing.credit) if counted else None,
                    counts_instead=counted.typed if counted and counted.typed != latest.typed else "",
                )
            else:
                waiting = record.work.enrolment.is_staff or not item.assignment.in_bulk
                status = _unmarked(status, instance, standing, latest, "waiting" if waiting else "saved")
        found.append(status)
    return found


def _unmarked(status: PartStatus, instance: Instance, standing: Standing, latest: Answer, state: str) -> PartStatus:
    """Reading needs no key, so an unreadable answer is reported at once, even with verdicts hidden."""
    outcome = read(instance, status.part.name, latest.typed, latest.decimal_comma)
    if not isinstance(outcome, Judgement):
        return replace(status, state=state, read_as=str(outcome), feedback=outcome.note)
    readable = [a.typed for a in standing.answers if is_readable(instance, status.part.name, a.typed, a.decimal_comma)]
    before = readable[-1] if readable and state == "saved" else ""
    return replace(status, state=outcome.verdict, feedback=outcome.feedback, counts_instead=before)

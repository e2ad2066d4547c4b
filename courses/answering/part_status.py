"""What a student may be told about each part. Templates get this, and never the variant or its marks."""

from dataclasses import dataclass, replace
from decimal import Decimal

from bank.instance import Instance
from bank.presentation import Part, parts
from courses.answering.drafts import FieldNotes, field_notes
from courses.models import MarkQuery
from courses.scoring.drawings import as_drawn_in
from courses.scoring.policy import Answer, PartStanding
from courses.scoring.records import Record, was_readable
from courses.scoring.schedule import Access
from grading.marking import read
from grading.verdicts import Judgement


@dataclass(frozen=True)
class PartStatus:
    part: Part
    points: Decimal
    typed: str = ""
    draft: str = ""  # typed in an exam, or drawn, and saved but not sent
    unsent: str = ""  # what the student has just typed and the server refused
    tried: tuple[str, ...] = ()  # earlier answers that used an attempt
    state: str = ""  # an outcome, "waiting" or "saved"; empty before any answer
    read_as: str = ""
    feedback: str = ""
    earned: Decimal | None = None
    adjustment: str = ""  # why the points are not simply those of the verdict
    attempts_left: int | None = None
    locked: bool = False
    counts_instead: str = ""  # an earlier answer, where that is the one that counts
    can_query: bool = False
    queries: tuple[MarkQuery, ...] = ()
    notes: FieldNotes | None = None  # while it can be changed

    @property
    def saved(self) -> str:
        return self.draft or self.typed

    @property
    def text(self) -> str:
        return self.unsent or self.saved

    @property
    def ticked(self) -> list[str]:
        return self.text.split(", ")


def part_statuses(record: Record, access: Access) -> list[PartStatus]:
    """Returns the status of each part of a problem, with only what this person may see."""
    work, assignment = record.work, record.work.item.assignment
    instance = as_drawn_in(access.person.course, work.variant.instance)
    queries = list(
        MarkQuery.objects.filter(work__item=work.item_id, work__enrolment=work.enrolment_id)
    )  # on any numbers
    notes = field_notes(work, record.submissions, access.clock_is_running) if access.can_answer else {}
    found = []
    for part in parts(instance):
        standing = record.parts[part.name]
        locked = access.closed or standing.locked
        sketch = "" if locked else work.sketches.get(part.name, "")
        status = PartStatus(
            part,
            record.worth(part.name, 1),
            draft=sketch or work.draft.get(part.name, ""),
            attempts_left=standing.attempts_left,
            locked=locked,
            notes=None if locked else notes.get(part.name),
            queries=tuple(query for query in queries if query.part == part.name),
        )
        if latest := standing.latest:
            status = replace(status, typed=latest.typed)
            if access.shows_verdicts and latest.judgement:
                status = _with_verdict(status, standing, latest, latest.judgement, assignment.hints)
            else:
                waiting = access.person.is_staff or (access.shows_verdicts and not assignment.in_bulk)
                status = _without_verdict(status, instance, standing, latest, "waiting" if waiting else "saved")
        if access.shows_scores and (standing.counted or standing.override is not None):
            status = replace(
                status, earned=record.worth(part.name, standing.credit), adjustment=record.adjustment(part.name)
            )
        judged = access.shows_verdicts and bool(latest and latest.judgement) and status.state != "correct"
        waits = any(not query.replied_at for query in status.queries)
        found.append(
            replace(status, can_query=(judged or (access.shows_verdicts and bool(status.adjustment))) and not waits)
        )
    return found


def _with_verdict(
    status: PartStatus, standing: PartStanding, latest: Answer, judged: Judgement, hints: bool
) -> PartStatus:
    counted, before = standing.counted, standing.answers[: standing.answers.index(latest)]
    tried = {a.judgement.fingerprint: a.typed for a in before if a.judgement and a.judgement.fingerprint}
    return replace(
        status,
        state=judged.outcome,
        tried=tuple(typed for fingerprint, typed in tried.items() if fingerprint != judged.fingerprint),
        read_as=judged.read_as,
        feedback=judged.remarks(hints),
        counts_instead=counted.typed if counted and counted.typed != latest.typed else "",
    )


def _without_verdict(
    status: PartStatus, instance: Instance, standing: PartStanding, latest: Answer, state: str
) -> PartStatus:
    """Returns the status of an answer whose verdict is hidden or not ready.

    Reading needs no key, so an unreadable answer is reported at once, even with verdicts hidden.
    """
    outcome = read(instance, status.part.name, latest.typed, latest.decimal_comma)
    if marked := latest.judgement:  # it stands until a regrade, however the text would be read now
        if not marked.verdict.uses_attempt:
            outcome = marked
        elif isinstance(outcome, Judgement) or str(outcome) != marked.read_as:
            return replace(status, state=state, read_as=marked.read_as)
    if not isinstance(outcome, Judgement):
        return replace(status, state=state, read_as=str(outcome), feedback=outcome.note)
    readable = [a.typed for a in standing.answers if was_readable(instance, status.part.name, a)]
    before = readable[-1] if readable and state == "saved" else ""
    return replace(status, state=outcome.verdict, feedback=outcome.feedback, counts_instead=before)

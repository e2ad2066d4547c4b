"""Starting a sitting, saving typing as it goes, and sending what was saved when the time ends."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from hmac import compare_digest
from typing import NamedTuple
from unicodedata import normalize

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from bank.presentation import letters
from courses.answering.drafts import FieldNotes, field_notes, fields_of, reading_fault, save_fields, set_aside
from courses.answering.edits import EditOrigin, final_answer, milliseconds
from courses.answering.submitting import (
    NO_ORIGINS,
    accepted_edits,
    current_fields,
    mark_as_pending,
    require_open,
    store_submission,
)
from courses.errors import NotAcceptedError
from courses.locking import lock_score
from courses.models import Assignment, Enrolment, Item, Score, SetAside, Sitting, Work
from courses.people import throttling
from courses.scoring.arrivals import settled_until
from courses.scoring.records import Record, records
from courses.scoring.schedule import Access, schedules
from courses.scoring.scores import MARKED, rescore
from courses.scoring.typed_text import storable
from grading.marking import is_readable


def normalise_access_code(code: str) -> bytes:
    """Returns an access code in the form in which it is compared.

    A code is read off a board or said aloud, so its case and spaces do not count.
    """
    return "".join(normalize("NFKC", code).casefold().split()).encode(errors="replace")


def start(access: Access, code: str) -> None:
    """Starts the student's sitting, if they need one, after checking any access code."""
    assignment = access.schedule.assignment
    if not access.must_start:
        return
    if assignment.access_code:
        with throttling.limited({f"access codes by {access.person.pk}": throttling.TRIES}) as attempt:
            attempt.right = compare_digest(normalise_access_code(code), normalise_access_code(assignment.access_code))
        if not attempt.right:
            raise NotAcceptedError("That is not the access code.")
    Sitting.objects.get_or_create(assignment=assignment, enrolment=access.person, defaults={"started_at": access.now})


def hand_in(access: Access) -> None:
    """Ends the student's timed sitting now, and submits their saved typing."""
    if access.sitting and access.clock_is_running:
        Sitting.objects.filter(pk=access.sitting.pk, handed_in_at=None).update(handed_in_at=access.now)
    submit_expired_drafts(access.person.work.filter(item__assignment=access.schedule.assignment))


@transaction.atomic
def save_draft(
    work: Work, typed: Mapping[str, str], access: Access, origins: Mapping[str, EditOrigin] = NO_ORIGINS
) -> None:
    """Saves typing in a timed exam without submitting it.

    Only the parts named change. An empty text takes back what was typed, but not an answer already sent.
    """
    require_open(access)
    score = lock_score(work.enrolment, work.item.assignment)
    work, fields = current_fields(work)
    for part, text, field, origin in accepted_edits(work, fields, typed, origins, access.now):
        if text == field.sent and (origin.confirmed or not field.versions):
            fields[part] = field.as_sent(text)
        else:
            typed_at = min(field.at, milliseconds(access.now))
            fields[part] = field.as_drafted(text, not reading_fault(work, part, text), typed_at, origin.confirmed)
    save_fields(work, fields, access.now)
    if any(field.draft for field in fields.values()):
        mark_as_pending(score, work)
    else:
        rescore(Score.objects.filter(pk=score.pk), MARKED)


@transaction.atomic
def keep_late_typing(work: Work, typed: Mapping[str, str], received_at: datetime) -> None:
    """Sets aside typing that came too late to count, for staff, who may judge that a lost connection was to blame."""
    lock_score(work.enrolment, work.item.assignment)
    fields = fields_of(work, work.variant.submissions.all())
    for part, text in typed.items():
        if storable(text) != fields[part].text and not work.set_aside.filter(part=part, text=storable(text)).exists():
            set_aside(work, part, storable(text), SetAside.Reason.LATE, received_at)


def submit_expired_drafts(work: QuerySet[Work] | None = None, grace: timedelta = timedelta(0)) -> None:
    """Sends the saved typing of everyone whose time has ended. The sweep calls this, so it needs no browser.

    A process that serves no pages cannot see which requests are still waiting, and allows them `grace`.
    """
    # Before the drafts are listed, so that one which is stored in between is not missed.
    now = settled_until(timezone.now() - grace)
    drafts = (Work.objects.all() if work is None else work).exclude(draft_at=None)
    rows = list(drafts.values_list("pk", "enrolment", "item__assignment"))
    if not rows:
        return
    found = schedules(Assignment.objects.filter(pk__in={row[2] for row in rows}))
    people = Enrolment.objects.in_bulk({row[1] for row in rows})
    sittings = {(s.enrolment_id, s.assignment_id): s for s in Sitting.objects.filter(assignment__in=found)}
    for work_id, person, assignment in rows:
        access = Access(found[assignment], people[person], sittings.get((person, assignment)), now)
        if access.closed:
            handed_in = access.sitting and access.sitting.handed_in_at
            ended_at = None if handed_in else access.ends_at
            submit_draft(Work(pk=work_id), people[person], found[assignment].assignment, ended_at)


@transaction.atomic
def submit_draft(work: Work, person: Enrolment, assignment: Assignment, ended_at: datetime | None = None) -> None:
    """Submits the saved typing on one problem.

    `ended_at` is when the time ran out, if the student did not choose that moment.
    """
    score = lock_score(person, assignment)
    (record,) = records(Work.including_replaced.filter(pk=work.pk))
    work = record.work
    if not (drafted_at := work.draft_at):
        return
    fields, sheet = fields_of(work, record.submissions), {}
    for part, field in fields.items():
        standing = record.parts[part]
        readable = any(is_readable(work.variant.instance, part, a.typed, a.decimal_comma) for a in standing.answers)
        last = final_answer(field, milliseconds(ended_at) if ended_at else None, readable)
        if not standing.locked:
            set_aside(work, part, last.unconfirmed, SetAside.Reason.UNCONFIRMED, drafted_at)
            set_aside(work, part, last.edited, SetAside.Reason.EDITED, drafted_at)
        # With the answers that stand, as the page would send them, so that errors carry forward alike.
        sheet[part] = last.text or (standing.latest.typed if standing.latest else "")
        fields[part] = replace(field.as_sent(last.text), sketch=field.sketch)
    store_submission(record, score, sheet, drafted_at, fields)


class AnswerWarning(NamedTuple):
    """A part to look at again before the time ends: its answer cannot be read, or it has two versions."""

    item: Item
    letter: str
    notes: FieldNotes


def answer_warnings(found: Iterable[Record], access: Access) -> list[AnswerWarning]:
    """Returns a warning for each such part that the student can still change."""
    if not access.can_answer:
        return []
    return [
        AnswerWarning(record.work.item, letters(record.work.item.revision.file)[part], notes)
        for record in found
        for part, notes in field_notes(record.work, record.submissions, access.clock_is_running).items()
        if (notes.fault or notes.others) and not record.parts[part].locked
    ]

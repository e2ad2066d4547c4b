"""Giving a student their variant, and taking in their answers."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from datetime import datetime
from types import MappingProxyType

from django.db import IntegrityError, transaction

from bank.models import Variant
from courses.answering.drafts import accept_edit, fields_of, reading_fault, save_fields
from courses.answering.edits import AnswerField, EditOrigin, milliseconds
from courses.errors import NotAcceptedError, NotFoundError
from courses.locking import (
    lock_items,
    lock_score,
)
from courses.models import Enrolment, Item, Score, Work
from courses.scoring.pools import items_for
from courses.scoring.records import Record, record_of
from courses.scoring.schedule import Access, access_of
from courses.scoring.scores import MARKED, rescore
from courses.scoring.typed_text import storable
from grading.models import Submission
from grading.queue import request_marking
from grading.reading.text import is_blank

MAX_SUBMISSIONS = 300  # by one student to one problem
NEW_NUMBERS = "You have been given new numbers for this problem. Reload the page."
NO_ORIGINS: Mapping[str, EditOrigin] = MappingProxyType({})


def open_problem(access: Access, item_id: int) -> tuple[Work | None, list[Item]]:
    """Returns a person's work on one of their problems, or None while problems are hidden; and all their problems."""
    items = items_for(access.person, access.schedule.assignment)
    item = next((item for item in items if item.pk == item_id), None)
    if item is None or access.person.dropped_at:
        raise NotFoundError
    if not access.shows_problems:
        return None, items
    work = work_for(access.person, item)
    work.item, work.enrolment = item, access.person
    return work, items


def work_for(enrolment: Enrolment, item: Item) -> Work:
    """Returns a person's work on a problem. Its variant is drawn on the first visit, and is the same ever after."""
    existing = Work.objects.filter(item=item, enrolment=enrolment).select_related("variant")
    if work := existing.first():
        if work.variant.revision_id == item.revision_id:
            work.variant.revision = item.revision
        return work
    variant = Variant.drawn(item.revision, item.assignment.units)
    try:
        with transaction.atomic():
            # A correction may have come while the numbers were being drawn, and it would not have seen these.
            (current,) = lock_items(Item.objects.filter(pk=item.pk))
            if current.revision_id != item.revision_id:
                variant = Variant.drawn(current.revision, item.assignment.units)
            variant.save()
            return Work.objects.create(item=item, enrolment=enrolment, variant=variant)
    except IntegrityError:  # another tab got there first
        return existing.get()


def mark_as_pending(score: Score, work: Work) -> None:
    """Flags the work and its score as started, and as waiting for marks."""
    Work.including_replaced.filter(pk=work.pk).update(started=True, pending=True)
    if not (score.started and score.pending):
        score.started = score.pending = True
        score.save(update_fields=["started", "pending"])


def require_open(access: Access) -> None:
    """Raises NotAcceptedError unless this person can answer now."""
    if access.person.dropped_at:
        raise NotAcceptedError("You are no longer in this course, so these answers were not accepted.", "dropped")
    if not access.can_answer:
        ended = "Your time is up" if access.sitting and access.terms.duration else "This assignment is closed"
        raise NotAcceptedError(f"{ended}, so these answers were not accepted.", "closed")


def _clean(typed: str) -> str:
    return "" if is_blank(storable(typed)) else storable(typed)


@transaction.atomic
def submit(
    work: Work,
    typed: Mapping[str, str],
    received_at: datetime,
    untouched: Collection[str] = (),
    access: Access | None = None,
    origins: Mapping[str, EditOrigin] = NO_ORIGINS,
) -> Submission | None:
    """Stores a student's answers, and queues their marking unless that is done in bulk.

    Returns None if nothing was new. `untouched` names the parts whose text the page supplied, which another tab may
    since have replaced.
    """
    require_open(access or access_of(work.enrolment, work.item.assignment, received_at))
    score = lock_score(work.enrolment, work.item.assignment)
    # A regrade, or unpublishing, may have held the lock.
    work.item.assignment.refresh_from_db(fields=["attempts", "carried_percent", "published_at"])
    if not (work.item.assignment.published_at or work.enrolment.is_staff):
        raise NotAcceptedError("This assignment has been withdrawn, so these answers were not accepted.", "closed")
    record = record_of(work)
    if record.work.replaced_at:
        raise NotAcceptedError(NEW_NUMBERS, "new-numbers")
    if len(record.submissions) >= MAX_SUBMISSIONS:
        raise NotAcceptedError(f"You have sent answers to this problem {MAX_SUBMISSIONS} times, which is the limit.")
    fields, sheet, held_back = fields_of(record.work, record.submissions), {}, False
    for part in (part for part in fields if part in typed):
        field, text, latest = fields[part], _clean(typed[part]), record.parts[part].latest
        origin = EditOrigin(at=0) if part in untouched else origins.get(part, EditOrigin())
        stamped = field.stamped(EditOrigin(page=field.page) if part in untouched else origin, milliseconds(received_at))
        was_sent = part in untouched and any(answer.typed == text for answer in record.parts[part].answers)
        # What another page typed is not this one's to send or discard.
        sends = not (was_sent and text != field.text) and accept_edit(work, part, field, text, origin, received_at)
        if sends and field.draft and field.versions and reading_fault(work, part, text):
            # They have been told that the last version which could be read counts, so it must not be discarded.
            sends, fields[part] = False, stamped.as_drafted(text, False, milliseconds(received_at), confirmed=True)
        elif sends and field != field.as_sent(text):
            fields[part] = stamped.as_sent(text)
        sheet[part] = text if sends else latest.typed if text and latest else ""
        held_back |= bool(text) and not sends
    if not _open_answers(record, sheet) and not held_back:
        finished = all(part.locked for part in record.parts.values())
        raise NotAcceptedError(
            "Every part is already finished." if finished else "Type an answer to a part that is still open."
        )
    return store_submission(record, score, sheet, received_at, fields)


def current_fields(work: Work) -> tuple[Work, dict[str, AnswerField]]:
    """The work and its fields as they stand now. Call it with the student's score locked."""
    fresh = Work.objects.filter(pk=work.pk).first()
    if fresh is None:
        raise NotAcceptedError(NEW_NUMBERS, "new-numbers")
    fresh.item, fresh.enrolment, fresh.variant = work.item, work.enrolment, work.variant
    return fresh, fields_of(fresh, Submission.objects.filter(variant=work.variant_id))


def accepted_edits(
    work: Work,
    fields: Mapping[str, AnswerField],
    typed: Mapping[str, str],
    origins: Mapping[str, EditOrigin],
    now: datetime,
) -> Iterator[tuple[str, str, AnswerField, EditOrigin]]:
    """Yields each part whose typing is the newest: its name, its text, its field with the new time, and its origin."""
    for part, raw in typed.items():
        field, text, origin = fields[part], _clean(raw), origins.get(part, EditOrigin())
        if accept_edit(work, part, field, text, origin, now):
            yield part, text, field if field.is_newer_than(origin) else field.stamped(origin, milliseconds(now)), origin


@transaction.atomic
def save_sketches(
    work: Work, typed: Mapping[str, str], access: Access, origins: Mapping[str, EditOrigin] = NO_ORIGINS
) -> None:
    """Keeps drawings that are under way. Only the parts named change, and an empty text takes one back."""
    require_open(access)
    lock_score(work.enrolment, work.item.assignment)
    work, fields = current_fields(work)
    drawn = {part: text for part, text in typed.items() if work.item.revision.file.parts[part].drawn}
    for part, text, field, _ in accepted_edits(work, fields, drawn, origins, access.now):
        fields[part] = replace(field, sketch="" if text == (field.draft or field.sent) else text)
    save_fields(work, fields, work.draft_at)


def _open_answers(record: Record, typed: Mapping[str, str]) -> dict[str, str]:
    texts = {part: _clean(typed.get(part, "")) for part, standing in record.parts.items() if not standing.locked}
    return {part: text for part, text in texts.items() if text}


def store_submission(
    record: Record, score: Score, typed: Mapping[str, str], received_at: datetime, fields: Mapping[str, AnswerField]
) -> Submission | None:
    """Saves `fields` as the typing, and stores any new answers to open parts as a submission.

    Call it with the student's score locked.
    """
    work, assignment = record.work, record.work.item.assignment
    save_fields(work, fields, work.draft_at)
    answers, submission = _open_answers(record, typed), None
    decimal_comma = assignment.course.decimal_comma
    previous = record.submissions[-1] if record.submissions else None
    repeated = previous and answers.items() <= previous.answers.items() and previous.decimal_comma == decimal_comma
    if answers and not repeated:  # a double click, or a request sent twice, is stored once
        submission = Submission.objects.create(
            variant=work.variant, answers=answers, decimal_comma=decimal_comma, received_at=received_at
        )
        mark_as_pending(score, work)
        if work.enrolment.is_staff or not assignment.in_bulk:
            request_marking(submission, assignment.marking_settings)
    elif work.draft:
        rescore(Score.objects.filter(pk=score.pk), MARKED)
    return submission

"""Giving a student their variant, and taking in their answers."""

from collections.abc import Collection, Mapping
from datetime import datetime

from django.db import IntegrityError, transaction

from bank.models import Variant
from courses.models import Enrolment, Item, Score, Work
from courses.scores import record_of
from grading.models import Submission
from grading.queue import request_marking
from grading.reading.text import is_blank

# Far past the longest readable answer, so that an overlong one is still kept and then refused.
MAX_STORED = 1000


class NotAcceptedError(Exception):
    """Why nothing was stored, in words for the student."""


def work_for(enrolment: Enrolment, item: Item) -> Work:
    """Drawn on the first visit, and the same ever after."""
    existing = Work.objects.filter(item=item, enrolment=enrolment).select_related("variant__revision")
    if work := existing.first():
        return work
    variant = Variant.drawn(item.revision, item.assignment.units)
    try:
        with transaction.atomic():
            variant.save()
            return Work.objects.create(item=item, enrolment=enrolment, variant=variant)
    except IntegrityError:  # another tab got there first
        return existing.get()


@transaction.atomic
def submit(work: Work, typed: Mapping[str, str], received_at: datetime, untouched: Collection[str] = ()) -> None:
    """`untouched` names the parts whose text the page supplied, which another tab may since have replaced.

    Staff are trying the assignment out, so dates do not bind them and they are marked at once.
    """
    assignment, trial = work.item.assignment, work.enrolment.is_staff
    if not trial and (assignment.has_closed(received_at) or not assignment.has_opened(received_at)):
        raise NotAcceptedError("This assignment is closed, so these answers were not accepted.")
    # The lock puts one student's submissions in a single order, even when they race.
    score, _ = Score.objects.select_for_update().get_or_create(assignment=assignment, enrolment=work.enrolment)
    parts = record_of(work).parts
    typed = {**typed, **{part: latest.typed for part in untouched if (latest := parts[part].latest)}}
    answers = {
        # PostgreSQL cannot store a NUL.
        part: typed[part][:MAX_STORED].replace("\0", "\N{REPLACEMENT CHARACTER}")
        for part, standing in parts.items()
        if not standing.locked and not is_blank(typed.get(part, "")[:MAX_STORED])
    }
    if not answers:
        finished = all(standing.locked for standing in parts.values())
        raise NotAcceptedError(
            "Every part is already finished." if finished else "Type an answer to a part that is still open."
        )
    previous = work.variant.submissions.last()
    decimal_comma = work.enrolment.course.decimal_comma
    if previous and answers.items() <= previous.answers.items() and previous.decimal_comma == decimal_comma:
        return  # a double click, or a request sent twice
    submission = Submission.objects.create(
        variant=work.variant, answers=answers, decimal_comma=decimal_comma, received_at=received_at
    )
    score.pending = True
    score.save(update_fields=["pending"])
    if trial or not assignment.in_bulk:
        request_marking(submission, assignment.marking_settings)

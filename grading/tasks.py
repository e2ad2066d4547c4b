"""The Celery task that turns submissions into marks."""

import logging
from collections import defaultdict
from datetime import timedelta
from typing import Any

from celery import shared_task
from django.db import InterfaceError, OperationalError, transaction
from django.utils import timezone

from bank.models import Revision, Variant
from grading.marking import mark
from grading.models import Mark, MarkRequest, Submission
from grading.signals import marking

log = logging.getLogger(__name__)

RETRY_FAULT_AFTER = timedelta(minutes=5)


@shared_task(name="grading.mark_submissions")
def mark_submissions(submission_ids: list[int]) -> None:
    """Marks the submissions that are still due, so a task that is delivered twice does nothing more."""
    due = MarkRequest.objects.filter(submission__in=submission_ids)
    requests = list(due.select_related("submission"))
    if not requests:
        return
    # After the requests, so that no key is older than the request that it answers.
    variants = Variant.objects.in_bulk({request.submission.variant_id for request in requests})
    for request in requests:
        request.submission.variant = variants[request.submission.variant_id]
    revisions = Revision.objects.in_bulk({variant.revision_id for variant in variants.values()})
    for variant in variants.values():
        variant.revision = revisions[variant.revision_id]
    history = defaultdict(list)
    for sent in Submission.objects.filter(variant__in=variants):
        history[sent.variant_id].append(sent)

    marks = {}
    for request in requests:
        try:
            marks[request.pk] = _marks(request, history[request.submission.variant_id])
        except Exception as fault:  # whatever it is, the answer stays pending and holds up no other
            _set_aside(request, fault)
    if marks:
        _record_what_can_be(marks, {request.pk: request for request in requests})


def _set_aside(request: MarkRequest, fault: Exception) -> None:
    log.error("The grader failed on submission %s", request.submission_id, exc_info=fault)
    MarkRequest.objects.filter(pk=request.pk).update(
        fault=f"{type(fault).__name__}: {fault}", queue_after=timezone.now() + RETRY_FAULT_AFTER
    )


def _record_what_can_be(marks: dict[int, list[Mark]], requests: dict[int, MarkRequest]) -> None:
    """Stores a batch of marks. If one answer cannot be stored or scored, the batch is retried one answer at a time."""
    try:
        _record(marks, requests)
    except (OperationalError, InterfaceError):  # no answer is to blame, and the sweep will send them again
        raise
    except Exception as fault:
        if len(marks) == 1:
            _set_aside(requests[min(marks)], fault)
            return
        for pk, own in marks.items():
            for one in own:
                one.pk = None  # given by the transaction that was undone
            _record_what_can_be({pk: own}, requests)


def _marks(request: MarkRequest, history: list[Submission]) -> list[Mark]:
    submission, now = request.submission, timezone.now()
    earlier = [sent.sheet for sent in history if sent.pk < submission.pk]
    judged = mark(submission.variant.instance, submission.sheet, request.marking_settings, earlier)
    return [
        Mark(submission_id=submission.pk, part=part, marked_at=now, **vars(judgement))
        for part, judgement in judged.items()
    ]


@transaction.atomic
def _record(marks: dict[int, list[Mark]], requests: dict[int, MarkRequest]) -> None:
    jobs = {requests[pk].submission.variant_id: requests[pk].job_id for pk in marks}
    afterwards: list[Any] = [finish for _, finish in marking.send(Mark, jobs=jobs)]
    # Whoever deletes a request writes its marks. A second worker waits on the lock and finds it gone.
    claimed = list(
        MarkRequest.objects.filter(pk__in=marks).select_for_update().order_by("pk").values_list("pk", flat=True)
    )
    MarkRequest.objects.filter(pk__in=claimed).delete()
    new = [one for request_id in claimed for one in marks[request_id]]
    current = Mark.objects.filter(submission__in={one.submission_id for one in new}, replaced_at=None)
    current.update(replaced_at=timezone.now())
    Mark.objects.bulk_create(new)
    for finish in afterwards:
        finish()

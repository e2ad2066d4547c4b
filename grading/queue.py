"""Sends due submissions to a worker. The database holds the work; a message on the queue only says where to look."""

import logging
import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from functools import partial

from django.db import transaction
from django.db.models import Count, Min, Q, QuerySet
from django.utils import timezone

from grading.models import BulkJob, MarkRequest, Submission
from grading.tasks import mark_submissions
from grading.verdicts import MarkingSettings

log = logging.getLogger(__name__)

# Two queues, so that a student who is waiting never stands behind a whole class's bulk job.
ANSWERS, BULK = "answers", "bulk"
BATCH = 150
# Of each kind. With more, a long job's messages would wait past their patience and all be sent twice.
MAX_QUEUED = 3000
# How long a message is trusted to arrive before it is sent again.
PATIENCE = timedelta(seconds=15)

# A queue that hangs makes each sender wait for its time limit, so after a failure students leave it to the sweep.
_rest_until = 0.0


def request_marking(submission: Submission, settings: MarkingSettings) -> None:
    """Stores a request to mark the submission, and queues it on commit. Call it in the transaction that saves it."""
    send_now, now = time.monotonic() >= _rest_until, timezone.now()
    queue_after = now + PATIENCE if send_now else now
    MarkRequest.objects.create(submission=submission, settings=asdict(settings), queue_after=queue_after)
    if send_now:
        transaction.on_commit(partial(_send, [submission.pk], ANSWERS))


@transaction.atomic
def start_bulk_job(submissions: QuerySet[Submission], settings: MarkingSettings) -> BulkJob:
    """Requests marking for all these submissions as one job. Any that have marks are marked again."""
    # A variant's submissions go together, so that its score is seldom worked out from half of its new marks.
    ids = list(submissions.order_by("variant", "pk").values_list("pk", flat=True))
    job, fields, now = BulkJob.objects.create(total=len(ids)), asdict(settings), timezone.now()
    # New rows, so that a worker who is marking under an old request finds it gone and writes nothing.
    MarkRequest.objects.filter(submission__in=submissions.values("pk")).delete()
    for start in range(0, len(ids), 1000):
        MarkRequest.objects.bulk_create(
            MarkRequest(submission_id=pk, settings=fields, job=job, requested_at=now, queue_after=now)
            for pk in ids[start : start + 1000]
        )
    transaction.on_commit(sweep, robust=True)
    return job


def sweep() -> None:
    """Queues whatever is due and has no message on its way."""
    for queue in (ANSWERS, BULK):
        ids = _claim(MarkRequest.objects.filter(job__isnull=queue == ANSWERS))
        for start in range(0, len(ids), BATCH):
            if not _send(ids[start : start + BATCH], queue):
                MarkRequest.objects.filter(submission__in=ids[start:]).update(queue_after=timezone.now())
                return


def _claim(requests: QuerySet[MarkRequest]) -> list[int]:
    """Reserves overdue requests and returns their submissions' ids, so that no two workers queue the same one."""
    now = timezone.now()
    overdue = requests.filter(queue_after__lte=now).order_by("queue_after", "pk")
    if not overdue.exists():
        return []
    with transaction.atomic():
        room = max(MAX_QUEUED - requests.filter(queue_after__gt=now, fault="").count(), 0)
        ids = list(overdue.select_for_update(skip_locked=True, of=["self"]).values_list("submission", flat=True)[:room])
        MarkRequest.objects.filter(submission__in=ids).update(queue_after=now + PATIENCE)
    return ids


def wait_for_marks(submission: Submission, seconds: float) -> None:
    """Waits up to `seconds` for the submission's marks. Most come in time, and the page then need not ask again."""
    deadline, pause = time.monotonic() + seconds, 0.03
    while time.monotonic() + pause < deadline:
        time.sleep(pause)
        if not MarkRequest.objects.filter(submission=submission).exists():
            return
        pause *= 1.3


def _send(submission_ids: Sequence[int], queue: str) -> bool:
    global _rest_until
    try:
        mark_submissions.apply_async((list(submission_ids),), queue=queue, retry=False)
    except Exception as fault:  # the submissions are stored, and a later sweep will queue them
        log.warning("The queue is out of reach, so marking will wait: %s", fault)
        _rest_until = time.monotonic() + PATIENCE.total_seconds()
        return False
    return True


@dataclass(frozen=True)
class Progress:
    total: int
    waiting: int
    failed: int

    @property
    def done(self) -> int:
        return self.total - self.waiting - self.failed


@dataclass(frozen=True)
class Backlog:
    depth: int
    oldest: datetime | None


def backlog() -> Backlog:
    """Counts the whole site's pending requests, and finds when the oldest was made."""
    return Backlog(**MarkRequest.objects.aggregate(depth=Count("pk"), oldest=Min("requested_at")))


def progress(job: BulkJob) -> Progress:
    counts = job.requests.aggregate(waiting=Count("pk", filter=Q(fault="")), failed=Count("pk", filter=~Q(fault="")))
    return Progress(job.total, **counts)

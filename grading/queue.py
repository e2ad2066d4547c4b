"""Getting due submissions to a worker. The database holds the work; the queue only carries hints."""

import logging
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import timedelta
from functools import partial

from django.db import transaction
from django.db.models import Count, F, Q, QuerySet
from django.utils import timezone

from grading.models import BulkJob, MarkRequest, Submission
from grading.tasks import mark_submissions
from grading.verdicts import MarkingSettings

log = logging.getLogger(__name__)

# Two queues, so that a student who is waiting never stands behind a whole class's bulk job.
ANSWERS, BULK = "answers", "bulk"
BATCH = 50
SWEEP_LIMIT = 2000
# How long a hint is trusted to arrive before it is sent again.
PATIENCE = timedelta(seconds=15)


def request_marking(submission: Submission, settings: MarkingSettings) -> None:
    """Call this in the transaction that saves the submission."""
    MarkRequest.objects.create(submission=submission, settings=asdict(settings), queue_after=timezone.now() + PATIENCE)
    transaction.on_commit(partial(_send, [submission.pk], ANSWERS))


@transaction.atomic
def start_bulk_job(submissions: QuerySet[Submission], settings: MarkingSettings) -> BulkJob:
    """Any that have marks are marked again."""
    ids = list(submissions.values_list("pk", flat=True))
    job = BulkJob.objects.create(total=len(ids))
    # New rows, so that a worker who is marking under an old request finds it gone and writes nothing.
    MarkRequest.objects.filter(submission__in=submissions.values("pk")).delete()
    requests = (MarkRequest(submission_id=pk, settings=asdict(settings), job=job) for pk in ids)
    MarkRequest.objects.bulk_create(requests, batch_size=500)
    transaction.on_commit(sweep, robust=True)
    return job


def sweep() -> None:
    """Queues whatever is due and has no hint on its way."""
    now = timezone.now()
    overdue = MarkRequest.objects.filter(queue_after__lte=now).order_by(F("job").asc(nulls_first=True), "pk")
    rows = list(overdue.values_list("submission", "job")[:SWEEP_LIMIT])
    for queue in (ANSWERS, BULK):
        ids = [submission for submission, job in rows if (job is None) == (queue == ANSWERS)]
        for start in range(0, len(ids), BATCH):
            batch = ids[start : start + BATCH]
            MarkRequest.objects.filter(submission__in=batch).update(queue_after=now + PATIENCE)
            if not _send(batch, queue):
                return


def _send(submission_ids: Sequence[int], queue: str) -> bool:
    try:
        mark_submissions.apply_async((list(submission_ids),), queue=queue, retry=False)
    except Exception as fault:  # the submissions are stored, and a later sweep will queue them
        log.warning("The queue is out of reach, so marking will wait: %s", fault)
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


def progress(job: BulkJob) -> Progress:
    counts = job.requests.aggregate(waiting=Count("pk", filter=Q(fault="")), failed=Count("pk", filter=~Q(fault="")))
    return Progress(job.total, **counts)

"""A Celery worker and the sweep that feeds it, in threads of this process."""

import logging
import time
from datetime import timedelta
from itertools import count
from pathlib import Path
from threading import Thread
from uuid import uuid4

from django.conf import settings
from django.db import connection
from kombu import Exchange, Queue

from courses.answering.exams import submit_expired_drafts
from courses.paper import printing
from courses.people.outbox import send_due_mail
from courses.web.pending_uploads import delete_expired_uploads
from grading.queue import ANSWERS, BULK, sweep
from kingpost.celery import app

log = logging.getLogger(__name__)

SWEEP_SECONDS = 1
EXPIRE_EVERY = 5  # sweeps
MAIL_SECONDS = 2
STALLED_SECONDS = 60
WAITING_GRACE = timedelta(seconds=30)  # for typing that reached a web process in time, and waits there for a thread
_running: list[Thread] = []


class Pulse:
    """A task that a worker sends to itself after a sweep, so it arrives only while both threads are at work."""

    def __init__(self) -> None:
        self.queue = f"pulse-{uuid4().hex}"
        self.felt_at = time.monotonic()
        self.file: Path | None = None


_pulse = Pulse()


@app.task(name="kingpost.pulse")
def _record_pulse() -> None:
    _pulse.felt_at = time.monotonic()
    if _pulse.file:
        _pulse.file.touch()


def is_embedded() -> bool:
    """Whether the queue is in memory, where only a worker in the same process can read it."""
    return bool(settings.BROKER_URL.startswith("memory:"))


def is_running() -> bool:
    return bool(_running) and all(thread.is_alive() for thread in _running)


def is_healthy() -> bool:
    return is_running() and time.monotonic() - _pulse.felt_at < STALLED_SECONDS


def start(pulse_file: Path | None = None) -> None:
    """Starts the worker, the sweep and the mail sender, each in a thread.

    It needs no orderly end: marks commit whole, and whatever is cut short is swept up again.
    """
    _pulse.file = pulse_file
    # The pulse's queue must not outlive this process in Redis. So it expires, and has no exchange, since a binding
    # to one is kept for ever. Celery gives a queue an exchange as it is added.
    own_queue = Queue(_pulse.queue, routing_key=_pulse.queue, expires=STALLED_SECONDS)
    app.amqp.queues.add(own_queue)
    own_queue.exchange = Exchange("")
    # Marking is bound by the processor, so more throughput takes more processes, not a pool of threads.
    worker = app.WorkController(
        pool_cls="solo",
        concurrency=1,
        queues=[ANSWERS, BULK, _pulse.queue],
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
    )
    for name, target in (("worker", worker.start), ("sweep", _keep_sweeping), ("mail", _keep_mailing)):
        _running.append(Thread(target=target, name=name, daemon=True))
        _running[-1].start()


def _keep_sweeping() -> None:
    for turn in count():
        try:
            sweep()
            printing.sweep()
            if turn % EXPIRE_EVERY == 0:
                submit_expired_drafts(grace=timedelta(0) if is_embedded() else WAITING_GRACE)
                delete_expired_uploads()
                _record_pulse.apply_async(queue=_pulse.queue, retry=False)
        except Exception as fault:  # the database or the queue may be restarting
            log.warning("The sweep failed and will run again: %s", fault)
            connection.close()
        time.sleep(SWEEP_SECONDS)


def _keep_mailing() -> None:
    """Sends due mail for ever. It has a thread and is not on the queue, where a slow server would hold up marking."""
    while True:
        try:
            send_due_mail()
        except Exception as fault:  # the database may be restarting
            log.warning("Sending mail failed and will be tried again: %s", fault)
            connection.close()
        time.sleep(MAIL_SECONDS)

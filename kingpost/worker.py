"""A Celery worker and the sweep that feeds it, in threads of this process."""

import logging
import time
from itertools import count
from threading import Thread

from django.conf import settings
from django.db import connection

from courses.exams import collect
from courses.importing.holding import purge
from courses.paper import printing
from grading.queue import ANSWERS, BULK, sweep
from kingpost.celery import app

log = logging.getLogger(__name__)

SWEEP_SECONDS = 1
COLLECT_EVERY = 5  # sweeps
_running: list[Thread] = []


def is_embedded() -> bool:
    """Whether the queue is in memory, where only a worker in the same process can read it."""
    return bool(settings.BROKER_URL.startswith("memory:"))


def is_running() -> bool:
    return bool(_running) and all(thread.is_alive() for thread in _running)


def start() -> None:
    """It needs no orderly end: marks commit whole, and whatever is cut short is swept up again."""
    # Marking is bound by the processor, so more throughput takes more processes, not a pool of threads.
    worker = app.WorkController(
        pool_cls="solo",
        concurrency=1,
        queues=[ANSWERS, BULK],
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
    )
    for name, target in (("worker", worker.start), ("sweep", _keep_sweeping)):
        _running.append(Thread(target=target, name=name, daemon=True))
        _running[-1].start()


def _keep_sweeping() -> None:
    for turn in count():
        try:
            sweep()
            printing.sweep()
            if turn % COLLECT_EVERY == 0:
                collect()
                purge()
        except Exception as fault:  # the database may be restarting
            log.warning("The sweep failed and will run again: %s", fault)
            connection.close()
        time.sleep(SWEEP_SECONDS)

import sys

from celery import Celery
from celery.signals import task_prerun
from django.conf import settings
from django.db import close_old_connections

app = Celery("kingpost", broker=settings.BROKER_URL, include=["grading.tasks", "courses.paper.printing"])
app.conf.update(
    task_ignore_result=True,
    CELERY_DB_REUSE_MAX=sys.maxsize,  # or Celery would connect to the database afresh for every answer
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={
        # A student's request must not hang on a queue that is down: the sweep will deliver for it.
        "max_retries": 0,
        "socket_connect_timeout": 1,
        "socket_timeout": 2,
        # Hints need no receipts. And a worker whose receipt cannot be sent, because Redis is down just then,
        # would count that task as unfinished for ever and take no other.
        "ack_emulation": False,
        # Left alone, the in-memory transport looks for work once a second.
        **({"polling_interval": 0.02} if settings.BROKER_URL.startswith("memory:") else {}),
    },
)
app.set_default()  # the current app is otherwise known only to this thread


@task_prerun.connect
def _check_the_connection(**_: object) -> None:
    """As Django does before a request, since the database may have been restarted."""
    close_old_connections()

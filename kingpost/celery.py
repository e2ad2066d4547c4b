"""Configures the Celery app. Tasks are named explicitly, so that a queued message outlives a move of its module."""

import os
from types import ModuleType
from typing import Any

from celery import Celery
from celery.loaders.app import AppLoader
from celery.signals import task_prerun
from django.conf import settings
from django.db import close_old_connections


class InstalledModulesLoader(AppLoader):
    """Imports tasks without looking in the current folder, where Celery would run any file with a module's name."""

    def import_from_cwd(self, module: str, imp: Any = None, package: str | None = None) -> ModuleType:
        return self.import_module(module, package)


# Celery puts variables such as CELERY_BROKER_URL before its configuration, and they are another program's.
for _name in [name for name in os.environ if name.startswith("CELERY_")]:
    del os.environ[_name]

app = Celery(
    "kingpost",
    broker=settings.BROKER_URL,
    include=["grading.tasks", "courses.paper.printing"],
    loader=InstalledModulesLoader,
    # Celery's Django fixup puts the current folder first on sys.path, and reconnects to the database for every task.
    fixups=[],
    task_cls="celery.contrib.django.task:DjangoTask",
)
app.conf.update(
    task_ignore_result=True,
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={
        # A student's request must not hang on a queue that is down: the sweep will deliver for it.
        "max_retries": 0,
        "socket_connect_timeout": 1,
        "socket_timeout": 2,
        # Messages need no receipts. And a worker whose receipt cannot be sent, because Redis is down just then,
        # would count that task as unfinished for ever and take no other.
        "ack_emulation": False,
        # Left alone, the in-memory transport looks for work once a second.
        **({"polling_interval": 0.02} if settings.BROKER_URL.startswith("memory:") else {}),
        **settings.BROKER_OPTIONS,
    },
)
app.set_default()  # the current app is otherwise known only to this thread


@task_prerun.connect
def _check_the_connection(**_: object) -> None:
    """Closes a dead connection before each task, since the database may have been restarted."""
    close_old_connections()

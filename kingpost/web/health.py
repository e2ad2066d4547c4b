"""`/healthz`, which asks whether an answer could be stored and queued. A service that is full still answers reads."""

import logging
import os
import sqlite3
from collections.abc import Callable
from tempfile import TemporaryFile

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import OperationalError, ProgrammingError, connection, transaction
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

from grading.models import MarkRequest
from kingpost import worker
from kingpost.celery import app

log = logging.getLogger(__name__)

ROOM_BYTES = 256_000  # more than storing an answer takes
INSUFFICIENT_PRIVILEGE = "42501"


@login_not_required
@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    checks = {"database": _check_passes("database", _try_the_database), "queue": _check_passes("queue", _try_the_queue)}
    report = {name: "ok" if up else "down" for name, up in checks.items()}
    return JsonResponse(report, status=200 if all(checks.values()) else 503)


def _check_passes(name: str, trial: Callable[[], None]) -> bool:
    try:
        trial()
    except Exception as fault:  # each service has faults of its own
        log.warning("The %s is down: %s", name, fault)
        return False
    return True


def _try_the_database() -> None:
    MarkRequest.objects.exists()
    if connection.vendor == "sqlite":
        _write_to_sqlite()
    else:
        _write_to_postgresql()


def _write_to_sqlite() -> None:
    # A small write may fit in space that the log already has, so the disk is tried as well.
    with TemporaryFile(dir=settings.DATA_FOLDER) as file:
        file.write(os.urandom(ROOM_BYTES))
    with connection.cursor() as cursor:
        (patience,) = cursor.execute("PRAGMA busy_timeout").fetchone()
        (version,) = cursor.execute("PRAGMA user_version").fetchone()
        cursor.execute("PRAGMA busy_timeout = 0")
        try:
            cursor.execute(f"PRAGMA user_version = {version}")  # a real write that changes nothing
        except OperationalError as fault:
            # Someone else is writing, perhaps a long regrade, and a health check must not wait for that.
            if getattr(fault.__cause__, "sqlite_errorcode", 0) & 0xFF != sqlite3.SQLITE_BUSY:
                raise
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {patience}")


def _write_to_postgresql() -> None:
    """Tests that PostgreSQL can write, by creating a table and rolling back.

    A new table needs new space on the server's disk, where a new row might fit in a page that exists.
    """
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("CREATE TEMPORARY TABLE kingpost_health AS SELECT 1")
            transaction.set_rollback(True)
    except ProgrammingError as fault:
        # The site itself needs no temporary tables. A server that is read-only says so before this.
        if getattr(fault.__cause__, "sqlstate", "") != INSUFFICIENT_PRIVILEGE:
            raise


def _try_the_queue() -> None:
    if worker.is_embedded():
        if not worker.is_healthy():
            raise RuntimeError("the worker has stopped or stalled")
        return
    with app.connection_for_write() as queue:
        queue.ensure_connection(max_retries=0)
        queue.default_channel.client.set("kingpost-health", "", ex=5)  # type: ignore[attr-defined]


def certificate_fault() -> str:
    """Says what to do if Redis's certificate is refused, which no waiting will mend. Otherwise it is empty."""
    if "ssl_" not in settings.BROKER_URL:
        return ""
    try:
        _try_the_queue()
    except Exception as fault:
        if "CERTIFICATE_VERIFY_FAILED" in str(fault):
            return (
                f"Redis's certificate is refused. {fault}\nAdd ?ssl_ca_certs=FILE to REDIS_URL to name the "
                "authority that signed it, or ?ssl_cert_reqs=none to connect without checking it."
            )
    return ""

from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

from grading.models import MarkRequest
from kingpost import worker
from kingpost.celery import app


@login_not_required
@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    checks = {"database": _database_answers(), "queue": _queue_answers()}
    report = {name: "ok" if up else "down" for name, up in checks.items()}
    return JsonResponse(report, status=200 if all(checks.values()) else 503)


def _database_answers() -> bool:
    try:
        MarkRequest.objects.exists()
    except DatabaseError:
        return False
    return True


def _queue_answers() -> bool:
    if worker.is_embedded():
        return worker.is_well()
    try:
        with app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
    except Exception:  # each transport has faults of its own
        return False
    return True

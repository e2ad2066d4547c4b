"""Keeps an uploaded file between its preview and its confirmation, and no longer."""

from datetime import timedelta

from django.utils import timezone

from courses.models import Enrolment, Upload
from courses.spreadsheets.table import tidy

UPLOAD_LIFETIME = timedelta(days=1)
MAX_PENDING_UPLOADS = 5


def save_pending_upload(by: Enrolment, name: str, content: bytes) -> Upload:
    """Stores a file until it is confirmed, and deletes this person's oldest past the limit."""
    upload = by.uploads.create(name=tidy(name)[:255], content=content)
    by.uploads.filter(
        pk__in=list(by.uploads.order_by("-pk").values_list("pk", flat=True)[MAX_PENDING_UPLOADS:])
    ).delete()
    delete_expired_uploads()
    return upload


def get_pending_upload(by: Enrolment, upload_id: int) -> Upload | None:
    return by.uploads.filter(pk=upload_id, uploaded_at__gt=timezone.now() - UPLOAD_LIFETIME).first()


def delete_expired_uploads() -> None:
    old = Upload.objects.filter(uploaded_at__lte=timezone.now() - UPLOAD_LIFETIME)
    if old.exists():  # so that the sweep takes no write lock for nothing
        old.delete()

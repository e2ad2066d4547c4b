"""The outbox."""

from django.db import models
from django.utils import timezone

from courses.models.people import Invitation, User


class OutgoingMail(models.Model):
    """An invitation or a password reset to mail. Its text is written as it is sent, so no reset link is stored."""

    class Status(models.TextChoices):
        WAITING = "waiting", "Waiting to be mailed"
        SENT = "sent", "Mailed"
        FAILED = "failed", "Not mailed"

    address = models.CharField(max_length=254)
    invitation = models.OneToOneField(Invitation, models.CASCADE, null=True, blank=True, related_name="mail")
    # For a reset, none until the address has been looked up.
    account = models.ForeignKey(User, models.CASCADE, null=True, blank=True, related_name="+")
    status = models.CharField(max_length=7, choices=Status, default=Status.WAITING)
    fault = models.TextField(blank=True)  # why the last try failed
    tries = models.PositiveSmallIntegerField(default=0)
    queued_at = models.DateTimeField(default=timezone.now)
    send_after = models.DateTimeField(null=True, blank=True, default=timezone.now, db_index=True)  # none at the end

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"mail to {self.address}"

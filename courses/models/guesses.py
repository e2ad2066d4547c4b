"""The tries at passwords and codes that throttling counts."""

from django.db import models
from django.utils import timezone


class Guess(models.Model):
    """A try at a secret. These are in the database so that every web process counts the same ones."""

    bucket = models.CharField(max_length=32)  # a digest, since people type passwords into the username field
    at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        indexes = [models.Index(fields=["bucket", "at"], name="guesses_by_bucket")]
        verbose_name_plural = "guesses"

    def __str__(self) -> str:
        return self.bucket

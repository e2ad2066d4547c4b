"""Uploaded files that are waiting to be confirmed."""

from django.db import models

from courses.models.people import Enrolment


class Upload(models.Model):
    """A roster or a sheet of answers, held between its preview and its confirmation."""

    by = models.ForeignKey(Enrolment, models.CASCADE, related_name="uploads")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    uploaded_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name

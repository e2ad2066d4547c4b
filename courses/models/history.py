"""Who changed or questioned a score, and why."""

from django.db import models
from django.utils import timezone

from courses.models.assignments import Assignment
from courses.models.people import Enrolment, User
from courses.models.work import Work
from grading.models import BulkJob


class Change(models.Model):
    """A line of the log, which is never edited. One with no points records a decision that may lead to some."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="changes")
    enrolment = models.ForeignKey(Enrolment, models.CASCADE, null=True, blank=True, related_name="changes")
    by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")  # none for the grader
    at = models.DateTimeField(default=timezone.now)
    reason = models.TextField()
    before = models.DecimalField(max_digits=9, decimal_places=2, null=True, blank=True)
    after = models.DecimalField(max_digits=9, decimal_places=2, null=True, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.reason


class MarkingRun(models.Model):
    """Who started a bulk job and why, for the log of the scores that it changes."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="runs")
    job = models.OneToOneField(BulkJob, models.CASCADE, related_name="run")
    by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")  # none for a command
    reason = models.TextField()

    def __str__(self) -> str:
        return self.reason


class MarkQuery(models.Model):
    """A student's question about a part's mark, and the reply from staff."""

    work = models.ForeignKey(Work, models.CASCADE, related_name="queries")
    part = models.CharField(max_length=40)
    text = models.TextField(max_length=2000)
    asked_at = models.DateTimeField(auto_now_add=True)
    reply = models.TextField(max_length=2000, blank=True)
    replied_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    replied_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "mark queries"
        constraints = [
            models.UniqueConstraint(
                fields=["work", "part"], condition=models.Q(replied_at=None), name="one_open_query_per_part"
            )
        ]

    def __str__(self) -> str:
        return self.text

"""The tables that store submissions, their marks, and the requests to mark them."""

from django.db import models
from django.utils import timezone

from bank.format_versions import require_known_format
from bank.models import Variant
from grading.marking import Sheet
from grading.verdicts import Judgement, MarkingSettings, Verdict

# Of a mark request's settings. Raise it when a field of MarkingSettings is added, or changes its meaning.
REQUEST_FORMAT_VERSION = 1
READABLE_REQUEST_VERSIONS = (1,)


class Submission(models.Model):
    """The raw text that a student sent, with the server's time. It is never edited."""

    variant = models.ForeignKey(Variant, models.PROTECT, related_name="submissions")
    answers = models.JSONField()  # part: the text typed
    decimal_comma = models.BooleanField(default=False)  # as the course then stood, so that no later change rereads it
    on_paper = models.BooleanField(default=False)  # entered by staff, some time after it was written
    received_at = models.DateTimeField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"submission {self.pk}"

    @property
    def sheet(self) -> Sheet:
        return Sheet(self.answers, self.decimal_comma)


class Mark(models.Model):
    """The verdict and credit for one part of one submission. Marking again keeps the old row and sets `replaced_at`."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="marks")
    part = models.CharField(max_length=40)
    verdict = models.CharField(max_length=10, choices=[(v.value, v.value) for v in Verdict])
    credit = models.FloatField()
    read_as = models.TextField(blank=True)
    feedback = models.TextField(blank=True)
    hint = models.TextField(blank=True)
    fingerprint = models.CharField(max_length=64, blank=True)
    marked_at = models.DateTimeField()
    replaced_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["submission", "part"], condition=models.Q(replaced_at=None), name="one_current_mark"
            )
        ]

    def __str__(self) -> str:
        return f"{self.part}: {self.verdict}"

    @property
    def judgement(self) -> Judgement:
        return Judgement(Verdict(self.verdict), self.credit, self.read_as, self.feedback, self.fingerprint, self.hint)


class BulkJob(models.Model):
    total = models.PositiveIntegerField()
    started_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"bulk job {self.pk}"


class MarkRequest(models.Model):
    """A submission that is due for marking. The row goes in the transaction that writes the marks.

    These rows are the record of pending work. A message on the queue only says where to look, and may be lost.
    """

    submission = models.OneToOneField(Submission, models.CASCADE, related_name="request")
    settings = models.JSONField()  # the fields of MarkingSettings
    format_version = models.PositiveSmallIntegerField(default=REQUEST_FORMAT_VERSION, db_default=1)
    job = models.ForeignKey(BulkJob, models.PROTECT, null=True, blank=True, related_name="requests")
    requested_at = models.DateTimeField(default=timezone.now)
    queue_after = models.DateTimeField(default=timezone.now, db_index=True)  # when a sweep may queue it
    fault = models.TextField(blank=True)  # why the grader last failed on it

    def __str__(self) -> str:
        return f"request to mark submission {self.submission_id}"

    @property
    def marking_settings(self) -> MarkingSettings:
        require_known_format("mark request", self.format_version, READABLE_REQUEST_VERSIONS)
        return MarkingSettings(**self.settings)

"""What was printed, and the work of printing it."""

from django.db import models
from django.utils import timezone

from bank.models import Variant
from courses.models.assignments import Assignment, Item
from courses.models.people import Enrolment, User


class Paper(models.Model):
    """A printed exam: a student's own, or a lettered version. It never changes: other numbers make another paper."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="papers")
    code = models.CharField(max_length=7, unique=True)
    student = models.ForeignKey(Enrolment, models.PROTECT, null=True, blank=True, related_name="papers")
    version = models.CharField(max_length=1, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.code


class PrintedProblem(models.Model):
    paper = models.ForeignKey(Paper, models.CASCADE, related_name="problems")
    item = models.ForeignKey(Item, models.CASCADE, related_name="+")
    number = models.PositiveSmallIntegerField()
    variant = models.ForeignKey(Variant, models.PROTECT, related_name="+")
    units = models.JSONField()  # part: the unit beside its box, which a correction may since have changed

    class Meta:
        ordering = ["number"]

    def __str__(self) -> str:
        return f"{self.paper}, problem {self.number}"


class PrintRun(models.Model):
    """A request to print papers and keys, and its progress. It is done in short steps, each of which commits."""

    class Size(models.TextChoices):
        A4 = "a4", "A4"
        LETTER = "letter", "Letter"

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="print_runs")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    holders = models.JSONField()  # in the order of printing: students' ids, or versions' letters
    size = models.CharField(max_length=6, choices=Size)
    two_sided = models.BooleanField()
    roomy = models.BooleanField()
    revisions = models.JSONField(default=dict)  # item: the revision that it had when the keys were begun
    papers = models.JSONField(default=list)  # the ids of those that are set so far
    keys_set = models.PositiveIntegerField(default=0)
    step = models.PositiveIntegerField(default=0)
    tries = models.PositiveSmallIntegerField(default=0)  # at this step
    queue_after = models.DateTimeField(null=True, blank=True, default=timezone.now, db_index=True)  # none at the end
    fault = models.TextField(blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        kind = "version" if isinstance(self.holders[0], str) else "paper"
        return f"{len(self.holders)} {kind}{'' if len(self.holders) == 1 else 's'}"


class PrintFile(models.Model):
    """A few papers or keys as a PDF, until they are joined into the whole."""

    run = models.ForeignKey(PrintRun, models.CASCADE, related_name="files")
    keys = models.BooleanField()
    whole = models.BooleanField(default=False)
    content = models.BinaryField()

    def __str__(self) -> str:
        return "keys" if self.keys else "papers"

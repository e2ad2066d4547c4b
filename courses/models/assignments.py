from datetime import datetime, timedelta
from decimal import Decimal

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone

from bank.models import Revision, Units, Variant
from courses.models.people import Course, Enrolment
from grading.models import BulkJob, Submission
from grading.verdicts import MarkingSettings


class Assignment(models.Model):
    class Marking(models.TextChoices):
        ON_SUBMISSION = "on_submission", "On submission"
        BULK = "bulk", "In bulk"

    class Release(models.TextChoices):
        ON_CLOSE = "on_close", "When the assignment closes"
        BY_HAND = "by_hand", "When I release them"

    course = models.ForeignKey(Course, models.PROTECT, related_name="assignments")
    title = models.CharField(max_length=200)
    instructions = models.TextField(blank=True, max_length=5000)
    opens_at = models.DateTimeField(null=True, blank=True)
    due_at = models.DateTimeField(null=True, blank=True)
    attempts = models.PositiveSmallIntegerField(  # for each part; none means no limit
        null=True, blank=True, default=3, validators=[MinValueValidator(1), MaxValueValidator(100)]
    )
    units = models.CharField(max_length=2, choices=Units, default=Units.SI)
    marking = models.CharField(max_length=13, choices=Marking, default=Marking.ON_SUBMISSION)
    hints = models.BooleanField(default=True)
    carried_percent = models.PositiveSmallIntegerField(  # none means the default for its attempts
        null=True, blank=True, validators=[MaxValueValidator(100)]
    )
    solution_release = models.CharField(max_length=8, choices=Release, default=Release.ON_CLOSE)
    published_at = models.DateTimeField(null=True, blank=True)
    closed_at = models.DateTimeField(null=True, blank=True)  # by hand, before it was due
    solutions_released_at = models.DateTimeField(null=True, blank=True)  # by hand
    bulk_job = models.ForeignKey(BulkJob, models.SET_NULL, null=True, blank=True, related_name="+")  # the latest

    class Meta:
        ordering = [models.F("due_at").asc(nulls_last=True), "id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("assignment", args=[self.pk])

    def has_opened(self, now: datetime | None = None) -> bool:
        return bool(self.published_at) and not (self.opens_at and (now or timezone.now()) < self.opens_at)

    def is_past_due(self, now: datetime | None = None) -> bool:
        """Work that is due at 23:59 is on time until that minute ends."""
        return bool(self.due_at and (now or timezone.now()) >= self.due_at + timedelta(minutes=1))

    def has_closed(self, now: datetime | None = None) -> bool:
        by_hand = self.closed_at or self.solutions_released_at
        return self.has_opened(now) and (bool(by_hand) or self.is_past_due(now))

    @property
    def state(self) -> str:
        if not self.has_opened():
            return "scheduled" if self.published_at else "draft"
        return "closed" if self.has_closed() else "open"

    @property
    def in_bulk(self) -> bool:
        return self.marking == self.Marking.BULK

    @property
    def shows_verdicts(self) -> bool:
        """Bulk-marked answers can be changed freely, so their verdicts wait until that ends."""
        return not self.in_bulk or self.has_closed()

    @property
    def shows_solutions(self) -> bool:
        released = self.solutions_released_at or self.solution_release == self.Release.ON_CLOSE
        return bool(released) and self.has_closed()

    @property
    def marking_settings(self) -> MarkingSettings:
        if self.carried_percent is not None:
            return MarkingSettings(carried_credit=self.carried_percent / 100)
        can_try_again = not self.in_bulk and self.attempts != 1
        return MarkingSettings(carried_credit=0.5 if can_try_again else 1.0)

    @property
    def points(self) -> Decimal:
        return sum((item.points for item in self.items.all()), Decimal(0))

    @property
    def part_count(self) -> int:
        return sum(len(item.revision.file.parts) for item in self.items.all())

    @property
    def student_work(self) -> "models.QuerySet[Work]":
        return Work.objects.filter(item__assignment=self, enrolment__role=Enrolment.Role.STUDENT)

    @property
    def student_submissions(self) -> "models.QuerySet[Submission]":
        return Submission.objects.filter(variant__work__in=self.student_work)


class Item(models.Model):
    """A problem's place in an assignment. It pins a revision, so the bank can change beneath it."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="items")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    position = models.PositiveIntegerField()
    points = models.DecimalField(max_digits=6, decimal_places=2, validators=[MinValueValidator(0)])

    class Meta:
        ordering = ["position", "id"]

    def __str__(self) -> str:
        return self.revision.file.title

    def get_absolute_url(self) -> str:
        return reverse("problem", args=[self.assignment_id, self.pk])


class Work(models.Model):
    """Ties a variant to the person who was given it."""

    item = models.ForeignKey(Item, models.PROTECT, related_name="work")
    enrolment = models.ForeignKey(Enrolment, models.PROTECT, related_name="work")
    variant = models.OneToOneField(Variant, models.PROTECT, related_name="work")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["item", "enrolment"], name="one_variant_per_student")]

    def __str__(self) -> str:
        return f"{self.enrolment}: {self.item}"


class Score(models.Model):
    """Stored for the gradebook's speed, and rebuilt from the marks. There is none before a first answer."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="scores")
    enrolment = models.ForeignKey(Enrolment, models.CASCADE, related_name="scores")
    points = models.DecimalField(max_digits=9, decimal_places=2, default=0)
    pending = models.BooleanField(default=True)  # some answer is not marked yet

    class Meta:
        constraints = [models.UniqueConstraint(fields=["assignment", "enrolment"], name="one_score_per_student")]

    def __str__(self) -> str:
        return f"{self.enrolment}: {self.points}"

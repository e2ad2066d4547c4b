"""Assignments, the problems in them, and their grade categories."""

from collections import Counter
from datetime import datetime
from decimal import Decimal
from typing import TYPE_CHECKING

from django.apps import apps
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone

from bank.models import Revision, Units
from courses.models.people import Course, Enrolment
from courses.scoring import lateness
from courses.scoring.lateness import DUE_MINUTE, LateStep
from grading.models import Submission
from grading.verdicts import MarkingSettings

if TYPE_CHECKING:
    from courses.models.work import Work

PERCENT = [MaxValueValidator(100)]


def _work_model() -> "type[Work]":
    """Looks Work up in the registry, since its module has foreign keys to this one."""
    return apps.get_model("courses", "Work")


class Category(models.Model):
    course = models.ForeignKey(Course, models.CASCADE, related_name="categories")
    name = models.CharField(max_length=100)
    weight = models.DecimalField(max_digits=5, decimal_places=2, validators=[MinValueValidator(0), *PERCENT])
    drop_lowest = models.PositiveSmallIntegerField(default=0, validators=[MaxValueValidator(100)])

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "categories"

    def __str__(self) -> str:
        return self.name


class Assignment(models.Model):
    """A set of problems, with its dates and its rules for marking and release.

    Its dates are those of a student with no allowance. `courses.scoring.schedule` has each student's own.
    """

    class Marking(models.TextChoices):
        ON_SUBMISSION = "on_submission", "On submission"
        BULK = "bulk", "In bulk"

    class Verdicts(models.TextChoices):
        AT_ONCE = "at_once", "At once"
        ON_CLOSE = "on_close", "When it has closed for everyone"
        BY_HAND = "by_hand", "When I release them"

    class Scores(models.TextChoices):
        WITH_VERDICTS = "with_verdicts", "With the verdicts"
        ON_CLOSE = "on_close", "When it has closed for everyone"
        BY_HAND = "by_hand", "When I release them"

    class Solutions(models.TextChoices):
        ON_CLOSE = "on_close", "When it has closed for everyone, and the verdicts are out"
        BY_HAND = "by_hand", "When I release them"

    course = models.ForeignKey(Course, models.PROTECT, related_name="assignments")
    title = models.CharField(max_length=200)
    instructions = models.TextField(blank=True, max_length=5000)
    units = models.CharField(max_length=2, choices=Units, default=Units.SI)
    graded = models.BooleanField(default=True)
    category = models.ForeignKey(Category, models.SET_NULL, null=True, blank=True, related_name="assignments")
    pool_draws = models.JSONField(default=dict, blank=True)  # a pool's letter: how many of it each student gets

    opens_at = models.DateTimeField(null=True, blank=True)
    due_at = models.DateTimeField(null=True, blank=True)
    late_per_day = models.PositiveSmallIntegerField(null=True, blank=True, validators=PERCENT)
    late_days = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(lateness.MAX_DAYS)]
    )
    late_steps = models.JSONField(default=list, blank=True)  # [hours late, percent kept], in place of the two above
    minutes = models.PositiveSmallIntegerField(  # none unless it is timed
        null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(7 * 24 * 60)]
    )
    access_code = models.CharField(max_length=40, blank=True)
    on_paper = models.BooleanField(default=False)  # so nobody answers it online

    marking = models.CharField(max_length=13, choices=Marking, default=Marking.ON_SUBMISSION)
    attempts = models.PositiveSmallIntegerField(  # for each part; none means no limit
        null=True, blank=True, default=3, validators=[MinValueValidator(1), MaxValueValidator(100)]
    )
    attempt_penalty = models.PositiveSmallIntegerField(null=True, blank=True, validators=PERCENT)
    carried_percent = models.PositiveSmallIntegerField(null=True, blank=True, validators=PERCENT)  # none: the default
    hints = models.BooleanField(default=True)

    verdict_release = models.CharField(max_length=13, choices=Verdicts, default=Verdicts.AT_ONCE)
    score_release = models.CharField(max_length=13, choices=Scores, default=Scores.WITH_VERDICTS)
    solution_release = models.CharField(max_length=13, choices=Solutions, default=Solutions.ON_CLOSE)

    published_at = models.DateTimeField(null=True, blank=True)
    # Each of these is set by hand.
    closed_at = models.DateTimeField(null=True, blank=True)
    verdicts_released_at = models.DateTimeField(null=True, blank=True)
    scores_released_at = models.DateTimeField(null=True, blank=True)
    solutions_released_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = [models.F("due_at").asc(nulls_last=True), "id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("assignment", args=[self.pk])

    @property
    def late_credit(self) -> list[LateStep]:
        """The steps of late credit, whether they were set by the day or one by one."""
        if self.late_per_day is not None:
            return lateness.by_the_day(self.late_per_day, self.late_days)
        return [LateStep(*step) for step in self.late_steps]

    def deadlines(self, due_at: datetime | None) -> tuple[tuple[datetime, int], ...]:
        return lateness.deadlines(due_at, self.late_credit, self.course.zone) if due_at else ()

    def has_opened(self, now: datetime | None = None) -> bool:
        return bool(self.published_at) and not (self.opens_at and (now or timezone.now()) < self.opens_at)

    def has_run_out(self, now: datetime | None = None) -> bool:
        """Whether its due date has passed, and any time for late credit too."""
        return bool(self.due_at) and (now or timezone.now()) >= self.deadlines(self.due_at)[-1][0] + DUE_MINUTE

    def has_closed(self, now: datetime | None = None) -> bool:
        return self.has_opened(now) and (bool(self.closed_at) or self.has_run_out(now))

    @property
    def state(self) -> str:
        if not self.has_opened():
            return "scheduled" if self.published_at else "draft"
        return "closed" if self.has_closed() else "open"

    @property
    def in_bulk(self) -> bool:
        return self.marking == self.Marking.BULK

    @property
    def verdicts_at_once(self) -> bool:
        """Whether students see verdicts as they answer.

        If so the best attempt counts. If not, the last readable answer does.
        """
        return not (self.in_bulk or self.on_paper) and self.verdict_release == self.Verdicts.AT_ONCE

    @property
    def must_be_started(self) -> bool:
        return bool(self.minutes or self.access_code) and not self.on_paper

    @property
    def marking_settings(self) -> MarkingSettings:
        if self.carried_percent is not None:
            return MarkingSettings(carried_credit=self.carried_percent / 100)
        can_try_again = self.verdicts_at_once and self.attempts != 1
        return MarkingSettings(carried_credit=0.5 if can_try_again else 1.0)

    def drawn_from(self, items: "list[Item]") -> "list[Item]":
        """Returns the items that one student gets: all that are in no pool, and from each pool the first so many."""
        taken: Counter[str] = Counter()
        kept = []
        for item in items:
            taken[item.pool] += 1
            if not item.pool or taken[item.pool] <= self.pool_draws.get(item.pool, 1):
                kept.append(item)
        return kept

    @property
    def problem_count(self) -> int:
        return len(self.drawn_from(list(self.items.all())))

    @property
    def points(self) -> Decimal:
        """The total, which is the same for every student, since the problems of a pool have equal points."""
        return sum((item.points for item in self.drawn_from(list(self.items.all()))), Decimal(0))

    @property
    def student_work(self) -> "models.QuerySet[Work]":
        return _work_model().objects.filter(item__assignment=self, enrolment__role=Enrolment.Role.STUDENT)

    @property
    def student_submissions(self) -> "models.QuerySet[Submission]":
        return Submission.objects.filter(variant__work__in=self.student_work)

    @property
    def is_answered(self) -> bool:
        """Whether any student has answered, even on a replaced variant or in typing that is saved and not sent."""
        work = _work_model()
        return work.including_replaced.filter(
            work.HAS_ANSWERS, item__assignment=self, enrolment__role="student"
        ).exists()


class Item(models.Model):
    """A problem's place in an assignment. It pins a revision, so the bank can change beneath it."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="items")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    # The library's version that it was last corrected from or compared with. None until either happens.
    based_on = models.ForeignKey(Revision, models.PROTECT, null=True, blank=True, related_name="+")
    position = models.PositiveIntegerField()
    points = models.DecimalField(max_digits=6, decimal_places=2, validators=[MinValueValidator(0)])
    pool = models.CharField(max_length=1, blank=True)  # a letter, or empty if everyone gets it
    full_marks = models.BooleanField(default=False)  # it is broken, so everyone who has it earns its points

    class Meta:
        ordering = ["position", "id"]

    def __str__(self) -> str:
        return self.revision.file.title

    def get_absolute_url(self) -> str:
        return reverse("problem", args=[self.assignment_id, self.pk])

"""What one person has been given, and has earned."""

from typing import ClassVar

from django.db import models
from django.db.models import Q

from bank.models import Variant
from courses.models.assignments import Assignment, Item
from courses.models.people import Enrolment, User


class CurrentWork(models.Manager["Work"]):
    def get_queryset(self) -> "models.QuerySet[Work]":
        return super().get_queryset().filter(replaced_at=None)


class Work(models.Model):
    """Ties a variant to the person who was given it. One that a new variant replaced is kept, with its answers."""

    item = models.ForeignKey(Item, models.PROTECT, related_name="work")
    enrolment = models.ForeignKey(Enrolment, models.PROTECT, related_name="work")
    variant = models.OneToOneField(Variant, models.PROTECT, related_name="work")
    replaced_at = models.DateTimeField(null=True, blank=True)
    # Stored so that one new mark need not reread the whole assignment, and rebuilt with the score.
    points = models.DecimalField(max_digits=6, decimal_places=2, default=0)
    started = models.BooleanField(default=False)
    pending = models.BooleanField(default=False)
    # In a timed exam, what is typed and not yet sent. It is sent for the student when their time ends.
    draft = models.JSONField(default=dict, blank=True)
    draft_at = models.DateTimeField(null=True, blank=True, db_index=True)
    # Kept, but not counted: in a timed exam typing that cannot be read, and outside one drawings under way.
    sketches = models.JSONField(default=dict, blank=True)
    edits = models.JSONField(default=dict, blank=True)  # part: when and where it was last typed; see answering.edits
    # What regrades have left: attempts given back, and floors under the credit.
    refunds = models.JSONField(default=dict, blank=True)  # part: each submission after which its attempts start again
    kept_parts = models.JSONField(default=dict, blank=True)  # part: the least credit that it earns
    kept_after = models.BigIntegerField(default=0)  # the last submission that those were earned by
    bonus = models.FloatField(default=0)  # the share of the problem that new weights would have taken away

    # Filters. With answers, the assignment can no longer be withdrawn. Once used, the work may not be discarded.
    HAS_ANSWERS: ClassVar[Q] = Q(variant__submissions__isnull=False) | Q(draft_at__isnull=False)
    IS_USED: ClassVar[Q] = HAS_ANSWERS | Q(overrides__isnull=False)
    HAS_ONLINE_ANSWERS: ClassVar[Q] = Q(variant__submissions__on_paper=False) | Q(draft_at__isnull=False)

    objects: ClassVar[CurrentWork] = CurrentWork()
    including_replaced: ClassVar[models.Manager["Work"]] = models.Manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["item", "enrolment"], condition=models.Q(replaced_at=None), name="one_variant_per_student"
            )
        ]

    def __str__(self) -> str:
        return f"{self.enrolment}: {self.item}"


class Sitting(models.Model):
    """A student's start on an assignment that is timed or has an access code."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="sittings")
    enrolment = models.ForeignKey(Enrolment, models.CASCADE, related_name="sittings")
    started_at = models.DateTimeField()
    handed_in_at = models.DateTimeField(null=True, blank=True)
    added_minutes = models.PositiveIntegerField(default=0)  # by staff, once it had begun

    class Meta:
        constraints = [models.UniqueConstraint(fields=["assignment", "enrolment"], name="one_sitting_per_student")]

    def __str__(self) -> str:
        return f"{self.enrolment}: {self.assignment}"


class Closure(models.Model):
    """Records that a student was shown an assignment as closed, so that no clock which is set back reopens it."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="closures")
    enrolment = models.ForeignKey(Enrolment, models.CASCADE, related_name="closures")
    ended_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["assignment", "enrolment"], name="one_closure_per_student")]

    def __str__(self) -> str:
        return f"{self.enrolment}: {self.assignment}"


class SetAside(models.Model):
    """Typing that another version displaced. It never counts, but staff can see it."""

    class Reason(models.TextChoices):
        OLDER = "older", "Something newer had been typed on another page"
        REPLACED = "replaced", "Replaced from a page that did not show it"
        UNCONFIRMED = "unconfirmed", "Typed in the last seconds, and never confirmed"
        EDITED = "edited", "Stood until an edit in the last seconds"
        LATE = "late", "Arrived after their time had ended"

    CONFLICTS = (Reason.OLDER, Reason.REPLACED)

    work = models.ForeignKey(Work, models.CASCADE, related_name="set_aside")
    part = models.CharField(max_length=40)
    text = models.TextField()
    reason = models.CharField(max_length=11, choices=Reason)
    at = models.DateTimeField()  # by the server's clock
    dismissed = models.BooleanField(default=False)  # the student has chosen between the two, or staff have looked

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "typing set aside"

    def __str__(self) -> str:
        return self.text


class Override(models.Model):
    """A part's credit as staff set it, whatever its marks say now or after a regrade."""

    work = models.ForeignKey(Work, models.CASCADE, related_name="overrides")
    part = models.CharField(max_length=40)
    credit = models.FloatField()
    reason = models.CharField(max_length=500)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["work", "part"], name="one_override_per_part")]

    def __str__(self) -> str:
        return f"{self.part}: {self.credit:.0%}"


class Score(models.Model):
    """One person's total on an assignment.

    Stored for the gradebook's speed, and rebuilt from the marks. A student with no row has not started.
    """

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="scores")
    enrolment = models.ForeignKey(Enrolment, models.CASCADE, related_name="scores")
    points = models.DecimalField(max_digits=9, decimal_places=2, default=0)
    started = models.BooleanField(default=True)  # there is an answer, or points from staff
    pending = models.BooleanField(default=True)  # some answer is not marked yet

    class Meta:
        constraints = [models.UniqueConstraint(fields=["assignment", "enrolment"], name="one_score_per_student")]

    def __str__(self) -> str:
        return f"{self.enrolment}: {self.points}"

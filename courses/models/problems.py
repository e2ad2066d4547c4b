"""A course's own problems, and their published revisions."""

from django.db import models
from django.urls import reverse

from bank.models import Problem, Revision
from courses.models.people import Course, User


class OwnProblem(models.Model):
    """A problem that a course's instructors write: one draft, and the revisions that they have published."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="problems")
    problem = models.OneToOneField(Problem, models.PROTECT, related_name="own")
    title = models.CharField(max_length=200)  # the draft's, as last it could be read
    draft = models.TextField()
    version = models.PositiveIntegerField(default=1)  # of the draft
    saved_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    saved_at = models.DateTimeField()
    saved_in = models.CharField(max_length=32, blank=True)  # the editor's tab, whose own saves are no conflict
    published = models.ForeignKey(Revision, models.PROTECT, null=True, blank=True, related_name="+")
    # Of the published revision, so that listing and searching load no file.
    listing = models.JSONField(default=dict)
    shared = models.BooleanField(default=False)
    copied_from = models.CharField(max_length=200, blank=True)  # a built-in slug

    class Meta:
        ordering = ["title", "id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("edit_problem", args=[self.course_id, self.pk])

    @property
    def has_unpublished_changes(self) -> bool:
        return not self.published or self.published.text != self.draft


class Publication(models.Model):
    own = models.ForeignKey(OwnProblem, models.CASCADE, related_name="publications")
    number = models.PositiveIntegerField()
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()
    ranges = models.JSONField()  # for each part: its letter, what it asks, and its answers in SI and in US units
    warning = models.TextField(blank=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["own", "number"], name="one_publication_per_number")]

    def __str__(self) -> str:
        return f"Revision {self.number}"

"""Extensions and excusals."""

from django.db import models

from courses.models.assignments import Assignment
from courses.models.people import Enrolment, Section


class Extension(models.Model):
    """A later due date for one student or one section. The latest that applies to a student counts."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="extensions")
    enrolment = models.ForeignKey(Enrolment, models.CASCADE, null=True, blank=True, related_name="extensions")
    section = models.ForeignKey(Section, models.CASCADE, null=True, blank=True, related_name="extensions")
    due_at = models.DateTimeField()

    class Meta:
        ordering = ["due_at", "id"]
        constraints = [
            models.UniqueConstraint(fields=["assignment", "enrolment"], name="one_extension_per_student"),
            models.UniqueConstraint(fields=["assignment", "section"], name="one_extension_per_section"),
            models.CheckConstraint(
                condition=models.Q(enrolment=None) ^ models.Q(section=None), name="extension_for_student_or_section"
            ),
        ]

    def __str__(self) -> str:
        return str(self.enrolment or self.section)


class Excusal(models.Model):
    """Leaves an assignment out of one student's grade."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="excusals")
    enrolment = models.ForeignKey(Enrolment, models.CASCADE, related_name="excusals")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["assignment", "enrolment"], name="one_excusal_per_student")]

    def __str__(self) -> str:
        return str(self.enrolment)

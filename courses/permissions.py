"""Who may see and do what in a course. What is not theirs is not found."""

from typing import Literal

from courses.errors import NotFoundError
from courses.models import Assignment, Enrolment, User

# Staff are instructors and assistants.
Need = Literal["member", "staff", "instructor"]


def require(me: Enrolment, need: Need) -> None:
    if me.dropped_at or not {"member": True, "staff": me.is_staff, "instructor": me.is_instructor}[need]:
        raise NotFoundError


def enrolment_in(user: User, course_id: int, need: Need = "member") -> Enrolment:
    enrolment = Enrolment.objects.select_related("course").filter(course=course_id, user=user).first()
    if enrolment is None:
        raise NotFoundError
    require(enrolment, need)
    return enrolment


def assignment_for(user: User, assignment_id: int, need: Need = "member") -> tuple[Enrolment, Assignment]:
    """Returns the person's enrolment and the assignment. A student does not find one that has not opened."""
    if not (assignment := Assignment.objects.filter(pk=assignment_id).first()):
        raise NotFoundError
    enrolment = enrolment_in(user, assignment.course_id, need)
    if not enrolment.is_staff and not assignment.has_opened():
        raise NotFoundError
    assignment.course = enrolment.course
    return enrolment, assignment

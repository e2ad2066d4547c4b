"""Creating a course."""

from django.db import transaction

from courses.assignments.introduction import add_introduction
from courses.errors import NotFoundError
from courses.models import Course, Enrolment, User


def require_may_create_courses(user: User) -> None:
    if not user.is_instructor:
        raise NotFoundError


@transaction.atomic
def create_course(course: Course, owner: User) -> Course:
    """Saves a new course, with its owner as instructor and the assignment on typing answers."""
    require_may_create_courses(owner)
    course.save()
    course.enrolments.create(user=owner, role=Enrolment.Role.INSTRUCTOR)
    add_introduction(course)
    return course

"""Sentences that tell staff when a student's time ends."""

from datetime import datetime, timedelta

from django.utils import dateformat

from courses.models import Assignment, Enrolment, Section
from courses.scoring.schedule import access_of


def in_course_zone(moment: datetime, assignment: Assignment) -> str:
    return dateformat.format(moment.astimezone(assignment.course.zone), "j M Y, H:i T")


def time_left(assignment: Assignment, student: Enrolment) -> str:
    """A sentence for staff on when a student's time ends, after anything that may have moved it."""
    access = access_of(student, assignment)
    if access.sitting and access.sitting.handed_in_at:
        return f"{student} has handed in, so they cannot answer unless you reset their clock."
    if not access.ends_at:
        return f"{student} can answer until you close it."
    if not (access.sitting and access.terms.duration):
        until = in_course_zone(access.ends_at - timedelta(seconds=1), assignment)
        return f"It closed for {student} at {until}." if access.closed else f"{student} can answer until {until}."
    ends = in_course_zone(access.ends_at, assignment)
    if access.closed:
        return f"The time of {student} ended at {ends}."
    return f"The time of {student} now ends at {ends}, in {access.seconds_left // 60:.0f} min."


def after_extension(assignment: Assignment, whom: Enrolment | Section) -> list[str]:
    """Returns the sentences to show staff after they change an extension.

    An extension moves the due date but not a sitting's own clock, which staff may not expect.
    """
    students = [whom] if isinstance(whom, Enrolment) else whom.enrolments.filter(dropped_at=None)
    sittings = list(assignment.sittings.filter(enrolment__in=students)) if assignment.minutes else []
    told = [time_left(assignment, whom)] if isinstance(whom, Enrolment) else []
    if sittings and not told:
        told.append(f"Students who have already started: {len(sittings)}.")
    if any(not sitting.handed_in_at for sitting in sittings):
        told.append("An extension does not lengthen a sitting. To do that, add minutes on the student's page.")
    return told

from courses.models.assignments import Assignment, Item, Score, Work
from courses.models.people import Course, Enrolment, User

__all__ = ["Assignment", "Course", "Enrolment", "Item", "Score", "User", "Work"]

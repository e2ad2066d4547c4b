"""Scores written straight into the tables, for the tests of what is made of them."""

import csv
from datetime import timedelta
from decimal import Decimal

from django.utils import timezone

from courses.assignments import building
from tests.courses.conftest import RECEIVER, change


def set_work(course, title, points=10, due_in_days=-1, **fields):
    now = timezone.now()
    assignment = course.assignments.create(title=title, **fields)
    change(building.add_problem(assignment, RECEIVER), points=points)
    change(assignment, published_at=now - timedelta(days=30), due_at=now + timedelta(days=due_in_days))
    return assignment


def score(assignment, enrolment, points, pending=False):
    assignment.scores.update_or_create(enrolment=enrolment, defaults={"points": Decimal(points), "pending": pending})


def exported(teacher, course, page="gradebook.csv", delimiter=","):
    data = teacher.client.get(f"/courses/{course.pk}/{page}").getvalue()
    assert data.startswith(b"\xef\xbb\xbf")
    return list(csv.reader(data.decode("utf-8-sig").splitlines(keepends=True), delimiter=delimiter))

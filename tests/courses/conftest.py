from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from courses.answering.submitting import work_for
from courses.assignments import building
from courses.models import Course, User
from grading.models import MarkRequest
from grading.tasks import mark_submissions

RECEIVER = "pressure-vessels/air-receiver"


class Person:
    def __init__(self, course, username, role):
        self.user = User.objects.create(
            username=username, last_name=username.title(), is_instructor=role == "instructor"
        )
        self.enrolment = course.enrolments.create(user=self.user, role=role)
        self.client = Client()
        self.client.force_login(self.user)

    def page(self, url):
        response = self.client.get(url, follow=True)
        assert response.status_code == 200
        return " ".join(response.text.split())

    def hoop(self, item):
        """The receiver's hoop stress in MPa, by hand from this person's givens."""
        givens = work_for(self.enrolment, item).variant.givens
        p, d, t = (float(givens[name].split()[0]) for name in "pdt")
        return p * d / (2 * t)

    def send(self, item, **parts):
        """A number is that multiple of the hoop stress; the other two parts' keys are half of it."""
        data = {f"part-{n}": v if isinstance(v, str) else f"{v * self.hoop(item):.3f} MPa" for n, v in parts.items()}
        return " ".join(self.client.post(item.get_absolute_url(), data, headers={"HX-Request": "true"}).text.split())

    @property
    def points(self):
        return self.enrolment.scores.get().points


def run_worker():
    mark_submissions(list(MarkRequest.objects.values_list("submission", flat=True)))


def change(row, **fields):
    type(row).objects.filter(pk=row.pk).update(**fields)
    row.refresh_from_db()


@pytest.fixture
def course(db):
    return Course.objects.create(title="Strength", time_zone="Europe/Berlin")


@pytest.fixture
def teacher(course):
    return Person(course, "teacher", "instructor")


@pytest.fixture
def student(course):
    return Person(course, "student", "student")


@pytest.fixture
def assignment(course):
    due = timezone.now() + timedelta(days=1)
    return course.assignments.create(title="Homework", due_at=due, attempts=2, published_at=timezone.now())


@pytest.fixture
def item(assignment):
    """Three parts of one point each."""
    return building.add_problem(assignment, RECEIVER)


@pytest.fixture
def clock(time_machine):
    """Stands still until it is moved on."""
    time_machine.move_to(timezone.now().replace(second=0, microsecond=0), tick=False)
    return lambda **later: time_machine.shift(timedelta(**later))

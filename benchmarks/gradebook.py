"""The gradebook's page and files for 1,000 students by 30 assignments, on a temporary database."""

import os
import time
from datetime import timedelta
from decimal import Decimal
from random import Random
from tempfile import TemporaryDirectory

import django
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

STUDENTS, ASSIGNMENTS, ROUNDS = 1000, 30, 5


def build() -> tuple[Client, int]:
    """With all that makes work: sections, extensions, excusals, unequal points and drops."""
    from courses.assignments import building
    from courses.models import Course, Enrolment, Score, User

    rng, now = Random(0), timezone.now()
    course = Course.objects.create(title="Benchmark", time_zone="UTC")
    teacher = User.objects.create(username="teacher")
    course.enrolments.create(user=teacher, role="instructor")
    sections = [course.sections.create(name=f"Section {n}") for n in range(10)]
    categories = [course.categories.create(name=f"Category {n}", weight=25, drop_lowest=n) for n in range(4)]
    users = User.objects.bulk_create(User(username=f"student{n}") for n in range(STUDENTS))
    students = Enrolment.objects.bulk_create(
        Enrolment(course=course, user=user, role="student", last_name=user.username, section=rng.choice(sections))
        for user in users
    )
    for n in range(ASSIGNMENTS):
        assignment, points = course.assignments.create(title=f"Homework {n}", category=categories[n % 4]), 10 + n
        building.add_problem(assignment, "pressure-vessels/air-receiver")
        assignment.items.update(points=points)
        assignment.published_at, assignment.due_at = now - timedelta(days=99), now - timedelta(days=40 - n)
        assignment.save()
        for student in rng.sample(students, 10):
            assignment.extensions.create(enrolment=student, due_at=now + timedelta(days=rng.randint(-5, 5)))
            assignment.excusals.get_or_create(enrolment=rng.choice(students))
        Score.objects.bulk_create(
            Score(assignment=assignment, enrolment=s, points=Decimal(rng.randint(0, points * 100)) / 100, pending=False)
            for s in students
        )
    client = Client()
    client.force_login(teacher)
    return client, course.pk


def measure(client: Client, url: str) -> str:
    times = []
    for _ in range(ROUNDS):
        with CaptureQueriesContext(connection) as queries:
            wall, processor = time.perf_counter(), time.process_time()
            assert client.get(url).status_code == 200
            times.append((time.perf_counter() - wall, time.process_time() - processor))
    wall, processor = map(min, zip(*times, strict=True))
    return f"{wall:.2f} s ({processor:.2f} s of processor time), {len(queries)} queries"


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        # The demo's settings read none of a real site's variables, so no real database can be reached.
        os.environ.update(KINGPOST_DATA=folder, DJANGO_SETTINGS_MODULE="kingpost.settings.demo")
        django.setup()
        from django.core.management import call_command

        call_command("migrate", verbosity=0)
        with transaction.atomic():
            client, course_id = build()
        client.defaults["HTTP_HOST"] = "localhost"
        for what, page in (
            ("The page", "gradebook/"),
            ("The CSV", "gradebook.csv"),
            ("The workbook", "gradebook.xlsx"),
        ):
            print(f"{what}: {measure(client, f'/courses/{course_id}/{page}')}")
        connection.close()

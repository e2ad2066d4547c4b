import re
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from bank import catalogue
from courses.assignments import adjusting, building
from courses.models import Course, Sitting
from courses.practice.problems import PracticeVariant, available_slugs
from tests.courses.conftest import RECEIVER, Person, change

HTMX = {"HX-Request": "true"}
DAY = timedelta(days=1)
TITLE = "Stresses in an air receiver"


def address(person, slug=RECEIVER):
    return reverse("practice_problem", args=[person.enrolment.course_id, PracticeVariant(person.user, slug, "si")])


def masked(person, url):
    """Without the form tokens, which differ each time."""
    return re.sub(r'value="\w{64}"', "", person.page(url))


def everything(person, url):
    """All that the address gives away."""
    page = masked(person, url)
    sent = person.client.post(url, {"part-sigma_h": "1 MPa", "solution": "show"}, headers=HTMX).text
    return page, sent, person.client.get(f"{url}reading/", {"part": "sigma_h", "typed": "1 MPa"}).text


def link(page, text):
    return re.search(rf'href="([^"]+)"[^>]*>{text}<', page)[1].replace("&amp;", "&")


@pytest.fixture
def topics(course):
    return reverse("practice", args=[course.pk])


def test_answers_are_marked_at_once_and_nothing_is_stored(student):
    url = address(student)
    page = student.page(url)
    givens = dict(re.findall(r"(\w) = ([\d.]+)", re.sub("<[^>]+>", "", page)))
    hoop = float(givens["p"]) * float(givens["d"]) / (2 * float(givens["t"]))
    a, b, c = re.findall(r'name="(part-\w+)"', page)
    with CaptureQueriesContext(connection) as queries:
        sent = student.client.post(url, {a: f"{hoop} MPa", b: f"{-hoop / 2} MPa", c: "12"}, headers=HTMX).text
    assert re.findall(r'class="badge (\w+)"', sent) == ["correct", "incorrect", "unreadable"]
    assert "Check the sign." in sent
    assert {query["sql"].split()[0] for query in queries} == {"SELECT"}
    assert "Worked solution" not in page + sent
    without_script = student.client.post(url, {a: "7 MPa", "solution": "show"}).text
    assert "Worked solution" in without_script
    assert 'value="7 MPa"' in without_script


def test_the_reading_follows_the_course_s_commas(course, student):
    change(course, decimal_comma=True)
    assert "2.728" in student.client.get(f"{address(student)}reading/", {"part": "sigma_h", "typed": "2,728 MPa"}).text


def test_new_numbers_other_units_and_another_problem(student):
    url = address(student)
    page = student.page(url)
    assert link(page, "New numbers") != url
    assert TITLE in student.page(link(page, "New numbers"))
    us = student.page(link(page, "US customary"))
    assert "psi" in us
    others = {student.client.get(link(us, "Another problem")).url for _ in range(30)}
    slugs = {PracticeVariant.read(student.user, other.split("/")[-2]).slug for other in others}
    assert RECEIVER not in slugs
    assert {slug.split("/")[0] for slug in slugs} == {"pressure-vessels"}
    assert all(other.endswith("-us/") for other in others)


@pytest.mark.parametrize(
    ("fields", "withheld"),
    [
        ({}, True),
        ({"published_at": None}, True),
        ({"published_at": None, "due_at": -2}, True),
        ({"opens_at": 0.5}, True),
        ({"due_at": None}, True),
        ({"due_at": -2, "late_per_day": 10, "late_days": 3}, True),
        ({"due_at": -2, "solution_release": "by_hand"}, True),
        ({"due_at": -2, "verdict_release": "by_hand"}, True),
        ({"due_at": -2, "solution_release": "by_hand", "solutions_released_at": -1}, False),
        ({"due_at": -2}, False),
        ({"graded": False}, False),
    ],
)
def test_a_problem_is_withheld_until_its_solutions_are_out(student, assignment, item, fields, withheld):
    now = timezone.now()
    change(assignment, **{n: now + v * DAY if v and n.endswith("_at") else v for n, v in fields.items()})
    assert (TITLE not in student.page(address(student))) == withheld


def test_a_classmate_s_extension_withholds_it_though_solutions_were_released(
    course, teacher, student, assignment, item
):
    change(assignment, due_at=timezone.now() - DAY, solutions_released_at=timezone.now())
    adjusting.extend(assignment, Person(course, "other", "student").enrolment, timezone.now() + DAY, teacher.user)
    assert RECEIVER not in available_slugs(student.user)


def test_every_course_of_the_student_counts_and_no_other(student):
    other = Course.objects.create(title="Other", time_zone="UTC")
    building.add_problem(other.assignments.create(title="Exam"), RECEIVER)
    assert RECEIVER in available_slugs(student.user)
    other.enrolments.create(user=student.user, role="student")
    assert RECEIVER not in available_slugs(student.user)


def test_a_withheld_problem_looks_like_one_that_does_not_exist(course, student, assignment, topics):
    before = masked(student, topics)
    for slug in catalogue.slugs():
        if slug.startswith("pressure-vessels/"):
            building.add_problem(assignment, slug)
    assert masked(student, topics) == before
    withheld = everything(student, address(student))
    assert withheld == everything(student, address(student, "no/such")) == everything(student, f"{topics}nonsense/")
    assert "no such practice problem" in withheld[1]
    for topic in ("pressure-vessels", "no-such"):
        assert "nothing to practise" in student.page(f"{topics}?topic={topic}")


def test_no_practice_while_the_student_s_own_clock_runs_in_any_course(course, student, topics):
    other = Course.objects.create(title="Other", time_zone="UTC")
    exam = other.assignments.create(title="Exam", minutes=30, published_at=timezone.now())
    there, url = other.enrolments.create(user=student.user, role="student"), address(student)
    assert TITLE in student.page(url)
    sitting = Sitting.objects.create(assignment=exam, enrolment=there, started_at=timezone.now())
    page, sent, reading = everything(student, url)
    assert all("Practice is closed" in text for text in (page, sent, student.page(f"{topics}?topic=torsion")))
    assert ("solution" in sent, reading) == (False, "")
    classmate = Person(course, "classmate", "student")
    assert TITLE in classmate.page(address(classmate))
    change(sitting, started_at=timezone.now() - timedelta(minutes=31))
    assert TITLE in student.page(url)


def test_a_course_can_turn_practice_off(course, student, topics):
    assert topics in student.page(course.get_absolute_url())
    change(course, practice=False)
    assert topics not in student.page(course.get_absolute_url())
    urls = (topics, address(student), f"{address(student)}reading/")
    assert {student.client.get(url).status_code for url in urls} == {404}

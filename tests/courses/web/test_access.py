from datetime import timedelta

import pytest
from django.test import Client
from django.urls import URLResolver, reverse
from django.utils import timezone

from courses.authoring import own_problems
from courses.models import Course, User
from kingpost import urls
from tests.courses.conftest import RECEIVER, Person, change

# Any route that is not listed here is for the course's instructors alone.
OPEN_TO_ALL = set("answers_help claim forgot_password healthz join join_course reset_password sign_in".split())
SIGNED_IN = set("address home password sign_out".split())
ANY_INSTRUCTOR = set("bank new_course preview thumbnail".split())
MEMBERS = set(
    "assignment assignment_clock course practice practice_problem practice_reading problem problem_draft "
    "problem_reading problem_sketches problem_status query standing".split()
)
STAFF = set(
    "answers_csv answers_upload download_problem download_problems exports floors gradebook gradebook_csv "
    "gradebook_xlsx insights item_preview let_stand lms_export log own_problems paper paper_entry paper_reading "
    "problem_revisions restart_trial review student_work students".split()
)
SIGN_UP = {"last_name": "Newel", "username": "Nia", "password1": "a long shaft", "password2": "a long shaft"}


def routes(patterns=urls.urlpatterns, outer=()):
    for route in patterns:
        arguments = (*outer, *route.pattern.converters)
        if isinstance(route, URLResolver):
            yield from routes(route.url_patterns, arguments)
        else:
            yield route.name, arguments


@pytest.mark.parametrize(("name", "arguments"), [route for route in routes() if route[0] not in OPEN_TO_ALL])
def test_every_page_is_shut_to_those_it_is_not_for(name, arguments, course, teacher, student, assignment, item):
    values = {"course_id": course.pk, "assignment_id": assignment.pk, "item_id": item.pk, "slug": RECEIVER}
    values |= {"ticket": "none"}
    values |= {"part": "sigma_h", "student_id": student.enrolment.pk, "person_id": student.enrolment.pk}
    values |= {"problem_id": own_problems.create(course, teacher.user, "").pk}
    url = reverse(name, kwargs={key: values[key] for key in arguments})
    classmate, dropped = Person(course, "classmate", "student"), Person(course, "dropped", "student")
    assistant = Person(course, "assistant", "assistant")
    outsider = Person(Course.objects.create(title="Other", time_zone="UTC"), "outsider", "instructor")
    for person in (student, classmate, dropped, assistant, teacher):
        person.page(item.get_absolute_url())
    change(dropped.enrolment, dropped_at=timezone.now())
    data = {"assignment": assignment.pk, "slug": RECEIVER}

    def is_shut(person):
        return {person.client.get(url).status_code, person.client.post(url, data).status_code} - {405} == {404}

    assert {Client().get(url).url.partition("?")[0], Client().post(url, data).url.partition("?")[0]} == {"/sign-in/"}
    assert is_shut(dropped) == (name not in SIGNED_IN)
    assert is_shut(outsider) == (name not in SIGNED_IN | ANY_INSTRUCTOR)
    assert is_shut(classmate) == (name not in SIGNED_IN | MEMBERS)
    assert is_shut(assistant) == (name not in SIGNED_IN | MEMBERS | STAFF)
    assert not is_shut(teacher)


def test_students_cannot_open_a_draft_or_what_has_not_opened(course, student, assignment, item):
    for fields in ({"opens_at": timezone.now() + timedelta(hours=1)}, {"opens_at": None, "published_at": None}):
        change(assignment, **fields)
        assert student.client.get(item.get_absolute_url()).status_code == 404
        assert ("Homework" in student.page(course.get_absolute_url())) == bool(assignment.published_at)


def test_a_new_student_joins_by_code_and_signs_in_in_any_case(course, client):
    url = client.post("/join/", {"code": f" {course.spaced_code.lower()} "}).url
    assert "You have joined Strength" in client.post(url, SIGN_UP, follow=True).text
    assert [(e.user.username, e.role, e.user.is_instructor) for e in course.enrolments.all()] == [
        ("nia", "student", False)
    ]
    assert Client().post("/sign-in/", {"username": "NIA ", "password": "a long shaft"}).url == "/"


def test_a_taken_username_is_refused_and_the_form_keeps_its_text(course, client):
    User.objects.create(username="nia")
    page = client.post(f"/join/{course.join_code}/", SIGN_UP).text
    assert "username is taken" in page
    assert 'value="Newel"' in page


def test_joining_again_changes_nothing(course, teacher):
    teacher.client.post(f"/join/{course.join_code}/")
    assert course.enrolments.get().role == "instructor"


def test_joining_can_be_turned_off(course, client):
    change(course, open_to_join=False)
    assert client.post(f"/join/{course.join_code}/", SIGN_UP).status_code == 404
    assert not User.objects.exists()

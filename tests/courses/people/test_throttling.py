import pytest
from django.test import Client

from courses.answering import submitting
from courses.models import Guess
from courses.people import throttling
from kingpost.web import limits
from tests.courses.conftest import Person, change

pytestmark = pytest.mark.usefixtures("clock")


@pytest.fixture
def ada(course):
    person = Person(course, "ada", "student")
    person.user.set_password("right")
    person.user.save()
    return person


def sign_in(password, username="ada", client=None, address="10.0.0.1"):
    form = {"username": username, "password": password}
    return (client or Client()).post("/sign-in/", form, REMOTE_ADDR=address).status_code


def test_guessing_a_password_stops_for_five_minutes(clock, ada):
    assert [sign_in("wrong", " ADA") for _ in range(11)] == [200] * 10 + [429]
    assert (sign_in("right"), sign_in("right", address="10.0.0.2")) == (429, 302)
    assert "ada" not in str(list(Guess.objects.values()))
    clock(minutes=5)
    assert sign_in("right") == 302


def test_guesses_from_everywhere_do_not_lock_the_owners_own_browser(ada, monkeypatch):
    monkeypatch.setattr(throttling, "TRIES_FROM_ANYWHERE", 5)
    own = Client()
    sign_in("right", client=own)
    own.post("/sign-out/")
    assert [sign_in("wrong", address=f"10.0.1.{n}") for n in range(6)] == [200] * 5 + [429]
    assert sign_in("right", client=own) == 302


def test_a_class_at_one_address_signs_in_however_many_others_have_failed(ada, monkeypatch):
    monkeypatch.setattr(throttling, "BUSY_ADDRESS", 20)
    assert {sign_in("wrong", f"user{n}") for n in range(40)} == {200}
    assert [sign_in("wrong", "another") for _ in range(3)] == [200, 200, 429]
    assert (sign_in("a slip"), sign_in("right")) == (200, 302)


def test_guessing_codes_stops_but_the_classs_own_still_works(course, monkeypatch):
    monkeypatch.setattr(throttling, "BUSY_ADDRESS", 15)
    one_browser = Client()
    one_browser.get(f"/join/{course.join_code}/")
    assert [one_browser.get(f"/claim/AAAAAAAAAA{n:02}/").status_code for n in range(11)] == [404] * 10 + [429]
    assert [Client().get(f"/join/AAAAAA{n:02}/").status_code for n in range(6)] == [404] * 5 + [429]
    assert Client().get(f"/join/{course.join_code}/").status_code == 200


def test_guessing_an_access_code_stops(student, assignment, item):
    change(assignment, access_code="girder")
    found = [student.client.post(assignment.get_absolute_url(), {"code": n}).status_code for n in range(11)]
    assert found == [302] * 10 + [429]


def test_a_flood_of_requests_is_refused_for_its_sender_alone(clock, teacher, student, monkeypatch):
    monkeypatch.setattr(limits, "REQUESTS_A_MINUTE", 3)
    assert [student.client.get("/").status_code for _ in range(4)] == [200, 200, 200, 429]
    assert teacher.client.get("/").status_code == 200
    clock(minutes=1)
    assert student.client.get("/").status_code == 200


def test_there_is_an_end_to_the_answers_for_one_problem(student, assignment, item, monkeypatch):
    monkeypatch.setattr(submitting, "MAX_SUBMISSIONS", 2)
    change(assignment, attempts=None)
    assert ["which is the limit" in student.send(item, sigma_h=n) for n in (2, 3, 4)] == [False, False, True]

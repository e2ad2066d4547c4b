import re
from datetime import datetime

import pytest
from django.test import Client
from django.urls import reverse

from courses.assignments import adjusting
from courses.models import Course, Invitation, User
from courses.people import enrolling
from courses.people.outbox import send_due_mail
from tests.courses.conftest import Person, change, run_worker

PASSWORDS = {"password1": "a long shaft", "password2": "a long shaft"}
NEW_PASSWORDS = {f"new_{name}": text for name, text in PASSWORDS.items()}


@pytest.fixture
def place(course):
    known = {"first_name": "Nia", "last_name": "Newel-Núñez", "student_id": "00123", "username": "nnewel"}
    return course.enrolments.create(role="student", on_roster=True, email="nia@example.edu", **known)


@pytest.fixture
def mail_server(settings):
    settings.SENDS_MAIL, settings.SITE_URL = True, "https://kingpost.example.edu"


def act(teacher, person, action, **more):
    url = reverse("person", args=[person.course_id, person.pk])
    return teacher.client.post(url, {"action": action} | more, follow=True).text


def sign_up(course, **form):
    Client().post(f"/join/{course.join_code}/", {"username": "nia", "last_name": "newel nunez"} | PASSWORDS | form)
    return course.enrolments.get(user__username=form.get("username", "nia"))


def test_a_printed_code_claims_a_place_once(course, teacher, place, client):
    slips = teacher.client.post(reverse("invitations", args=[course.pk]), follow=True).text
    (code,) = re.findall(r'class="code">([\w-]+)<', slips)
    url = client.post("/join/", {"code": code.lower()}).url
    assert 'value="nnewel"' in client.get(url).text
    client.post(url, {"username": "nnewel", "last_name": "Newel"} | PASSWORDS)
    place.refresh_from_db()
    assert (place.user.username, place.last_name) == ("nnewel", "Newel-Núñez")
    assert Client().get(url).status_code == 404


def test_an_invitation_never_sets_an_existing_accounts_password(teacher, place, client):
    owner = Person(Course.objects.create(title="Other", time_zone="UTC"), "nnewel", "student")
    url = reverse("claim", args=[enrolling.invite([place], teacher.user)[0].code])
    assert "username is taken" in client.post(url, {"username": "nnewel", "last_name": "X"} | PASSWORDS).text
    assert not User.objects.get(username="nnewel").check_password("a long shaft")
    owner.client.post(url, {"csrfmiddlewaretoken": "x"})
    place.refresh_from_db()
    assert place.user == owner.user


def test_an_invitation_runs_out(clock, teacher, place, client):
    (invitation,) = enrolling.invite([place], teacher.user)
    clock(days=61)
    assert client.get(reverse("claim", args=[invitation.code])).status_code == 404


def test_invitations_are_mailed_once_each(course, teacher, place, mail_server, mailoutbox):
    course.enrolments.create(role="student", last_name="Nomail", email="not an address\nBcc: x@example.edu")
    change(course, title="Strength\nBcc: x@example.edu")
    for _ in range(2):
        teacher.client.post(reverse("invitations", args=[course.pk]), {"action": "mail"})
    send_due_mail()
    (mail,) = mailoutbox
    assert (mail.recipients(), "\n" in mail.subject) == (["nia@example.edu"], False)
    assert f"https://kingpost.example.edu/claim/{place.invitation}/" in mail.body


def test_an_instructor_can_reset_only_accounts_that_are_in_their_courses_alone(teacher, student, client):
    act(teacher, student.enrolment, "reset")
    url = reverse("claim", args=[Invitation.objects.get().code])
    elsewhere = Course.objects.create(title="Other", time_zone="UTC").enrolments.create(
        user=student.user, role="student"
    )
    assert client.post(url, NEW_PASSWORDS).status_code == 404
    assert "outside your courses" in act(teacher, student.enrolment, "reset")
    elsewhere.delete()
    assert client.post(url, NEW_PASSWORDS).url == "/"
    assert Client().login(username="student", password="a long shaft")
    change(student.user, is_instructor=True)
    assert "outside your courses" in act(teacher, student.enrolment, "reset")


def test_a_password_is_reset_by_mail(student, client, mail_server, mailoutbox, settings):
    settings.ALLOWED_HOSTS = ["*"]
    change(student.user, email="me@example.edu")
    client.post("/password/forgot/", {"email": "ME@example.edu"}, headers={"Host": "elsewhere.example"})
    send_due_mail()
    (path,) = re.findall(r"https://kingpost.example.edu(/\S+)", mailoutbox[0].body)
    client.post(client.get(path).url, NEW_PASSWORDS)
    assert Client().login(username="student", password="a long shaft")


def test_with_no_mail_server_the_page_says_what_to_do(client, db):
    assert "Ask your instructor" in client.get("/password/forgot/").text


@pytest.mark.parametrize("form", [{"student_id": "123"}, {"username": "nnewel"}, {"username": "nia@example.edu"}])
def test_joining_by_the_code_finds_the_students_row(course, place, form):
    assert sign_up(course, **form) == place


def test_someone_who_matches_no_row_is_flagged_and_can_be_matched(course, teacher, place, assignment, item):
    joined = sign_up(course, student_id="00123", last_name="Other")
    assert "Not on the roster" in teacher.page(reverse("students", args=[course.pk]))
    adjusting.override(joined, item, "sigma_h", 1, "Seen", teacher.user)
    adjusting.excuse(assignment, place, True, teacher.user)
    act(teacher, joined, "match", place=place.pk)
    (student,) = course.students
    assert (student.user.username, student.username, student.last_name) == ("nia", "nnewel", "Newel-Núñez")
    assert (student.scores.get().points, student.excusals.count()) == (1, 1)
    assert "Not on the roster" not in teacher.page(reverse("students", args=[course.pk]))


def test_the_course_code_alone_does_not_open_a_row_that_has_marks(course, teacher, place, item):
    adjusting.override(place, item, "sigma_h", 1, "On paper", teacher.user)
    joined = sign_up(course, student_id="00123")
    assert joined != place
    act(teacher, joined, "match", place=place.pk)
    assert joined.scores.get().points == 1


def test_dropping_keeps_the_work(course, teacher, student, item):
    student.send(item, sigma_h=1)
    run_worker()
    act(teacher, student.enrolment, "drop")
    assert "You were dropped" in student.page(f"/join/{course.join_code}/")
    assert not course.students.exists()
    act(teacher, student.enrolment, "restore")
    assert "<strong>1</strong> / 3" in student.page(item.get_absolute_url())


def test_an_assistant_is_added_by_a_code_and_an_instructor_cannot_demote_themselves(course, teacher, client):
    form = {"last_name": "Aide", "role": "assistant", "extra_time": 0, "section_name": "Lab 1"}
    teacher.client.post(reverse("add_person", args=[course.pk]), form)
    client.post(
        reverse("claim", args=[Invitation.objects.get().code]), {"username": "aide", "last_name": "A"} | PASSWORDS
    )
    assert client.get(reverse("gradebook", args=[course.pk])).status_code == 200
    teacher.client.post(reverse("person", args=[course.pk, teacher.enrolment.pk]), form)
    act(teacher, teacher.enrolment, "drop")
    teacher.enrolment.refresh_from_db()
    assert (teacher.enrolment.role, teacher.enrolment.dropped_at) == ("instructor", None)


def test_a_copy_moves_the_dates_by_the_clock_and_leaves_the_people(course, teacher, student, assignment, item):
    category = course.categories.create(name="Homework", weight=40, drop_lowest=1)
    change(assignment, due_at=datetime(2026, 9, 7, 23, 59, tzinfo=course.zone), category=category)
    teacher.client.post(reverse("copy_course", args=[course.pk]), {"title": "Again", "starts_on": "2027-01-18"})
    new = Course.objects.get(title="Again")
    copied = new.assignments.get()
    assert f"{copied.due_at.astimezone(new.zone):%Y-%m-%d %H:%M %Z}" == "2027-01-18 23:59 CET"
    assert (copied.state, copied.category.course, copied.category.drop_lowest) == ("draft", new, 1)
    assert (copied.items.get().revision, [e.user for e in new.enrolments.all()]) == (item.revision, [teacher.user])
    assert new.join_code != course.join_code


def test_work_for_credit_cannot_be_turned_into_a_trial(course, teacher, student, item):
    student.send(item, sigma_h=1)
    form = {"last_name": "Student", "role": "assistant", "extra_time": 0}
    assert (
        "work for credit" in teacher.client.post(reverse("person", args=[course.pk, student.enrolment.pk]), form).text
    )
    assert course.students.count() == 1

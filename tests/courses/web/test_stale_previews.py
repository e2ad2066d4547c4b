"""Confirming an upload does what its preview showed, or nothing."""

import pytest
from django.urls import reverse

from courses.assignments import adjusting
from courses.models import Upload
from courses.paper import scripts
from grading.models import Submission
from tests.courses.conftest import Person, change
from tests.courses.sheets import Preview

STALE = "changed since that preview"


@pytest.fixture
def sheet(teacher, student, item):
    student.hoop(item)
    url = reverse("answers_upload", args=[item.assignment_id])
    return lambda answer, username="student": Preview(teacher, url, f"Username,1a\n{username},{answer}")


def stored():
    return [answer for sent in Submission.objects.all() for answer in sent.answers.values()]


def test_an_answer_entered_in_another_tab_is_shown_before_it_is_replaced(sheet):
    shown = sheet("1 MPa")
    sheet("2 MPa").confirm()
    shown.text = shown.confirm()
    assert STALE in shown.text
    assert "Staff entered &quot;2 MPa&quot; before" in shown.text
    assert stored() == ["2 MPa"]
    shown.confirm()
    assert stored() == ["2 MPa", "1 MPa"]


def test_an_override_given_since_is_shown(sheet, teacher, student, item):
    shown = sheet("1 MPa")
    adjusting.override(student.enrolment, item, next(iter(item.revision.file.parts)), 1, "Seen", teacher.user)
    again = shown.confirm()
    assert STALE in again
    assert "It will not count until you withdraw the 1 given before: Seen" in again
    assert not stored()


def test_new_numbers_make_a_sheet_stale(sheet, teacher, student, item):
    shown = sheet("1 MPa")
    adjusting.give_new_variant(student.enrolment, item, teacher.user)
    assert STALE in shown.confirm()
    assert not stored()


def test_another_rule_for_which_answer_counts_makes_a_sheet_stale(sheet, assignment):
    shown = sheet("1 MPa")
    change(assignment, marking="bulk")
    assert STALE in shown.confirm()
    assert not stored()


def test_marks_entered_while_a_confirmation_waits_for_its_lock_stop_it(sheet, monkeypatch):
    shown, other = sheet("1 MPa"), sheet("2 MPa")

    def confirm_the_other(_):
        monkeypatch.undo()
        other.confirm()

    monkeypatch.setattr(scripts, "submit_expired_drafts", confirm_the_other)  # the last step before the lock
    assert "Other marks have just been entered" in shown.confirm()
    assert stored() == ["2 MPa"]


def test_marks_for_another_student_leave_a_sheet_fresh(course, sheet, item):
    Person(course, "other", "student").hoop(item)
    shown = sheet("1 MPa")
    sheet("2 MPa", "other").confirm()
    shown.confirm()
    assert stored() == ["2 MPa", "1 MPa"]


def test_a_student_s_details_edited_since_are_shown_before_they_are_replaced(course, teacher):
    place = course.enrolments.create(role="student", student_id="7", last_name="Yoke", email="old@example.edu")
    shown = Preview(teacher, reverse("roster_upload", args=[course.pk]), "ID,Name,E-mail\n7,Yoke,file@example.edu")
    change(place, email="edited@example.edu")
    shown.text = shown.confirm()
    assert STALE in shown.text
    assert "<del>edited@example.edu</del>" in shown.text
    assert (course.students.get().email, Upload.objects.count()) == ("edited@example.edu", 1)
    shown.confirm()
    assert course.students.get().email == "file@example.edu"

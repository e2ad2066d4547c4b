"""Choices in a roster's preview, and later rosters of a class that is there already."""

import re

import pytest
from django.urls import reverse

from tests.courses.conftest import Person, change, run_worker
from tests.courses.sheets import Preview

CLASS_LIST = "Student Name,Student ID,Student SIS ID,Email,Section Name\nAnn Arch,811,00417,ann@example.edu,S1"
GRADEBOOK = 'Student,ID,SIS User ID,SIS Login ID,Section\n  Points Possible,,,,\n"Arch, Ann",811,00417,aarch,S1'
STATUSES = "ID,Name,Status\n1,Arch,Enrolled\n2,Beam,**Web Dropped**\n3,Corbel,Audit"
IDS = ("student_id", "canvas_id", "username", "email")
ANN = ("00417", "811", "aarch", "ann@example.edu")


@pytest.fixture
def preview(course, teacher):
    return lambda content, query="": Preview(teacher, reverse("roster_upload", args=[course.pk]), content, query)


def listed(course, *fields):
    return list(course.students.order_by("pk").values_list(*fields, flat=len(fields) == 1))


def enrol(course, **fields):
    return course.enrolments.create(
        role="student", on_roster=True, **{"first_name": "Ann", "last_name": "Arch"} | fields
    )


def misnumber(person):
    """As release 1 stored a row of Canvas's class list."""
    change(person.enrolment, first_name="Ann", last_name="Arch", student_id="811", on_roster=True)


@pytest.mark.parametrize(
    ("files", "from_release_1"),
    [((CLASS_LIST, GRADEBOOK), False), ((CLASS_LIST, GRADEBOOK), True), ((GRADEBOOK, CLASS_LIST), True)],
)
def test_canvas_s_class_list_and_gradebook_are_one_class(course, preview, files, from_release_1):
    if from_release_1:
        enrol(course, student_id="811", email="ann@example.edu")
    for content in files:
        preview(content).confirm(drop="on")
        assert listed(course, "student_id", "canvas_id") == [("00417", "811")]
    assert listed(course, *IDS) == [ANN]


def test_canvas_s_number_is_moved_even_with_no_campus_id_but_is_no_stranger_s(course, preview):
    enrol(course, student_id="811")
    enrol(course, student_id="812", first_name="Cy", last_name="Corbel")
    preview(CLASS_LIST.replace("00417", "") + "\nBo Beam,812,00418,,").confirm()
    assert listed(course, "student_id", "canvas_id") == [("", "811"), ("812", ""), ("00418", "812")]


@pytest.mark.parametrize("content", [CLASS_LIST, GRADEBOOK], ids=["list", "gradebook"])
def test_a_student_whom_release_1_added_twice_is_merged_with_their_work(course, student, item, preview, content):
    student.send(item, sigma_h=1)
    run_worker()
    misnumber(student)
    change(student.enrolment, email="ann@example.edu")
    enrol(course, student_id="00417", canvas_id="811", username="aarch")
    shown = preview(content)
    assert "Is in the course twice" in shown.text
    shown.confirm()
    assert (listed(course, *IDS), listed(course, "user"), student.points) == ([ANN], [student.user.pk], 1)
    assert "nothing changed" in preview(content).confirm()


def test_two_places_with_accounts_wait_for_the_instructor(course, student, preview):
    misnumber(student)
    second = Person(course, "second", "student").enrolment
    change(second, first_name="Ann", last_name="Arch", student_id="00417", canvas_id="811", on_roster=True)
    shown = preview(GRADEBOOK)
    assert "are one student, and both are in use" in shown.text
    assert "nothing changed" in shown.confirm(drop="on")
    change(second, dropped_at=second.joined_at)
    preview(GRADEBOOK).confirm()
    assert listed(course, "user", "student_id") == [(student.user.pk, "00417")]
    assert "more than one person" not in preview(GRADEBOOK).text


def test_an_id_in_another_form_finds_its_student(course, preview):
    known = ["5678", "5679.0", "5680.0", "4417702", "4417703", "604-000-111"]
    sent = ["5678.0", "5679", "05680", "4.417.702", "４４１７７０３", "604000111"]
    kept = ["5678.0", "5679.0", "05680", "4417702", "4417703", "604000111"]
    for student_id in known:
        enrol(course, student_id=student_id)
    preview("\n".join(["ID number", *sent])).confirm()
    assert listed(course, "student_id") == kept
    assert "nothing changed" in preview("ID number\n4417702.0\n4417703.0").confirm()


def test_a_changed_status_is_previewed_before_it_is_imported(course, teacher, preview):
    shown = preview(STATUSES)
    assert re.findall(r'value="skip:([^"]*)" selected', shown.text) == ["**Web Dropped**"]
    choices = {"status_rule": ["import:Enrolled", "import:**Web Dropped**", "skip:Audit"]}
    digest = re.search(r'name="digest" value="(\w+)"', shown.text)[1]
    again = teacher.client.post(shown.url, {"digest": digest, **choices}, follow=True)
    assert "nothing is imported yet" in again.text
    assert not course.students
    shown.url, shown.text = again.redirect_chain[-1][0], again.text
    shown.confirm(**choices)
    assert listed(course, "last_name") == ["Arch", "Beam"]


def test_a_status_can_be_changed_when_it_leaves_nobody(teacher, preview):
    shown = preview("ID,Name,Status\n1,Arch,D")
    assert 'value="import:D"' in shown.text
    again = teacher.client.post(shown.url, {"update": "", "status_rule": "import:D"}, follow=True)
    assert "<strong>1</strong> to add" in again.text


def test_a_student_who_has_left_since_can_be_dropped(course, preview):
    enrol(course, student_id="2", last_name="Beam")
    shown = preview(STATUSES)
    assert "Drop the 1 student not in this file, or skipped for their status" in shown.text
    shown.confirm(drop="on")
    assert listed(course, "last_name") == ["Arch", "Corbel"]


def test_a_teacher_with_no_role_is_left_out_by_hand(course, preview):
    content = "First name,Last name,Email address,Groups\nAnn,Arch,ann@example.edu,Lab A\nTy,Tie,ty@example.edu,Office"
    assert "imported: 1 added" in preview(content).confirm(leave_out="3")
    assert (listed(course, "last_name"), [section.name for section in course.sections.all()]) == (["Arch"], ["Lab A"])


@pytest.mark.parametrize("rest", ['Groups\n7,"Lab A, Lab B"', "Section\n7,Lab A\n7,Lab B"])
def test_a_student_stays_in_any_section_that_the_file_gives_them(course, preview, rest):
    enrol(course, student_id="7", section=course.sections.create(name="Lab B"))
    assert "nothing changed" in preview(f"ID,{rest}").confirm()

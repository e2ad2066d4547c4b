from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from courses.models import Upload, User
from courses.web.pending_uploads import delete_expired_uploads
from tests.courses.conftest import Person, change, run_worker
from tests.courses.sheets import ROSTERS, Preview

HEAD = "Student ID,Last name,Username,Email,Section\n"


@pytest.fixture
def preview(course, teacher):
    return lambda content, query="": Preview(teacher, reverse("roster_upload", args=[course.pk]), content, query)


def listed(course, *fields):
    return list(course.students.order_by("pk").values_list(*fields or ("student_id", "last_name", "username", "email")))


def test_nothing_changes_until_confirmed_nor_the_second_time(course, preview):
    content = (ROSTERS / "canvas.csv").read_bytes()
    first = preview(content)
    assert "the LMS's test student" in first.text
    assert not course.students
    assert "imported: 5 added." in first.confirm()
    assert listed(course, "student_id", "canvas_id", "section__name", "on_roster")[0] == (
        "0001002",
        "5102",
        "Section 01",
        True,
    )
    assert (course.sections.count(), User.objects.count(), Upload.objects.count()) == (2, 1, 0)
    before = list(course.enrolments.values())
    assert "no longer available" in first.confirm()
    assert "nothing changed" in preview(content).confirm()
    assert list(course.enrolments.values()) == before


def test_the_five_samples_are_one_class_and_each_adds_what_it_knows(course, preview):
    for name in ("moodle.csv", "canvas.csv", "brightspace.csv", "registrar.csv", "blackboard.xls"):
        preview((ROSTERS / name).read_bytes()).confirm()
    assert len(listed(course)) == 5
    assert listed(course)[2] == ("0001001", "One", "sone", "sone@example.edu")


@pytest.mark.parametrize("row", ["123456789012,Łuk,,", "1.23457E+11,?uk,luk,", ",,,LUK", "123456789012.0,,luk,"])
def test_excel_s_copy_never_replaces_what_is_known(course, preview, row):
    preview(HEAD + "00123456789012,Łuk,luk,luk@example.edu,01").confirm()
    preview(f"{HEAD}{row},1\n7,Yoke").confirm()
    assert listed(course)[0] == ("00123456789012", "Łuk", "luk", "luk@example.edu")
    assert listed(course, "section__name") == [("01",), (None,)]


def test_a_canvas_id_finds_its_student_and_lost_zeros_come_back(course, preview):
    preview("Student,ID,SIS User ID,SIS Login ID\nYoke,51,42,old").confirm()
    preview("Student,ID,SIS User ID,SIS Login ID\nYoke,51,,new").confirm()
    preview(HEAD + "0042,Yoke").confirm()
    assert listed(course) == [("0042", "Yoke", "new", "")]


def test_a_self_typed_id_counts_only_with_the_surname(course, preview):
    right, mistyped, by_login = (Person(course, name, "student") for name in ("arch", "beam", "corbel"))
    change(right.enrolment, student_id="1")
    change(mistyped.enrolment, student_id="0002")
    change(by_login.enrolment, student_id="9")
    accounts = list(User.objects.values())
    content = HEAD + "0001,ARCH,aa1\n0002,Dowel\n0003,Corbel,corbel"
    preview(content).confirm()
    assert listed(course, "user__username", "student_id", "on_roster") == [
        ("arch", "0001", True),
        ("beam", "0002", False),
        ("corbel", "0003", True),
        (None, "0002", True),
    ]
    assert list(User.objects.values()) == accounts
    assert "nothing changed" in preview(content).confirm()


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ("1,Arch,beam", "more than one person"),
        ("3,Arch,arch", "whose student ID differs"),
        ("1,Corbel,corbel", "the rest is someone else's"),
        ("1,Arch\n,Arch,arch", "Rows 2 and 3 each match"),
        ("9,Teacher,teacher", "on the course's staff"),
    ],
)
def test_a_conflict_is_skipped_and_explained(course, preview, rows, reason):
    preview(HEAD + "1,Arch,arch\n2,Beam,beam").confirm()
    before, shown = listed(course), preview(HEAD + rows + "\n" + ("" if "beam" in rows else "2,Beam"))
    assert reason in shown.text
    shown.confirm(**{} if "teacher" in rows else {"drop": "on"})
    assert listed(course) == before


def test_dropping_is_offered_unticked_and_a_later_roster_restores(course, preview):
    preview(HEAD + "1,Arch\n2,Beam").confirm()
    shown = preview(HEAD + "1,Arch")
    assert '<input type="checkbox" id="drop" name="drop">' in shown.text
    shown.confirm()
    assert len(listed(course)) == 2
    assert "1 dropped" in preview(HEAD + "1,Arch").confirm(drop="on")
    assert listed(course, "last_name") == [("Arch",)]
    assert "imported: 1 restored." in preview(HEAD + "1,Arch\n2,Beam").confirm()
    assert course.enrolments.count() == 3


def test_columns_and_encoding_are_chosen_by_hand(course, preview):
    content = "Numer,Osoba\n7,Łuk".encode("cp1250")
    unmapped = preview(content).text
    assert "does not state its encoding" in unmapped
    assert "say below what its columns are" in unmapped
    preview(content, "&encoding=cp1250&headings=1&mapped_under=1&student_id=0&last_name=1").confirm()
    assert listed(course) == [("7", "Łuk", "", "")]


def test_a_list_of_names_alone_is_imported_once(course, preview):
    for content in ("Name\nYoke, Yusuf", "Name\nYusuf Yoke", "ID,Name\n7,Yusuf Yoke"):
        preview(content).confirm()
    assert listed(course) == [("7", "Yoke", "", "")]


def test_a_stale_preview_is_not_carried_out(course, preview):
    shown = preview(HEAD + "1,Arch")
    Person(course, "newcomer", "student")
    assert "changed since that preview" in shown.confirm(drop="on")
    assert listed(course, "last_name") == [("Newcomer",)]


def test_scores_follow_a_new_student_and_a_new_section(course, student, assignment, item, preview):
    student.send(item, sigma_h=1)
    run_worker()
    assignment.extensions.create(section=course.sections.create(name="B"), due_at=assignment.due_at)
    change(assignment, due_at=timezone.now() - timedelta(hours=1), late_per_day=50)
    preview(HEAD + "1,Student,student,,A").confirm()
    assert student.points == 0.5
    preview(HEAD + "1,Student,student,,b").confirm()
    assert student.points == 1
    change(item, full_marks=True)
    preview(HEAD + "2,Arch").confirm()
    assert course.students.get(student_id="2").scores.get().points == 3


def test_a_file_is_its_sender_s_alone_and_is_purged(course, preview):
    shown = preview(HEAD + "1,<b>Arch</b>")
    assert "<b>" not in shown.text
    assert "no longer available" in Person(course, "colleague", "instructor").page(shown.url)
    Upload.objects.update(uploaded_at=timezone.now() - timedelta(hours=25))
    delete_expired_uploads()
    assert not Upload.objects.exists()


def test_the_queries_do_not_grow_with_the_class(preview):
    counts = []
    for start, size in ((100, 2), (200, 40)):
        shown = preview(HEAD + "".join(f"{n},Arch{n},,,S{n}\n" for n in range(start, start + size)))
        with CaptureQueriesContext(connection) as queries:
            shown.confirm()
        counts.append(len(queries))
    assert counts[0] == counts[1]

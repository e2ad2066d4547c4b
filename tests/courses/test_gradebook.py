import csv

from django.db import connection
from django.test.utils import CaptureQueriesContext

from courses.models import User
from tests.courses.conftest import Person, change, run_worker


def exported(teacher, course):
    data = teacher.client.get(f"/courses/{course.pk}/gradebook.csv").content
    assert data.startswith(b"\xef\xbb\xbf")
    return list(csv.reader(data.decode("utf-8-sig").splitlines()))


def test_not_started_pending_and_zero_differ(course, teacher, item):
    _, nought, waiting = (Person(course, name, "student") for name in ("absent", "nought", "waiting"))
    course.assignments.create(title="A draft")
    nought.send(item, sigma_h=3)
    run_worker()
    waiting.send(item, sigma_h=1)
    assert [row[2:] for row in exported(teacher, course)] == [
        ["Username", "Student ID", "Homework (out of 3)", "Total (out of 3)"],
        ["absent", "", "", "0.00"],
        ["nought", "", "0.00", "0.00"],
        ["waiting", "", "pending", "pending"],
    ]


def test_names_stay_text_in_a_spreadsheet(course, teacher, student, assignment):
    change(student.enrolment, last_name='=HYPERLINK("x")', first_name="Zoë, Jr.")
    change(student.enrolment, student_id="+1")
    change(assignment, title="@SUM(A1)")
    heading, row = exported(teacher, course)
    assert (heading[4], *row[:4]) == ("'@SUM(A1) (out of 0)", '\'=HYPERLINK("x")', "Zoë, Jr.", "student", "'+1")


def test_the_number_of_queries_does_not_grow_with_the_class(course, teacher, student, item):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            teacher.page(f"/courses/{course.pk}/gradebook/")
        return len(captured)

    few = queries()
    for n in range(5):
        course.enrolments.create(user=User.objects.create(username=f"s{n}"), role="student")
        course.assignments.create(title=f"More {n}", published_at=item.assignment.published_at)
    assert queries() == few


def test_a_student_id_that_is_used_twice_is_flagged(course, teacher, student):
    twin = Person(course, "twin", "student")
    assert "ID used twice" not in teacher.page(f"/courses/{course.pk}/students/")
    for person in (student, twin):
        change(person.enrolment, student_id="007")
    assert teacher.page(f"/courses/{course.pk}/students/").count("Used twice") == 2

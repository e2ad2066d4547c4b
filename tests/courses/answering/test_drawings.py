"""Drawn answers in a course: kept as they are made, shown with the solution, regraded and counted."""

import html
import json
import re

import pytest
from django.urls import reverse
from django.utils import timezone

from bank.models import Revision
from bank.problem_file import load
from courses.answering import exams
from courses.answering.submitting import work_for
from courses.insights.report import report
from courses.models import Sitting, Work
from grading.models import Submission
from tests.courses.conftest import Person, change, run_worker
from tests.courses.doubling import confirm, correct
from tests.courses.drawings import keep
from tests.grading.diagrams import DIAGRAMS, MOMENT, SHEAR, SPAN
from tests.problems import problem, step

SPAN_FILE = problem(SPAN, step("R_A", "7 [kN]", "kN"), *DIAGRAMS)


def add(assignment, file):
    return assignment.items.create(revision=Revision.of("tests/span", file), position=1, points=3)


@pytest.fixture
def item(assignment, student):
    item = add(assignment, SPAN_FILE)
    work_for(student.enrolment, item)
    return item


def on_the_board(person, item, part="V"):
    return html.unescape(re.search(rf'name="part-{part}" value="([^"]*)"', person.page(item.get_absolute_url()))[1])


def test_a_drawing_is_kept_without_counting_until_it_is_sent(teacher, student, assignment, item):
    keep(student, item, V="0 | | 7", M=MOMENT, R_A="7 kN")
    assert (on_the_board(student, item), on_the_board(student, item, "R_A")) == ("0 | | 7", "")
    assert not Submission.objects.exists()
    assert not student.enrolment.scores.filter(started=True).exists()

    student.send(item, V=SHEAR)
    run_worker()
    assert (on_the_board(student, item), on_the_board(student, item, "M"), student.points) == (SHEAR, MOMENT, 1)

    change(assignment, due_at=assignment.published_at.replace(year=2000))
    assert keep(student, item, M="").status_code == 409
    assert on_the_board(student, item, "M") == ""
    assert "Drawn, but not sent" in teacher.page(reverse("student_work", args=[assignment.pk, student.enrolment.pk]))
    assert student.points == 1


def test_another_tab_s_empty_board_leaves_a_kept_drawing_alone(student, item):
    keep(student, item, V=SHEAR)
    student.client.post(item.get_absolute_url(), {"part-R_A": "7 kN", "part-V": "", "shown-V": ""})
    assert on_the_board(student, item) == SHEAR


def test_in_an_exam_neither_another_tab_nor_a_half_typed_cell_loses_a_drawing(student, assignment, item, clock):
    change(assignment, minutes=10, verdict_release="on_close")
    Sitting.objects.create(assignment=assignment, enrolment=student.enrolment, started_at=timezone.now())
    for text in (SHEAR, f"{SHEAR}; 2 | -"):
        student.client.post(reverse("problem_draft", args=[assignment.pk, item.pk]), {"part-V": text})
    student.client.post(item.get_absolute_url(), {"part-R_A": "7 kN", "part-V": "", "shown-V": ""})
    assert on_the_board(student, item) == f"{SHEAR}; 2 | -"
    clock(minutes=12)
    exams.submit_expired_drafts()
    run_worker()
    assert student.points == 2


def test_emptying_a_kept_drawing_goes_back_to_the_one_that_was_sent(student, item):
    student.send(item, V="0 | | 1; 6 | 1")
    keep(student, item, V=SHEAR)
    keep(student, item, V="")
    assert on_the_board(student, item) == "0 | | 1; 6 | 1"


def test_the_longest_drawing_is_stored_whole_and_a_longer_one_costs_nothing(student, item):
    student.send(item, V=SHEAR + "; 1 | 5" * 9000)
    run_worker()
    page = student.page(item.get_absolute_url())
    assert "longer than 4000 characters. This cost no attempt" in page
    student.send(item, V=SHEAR.replace(";", " " * 1300 + ";"))
    run_worker()
    assert student.points == 1


def test_a_cell_is_read_in_its_axis_s_unit(student, item):
    def read(**query):
        return student.client.get(reverse("problem_reading", args=[item.assignment_id, item.pk]), query)

    assert read(part="V", axis="y", typed="2,5e3 N").json() == {"value": 2.5}
    assert read(part="M", axis="x", typed="1 ft 6 in").json()["value"] == pytest.approx(0.4572)
    assert "force" in read(part="V", axis="y", typed="3 m").json()["refusal"]
    assert read(part="R_A", axis="y", typed="1").status_code == 404


def test_the_solution_shows_the_drawing_that_counts_and_nothing_does_before(student, assignment, item):
    for text in (SHEAR.replace("7", "8"), "0 | | 1; 6 | 1"):
        student.send(item, V=text)
    run_worker()
    page = student.page(item.get_absolute_url())
    assert "Your earlier drawing is the one that counts" in page
    assert "12.25" not in page
    assert "As drawn" not in page
    change(assignment, due_at=assignment.published_at.replace(year=2000))
    page = student.page(item.get_absolute_url())
    assert page.count("As drawn: ") == 1
    assert "As drawn: 8 kN at 0 m" in page
    assert "12.25" in page


def test_the_tension_side_turns_the_moment_s_axis_and_changes_no_mark(course, student, item):
    def downward():
        found = re.findall(r'data-axes="([^"]*)"', student.page(item.get_absolute_url()))
        return [json.loads(html.unescape(axes))["down"] for axes in found]

    assert downward() == [False, False]
    change(course, tension_side=True)
    assert downward() == [False, True]
    student.send(item, M=MOMENT)
    run_worker()
    assert student.points == 1


def test_a_drawing_is_regraded_and_its_attempts_come_back(teacher, student, assignment):
    labelled = SPAN_FILE.text.replace('value = "10 [kN]"', 'value = "10 [kN]", label = "The post"')
    item = add(assignment, load(labelled.replace("10 [kN]", "16 [kN]")))
    work_for(student.enrolment, item)
    student.send(item, V=SHEAR, M=MOMENT)
    run_worker()
    assert student.points < 2
    confirm(teacher, correct(teacher, item, labelled))
    assert student.points == 2
    assert set(Work.objects.get().refunds) == {"V", "M"}


def test_a_drawing_s_tolerance_has_a_field_of_its_own(teacher, student, item):
    student.send(item, V=SHEAR.replace("| 7 |", "| 7.5 |"))  # out by 4.5% of the greatest shear
    run_worker()
    assert student.points < 1
    confirm(teacher, correct(teacher, item, SPAN_FILE.text, **{"tolerance-V": "5"}))
    assert student.points == 1
    assert "to 20%" in correct(teacher, item, SPAN_FILE.text, **{"tolerance-V": "30"}).text


def test_a_correction_may_not_change_what_a_bare_number_meant(teacher, student, item):
    refused = correct(teacher, item, SPAN_FILE.text.replace('quantity = "shear"', 'quantity = "shear"\nunit = "N"'))
    assert "changes the units on the axes of part (b)" in refused.text


def test_a_class_s_mistakes_are_counted_by_their_principle(course, student, assignment, item):
    other = Person(course, "other", "student")
    work_for(other.enrolment, item)
    student.send(item, V="0 | | 7; 4 | -1; 5 | -1; 6 | -1")
    other.send(item, V="0 | | 8; 4 | 0; 5 | 0; 6 | 0")
    run_worker()
    (finding,) = next(part for part in report(assignment).parts if part.step.name == "V").findings
    assert (finding.students, finding.text.plain[:33]) == (2, "A jump is missing. A point load m")

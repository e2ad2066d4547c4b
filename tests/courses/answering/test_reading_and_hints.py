import pytest
from django.urls import reverse

from bank.models import Revision
from courses.answering.submitting import work_for
from tests.courses.conftest import change, run_worker
from tests.problems import problem, step


def preview(person, item, typed, part="sigma_h"):
    url = reverse("problem_reading", args=[item.assignment_id, item.pk])
    return " ".join(person.client.get(url, {"part": part, "typed": typed}).text.split())


def test_the_preview_is_typeset_and_stores_nothing(student, item):
    variant = work_for(student.enrolment, item).variant
    page = preview(student, item, "1,500 N/mm2")
    assert "<mn>1500</mn>" in page
    assert "N/mm²" in page
    assert "group thousands" in page
    assert not variant.submissions.exists()


def test_the_preview_does_not_depend_on_the_key(student, item):
    variant = work_for(student.enrolment, item).variant
    texts = (f"{student.hoop(item)} MPa", "0", "12", "5 kN")
    before = [preview(student, item, text) for text in texts]
    change(variant, key=dict.fromkeys(variant.key, 0))
    assert [preview(student, item, text) for text in texts] == before


def test_the_preview_keeps_text_as_text(student, item):
    work_for(student.enrolment, item)
    assert "&lt;img" in preview(student, item, "5 <img>")
    assert preview(student, item, "5 MPa", part="nothing") == ""


def test_a_course_can_choose_the_decimal_comma_and_old_answers_keep_their_reading(course, student, item):
    student.send(item, sigma_h="1,500 MPa")
    change(course, decimal_comma=True)
    assert "<mn>1.5</mn>" in preview(student, item, "1,500 MPa")
    student.send(item, sigma_a="750,000 MPa")
    run_worker()
    page = student.page(item.get_absolute_url())
    assert "Read as <strong>1500 MPa" in page
    assert "Error carried forward" in page


def test_hints_can_be_turned_off_but_staff_still_see_them(teacher, student, assignment, item):
    student.send(item, sigma_h=-1)
    run_worker()
    assert "Check the sign" in student.page(item.get_absolute_url())
    change(assignment, hints=False)
    assert "Check the sign" not in student.page(item.get_absolute_url())
    assert "Check the sign" in teacher.page(reverse("student_work", args=[assignment.pk, student.enrolment.pk]))


def test_an_assignment_can_set_the_carried_credit(student, assignment, item):
    change(assignment, carried_percent=80)
    student.send(item, sigma_h=3, sigma_a=1.5)
    run_worker()
    assert float(student.points) == 0.8


@pytest.fixture
def choice(assignment):
    file = problem(step("q", None, options=[{"text": "Steel", "correct": True}, {"text": "Glass"}, {"text": "Chalk"}]))
    return assignment.items.create(revision=Revision.of("tests/choice", file), position=1, points=1)


def test_trying_each_option_in_turn_earns_nothing(student, assignment, choice):
    change(assignment, attempts=None)
    instance = work_for(student.enrolment, choice).variant.instance
    letters = {text.plain: letter for letter, text in instance.problem.steps["q"].prompt(instance).options}
    for text in ("Glass", "Chalk", "Steel"):  # all are sent before any is marked
        student.send(choice, q=letters[text])
    run_worker()
    assert student.points == 0
    assert "already finished" in student.send(choice, q=letters["Steel"])


def test_every_field_links_to_the_students_page(student, item, client):
    assert student.page(item.get_absolute_url()).count('href="/help/answers/#number"') == 3
    assert '<h2 id="number">' in client.get("/help/answers/").text

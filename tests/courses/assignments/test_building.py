from datetime import UTC, datetime, timedelta

import pytest
from django.utils import timezone

from courses.assignments import building
from courses.models import Assignment, Work
from tests.courses.conftest import RECEIVER, change, run_worker

FORM = {"title": "Week 1", "units": "si", "marking": "on_submission", "attempts": "2", "solution_release": "on_close"}


@pytest.fixture
def press(teacher, assignment):
    def post(action, **data):
        return teacher.client.post(f"/assignments/{assignment.pk}/build/", {"action": action, **data}, follow=True).text

    return post


def test_dates_are_in_the_course_s_time_zone(course, teacher):
    dates = {"opens_at": "2030-01-10T09:00", "due_at": "2030-07-10T09:00"}
    page = teacher.client.post(f"/courses/{course.pk}/assignments/new/", FORM | dates, follow=True).text
    made = Assignment.objects.get()
    assert (made.opens_at, made.due_at) == (datetime(2030, 1, 10, 8, tzinfo=UTC), datetime(2030, 7, 10, 7, tzinfo=UTC))
    assert "Wed 10 Jul 2030, 09:00 CEST" in page


@pytest.mark.parametrize(
    ("dates", "error"),
    [
        ({"opens_at": "2030-02-01T09:00", "due_at": "2030-01-01T09:00"}, "due after it opens"),
        ({"due_at": "2030-03-31T02:30"}, "may not exist"),
        ({"due_at": "9999-12-31T23:59"}, "between the years"),
    ],
)
def test_a_form_with_an_error_keeps_what_was_typed(course, teacher, dates, error):
    page = teacher.client.post(f"/courses/{course.pk}/assignments/new/", FORM | dates).text
    assert error in page
    assert 'value="Week 1"' in page
    assert f'value="{dates["due_at"]}"' in page


def test_publishing_needs_a_problem_and_time_to_answer(press, assignment):
    change(assignment, published_at=None)
    assert "Add a problem before" in press("publish")
    building.add_problem(assignment, RECEIVER)
    change(assignment, due_at=timezone.now() - timedelta(days=1))
    assert "due date has passed" in press("publish")
    change(assignment, due_at=None)
    assert "is published" in press("publish")


def test_adding_a_problem_twice_adds_it_once(assignment, item):
    assert building.add_problem(assignment, RECEIVER) == assignment.items.get() == item


def test_new_points_rescale_the_scores(press, student, item):
    student.send(item, sigma_h=1)
    run_worker()
    assert "greater than or equal to 0" in press("", **{f"points-{item.pk}": "-1"})
    press("", **{f"points-{item.pk}": "10"})
    assert str(student.points) == "3.33"


def test_nothing_an_instructor_does_discards_an_answer(press, teacher, student, assignment, item):
    building.add_problem(assignment, "torsion/power-shaft")
    student.send(item, sigma_h=1)
    for action in (f"remove-{item.pk}", "unpublish", "delete"):
        assert "Students have answered" in press(action)
    settings = f"/assignments/{assignment.pk}/settings/"
    assert "not lowered" in teacher.client.post(settings, FORM | {"attempts": "1"}).text
    teacher.client.post(settings, FORM | {"units": "us", "marking": "bulk"})
    assignment.refresh_from_db()
    assert (assignment.title, assignment.units, assignment.marking) == ("Week 1", "si", "on_submission")
    run_worker()
    assert student.points == 1


def test_a_trial_is_marked_at_once_and_leaves_no_trace(press, course, teacher, student, assignment, item):
    change(assignment, published_at=None, marking="bulk")
    teacher.send(item, sigma_h=1)
    run_worker()
    assert "Correct" in teacher.page(item.get_absolute_url())
    assert "Teacher" not in teacher.client.get(f"/courses/{course.pk}/gradebook.csv").text
    teacher.client.post(f"/assignments/{assignment.pk}/settings/", FORM | {"units": "us"})
    assert "psi" in teacher.page(item.get_absolute_url())
    assert "is deleted" in press("delete")
    assert not Work.objects.exists()


def test_the_bank_is_searched_by_words_and_topic(teacher):
    def found(query):
        return {entry.slug for entry in teacher.client.get(f"/bank/?{query}").context["found"]}

    assert RECEIVER in found("q=HOOP+shear")
    assert "torsion/power-shaft" in found("q=shafts") - found("q=HOOP+shear")
    assert {slug.split("/")[0] for slug in found("topic=failure")} == {"failure"}
    assert len(found("")) == 170
    assert "<svg" in teacher.page(f"/bank/thumbnails/{RECEIVER}.svg")
    assert "No problem matches" in teacher.page("/bank/?topic=trusses&q=hoop")


def test_a_slip_in_the_due_date_does_not_release_the_solutions(teacher, assignment, item):
    page = teacher.client.post(f"/assignments/{assignment.pk}/settings/", FORM | {"due_at": "2020-01-15T23:59"}).text
    assert "That time has passed" in page
    assert Assignment.objects.get().state == "open"

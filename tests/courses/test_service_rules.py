"""Each rule holds when its service is called directly, with no form or view in front of it."""

from copy import copy
from datetime import timedelta
from decimal import Decimal

import pytest
from django.utils import timezone

from bank.errors import ProblemError
from courses import permissions
from courses.answering import queries
from courses.answering.submitting import open_problem, submit, work_for
from courses.assignments import adjusting, building, regrading
from courses.assignments.correcting import load_corrected_file
from courses.assignments.new_course import create_course
from courses.assignments.settings import PointsAndPool, change_settings, create_assignment, set_points_and_pools
from courses.errors import InvalidError, NotAcceptedError, NotFoundError, RefusedError
from courses.gradebook.categories import save_categories
from courses.models import Assignment, Category, Course, Override
from courses.paper import printing
from courses.people.enrolling import save_person
from courses.scoring.schedule import access_of
from courses.scoring.scores import Cause
from tests.courses.conftest import change, run_worker

SPHERE = "pressure-vessels/welded-sphere"


def altered(row, **fields):
    row = copy(row)
    for name, value in fields.items():
        setattr(row, name, value)
    return row


def refused_fields(action, *arguments):
    with pytest.raises(InvalidError) as refusal:
        action(*arguments)
    return list(refusal.value.faults)


def test_a_dropped_student_can_neither_open_nor_submit(course, student, assignment, item):
    work = work_for(student.enrolment, item)
    change(student.enrolment, dropped_at=timezone.now())
    with pytest.raises(NotAcceptedError) as refusal:
        submit(work, {"sigma_h": "1 MPa"}, timezone.now())
    assert refusal.value.code == "dropped"
    with pytest.raises(NotFoundError):
        open_problem(access_of(student.enrolment, assignment), item.pk)
    with pytest.raises(NotFoundError):
        permissions.enrolment_in(student.user, course.pk)


def test_a_student_opens_only_what_they_were_dealt_and_only_once_it_shows(teacher, student, assignment, item):
    items = [item, building.add_problem(assignment, SPHERE)]
    set_points_and_pools(assignment, {one.pk: PointsAndPool(Decimal(2), "A") for one in items}, {}, teacher.user)
    access, opened = access_of(student.enrolment, assignment), []
    for one in items:
        try:
            opened.append(open_problem(access, one.pk)[0])
        except NotFoundError:
            continue
    assert len(opened) == 1
    change(assignment, access_code="girder")
    assert open_problem(access_of(student.enrolment, assignment), opened[0].item_id)[0] is None
    change(assignment, published_at=None)
    with pytest.raises(NotFoundError):
        permissions.assignment_for(student.user, assignment.pk)


def test_an_answer_that_loses_a_race_with_unpublishing_is_refused(student, assignment, item):
    work, access = work_for(student.enrolment, item), access_of(student.enrolment, copy(assignment))
    building.unpublish(copy(assignment))
    with pytest.raises(NotAcceptedError, match="withdrawn"):
        submit(work, {"sigma_h": "1 MPa"}, timezone.now(), access=access)


@pytest.mark.parametrize(
    ("credit", "reason", "fields"),
    [
        (5, "", ["percent", "reason"]),
        (-0.1, "Why", ["percent"]),
        (float("nan"), "Why", ["percent"]),
        (1, " ", ["reason"]),
    ],
)
def test_an_override_has_limits(teacher, student, item, credit, reason, fields):
    assert (
        refused_fields(adjusting.override, student.enrolment, item, "sigma_h", credit, reason, teacher.user) == fields
    )
    assert not Override.objects.exists()


@pytest.mark.parametrize("days", [-1, 0, 365 * 200])
def test_an_extension_ends_after_the_assignment_and_within_reason(teacher, student, assignment, days):
    until = assignment.due_at + timedelta(days=days)
    assert refused_fields(adjusting.extend, assignment, student.enrolment, until, teacher.user) == ["due_at"]


@pytest.mark.parametrize(
    "setting",
    [
        {"attempts": 1},
        {"marking": "bulk"},
        {"units": "us"},
        {"on_paper": True},
        {"minutes": 30},
        {"verdict_release": "on_close"},
        {"due_at": timezone.now() - timedelta(days=1)},
        {"late_days": 3},
    ],
    ids=lambda setting: next(iter(setting)),
)
def test_what_may_not_change_in_a_running_assignment(teacher, student, assignment, item, setting):
    student.send(item, sigma_h=1)
    after = altered(assignment, **setting)
    assert refused_fields(change_settings, after, list(setting), teacher.user) == list(setting)
    assert refused_fields(regrading.apply, regrading.Correction(after, tuple(setting)), Cause("Why")) == list(setting)


def test_a_setting_that_changes_scores_is_saved_only_by_a_regrade(teacher, student, assignment, item):
    assert change_settings(altered(assignment, attempts=5), ["attempts"], teacher.user) is None
    student.send(item, sigma_h=1)
    assert change_settings(altered(assignment, attempts=6), ["attempts"], teacher.user).fields == ("attempts",)
    assert Assignment.objects.get().attempts == 5


def test_a_new_assignment_s_settings_must_agree(course):
    assert refused_fields(create_assignment, Assignment(course=course, title="A", late_per_day=10)) == ["late_per_day"]


def test_printing_does_not_move_an_answered_assignment_to_paper(teacher, student, assignment, item):
    student.send(item, sigma_h=1)
    with pytest.raises(RefusedError, match="have begun it"):
        printing.start(assignment, ["A"], teacher.user, on_paper=True)


def test_a_pool_has_equal_points_and_is_fixed_once_dealt(teacher, student, assignment, item):
    other = building.add_problem(assignment, SPHERE)

    def pooled(points):
        return (
            assignment,
            {item.pk: PointsAndPool(Decimal(1), "A"), other.pk: PointsAndPool(Decimal(points), "A")},
            {},
            teacher.user,
        )

    assert refused_fields(set_points_and_pools, *pooled(2)) == [f"points-{other.pk}"]
    work_for(student.enrolment, item)
    assert refused_fields(set_points_and_pools, *pooled(1)) == ["pools"]


def test_work_for_credit_and_a_trial_cannot_change_places(teacher, student, item):
    for person, role in ((student, "assistant"), (teacher, "student")):
        person.send(item, sigma_h=1)
        assert refused_fields(save_person, altered(person.enrolment, role=role), "", teacher.user) == ["role"]


def test_a_corrected_file_is_tried_before_it_is_used(item):
    with pytest.raises(RefusedError, match="Nothing has changed"):
        load_corrected_file(item, item.revision.text)
    with pytest.raises(ProblemError):
        load_corrected_file(item, item.revision.text.replace('"p * d / (2 * t)"', '"p * d / (t - t)"'))


def test_only_an_instructor_s_account_creates_a_course(teacher, student):
    with pytest.raises(NotFoundError):
        create_course(Course(title="Statics", time_zone="UTC"), student.user)
    made = create_course(Course(title="Statics", time_zone="UTC"), teacher.user)
    assert (made.enrolments.get().role, made.assignments.get().graded) == ("instructor", False)


def test_a_mark_is_queried_only_once_it_shows_and_one_query_at_a_time(teacher, student, assignment, item):
    student.send(item, sigma_h=2)
    run_worker()
    work, access = work_for(student.enrolment, item), access_of(student.enrolment, assignment)
    queries.ask(work, access, "sigma_h", "Why?")
    with pytest.raises(NotAcceptedError, match="still waiting"):
        queries.ask(work, access, "sigma_h", "Well?")
    queries.reply(student.enrolment, work.queries.get().pk, "The radius", teacher.user)
    with pytest.raises(RefusedError, match="already replied"):
        queries.reply(student.enrolment, work.queries.get().pk, "Again", teacher.user)
    change(assignment, verdict_release="by_hand")
    with pytest.raises(NotFoundError):
        queries.ask(work, access_of(student.enrolment, assignment), "sigma_h", "Well?")


def test_categories_have_different_names_and_a_weight_within_limits(course):
    course.categories.create(name="Quizzes", weight=10)
    assert refused_fields(save_categories, course, [Category(name=" quizzes", weight=5)], [], {}) == ["name"]
    assert refused_fields(save_categories, course, [Category(name="Labs", weight=500)], [], {}) == ["weight"]
    assert course.categories.count() == 1

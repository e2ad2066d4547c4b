"""Stored problems outlive stricter checks, and rows of an unknown format are never misread."""

import pytest
from django.urls import reverse

from bank import problem_file
from bank.errors import ProblemError
from bank.format_versions import UnknownFormatError
from bank.models import Revision, Variant
from bank.revising import marks_differently
from courses.answering.submitting import work_for
from courses.assignments import building
from courses.assignments.copying import copy_course
from courses.authoring import own_problems
from courses.models import Score
from courses.scoring.scores import Cause, rescore
from grading.models import Mark, MarkRequest
from tests.courses.conftest import change, run_worker
from tests.courses.desk import Desk, hints  # noqa: F401
from tests.courses.doubling import RIGHT, answer, correct


@pytest.fixture
def own(course, teacher):
    own = own_problems.create(course, teacher.user, RIGHT.text)
    change(own, published=Revision.of(own.problem.slug, RIGHT))
    return own


@pytest.fixture
def item(assignment, own):
    return building.add_problem(assignment, own.problem.slug)


@pytest.fixture
def stricter(item, monkeypatch):
    """As a later release would start: a part's name is now reserved, and nothing has been loaded yet."""
    monkeypatch.setattr(problem_file, "RESERVED", problem_file.RESERVED | {"z"})
    problem_file.load.cache_clear()
    problem_file.load_stored.cache_clear()


def test_a_stricter_check_refuses_publishing_but_spares_the_stored_problem(stricter, teacher, student, own, item):
    with pytest.raises(ProblemError, match='"z" cannot be a name'):
        own_problems.publish(own, teacher.user)
    assert "Find z" in student.page(item.get_absolute_url())
    answer(student, item, y=2)
    assert student.points == 1
    Score.objects.update(points=0)
    rescore(Score.objects.all(), Cause("Worked out again"))
    assert student.points == 1
    (paper,) = Desk(teacher, item.assignment).print().values()
    assert "Find z" in paper


def test_put_right_opens_on_such_a_problem_and_checks_only_the_correction(stricter, teacher, item):
    assert "Find z" in teacher.page(reverse("correct", args=[item.assignment_id, item.pk]))
    refused = correct(teacher, item, RIGHT.text.replace("2 * a", "3 * a"))
    assert "cannot be a name" in refused.text
    renamed = problem_file.load(RIGHT.text.replace('"z"', '"w"'))
    assert not marks_differently(item.revision.file, renamed)


@pytest.mark.parametrize("table", [Revision, Variant, MarkRequest])
def test_an_unknown_version_leaves_the_answer_pending(table, student, item):
    twice = 2 * float(work_for(student.enrolment, item).variant.givens["a"])
    student.send(item, y=str(twice))
    table.objects.update(format_version=99)
    run_worker()
    assert "format version 99, which this release of Kingpost cannot read" in MarkRequest.objects.get().fault
    assert not Mark.objects.exists()
    assert student.enrolment.scores.get().pending
    table.objects.update(format_version=1)
    run_worker()
    assert student.points == 1


@pytest.mark.parametrize("table", [Revision, Variant])
def test_a_page_says_which_version_it_cannot_read(table, student, item):
    work_for(student.enrolment, item)
    table.objects.update(format_version=99)
    page = student.client.get(item.get_absolute_url())
    assert (page.status_code, "format version 99" in page.text) == (500, True)


def test_a_regrade_does_not_rework_a_variant_of_an_unknown_version(student, item):
    change(variant := work_for(student.enrolment, item).variant, format_version=99)
    with pytest.raises(UnknownFormatError):
        variant.with_corrected_key(RIGHT)


def test_a_copy_of_a_course_keeps_each_revisions_version(course, teacher, own):
    Revision.objects.update(format_version=99)
    copy = copy_course(course, teacher.user, "Again", "", None)
    assert copy.problems.get().published.format_version == 99

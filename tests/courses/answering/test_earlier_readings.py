"""A mark that an earlier release gave stands until a regrade, though this release reads the text differently."""

import pytest

from courses.answering.submitting import work_for
from courses.insights.responses import Response
from courses.models import Assignment, Score
from courses.scoring.records import record_of
from courses.scoring.scores import MARKED, rescore
from grading.models import Mark
from tests.courses.conftest import change, run_worker


def marked_earlier(student, item, typed, **mark):
    student.send(item, sigma_h=typed)
    run_worker()
    Mark.objects.filter(part="sigma_h").update(**{"credit": 0, "feedback": "", "hint": ""} | mark)
    rescore(Score.objects.all(), MARKED)
    return record_of(work_for(student.enrolment, item))


@pytest.mark.parametrize("marking", Assignment.Marking.values)
def test_an_answer_that_could_not_be_read_stays_so(student, item, assignment, marking):
    typed = f"a) {student.hoop(item):.3f} MPa"
    record = marked_earlier(student, item, typed, verdict="unreadable", read_as="", feedback="Start with a number.")
    change(assignment, marking=marking)
    assert "Start with a number." in student.page(item.get_absolute_url())
    assert (student.points, record.answered(False)) == (0, 0)


@pytest.mark.parametrize("marking", Assignment.Marking.values)
@pytest.mark.parametrize("typed", ["Ans:- 71.9 MPa", "-72.8+-0.9 MPa"])
def test_an_answer_keeps_the_reading_that_was_marked(student, item, assignment, marking, typed):
    record = marked_earlier(student, item, typed, verdict="incorrect", read_as="−71.9 MPa")
    change(assignment, marking=marking)
    page = student.page(item.get_absolute_url())
    assert "−71.9 MPa" in page
    assert "could be a tolerance" not in page
    assert record.answered(False) == 1
    response = Response(record, item.revision.file.parts["sigma_h"])
    assert response.reading(response.final) is None

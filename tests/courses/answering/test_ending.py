"""When an answer is timed, and that an end is final."""

from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from courses.answering import exams
from courses.assignments import building
from courses.scoring.arrivals import ENVIRON_KEY, Arrival
from grading.models import Submission
from tests.courses.conftest import Person, change, run_worker
from tests.courses.forms import Tab

SOLUTION = "Worked solution</h2>"


@pytest.fixture
def exam(clock, student, assignment, item):
    """An hour, in a window of two. The student has just started."""
    now = timezone.now()
    change(assignment, minutes=60, verdict_release="on_close", due_at=now + timedelta(hours=2))
    change(assignment, published_at=now - timedelta(hours=1))
    student.client.post(assignment.get_absolute_url())
    return assignment


@pytest.fixture
def arrive():
    """A request that the server has received, and that waits for a thread until it is called."""
    arrivals = []

    def receive(person, url, data):
        arrivals.append(arrival := Arrival(may_hold_answers=True))
        return lambda: person.client.post(url, data, headers={"HX-Request": "true"}, **{ENVIRON_KEY: arrival})

    yield receive
    for arrival in arrivals:
        arrival.settle()


def right(person, item):
    return {"part-sigma_h": f"{person.hoop(item):.3f} MPa"}


def test_an_answer_is_timed_by_its_arrival_and_solutions_wait_for_it(clock, arrive, student, assignment, item):
    change(assignment, due_at=timezone.now())
    clock(seconds=59)
    arrived_at, serve = timezone.now(), arrive(student, item.get_absolute_url(), right(student, item))
    clock(seconds=20)
    assert SOLUTION not in student.page(item.get_absolute_url())
    assert "not accepted" not in serve().text
    run_worker()
    assert (student.points, Submission.objects.get().received_at) == (1, arrived_at)
    assert SOLUTION in student.page(item.get_absolute_url())


def test_an_answer_that_arrived_before_close_now_is_accepted(clock, arrive, student, assignment, item):
    serve = arrive(student, item.get_absolute_url(), right(student, item))
    clock(seconds=1)
    building.close(assignment)
    clock(seconds=1)
    assert "not accepted" not in serve().text


def test_an_exam_is_not_collected_while_its_last_typing_waits(clock, arrive, student, exam, item):
    change(exam, verdict_release="at_once", attempts=1)
    url = reverse("problem_draft", args=[exam.pk, item.pk])
    student.client.post(url, {"part-sigma_h": "1 MPa"})
    clock(minutes=59, seconds=59)
    serve = arrive(student, url, right(student, item))
    clock(seconds=10)
    exams.submit_expired_drafts()
    assert not Submission.objects.exists()
    assert serve().status_code == 200
    exams.submit_expired_drafts()
    run_worker()
    assert student.points == 1


def test_a_separate_worker_allows_for_requests_that_it_cannot_see(clock, student, exam, item):
    student.client.post(reverse("problem_draft", args=[exam.pk, item.pk]), right(student, item))
    clock(minutes=60)
    sent = []
    for _ in range(2):
        exams.submit_expired_drafts(grace=timedelta(seconds=30))
        sent.append(Submission.objects.count())
        clock(seconds=30)
    assert sent == [0, 1]


def test_handing_in_is_final_though_the_clock_is_set_back(clock, student, exam, item):
    clock(minutes=5)
    student.client.post(exam.get_absolute_url(), {"action": "hand-in"})
    clock(seconds=-30)
    assert "not accepted" in student.send(item, sigma_h=1)
    assert student.client.post(reverse("problem_draft", args=[exam.pk, item.pk]), {}).status_code == 409


@pytest.mark.parametrize("how", ["by hand", "by the due date"])
def test_closing_is_final_though_the_clock_is_set_back(how, clock, student, assignment, item):
    clock(minutes=10)
    if how == "by hand":
        building.close(assignment)
    else:
        change(assignment, due_at=timezone.now() - timedelta(minutes=1))
        assert SOLUTION in student.page(item.get_absolute_url())
    clock(minutes=-2)
    assert "not accepted" in student.send(item, sigma_h=1)
    assert not Submission.objects.exists()


def test_a_later_due_date_or_reopening_still_opens_it(clock, student, assignment, item):
    building.close(assignment)
    assert SOLUTION in student.page(item.get_absolute_url())
    building.reopen(assignment)
    assert "not accepted" not in student.send(item, sigma_h=1)
    clock(days=2)
    assert SOLUTION in student.page(item.get_absolute_url())
    change(assignment, due_at=timezone.now() + timedelta(hours=1))
    assert "not accepted" not in student.send(item, sigma_a=1)


def seconds_left(student, exam):
    return student.client.get(reverse("assignment_clock", args=[exam.pk])).json().get("secondsLeft")


def their_page(teacher, student, exam):
    return Tab(teacher, reverse("student_work", args=[exam.pk, student.enrolment.pk]))


def local(moment, exam):
    return moment.astimezone(exam.course.zone)


def test_an_extension_says_that_a_running_sitting_ends_as_before(clock, teacher, student, exam):
    ends = local(timezone.now() + timedelta(minutes=60), exam)
    clock(minutes=50)
    until = f"{local(exam.due_at + timedelta(hours=1), exam):%Y-%m-%dT%H:%M}"
    listed = Tab(teacher, reverse("extensions", args=[exam.pk]))
    pages = [listed.send("whom", whom=f"student-{student.enrolment.pk}", due_at=until)]
    pages.append(their_page(teacher, student, exam).send(("action", "extend"), due_at=until))
    for page in pages:
        assert f"{ends:%H:%M %Z}, in 10 min. An extension does not lengthen a sitting" in page.text


def test_added_minutes_outlast_the_due_date_and_hold_back_the_solutions(clock, course, teacher, student, exam, item):
    other, ends = Person(course, "other", "student"), local(timezone.now() + timedelta(minutes=150), exam)
    clock(minutes=50)
    page = their_page(teacher, student, exam)
    assert f"{ends:%H:%M %Z}, in 100 min" in page.send(("action", "add-minutes"), minutes=90).text
    assert "nothing was saved" in page.send(("action", "add-minutes"), minutes=90).text
    clock(minutes=90)
    assert seconds_left(student, exam) == 600
    assert SOLUTION not in other.page(item.get_absolute_url())
    clock(minutes=12)
    assert seconds_left(student, exam) is None
    clock(minutes=60)
    assert SOLUTION in other.page(item.get_absolute_url())
    assert student.enrolment.changes.get().reason.startswith("Minutes added: 90.")


def test_minutes_count_from_now_once_the_time_has_run_out_but_not_after_handing_in(clock, teacher, student, exam):
    clock(minutes=65)
    assert "Your exam has ended" in student.page(exam.get_absolute_url())
    their_page(teacher, student, exam).send(("action", "add-minutes"), minutes=10)
    assert seconds_left(student, exam) == 600
    student.client.post(exam.get_absolute_url(), {"action": "hand-in"})
    url = reverse("student_work", args=[exam.pk, student.enrolment.pk])
    assert "has handed in" in teacher.client.post(url, {"action": "add-minutes", "minutes": 5}).text
    assert seconds_left(student, exam) is None

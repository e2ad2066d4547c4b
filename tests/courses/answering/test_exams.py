import re
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from courses.answering import exams
from courses.assignments import building
from courses.models import Sitting
from courses.people import enrolling
from courses.scoring.scores import MARKED, rescore
from grading.models import Mark, Submission
from tests.courses.conftest import Person, change, run_worker


@pytest.fixture
def exam(clock, assignment, item):
    """An hour, in a window of two."""
    due = timezone.now() + timedelta(hours=2)
    change(assignment, minutes=60, verdict_release="on_close", due_at=due, published_at=timezone.now())
    return assignment


def start(person, exam, **form):
    return person.client.post(exam.get_absolute_url(), form, follow=True).text


def type_in(person, item, **multiples):
    data = {f"part-{part}": f"{multiple * person.hoop(item):.3f} MPa" for part, multiple in multiples.items()}
    return person.client.post(reverse("problem_draft", args=[item.assignment_id, item.pk]), data)


def test_nothing_of_an_exam_shows_before_it_is_started_with_its_code(student, exam, item):
    change(exam, access_code="Blue Beam")
    assert str(item) not in student.page(item.get_absolute_url())
    assert "not accepted" in student.send(item, sigma_h=1)
    assert "not the access code" in start(student, exam, code="red")
    assert str(item) in start(student, exam, code=" bluebeam")


def test_starting_again_does_not_restart_the_clock(clock, student, exam, item):
    start(student, exam)
    clock(minutes=45)
    start(student, exam)
    assert type_in(student, item, sigma_h=1).json() == {"secondsLeft": 900}


def test_saved_typing_counts_though_the_browser_has_died(clock, student, exam, item):
    start(student, exam)
    student.send(item, sigma_h=1, sigma_a=0.9)
    clock(minutes=59)
    type_in(student, item, sigma_a=0.5)
    typed_at = timezone.now()
    exams.submit_expired_drafts()
    assert Submission.objects.count() == 1
    clock(minutes=1)
    assert type_in(student, item, tau_max=0.5).status_code == 409
    assert "time is up" in student.send(item, tau_max=0.5)
    for _ in range(2):
        exams.submit_expired_drafts()
    run_worker()
    assert (student.points, Submission.objects.count(), Submission.objects.last().received_at) == (2, 2, typed_at)
    assert not student.enrolment.scores.get().pending


def test_half_typed_text_does_not_displace_an_answer(clock, student, exam, item):
    start(student, exam)
    student.send(item, sigma_h=1)
    student.client.post(reverse("problem_draft", args=[exam.pk, item.pk]), {"part-sigma_h": "12."})
    assert 'value="12."' in student.page(item.get_absolute_url())
    student.client.post(exam.get_absolute_url(), {"action": "hand-in"})
    run_worker()
    assert student.points == 1
    assert type_in(student, item, sigma_a=0.5).status_code == 409


def test_the_due_date_cuts_a_late_start_short_but_extra_time_moves_it(clock, course, student, exam, item):
    slower = Person(course, "slower", "student")
    change(slower.enrolment, extra_time=50)
    clock(minutes=60)
    for person in (student, slower):
        start(person, exam)
    assert type_in(slower, item, sigma_h=1).json()["secondsLeft"] == 90 * 60
    late = Person(course, "late", "student")
    clock(minutes=50)
    start(late, exam)
    assert type_in(late, item, sigma_h=1).json()["secondsLeft"] == 11 * 60
    clock(minutes=30)
    assert str(item) not in student.page(item.get_absolute_url())
    clock(minutes=11)
    assert "Worked solution</h2>" in student.page(item.get_absolute_url())


def test_until_they_are_released_pages_are_the_same_for_right_and_wrong_answers(
    clock, course, teacher, student, exam, item
):
    change(exam, verdict_release="by_hand")
    start(student, exam)
    student.send(item, sigma_h=1, sigma_a=0.5)
    urls = [item.get_absolute_url(), exam.get_absolute_url(), course.get_absolute_url()]
    urls += [reverse("problem_status", args=[exam.pk, item.pk]), reverse("standing", args=[course.pk])]

    def pages():
        return [re.sub(r'name="csrfmiddlewaretoken" value="\w+"', "", student.page(url)) for url in urls]

    run_worker()
    for _ in range(2):  # during the exam, and after it has closed
        right = pages()
        Mark.objects.exclude(verdict="blank").update(verdict="incorrect", credit=0, hint="No.")
        rescore(exam.scores.all(), MARKED)
        assert (pages(), student.points) == (right, 0)
        Mark.objects.exclude(verdict="blank").update(verdict="correct", credit=1, hint="")
        rescore(exam.scores.all(), MARKED)
        clock(hours=3)
    assert student.client.get(reverse("query", args=[exam.pk, item.pk, "sigma_h"])).status_code == 404


def test_verdicts_scores_and_solutions_are_each_released_alone(clock, student, exam, item):
    change(exam, verdict_release="by_hand", score_release="by_hand", solution_release="by_hand")
    start(student, exam)
    student.send(item, sigma_h=1)
    run_worker()
    clock(hours=3)
    seen = []
    for what in ("scores", "verdicts", "solutions"):
        building.release(exam, what)
        page = student.page(item.get_absolute_url())
        seen.append([sign in page for sign in ("<strong>1</strong> / 3", ">Correct<", "Worked solution</h2>")])
    assert seen == [[True, False, False], [True, True, False], [True, True, True]]


def test_staff_can_reset_a_students_clock(clock, teacher, student, exam, item):
    start(student, exam)
    type_in(student, item, sigma_h=1)
    clock(minutes=61)
    teacher.client.post(reverse("student_work", args=[exam.pk, student.enrolment.pk]), {"action": "restart"})
    assert not Sitting.objects.exists()
    assert f"{student.hoop(item):.3f} MPa" in start(student, exam)


def test_matching_another_account_to_a_place_gives_no_second_sitting(clock, course, teacher, student, exam, item):
    start(student, exam)
    clock(minutes=61)
    enrolling.detach(student.enrolment)
    again = Person(course, "again", "student")
    enrolling.match(again.enrolment, student.enrolment, teacher.user)
    assert "Your exam has ended" in start(again, exam)

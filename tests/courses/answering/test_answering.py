import re
from datetime import UTC, datetime
from decimal import Decimal

import pytest
from django.utils import timezone

from bank import catalogue
from bank.problem_file import load
from courses.answering.submitting import submit, work_for
from courses.assignments import building
from courses.assignments.bulk_marking import mark_in_bulk
from courses.errors import NotAcceptedError
from courses.models import Score
from courses.scoring.scores import MARKED, rescore
from grading.models import Submission
from tests.courses.conftest import RECEIVER, Person, change, run_worker


def test_a_variant_is_the_student_s_own_and_stays(course, student, item):
    def statement(person):
        return re.search('class="statement">.*?</div>', person.page(item.get_absolute_url()))[0]

    assert statement(student) == statement(student)
    assert len({statement(Person(course, f"other{n}", "student")) for n in range(4)}) > 1


def test_the_stored_key_and_revision_outlast_a_change_to_the_bank(student, item, monkeypatch):
    student.hoop(item)
    changed = load(catalogue.built_in(RECEIVER).text.replace("compressor", "pump"))
    monkeypatch.setattr(catalogue, "built_in", lambda slug: changed)
    variant = work_for(student.enrolment, item).variant
    change(variant, key=variant.key | {"sigma_h": 1e6})
    student.send(item, sigma_h="1 MPa")
    run_worker()
    assert student.points == 1
    assert "compressor" in student.page(item.get_absolute_url())


def test_the_best_attempt_counts_and_a_right_part_stays_right(student, item):
    assert "Marking…" in student.send(item, sigma_h=2, sigma_a=1, tau_max=0.5)
    run_worker()
    assert student.points == Decimal("1.5")  # wrong, carried for half, right
    student.send(item, sigma_h=1, sigma_a=3, tau_max=3)
    run_worker()
    assert student.points == Decimal("2.5")
    assert "is the one that counts" in student.page(item.get_absolute_url())


def test_unreadable_and_repeated_answers_cost_no_attempt(student, item):
    assert "The unit is missing" in student.send(item, sigma_h="12")
    for text in ("1 MPa", "1 MPa", "1000 kPa", "1 banana", "1.0 N/mm2"):
        student.send(item, sigma_h=text)
        run_worker()
    assert Submission.objects.count() == 5
    assert "1 attempt left" in student.page(item.get_absolute_url())
    student.send(item, sigma_h=1)
    run_worker()
    assert student.points == 1


def test_answers_sent_faster_than_they_are_marked_gain_no_attempts(student, item):
    for multiple in (2, 3, 1):
        student.send(item, sigma_h=multiple)
    run_worker()
    assert student.points == 0
    page = student.page(item.get_absolute_url())
    assert "no attempts left" in page
    assert "Correct" not in page


def test_with_one_attempt_a_carried_error_earns_full_credit(student, assignment, item):
    change(assignment, attempts=1)
    student.send(item, sigma_h=2, sigma_a=1, tau_max=1)
    run_worker()
    assert student.points == 2


def test_in_bulk_the_last_readable_answer_counts(student, assignment, item):
    change(assignment, marking="bulk")
    for parts in ({"sigma_h": 2}, {"sigma_h": 3}, {"sigma_h": 1, "sigma_a": 0.5}, {"sigma_a": 4}):
        assert "Saved" in student.send(item, **parts)
    assert "is the one that counts" in student.send(item, sigma_h="oops")
    run_worker()
    assert Score.objects.get().pending
    mark_in_bulk(assignment)
    run_worker()
    assert (student.points, Score.objects.get().pending) == (1, False)


def test_bulk_marks_are_hidden_until_the_assignment_closes(course, student, assignment, item):
    change(assignment, marking="bulk", solution_release="by_hand")
    student.send(item, sigma_h=1, sigma_a=7)
    urls = [course.get_absolute_url(), assignment.get_absolute_url(), item.get_absolute_url()]
    urls.append(f"{urls[-1]}status/")

    def pages():
        return [re.sub(r'middlewaretoken" value="\w+', "", student.page(url)) for url in urls]

    unmarked = pages()
    mark_in_bulk(assignment)
    run_worker()
    assert pages() == unmarked
    building.close(assignment)
    assert all("<strong>1</strong> / 3" in page for page in pages())


@pytest.mark.parametrize("release", ["on_close", "by_hand"])
def test_neither_key_nor_solution_is_sent_before_release(student, assignment, item, release):
    change(assignment, solution_release=release)
    variant = work_for(student.enrolment, item).variant
    change(variant, key={"sigma_h": 987.6e6, "sigma_a": 876.5e6, "tau_max": 765.4e6})
    secrets = ("987.6", "876.5", "765.4", "Cut a ring")

    def leaked():
        sent = student.send(item, sigma_h="1 MPa", sigma_a="2")
        run_worker()
        sent += student.page(item.get_absolute_url()) + student.page(f"{item.get_absolute_url()}status/")
        assert str(variant.seed) not in sent
        return [secret for secret in secrets if secret in sent]

    assert leaked() == []
    building.close(assignment)
    if release == "by_hand":
        assert leaked() == []
        building.release(assignment, "solutions")
    assert leaked() == list(secrets)


def test_the_whole_of_the_due_minute_is_on_time(student, assignment, item):
    change(assignment, due_at=datetime(2030, 1, 1, 23, 59, tzinfo=UTC))
    work = work_for(student.enrolment, item)
    work.item = item
    submit(work, {"sigma_h": "1 MPa"}, datetime(2030, 1, 1, 23, 59, 59, tzinfo=UTC))
    with pytest.raises(NotAcceptedError):
        submit(work, {"sigma_h": "2 MPa"}, datetime(2030, 1, 2, tzinfo=UTC))
    assert [sent.answers for sent in Submission.objects.all()] == [{"sigma_h": "1 MPa"}]


def test_a_refused_answer_stays_on_the_page(student, assignment, item):
    change(assignment, closed_at=timezone.now())
    page = student.client.post(item.get_absolute_url(), {"part-sigma_h": "12.34 MPa"}).text
    assert "were not accepted" in page
    assert 'value="12.34 MPa"' in page


def test_odd_text_is_stored_and_shown_as_text(teacher, student, assignment, item):
    student.send(item, sigma_h='"><script>\0', sigma_a="9" * 5000)
    run_worker()
    work = f"/assignments/{assignment.pk}/students/{student.enrolment.pk}/"
    for page in (student.page(item.get_absolute_url()), teacher.page(work)):
        assert "&quot;&gt;&lt;script&gt;�" in page
        assert "longer than 200" in page


def test_a_score_can_be_rebuilt_from_the_marks(student, item):
    student.send(item, sigma_h=1, tau_max=0.5)
    run_worker()
    Score.objects.update(points=99, pending=True)
    rescore(Score.objects.all(), MARKED)
    assert list(Score.objects.values_list("points", "pending")) == [(2, False)]


def test_only_readable_answers_are_counted_as_saved(course, student, assignment, item):
    change(assignment, marking="bulk")
    student.send(item, sigma_h="18", sigma_a="9 MPa")
    assert "1 part saved" in student.page(course.get_absolute_url())
    assert "1 of 3 parts saved" in student.page(assignment.get_absolute_url())


def test_a_student_sees_what_they_tried_before(student, item):
    for text in ("1 MPa", "2 MPa"):
        student.send(item, sigma_h=text)
        run_worker()
    assert "Tried before: 1 MPa<" in student.page(item.get_absolute_url())

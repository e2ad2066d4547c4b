"""The way from a stored submission to its marks, when things go wrong."""

from datetime import timedelta

import pytest
from django.utils import timezone

from courses.assignments.bulk_marking import mark_in_bulk
from grading import queue, tasks
from grading.models import Mark, MarkRequest, Submission
from grading.verdicts import MarkingSettings
from tests.courses.conftest import Person, change, run_worker


@pytest.fixture
def hints(monkeypatch):
    sent = []
    monkeypatch.setattr(tasks.mark_submissions, "apply_async", lambda args, queue, **_: sent.append((queue, *args)))
    return sent


def test_a_hint_is_sent_only_once_the_submission_is_committed(student, item, hints, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        student.send(item, sigma_h=1)
        assert hints == []
    assert hints == [("answers", [Submission.objects.get().pk])]


def test_a_sweep_queues_again_what_was_lost_but_not_what_is_on_its_way(student, item, hints):
    student.send(item, sigma_h=1)
    queue.sweep()
    assert hints == []
    MarkRequest.objects.update(queue_after=timezone.now() - timedelta(seconds=1))
    queue.sweep()
    queue.sweep()
    assert hints == [("answers", [Submission.objects.get().pk])]


def test_a_task_delivered_twice_leaves_one_set_of_marks(student, item, monkeypatch):
    student.send(item, sigma_h=1)
    record = tasks._record
    monkeypatch.setattr(tasks, "_record", lambda *marks: [record(*marks), record(*marks)])
    for _ in range(2):
        tasks.mark_submissions([Submission.objects.get().pk])
    assert sorted(Mark.objects.values_list("verdict", flat=True)) == ["blank", "blank", "correct"]


def test_a_fault_in_the_grader_leaves_that_answer_pending(course, teacher, student, assignment, item, monkeypatch):
    other, mark = Person(course, "other", "student"), tasks.mark
    student.send(item, sigma_h="1 MPa")
    other.send(item, sigma_h=1)
    with monkeypatch.context() as patch:
        patch.setattr(
            tasks, "mark", lambda i, sent, *more: 1 / 0 if sent.answers["sigma_h"] == "1 MPa" else mark(i, sent, *more)
        )
        run_worker()
    assert other.points == 1
    assert student.enrolment.scores.get().pending
    assert "The grader failed on 1 submission" in teacher.page(f"/assignments/{assignment.pk}/build/")
    run_worker()
    assert not student.enrolment.scores.get().pending


def test_marking_again_keeps_the_marks_that_it_replaces(student, item):
    student.send(item, sigma_h=2, sigma_a=1)
    run_worker()
    queue.request_marking(Submission.objects.get(), MarkingSettings(carried_credit=1))
    run_worker()
    marks = Mark.objects.filter(part="sigma_a").order_by("pk")
    assert [(mark.credit, mark.replaced_at is None) for mark in marks] == [(0.5, False), (1, True)]
    assert student.points == 1


def test_a_bulk_job_goes_in_batches_and_shows_its_progress(teacher, student, assignment, item, hints, monkeypatch):
    monkeypatch.setattr(queue, "BATCH", 2)
    change(assignment, marking="bulk")
    for multiple in (1, 2, 3):
        student.send(item, sigma_h=multiple)
    for _ in range(2):  # a double click
        mark_in_bulk(assignment)
    queue.sweep()
    assert [(name, len(ids)) for name, ids in hints] == [("bulk", 2), ("bulk", 1)]
    tasks.mark_submissions(hints[0][1])
    assert "Marked 2 of 3 submissions" in teacher.page(f"/assignments/{assignment.pk}/marking/")
    tasks.mark_submissions(hints[1][1])
    assert "Every answer is marked" in teacher.page(f"/assignments/{assignment.pk}/marking/")

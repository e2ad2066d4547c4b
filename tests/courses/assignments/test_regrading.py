from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from bank.models import Revision
from bank.problem_file import load
from courses.answering.submitting import work_for
from courses.models import Course, Work
from grading import tasks
from grading.models import Mark, Submission
from tests.courses.conftest import Person, change, run_worker
from tests.courses.doubling import RIGHT, WRONG_KEY, answer, confirm, correct


@pytest.fixture
def item(assignment):
    revision = Revision.of("tests/doubling", load(WRONG_KEY))
    return assignment.items.create(revision=revision, position=1, points=2)


@pytest.fixture
def cast(course, student, item):
    """One who was right, one who matched the wrong key, and one who used both attempts on other things."""
    lucky, lost = Person(course, "lucky", "student"), Person(course, "lost", "student")
    for person, multiples in ((student, [2]), (lucky, [3]), (lost, [5, 7])):
        for multiple in multiples:
            answer(person, item, y=multiple)
    return student, lucky, lost


def test_the_preview_says_who_gains_and_loses_and_changes_nothing(teacher, item, cast):
    outcomes = correct(teacher, item).context["outcomes"]
    assert [(str(o.student), o.before, o.after, o.protected, o.refunded) for o in outcomes] == [
        ("Lost", 0, 0, 0, 1),
        ("Lucky", 1, 0, 1, 1),
        ("Student", 0, 1, 1, 1),
    ]
    assert [person.points for person in cast] == [0, 1, 0]
    assert Revision.objects.count() == 1


def test_by_default_nobody_loses_and_attempts_come_back(teacher, item, cast):
    givens = [work.variant.givens for work in Work.objects.order_by("pk")]
    confirm(teacher, correct(teacher, item))
    _, lucky, lost = cast
    assert [person.points for person in cast] == [1, 1, 0]
    assert [work.variant.givens for work in Work.objects.order_by("pk")] == givens
    assert Mark.objects.filter(part="y").exclude(replaced_at=None).count() == 4
    assert "Kept as it was before a regrade" in lucky.page(item.get_absolute_url())
    answer(lost, item, y=2)
    answer(lucky, item, z=1.004)
    assert (lost.points, lucky.points) == (1, 2)
    logged = cast[0].enrolment.changes.first()
    assert (logged.by, logged.reason, logged.after) == (teacher.user, "Regrade of Test: A slip", 1)


def test_scores_may_fall_if_the_instructor_says_so(teacher, item, cast):
    confirm(teacher, correct(teacher, item), allow_losses="on")
    assert [person.points for person in cast] == [1, 0, 0]


def test_new_weights_cost_nobody_either(teacher, item, cast):
    confirm(teacher, correct(teacher, item, WRONG_KEY + "points = 9\n"))
    assert cast[1].points == 1


def test_a_wider_tolerance_has_a_field_of_its_own(teacher, student, item):
    answer(student, item, y=3.09)
    confirm(teacher, correct(teacher, item, WRONG_KEY, **{"tolerance-y": "5"}))
    assert student.points == 1


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("Take", "Halve", "changes the statement"),
        ("Find z", "Find w", "rewords part (b)"),
        ('name = "z"', 'name = "w"', "renames"),
        ("[given]", "[given]\nb = 2", "adds the given"),
        ("a + 1", "a + ", "has a fault"),
    ],
)
def test_a_correction_that_changes_the_question_is_refused(teacher, item, cast, old, new, reason):
    assert reason in correct(teacher, item, RIGHT.text.replace(old, new), confirm="yes").text
    item.refresh_from_db()
    assert item.revision.text == WRONG_KEY


def test_a_worker_that_marked_under_the_old_key_writes_nothing(teacher, student, item, monkeypatch):
    a = float(work_for(student.enrolment, item).variant.givens["a"])
    student.send(item, y=str(2 * a))
    record = tasks._record

    def overtaken(*marks):
        monkeypatch.undo()
        correct(teacher, item, confirm="yes")
        record(*marks)

    monkeypatch.setattr(tasks, "_record", overtaken)
    run_worker()
    assert not Mark.objects.exists()
    run_worker()
    assert student.points == 1


def test_a_changed_policy_is_previewed_too(teacher, student, assignment, item):
    answer(student, item, y=9)
    answer(student, item, y=3)
    due = timezone.localtime(assignment.due_at + timedelta(hours=1), assignment.course.zone)
    form = {"title": "Homework", "attempts": 2, "attempt_penalty": 25, "due_at": f"{due:%Y-%m-%dT%H:%M}"}
    preview = teacher.client.post(reverse("assignment_settings", args=[assignment.pk]), form)
    assert [(o.before, float(o.after)) for o in preview.context["outcomes"]] == [(1, 0.75)]
    confirm(teacher, preview)
    assignment.refresh_from_db()
    assert (assignment.attempt_penalty, student.points) == (25, 1)


def act(staff, student, item, **form):
    url = reverse("student_work", args=[item.assignment_id, student.enrolment.pk])
    return staff.client.post(url, {"item": item.pk} | form)


def test_an_assistants_override_needs_a_reason_and_survives_a_regrade(course, teacher, student, item):
    assistant = Person(course, "assistant", "assistant")
    answer(student, item, y=2)
    assert "needs a reason" in act(assistant, student, item, action="override", part="y", percent=40).text
    act(assistant, student, item, action="override", part="y", percent=40, reason="Method shown")
    confirm(teacher, correct(teacher, item))
    assert float(student.points) == 0.4
    assert "Set by staff: Method shown" in student.page(item.get_absolute_url())
    act(assistant, student, item, action="override", part="y")
    assert student.points == 1
    assert [c.by for c in student.enrolment.changes.exclude(after=None)] == [assistant.user] * 2
    assert act(assistant, student, item, action="new-variant").status_code == 404


def test_full_marks_reach_those_who_never_opened_it_and_those_who_join_later(course, teacher, student, item):
    url = reverse("correct", args=[item.assignment_id, item.pk])
    teacher.client.post(url, {"action": "full-marks"})
    newcomer = Person(Course.objects.create(title="Other", time_zone="UTC"), "newcomer", "student")
    newcomer.client.post(f"/join/{course.join_code}/", {"student_id": "7"})
    assert [score.points for score in item.assignment.scores.all()] == [2, 2]
    teacher.client.post(url, {"action": "usual-marks"})
    assert not item.assignment.scores.filter(started=True).exists()


def test_a_new_variant_starts_again_and_keeps_the_old_answers(teacher, student, item):
    answer(student, item, y=3)
    old = Work.objects.get()
    act(teacher, student, item, action="new-variant")
    assert (student.points, Submission.objects.count(), Work.including_replaced.count()) == (0, 1, 2)
    stale = student.client.post(item.get_absolute_url(), {"work": old.pk, "part-y": "5"})
    assert "new numbers" in stale.text
    assert "before new numbers or an erasure" in teacher.page(
        reverse("student_work", args=[item.assignment_id, student.enrolment.pk])
    )


def test_a_query_reaches_staff_and_the_reply_comes_back(course, teacher, student, item):
    answer(student, item, y=2)
    student.send(item, z="<b>lots</b>")
    run_worker()
    url = reverse("query", args=[item.assignment_id, item.pk, "y"])
    assert url in student.page(item.get_absolute_url())
    for _ in range(2):
        student.client.post(url, {"text": "Twice <a> is not thrice"})
    review = teacher.client.get(reverse("review", args=[course.pk]))
    (query,), (unreadable,) = review.context["queries"], review.context["unreadable"]
    assert (unreadable["typed"], unreadable["letter"]) == ("<b>lots</b>", "b")
    assert "Twice &lt;a&gt;" in teacher.page(query["url"])
    act(teacher, student, item, action="reply", query=query["query"].pk, reply="You are right")
    assert "You are right" in student.page(item.get_absolute_url())
    answer(student, item, z=9)
    review = teacher.client.get(reverse("review", args=[course.pk]))
    assert review.context["queries"] == review.context["unreadable"] == []


def test_with_hidden_verdicts_what_was_kept_goes_with_the_answer_that_earned_it(teacher, student, assignment, item):
    change(assignment, verdict_release="on_close")
    answer(student, item, y=3)
    confirm(teacher, correct(teacher, item))
    answer(student, item, y=3, z=5)
    assert student.points == 1
    answer(student, item, y=4)
    assert student.points == 0


def test_an_override_does_not_undo_what_new_weights_kept(teacher, student, item):
    answer(student, item, y=3)
    act(teacher, student, item, action="override", part="z", percent=0, reason="Nothing")
    confirm(teacher, correct(teacher, item, WRONG_KEY + "points = 9\n"))
    assert student.points == 1
    act(teacher, student, item, action="override", part="z", percent=10, reason="A little")
    assert float(student.points) == 1.18


def test_a_later_regrade_does_not_take_back_what_an_earlier_one_kept(teacher, item, cast):
    confirm(teacher, correct(teacher, item))
    confirm(teacher, correct(teacher, item, **{"tolerance-z": "5"}), allow_losses="on")
    assert cast[1].points == 1


def test_a_reply_reaches_a_student_who_has_new_numbers_since_asking(teacher, student, item):
    answer(student, item, y=2)
    student.client.post(reverse("query", args=[item.assignment_id, item.pk, "y"]), {"text": "Why?"})
    query = Work.objects.get().queries.get()
    act(teacher, student, item, action="new-variant")
    act(teacher, student, item, action="reply", query=query.pk, reply="Try these instead")
    assert "Try these instead" in student.page(item.get_absolute_url())

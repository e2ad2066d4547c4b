from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from bank.models import Revision
from courses.answering.submitting import submit, work_for
from courses.assignments import adjusting
from courses.assignments.bulk_marking import mark_in_bulk
from courses.insights.report import report
from courses.insights.spread import Spread
from courses.scoring.pools import items_for
from tests.courses.conftest import Person, change, run_worker
from tests.problems import problem, step

# The keys are 2L, 3L and 20L.
LENGTHS = problem(
    step("a", "2 * L", "m", mistakes=[{"formula": "L / 2", "hint": "Do not halve {{ L }}."}]),
    step("b", "3 * L", "m"),
    step("c", "10 * a", "m"),
    given='L = "11..999 step 1 m"',
)
OPTIONS = [{"text": "Steel", "correct": True}, {"text": "A rod of {{ L }}"}, {"text": "Cork"}]
CHOICE = problem(step("pick", None, options=OPTIONS), given='L = "11..999 step 1 m"')
CHOICE_OF_MANY = step("pick", None, options=[*OPTIONS, {"text": "Iron", "correct": True}], multiple=True)


def add(assignment, file=LENGTHS, **fields):
    return assignment.items.create(revision=Revision.of("test/own", file), position=1, points=3, **fields)


def answer(item, *attempts, student=None):
    """A new student's attempts. A number is that multiple of their own L."""
    student = student or item.assignment.course.enrolments.create(role="student", last_name="Newel")
    work = work_for(student, item)
    length = float(work.variant.givens["L"].split()[0])
    for parts in attempts:
        submit(work, {n: v if isinstance(v, str) else f"{v * length} m" for n, v in parts.items()}, timezone.now())
    return student


def pick(item, *texts):
    student = item.assignment.course.enrolments.create(role="student")
    instance = work_for(student, item).variant.instance
    offered = instance.problem.parts["pick"].prompt(instance).options
    answer(item, {"pick": ", ".join(n for n, text in offered if text.plain.startswith(texts))}, student=student)


def results(assignment):
    run_worker()
    return report(assignment)


def findings(part):
    return [(finding.label, finding.text.plain, finding.students) for finding in part.findings]


@pytest.fixture
def own(assignment):
    return add(assignment)


@pytest.fixture
def url(assignment):
    return reverse("insights", args=[assignment.pk])


def test_a_band_holds_its_lower_edge_and_the_last_holds_full_marks():
    spread = Spread([Decimal(n) for n in ("0", "0.29", "0.3", "2.7", "3")], Decimal(3))
    assert [band.students for band in spread.bands] == [2, 1, 0, 0, 0, 0, 0, 0, 0, 2]
    assert [float(value) for _, value in spread.summary] == [0, 0.3, 1.26, 3]


def test_success_at_first_and_in_the_end(assignment, own):
    answer(own, {"a": 2, "c": 20})
    answer(own, {"a": "no idea"}, {"a": 2})  # an unreadable answer is no attempt
    answer(own, {"a": 7}, {"a": 2})
    answer(own, {"a": 7, "c": 70})
    a, b, c = results(assignment).parts
    assert (a.answered, a.right_first, a.right_finally, a.wrong_finally) == (4, 2, 3, 1)
    assert (b.answered, b.assigned) == (0, 4)
    assert (c.answered, c.right_finally, c.carried_finally, c.stumbled) == (2, 1, 1, [])


def test_with_hidden_verdicts_it_is_the_last_answer_that_tells(assignment, own):
    change(assignment, marking="bulk")
    answer(own, {"a": 7}, {"a": 2})
    assert (results(assignment).pending, results(assignment).parts[0].answered) == (1, 0)
    mark_in_bulk(assignment)
    a = results(assignment).parts[0]
    assert (a.right_first, a.right_finally, a.stumbled) == (0, 1, [])


def test_trials_and_dropped_or_excused_students_and_old_numbers_are_left_out(assignment, own, teacher, student):
    answer(own, {"a": 2})
    answer(own, {"a": 7, "b": "?"}, student=teacher.enrolment)
    change(answer(own, {"a": 7, "b": "?"}), dropped_at=timezone.now())
    adjusting.excuse(assignment, answer(own, {"a": 7}), True, teacher.user)
    adjusting.give_new_variant(answer(own, {"a": 7}, student=student.enrolment), own, teacher.user)
    found = results(assignment)
    assert (found.spread.scores, found.not_started, found.excused, found.unread) == ([1], 1, 1, [])
    assert (found.parts[0].answered, found.parts[0].assigned) == (1, 1)


def test_a_pool_problem_counts_only_for_those_who_were_dealt_it(assignment):
    pool = [add(assignment, pool="A"), add(assignment, pool="A")]
    students = [assignment.course.enrolments.create(role="student") for _ in range(6)]
    had = [items_for(one, assignment)[0] for one in students]
    for one, item in zip(students, had, strict=True):
        answer(item, {"a": 2, "b": 3, "c": 20}, student=one)
    found = results(assignment)
    assert [(part.answered, part.assigned) for part in found.parts[::3]] == [(had.count(item),) * 2 for item in pool]
    assert found.spread.bands[-1].students == 6


def test_one_mistake_is_grouped_whatever_the_givens_and_heads_the_list(assignment, own, teacher, url):
    answer(own, {"a": 0.5, "b": 3}, {"a": 0.501})
    answer(own, {"a": 0.5, "b": 8})
    answer(own, {"a": 0.5, "b": 8})
    answer(own, {"a": -2, "b": 8})
    answer(own, {"a": 2, "b": 3})
    found = results(assignment)
    assert findings(found.parts[0]) == [("", "Do not halve [L].", 3), ("", "Check the sign.", 1)]
    assert [part.letter for part in found.teach_again] == ["a", "b"]
    assert "4 of 5 students went wrong at first, and 4 stayed wrong." in teacher.page(url)


def test_options_are_counted_by_their_text_and_not_their_letter(assignment):
    single, multiple = add(assignment, CHOICE), add(assignment, problem(CHOICE_OF_MANY, given='L = "5 m"'))
    for text in ("A rod", "A rod", "A rod", "Cork", "Steel"):
        pick(single, text)
    pick(multiple, "Steel", "Cork")
    one, many = results(assignment).parts
    assert findings(one) == [("Picked wrongly", "A rod of [L]", 3), ("Picked wrongly", "Cork", 1)]
    assert findings(many) == [("Left out", "Iron", 1), ("Picked wrongly", "Cork", 1)]


def test_discrimination_needs_twenty_students(assignment, own, teacher, url):
    """With two parts it is the phi coefficient: (8·8 − 2·2) / 10² = 0.6."""
    for a, b in [(2, 3)] * 8 + [(2, 8)] * 2 + [(7, 3)] * 2 + [(7, 8)] * 7:
        answer(own, {"a": a, "b": b})
    assert results(assignment).parts[0].discrimination is None
    assert "too few students" in teacher.page(url)
    answer(own, {"a": 7, "b": 8})
    found = results(assignment)
    assert (found.parts[0].discrimination, found.key_warnings) == (pytest.approx(0.6), {})


def test_a_part_that_the_stronger_students_miss_is_flagged(assignment, own):
    for a, b in [(2, 8), (7, 3)] * 10:
        answer(own, {"a": a, "b": b})
    assert ["did worse" in why for why in results(assignment).key_warnings.values()] == [True, True]


def test_a_class_that_agrees_on_another_value_flags_that_key_alone(assignment, own, course, teacher, url):
    for _ in range(7):
        answer(own, {"a": 8, "b": 3, "c": 80})
    assert results(assignment).key_warnings == {}
    answer(own, {"a": 2, "b": 3, "c": 20})
    assert {part.letter: why for part, why in results(assignment).key_warnings.items()} == {
        "a": "7 of 8 students gave about 4 times the key, and 1 agreed with the key."
    }
    correct = reverse("correct", args=[assignment.pk, own.pk])
    assert correct in teacher.page(url)
    assert correct not in Person(course, "assistant", "assistant").page(url)
    adjusting.set_full_marks(own, True, teacher.user)
    assert (results(assignment).key_warnings, results(assignment).teach_again) == ({}, [])


def test_scattered_answers_are_flagged_only_if_hardly_anyone_gets_there(assignment, own):
    for n in range(8):
        answer(own, {"a": 5 + n, "b": 5 + n}, {"a": 2})
    found = results(assignment)
    assert [part.letter for part in found.key_warnings] == ["b"]
    assert [part.letter for part in found.teach_again] == ["a"]


def test_unreadable_answers_stay_text_and_those_that_stand_come_first(assignment, own, teacher, url):
    answer(own, {"a": "12"}, {"a": 2})
    answer(own, {"b": "<b>bold</b>"})
    assert [(one.typed, one.stands) for one in results(assignment).unread] == [("<b>bold</b>", True), ("12", False)]
    assert "<b>" not in teacher.page(url)


def test_the_page_copes_with_no_answers_and_no_points(assignment, course, teacher, url):
    assert "No results yet" in teacher.page(url)
    assert url in Person(course, "assistant", "assistant").page(course.get_absolute_url())
    item = add(assignment)
    change(item, points=0)
    answer(item, {"a": 2})
    run_worker()
    assert "Answered by 1 of 1" in teacher.page(url)


def test_the_number_of_queries_does_not_grow(own, teacher, url):
    counts = []
    for students in (1, 5):
        for _ in range(students):
            answer(own, {"a": 0.5, "b": "?"})
        run_worker()
        with CaptureQueriesContext(connection) as queries:
            teacher.page(url)
        counts.append(len(queries))
    assert counts[0] == counts[1]

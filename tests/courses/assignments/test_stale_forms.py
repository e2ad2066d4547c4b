"""Each form that changes a grade or a key, sent from a page that another tab has overtaken."""

from datetime import timedelta

import pytest
from django.urls import reverse

from bank.models import Revision
from bank.problem_file import load
from courses.assignments import adjusting, regrading
from courses.errors import StaleError
from courses.models import Item, Override, Work
from courses.scoring.scores import Cause
from tests.courses.conftest import change
from tests.courses.doubling import RIGHT, WRONG_KEY, answer, preview, put_right, regrade
from tests.courses.forms import Tab

REFUSED = "othing was saved"


@pytest.fixture
def item(assignment):
    return assignment.items.create(revision=Revision.of("tests/doubling", load(WRONG_KEY)), position=1, points=2)


def text_of(item):
    return Item.objects.get(pk=item.pk).revision.text


def test_a_tolerance_in_the_file_is_not_undone_by_the_field_that_was_left_alone(teacher, item):
    shown = preview(teacher, item, text=WRONG_KEY + 'tolerance = "5%"\n')
    assert "The tolerance of part (b) becomes 5%." in shown.text
    regrade(shown)
    assert load(text_of(item)).steps["z"].tolerance.share == 0.05


def test_a_very_wide_tolerance_is_warned_of(teacher, item):
    _, warning = preview(teacher, item, **{"tolerance-y": "40"}).context["notes"]
    assert "tolerance" in warning


@pytest.mark.parametrize("overtaken", ["before its preview", "after its preview"])
def test_put_right_in_an_old_tab_does_not_bring_the_wrong_key_back(teacher, student, item, overtaken):
    answer(student, item, y=2)
    old, tolerance = put_right(teacher, item), {"reason": "Wider", "tolerance-z": "5"}
    if overtaken == "after its preview":
        old = old.send("reason", **tolerance)
    regrade(preview(teacher, item, text=RIGHT.text))
    refused = regrade(old) if overtaken == "after its preview" else old.send("reason", **tolerance)
    assert REFUSED in refused.text
    assert REFUSED in refused.send("reason", confirm="yes").text
    assert (text_of(item), student.points) == (RIGHT.text, 1)


def test_of_two_corrections_that_race_the_second_is_refused(teacher, assignment, item):
    stale = Item.objects.get(pk=item.pk)
    regrading.apply(regrading.Correction(assignment, item=item, file=RIGHT), Cause("First"))
    with pytest.raises(StaleError):
        regrading.apply(regrading.Correction(assignment, item=stale, file=load(WRONG_KEY + "\n")), Cause("Second"))


def their_page(teacher, student, item):
    return Tab(teacher, reverse("student_work", args=[item.assignment_id, student.enrolment.pk]))


@pytest.mark.parametrize("meanwhile", ["override", "new numbers", "answer", "key"])
def test_an_override(teacher, student, item, meanwhile):
    answer(student, item, y=7)
    old = their_page(teacher, student, item)
    {
        "override": lambda: adjusting.override(student.enrolment, item, "y", 0.9, "Nearly", teacher.user),
        "new numbers": lambda: adjusting.give_new_variant(student.enrolment, item, teacher.user),
        "answer": lambda: answer(student, item, y=3),
        "key": lambda: regrade(preview(teacher, item, text=RIGHT.text)),
    }[meanwhile]()
    refused = old.send(("part", "y"), action="override", percent=40, reason="Method shown")
    assert REFUSED in refused.text
    assert not Override.objects.filter(credit=0.4).exists()
    refused.send(("part", "y"), action="override")  # what was typed is still in the form
    assert Override.objects.get(credit=0.4).reason == "Method shown"


def test_new_numbers_are_not_given_twice(teacher, student, item):
    answer(student, item, y=3)
    old = their_page(teacher, student, item)
    old.send(("action", "new-variant"))
    answer(student, item, y=3)
    assert REFUSED in old.send(("action", "new-variant")).text
    assert (Work.including_replaced.count(), student.points) == (2, 1)


def test_an_extension_on_either_page(teacher, student, assignment, item):
    listed, theirs = Tab(teacher, reverse("extensions", args=[assignment.pk])), their_page(teacher, student, item)
    later = assignment.due_at + timedelta(days=9)
    adjusting.extend(assignment, student.enrolment, later, teacher.user)
    sooner = f"{assignment.due_at + timedelta(days=2):%Y-%m-%dT%H:%M}"
    assert REFUSED in listed.send("whom", whom=f"student-{student.enrolment.pk}", due_at=sooner).text
    assert REFUSED in theirs.send(("action", "extend"), due_at=sooner).text
    assert assignment.extensions.get().due_at == later


def test_a_setting_that_both_tabs_changed_is_refused_once(teacher, assignment, item):
    change(assignment, instructions="One\nTwo")
    old = Tab(teacher, reverse("assignment_settings", args=[assignment.pk]))
    change(assignment, attempts=5, attempt_penalty=10)
    refused = old.send("attempts", attempts=4, instructions="Three")
    assert refused.context["form"].errors == {
        "attempts": ["Since you opened the page, this became “5”. Save again to replace that."]
    }
    refused.send("attempts")
    assignment.refresh_from_db()
    assert (assignment.attempts, assignment.attempt_penalty, assignment.instructions) == (4, 10, "Three")


def test_points(teacher, assignment, item):
    old = Tab(teacher, reverse("builder", args=[assignment.pk]))
    change(item, points=10)
    assert "this became “10”" in old.send(f"points-{item.pk}", **{f"points-{item.pk}": 3}).text
    assert Item.objects.get().points == 10


def test_categories(course, teacher, assignment):
    homework, quizzes = (course.categories.create(name=name, weight=50) for name in ("Homework", "Quizzes"))
    old, weight = Tab(teacher, reverse("categories", args=[course.pk])), f"category-{homework.pk}-weight"
    change(homework, weight=30)
    change(assignment, category=homework)
    old.send(weight, **{f"category-{quizzes.pk}-weight": 70})
    assignment.refresh_from_db()
    assert ([c.weight for c in course.categories.all()], assignment.category) == ([30, 70], homework)
    assert "this became “30.00”" in old.send(weight, **{weight: 10}).text

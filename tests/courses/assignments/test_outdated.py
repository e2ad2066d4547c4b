"""A correction reaches the problem itself, and every assignment that holds the older key."""

import pytest
from django.urls import reverse
from django.utils import timezone

from bank import catalogue
from bank.models import Revision
from bank.problem_file import load
from bank.revising import marks_differently
from courses.assignments import building
from courses.assignments.copying import copy_course
from courses.authoring import own_problems
from courses.authoring.differences import patched
from courses.models import Course, Item, Work
from tests.courses.conftest import RECEIVER, Person, change
from tests.courses.doubling import RIGHT, WRONG_KEY, answer, preview, put_right, regrade
from tests.courses.forms import Tab

WARNING = "with a different key or tolerance"


@pytest.fixture(autouse=True)
def short_check(monkeypatch):
    monkeypatch.setattr(own_problems, "VARIANTS", 20)


@pytest.fixture
def own(course, teacher):
    own = own_problems.create(course, teacher.user, WRONG_KEY)
    own_problems.publish(own, teacher.user)
    return own


@pytest.fixture
def item(assignment, own):
    return building.add_problem(assignment, own.problem.slug)


def publish(own, by, text):
    own.refresh_from_db()
    own_problems.save(own, by.user, text, own.version)
    own_problems.publish(own, by.user)


def is_warned(teacher, item):
    pages = (reverse("builder", args=[item.assignment_id]), reverse("review", args=[item.assignment.course_id]))
    (warned,) = {WARNING in teacher.page(url) for url in pages}
    return warned


def text_of(item):
    return Item.objects.get(pk=item.pk).revision.text


def revisions(teacher, own):
    return Tab(teacher, reverse("problem_revisions", args=[own.course_id, own.pk]))


def test_put_right_corrects_the_instructor_s_own_problem(teacher, student, own, item):
    answer(student, item, y=2)
    regrade(preview(teacher, item, text=RIGHT.text))
    own.refresh_from_db()
    assert (own.draft, own.published.text, own.publications.count()) == (RIGHT.text, RIGHT.text, 2)
    assert "Has the latest revision" in revisions(teacher, own).text
    assert not is_warned(teacher, item)
    publish(own, teacher, WRONG_KEY)
    assert is_warned(teacher, item)


def test_unpublished_work_in_the_draft_is_kept_and_gets_the_correction_too(teacher, own, item):
    own_problems.save(own, teacher.user, WRONG_KEY.replace("Take", "Consider"), own.version)
    regrade(preview(teacher, item, text=RIGHT.text))
    own.refresh_from_db()
    assert (own.draft, own.published.text) == (RIGHT.text.replace("Take", "Consider"), RIGHT.text)


def test_a_draft_that_changed_the_same_line_is_left_and_named(teacher, own, item):
    draft = WRONG_KEY.replace("3 * a", "4 * a")
    own_problems.save(own, teacher.user, draft, own.version)
    assert "Correct it too" in regrade(preview(teacher, item, text=RIGHT.text)).text
    own.refresh_from_db()
    assert (own.draft, own.published.text) == (draft, RIGHT.text)


def test_a_correction_from_the_first_release_is_not_offered_its_wrong_key_back(teacher, own, item):
    change(item, revision=Revision.of(own.problem.slug, RIGHT))
    assert not is_warned(teacher, item)
    page = revisions(teacher, own).text
    assert ("Keeps a key of its own" in page, "Use the latest revision" in page) == (True, False)


def other_course(own):
    course = Course.objects.create(title="Statics", time_zone="UTC")
    change(own, shared=True)
    assignment = course.assignments.create(title="Quiz", published_at=timezone.now())
    return Person(course, "colleague", "instructor"), building.add_problem(assignment, own.problem.slug)


def test_another_course_is_told_of_a_corrected_shared_problem_and_can_take_it(teacher, own):
    colleague, theirs = other_course(own)
    publish(own, teacher, WRONG_KEY.replace("Test", "Doubling"))
    assert not is_warned(colleague, theirs)
    publish(own, teacher, RIGHT.text)
    assert is_warned(colleague, theirs)
    assert "1 assignment in other instructors' courses has an older key" in revisions(teacher, own).text
    regrade(preview(colleague, theirs, **{"tolerance-z": "3"}))
    assert is_warned(colleague, theirs)
    regrade(put_right(colleague, theirs, "?bank").send("reason", reason="The author's correction"))
    assert (text_of(theirs), is_warned(colleague, theirs)) == (RIGHT.text, False)
    assert own.publications.count() == 3


def test_a_problem_that_is_no_longer_shared_is_warned_of_but_not_shown(teacher, own):
    colleague, theirs = other_course(own)
    change(own, shared=False)
    publish(own, teacher, RIGHT.text)
    page = put_right(colleague, theirs, "?bank")
    assert (is_warned(colleague, theirs), "2 * a" in page.text, "ask its author" in page.text) == (True, False, True)
    page.send(("action", "keep-version"))
    assert not is_warned(colleague, theirs)
    publish(own, teacher, RIGHT.text.replace("a + 1", "a + 200"))
    assert is_warned(colleague, theirs)


def test_the_author_is_led_through_their_assignments_in_copies_of_the_course_too(course, teacher, student, own, item):
    answer(student, item, y=2)
    copied = copy_course(course, teacher.user, "Strength", "Next term", None)
    in_copy = Item.objects.get(assignment__course=copied)
    assert not is_warned(teacher, in_copy)
    publish(own, teacher, RIGHT.text)
    assert is_warned(teacher, in_copy)
    page = revisions(teacher, own)
    for left in (2, 1):
        assert page.text.count("Older key") == left
        page = regrade(page.send(("reason", "Revision 2 was published")))
    assert [text_of(one) for one in (item, in_copy)] == [RIGHT.text] * 2
    assert (student.points, copied.problems.get().published.text) == (1, RIGHT.text)
    assert not any(is_warned(teacher, one) for one in (item, in_copy))


def test_a_built_in_that_an_upgrade_corrected_is_warned_of_but_not_one_corrected_here(teacher, assignment):
    text = catalogue.built_in(RECEIVER).text
    other = text.replace('name = "sigma_h"', 'name = "sigma_h"\ntolerance = "3%"')
    item = assignment.items.create(revision=Revision.of(RECEIVER, load(other)), position=1, points=3)
    assert is_warned(teacher, item)
    regrade(put_right(teacher, item, "?bank").send("reason", reason="Upgrade"))
    assert (text_of(item), is_warned(teacher, item)) == (text, False)
    regrade(preview(teacher, item, text=other))
    assert (text_of(item), is_warned(teacher, item)) == (other, False)


def test_a_trial_by_staff_does_not_stand_in_the_way_of_rewording(course, teacher, item):
    assistant = Person(course, "assistant", "assistant")
    answer(assistant, item, y=3)
    reworded = WRONG_KEY.replace("Take", "Consider")
    regrade(preview(teacher, item, text=reworded))
    assert (text_of(item), Work.including_replaced.count(), assistant.points) == (reworded, 0, 0)
    assert "Consider" in assistant.page(item.get_absolute_url())


@pytest.mark.parametrize(
    ("old", "new", "differs"),
    [
        ("2 * a", "a + a", False),
        ("Take", "Consider", False),
        ("100..900", "1..90", False),
        ("[given]", "[given]\nb = 2", False),
        ('name = "z"', 'name = "w"', False),
        ("2 * a", "2.01 * a", True),
        ('name = "z"', 'name = "z"\ntolerance = "2%"', True),
        ('name = "z"', 'name = "z"\nsign = "any"', True),
    ],
)
def test_which_changes_mark_differently(old, new, differs):
    assert marks_differently(RIGHT, load(RIGHT.text.replace(old, new))) == differs


@pytest.mark.parametrize(
    ("text", "merged"),
    [
        ("a b c d", "a B c d"),
        ("a b c D", "a B c D"),
        ("z a b c d", "z a B c d"),
        ("a B c d", "a B c d"),
        ("a x c d", None),
    ],
)
def test_a_change_is_carried_to_another_text(text, merged):
    found = patched(*(words.replace(" ", "\n") for words in (text, "a b c d", "a B c d")))
    assert (found and " ".join(found.split())) == merged

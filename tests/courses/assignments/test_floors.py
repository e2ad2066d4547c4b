"""Points that a regrade lets a student keep: when they are stored, how they are explained, and lifting them."""

import csv
import io
from decimal import Decimal

import pytest
from django.urls import reverse

from bank.models import Revision
from bank.problem_file import load
from courses.assignments import adjusting
from courses.models import Work
from tests.courses.conftest import Person, change
from tests.courses.doubling import RIGHT, WRONG_KEY, answer, preview, regrade
from tests.courses.forms import Tab

FALL = "Let scores fall"


@pytest.fixture
def item(assignment):
    return assignment.items.create(revision=Revision.of("tests/doubling", load(WRONG_KEY)), position=1, points=2)


@pytest.fixture
def lucky(student, item):
    answer(student, item, y=3)
    return student


def floors(staff, item):
    return Tab(staff, reverse("floors", args=[item.assignment_id]))


def exported(teacher, course):
    content = b"".join(teacher.client.get(f"/courses/{course.pk}/answers.csv").streaming_content)
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_a_regrade_that_costs_nobody_stores_no_floor(teacher, lucky, item):
    harmless = preview(teacher, item, **{"tolerance-z": "5"})
    assert "No student's score would change" in harmless.text
    regrade(harmless)
    assert Work.objects.get().kept_parts == {}
    corrected = preview(teacher, item, text=RIGHT.text)
    assert FALL in corrected.text
    regrade(corrected, allow_losses="on")
    assert lucky.points == 0


def test_a_floor_from_the_first_release_that_held_nothing_up_does_not_hide_a_loss(teacher, lucky, item):
    change(Work.objects.get(), kept_parts={"y": 1.0}, kept_after=10**6)
    assert "1 floor holds no score up" in floors(teacher, item).text
    regrade(preview(teacher, item, text=RIGHT.text), allow_losses="on")
    assert lucky.points == 0


def test_idle_floors_can_be_lifted_together(teacher, lucky, item):
    change(Work.objects.get(), kept_parts={"y": 1.0})
    floors(teacher, item).send(("action", "lift-idle"))
    assert (Work.objects.get().kept_parts, lucky.points) == ({}, 1)


def test_a_loss_that_a_gain_hides_is_still_the_instructor_s_choice(teacher, student, item):
    answer(student, item, y=3, z=5)
    both = preview(teacher, item, text=RIGHT.text.replace("a + 1", "5 * a"))
    assert FALL in both.text
    regrade(both, allow_losses="on")
    assert student.points == 1


def test_a_loss_that_was_not_in_the_preview_brings_the_preview_back(teacher, student, item):
    answer(student, item, z=5)
    shown = preview(teacher, item, text=RIGHT.text)
    answer(student, item, y=3)
    again = regrade(shown)
    assert "more students stand to lose" in again.text
    assert FALL in again.text
    item.refresh_from_db()
    assert item.revision.text == WRONG_KEY


def test_marks_that_a_regrade_has_yet_to_replace_give_no_floor(teacher, lucky, item):
    preview(teacher, item, text=RIGHT.text).send(("confirm", "yes"), allow_losses="on")  # and no worker runs
    regrade(preview(teacher, item, **{"tolerance-z": "5"}))
    assert lucky.points == 0


def test_a_floor_is_explained_everywhere_and_can_be_lifted(course, teacher, lucky, item):
    regrade(preview(teacher, item, text=RIGHT.text))
    why = "Kept as it was before a regrade: 1, where the answer earns 0."
    assert why in teacher.page(reverse("student_work", args=[item.assignment_id, lucky.enrolment.pk]))
    assert "<small>floor</small>" in teacher.page(reverse("gradebook", args=[course.pk]))
    assert [(row["Credit"], row["Points"], row["Note"]) for row in exported(teacher, course)] == [("0", "1.00", why)]
    log = reverse("log", args=[item.assignment_id])
    assert "Floor set on Test, part (a): it keeps 1, where the answers earn 0" in teacher.page(log)

    assistant = Person(course, "assistant", "assistant")
    assert "Part (a)" in floors(assistant, item).text
    assert assistant.client.post(floors(assistant, item).url, {"action": "lift-idle"}).status_code == 404
    shown = floors(teacher, item).send(("action", "all"))
    assert ("<td>1.00</td> <td>0.00</td>" in shown.text, lucky.points) == (True, 1)
    answer(lucky, item, z=1.004)
    again = shown.send(("action", "lift"))
    assert ("nothing was saved" in again.text, lucky.points) == (True, 2)
    again.send(("action", "lift"))
    assert lucky.points == 1
    assert "Floor lifted on Test, part (a)" in teacher.page(log)
    assert "<small>floor</small>" not in teacher.page(reverse("gradebook", args=[course.pk]))


def test_points_kept_after_new_weights_are_explained_and_go_with_the_old_weights(course, teacher, lucky, item):
    regrade(preview(teacher, item, text=WRONG_KEY + "points = 9\n"))
    why = "includes 0.8 kept from before its parts were reweighted"
    assert why in lucky.page(item.get_absolute_url())
    assert why in teacher.page(reverse("student_work", args=[item.assignment_id, lucky.enrolment.pk]))
    assert [row["Points"] for row in exported(teacher, course)] == ["0.20", "0.80"]
    assert "New weights" in floors(teacher, item).text
    regrade(preview(teacher, item, text=WRONG_KEY), allow_losses="on")
    assert (lucky.points, Work.objects.get().bonus) == (1, pytest.approx(0))


def test_the_export_s_points_add_up_to_each_score(course, teacher, lucky, item):
    absent = Person(course, "absent", "student")
    adjusting.override(lucky.enrolment, item, "z", 0.25, "Said aloud", teacher.user)

    def totals():
        rows = exported(teacher, course)
        return [
            sum(Decimal(r["Points"] or 0) for r in rows if r["Username"] == p.user.username) for p in (lucky, absent)
        ]

    assert totals() == [Decimal("1.25"), 0]
    adjusting.set_full_marks(item, True, teacher.user)
    assert totals() == [2, 2]

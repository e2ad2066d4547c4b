import re
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from courses.assignments import building
from tests.courses.conftest import Person, change, run_worker

pytestmark = pytest.mark.usefixtures("clock")


@pytest.fixture(autouse=True)
def due_in_an_hour(clock, assignment):
    change(assignment, due_at=timezone.now() + timedelta(hours=1), published_at=timezone.now())


def extend(teacher, assignment, whom, **later):
    due = timezone.localtime(timezone.now() + timedelta(**later), assignment.course.zone)
    return teacher.client.post(
        reverse("extensions", args=[assignment.pk]), {"whom": whom, "due_at": f"{due:%Y-%m-%dT%H:%M}"}
    )


def test_the_time_that_counts_is_when_the_answer_was_received(clock, student, assignment, item):
    change(assignment, late_per_day=25)
    student.send(item, sigma_h=1)
    clock(hours=26)
    assert "count at 50%" in student.page(item.get_absolute_url())
    student.send(item, sigma_h=1, sigma_a=0.5)
    clock(days=3)
    run_worker()
    assert student.points == 1.5
    assert "Reduced for lateness" in student.page(item.get_absolute_url())
    assert "closed" in student.send(item, tau_max=0.5)


def test_solutions_wait_for_late_work_and_the_last_extension(clock, course, teacher, student, assignment, item):
    change(assignment, late_steps=[[2, 50]])
    extended = Person(course, "extended", "student")
    extend(teacher, assignment, f"student-{extended.enrolment.pk}", hours=5)
    clock(hours=4)
    assert "closed" in student.send(item, sigma_h=1)
    assert "(extended)" in extended.page(item.get_absolute_url())
    extended.send(item, sigma_h=1)
    run_worker()
    assert extended.points == 1
    clock(hours=3)
    assert "Worked solution</h2>" not in student.page(item.get_absolute_url())
    clock(minutes=1)
    assert "Worked solution</h2>" in student.page(item.get_absolute_url())


def test_releasing_by_hand_spares_those_who_are_still_working(clock, course, teacher, student, assignment, item):
    extended = Person(course, "extended", "student")
    change(extended.enrolment, section=course.sections.create(name="Evening"))
    extend(teacher, assignment, f"section-{extended.enrolment.section_id}", days=2)
    building.close(assignment)
    building.release(assignment, "solutions")
    assert "Worked solution</h2>" in student.page(item.get_absolute_url())
    assert "Worked solution</h2>" not in extended.page(item.get_absolute_url())
    assert "closed" not in extended.send(item, sigma_h=1)


def test_an_extension_given_afterwards_lifts_the_late_penalty(clock, teacher, student, assignment, item):
    change(assignment, late_per_day=20)
    clock(hours=2)
    student.send(item, sigma_h=1)
    run_worker()
    extend(teacher, assignment, f"student-{student.enrolment.pk}", hours=1)
    assert student.points == 1
    changed = student.enrolment.changes.first()
    assert (changed.by, float(changed.before), changed.after) == (teacher.user, 0.8, 1)


def test_an_extension_reopens_an_assignment_that_was_closed_by_hand(teacher, student, assignment, item):
    change(assignment, due_at=None)
    building.close(assignment)
    extend(teacher, assignment, f"student-{student.enrolment.pk}", hours=1)
    assert "closed" not in student.send(item, sigma_h=1)


def test_a_dropped_students_extension_holds_nothing_up(clock, course, teacher, student, assignment, item):
    gone = Person(course, "gone", "student")
    extend(teacher, assignment, f"student-{gone.enrolment.pk}", days=9)
    change(gone.enrolment, dropped_at=timezone.now())
    clock(hours=2)
    assert "Worked solution</h2>" in student.page(item.get_absolute_url())


def test_each_student_is_dealt_their_own_problems_from_a_pool(course, teacher, assignment, item):
    pooled = [building.add_problem(assignment, slug) for slug in ("torsion/power-shaft", "failure/ductile-bracket")]
    builder = reverse("builder", args=[assignment.pk])
    form = {f"pool-{one.pk}": "A" for one in pooled} | {f"points-{one.pk}": 2 + one.position for one in pooled}
    assert "same points" in teacher.client.post(builder, form).text
    teacher.client.post(builder, form | {f"points-{one.pk}": 5 for one in pooled})
    assignment.refresh_from_db()
    assert assignment.points == 8

    dealt = set()
    for number in range(24):
        person = Person(course, f"s{number}", "student")
        found = tuple(person.client.get(one.get_absolute_url()).status_code for one in (item, *pooled))
        dealt.add(found)
    assert dealt == {(200, 200, 404), (200, 404, 200)}
    teacher.client.post(builder, {f"pool-{pooled[0].pk}": ""})
    assert assignment.items.filter(pool="A").count() == 2


def test_an_extension_that_ends_before_the_due_date_makes_nothing_late(clock, teacher, student, assignment, item):
    change(assignment, due_at=timezone.now() + timedelta(days=7), late_per_day=10)
    building.close(assignment)
    extend(teacher, assignment, f"student-{student.enrolment.pk}", hours=1)
    student.send(item, sigma_h=1)
    clock(minutes=61)
    assert "closed" in student.send(item, sigma_a=0.5)
    run_worker()
    assert student.points == 1


def test_a_make_up_does_not_use_numbers_whose_solution_was_on_view(clock, teacher, student, assignment, item):
    clock(hours=2)
    assert "Worked solution</h2>" in student.page(item.get_absolute_url())
    seen = student.enrolment.work.get().variant
    extend(teacher, assignment, f"student-{student.enrolment.pk}", hours=1)
    assert "Worked solution</h2>" not in student.page(item.get_absolute_url())
    assert student.enrolment.work.get().variant != seen


def test_closing_twice_does_not_move_the_close(clock, assignment):
    building.close(assignment)
    first = assignment.closed_at
    clock(minutes=45)
    building.close(assignment)
    assert assignment.closed_at == first


def as_posted(page):
    """A page's first form of fields, as a browser would send it untouched."""
    inputs = re.findall(r"<input [^>]*>", page)
    sent = (tag for tag in inputs if not re.search('type="(radio|checkbox)"', tag) or " checked" in tag)
    return {
        re.search(r'name="(.*?)"', tag)[1]: (re.findall(r'value="(.*?)"', tag) or ["on" * (" checked" in tag)])[0]
        for tag in sent
    }


def test_an_old_tab_changes_only_what_was_edited_in_it(teacher, assignment, item):
    change(assignment, late_steps=[[2, 50]])
    settings, builder = (reverse(name, args=[assignment.pk]) for name in ("assignment_settings", "builder"))
    old_settings, old_builder = as_posted(teacher.page(settings)), as_posted(teacher.page(builder))
    postponed = assignment.due_at + timedelta(days=2)
    change(assignment, due_at=postponed, solution_release="by_hand", hints=False, late_steps=[[3, 40]])
    change(item, points=0)
    teacher.client.post(settings, old_settings | {"title": "Renamed"})
    teacher.client.post(builder, old_builder | {"action": "try"})
    assignment.refresh_from_db()
    assert (assignment.title, assignment.due_at, assignment.solution_release) == ("Renamed", postponed, "by_hand")
    assert (assignment.hints, assignment.late_steps, assignment.points) == (False, [[3, 40]], 0)


def test_a_dropped_students_extension_still_counts_for_their_score(clock, teacher, student, assignment, item):
    change(assignment, late_per_day=20)
    extend(teacher, assignment, f"student-{student.enrolment.pk}", hours=5)
    clock(hours=3)
    student.send(item, sigma_h=1)
    change(student.enrolment, dropped_at=timezone.now())
    run_worker()
    assert student.points == 1

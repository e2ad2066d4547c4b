import pytest
from django.urls import reverse

from bank import catalogue
from bank.vetting import vet
from courses.answering.submitting import work_for
from courses.assignments.introduction import problems
from courses.models import Course
from tests.courses.conftest import Person, run_worker


@pytest.mark.parametrize("slug", problems())
def test_its_problems_pass_vetting_and_are_not_in_the_bank(slug):
    assert vet(problems()[slug], 10) is None
    assert slug not in catalogue.slugs()


def test_a_new_course_starts_with_it_and_its_own_advice_earns_full_marks(teacher):
    teacher.client.post(reverse("new_course"), {"title": "Statics", "time_zone": "UTC"})
    course = Course.objects.get(title="Statics")
    assignment, student = course.assignments.get(), Person(course, "student", "student")
    assert (assignment.state, assignment.graded, assignment.attempts, assignment.due_at) == ("open", False, None, None)
    assert assignment.title not in teacher.page(reverse("gradebook", args=[course.pk]))

    plate, forces, hole = assignment.items.all()
    variants = [work_for(student.enrolment, item).variant for item in (plate, forces, hole)]
    a, b = (float(variants[0].givens[name].split()[0]) for name in "ab")
    options = variants[2].instance.problem.parts["hole"].prompt(variants[2].instance).options
    student.send(plate, p=f"{2 * (a + b) / 1000} m", A=f"{a * b} mm2", r=f"{a / b:.3g}")
    student.send(forces, F_rope=f"{variants[1].givens['P']} T", F_post=f"{variants[1].givens['Q']} C")
    student.send(hole, A="b^2 - pi d^2/4", hole=next(letter for letter, text in options if text.plain == "It falls"))
    run_worker()
    assert student.points == assignment.points == 7

"""An invented class. Its students type answers, some wrong, and the real grader marks them."""

from contextlib import suppress
from datetime import datetime, timedelta
from random import Random

from django.contrib.auth.hashers import make_password
from django.db import transaction
from django.utils import timezone

from bank.errors import ProblemError
from bank.instance import Instance
from bank.steps.number import NumberStep
from bank.units.quantity import Quantity
from courses import building
from courses.answering import submit, work_for
from courses.bulk import mark_in_bulk
from courses.models import Assignment, Course, Enrolment, User
from grading.models import MarkRequest
from grading.tasks import mark_submissions

# Named after parts of structures, so that nobody takes them for real people.
STUDENTS = """
    Abbie Abutment, Ben Bracket, Cleo Camber, Dev Dowel, Esme Eyebar, Finn Flange, Gita Gusset, Hugo Haunch,
    Ines Ingot, Jun Joist, Kofi Keystone, Lena Lintel, Mateo Mullion, Nia Newel, Omar Outrigger, Pia Purlin,
    Quinn Queenpost, Rosa Rivet, Sami Spandrel, Tess Trestle, Uma Underpin, Vik Voussoir, Wen Weldment,
    Ximena Crossbrace, Yusuf Yoke, Zoë Shackle, Ari Anchorbolt, Bea Bulkhead, Cy Corbel, Dara Derrick
""".split(",")


@transaction.atomic
def build_demo_course(password: str) -> None:
    rng, hashed = Random(0), make_password(password)
    course = Course.objects.create(title="Mechanics of Materials", term="Demo term", time_zone="UTC")
    teacher = User.objects.create(
        username="instructor", first_name="Demo", last_name="Instructor", password=hashed, is_instructor=True
    )
    course.enrolments.create(user=teacher, role=Enrolment.Role.INSTRUCTOR)
    skill = {}
    for number, name in enumerate(STUDENTS, 1):
        first, last = name.split()
        user = User.objects.create(username=f"student{number:02}", first_name=first, last_name=last, password=hashed)
        student = course.enrolments.create(user=user, role=Enrolment.Role.STUDENT, student_id=f"D{number:05}")
        skill[student] = rng.uniform(0.5, 0.95)

    def set_work(title: str, due_in_days: int, slugs: str, turnout: float, **options: object) -> Assignment:
        due = (timezone.now() + timedelta(days=due_in_days)).replace(hour=23, minute=59, second=0, microsecond=0)
        assignment = course.assignments.create(title=title, due_at=due, **options)
        for slug in slugs.split():
            building.add_problem(assignment, slug)
        if turnout:
            assignment.published_at = min(due, timezone.now()) - timedelta(days=7)
            assignment.save()
        for index, student in enumerate(skill):
            # The first student, whose sign-in is printed, has finished what is closed and left the rest.
            if (rng.random() < turnout) if index else due_in_days < 0:
                started = min(due, timezone.now()) - timedelta(minutes=rng.uniform(120, 4000))
                _answer(assignment, student, skill[student], started, rng)
        return assignment

    bulk = {"marking": Assignment.Marking.BULK}
    set_work("Homework 1: Trusses", -14, "trusses/side-loaded-truss trusses/footbridge-sections", 0.97)
    quiz = set_work("Quiz 1: Torsion", -7, "torsion/power-shaft torsion/stepped-shaft", 0.95, units="us", **bulk)
    mark_in_bulk(quiz, teacher)
    set_work(
        "Quiz 2: Pressure vessels", -2, "pressure-vessels/air-receiver pressure-vessels/welded-sphere", 0.95, **bulk
    )
    set_work(
        "Homework 2: Beams and failure",
        14,
        "beam-design/timber-beam beam-design/cast-iron-tee failure/ductile-bracket",
        0.6,
        instructions="Sketch the shear and moment diagrams before you start on the numbers.",
    )
    set_work("Review for the final exam", 28, "failure/cast-iron-housing torsion/stepped-shaft", 0)
    mark_submissions(list(MarkRequest.objects.values_list("submission", flat=True)))


def _answer(assignment: Assignment, student: Enrolment, skill: float, at: datetime, rng: Random) -> None:
    for item in assignment.items.all():
        work = work_for(student, item)
        instance = work.variant.instance
        first = _worked(instance, skill, rng)
        submit(work, first, at := at + timedelta(minutes=rng.uniform(6, 20)))
        if not assignment.in_bulk and rng.random() < skill:
            right = _worked(instance, 1, rng)
            if again := {part: text for part, text in right.items() if text != first[part]}:
                submit(work, again, at := at + timedelta(minutes=rng.uniform(2, 9)))


def _worked(instance: Instance, skill: float, rng: Random) -> dict[str, str]:
    """What a student types who may slip on any part, and then carries the slip forward."""
    own: dict[str, float] = {}
    typed = {}
    for name, step in instance.problem.parts.items():
        assert isinstance(step, NumberStep)
        value = instance.key[name]
        with suppress(ProblemError):
            value = float(instance.scope.assuming(own)[name])
        if rng.random() > skill:
            slips = [slip for mistake in step.mistakes if (slip := mistake.value(instance.scope)) is not None]
            value = rng.choice([*slips, value * rng.choice([0.8, 1.15, 1.3])])
        own[name] = value
        shown = Quantity.rounded(value, instance.unit(name))
        forgets_unit = rng.random() > skill and rng.random() < 0.1
        typed[name] = shown.digits if forgets_unit else f"{shown.digits} {shown.unit}".strip()
    return typed

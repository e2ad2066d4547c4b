"""An invented class. Its students type answers, some wrong, and the real grader marks them."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from random import Random

from django.contrib.auth.hashers import make_password
from django.db import transaction
from django.utils import timezone

from courses.answering.submitting import submit, work_for
from courses.assignments import adjusting, building
from courses.assignments.bulk_marking import mark_in_bulk
from courses.assignments.introduction import add_introduction
from courses.models import Assignment, Course, Enrolment, Sitting, User
from courses.scoring.records import records
from grading.models import MarkRequest
from grading.tasks import mark_submissions
from kingpost.demo.answers import worked

# Named after parts of structures, so that nobody takes them for real people.
STUDENTS = """
    Abbie Abutment, Ben Bracket, Cleo Camber, Dev Dowel, Esme Eyebar, Finn Flange, Gita Gusset, Hugo Haunch,
    Ines Ingot, Jun Joist, Kofi Keystone, Lena Lintel, Mateo Mullion, Nia Newel, Omar Outrigger, Pia Purlin,
    Quinn Queenpost, Rosa Rivet, Sami Spandrel, Tess Trestle, Uma Underpin, Vik Voussoir, Wen Weldment,
    Ximena Crossbrace, Yusuf Yoke, Zoë Shackle, Ari Anchorbolt, Bea Bulkhead, Cy Corbel, Dara Derrick
""".split(",")
ASSISTANT = "assistant"


@transaction.atomic
def build_demo_course(password: str) -> None:
    course = Course.objects.create(title="Mechanics of Materials", term="Demo term", time_zone="UTC")
    rng = Random(0)
    teacher, students = _enrol(course, make_password(password))
    term = _Term(course, {student: rng.uniform(0.45, 0.98) for student in students}, rng)
    homework, quizzes, exams = (
        course.categories.create(name=name, weight=weight, drop_lowest=dropped)
        for name, weight, dropped in (("Homework", 30, 1), ("Quizzes", 30, 0), ("Exams", 40, 0))
    )
    problem_set = {"category": homework, "late_per_day": 10, "late_days": 3}
    quiz = {"category": quizzes, "marking": Assignment.Marking.BULK}

    first = term.set_work(
        "Homework 1: Trusses", -14, "trusses/side-loaded-truss trusses/footbridge-sections", 0.97, **problem_set
    )
    torsion = term.set_work(
        "Quiz 1: Torsion", -7, "torsion/power-shaft torsion/stepped-shaft", 0.95, units="us", **quiz
    )
    mark_in_bulk(torsion, teacher)
    term.set_work(
        "Quiz 2: Pressure vessels", -2, "pressure-vessels/air-receiver pressure-vessels/welded-sphere", 0.95, **quiz
    )
    second = term.set_work(
        "Homework 2: Beams and failure",
        14,
        "beam-design/timber-beam beam-design/cast-iron-tee failure/ductile-bracket",
        0.6,
        instructions="Sketch the shear and moment diagrams before you start on the numbers.",
        **problem_set,
    )
    adjusting.extend(second, students[3], _end_of_day(18), teacher)
    term.set_work("Review for the final exam", 28, "failure/cast-iron-housing torsion/stepped-shaft", 0)
    term.set_work(
        "Homework 3: Formulas, concepts and design",
        21,
        "shear-moment/formulas bending/concepts torsion/shaft-sizing",
        0.9,
        **problem_set,
    )
    term.set_work(
        "Midterm exam",
        7,
        "axial/stepped-bar bending/tee-beam",
        0.3,
        instructions="Sit it in one go, at any time before it closes.",
        category=exams,
        minutes=50,
        verdict_release=Assignment.Verdicts.ON_CLOSE,
    )
    add_introduction(course)
    term.set_work(
        "Homework 4: Diagrams and Mohr's circle",
        24,
        "shear-moment/overhang-contraflexure plane-stress/turned-element",
        0.5,
        **problem_set,
    )
    mark_submissions(list(MarkRequest.objects.values_list("submission", flat=True)))
    _query_a_mark(first)


def _enrol(course: Course, hashed: str) -> tuple[User, list[Enrolment]]:
    def enrol(username: str, name: str, role: str, **details: object) -> Enrolment:
        first, last = name.split()
        user = User.objects.create(
            username=username,
            first_name=first,
            last_name=last,
            password=hashed,
            is_instructor=role == Enrolment.Role.INSTRUCTOR,
        )
        return course.enrolments.create(user=user, role=role, **details)

    teacher = enrol("instructor", "Demo Instructor", Enrolment.Role.INSTRUCTOR).user
    sections = [course.sections.create(name=name) for name in ("Thursday", "Tuesday")]
    students = [
        enrol(
            f"student{number:02}",
            name,
            Enrolment.Role.STUDENT,
            student_id=f"D{number:05}",
            section=sections[number % 2],
            on_roster=True,
            extra_time=50 if number == 7 else 0,
        )
        for number, name in enumerate(STUDENTS, 1)
    ]
    enrol(ASSISTANT, "Demo Assistant", Enrolment.Role.ASSISTANT)
    assert teacher
    return teacher, students


def _end_of_day(days_from_now: int) -> datetime:
    return (timezone.now() + timedelta(days=days_from_now)).replace(hour=23, minute=59, second=0, microsecond=0)


@dataclass(frozen=True)
class _Term:
    course: Course
    skills: dict[Enrolment, float]
    rng: Random

    def set_work(self, title: str, due_in_days: int, slugs: str, turnout: float, **options: object) -> Assignment:
        due = _end_of_day(due_in_days)
        assignment = self.course.assignments.create(title=title, **options)
        for slug in slugs.split():
            building.add_problem(assignment, slug)
        assignment.due_at = due
        assignment.published_at = min(due, timezone.now()) - timedelta(days=7) if turnout else None
        assignment.save()
        for index, student in enumerate(self.skills):
            # The first student, whose sign-in is printed, has finished what is closed and left the rest.
            if (self.rng.random() < turnout) if index else due_in_days < 0:
                started = min(due, timezone.now()) - timedelta(minutes=self.rng.uniform(120, 4000))
                late = assignment.has_closed() and assignment.late_credit and index % 8 == 5
                self._answer(assignment, student, due + timedelta(hours=9 + index) if late else started)
        return assignment

    def _answer(self, assignment: Assignment, student: Enrolment, started: datetime) -> None:
        rng, skill, at = self.rng, self.skills[student], started
        if assignment.minutes:
            Sitting.objects.create(assignment=assignment, enrolment=student, started_at=started)
        for item in assignment.items.all():
            work = work_for(student, item)
            instance = work.variant.instance
            first = worked(instance, skill, rng)
            submit(work, first, at := at + timedelta(minutes=rng.uniform(6, 20)))
            if assignment.verdicts_at_once and rng.random() < skill:
                right, parts = worked(instance, 1, rng), instance.problem.parts
                if again := {n: text for n, text in right.items() if text != first[n] and not parts[n].one_attempt}:
                    submit(work, again, at := at + timedelta(minutes=rng.uniform(2, 9)))


def _query_a_mark(assignment: Assignment) -> None:
    """Adds a query from the student with the least credit for a part."""
    answered = [(record, part) for record in records(assignment.student_work) for part in record.parts]
    record, part = min(answered, key=lambda pair: pair[0].parts[pair[1]].credit)
    record.work.queries.create(part=part, text="I have worked this twice and get the same. Where does it go wrong?")

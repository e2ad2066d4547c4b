"""Students by assignments: the whole class for staff, and one student's own row."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from django.utils import timezone

from courses.gradebook.grades import CategoryRule, CountedScore, Grade, course_grade
from courses.models import Assignment, Category, Course, Enrolment, Excusal, Score, Section
from courses.scoring.schedule import Schedule, accesses, schedules

ZERO = Decimal("0.00")


class State(StrEnum):
    NOT_STARTED = "not started"
    PENDING = "pending"
    MARKED = "marked"
    EXCUSED = "excused"
    HIDDEN = "hidden"  # from the student, in their own standing


class Column(NamedTuple):
    assignment: Assignment
    points: Decimal
    schedule: Schedule


class Cell(NamedTuple):
    column: Column
    state: State
    points: Decimal  # zero unless it is marked, so that a part-marked or hidden score can reach nothing
    closed: bool  # for this student


@dataclass(frozen=True)
class Row:
    student: Enrolment
    cells: list[Cell]
    rules: Mapping[int, CategoryRule]

    @property
    def points(self) -> Decimal:
        return sum((cell.points for cell in self.cells), ZERO)

    @cached_property
    def pending(self) -> bool:
        return State.PENDING in {cell.state for cell in self.cells}

    @cached_property
    def grade(self) -> Grade:
        left_out, pending = (State.EXCUSED, State.HIDDEN), State.PENDING
        counted = (
            CountedScore(assignment.pk, assignment.category_id, points, possible, state is pending)
            for (assignment, possible, _), state, points, closed in self.cells
            if closed and state not in left_out
        )
        return course_grade(counted, self.rules)


@dataclass(frozen=True)
class Gradebook:
    categories: list[Category]
    columns: list[Column]
    rows: list[Row]

    @property
    def points(self) -> Decimal:
        return sum((column.points for column in self.columns), ZERO)

    @property
    def pending(self) -> bool:
        return any(row.pending for row in self.rows)

    @property
    def uncategorised(self) -> list[Assignment]:
        """The assignments that do not count because they are in no category."""
        return [c.assignment for c in self.columns if self.categories and not c.assignment.category_id]


def graded_assignments(course: Course) -> list[Assignment]:
    return list(course.assignments.filter(graded=True).exclude(published_at=None).prefetch_related("items"))


def gradebook(course: Course, section: Section | None = None) -> Gradebook:
    assignments = graded_assignments(course)
    found = schedules(assignments)
    students = course.students.filter(section=section) if section else course.students
    columns = [Column(assignment, assignment.points, found[assignment.pk]) for assignment in assignments]
    results = _results(enrolment__in=students)
    return _book(course, columns, sorted(students, key=lambda student: student.sort_key), results, timezone.now())


def own_standing(student: Enrolment) -> Gradebook:
    """Returns a gradebook with only this student's row, as they may see it.

    Hidden scores are taken out before any arithmetic, so no total or drop can depend on one.
    """
    now, assignments = timezone.now(), graded_assignments(student.course)
    found, results = accesses(student, assignments, now), _results(enrolment=student)
    for pk, access in found.items():
        if not access.shows_scores and results.get((student.pk, pk)) != (State.EXCUSED, ZERO):
            results[student.pk, pk] = (State.HIDDEN, ZERO)
    columns = [Column(a, a.points, found[a.pk].schedule) for a in assignments if found[a.pk].opened]
    return _book(student.course, columns, [student], results, now)


Results = dict[tuple[int, int], tuple[State, Decimal]]  # by student and assignment


def _results(**whose: object) -> Results:
    scores = Score.objects.filter(started=True, **whose).values_list("enrolment", "assignment", "points", "pending")
    results: Results = {
        (student, assignment): (State.PENDING, ZERO) if pending else (State.MARKED, points)
        for student, assignment, points, pending in scores
    }
    excused = Excusal.objects.filter(**whose).values_list("enrolment", "assignment")
    return results | dict.fromkeys(excused, (State.EXCUSED, ZERO))


def _book(
    course: Course, columns: list[Column], students: list[Enrolment], results: Results, now: datetime
) -> Gradebook:
    categories = list(course.categories.all())
    rules = {category.pk: CategoryRule(category.weight, category.drop_lowest) for category in categories}
    not_started, rows = (State.NOT_STARTED, ZERO), []
    for student in students:
        cells = [
            Cell(
                column,
                *results.get((student.pk, column.assignment.pk), not_started),
                column.schedule.terms(student).has_closed(now),
            )
            for column in columns
        ]
        rows.append(Row(student, cells, rules))
    return Gradebook(categories, columns, rows)

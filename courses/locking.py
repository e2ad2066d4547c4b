"""Every row lock that this app takes. Call these inside a transaction.

The order is: course, own problems, assignment, items, scores, and then work and requests to mark.
Every change by staff starts with the assignment, so no two of them can wait for each other.
The tests fail a transaction that breaks the order.
"""

from django.db.models import QuerySet

from courses.models import Assignment, Course, Enrolment, Item, OwnProblem, PrintRun, Score

# `no_key` lets other transactions go on inserting rows that refer to the locked one.


def lock_course(course: Course) -> None:
    Course.objects.select_for_update(no_key=True).get(pk=course.pk)


def lock_own_problems(problems: QuerySet[OwnProblem]) -> list[OwnProblem]:
    return list(problems.select_for_update().order_by("pk"))


def lock_assignment(assignment: Assignment) -> Assignment:
    """Locks its row, and returns it as it now stands."""
    return Assignment.objects.select_for_update(no_key=True).get(pk=assignment.pk)


def lock_items(items: QuerySet[Item]) -> list[Item]:
    """Locks them, so that no student draws numbers for one meanwhile. They are returned in the assignment's order."""
    locked = items.select_for_update(no_key=True, of=["self"]).order_by("pk")
    return sorted(locked, key=lambda item: (item.position, item.pk))


def lock_scores(scores: QuerySet[Score]) -> list[Score]:
    return list(scores.select_for_update(of=["self"]).order_by("pk"))


def lock_score(enrolment: Enrolment, assignment: Assignment) -> Score:
    """Locks one student's score, creating it if need be. That puts their submissions in one order, even in a race."""
    whose = {"assignment": assignment, "enrolment": enrolment}
    return Score.objects.select_for_update().get_or_create(**whose, defaults={"started": False, "pending": False})[0]


def lock_assignment_and_scores(assignment: Assignment) -> Assignment:
    """Locks it, its items and its scores, so that no variant, answer or mark can slip in unseen."""
    current = lock_assignment(assignment)
    lock_items(assignment.items.all())
    lock_scores(assignment.scores.only("pk", "assignment"))
    return current


def lock_print_run(assignment: Assignment, run_id: int) -> PrintRun | None:
    return assignment.print_runs.select_for_update().filter(pk=run_id).first()

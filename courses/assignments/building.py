"""What an instructor does to an assignment. None of it can discard a student's answer."""

from decimal import Decimal

from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone

from bank.models import Revision
from courses.authoring import library
from courses.errors import RefusedError
from courses.locking import (
    lock_assignment,
    lock_assignment_and_scores,
    lock_items,
    lock_scores,
)
from courses.models import Assignment, Enrolment, Item, Score, User, Work
from courses.scoring.scores import MARKED, Cause, ensure_scores, rescore

MAX_ITEMS = 100
UNRELEASED = dict.fromkeys(("verdicts_released_at", "scores_released_at", "solutions_released_at"))


@transaction.atomic
def add_problem(assignment: Assignment, slug: str) -> Item:
    """Adds a problem from the library to the end of an assignment.

    It starts with as many points as its parts have. Adding it again changes nothing.
    """
    lock_assignment(assignment)
    if existing := assignment.items.filter(revision__problem__slug=slug).first():
        return existing
    if assignment.has_closed():
        raise RefusedError("The assignment is closed, so students could not answer a new problem. Reopen it first.")
    if assignment.items.count() >= MAX_ITEMS:
        raise RefusedError(f"An assignment holds at most {MAX_ITEMS} problems.")
    file = library.find(slug, library.for_course(assignment.course))
    if not file:
        raise RefusedError("That problem is private to another course. Edit a copy of it in this one, or share it.")
    return assignment.items.create(
        revision=Revision.of(slug, file),
        position=(assignment.items.aggregate(last=Max("position"))["last"] or 0) + 1,
        points=Decimal(f"{sum(step.points for step in file.parts.values()):.2f}"),
    )


@transaction.atomic
def move(item: Item, places: int) -> None:
    """Moves a problem down the assignment by so many places, or up if that is negative."""
    lock_assignment(item.assignment)
    items = list(item.assignment.items.all())
    index = items.index(item)
    items.insert(max(index + places, 0), items.pop(index))
    for position, moved in enumerate(items, 1):
        moved.position = position
    Item.objects.bulk_update(items, ["position"])


def _delete_unused_work(work: QuerySet[Work], refusal: str) -> None:
    if work.filter(Work.IS_USED, enrolment__role=Enrolment.Role.STUDENT).exists():
        raise RefusedError(refusal)
    work.delete()


@transaction.atomic
def remove(item: Item, by: User) -> None:
    """Takes a problem out of its assignment, unless a student has answered it."""
    assignment = item.assignment
    assignment.published_at = lock_assignment_and_scores(assignment).published_at
    if item.pool and assignment.student_work.exists():
        raise RefusedError("Students have been given their problems, so a pool can no longer change.")
    if assignment.published_at and assignment.items.count() == 1:
        raise RefusedError("A published assignment needs a problem. Add another first, or unpublish it.")
    _delete_unused_work(
        Work.including_replaced.filter(item=item),
        "Students have answered that problem, so it cannot be removed. Give it 0 points to leave it out of the score.",
    )
    cause = Cause(f"{item} removed", by)
    item.delete()
    rescore(assignment.scores.all(), cause)


def is_opened(item: Item) -> bool:
    """Whether any student has been given numbers for it."""
    return Work.including_replaced.filter(item=item, enrolment__role=Enrolment.Role.STUDENT).exists()


@transaction.atomic
def replace_revision(item: Item, revision: Revision) -> None:
    """Switches an item to another revision, without a regrade.

    It is only for a problem that no student has seen, which may change in any way. Staff's trials of it start again.
    """
    lock_assignment_and_scores(item.assignment)
    if is_opened(item):
        raise RefusedError("A student has now opened that problem, so the change needs a regrade.")
    Work.including_replaced.filter(item=item).delete()
    item.revision, item.based_on = revision, None
    item.save(update_fields=["revision", "based_on"])
    rescore(item.assignment.scores.exclude(enrolment__role=Enrolment.Role.STUDENT), MARKED)


@transaction.atomic
def restart_trial(assignment: Assignment, staff: Enrolment) -> None:
    """Deletes what a member of staff did while trying the assignment as a student."""
    lock_assignment_and_scores(assignment)
    _delete_unused_work(staff.work.filter(item__assignment=assignment), "Only a trial can be started again.")
    Score.objects.filter(assignment=assignment, enrolment=staff).delete()


@transaction.atomic
def discard_variants(assignment: Assignment) -> None:
    """Deletes everyone's work and scores, so that numbers are drawn afresh. It refuses once a student has answered."""
    lock_assignment_and_scores(assignment)
    _delete_unused_work(
        Work.including_replaced.filter(item__assignment=assignment),
        "Students have answered this assignment, so it cannot be deleted or have its units changed.",
    )
    assignment.scores.all().delete()


@transaction.atomic
def delete(assignment: Assignment) -> None:
    discard_variants(assignment)
    assignment.delete()


def _save_fields(assignment: Assignment, **fields: object) -> None:
    for name, value in fields.items():
        setattr(assignment, name, value)
    assignment.save(update_fields=list(fields))


@transaction.atomic
def publish(assignment: Assignment) -> None:
    lock_assignment(assignment)
    assignment.refresh_from_db()
    if not assignment.items.exists():
        raise RefusedError("Add a problem before you publish.")
    if assignment.has_run_out() and not assignment.on_paper:
        raise RefusedError("The due date has passed, so nobody could answer. Change it before you publish.")
    _save_fields(assignment, published_at=assignment.published_at or timezone.now())


@transaction.atomic
def unpublish(assignment: Assignment) -> None:
    lock_assignment(assignment)
    lock_items(assignment.items.all())
    ensure_scores(set(assignment.student_work.values_list("enrolment", flat=True)), [assignment])
    lock_scores(assignment.scores.all())  # so that a first answer is either seen here or refused
    assignment.refresh_from_db()
    if assignment.is_answered:
        raise RefusedError("Students have answered this assignment. You can close it instead.")
    _save_fields(assignment, published_at=None, closed_at=None, **UNRELEASED)
    assignment.closures.all().delete()


@transaction.atomic
def close(assignment: Assignment) -> None:
    lock_assignment(assignment)
    assignment.refresh_from_db()
    if not assignment.has_opened():
        raise RefusedError("The assignment has not opened yet.")
    if not assignment.has_closed():  # or an old tab would start extra time again
        _save_fields(assignment, closed_at=timezone.now())


@transaction.atomic
def reopen(assignment: Assignment) -> None:
    lock_assignment(assignment)
    assignment.refresh_from_db()
    if assignment.has_run_out():
        raise RefusedError("The due date has passed. Move it in the settings to reopen the assignment.")
    _save_fields(assignment, closed_at=None, **UNRELEASED)
    assignment.closures.all().delete()


@transaction.atomic
def release(assignment: Assignment, what: str) -> None:
    """Releases the "verdicts", "scores" or "solutions" of a closed assignment.

    A student whose own time has not ended sees nothing until it does.
    """
    lock_assignment(assignment)
    assignment.refresh_from_db()
    if not assignment.has_closed():
        raise RefusedError(f"Close the assignment before you release its {what}.")
    _save_fields(assignment, **{f"{what}_released_at": timezone.now()})

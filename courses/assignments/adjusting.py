"""What staff can do for one student or section, or about one broken problem. All of it is logged."""

from datetime import datetime
from math import ceil
from typing import Any

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from bank.presentation import letters
from courses.answering.exams import submit_draft, submit_expired_drafts
from courses.answering.submitting import work_for
from courses.errors import InvalidError, RefusedError, require_valid
from courses.locking import (
    lock_assignment,
    lock_assignment_and_scores,
    lock_score,
)
from courses.models import Assignment, Enrolment, Excusal, Extension, Item, Override, Section, Sitting, User, Work
from courses.scoring.lateness import date_faults
from courses.scoring.schedule import access_of, schedule_of
from courses.scoring.scores import Cause, log, rescore, rescore_students
from courses.scoring.time_left import in_course_zone, time_left

MAX_REASON = 500
MAX_ADDED_MINUTES = 24 * 60


def override_faults(credit: float | None, reason: str) -> dict[str, str]:
    """Returns what is wrong with an override, by field. With no credit it is being withdrawn."""
    faults = {}
    if credit is not None and not 0 <= credit <= 1:
        faults["percent"] = "The credit must be from 0 to 100%."
    if credit is not None and not reason.strip():
        faults["reason"] = "An override needs a reason."
    elif len(reason) > MAX_REASON:
        faults["reason"] = f"The reason must have at most {MAX_REASON} characters."
    return faults


def extension_faults(assignment: Assignment, due_at: datetime) -> dict[str, str]:
    usual_end = min(filter(None, (assignment.closed_at, assignment.due_at)), default=None)
    if usual_end and due_at <= usual_end:
        return {"due_at": "An extension must end after the assignment does."}
    return date_faults(due_at=due_at)


def _log_and_rescore(reason: str, by: User, assignment: Assignment, student: Enrolment) -> None:
    log(Cause(reason, by), assignment, student)
    rescore_students([student], [assignment], Cause(reason, by))


@transaction.atomic
def override(student: Enrolment, item: Item, part: str, credit: float | None, reason: str, by: User) -> None:
    """Sets a student's credit for a part, and rescores. With no credit, the part goes back to its marks."""
    lock_assignment(item.assignment)
    cause = write_override(work_for(student, item), student, item, part, credit, reason, by)
    rescore_students([student], [item.assignment], cause)


def write_override(
    work: Work, student: Enrolment, item: Item, part: str, credit: float | None, reason: str, by: User
) -> Cause:
    """Stores or withdraws an override, and returns the cause that it logged.

    The caller rescores, which for many overrides need be done only once.
    """
    if part not in item.revision.file.parts:
        raise RefusedError(f"{item} has no such part.")
    require_valid(override_faults(credit, reason))
    where = f"{item}, part ({letters(item.revision.file)[part]})"
    if credit is None:
        Override.objects.filter(work=work, part=part).delete()
        cause = Cause(f"Override withdrawn on {where}", by)
    else:
        Override.objects.update_or_create(work=work, part=part, defaults={"credit": credit, "reason": reason, "by": by})
        cause = Cause(f"Override of {credit * 100:g}% on {where}: {reason}", by)
    log(cause, item.assignment, student)
    return cause


@transaction.atomic
def set_full_marks(item: Item, given: bool, by: User) -> None:
    """Gives everyone who has a problem all of its points, or takes that back."""
    lock_assignment_and_scores(item.assignment)
    item.full_marks = given
    item.save(update_fields=["full_marks"])
    cause = Cause(f"Full marks {'given' if given else 'withdrawn'} for {item}", by)
    log(cause, item.assignment)
    rescore_students(item.assignment.course.students, [item.assignment], cause)
    rescore(item.assignment.scores.all(), cause)


@transaction.atomic
def give_new_variant(student: Enrolment, item: Item, by: User) -> None:
    """Gives a student new numbers for a problem.

    The problem starts again from nothing. The old numbers and answers are kept, but no longer count.
    """
    lock_assignment_and_scores(item.assignment)
    lock_score(student, item.assignment)
    old = work_for(student, item)
    submit_draft(old, student, item.assignment)
    Work.objects.filter(pk=old.pk).update(replaced_at=timezone.now())
    work_for(student, item)
    _log_and_rescore(f"New numbers for {item}", by, item.assignment, student)


def _withdraw_solved_numbers(assignment: Assignment, whom: Enrolment | Section) -> None:
    """Retires the variants that were first opened after closing, so that an extension comes with new numbers.

    A student who first opened a problem after it closed has seen its solution, and has nothing to lose.
    """
    schedule = schedule_of(assignment)
    used = assignment.student_work.filter(Work.IS_USED)
    sat = set(used.values_list("enrolment", flat=True)) if assignment.on_paper else set()
    for student in [whom] if isinstance(whom, Enrolment) else whom.enrolments.all():
        if student.pk in sat:
            continue  # they have sat it, and the problems that they left blank are still those of their paper
        if schedule.releases()["solutions"] and (closed_at := schedule.terms(student).closes_at):
            seen = student.work.filter(item__assignment=assignment, started=False, variant__created_at__gte=closed_at)
            seen.update(replaced_at=timezone.now())


@transaction.atomic
def extend(assignment: Assignment, whom: Enrolment | Section, due_at: datetime | None, by: User) -> None:
    """Sets a later due date for a student or a section, and rescores. With no date, the extension is withdrawn."""
    lock_assignment_and_scores(assignment)
    student = whom if isinstance(whom, Enrolment) else None
    target: dict[str, Any] = {"assignment": assignment, "enrolment": student, "section": None if student else whom}
    if due_at:
        require_valid(extension_faults(assignment, due_at))
        _withdraw_solved_numbers(assignment, whom)
        Extension.objects.update_or_create(**target, defaults={"due_at": due_at})
    else:
        Extension.objects.filter(**target).delete()
    until = f"until {in_course_zone(due_at, assignment)}" if due_at else "withdrawn"
    cause = Cause(f"Extension {until}" if student else f"Extension for {whom} {until}", by)
    log(cause, assignment, student)
    rescore(assignment.scores.filter(**{"enrolment" if student else "enrolment__section": whom}), cause)


@transaction.atomic
def excuse(assignment: Assignment, student: Enrolment, excused: bool, by: User) -> None:
    """Leaves the assignment out of a student's grade, or counts it again."""
    if excused:
        Excusal.objects.get_or_create(assignment=assignment, enrolment=student)
    else:
        Excusal.objects.filter(assignment=assignment, enrolment=student).delete()
    log(Cause("Excused" if excused else "No longer excused", by), assignment, student)


@transaction.atomic
def restart_clock(assignment: Assignment, student: Enrolment, by: User) -> None:
    """Deletes a student's sitting.

    Their numbers and answers stay, and they can start again with their whole time.
    """
    lock_assignment(assignment)
    submit_expired_drafts(student.work.filter(item__assignment=assignment))
    student.closures.filter(assignment=assignment).delete()
    student.sittings.filter(assignment=assignment).delete()
    log(Cause("Clock reset", by), assignment, student)


@transaction.atomic
def add_minutes(assignment: Assignment, student: Enrolment, minutes: int, by: User) -> None:
    """Lengthens a sitting, past the due date if need be. If its time has run out, the minutes count from now."""
    lock_assignment(assignment)
    if not 1 <= minutes <= MAX_ADDED_MINUTES:
        raise InvalidError({"minutes": f"Add from 1 to {MAX_ADDED_MINUTES:,} minutes."})
    access = access_of(student, assignment)
    if not (access.sitting and access.terms.duration and access.ends_at):
        raise RefusedError(f"{student} has not started, so there is no sitting to add to.")
    if access.sitting.handed_in_at:
        raise RefusedError(f"{student} has handed in, which is final. Reset the clock to let them sit again.")
    lapsed = max(ceil(-access.seconds_left / 60), 0)
    Sitting.objects.filter(pk=access.sitting.pk).update(added_minutes=F("added_minutes") + minutes + lapsed)
    log(Cause(f"Minutes added: {minutes}. {time_left(assignment, student)}", by), assignment, student)

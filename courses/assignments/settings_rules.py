"""What an assignment's settings may be, and which of them may still change once students have begun."""

from collections.abc import Collection
from copy import copy

from django.utils import timezone

from courses.models import Assignment, Work
from courses.scoring.lateness import date_faults

# A change to one of these can change what answers already sent have earned.
SCORING_SETTINGS = {
    "due_at",
    "late_per_day",
    "late_days",
    "late_steps",
    "minutes",
    "attempts",
    "attempt_penalty",
    "carried_percent",
    "on_paper",
}


def fixed_settings(assignment: Assignment) -> dict[str, str]:
    """Returns the settings that can no longer change, each with the reason."""
    if not assignment.pk:
        return {}
    fixed = {}
    if assignment.is_answered:
        fixed["marking"] = "Students have answered, so this can no longer change."
    online = Work.including_replaced.filter(
        Work.HAS_ONLINE_ANSWERS, item__assignment=assignment, enrolment__role="student"
    )
    if assignment.sittings.exists() or online.exists():
        fixed["on_paper"] = "Students have begun it online, so this can no longer change."
    if assignment.student_work.exists():
        fixed["units"] = "Students already have their numbers, so this can no longer change."
    return fixed


def needs_regrade(assignment: Assignment, changed: Collection[str]) -> bool:
    return not SCORING_SETTINGS.isdisjoint(changed) and assignment.is_answered


def can_be_moved_to_paper(assignment: Assignment) -> bool:
    """Whether printing may also set `on_paper`. Where that would need a regrade, only the settings can."""
    return not (
        assignment.on_paper or "on_paper" in fixed_settings(assignment) or needs_regrade(assignment, ["on_paper"])
    )


def faults(before: Assignment, after: Assignment, changed: Collection[str]) -> dict[str, str]:
    """Returns, by setting, why those that are named cannot take the values that `after` has."""
    if not changed:
        return {}
    result = copy(before)
    for name in changed:
        setattr(result, name, getattr(after, name))
    return _conflicts(result) | (_forbidden_changes(before, result) if before.pk else {})


def _conflicts(assignment: Assignment) -> dict[str, str]:
    opens, due = assignment.opens_at, assignment.due_at
    found = date_faults(opens_at=opens, due_at=due)
    if opens and due and due <= opens:
        found["due_at"] = "It must be due after it opens."
    by_day, steps = assignment.late_per_day is not None, bool(assignment.late_steps)
    late = "late_steps" if steps else "late_per_day"
    if by_day and steps:
        found[late] = "Give late credit by the day or by steps, not both."
    elif (by_day or steps) and assignment.minutes:
        found[late] = "A timed exam cannot be late. Give a student an extension instead."
    elif (by_day or steps) and not due:
        found[late] = "Late credit needs a due date."
    elif assignment.late_days and not by_day:
        found["late_days"] = "Give the percent lost for each day too. It may be 0."
    elif assignment.late_per_day == 0 and not assignment.late_days:
        found["late_days"] = "With no late penalty, say for how many days late answers are accepted."
    return found


def _forbidden_changes(before: Assignment, after: Assignment) -> dict[str, str]:
    found = {name: why for name, why in fixed_settings(before).items() if getattr(before, name) != getattr(after, name)}
    answered = before.is_answered
    fewer = after.attempts and (before.attempts is None or after.attempts < before.attempts)
    if answered and before.verdicts_at_once and fewer:
        found["attempts"] = "Students have answered, so attempts can be raised but not lowered."
    longer = after.minutes and before.minutes and after.minutes > before.minutes
    if after.minutes != before.minutes and not longer and (answered or before.sittings.exists()):
        found["minutes"] = "Students have started, so a time limit can only be made longer."
    with_release = copy(before)
    with_release.verdict_release = after.verdict_release
    if answered and with_release.verdicts_at_once != before.verdicts_at_once:
        found["verdict_release"] = "Students have answered, and this would change which of their answers counts."
    # A slip in the year would otherwise show every student the solutions.
    is_running = before.published_at and not before.has_closed()
    if is_running and after.due_at and after.due_at != before.due_at and after.due_at < timezone.now():
        found["due_at"] = 'That time has passed. To end the assignment at once, use "Close now".'
    return found

"""The pages on which an instructor builds and runs an assignment."""

from collections.abc import Callable
from copy import copy
from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from courses.assignments import building, outdated
from courses.assignments.bulk_marking import latest_progress, mark_in_bulk
from courses.assignments.forms.items import ItemsForm
from courses.assignments.forms.settings import AssignmentForm
from courses.assignments.settings import change_settings, create_assignment, reason_for, set_points_and_pools
from courses.assignments.views.correcting import preview_or_apply
from courses.errors import InvalidError, RefusedError
from courses.models import Assignment
from courses.scoring.schedule import schedule_of
from courses.web.access import in_assignment, in_course, posted, user_of
from courses.web.forms import add_faults

ACTIONS: dict[str, tuple[Callable[[Assignment], object], str]] = {
    "publish": (building.publish, "The assignment is published."),
    "unpublish": (building.unpublish, "The assignment is a draft again."),
    "close": (building.close, "The assignment is closed."),
    "reopen": (building.reopen, "The assignment is open again."),
    "delete": (building.delete, "The assignment is deleted."),
    **{
        f"release-{what}": (partial(building.release, what=what), f"The {what} are released.")
        for what in ("verdicts", "scores", "solutions")
    },
}
EXAM = {"minutes": 60, "verdict_release": Assignment.Verdicts.ON_CLOSE}


def new_assignment(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "instructor")
    form = AssignmentForm(
        posted(request), instance=Assignment(course=me.course), initial=EXAM if "exam" in request.GET else {}
    )
    if form.is_valid():
        return redirect("builder", create_assignment(form.instance).pk)
    return render(request, "assignments/settings.html", {"me": me, "form": form})


def settings(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, "instructor")
    form = AssignmentForm(posted(request), instance=copy(assignment))
    if request.POST.get("action") != "back" and form.is_valid():
        try:
            correction = change_settings(form.instance, form.changed_fields, user_of(request))
            if correction and (preview := preview_or_apply(request, me, correction, reason_for(form.changed_fields))):
                return preview
        except InvalidError as refusal:  # a student has begun since the form was checked
            add_faults(form, refusal.faults)
        else:
            messages.success(request, "The settings are saved.")
            return redirect("builder", assignment.pk)
    return render(request, "assignments/settings.html", {"me": me, "assignment": assignment, "form": form})


def builder(request: HttpRequest, assignment_id: int) -> HttpResponse:
    """Shows an assignment's problems and state, and handles the page's buttons.

    Every button on the page saves the points first, so none that were typed are lost.
    """
    me, assignment = in_assignment(request, assignment_id, "instructor")
    form = ItemsForm(assignment, assignment.items.select_related("revision__problem"), posted(request))
    if not form.is_valid():
        context = {"me": me, "assignment": assignment, "form": form} | _marking_context(assignment)
        return render(
            request, "assignments/builder.html", context | {"outdated": outdated.outdated_items(assignment.items.all())}
        )
    try:
        if set_points_and_pools(assignment, form.changed_placings, form.chosen_draws, user_of(request)):
            messages.success(request, "The points are saved.")
        return _handle_action(request, assignment, request.POST.get("action", ""))
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        return redirect("builder", assignment_id)


def _handle_action(request: HttpRequest, assignment: Assignment, action: str) -> HttpResponse:
    here = reverse("builder", args=[assignment.pk])
    verb, _, item_id = action.partition("-")
    item = next((item for item in assignment.items.all() if str(item.pk) == item_id), None)
    if item and verb == "remove":
        building.remove(item, user_of(request))
    elif item and verb in ("up", "down"):
        building.move(item, -1 if verb == "up" else 1)
        return redirect(f"{here}#item-{item.pk}")
    elif action == "add":
        return redirect(reverse("bank", query={"assignment": assignment.pk}))
    elif action == "mark":
        mark_in_bulk(assignment, user_of(request))
    elif action == "try":
        return redirect(assignment)
    elif action == "settings":
        return redirect("assignment_settings", assignment.pk)
    elif action in ACTIONS:
        change, done = ACTIONS[action]
        change(assignment)
        messages.success(request, done)
    return redirect(assignment.course if action == "delete" else here)


@require_safe
def marking(request: HttpRequest, assignment_id: int) -> HttpResponse:
    """Returns the panel on marking, which the builder polls during a bulk job."""
    _, assignment = in_assignment(request, assignment_id, "instructor")
    return render(request, "assignments/_marking.html", {"assignment": assignment} | _marking_context(assignment))


def _marking_context(assignment: Assignment) -> dict[str, object]:
    submissions, schedule = assignment.student_submissions, schedule_of(assignment)
    return {
        "progress": latest_progress(assignment),
        "released": schedule.releases(),
        "last_closes_at": None if schedule.has_closed_for_all() else schedule.last_closes_at,
        "received": submissions.count(),
        "unmarked": submissions.filter(marks=None).values("variant__work__enrolment").order_by().distinct().count(),
        "failed": submissions.filter(request__fault__gt="").count(),
    }


@require_POST
def restart_trial(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, "staff")
    building.restart_trial(assignment, me)
    messages.success(request, "Your trial starts again, with new numbers.")
    return redirect(assignment)

"""The pages on which an instructor builds and runs an assignment."""

from collections.abc import Callable
from copy import copy

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from courses import building
from courses.forms.assignments import AssignmentForm, PointsForm
from courses.models import Assignment
from courses.scores import rescore
from courses.views.access import in_assignment, in_course, posted
from grading.queue import progress

ACTIONS: dict[str, tuple[Callable[[Assignment], object], str]] = {
    "publish": (building.publish, "The assignment is published."),
    "unpublish": (building.unpublish, "The assignment is a draft again."),
    "close": (building.close, "The assignment is closed."),
    "reopen": (building.reopen, "The assignment is open again."),
    "release": (building.release_solutions, "The solutions are released."),
    "mark": (building.mark_in_bulk, ""),
    "delete": (building.delete, "The assignment is deleted."),
}


def new_assignment(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, staff=True)
    form = AssignmentForm(posted(request), instance=Assignment(course=me.course))
    if form.is_valid():
        return redirect("builder", form.save().pk)
    return render(request, "assignments/settings.html", {"me": me, "form": form})


def settings(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, staff=True)
    form = AssignmentForm(posted(request), instance=copy(assignment))
    if form.is_valid():
        with transaction.atomic():
            form.instance.save(update_fields=[*form.changed_data, "carried_percent"])
            if "units" in form.changed_data:
                building.discard_variants(assignment)
            rescore(assignment.scores.all())
        messages.success(request, "The settings are saved.")
        return redirect("builder", assignment.pk)
    return render(request, "assignments/settings.html", {"me": me, "assignment": assignment, "form": form})


def builder(request: HttpRequest, assignment_id: int) -> HttpResponse:
    """Every button on the page saves the points first, so none that were typed are lost."""
    me, assignment = in_assignment(request, assignment_id, staff=True)
    form = PointsForm(assignment.items.select_related("revision__problem"), posted(request))
    if not form.is_valid():
        context = {"me": me, "assignment": assignment, "form": form} | _marking(assignment)
        return render(request, "assignments/builder.html", context)
    with transaction.atomic():
        if form.save():
            rescore(assignment.scores.all())
            messages.success(request, "The points are saved.")
    try:
        return _act(request, assignment, request.POST.get("action", ""))
    except building.RefusedError as refusal:
        messages.error(request, str(refusal))
        return redirect("builder", assignment_id)


def _act(request: HttpRequest, assignment: Assignment, action: str) -> HttpResponse:
    here = reverse("builder", args=[assignment.pk])
    verb, _, item_id = action.partition("-")
    item = next((item for item in assignment.items.all() if str(item.pk) == item_id), None)
    if item and verb == "remove":
        building.remove(item)
    elif item and verb in ("up", "down"):
        building.move(item, -1 if verb == "up" else 1)
        return redirect(f"{here}#item-{item.pk}")
    elif action == "add":
        return redirect(reverse("bank", query={"assignment": assignment.pk}))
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
    _, assignment = in_assignment(request, assignment_id, staff=True)
    return render(request, "assignments/_marking.html", {"assignment": assignment} | _marking(assignment))


def _marking(assignment: Assignment) -> dict[str, object]:
    submissions = assignment.student_submissions
    return {
        "progress": progress(assignment.bulk_job) if assignment.bulk_job else None,
        "received": submissions.count(),
        "unmarked": submissions.filter(marks=None).values("variant__work__enrolment").order_by().distinct().count(),
        "failed": submissions.filter(request__fault__gt="").count(),
    }


@require_POST
def restart_trial(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, staff=True)
    building.restart_trial(assignment, me)
    messages.success(request, "Your trial starts again, with new numbers.")
    return redirect(assignment)

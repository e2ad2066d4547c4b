"""The floors that regrades have left on an assignment, and lifting them."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from courses.assignments import floors
from courses.errors import StaleError
from courses.permissions import require
from courses.web.access import as_id, in_assignment, user_of


def floor_list(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, "staff")
    action, ticked = request.POST.get("action"), set(map(as_id, request.POST.getlist("work")))
    if request.method == "POST":
        require(me, "instructor")
    if action == "lift":
        try:
            fell = floors.lift(assignment, {pk: request.POST.get(f"seen-{pk}") for pk in ticked}, user_of(request))
        except StaleError as refusal:
            messages.error(request, str(refusal))
        else:
            messages.success(request, f"The floors are lifted. Scores that fell: {fell}.")
            return redirect(request.path)
    found = sorted(
        floors.floors_in(assignment.student_work),
        key=lambda floor: (floor.record.work.enrolment.sort_key, floor.record.work.item.position),
    )
    holding, idle = [floor for floor in found if floor.points], [floor for floor in found if not floor.points]
    if action == "lift-idle":
        try:
            floors.lift(assignment, {floor.record.work.pk: floor.seen for floor in idle}, user_of(request))
            messages.success(request, "Those floors are lifted, and no score changed.")
        except StaleError as refusal:
            messages.error(request, str(refusal))
        return redirect(request.path)
    chosen = [floor for floor in holding if action == "all" or floor.record.work.pk in ticked]
    if action == "preview" and not chosen:
        messages.error(request, "Tick the floors to lift.")
    context = {"me": me, "assignment": assignment, "floors": chosen or holding, "previewing": bool(chosen)}
    return render(request, "assignments/floors.html", context | {"idle": len(idle)})

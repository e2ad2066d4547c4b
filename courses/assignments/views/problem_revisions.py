"""An own problem's published revisions, and the assignments that hold each."""

from dataclasses import dataclass

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from bank.revising import marks_differently
from courses.assignments import building, outdated
from courses.assignments.forms.corrections import revision_fingerprint
from courses.authoring import own_problems
from courses.authoring.differences import differences
from courses.errors import RefusedError
from courses.models import Enrolment, Item, OwnProblem
from courses.permissions import require
from courses.staleness import require_unchanged
from courses.web.access import as_id, in_problem, user_of


@dataclass(frozen=True)
class ProblemUse:
    """An assignment that holds the problem, in any course that the author teaches."""

    item: Item
    is_latest: bool
    is_outdated: bool  # it has an older key
    is_corrected: bool  # it has a key of its own, which the latest revision would undo
    is_opened: bool
    seen: str


def _problem_use(item: Item, own: OwnProblem) -> ProblemUse:
    latest, is_outdated = own.published or item.revision, bool(outdated.newer_than(item))
    is_corrected = not is_outdated and marks_differently(item.revision.file, latest.file)
    return ProblemUse(
        item,
        item.revision.text == latest.text,
        is_outdated,
        is_corrected,
        building.is_opened(item),
        revision_fingerprint(item),
    )


def revisions(request: HttpRequest, course_id: int, problem_id: int) -> HttpResponse:
    me, own = in_problem(request, course_id, problem_id, "staff")
    items = Item.objects.filter(assignment__course=me.course, revision__problem=own.problem)
    if request.method == "POST":
        require(me, "instructor")
        action = request.POST.get("action", "")
        try:
            if action == "delete":
                own_problems.delete(own)
                messages.success(request, f"{own} is deleted.")
                return redirect("own_problems", course_id)
            if action in ("share", "unshare"):
                OwnProblem.objects.filter(pk=own.pk).update(shared=action == "share")
            elif own.published:
                item = get_object_or_404(items, pk=as_id(request.POST.get("item", "")))
                require_unchanged(
                    request.POST.get("seen"), revision_fingerprint(item), "That assignment's problem was corrected"
                )
                building.replace_revision(item, own.published)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
        return redirect("problem_revisions", course_id, own.pk)
    taught = user_of(request).enrolments.filter(role=Enrolment.Role.INSTRUCTOR, dropped_at=None).values("course")
    everywhere = outdated.uses_of(own).select_related("assignment__course", "revision__problem")
    publications = list(own.publications.select_related("by"))
    wanted = as_id(request.GET.get("revision", ""))
    shown = next((one for one in publications if one.number == wanted), publications[0] if publications else None)
    before = next((one for one in publications if shown and one.number == shown.number - 1), None)
    context = {
        "me": me,
        "own": own,
        "publications": publications,
        "shown": shown,
        "before": before,
        "differences": differences(before.revision.text, shown.revision.text) if shown and before else [],
        "uses": [_problem_use(item, own) for item in everywhere.filter(assignment__course__in=taught)],
        "used": Item.objects.filter(revision__problem=own.problem).exists(),
        "told": len(outdated.outdated_items(everywhere.exclude(assignment__course__in=taught))),
        "choices": [one for one in me.course.assignments.exclude(items__in=items) if not one.has_closed()],
    }
    return render(request, "assignments/problem_revisions.html", context)

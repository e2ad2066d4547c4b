"""A course's own problems: the list, starting one, files in and out, and the published revisions."""

from dataclasses import dataclass

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_POST, require_safe

from bank import catalogue, pictures
from bank.errors import ProblemError
from bank.revising import marks_differently
from courses import authoring, building, library, outdated, problem_sets
from courses.building import RefusedError
from courses.differences import differences
from courses.forms.corrections import seen_of
from courses.models import Enrolment, Item, OwnProblem
from courses.staleness import require_unchanged
from courses.views.access import Need, as_id, in_course, require, user_of
from courses.views.uploading import problem_files


def in_problem(request: HttpRequest, course_id: int, problem_id: int, need: Need) -> tuple[Enrolment, OwnProblem]:
    me = in_course(request, course_id, need)
    return me, get_object_or_404(me.course.problems, pk=problem_id)


@require_safe
def problems(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "staff")
    context = {"me": me, "problems": me.course.problems.select_related("published", "saved_by")}
    return render(request, "authoring/list.html", context)


def new(request: HttpRequest, course_id: int) -> HttpResponse:
    me, user = in_course(request, course_id, "instructor"), user_of(request)
    starters = catalogue.starters()
    if request.method != "POST":
        return render(request, "authoring/new.html", {"me": me, "starters": starters.items()})
    slug, among = request.POST.get("slug", ""), library.for_user(user)
    file = starters.get(request.POST.get("starter", "")) or library.find(slug, among)
    if not file:
        raise Http404
    origin = slug if slug in catalogue.slugs() else ""
    if slug and not origin:
        origin = among.filter(problem__slug=slug).values_list("copied_from", flat=True).first() or ""
    try:
        return redirect(authoring.create(me.course, user, file.text, origin))
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        return redirect("own_problems", course_id)


@require_POST
def upload(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "instructor")
    files = problem_files(request)
    try:
        counts = problem_sets.upload(me.course, user_of(request), files, "replace" in request.POST)
    except (ProblemError, RefusedError) as fault:
        messages.error(request, f"Nothing was uploaded: {fault}")
    else:
        done = ", ".join(f"{count} {what}" for what, count in counts.items())
        messages.success(request, f"Uploaded: {done}. Open each draft to check and publish it.")
    return redirect("own_problems", course_id)


def _attachment(content: str | bytes, name: str) -> HttpResponse:
    kind = "application/zip" if name.endswith(".zip") else "application/toml; charset=utf-8"
    return HttpResponse(content, kind, headers={"Content-Disposition": content_disposition_header(True, name)})


@require_safe
def download_all(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "staff")
    return _attachment(problem_sets.packed(me.course.problems.iterator(50)), "problems.zip")


@require_safe
def download(request: HttpRequest, course_id: int, problem_id: int) -> HttpResponse:
    _, own = in_problem(request, course_id, problem_id, "staff")
    if pictures.named_in(own.draft):
        return _attachment(problem_sets.packed([own]), f"{problem_sets.file_name(own)}.zip")
    return _attachment(own.draft, f"{problem_sets.file_name(own)}.toml")


@dataclass(frozen=True)
class Use:
    """An assignment that holds the problem, in any course that the author teaches."""

    item: Item
    is_latest: bool
    is_outdated: bool  # it has an older key
    is_corrected: bool  # it has a key of its own, which the latest revision would undo
    is_opened: bool
    seen: str


def _use(item: Item, own: OwnProblem) -> Use:
    latest, is_outdated = own.published or item.revision, bool(outdated.newer_than(item))
    is_corrected = not is_outdated and marks_differently(item.revision.file, latest.file)
    return Use(
        item, item.revision.text == latest.text, is_outdated, is_corrected, building.is_opened(item), seen_of(item)
    )


def revisions(request: HttpRequest, course_id: int, problem_id: int) -> HttpResponse:
    me, own = in_problem(request, course_id, problem_id, "staff")
    items = Item.objects.filter(assignment__course=me.course, revision__problem=own.problem)
    if request.method == "POST":
        require(me, "instructor")
        action = request.POST.get("action", "")
        try:
            if action == "delete":
                authoring.delete(own)
                messages.success(request, f"{own} is deleted.")
                return redirect("own_problems", course_id)
            if action in ("share", "unshare"):
                OwnProblem.objects.filter(pk=own.pk).update(shared=action == "share")
            elif own.published:
                item = get_object_or_404(items, pk=as_id(request.POST.get("item", "")))
                require_unchanged(request.POST.get("seen"), seen_of(item), "That assignment's problem was corrected")
                building.repin(item, own.published)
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
        "uses": [_use(item, own) for item in everywhere.filter(assignment__course__in=taught)],
        "used": Item.objects.filter(revision__problem=own.problem).exists(),
        "told": len(outdated.among(everywhere.exclude(assignment__course__in=taught))),
        "choices": [one for one in me.course.assignments.exclude(items__in=items) if not one.has_closed()],
    }
    return render(request, "authoring/revisions.html", context)

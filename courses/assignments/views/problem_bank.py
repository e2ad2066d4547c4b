"""The bank, as an instructor browses it and picks from it."""

import secrets
from functools import lru_cache

from django.contrib import messages
from django.db.models import F
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from bank import catalogue
from bank.instance import draw
from bank.presentation import question, solution
from bank.problem_file import ProblemFile
from bank.units.quantity import System
from bank.working import Picture
from courses.assignments import building
from courses.authoring import library
from courses.errors import RefusedError
from courses.models import Assignment, Enrolment
from courses.scoring.drawings import as_drawn_in
from courses.web.access import as_id, in_assignment, require_instructor, user_of


@lru_cache(maxsize=512)
def _picture(file: ProblemFile) -> tuple[str | bytes, str]:
    """Returns a problem's thumbnail, and its media type."""
    asked = question(draw(file))
    if not asked.figures and (own := [one for one in asked.exhibits if isinstance(one, Picture)]):
        return own[0].data, own[0].media_type
    blank = '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'
    return asked.figures[0].svg if asked.figures else blank, "image/svg+xml"


def _problem_or_404(request: HttpRequest, slug: str) -> ProblemFile:
    file = library.find(slug, library.for_user(require_instructor(request)))
    if not file:
        raise Http404
    return file


@require_safe
def thumbnail(request: HttpRequest, slug: str) -> HttpResponse:
    """Serves a problem's thumbnail by itself, so that the list draws only those that are scrolled to."""
    require_instructor(request)
    file = catalogue.starters().get(slug.removeprefix("starters/")) or _problem_or_404(request, slug)
    caching = "no-store" if slug.startswith("own/") else "private, max-age=3600"
    return HttpResponse(*_picture(file), headers={"Cache-Control": caching})


def _picking_context(request: HttpRequest) -> dict[str, object]:
    """Returns the context for the assignment that problems are being picked for, if any."""
    require_instructor(request)
    assignment_id = as_id(request.GET.get("assignment", ""))
    if not assignment_id:
        return {}
    me, assignment = in_assignment(request, assignment_id, "instructor")
    added = set(assignment.items.values_list("revision__problem__slug", flat=True))
    return {"me": me, "assignment": assignment, "added": added}


@require_safe
def bank(request: HttpRequest) -> HttpResponse:
    context = _picking_context(request)
    words, topic = request.GET.get("q", "")[:200], request.GET.get("topic", "")
    target = context.get("assignment")
    among = library.for_course(target.course) if isinstance(target, Assignment) else library.for_user(user_of(request))
    found, topics = library.search(among, words, topic)
    context |= {"words": words, "topic": topic, "topics": topics, "found": found}
    return render(request, "assignments/bank/list.html", context)


@require_safe
def preview(request: HttpRequest, slug: str) -> HttpResponse:
    context = _picking_context(request)
    file, target = _problem_or_404(request, slug), context.get("assignment")
    context |= _variant_context(request, file, target if isinstance(target, Assignment) else None)
    own = Assignment.objects.filter(
        course__enrolments__user=require_instructor(request), course__enrolments__role=Enrolment.Role.INSTRUCTOR
    )
    drafts_first = own.select_related("course").order_by(F("published_at").desc(nulls_first=True), "-pk")
    context |= {"slug": slug, "choices": [choice for choice in drafts_first if not choice.has_closed()]}
    places = user_of(request).enrolments.filter(role=Enrolment.Role.INSTRUCTOR, dropped_at=None)
    context["courses"] = [place.course for place in places.select_related("course").order_by("-course")]
    return render(request, "assignments/bank/preview.html", context)


@require_safe
def pinned_preview(request: HttpRequest, assignment_id: int, item_id: int) -> HttpResponse:
    """Previews the revision that an assignment uses, which the bank may have moved on from."""
    me, assignment = in_assignment(request, assignment_id, "staff")
    item = get_object_or_404(assignment.items, pk=item_id)
    context = {"me": me, "assignment": assignment, "item": item}
    return render(
        request, "assignments/bank/preview.html", context | _variant_context(request, item.revision.file, assignment)
    )


def _variant_context(request: HttpRequest, problem: ProblemFile, assignment: Assignment | None) -> dict[str, object]:
    units: System = "us" if (request.GET.get("units") or (assignment and assignment.units)) == "us" else "si"
    instance = draw(problem, as_id(request.GET.get("seed", "")), units)
    if assignment:
        instance = as_drawn_in(assignment.course, instance)
    return {
        "instance": instance,
        "question": question(instance),
        "solution": solution(instance),
        "another_seed": secrets.randbelow(10**6),
    }


@require_POST
def add(request: HttpRequest) -> HttpResponse:
    _, assignment = in_assignment(request, as_id(request.POST.get("assignment", "")), "instructor")
    slug = request.POST.get("slug", "")
    _problem_or_404(request, slug)
    try:
        building.add_problem(assignment, slug)
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    if request.POST.get("then") == "builder":
        return redirect("builder", assignment.pk)
    search = {key: request.POST[key] for key in ("q", "topic") if request.POST.get(key)}
    return redirect(reverse("bank", query={"assignment": assignment.pk, **search}))

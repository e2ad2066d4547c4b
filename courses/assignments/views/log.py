"""An assignment's log of changes."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from courses.web.access import in_assignment

PAGE = 100


@require_safe
def log(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, "staff")
    changes = assignment.changes.exclude(enrolment__role__in=("instructor", "assistant")).select_related(
        "by", "enrolment"
    )
    everything = "all" in request.GET
    page = Paginator(changes if everything else changes.exclude(by=None), PAGE).get_page(request.GET.get("page"))
    context = {"me": me, "assignment": assignment, "page": page, "everything": everything}
    return render(request, "assignments/log.html", context)

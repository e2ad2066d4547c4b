"""An assignment's results, for its staff."""

from typing import NamedTuple

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from courses.insights.parts import FEWEST_TO_DISCRIMINATE
from courses.insights.report import report
from courses.insights.spread import Band
from courses.scoring.schedule import schedule_of
from courses.web.access import in_assignment

UNREAD_PAGE = 25
# In pixels. Across, the plot is in percent, so that it fits any screen and its text keeps its size.
BASELINE, TALLEST = 170, 145


class Column(NamedTuple):
    band: Band
    top: int
    height: int


def _columns(bands: list[Band]) -> list[Column]:
    most = max(band.students for band in bands)
    heights = (-(-TALLEST * band.students // most) for band in bands)
    return [Column(band, BASELINE - height, height) for band, height in zip(bands, heights, strict=True)]


@require_safe
def insights(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, "staff")
    found = report(assignment)
    context = {
        "me": me,
        "assignment": assignment,
        "report": found,
        "answered": any(part.answered for part in found.parts),
        "columns": _columns(found.spread.bands) if found.spread.scores and found.spread.out_of else [],
        "baseline": BASELINE,
        "closed": schedule_of(assignment).has_closed_for_all(),
        "fewest": FEWEST_TO_DISCRIMINATE,
        "page": Paginator(found.unread, UNREAD_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "insights/results.html", context)

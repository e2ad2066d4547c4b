"""Shows how the text in an answer field would be read, as it is typed."""

from contextlib import suppress

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

from bank.errors import ProblemError
from bank.instance import Instance
from bank.steps import Step
from bank.text import maths
from grading.marking import read
from grading.parts import marker
from grading.parts.drawn import DrawingMarker
from grading.reading.text import UnreadableError
from grading.verdicts import Judgement


def preview_reading(request: HttpRequest, instance: Instance, decimal_comma: bool) -> HttpResponse:
    part = request.GET.get("part", "")
    context: dict[str, object] = {}
    if part in instance.problem.parts and "axis" in request.GET:
        return _cell_reading(request, instance, instance.problem.parts[part], decimal_comma)
    if part in instance.problem.parts:
        outcome = read(instance, part, request.GET.get("typed", ""), decimal_comma)
        if isinstance(outcome, Judgement):
            context["refusal"] = outcome.feedback
        else:
            context["reading"] = outcome
            with suppress(ProblemError):
                context["typeset"] = outcome.latex and maths.mathml(outcome.latex, True)
    return render(request, "answering/_reading.html", context)


def _cell_reading(request: HttpRequest, instance: Instance, step: Step, decimal_comma: bool) -> JsonResponse:
    """Returns where a cell of a drawing's table lies on its axis, so that the page needs no reader of units."""
    if not isinstance(reader := marker(step.kind), DrawingMarker):
        raise Http404
    try:
        value = reader.read_cell(instance, step, request.GET["axis"], request.GET.get("typed", ""), decimal_comma)
    except UnreadableError as error:
        return JsonResponse({"refusal": str(error)})
    return JsonResponse({"value": value})

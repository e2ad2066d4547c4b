"""Endless variants of the bank's problems, marked at once. Nothing is stored."""

from dataclasses import replace
from decimal import Decimal

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from bank.instance import Instance
from bank.presentation import parts, question, solution
from bank.units.quantity import System
from courses.answering.part_status import PartStatus
from courses.models import Enrolment
from courses.practice import problems
from courses.practice.problems import PracticeVariant
from courses.scoring.drawings import as_drawn_in, drawings_on
from courses.scoring.policy import points_earned
from courses.scoring.typed_text import storable
from courses.web.access import in_course, user_of
from courses.web.live_reading import preview_reading
from grading.marking import Sheet, mark
from grading.verdicts import MarkingSettings, Verdict

IN_EXAM = "Practice is closed while your exam's clock is running."
NO_SUCH = "There is no such practice problem. Pick a topic to get another."


def _member(request: HttpRequest, course_id: int) -> Enrolment:
    me = in_course(request, course_id)
    if not me.course.practice:
        raise Http404
    return me


@require_safe
def topics(request: HttpRequest, course_id: int) -> HttpResponse:
    me, user, topic = _member(request, course_id), user_of(request), request.GET.get("topic")
    units: System = "us" if request.GET.get("units") == "us" else "si"
    shut = IN_EXAM if problems.is_sitting_an_exam(user) else ""
    if topic and not shut:
        if ticket := PracticeVariant.at_random(user, topic, units, request.GET.get("after", "")):
            return redirect("practice_problem", course_id, ticket)
        messages.warning(request, "That topic has nothing to practise just now. Pick another.")
    context = {"me": me, "topics": problems.topics(), "units": units, "shut": shut}
    return render(request, "practice/topics.html", context)


def problem(request: HttpRequest, course_id: int, ticket: str) -> HttpResponse:
    me, user, sent = _member(request, course_id), user_of(request), request.method == "POST"
    in_place = sent and request.headers.get("HX-Request")
    in_exam = problems.is_sitting_an_exam(user)
    found = None if in_exam else PracticeVariant.read(user, ticket)
    if not found:
        if in_place:
            return render(request, "practice/_update.html", {"refusal": IN_EXAM if in_exam else NO_SUCH, "sent": True})
        if not in_exam:
            messages.warning(request, NO_SUCH)
        return redirect("practice", course_id)

    instance = as_drawn_in(me.course, found.instance)
    typed = {part: storable(", ".join(request.POST.getlist(f"part-{part}"))) for part in instance.problem.parts}
    sheet = Sheet(typed, me.course.decimal_comma)
    shown, solved = _statuses(instance, sheet), "solution" in request.POST
    empty = sent and not solved and not any(status.state for status in shown)
    context = {
        "me": me,
        "parts": shown,
        "earned": None,  # practice earns no points
        "sent": sent,
        "refusal": "Type an answer to check." if empty else "",
        "solution": solution(instance, drawings_on(instance, sheet)) if solved else None,
    }
    if in_place:
        return render(request, "practice/_update.html", context)
    context |= {
        "question": question(instance),
        "ticket": found,
        "topic": problems.topic_of(found.slug),
        "new_numbers": replace(found, seed=problems.new_seed()),
        "systems": [("SI", replace(found, units="si")), ("US customary", replace(found, units="us"))],
    }
    return render(request, "practice/problem.html", context)


@require_safe
def reading(request: HttpRequest, course_id: int, ticket: str) -> HttpResponse:
    me, user = _member(request, course_id), user_of(request)
    found = None if problems.is_sitting_an_exam(user) else PracticeVariant.read(user, ticket)
    return preview_reading(request, found.instance, me.course.decimal_comma) if found else HttpResponse()


def _statuses(instance: Instance, sheet: Sheet) -> list[PartStatus]:
    """Marks the answers, and returns each part's status.

    No part locks, because a locked choice is not sent again and nothing here remembers it.
    """
    judgements, found = mark(instance, sheet, MarkingSettings()), []
    for part in parts(instance):
        judged, points = judgements[part.name], Decimal(f"{instance.problem.parts[part.name].points:.2f}")
        found.append(
            PartStatus(
                part,
                points,
                typed=sheet.answers[part.name],
                state="" if judged.verdict is Verdict.BLANK else judged.outcome,
                read_as=judged.read_as,
                feedback=judged.remarks(),
                earned=points_earned(points, [(1, judged.credit)]) if judged.verdict.uses_attempt else None,
            )
        )
    return found

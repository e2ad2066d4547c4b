"""An assignment as a student meets it. Staff get the same pages, as a trial."""

from contextlib import suppress
from dataclasses import replace
from datetime import timedelta

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from bank.errors import ProblemError
from bank.presentation import question, solution
from bank.text import maths
from courses.answering import NotAcceptedError, submit, work_for
from courses.models import Assignment, Enrolment, Work
from courses.scores import record_of, records
from courses.views.access import in_assignment
from courses.views.part_status import statuses
from grading.marking import read
from grading.verdicts import Judgement


def _shows_verdicts(me: Enrolment, assignment: Assignment) -> bool:
    return me.is_staff or assignment.shows_verdicts


def _closed(me: Enrolment, assignment: Assignment) -> bool:
    return not me.is_staff and assignment.has_closed()


@require_safe
def assignment(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id)
    own = records(me.work.filter(item__assignment=assignment))
    found = {record.work.item_id: record for record in own if record.started}
    context = {
        "me": me,
        "assignment": assignment,
        "rows": [(item, found.get(item.pk)) for item in assignment.items.select_related("revision")],
        "score": me.scores.filter(assignment=assignment).first(),
        "answered": sum(record.answered for record in own),
        "shows_verdicts": _shows_verdicts(me, assignment),
    }
    return render(request, "answering/assignment.html", context)


def problem(request: HttpRequest, assignment_id: int, item_id: int) -> HttpResponse:
    received_at = timezone.now()
    me, assignment = in_assignment(request, assignment_id)
    items = list(assignment.items.select_related("revision"))
    item = next((item for item in items if item.pk == item_id), None)
    if item is None:
        raise Http404
    work = work_for(me, item)
    work.item, work.enrolment = item, me

    typed, refusal = {}, ""
    if request.method == "POST":
        typed = {part: ", ".join(request.POST.getlist(f"part-{part}")) for part in item.revision.file.parts}
        untouched = [part for part, text in typed.items() if text == request.POST.get(f"shown-{part}") and text]
        try:
            submit(work, typed, received_at, untouched)
        except NotAcceptedError as error:
            refusal = str(error)
        if request.headers.get("HX-Request"):
            return render(request, "answering/_update.html", _status(work) | {"refusal": refusal, "sent": True})
        if not refusal:
            return redirect(item)

    index, instance = items.index(item), work.variant.instance
    context = _status(work, typed) | {
        "question": question(instance),
        "solution": solution(instance) if me.is_staff or assignment.shows_solutions else None,
        "refusal": refusal,
        "items": items,
        "number": index + 1,
        "previous": items[index - 1] if index else None,
        "next": items[index + 1] if index + 1 < len(items) else None,
    }
    return render(request, "answering/problem.html", context)


@require_safe
def status(request: HttpRequest, assignment_id: int, item_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id)
    work = get_object_or_404(me.work.select_related("item"), item=item_id, item__assignment=assignment)
    work.item.assignment = assignment
    return render(request, "answering/_update.html", _status(work))


@require_safe
def reading(request: HttpRequest, assignment_id: int, item_id: int) -> HttpResponse:
    """How the text in a field would be read. Nothing is stored or judged."""
    me, assignment = in_assignment(request, assignment_id)
    work = get_object_or_404(me.work.select_related("variant__revision"), item=item_id, item__assignment=assignment)
    instance, part = work.variant.instance, request.GET.get("part", "")
    context: dict[str, object] = {}
    if part in instance.problem.parts:
        outcome = read(instance, part, request.GET.get("typed", ""), me.course.decimal_comma)
        if isinstance(outcome, Judgement):
            context["refusal"] = outcome.feedback
        else:
            context["reading"] = outcome
            with suppress(ProblemError):
                context["typeset"] = outcome.latex and maths.mathml(outcome.latex, True)
    return render(request, "answering/_reading.html", context)


def _status(work: Work, typed: dict[str, str] | None = None) -> dict[str, object]:
    me, item, assignment = work.enrolment, work.item, work.item.assignment
    record, shown, closed = record_of(work), _shows_verdicts(me, assignment), _closed(me, assignment)
    parts = [
        replace(status, unsent=(typed or {}).get(status.part.name, "")) for status in statuses(record, shown, closed)
    ]
    last = work.variant.submissions.last()
    waiting = record.pending and (me.is_staff or not assignment.in_bulk)
    return {
        "me": me,
        "assignment": assignment,
        "item": item,
        "parts": parts,
        "closed": closed,
        "finished": all(status.locked for status in parts),
        "earned": record.points if shown and record.started and not record.pending else None,
        "last_received": last and last.received_at,
        "poll_ms": _poll_ms(timezone.now() - last.received_at) if last and waiting else None,
    }


def _poll_ms(waited: timedelta) -> int:
    """Quick while a verdict is likely, then slower, so that a stalled queue is not also flooded."""
    return 150 if waited < timedelta(seconds=2) else 1000 if waited < timedelta(seconds=20) else 5000

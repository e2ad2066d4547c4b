"""A problem as a student meets it. Staff get the same pages, as a trial."""

from dataclasses import replace
from datetime import timedelta

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from bank.presentation import question, solution
from courses.answering import exams, queries
from courses.answering.edits import LAST_SECONDS, milliseconds
from courses.answering.forms import QueryForm
from courses.answering.part_status import part_statuses
from courses.answering.submitting import open_problem, submit
from courses.answering.views.autosave import posted_answers, posted_origins, require_same_numbers
from courses.errors import NotAcceptedError
from courses.models import Work
from courses.scoring.drawings import as_drawn_in, own_drawings
from courses.scoring.records import record_of
from courses.scoring.schedule import Access
from courses.web.access import in_assignment, own_access, own_work, posted, takes_answers
from courses.web.live_reading import preview_reading
from grading.queue import wait_for_marks


@takes_answers
def problem(request: HttpRequest, assignment_id: int, item_id: int) -> HttpResponse:
    """Shows a problem, and takes the answers that are posted to it."""
    me, assignment = in_assignment(request, assignment_id)
    access = own_access(request, me, assignment)
    work, items = open_problem(access, item_id)
    in_place = request.method == "POST" and request.headers.get("HX-Request")
    if not work:
        if in_place:
            refusal = "Your time is up" if access.closed else "Start again from the overview"
            context = {"refusal": f"{refusal}. These answers were not accepted.", "sent": True}
            return render(request, "answering/_update.html", context)
        return redirect(assignment)
    item, typed, refusal = work.item, {}, ""
    if request.method == "POST":
        typed = posted_answers(request, work)
        untouched = [part for part, text in typed.items() if text == request.POST.get(f"shown-{part}")]
        try:
            require_same_numbers(request, work)
            sent = submit(work, typed, access.now, untouched, access, posted_origins(request, typed))
            if sent and access.shows_verdicts:
                wait_for_marks(sent, settings.VERDICT_WAIT)
        except NotAcceptedError as error:
            refusal = str(error)
        if in_place:
            return render(
                request, "answering/_update.html", _status_context(work, access) | {"refusal": refusal, "sent": True}
            )
        if not refusal:
            return redirect(item)
    elif access.closed and work.draft_at:
        exams.submit_expired_drafts(Work.objects.filter(pk=work.pk))

    index, instance = items.index(item), as_drawn_in(me.course, work.variant.instance)
    page = _status_context(work, access, typed) | {
        "question": question(instance),
        "solution": solution(instance, own_drawings(record_of(work))) if access.shows_solutions else None,
        "refusal": refusal,
        "last_seconds": LAST_SECONDS,
        "items": items,
        "number": index + 1,
        "previous": items[index - 1] if index else None,
        "next": items[index + 1] if index + 1 < len(items) else None,
    }
    response = render(request, "answering/problem.html", page)
    response["Server-Timing"] = f"now;desc={milliseconds(timezone.now())}"  # the page times its typing by this
    return response


@require_safe
def status(request: HttpRequest, assignment_id: int, item_id: int) -> HttpResponse:
    """Returns the parts' verdicts, for a page that polls while they are being marked."""
    work, access = own_work(request, assignment_id, item_id)
    return render(request, "answering/_update.html", _status_context(work, access) if access.shows_problems else {})


@require_safe
def reading(request: HttpRequest, assignment_id: int, item_id: int) -> HttpResponse:
    """Shows how the text in a field would be read. Nothing is stored or judged."""
    work, access = own_work(request, assignment_id, item_id)
    if not access.shows_problems:
        return HttpResponse()
    return preview_reading(request, work.variant.instance, access.person.course.decimal_comma)


def query(request: HttpRequest, assignment_id: int, item_id: int, part: str) -> HttpResponse:
    """Shows and takes the form in which a student questions a part's mark."""
    work, access = own_work(request, assignment_id, item_id)
    asked, form = queries.queried_part(work, access, part), QueryForm(posted(request))
    if form.is_valid():
        try:
            queries.ask(work, access, part, form.cleaned_data["text"])
        except NotAcceptedError as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, "Your query is sent. The reply will appear under the part.")
            return redirect(f"{work.item.get_absolute_url()}#part-{asked.letter}")
    latest = record_of(work).parts[part].latest
    context = {"me": access.person, "item": work.item, "part": asked, "latest": latest, "form": form}
    return render(request, "answering/query.html", context)


def _status_context(work: Work, access: Access, typed: dict[str, str] | None = None) -> dict[str, object]:
    me, item, assignment = work.enrolment, work.item, work.item.assignment
    record = record_of(work)
    shown = [
        replace(status, unsent=(typed or {}).get(status.part.name, "")) for status in part_statuses(record, access)
    ]
    last = record.submissions[-1] if record.submissions else None
    waiting = any(status.state == "waiting" for status in shown)
    scored = access.shows_scores and (record.started or item.full_marks) and not record.marking
    return {
        "me": me,
        "assignment": assignment,
        "access": access,
        "item": item,
        "work_id": work.pk,
        "parts": shown,
        "closed": access.closed,
        "finished": all(status.locked for status in shown),
        "earned": record.points if scored else None,
        "bonus_note": record.bonus_note if scored else "",
        "last_received": last and last.received_at,
        "poll_ms": _poll_ms(timezone.now() - last.received_at) if last and waiting else None,
    }


def _poll_ms(waited: timedelta) -> int:
    """Returns how long the page should wait before it asks for verdicts again.

    Quick while a verdict is likely, then slower, so that a stalled queue is not also flooded.
    """
    return 150 if waited < timedelta(seconds=2) else 1000 if waited < timedelta(seconds=20) else 5000

"""The requests with which a page saves typing as it goes, and asks how much time is left."""

from collections.abc import Iterable

from django.http import HttpRequest, JsonResponse
from django.template.loader import render_to_string
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from courses.answering import drafts, exams
from courses.answering.edits import EditOrigin, milliseconds
from courses.answering.submitting import NEW_NUMBERS, save_sketches
from courses.errors import NotAcceptedError
from courses.models import Work
from courses.scoring.schedule import Access
from courses.scoring.typed_text import storable
from courses.web.access import as_id, in_assignment, own_access, own_work, takes_answers
from courses.web.template_tags import hour

PAGE_ID_LENGTH = 32


def posted_answers(request: HttpRequest, work: Work) -> dict[str, str]:
    """Returns the posted text of each part, with a choice's ticked options joined by commas."""
    fields = {part: f"part-{part}" for part in work.item.revision.file.parts}
    return {part: ", ".join(request.POST.getlist(field)) for part, field in fields.items() if field in request.POST}


def posted_origins(request: HttpRequest, parts: Iterable[str]) -> dict[str, EditOrigin]:
    """Returns what the page says of when and where each part was typed."""
    posted = request.POST
    return {
        part: EditOrigin(
            as_id(posted.get(f"at-{part}", "")) or None,
            storable(posted.get(f"page-{part}", ""))[:PAGE_ID_LENGTH],
            posted.get(f"base-{part}"),
            f"confirmed-{part}" in posted,
        )
        for part in parts
    }


def require_same_numbers(request: HttpRequest, work: Work) -> None:
    """Refuses a post from a page that shows another variant.

    A page that was open when staff gave new numbers would spend attempts on the old ones.
    """
    if request.POST.get("work", str(work.pk)) != str(work.pk):
        raise NotAcceptedError(NEW_NUMBERS)


@takes_answers
@require_POST
def sketches(request: HttpRequest, assignment_id: int, item_id: int) -> JsonResponse:
    """Saves drawings as they are made, outside a timed exam."""
    work, access = own_work(request, assignment_id, item_id)
    try:
        require_same_numbers(request, work)
        typed = posted_answers(request, work)
        save_sketches(work, typed, access, posted_origins(request, typed))
    except NotAcceptedError as error:
        return JsonResponse({"refusal": str(error)}, status=409)
    return JsonResponse(_notes_json(request, work, access))


@takes_answers
@require_POST
def draft(request: HttpRequest, assignment_id: int, item_id: int) -> JsonResponse:
    """Saves typing in a timed exam, and tells the page what the server's clock says."""
    work, access = own_work(request, assignment_id, item_id)
    typed = posted_answers(request, work)
    try:
        require_same_numbers(request, work)
        if not access.clock_is_running:
            raise NotAcceptedError("Your time is up.")
        if typed:
            exams.save_draft(work, typed, access, posted_origins(request, typed))
    except NotAcceptedError as error:
        return JsonResponse({"refusal": str(error), "kept": _keep_late(request, work, access, typed)}, status=409)
    if "notes" not in request.POST:
        return JsonResponse({"secondsLeft": access.seconds_left})
    return JsonResponse(_notes_json(request, work, access) | _clock_json(access))


@require_safe
def clock(request: HttpRequest, assignment_id: int) -> JsonResponse:
    """Tells an exam's overview how much time is left. That page has nothing to save, but must hear of added minutes."""
    access = own_access(request, *in_assignment(request, assignment_id))
    return JsonResponse(_clock_json(access)) if access.clock_is_running else JsonResponse({}, status=409)


def _clock_json(access: Access) -> dict[str, object]:
    assert access.ends_at
    now = timezone.now()  # not the request's arrival, since it may have waited
    left = (access.ends_at - now).total_seconds()
    return {"secondsLeft": left, "endsAt": hour(timezone.localtime(access.ends_at)), "serverTime": milliseconds(now)}


def _keep_late(request: HttpRequest, work: Work, access: Access, typed: dict[str, str]) -> bool:
    """Sets aside typing that was refused, and returns whether the browser may forget it.

    It may not if someone else has signed in there.
    """
    theirs = Work.including_replaced.filter(
        enrolment=access.person, item=work.item, pk=as_id(request.POST.get("work", str(work.pk)))
    )
    if not (work.item.assignment.minutes and (typed_on := theirs.first())):
        return False
    typed_on.item = work.item
    exams.keep_late_typing(typed_on, typed, access.now)
    return True


def _notes_json(request: HttpRequest, work: Work, access: Access) -> dict[str, object]:
    """Dismisses a version if asked to, and renders each field's notes, which another page may have changed."""
    if number := as_id(request.POST.get("dismiss", "")):
        drafts.dismiss(work, number)
    work.refresh_from_db(fields=["draft", "draft_at", "sketches", "edits"])
    found, steps = (
        drafts.field_notes(work, work.variant.submissions.all(), access.clock_is_running),
        work.item.revision.file.parts,
    )
    return {
        "notes": {
            part: render_to_string(
                "answering/_notes.html", {"notes": notes, "saved": notes.field.text, "drawn": steps[part].drawn}
            )
            for part, notes in found.items()
        },
        "conflicts": [part for part, notes in found.items() if notes.others],
    }

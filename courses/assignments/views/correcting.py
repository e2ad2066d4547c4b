"""The pages for correcting a problem or a setting, with a preview of who would gain and lose."""

from collections.abc import Sequence

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from bank.revising import marks_differently
from courses.assignments import adjusting, outdated, regrading
from courses.assignments.correcting import own_problem_of, publish_correction
from courses.assignments.forms.corrections import CorrectionForm
from courses.assignments.regrading import Correction, UnseenLossError
from courses.authoring.differences import differences
from courses.errors import RefusedError, StaleError
from courses.models import Enrolment, Item, OwnProblem
from courses.scoring.scores import Cause
from courses.web.access import as_id, in_assignment, posted, user_of

CHOICES = ("csrfmiddlewaretoken", "confirm", "allow_losses", "refund", "action", "losers")


def preview_or_apply(
    request: HttpRequest, me: Enrolment, correction: Correction, reason: str, notes: Sequence[str] = ()
) -> HttpResponse | None:
    """Returns the regrade's preview, which posts the same form again, or applies the correction and returns None.

    A change of settings that affects nobody is applied without a preview.
    """
    cause, form = Cause(reason, user_of(request)), request.POST
    try:
        if "confirm" in form:
            shown = set(map(as_id, form["losers"].split())) if "losers" in form else None
            regrading.apply(correction, cause, keep="allow_losses" not in form, refund="refund" in form, losers=shown)
            return None
        outcomes = regrading.preview(correction)
        if not outcomes and not correction.file:
            regrading.apply(correction, cause, keep=False, losers=())
            return None
    except UnseenLossError as refusal:
        messages.error(request, str(refusal))
        outcomes = regrading.preview(correction)
    losers = [outcome.student.pk for outcome in outcomes if outcome.loses]
    context = {
        "me": me,
        "assignment": correction.assignment,
        "item": correction.item,
        "notes": notes,
        "outcomes": outcomes,
        "gainers": sum(outcome.protected > outcome.before for outcome in outcomes),
        "losers": len(losers),
        "refunded": sum(bool(outcome.refunded) for outcome in outcomes),
        "carried": [
            *((name, value) for name, values in form.lists() for value in values if name not in CHOICES),
            ("losers", " ".join(map(str, losers))),
        ],
    }
    return render(request, "assignments/regrade.html", context)


def correct(request: HttpRequest, assignment_id: int, item_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, "instructor")
    item = get_object_or_404(assignment.items.select_related("revision__problem"), pk=item_id)
    action = request.POST.get("action")
    if action in ("full-marks", "usual-marks", "keep-version"):
        return _handle_action(request, item, action)
    latest = outdated.latest_of(item)
    in_bank = latest.file if latest and latest.is_open_to(user_of(request), item) else item.revision.file
    from_bank = "bank" in request.GET and in_bank.text != item.revision.text
    start = in_bank if from_bank else item.revision.file
    form, own = CorrectionForm(item, posted(request), start), own_problem_of(item)
    if action != "back" and form.is_valid():
        took_latest = from_bank or (latest and not marks_differently(form.file, latest.file))
        base = in_bank if took_latest and in_bank.text != item.revision.text else outdated.base_of(item, latest)
        correction = Correction(assignment, item=item, file=form.file, based_on=base)
        reason, was = f"Regrade of {item}: {form.cleaned_data['reason']}", item.revision.file
        try:
            if preview := preview_or_apply(request, me, correction, reason, form.notes):
                return preview
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, "The problem is corrected, and its answers are being marked again.")
            if own and own.published:
                started_from = start if start.text == own.published.text else was
                if left := publish_correction(item, own, started_from, user_of(request)):
                    messages.warning(request, left)
            return _redirect_after_correction(request, item)
    is_outdated = bool(outdated.newer_than(item))
    context = {
        "me": me,
        "assignment": assignment,
        "item": item,
        "own": own,
        "form": form,
        "latest": latest,
        "is_outdated": is_outdated,
        "bank_differs": in_bank.text != item.revision.text,
        "has_own_correction": not is_outdated and marks_differently(item.revision.file, in_bank),
        "from_bank": from_bank,
        "differences": differences(item.revision.text, in_bank.text) if from_bank else [],
    }
    return render(request, "assignments/correct.html", context)


def _handle_action(request: HttpRequest, item: Item, action: str) -> HttpResponse:
    if action != "keep-version":
        adjusting.set_full_marks(item, action == "full-marks", user_of(request))
        done = "Everyone has full marks for it." if item.full_marks else "It is marked as usual again."
    else:
        try:
            outdated.keep_as_it_is(item, request.POST.get("latest"), user_of(request))
        except StaleError as refusal:
            messages.error(request, str(refusal))
            return redirect(request.path)
        done = "The assignment keeps its version."
    messages.success(request, done)
    return redirect("builder", item.assignment_id)


def _redirect_after_correction(request: HttpRequest, item: Item) -> HttpResponse:
    """Redirects to the builder, or to the problem's page if this instructor's other assignments need correcting too."""
    if item.assignment.print_runs.exists():
        messages.warning(request, "The keys that were printed are out of date. Set them again under Paper.")
    user = user_of(request)
    taught = user.enrolments.filter(role=Enrolment.Role.INSTRUCTOR, dropped_at=None).values("course")
    own = OwnProblem.objects.filter(problem=item.revision.problem_id, course__in=taught).first()
    if own and (others := outdated.outdated_items(outdated.uses_of(own).filter(assignment__course__in=taught))):
        messages.warning(request, f"Other assignments of yours that have an older key: {len(others)}. They are below.")
        return redirect("problem_revisions", own.course_id, own.pk)
    return redirect("builder", item.assignment_id)

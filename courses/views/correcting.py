"""Putting a problem or a policy right, with a look first at who would gain and lose."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from courses import adjusting, library, regrading
from courses.building import RefusedError
from courses.forms.corrections import CorrectionForm
from courses.models import Enrolment
from courses.regrading import Correction
from courses.scores import Cause
from courses.views.access import in_assignment, user_of

CHOICES = ("csrfmiddlewaretoken", "confirm", "allow_losses", "refund", "action")


def confirm(request: HttpRequest, me: Enrolment, correction: Correction, reason: str) -> HttpResponse | None:
    """The preview, which posts the same form again. None once the correction is made."""
    cause = Cause(reason, user_of(request))
    if "confirm" in request.POST:
        regrading.apply(correction, cause, keep="allow_losses" not in request.POST, refund="refund" in request.POST)
        return None
    outcomes = regrading.preview(correction)
    if not outcomes and not correction.file:
        regrading.apply(correction, cause, keep=False)
        return None
    context = {
        "me": me,
        "assignment": correction.assignment,
        "item": correction.item,
        "outcomes": outcomes,
        "gainers": sum(outcome.protected > outcome.before for outcome in outcomes),
        "losers": sum(outcome.after < outcome.before for outcome in outcomes),
        "refunded": sum(bool(outcome.refunded) for outcome in outcomes),
        "carried": [(name, value) for name, values in request.POST.lists() for value in values if name not in CHOICES],
    }
    return render(request, "assignments/regrade.html", context)


def correct(request: HttpRequest, assignment_id: int, item_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, "instructor")
    item = get_object_or_404(assignment.items.select_related("revision__problem"), pk=item_id)
    action, slug = request.POST.get("action"), item.revision.problem.slug
    if action in ("full-marks", "usual-marks"):
        adjusting.set_full_marks(item, action == "full-marks", user_of(request))
        messages.success(
            request, "Everyone has full marks for it." if item.full_marks else "It is marked as usual again."
        )
        return redirect("builder", assignment_id)
    in_bank = (library.find(slug, library.for_course(me.course)) or item.revision).text
    form = CorrectionForm(
        item, request.POST if request.method == "POST" else None, in_bank if "bank" in request.GET else None
    )
    if action != "back" and form.is_valid():
        try:
            correction = Correction(assignment, item=item, file=form.file)
            if preview := confirm(request, me, correction, f"Regrade of {item}: {form.cleaned_data['reason']}"):
                return preview
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, "The problem is corrected, and its answers are being marked again.")
            return redirect("builder", assignment_id)
    context = {
        "me": me,
        "assignment": assignment,
        "item": item,
        "form": form,
        "bank_differs": in_bank != item.revision.text,
    }
    return render(request, "assignments/correct.html", context)

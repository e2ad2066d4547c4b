"""An assignment's first page, where an exam is started and handed in."""

from decimal import Decimal

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from courses.answering import exams
from courses.errors import NotAcceptedError
from courses.models import SetAside
from courses.scoring.pools import items_for
from courses.scoring.records import records
from courses.web.access import in_assignment, own_access, takes_answers


@takes_answers
def assignment(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id)
    access, items = own_access(request, me, assignment), items_for(me, assignment)
    work = me.work.filter(item__assignment=assignment)
    if request.method == "POST":
        try:
            if request.POST.get("action") != "hand-in":
                exams.start(access, request.POST.get("code", ""))
                return redirect(items[0] if items else assignment)
            # Typing from another tab or device may have arrived since the page listed its warnings.
            to_check = set(_labels(exams.answer_warnings(records(work), access)))
            if "warned" in request.POST and not to_check <= set(request.POST["warned"].split()):
                raise NotAcceptedError("You have not handed in yet. Look at the answers below first.")
            exams.hand_in(access)
        except NotAcceptedError as refusal:
            messages.error(request, str(refusal))
        return redirect(assignment)
    if access.closed:
        exams.submit_expired_drafts(work)
    loaded = records(work)
    numbers = {item.pk: number for number, item in enumerate(items, 1)}
    warnings = exams.answer_warnings((record for record in loaded if record.work.item_id in numbers), access)
    found = {record.work.item_id: record for record in loaded if record.started}
    answered = {pk: record.answered(me.course.decimal_comma) for pk, record in found.items()}
    context = {
        "me": me,
        "assignment": assignment,
        "access": access,
        "rows": [(item, found.get(item.pk), answered.get(item.pk, 0)) for item in items],
        "out_of": sum((item.points for item in items), Decimal(0)),
        "part_count": sum(len(item.revision.file.parts) for item in items),
        "score": me.scores.filter(assignment=assignment, started=True).first(),
        "answered": sum(answered.values()),
        "answer_warnings": sorted(
            ((numbers[warning.item.pk], warning) for warning in warnings), key=lambda pair: pair[0]
        ),
        "warned": " ".join(_labels(warnings)),
        "set_aside": set(SetAside.objects.filter(work__in=work).values_list("reason", flat=True))
        if access.closed and access.sitting
        else (),
        "excused": me.excusals.filter(assignment=assignment).exists(),
        "minutes": access.terms.duration and round(access.terms.duration.total_seconds() / 60),
    }
    return render(request, "answering/assignment.html", context)


def _labels(warnings: list[exams.AnswerWarning]) -> list[str]:
    return [f"{warning.item.pk}{warning.letter}" for warning in warnings]

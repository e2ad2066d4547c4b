"""An assignment's first page, where an exam is started and handed in."""

from decimal import Decimal

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from courses import exams
from courses.answering import NotAcceptedError
from courses.pools import items_for
from courses.records import records
from courses.schedule import access_of
from courses.views.access import in_assignment


def assignment(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id)
    access, items = access_of(me, assignment), items_for(me, assignment)
    if request.method == "POST":
        try:
            if request.POST.get("action") == "hand-in":
                exams.hand_in(access)
            else:
                exams.start(access, request.POST.get("code", ""))
                return redirect(items[0] if items else assignment)
        except NotAcceptedError as refusal:
            messages.error(request, str(refusal))
        return redirect(assignment)
    work = me.work.filter(item__assignment=assignment)
    if access.closed:
        exams.collect(work)
    found = {record.work.item_id: record for record in records(work) if record.started}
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
        "excused": me.excusals.filter(assignment=assignment).exists(),
        "minutes": access.terms.duration and round(access.terms.duration.total_seconds() / 60),
    }
    return render(request, "answering/assignment.html", context)

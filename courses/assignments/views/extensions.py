"""The page on which an instructor gives and withdraws an assignment's extensions."""

from datetime import datetime

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from courses.assignments import adjusting
from courses.assignments.forms.adjustments import ExtensionForm
from courses.errors import StaleError
from courses.locking import lock_assignment
from courses.models import Assignment, Enrolment, Extension, Section
from courses.scoring.schedule import schedule_of
from courses.scoring.time_left import after_extension
from courses.staleness import require_unchanged
from courses.web.access import as_id, in_assignment, posted, user_of


def _label(whom: Enrolment | Section | None) -> str:
    assert whom
    return f"{'student' if isinstance(whom, Enrolment) else 'section'}-{whom.pk}="


def _seen(extension: Extension) -> str:
    return f"{_label(extension.enrolment or extension.section)}{extension.due_at.timestamp():.0f}"


@transaction.atomic
def _extend(request: HttpRequest, assignment: Assignment, whom: Enrolment | Section, due_at: datetime | None) -> None:
    lock_assignment(assignment)
    if "seen" in request.POST:
        shown = "".join(one for one in request.POST["seen"].split() if one.startswith(_label(whom)))
        present = "".join(map(_seen, whom.extensions.filter(assignment=assignment)))
        require_unchanged(shown, present, f"The extension of {whom} changed")
    adjusting.extend(assignment, whom, due_at, user_of(request))
    done = "The extension is saved." if due_at else "The extension is withdrawn."
    messages.success(request, " ".join([done, *after_extension(assignment, whom)]))


def extensions(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, "instructor")
    given = assignment.extensions.select_related("enrolment", "section")
    form = ExtensionForm(assignment, None if "withdraw" in request.POST else posted(request))
    try:
        if "withdraw" in request.POST:
            if withdrawn := given.filter(pk=as_id(request.POST["withdraw"])).first():
                whom = withdrawn.enrolment or withdrawn.section
                assert whom
                _extend(request, assignment, whom, None)
            return redirect("extensions", assignment_id)
        if form.is_valid():
            _extend(request, assignment, form.cleaned_data["whom"], form.cleaned_data["due_at"])
            return redirect("extensions", assignment_id)
    except StaleError as refusal:
        messages.error(request, str(refusal))
    context = {
        "me": me,
        "assignment": assignment,
        "form": form,
        "extensions": given,
        "seen": " ".join(map(_seen, given)),
        "excused": assignment.excusals.select_related("enrolment"),
        "extra_time": me.course.students.filter(extra_time__gt=0) if assignment.minutes else (),
        "solutions_out": schedule_of(assignment).releases()["solutions"],
    }
    return render(request, "assignments/extensions.html", context)

"""Uploading a sheet of answers: the template, the file, its preview, and the progress of its marking."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from bank.errors import ProblemError
from courses.building import RefusedError
from courses.forms.uploads import COMMAS, AnswersReadingForm
from courses.importing.answers import plan_answers
from courses.importing.holding import held
from courses.importing.scripts import store_scripts
from courses.importing.template import FORMATS, template
from courses.models import Assignment, Enrolment, Upload
from courses.paper.unscored import drawn_parts, unscored
from courses.scores import Cause
from courses.sheets.answers import is_heading
from courses.sheets.reading import read_table
from courses.sheets.table import SheetError
from courses.views.access import as_id, in_assignment, user_of
from courses.views.exports import download_headers
from courses.views.uploading import choose_file, chosen_encoding, no_longer_held
from grading.queue import progress

STALE = "Something has changed since that preview, so nothing was stored. Check this one, and confirm again."


def answers_upload(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, "staff")
    if "job" in request.GET:
        run = get_object_or_404(assignment.runs, job=as_id(request.GET["job"]))
        context = {"me": me, "assignment": assignment, "progress": (done := progress(run.job))}
        context["unscored"] = [] if done.waiting else unscored(assignment)
        return render(request, "uploads/answers_progress.html", context)
    if "upload" in request.GET:
        upload = held(me, as_id(request.GET["upload"]))
        return _preview(request, me, assignment, upload) if upload else no_longer_held(request)
    if (kind := request.POST.get("template", "")) in FORMATS:
        try:
            content = template(assignment, kind)
        except ProblemError as error:
            messages.error(request, f"The students' numbers cannot be drawn: {error}")
            return redirect(request.path)
        return HttpResponse(content, headers=download_headers(me.course, None, f"{assignment} answers", kind))
    items = list(assignment.items.select_related("revision"))
    context = {"assignment": assignment, "items": items, "drawn": list(drawn_parts(assignment).values())}
    return choose_file(request, me, "uploads/answers.html", context | {"unscored": unscored(assignment)})


def _preview(request: HttpRequest, me: Enrolment, assignment: Assignment, upload: Upload) -> HttpResponse:
    encoding, commas = chosen_encoding(request), request.GET.get("commas", "")
    table, plan, fault = None, None, ""
    try:
        table = read_table(bytes(upload.content), is_heading, encoding)
        plan = plan_answers(assignment, table, COMMAS.get(commas))
    except SheetError as error:
        fault = str(error)
    if request.method == "POST" and plan:
        try:
            if plan.digest != request.POST.get("digest"):
                raise RefusedError(STALE)
            cause = Cause(f"Answers uploaded from {upload}", user_of(request))
            job, awards = store_scripts(assignment, plan.scripts, cause, plan.entered)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
            return redirect(request.get_full_path())
        upload.delete()
        if awards:
            messages.success(request, f"The points for {awards} drawing{'' if awards == 1 else 's'} are stored.")
        elif not job:
            messages.success(request, "The sheet has nothing new to store.")
        return redirect(f"{request.path}?job={job.pk}" if job else request.path)
    context = {
        "me": me,
        "assignment": assignment,
        "upload": upload,
        "fault": fault,
        "table": table,
        "plan": plan,
        "kept": [],
        "is_mapped": len(request.GET) > 1,
        "form": AnswersReadingForm(initial={"encoding": encoding, "commas": commas}),
    }
    return render(request, "uploads/answers_preview.html", context)

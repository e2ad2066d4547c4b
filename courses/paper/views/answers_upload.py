"""Uploading a sheet of answers: the template, the file, its preview, and the progress of its marking."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from bank.errors import ProblemError
from courses.errors import RefusedError
from courses.models import Assignment, Enrolment, Upload
from courses.paper.answer_sheets import plan_answers
from courses.paper.blank_sheet import FORMATS, template
from courses.paper.forms import AnswersReadingForm
from courses.paper.scripts import store_scripts
from courses.paper.unscored import drawn_parts, unscored
from courses.scoring.scores import Cause
from courses.spreadsheets.answers import COMMAS, is_heading
from courses.spreadsheets.reading import read_table
from courses.spreadsheets.table import SheetError
from courses.web.access import as_id, in_assignment, user_of
from courses.web.downloads import download_headers
from courses.web.pending_uploads import get_pending_upload
from courses.web.uploading import choose_file, chosen_encoding, redirect_expired_upload
from grading.queue import progress

STALE = "Something has changed since that preview, so nothing was stored. Check this one, and confirm again."


def answers_upload(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, "staff")
    if "job" in request.GET:
        run = get_object_or_404(assignment.runs, job=as_id(request.GET["job"]))
        context = {"me": me, "assignment": assignment, "progress": (done := progress(run.job))}
        context["unscored"] = [] if done.waiting else unscored(assignment)
        return render(request, "paper/upload_progress.html", context)
    if "upload" in request.GET:
        upload = get_pending_upload(me, as_id(request.GET["upload"]))
        return _preview(request, me, assignment, upload) if upload else redirect_expired_upload(request)
    if (kind := request.POST.get("template", "")) in FORMATS:
        try:
            content = template(assignment, kind)
        except ProblemError as error:
            messages.error(request, f"The students' numbers cannot be drawn: {error}")
            return redirect(request.path)
        return HttpResponse(content, headers=download_headers(me.course, None, f"{assignment} answers", kind))
    items = list(assignment.items.select_related("revision"))
    context = {"assignment": assignment, "items": items, "drawn": list(drawn_parts(assignment).values())}
    return choose_file(request, me, "paper/upload_sheet.html", context | {"unscored": unscored(assignment)})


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
    return render(request, "paper/upload_preview.html", context)

"""Printing an assignment, and fetching what was printed."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from bank.pdf import engine
from courses.errors import RefusedError
from courses.models import PrintedProblem, PrintFile
from courses.paper import printing
from courses.paper.forms import PrintForm
from courses.paper.unscored import drawn_parts, unscored
from courses.web.access import as_id, in_assignment, posted, user_of
from courses.web.downloads import download_headers


def paper(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, "staff")
    files = PrintFile.objects.filter(run__assignment=assignment, whole=True)
    items = assignment.items.select_related("revision")
    if "file" in request.GET:
        file = get_object_or_404(files, pk=as_id(request.GET["file"]))
        if file.keys and printing.corrected_since(file.run, items):
            messages.error(request, "Those keys were printed before a correction. Set them again.")
            return redirect(request.path)
        headers = download_headers(me.course, None, f"{assignment} {file}", "pdf")
        return HttpResponse(bytes(file.content), headers=headers | {"Cache-Control": "private, no-store"})
    if "remove" in request.POST:
        assignment.print_runs.filter(pk=as_id(request.POST["remove"])).delete()
        return redirect(request.path)
    if "set-keys" in request.POST:
        try:
            printing.reprint_keys(assignment, as_id(request.POST["set-keys"]))
        except RefusedError as refusal:
            messages.error(request, str(refusal))
        return redirect(request.path)
    form = PrintForm(assignment, me, posted(request))
    if form.is_valid():
        try:
            on_paper = bool(form.cleaned_data.get("on_paper"))
            printing.start(assignment, form.holders, user_of(request), on_paper, **form.layout)
            return redirect(request.path)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
    ready = {(run, keys): pk for pk, run, keys in files.values_list("pk", "run", "keys")}
    runs = list(assignment.print_runs.select_related("by"))
    printed = PrintedProblem.objects.filter(paper__assignment=assignment).values("item")
    context = {
        "me": me,
        "assignment": assignment,
        "form": form,
        "missing": "" if engine.is_installed() else engine.NOT_INSTALLED,
        "runs": [
            (run, ready.get((run.pk, False)), ready.get((run.pk, True)), printing.corrected_since(run, items))
            for run in runs
        ],
        "running": any(run.queue_after for run in runs),
        "unprinted": assignment.items.filter(pool="").exclude(pk__in=printed) if printed.exists() else (),
        "drawn": list(drawn_parts(assignment).values()),
        "unscored": unscored(assignment),
        "versions": assignment.papers.filter(student=None).order_by("version", "pk"),
    }
    return render(request, "paper/print.html", context)

"""Importing a roster: the file, its preview and the confirmation."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render

from courses.errors import RefusedError
from courses.people.forms.roster_upload import MAX_STATUSES, RosterReadingForm, chosen_statuses
from courses.people.rosters import import_roster, plan_roster
from courses.spreadsheets.people import FIELDS, is_personal
from courses.spreadsheets.reading import read_table
from courses.spreadsheets.roster import Roster, read_roster
from courses.spreadsheets.table import SheetError, Table
from courses.web.access import as_id, in_course, user_of
from courses.web.pending_uploads import get_pending_upload
from courses.web.uploading import choose_file, chosen_encoding, redirect_expired_upload

CHOICES = ("status_rule", "leave_out")  # made beside the Import button, and kept in the address


def roster_upload(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "instructor")
    if "upload" not in request.GET:
        return choose_file(request, me, "people/roster.html", {})
    if not (upload := get_pending_upload(me, as_id(request.GET["upload"]))):
        return redirect_expired_upload(request)
    encoding, roster = chosen_encoding(request), None
    try:
        roster = _as_mapped(read_table(bytes(upload.content), is_personal, encoding), request.GET)
        fault = roster.fault
    except SheetError as error:
        fault = str(error)
    if request.method == "POST" and roster and ("update" in request.POST or _has_new_choices(roster, request.POST)):
        return _preview_again(request)
    if request.method == "POST" and roster and not fault:
        drop = "drop" in request.POST
        try:
            previewed, left_out = request.POST.get("digest", ""), _left_out(request.POST)
            done = import_roster(me.course, roster, previewed, drop, user_of(request), left_out)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
            return redirect(_with_choices(request))
        upload.delete()
        counts = {"added": len(done.added), "changed": len(done.changed), "restored": len(done.restored)}
        counts["dropped"] = len(done.absent) if drop else 0
        summary = ", ".join(f"{count} {what}" for what, count in counts.items() if count)
        messages.success(request, f"The roster is imported: {summary or 'nothing changed'}.")
        return redirect("students", course_id)
    plan = plan_roster(me.course, roster) if roster and not fault else None
    context = {
        "me": me,
        "upload": upload,
        "fault": fault,
        "roster": roster,
        "table": roster and roster.table,
        "plan": plan,
        "warnings": roster.warnings if roster else [],
        "skipped": (plan or roster).skipped if roster else [],
        "statuses": roster.statuses[:MAX_STATUSES] if roster else [],
        "status_heading": roster.heading("status") if roster else "",
        "kept": [(name, value) for name in CHOICES for value in request.GET.getlist(name)],
        "is_mapped": "headings" in request.GET or bool(encoding),
        "left_out": _left_out(request.GET),
        "form": RosterReadingForm(roster, initial={"encoding": encoding}),
    }
    return render(request, "people/roster_preview.html", context)


def _left_out(data: QueryDict) -> set[int]:
    return {as_id(row) for row in data.getlist("leave_out") if row.isdecimal()}


def _has_new_choices(roster: Roster, posted: QueryDict) -> bool:
    chosen = chosen_statuses(posted.getlist("status_rule"))
    return any(chosen.get(text, is_imported) != is_imported for text, _, is_imported in roster.statuses)


def _with_choices(request: HttpRequest) -> str:
    """Returns the preview's address, with the statuses and rows that were just chosen."""
    query = request.GET.copy()
    for name in CHOICES:
        query.setlist(name, request.POST.getlist(name))
    return f"{request.path}?{query.urlencode()}"


def _preview_again(request: HttpRequest) -> HttpResponse:
    if "update" not in request.POST:
        messages.warning(request, "You changed a status, so nothing is imported yet. Check this preview, and confirm.")
    return redirect(_with_choices(request))


def _as_mapped(table: Table, chosen: QueryDict) -> Roster:
    statuses = chosen_statuses(chosen.getlist("status_rule"))
    if "headings" not in chosen:
        return read_roster(table, statuses=statuses)
    # Columns that were mapped under another row of headings are worked out afresh.
    columns = {name: as_id(place) for name in FIELDS if (place := chosen.get(name, "")).isdecimal()}
    same = chosen.get("mapped_under") == chosen["headings"]
    return read_roster(table, as_id(chosen.get("headings", "")), columns if same and columns else None, statuses)

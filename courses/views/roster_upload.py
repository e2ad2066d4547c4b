"""Importing a roster: the file, its preview and the confirmation."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render

from courses.building import RefusedError
from courses.forms.uploads import RosterReadingForm
from courses.importing.holding import held
from courses.importing.rosters import import_roster, plan_roster
from courses.sheets.people import FIELDS, is_personal
from courses.sheets.reading import read_table
from courses.sheets.roster import Roster, read_roster
from courses.sheets.table import SheetError, Table
from courses.views.access import as_id, in_course, user_of
from courses.views.uploading import choose_file, chosen_encoding, no_longer_held


def roster_upload(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "instructor")
    if "upload" not in request.GET:
        return choose_file(request, me, "uploads/roster.html", {})
    if not (upload := held(me, as_id(request.GET["upload"]))):
        return no_longer_held(request)
    encoding, roster = chosen_encoding(request), None
    try:
        roster = _as_mapped(read_table(bytes(upload.content), is_personal, encoding), request.GET)
        fault = roster.fault
    except SheetError as error:
        fault = str(error)
    if request.method == "POST" and roster and not fault:
        drop = "drop" in request.POST
        try:
            done = import_roster(me.course, roster, request.POST.get("digest", ""), drop, user_of(request))
        except RefusedError as refusal:
            messages.error(request, str(refusal))
            return redirect(request.get_full_path())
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
        "form": RosterReadingForm(roster, initial={"encoding": encoding}),
    }
    return render(request, "uploads/roster_preview.html", context)


def _as_mapped(table: Table, chosen: QueryDict) -> Roster:
    if "headings" not in chosen:
        return read_roster(table)
    # Columns that were mapped under another row of headings are worked out afresh.
    columns = {name: as_id(place) for name in FIELDS if (place := chosen.get(name, "")).isdecimal()}
    same = chosen.get("mapped_under") == chosen["headings"]
    return read_roster(table, as_id(chosen.get("headings", "")), columns if same and columns else None)

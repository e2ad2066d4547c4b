"""Downloads of results, for staff."""

from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from courses.gradebook.exports.answers import answer_rows
from courses.gradebook.exports.lms_formats import lms_formats
from courses.gradebook.exports.table import gradebook_rows
from courses.gradebook.forms.exports import GradeFileForm
from courses.gradebook.rows import gradebook
from courses.gradebook.views.table import chosen_section
from courses.models import Score
from courses.spreadsheets.writing import csv_chunks, workbook
from courses.web.access import as_id, in_course
from courses.web.downloads import download_headers


@require_safe
def exports(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "staff")
    section = chosen_section(request, me.course)
    students = me.course.students.filter(section=section) if section else me.course.students
    published = me.course.assignments.exclude(published_at=None)
    pending = Score.objects.filter(enrolment__in=students, started=True, pending=True).values("assignment")
    context = {
        "me": me,
        "section": section,
        "layouts": lms_formats(),
        "assignments": published,
        "pending": published.filter(pk__in=pending),
    }
    return render(request, "gradebook/exports.html", context)


@require_safe
def gradebook_csv(request: HttpRequest, course_id: int) -> HttpResponse:
    course = in_course(request, course_id, "staff").course
    section = chosen_section(request, course)
    chunks = csv_chunks(gradebook_rows(gradebook(course, section)), "excel" in request.GET, course.decimal_comma)
    return HttpResponse(b"".join(chunks), headers=download_headers(course, section, "gradebook"))


@require_safe
def gradebook_xlsx(request: HttpRequest, course_id: int) -> HttpResponse:
    course = in_course(request, course_id, "staff").course
    section = chosen_section(request, course)
    content = workbook("Gradebook", gradebook_rows(gradebook(course, section)))
    return HttpResponse(content, headers=download_headers(course, section, "gradebook", "xlsx"))


@require_safe
def answers_csv(request: HttpRequest, course_id: int) -> StreamingHttpResponse:
    course = in_course(request, course_id, "staff").course
    section, published = chosen_section(request, course), course.assignments.exclude(published_at=None)
    wanted = request.GET.get("assignment")
    assignments = [get_object_or_404(published, pk=as_id(wanted))] if wanted else list(published)
    rows = answer_rows(list(course.students.filter(section=section) if section else course.students), assignments)
    return StreamingHttpResponse(
        csv_chunks(rows, "excel" in request.GET, course.decimal_comma),
        headers=download_headers(course, section, f"{assignments[0] if wanted else ''} answers"),
    )


@require_safe
def lms_export(request: HttpRequest, course_id: int) -> HttpResponse:
    """The choices are in the address, so that a bookmark keeps them for the next time."""
    me = in_course(request, course_id, "staff")
    section, step, formats = chosen_section(request, me.course), request.GET.get("step"), lms_formats()
    lms = request.GET.get("lms", next(iter(formats)))
    if lms not in formats:
        raise Http404
    book = gradebook(me.course, section)
    form = GradeFileForm(request.GET if step else None, formats[lms], book, me.course.has_roster)
    file = form.file() if form.is_valid() else None
    # What has come up since the check, such as an answer to mark, must be seen before the file is handed over.
    if file and file.students and step == "download" and request.GET.get("seen") == file.digest:
        return HttpResponse(form.layout.write(file.rows), headers=download_headers(me.course, section, lms))
    context = {"me": me, "section": section, "lms": lms, "form": form, "file": file, "stale": step == "download"}
    return render(request, "gradebook/lms.html", context)

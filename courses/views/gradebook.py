from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from courses.gradebook import as_csv, gradebook
from courses.views.access import in_course


@require_safe
def table(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "staff")
    return render(request, "gradebook/table.html", {"me": me, "book": gradebook(me.course)})


@require_safe
def export(request: HttpRequest, course_id: int) -> HttpResponse:
    course = in_course(request, course_id, "staff").course
    name = slugify(f"{course.title} {course.term} gradebook", allow_unicode=True)
    response = HttpResponse(as_csv(gradebook(course)), content_type="text/csv; charset=utf-8")
    response["Content-Disposition"] = content_disposition_header(True, f"{name}.csv") or "attachment"
    return response

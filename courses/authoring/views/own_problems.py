"""A course's own problems: the list, starting one, files in and out, and the published revisions."""

from collections.abc import Iterator

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_POST, require_safe

from bank import catalogue, pictures
from bank.errors import ProblemError
from courses.authoring import library, own_problems, problem_sets
from courses.errors import RefusedError
from courses.web.access import in_course, in_problem, user_of


@require_safe
def problems(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "staff")
    context = {"me": me, "problems": me.course.problems.select_related("published", "saved_by")}
    return render(request, "authoring/list.html", context)


def new(request: HttpRequest, course_id: int) -> HttpResponse:
    me, user = in_course(request, course_id, "instructor"), user_of(request)
    starters = catalogue.starters()
    if request.method != "POST":
        return render(request, "authoring/new.html", {"me": me, "starters": starters.items()})
    slug, among = request.POST.get("slug", ""), library.for_user(user)
    file = starters.get(request.POST.get("starter", "")) or library.find(slug, among)
    if not file:
        raise Http404
    origin = slug if slug in catalogue.slugs() else ""
    if slug and not origin:
        origin = among.filter(problem__slug=slug).values_list("copied_from", flat=True).first() or ""
    try:
        return redirect(own_problems.create(me.course, user, file.text, origin))
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        return redirect("own_problems", course_id)


@require_POST
def upload(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "instructor")
    files = problem_files(request)
    try:
        counts = problem_sets.upload(me.course, user_of(request), files, "replace" in request.POST)
    except (ProblemError, RefusedError) as fault:
        messages.error(request, f"Nothing was uploaded: {fault}")
    else:
        done = ", ".join(f"{count} {what}" for what, count in counts.items())
        messages.success(request, f"Uploaded: {done}. Open each draft to check and publish it.")
    return redirect("own_problems", course_id)


def _attachment(content: str | bytes, name: str) -> HttpResponse:
    kind = "application/zip" if name.endswith(".zip") else "application/toml; charset=utf-8"
    return HttpResponse(content, kind, headers={"Content-Disposition": content_disposition_header(True, name)})


@require_safe
def download_all(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "staff")
    return _attachment(problem_sets.as_zip(me.course.problems.iterator(50)), "problems.zip")


@require_safe
def download(request: HttpRequest, course_id: int, problem_id: int) -> HttpResponse:
    _, own = in_problem(request, course_id, problem_id, "staff")
    if pictures.named_in(own.draft):
        return _attachment(problem_sets.as_zip([own]), f"{problem_sets.file_name(own)}.zip")
    return _attachment(own.draft, f"{problem_sets.file_name(own)}.toml")


def problem_files(request: HttpRequest) -> Iterator[tuple[str, bytes]]:
    """Yields the name and content of each file that was sent. There must be one, and none may be empty."""
    if not (files := request.FILES.getlist("files")):
        raise ProblemError("no file was chosen")
    for file in files:
        if not file.size:
            raise ProblemError(f"{file.name}: the file is empty")
        yield file.name or "", file.read()

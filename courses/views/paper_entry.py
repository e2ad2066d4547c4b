"""Typing papers in, one after another: the code, whose it is if it does not say, and its answers."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from courses.building import RefusedError
from courses.models import Assignment, Enrolment, Paper
from courses.paper import entry
from courses.paper.codes import CodeError
from courses.paper.handing import paper_with
from courses.scores import Cause
from courses.views.access import in_assignment, user_of


def paper_entry(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, "staff")
    code, called = request.GET.get("code", ""), request.GET.get("student")
    context: dict[str, object] = {"me": me, "assignment": assignment, "code": code, "called": called or ""}
    try:
        context["paper"] = paper = paper_with(assignment, code) if code else None
        if paper and (paper.student or called is not None):
            student = paper.student or entry.student_called(assignment, called or "")
            if request.method != "POST":  # a refusal on saving is shown beside the typing, which must not be lost
                entry.work_of(assignment, paper, student)
            return _answers(request, assignment, paper, student, context)
    except (CodeError, RefusedError) as refusal:
        context["fault"] = str(refusal)
    done = assignment.student_submissions.filter(on_paper=True).values("variant__work__enrolment")
    students = sorted(me.course.students, key=lambda student: student.sort_key)
    entered = set(done.order_by().distinct().values_list("variant__work__enrolment", flat=True))
    context |= {"students": students, "left": [student for student in students if student.pk not in entered]}
    return render(request, "paper/code.html", context)


def _answers(
    request: HttpRequest, assignment: Assignment, paper: Paper, student: Enrolment, context: dict[str, object]
) -> HttpResponse:
    stored = entry.entered(paper, student)
    boxes = entry.boxes(paper, request.POST.dict() or stored, assignment.course.decimal_comma)
    unreadable = next((box for box in boxes if box.fault), None)
    if request.method == "POST" and (not unreadable or "as-written" in request.POST):
        cause = Cause(f"Answers entered from paper {paper}", user_of(request))
        try:
            if not (count := sum(bool(box.typed) for box in boxes)):
                raise RefusedError("No answer is typed, so nothing was saved.")
            if erased := next((box for box in boxes if box.label in stored and not box.typed), None):
                raise RefusedError(
                    f"{erased.label} has an answer stored, and answers are never erased. Put it back, "
                    "and override that part's credit on the student's page."
                )
            new = entry.store(assignment, paper, student, boxes, cause)
        except RefusedError as refusal:
            context["fault"] = str(refusal)
        else:
            saved = f"Saved {count} of {len(boxes)} answers" if new else "Nothing was new"
            messages.success(request, f"{saved} for {student}, paper {paper}.")
            return redirect(request.path)
    more = {"student": student, "boxes": boxes, "stored": stored, "unreadable": unreadable}
    return render(request, "paper/answers.html", context | more | {"focus": unreadable or next(iter(boxes), None)})


@require_safe
def paper_reading(request: HttpRequest, assignment_id: int) -> HttpResponse:
    """How one box is read. It says nothing of whether the answer is right."""
    _, assignment = in_assignment(request, assignment_id, "staff")
    try:
        boxes = entry.boxes(
            paper_with(assignment, request.GET.get("code", "")), request.GET.dict(), assignment.course.decimal_comma
        )
    except CodeError as refusal:
        return HttpResponse(str(refusal), "text/plain", 400)
    if not (box := next((box for box in boxes if box.label in request.GET), None)):
        raise Http404
    return render(request, "paper/_reading.html", {"box": box})

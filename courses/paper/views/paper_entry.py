"""Typing papers in, one after another: the code, whose it is if it does not say, and its answers."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from courses.errors import RefusedError, StaleError
from courses.models import Assignment, Enrolment, Paper, User
from courses.paper import entry
from courses.paper.codes import CodeError
from courses.paper.ownership import paper_by_code
from courses.paper.unscored import entered_for, unscored
from courses.scoring.scores import Cause
from courses.staleness import fingerprint
from courses.web.access import in_assignment, user_of


def paper_entry(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, "staff")
    code, called = request.GET.get("code", ""), request.GET.get("student")
    context: dict[str, object] = {"me": me, "assignment": assignment, "code": code, "called": called or ""}
    try:
        context["paper"] = paper = paper_by_code(assignment, code) if code else None
        if paper and (paper.student or called is not None):
            student = paper.student or entry.find_student(assignment, called or "")
            if request.method != "POST":  # a refusal on saving is shown beside the typing, which must not be lost
                entry.work_of(assignment, paper, student)
            return _answers(request, assignment, paper, student, context)
    except (CodeError, RefusedError) as refusal:
        context["fault"] = str(refusal)
    students = sorted(me.course.students, key=lambda student: student.sort_key)
    entered = entered_for(assignment)
    context |= {"students": students, "left": [student for student in students if student.pk not in entered]}
    return render(request, "paper/code.html", context | {"unscored": unscored(assignment)})


def _answers(
    request: HttpRequest, assignment: Assignment, paper: Paper, student: Enrolment, context: dict[str, object]
) -> HttpResponse:
    decimal_comma, posted = assignment.course.decimal_comma, request.POST
    stored = entry.stored_texts(paper, student, decimal_comma)
    boxes = entry.boxes(paper, posted.dict() or stored, decimal_comma)
    unreadable = next((box for box in boxes if box.fault), None)
    as_written = unreadable and not any(box.has_bad_points for box in boxes)
    erased = entry.boxes_to_erase(entry.boxes(paper, stored, decimal_comma), boxes)
    # The tick names the parts, so it cannot erase what someone else has stored since it was offered.
    to_erase = ", ".join(box.label for box in erased)
    agreed = posted.get("erase", "") == to_erase
    if (
        request.method == "POST"
        and (not unreadable or (as_written and "as-written" in posted))
        and (agreed or not erased)
    ):
        try:
            _require_not_entered_since(posted.get("seen"), stored, boxes)
            outcome = _save(assignment, paper, student, boxes, erased, user_of(request))
        except RefusedError as refusal:
            context["fault"] = str(refusal)
        else:
            messages.success(request, f"{outcome} for {student}, paper {paper}.")
            if any(box.is_filled for box in boxes) and (left := dict(unscored(assignment)).get(student)):
                messages.warning(request, f"Paper {paper} still needs points for {', '.join(left)}.")
            return redirect(request.path)
    context |= {"student": student, "boxes": boxes, "stored": stored, "as_written": as_written}
    context["seen"] = _seen(stored) if "fault" in context else posted.get("seen", _seen(stored))
    context |= {"to_erase": to_erase, "agreed": agreed, "has_drawing": any(box.part.prompt.axes for box in boxes)}
    focus = unreadable or (None if erased else next(iter(boxes), None))
    return render(request, "paper/answers.html", context | {"focus": focus})


def _seen(stored: dict[str, str]) -> str:
    return fingerprint(sorted(stored.items()))


def _require_not_entered_since(seen: str | None, stored: dict[str, str], boxes: list[entry.AnswerBox]) -> None:
    """Refuses to overwrite answers entered since the page was opened: two people may have taken up the same paper."""
    others = [f"{box.label} as {stored[box.label]}" for box in boxes if stored.get(box.label, box.text) != box.text]
    if others and seen not in (None, _seen(stored)):
        raise StaleError(
            f"Since you opened it, this paper has been entered with {'; '.join(others)}. "
            "Nothing was saved. Save again to replace that."
        )


def _save(
    assignment: Assignment,
    paper: Paper,
    student: Enrolment,
    boxes: list[entry.AnswerBox],
    erased: list[entry.AnswerBox],
    by: User,
) -> str:
    cause, count = Cause(f"Answers entered from paper {paper}", by), sum(box.is_filled for box in boxes)
    if erased:
        entry.erase_and_store(assignment, paper, student, boxes, erased, cause)
        return f"Erased {len(erased)} and saved {count} of {len(boxes)} answers"
    if not count:
        raise RefusedError("No answer is typed, so nothing was saved.")
    new = entry.store(assignment, paper, student, boxes, cause)
    return f"Saved {count} of {len(boxes)} answers" if new else "Nothing was new"


@require_safe
def paper_reading(request: HttpRequest, assignment_id: int) -> HttpResponse:
    """Shows how one box is read. It says nothing of whether the answer is right."""
    _, assignment = in_assignment(request, assignment_id, "staff")
    try:
        boxes = entry.boxes(
            paper_by_code(assignment, request.GET.get("code", "")), request.GET.dict(), assignment.course.decimal_comma
        )
    except CodeError as refusal:
        return HttpResponse(str(refusal), "text/plain", 400)
    if not (box := next((box for box in boxes if box.label in request.GET), None)):
        raise Http404
    return render(request, "paper/_reading.html", {"box": box})

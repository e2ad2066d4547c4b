"""One student's work on an assignment, and all that staff can do about it."""

from dataclasses import dataclass
from decimal import Decimal

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from bank.drawing.canvas import Figure
from bank.presentation import Part, letters, parts, question, solution
from bank.text.markup import Passage
from courses import adjusting
from courses.answering import work_for
from courses.drawings import as_drawn_in, own_drawings
from courses.forms.marks import DueForm, OverrideForm, ReplyForm
from courses.models import Assignment, Enrolment, Item, MarkQuery, User, Work
from courses.policy import Standing
from courses.pools import items_for
from courses.records import Record, records
from courses.schedule import access_of
from courses.views.access import as_id, in_assignment, require, user_of


@dataclass(frozen=True)
class PartHistory:
    part: Part
    key: Passage
    standing: Standing
    earned: Decimal
    points: Decimal
    adjustment: str
    draft: str
    sketch: str
    figure: Figure | None  # the drawing that counts, over the right one
    queries: list[MarkQuery]
    override: OverrideForm


def student_work(request: HttpRequest, assignment_id: int, student_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, "staff")
    student = get_object_or_404(me.course.enrolments, pk=student_id, role=Enrolment.Role.STUDENT)
    items, refused = items_for(student, assignment), None
    due = DueForm(assignment, request.POST if request.POST.get("action") == "extend" else None)
    if request.method == "POST":
        item = next((item for item in items if item.pk == as_id(request.POST.get("item", ""))), None)
        action, part = request.POST.get("action", ""), request.POST.get("part", "")
        if item and action == "override" and part in item.revision.file.parts:
            refused = OverrideForm(item, part, request.POST)
            if refused.is_valid():
                adjusting.override(
                    student, item, part, refused.credit, refused.cleaned_data["reason"], user_of(request)
                )
                return redirect(f"{request.path}#part-{item.pk}-{letters(item.revision.file)[part]}")
        elif item and action == "open":
            work_for(student, item)
            return redirect(request.path)
        elif action == "reply":
            _reply(request, student)
            return redirect(request.path)
        else:
            require(me, "instructor")
            if action != "extend" or due.is_valid():
                messages.success(request, _act(action, assignment, student, item, due, user_of(request)))
                return redirect(request.path)

    found = records(Work.ever.filter(enrolment=student, item__assignment=assignment).order_by("pk"))
    current = {record.work.item_id: record for record in found if not record.work.replaced_at}
    later = (
        other for other in sorted(me.course.students, key=lambda s: s.sort_key) if other.sort_key > student.sort_key
    )
    context = {
        "me": me,
        "assignment": assignment,
        "student": student,
        "access": access_of(student, assignment),
        "problems": [{"item": item} | _shown(current.get(item.pk), refused) for item in items],
        "replaced": [_shown(record, None) for record in found if record.work.replaced_at and record.started],
        "score": student.scores.filter(assignment=assignment, started=True).first(),
        "excused": student.excusals.filter(assignment=assignment).exists(),
        "extension": student.extensions.filter(assignment=assignment).first(),
        "due": due,
        "changes": student.changes.filter(assignment=assignment).select_related("by")[:200],
        "next": next(later, None),
    }
    return render(request, "gradebook/student.html", context)


def _act(action: str, assignment: Assignment, student: Enrolment, item: Item | None, due: DueForm, by: User) -> str:
    match action:
        case "new-variant" if item:
            adjusting.give_new_variant(student, item, by)
            closed = access_of(student, assignment).closed
            return f"{student} has new numbers." + (" They need an extension to answer." if closed else "")
        case "extend" | "withdraw":
            adjusting.extend(assignment, student, due.cleaned_data["due_at"] if action == "extend" else None, by)
            return "The extension is saved." if action == "extend" else "The extension is withdrawn."
        case "excuse" | "include":
            adjusting.excuse(assignment, student, action == "excuse", by)
        case "restart":
            adjusting.restart_clock(assignment, student, by)
            return f"{student} can start again, with their whole time, while the assignment is open to them."
    return ""


def _reply(request: HttpRequest, student: Enrolment) -> None:
    form = ReplyForm(request.POST)
    query = MarkQuery.objects.filter(pk=as_id(request.POST.get("query", "")), work__enrolment=student, replied_at=None)
    if not form.is_valid():
        messages.error(request, f"The reply was not sent. {form.errors['reply'][0]!s}")
    elif query.update(reply=form.cleaned_data["reply"], replied_by=user_of(request), replied_at=timezone.now()):
        messages.success(request, "The reply is sent.")
    else:
        messages.error(request, f"Someone has already replied, so this was not sent: {form.cleaned_data['reply']}")


def _shown(record: Record | None, refused: OverrideForm | None) -> dict[str, object]:
    if not record:
        return {}
    work = record.work
    instance = as_drawn_in(work.item.assignment.course, work.variant.instance)
    queries, rows = list(work.queries.select_related("replied_by")), []
    worked = solution(instance, own_drawings(record))
    figures = {step.name: step.figure for step in worked.steps}
    for part in parts(instance):
        name, standing = part.name, record.parts[part.name]
        same = refused and (refused.item, refused.part) == (work.item, name)
        rows.append(
            PartHistory(
                part,
                instance.problem.steps[name].result(instance),
                standing,
                record.worth(name, standing.credit),
                record.worth(name, 1),
                record.adjustment(name),
                work.draft.get(name, ""),
                work.sketches.get(name, ""),
                figures.get(name),
                [query for query in queries if query.part == name],
                refused if refused and same else OverrideForm(work.item, name, None, record.overrides.get(name)),
            )
        )
    return {
        "item": work.item,
        "record": record,
        "question": question(instance),
        "solution": worked,
        "parts": rows,
    }

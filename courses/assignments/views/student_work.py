"""One student's work on an assignment, and all that staff can do about it."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from bank.drawing.canvas import Figure
from bank.presentation import Part, letters, parts, question, solution
from bank.text.markup import Passage
from courses.answering.queries import reply
from courses.answering.submitting import work_for
from courses.assignments import adjusting
from courses.assignments.forms.adjustments import DueForm, MinutesForm, OverrideForm, ReplyForm
from courses.errors import RefusedError
from courses.locking import lock_assignment
from courses.models import Assignment, Enrolment, Item, MarkQuery, SetAside, User, Work
from courses.permissions import require
from courses.scoring.drawings import as_drawn_in, own_drawings
from courses.scoring.policy import PartStanding
from courses.scoring.pools import items_for
from courses.scoring.records import Record, records
from courses.scoring.schedule import access_of
from courses.scoring.time_left import after_extension, time_left
from courses.staleness import fingerprint, require_unchanged
from courses.web.access import as_id, in_assignment, user_of


@dataclass(frozen=True)
class PartHistory:
    """All that the page shows of one part: its key, answers, points, queries and override."""

    part: Part
    key: Passage
    standing: PartStanding
    earned: Decimal
    points: Decimal
    adjustment: str
    draft: str
    sketch: str
    figure: Figure | None  # the drawing that counts, over the right one
    queries: list[MarkQuery]
    set_aside: list[SetAside]
    override: OverrideForm
    seen: str


def student_work(request: HttpRequest, assignment_id: int, student_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, "staff")
    student = get_object_or_404(me.course.enrolments, pk=student_id, role=Enrolment.Role.STUDENT)
    items, refused = items_for(student, assignment), None
    action = request.POST.get("action", "")
    due = DueForm(assignment, request.POST if action == "extend" else None)
    minutes = MinutesForm(request.POST if action == "add-minutes" else None)
    if request.method == "POST":
        item = next((item for item in items if item.pk == as_id(request.POST.get("item", ""))), None)
        part, seen = request.POST.get("part", ""), request.POST.get("seen")
        try:
            if item and action == "override" and part in item.revision.file.parts:
                refused = OverrideForm(item, part, request.POST)
                if refused.is_valid():
                    _override(student, refused, seen, user_of(request))
                    return redirect(f"{request.path}#part-{item.pk}-{letters(item.revision.file)[part]}")
            elif item and action == "open":
                work_for(student, item)
                return redirect(request.path)
            elif action == "reply":
                _reply(request, student)
                return redirect(request.path)
            else:
                require(me, "instructor")
                if not (due.errors or minutes.errors):
                    given = due.cleaned_data if due.is_bound else minutes.cleaned_data if minutes.is_bound else {}
                    messages.success(
                        request, _handle_action(action, assignment, student, item, given, seen, user_of(request))
                    )
                    return redirect(request.path)
        except RefusedError as refusal:
            messages.error(request, str(refusal))

    found = records(Work.including_replaced.filter(enrolment=student, item__assignment=assignment).order_by("pk"))
    current = {record.work.item_id: record for record in found if not record.work.replaced_at}
    later = (
        other for other in sorted(me.course.students, key=lambda s: s.sort_key) if other.sort_key > student.sort_key
    )
    context = {
        "me": me,
        "assignment": assignment,
        "student": student,
        "access": access_of(student, assignment),
        "problems": [{"item": item} | _problem_context(current.get(item.pk), refused) for item in items],
        "replaced": [
            _problem_context(record, None) for record in found if record.work.replaced_at and _was_used(record)
        ],
        "score": student.scores.filter(assignment=assignment, started=True).first(),
        "excused": student.excusals.filter(assignment=assignment).exists(),
        "extension": student.extensions.filter(assignment=assignment).first(),
        "due": due,
        "minutes": minutes,
        "time_seen": _time_fingerprint(assignment, student),
        "changes": student.changes.filter(assignment=assignment).select_related("by")[:200],
        "next": next(later, None),
    }
    return render(request, "assignments/student_work.html", context)


def _was_used(record: Record) -> bool:
    return record.started or record.work.set_aside.exists()


def _time_fingerprint(assignment: Assignment, student: Enrolment) -> str:
    extension = student.extensions.filter(assignment=assignment).values_list("due_at")
    sitting = student.sittings.filter(assignment=assignment).values_list("started_at", "handed_in_at", "added_minutes")
    return fingerprint(list(extension), list(sitting), student.excusals.filter(assignment=assignment).exists())


def _work_fingerprint(record: Record) -> str:
    return fingerprint(record.work.pk, len(record.submissions), sorted(record.overrides))


def _part_fingerprint(record: Record, part: str) -> str:
    standing, override = record.parts[part], record.overrides.get(part)
    answers = (standing.counted and standing.counted.typed, standing.latest and standing.latest.typed)
    return fingerprint(
        record.work.pk, record.work.item.revision_id, answers, override and (override.credit, override.reason)
    )


def _record(student: Enrolment, item: Item) -> Record:
    return records(Work.objects.filter(pk=work_for(student, item).pk))[0]


@transaction.atomic
def _override(student: Enrolment, form: OverrideForm, seen: str | None, by: User) -> None:
    lock_assignment(form.item.assignment)
    present = _part_fingerprint(_record(student, form.item), form.part)
    require_unchanged(seen, present, "That part's answer, key, numbers or override changed")
    adjusting.override(student, form.item, form.part, form.credit, form.cleaned_data["reason"], by)


@transaction.atomic
def _handle_action(
    action: str,
    assignment: Assignment,
    student: Enrolment,
    item: Item | None,
    given: Mapping[str, Any],
    seen: str | None,
    by: User,
) -> str:
    """Carries out an instructor's action unless the page was stale, and returns the message to show."""
    lock_assignment(assignment)
    if item:
        require_unchanged(seen, _work_fingerprint(_record(student, item)), "Their work on that problem changed")
    else:
        require_unchanged(seen, _time_fingerprint(assignment, student), "Their extension, exam time or excusal changed")
    match action:
        case "new-variant" if item:
            adjusting.give_new_variant(student, item, by)
            closed = access_of(student, assignment).closed
            return f"{student} has new numbers." + (" They need an extension to answer." if closed else "")
        case "extend":
            adjusting.extend(assignment, student, given["due_at"], by)
            return " ".join(["The extension is saved.", *after_extension(assignment, student)])
        case "withdraw":
            adjusting.extend(assignment, student, None, by)
            return f"The extension is withdrawn. {time_left(assignment, student)}"
        case "add-minutes":
            adjusting.add_minutes(assignment, student, given["minutes"], by)
            return time_left(assignment, student)
        case "excuse" | "include":
            adjusting.excuse(assignment, student, action == "excuse", by)
        case "restart":
            adjusting.restart_clock(assignment, student, by)
            return f"Their clock is reset, and they can start again. {time_left(assignment, student)}"
    return ""


def _reply(request: HttpRequest, student: Enrolment) -> None:
    form = ReplyForm(request.POST)
    if not form.is_valid():
        raise RefusedError(f"The reply was not sent. {form.errors['reply'][0]!s}")
    reply(student, as_id(request.POST.get("query", "")), form.cleaned_data["reply"], user_of(request))
    messages.success(request, "The reply is sent.")


def _problem_context(record: Record | None, refused: OverrideForm | None) -> dict[str, object]:
    if not record:
        return {}
    work = record.work
    instance = as_drawn_in(work.item.assignment.course, work.variant.instance)
    queries, rows = list(work.queries.select_related("replied_by")), []
    set_aside = list(work.set_aside.all())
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
                [one for one in set_aside if one.part == name],
                refused if refused and same else OverrideForm(work.item, name, None, record.overrides.get(name)),
                _part_fingerprint(record, name),
            )
        )
    return {
        "item": work.item,
        "record": record,
        "seen": _work_fingerprint(record),
        "question": question(instance),
        "solution": worked,
        "parts": rows,
    }

"""The gradebook's page, and a student's own standing."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe
from django.views.decorators.http import require_safe

from courses.assignments.floors import floors_in
from courses.gradebook.grades import Grade, Subtotal
from courses.gradebook.rows import Cell, Gradebook, Row, State, gradebook, own_standing
from courses.models import Course, Section, Work
from courses.web.access import as_id, in_course

PAGE = 400  # most classes fit on one page, and a browser is slow to lay out many more cells
_LABELS = {
    State.NOT_STARTED: '<span class="quiet">Not started</span>',
    State.PENDING: '<span class="badge pending">Pending</span>',
    State.EXCUSED: '<span class="badge">Excused</span>',
}


def chosen_section(request: HttpRequest, course: Course) -> Section | None:
    wanted = request.GET.get("section")
    return get_object_or_404(course.sections, pk=as_id(wanted)) if wanted else None


@require_safe
def table(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "staff")
    section = chosen_section(request, me.course)
    book = gradebook(me.course, section)
    page = Paginator(book.rows, PAGE).get_page(request.GET.get("page"))
    context = {
        "me": me,
        "book": book,
        "section": section,
        "page": page,
        "rows": _with_cells(page, book, _adjustments(page, me.course)),
    }
    return render(request, "gradebook/table.html", context)


def _adjustments(rows: Iterable[Row], course: Course) -> dict[tuple[int, int], str]:
    """Returns the "overridden" and "floor" labels of the gradebook's cells, by student and assignment."""
    work = Work.objects.filter(enrolment__in=[row.student for row in rows], item__assignment__course=course)
    found: dict[tuple[int, int], str] = dict.fromkeys(
        work.filter(overrides__isnull=False).values_list("enrolment", "item__assignment"), " <small>overridden</small>"
    )
    held = {(f.record.work.enrolment_id, f.record.work.item.assignment_id) for f in floors_in(work) if f.points}
    return found | {cell: f"{found.get(cell, '')} <small>floor</small>" for cell in held}


def _with_cells(
    rows: Iterable[Row], book: Gradebook, adjustments: Mapping[tuple[int, int], str]
) -> Iterator[tuple[Row, SafeString]]:
    """Yields each row with the HTML of its cells.

    A template's loop and `reverse` take seconds over this many cells. Only numbers and fixed text go in here.
    """
    addresses = [reverse("student_work", args=[column.assignment.pk, 0]).removesuffix("0/") for column in book.columns]
    for row in rows:
        dropped, student = row.grade.dropped, row.student.pk
        cells = (
            f'<td><a href="{address}{student:d}/">{_label(cell, cell.column.assignment.pk in dropped)}'
            f"{adjustments.get((student, cell.column.assignment.pk), '')}</a></td>"
            for address, cell in zip(addresses, row.cells, strict=True)
        )
        total = f"{row.points:.2f}" + (" <small>so far</small>" if row.pending else "")
        subtotals = (f"<td>{_percent(row.grade.subtotals.get(category.pk))}</td>" for category in book.categories)
        grade = f"<td><strong>{_percent(row.grade)}</strong></td>"
        yield row, mark_safe("".join((grade, *cells, f"<td>{total}</td>", *subtotals)))


def _percent(result: Grade | Subtotal | None) -> str:
    if result and result.pending:
        return _LABELS[State.PENDING]
    percent = result.percent if result else None
    return '<span class="quiet">None yet</span>' if percent is None else f"{percent:.2f}%"


def _label(cell: Cell, dropped: bool) -> str:
    label = _LABELS.get(cell.state) or (f"{cell.points:.2f}" if cell.points else '<span class="zero">0.00</span>')
    if dropped:
        return f"<s>{label}</s> <small>dropped</small>"
    return label if cell.closed or cell.state is State.EXCUSED else f"{label} <small>still open</small>"


@require_safe
def standing(request: HttpRequest, course_id: int) -> HttpResponse:
    """Shows a student their own scores and course grade."""
    me = in_course(request, course_id)
    if me.is_staff:
        return redirect("gradebook", course_id)
    book = own_standing(me)
    row = book.rows[0]
    # One unmarked quiz should not take away the whole standing. The page says that it is left out.
    grade = replace(row, cells=[cell for cell in row.cells if cell.state is not State.PENDING]).grade
    groups = [
        (category, grade.subtotals.get(pk), [cell for cell in row.cells if cell.column.assignment.category_id == pk])
        for pk, category in (*((category.pk, category) for category in book.categories), (None, None))
    ]
    context = {
        "me": me,
        "book": book,
        "grade": grade,
        "groups": [group for group in groups if group[0] or group[2]],
        "incomplete": any(cell.closed and cell.state in (State.HIDDEN, State.PENDING) for cell in row.cells),
    }
    return render(request, "gradebook/standing.html", context)

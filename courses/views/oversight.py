"""Lists for staff: what needs a look, who has more time, and the log."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from bank.presentation import letters
from courses import adjusting
from courses.forms.marks import ExtensionForm
from courses.models import MarkQuery, Override, Work
from courses.schedule import schedule_of
from courses.views.access import as_id, in_assignment, in_course, posted, user_of
from grading.models import Mark, MarkRequest
from grading.queue import backlog
from grading.verdicts import Verdict

PAGE = 100


def _entry(work: Work, part: str, **more: object) -> dict[str, object]:
    item, letter = work.item, letters(work.item.revision.file)[part]
    page = reverse("student_work", args=[item.assignment_id, work.enrolment_id])
    return {"student": work.enrolment, "item": item, "letter": letter, "url": f"{page}#part-{item.pk}-{letter}", **more}


@require_safe
def review(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "staff")
    related = ("item__assignment", "item__revision", "enrolment")
    queries = MarkQuery.objects.filter(work__enrolment__in=me.course.students, replied_at=None)
    current = Mark.objects.filter(replaced_at=None)
    same_part = current.filter(submission__variant=OuterRef("submission__variant"), part=OuterRef("part"))
    unreadable = current.filter(
        ~Exists(same_part.filter(submission__gt=OuterRef("submission")).exclude(verdict=Verdict.BLANK)),
        ~Exists(Override.objects.filter(work__variant=OuterRef("submission__variant"), part=OuterRef("part"))),
        verdict=Verdict.UNREADABLE,
        submission__variant__work__enrolment__in=me.course.students,
        submission__variant__work__replaced_at=None,
        submission__variant__work__item__assignment__graded=True,
    ).select_related(*(f"submission__variant__work__{name}" for name in related))
    failed = MarkRequest.objects.filter(submission__variant__work__enrolment__in=me.course.students).exclude(fault="")
    page = Paginator(unreadable.order_by("-submission", "pk"), PAGE).get_page(request.GET.get("page"))
    context = {
        "me": me,
        "queries": [_entry(q.work, q.part, query=q) for q in queries.select_related(*(f"work__{n}" for n in related))],
        "unreadable": [
            _entry(m.submission.variant.work, m.part, typed=m.submission.answers[m.part], why=m.feedback) for m in page
        ],
        "page": page,
        "backlog": backlog(),
        "faults": [
            (stuck.submission.variant.work, stuck.fault)
            for stuck in failed.select_related(*(f"submission__variant__work__{name}" for name in related))[:PAGE]
        ],
    }
    return render(request, "courses/review.html", context)


def extensions(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, "instructor")
    given = assignment.extensions.select_related("enrolment", "section")
    if withdrawn := given.filter(pk=as_id(request.POST.get("withdraw", ""))).first():
        whom = withdrawn.enrolment or withdrawn.section
        assert whom
        adjusting.extend(assignment, whom, None, user_of(request))
        return redirect("extensions", assignment_id)
    form = ExtensionForm(assignment, posted(request))
    if form.is_valid():
        adjusting.extend(assignment, form.cleaned_data["whom"], form.cleaned_data["due_at"], user_of(request))
        messages.success(request, "The extension is saved.")
        return redirect("extensions", assignment_id)
    context = {
        "me": me,
        "assignment": assignment,
        "form": form,
        "extensions": given,
        "excused": assignment.excusals.select_related("enrolment"),
        "extra_time": me.course.students.filter(extra_time__gt=0) if assignment.minutes else (),
        "solutions_out": schedule_of(assignment).releases()["solutions"],
    }
    return render(request, "assignments/extensions.html", context)


@require_safe
def log(request: HttpRequest, assignment_id: int) -> HttpResponse:
    me, assignment = in_assignment(request, assignment_id, "staff")
    changes = assignment.changes.exclude(enrolment__role__in=("instructor", "assistant")).select_related(
        "by", "enrolment"
    )
    everything = "all" in request.GET
    page = Paginator(changes if everything else changes.exclude(by=None), PAGE).get_page(request.GET.get("page"))
    context = {"me": me, "assignment": assignment, "page": page, "everything": everything}
    return render(request, "assignments/log.html", context)

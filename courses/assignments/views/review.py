"""The "To review" page: queries, unreadable answers, typing set aside, outdated keys and the grader's failures."""

from django.core.paginator import Paginator
from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from bank.presentation import letters
from courses.assignments import outdated
from courses.models import Item, MarkQuery, Override, SetAside, Work
from courses.web.access import as_id, in_course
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
    overridden = Override.objects.filter(work=OuterRef("work"), part=OuterRef("part"))
    set_aside = (
        SetAside.objects.filter(~Exists(overridden), work__enrolment__in=me.course.students, work__replaced_at=None)
        .filter(dismissed=False)
        .exclude(reason__in=SetAside.CONFLICTS)
        .select_related(*(f"work__{name}" for name in related))
    )
    page = Paginator(unreadable.order_by("-submission", "pk"), PAGE).get_page(request.GET.get("page"))
    context = {
        "me": me,
        "queries": [_entry(q.work, q.part, query=q) for q in queries.select_related(*(f"work__{n}" for n in related))],
        "unreadable": [
            _entry(m.submission.variant.work, m.part, typed=m.submission.answers[m.part], why=m.feedback) for m in page
        ],
        "page": page,
        "outdated": outdated.outdated_items(Item.objects.filter(assignment__course=me.course)),
        "set_aside": [_entry(one.work, one.part, typing=one) for one in set_aside.order_by("-pk")[:PAGE]],
        "backlog": backlog(),
        "faults": [
            (stuck.submission.variant.work, stuck.fault)
            for stuck in failed.select_related(*(f"submission__variant__work__{name}" for name in related))[:PAGE]
        ],
    }
    return render(request, "assignments/review.html", context)


@require_POST
def let_stand(request: HttpRequest, course_id: int) -> HttpResponse:
    """Takes typing that was set aside off the list. It stays on the student's page."""
    me = in_course(request, course_id, "staff")
    listed = SetAside.objects.filter(pk__in=map(as_id, request.POST.getlist("typing")[:PAGE]))
    listed.filter(work__enrolment__course=me.course).update(dismissed=True)
    return redirect("review", course_id)

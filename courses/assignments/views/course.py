"""A person's courses, and each course's own pages."""

from collections import Counter
from copy import copy

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from courses.assignments.copying import copy_course, first_date
from courses.assignments.forms.courses import CopyForm, CourseForm, NewCourseForm
from courses.assignments.new_course import create_course, require_may_create_courses
from courses.models import Enrolment, MarkQuery, Score
from courses.scoring.records import records
from courses.scoring.schedule import Access, accesses, record_closure
from courses.web.access import in_course, posted, user_of


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    enrolments = user_of(request).enrolments.filter(dropped_at=None).select_related("course").order_by("-joined_at")
    return render(request, "assignments/course/home.html", {"enrolments": enrolments})


def new_course(request: HttpRequest) -> HttpResponse:
    user, form = user_of(request), NewCourseForm(posted(request))
    require_may_create_courses(user)
    if form.is_valid():
        return redirect(create_course(form.instance, user))
    return render(request, "assignments/course/new.html", {"form": form})


@require_safe
def course(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id)
    return _for_staff(request, me) if me.is_staff else _for_student(request, me)


def _for_staff(request: HttpRequest, me: Enrolment) -> HttpResponse:
    students = me.course.students
    scores = Score.objects.filter(enrolment__in=students, started=True).values("assignment")
    counts = scores.annotate(count=Count("pk"), waiting=Count("pk", filter=Q(pending=True)))
    by_assignment = {row["assignment"]: row for row in counts}
    context = {
        "me": me,
        "rows": [(a, by_assignment.get(a.pk)) for a in me.course.assignments.prefetch_related("items")],
        "students": students.count(),
        "queries": MarkQuery.objects.filter(work__enrolment__in=students, replied_at=None).count(),
        "unmatched": students.filter(on_roster=False).count() if me.course.has_roster else 0,
    }
    return render(request, "assignments/course/staff.html", context)


def _for_student(request: HttpRequest, me: Enrolment) -> HttpResponse:
    assignments = list(me.course.assignments.exclude(published_at=None).prefetch_related("items"))
    found = accesses(me, assignments)
    for access in found.values():
        record_closure(access)
    own = {score.assignment_id: score for score in me.scores.filter(started=True)}
    excused = set(me.excusals.values_list("assignment", flat=True))
    answered: Counter[int] = Counter()
    for record in records(
        me.work.filter(item__assignment__in=[pk for pk in own if pk in found and not found[pk].shows_scores])
    ):
        answered[record.work.item.assignment_id] += record.answered(me.course.decimal_comma)

    def heading(access: Access) -> str:
        return "Closed" if access.closed else "Open now" if access.opened else "Coming up"

    groups = [
        (
            title,
            [
                (a, found[a.pk], own.get(a.pk), answered[a.pk], a.pk in excused)
                for a in assignments
                if heading(found[a.pk]) == title
            ],
        )
        for title in ("Open now", "Coming up", "Closed")
    ]
    return render(
        request, "assignments/course/student.html", {"me": me, "groups": [group for group in groups if group[1]]}
    )


def settings(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "instructor")
    # A copy, so that a refused title does not appear in the page's heading.
    form = CourseForm(posted(request), instance=copy(me.course))
    if form.is_valid():
        form.save()
        messages.success(request, "The course settings are saved.")
        return redirect(me.course)
    return render(request, "assignments/course/settings.html", {"me": me, "form": form})


def copy_to_new_term(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "instructor")
    form = CopyForm(posted(request), first_date(me.course), initial={"title": me.course.title})
    if form.is_valid():
        data = form.cleaned_data
        created = copy_course(me.course, user_of(request), data["title"], data["term"], data.get("starts_on"))
        messages.success(
            request, "The course is copied. Its assignments are drafts: check their dates, and publish them."
        )
        return redirect(created)
    return render(request, "assignments/course/copy.html", {"me": me, "form": form})

"""A person's courses, and each course's own pages."""

from collections import Counter
from copy import copy

from django.contrib import messages
from django.db import transaction
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from courses.forms.people import CourseForm, NewCourseForm
from courses.gradebook import by_name
from courses.models import Enrolment, Score
from courses.scores import records
from courses.views.access import in_course, posted, require_instructor, user_of


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    enrolments = user_of(request).enrolments.select_related("course").order_by("-joined_at")
    return render(request, "courses/home.html", {"enrolments": enrolments})


def new_course(request: HttpRequest) -> HttpResponse:
    user, form = require_instructor(request), NewCourseForm(posted(request))
    if form.is_valid():
        with transaction.atomic():
            created = form.save()
            created.enrolments.create(user=user, role=Enrolment.Role.INSTRUCTOR)
        return redirect(created)
    return render(request, "courses/new.html", {"form": form})


@require_safe
def course(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id)
    assignments = me.course.assignments.prefetch_related("items__revision")
    if me.is_staff:
        scores = Score.objects.filter(enrolment__in=me.course.students).values("assignment")
        counts = scores.annotate(started=Count("pk"), waiting=Count("pk", filter=Q(pending=True)))
        by_assignment = {row["assignment"]: row for row in counts}
        rows = [(assignment, by_assignment.get(assignment.pk)) for assignment in assignments]
        return render(request, "courses/staff.html", {"me": me, "rows": rows, "students": me.course.students.count()})
    own = {score.assignment_id: score for score in me.scores.all()}
    answered: Counter[int] = Counter()
    for record in records(me.work.filter(item__assignment__in=[a for a in assignments if not a.shows_verdicts])):
        answered[record.work.item.assignment_id] += record.answered
    groups = [
        (heading, [(a, own.get(a.pk), answered[a.pk]) for a in assignments if a.state == state])
        for state, heading in (("open", "Open now"), ("scheduled", "Coming up"), ("closed", "Closed"))
    ]
    return render(request, "courses/student.html", {"me": me, "groups": [group for group in groups if group[1]]})


@require_safe
def students(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, staff=True)
    enrolled = sorted(me.course.students, key=by_name)
    repeated = {number for number, count in Counter(s.student_id for s in enrolled).items() if number and count > 1}
    return render(request, "courses/students.html", {"me": me, "students": enrolled, "repeated": repeated})


def settings(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, staff=True)
    # A copy, so that a refused title does not appear in the page's heading.
    form = CourseForm(posted(request), instance=copy(me.course))
    if form.is_valid():
        form.save()
        messages.success(request, "The course settings are saved.")
        return redirect(me.course)
    return render(request, "courses/settings.html", {"me": me, "form": form})

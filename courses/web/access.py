"""Fetches what a request asks for, if the signed-in person may see it."""

from collections.abc import Callable
from datetime import datetime
from typing import Any, TypeVar

from django.http import Http404, HttpRequest, QueryDict
from django.shortcuts import get_object_or_404
from django.utils import timezone

from courses.models import Assignment, Enrolment, OwnProblem, User, Work
from courses.permissions import Need, assignment_for, enrolment_in
from courses.scoring.arrivals import ENVIRON_KEY, Arrival
from courses.scoring.schedule import Access, access_of, record_closure


def user_of(request: HttpRequest) -> User:
    assert isinstance(request.user, User)  # the middleware lets nobody else this far
    return request.user


def require_instructor(request: HttpRequest) -> User:
    """Returns the user if they are an instructor, of the site or of any course, and otherwise raises Http404."""
    if not user_of(request).teaches:
        raise Http404
    return user_of(request)


def in_course(request: HttpRequest, course_id: int, need: Need = "member") -> Enrolment:
    """Returns the person's enrolment. From here on, the request reads and shows times in the course's zone."""
    enrolment = enrolment_in(user_of(request), course_id, need)
    timezone.activate(enrolment.course.time_zone)
    return enrolment


def in_assignment(request: HttpRequest, assignment_id: int, need: Need = "member") -> tuple[Enrolment, Assignment]:
    enrolment, assignment = assignment_for(user_of(request), assignment_id, need)
    timezone.activate(enrolment.course.time_zone)
    return enrolment, assignment


def own_access(request: HttpRequest, me: Enrolment, assignment: Assignment) -> Access:
    """Returns what the person may do and see, as of the request's arrival.

    Once a page has shown them the assignment as closed, it stays so.
    """
    access = access_of(me, assignment, received_at(request))
    record_closure(access)
    return access


def own_work(request: HttpRequest, assignment_id: int, item_id: int) -> tuple[Work, Access]:
    me, assignment = in_assignment(request, assignment_id)
    found = me.work.select_related("item__revision", "variant__revision")
    work = get_object_or_404(found, item=item_id, item__assignment=assignment)
    work.item.assignment = assignment
    return work, own_access(request, me, assignment)


def posted(request: HttpRequest) -> QueryDict | None:
    """Returns the data to bind a form to: None unless the request is a POST."""
    return request.POST if request.method == "POST" else None


def as_id(text: str) -> int:
    """Reads a row's id. Anything that is not one gives zero, which no row has."""
    return int(text) if text.isdecimal() and len(text) < 19 else 0


View = TypeVar("View", bound=Callable[..., Any])


def takes_answers(view: View) -> View:
    """Marks a view whose requests must finish before an exam ends or its results are released."""
    view.takes_answers = True  # type: ignore[attr-defined]
    return view


def received_at(request: HttpRequest) -> datetime:
    """Returns when the request arrived. Under a server that does not stamp requests, that is the present time."""
    arrival: Arrival | None = request.META.get(ENVIRON_KEY)
    return arrival.at if arrival else timezone.now()


def in_problem(request: HttpRequest, course_id: int, problem_id: int, need: Need) -> tuple[Enrolment, OwnProblem]:
    me = in_course(request, course_id, need)
    return me, get_object_or_404(me.course.problems, pk=problem_id)

"""Who is in a course: adding, changing, dropping, matching and inviting them."""

from collections import Counter
from copy import copy

from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from courses.errors import RefusedError
from courses.models import Enrolment, Invitation, OutgoingMail, User
from courses.people import enrolling
from courses.people.forms.people import PersonForm
from courses.people.mailing import can_be_mailed, has_usable_address, mail_for, mail_invitations
from courses.scoring.schedule import access_of
from courses.scoring.time_left import time_left
from courses.web.access import as_id, in_course, posted, user_of


@require_safe
def students(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "staff")
    everyone = sorted(me.course.enrolments.select_related("user", "section"), key=lambda person: person.sort_key)
    enrolled = [person for person in everyone if not (person.is_staff or person.dropped_at)]
    context = {
        "me": me,
        "students": enrolled,
        "staff": [person for person in everyone if person.is_staff and not person.dropped_at],
        "dropped": [person for person in everyone if person.dropped_at],
        "repeated": {
            number for number, count in Counter(s.student_id for s in enrolled).items() if number and count > 1
        },
        "has_roster": any(person.on_roster for person in enrolled),
        "unclaimed": sum(person.user is None for person in enrolled),
    }
    return render(request, "people/list.html", context)


def add(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "instructor")
    form = PersonForm(posted(request), instance=Enrolment(course=me.course, role=Enrolment.Role.STUDENT))
    if form.is_valid():
        # Until there is a roster, one student added by hand must not flag everyone who joined by the code.
        form.instance.on_roster = me.course.has_roster
        added = _save(form, user_of(request))
        enrolling.invite([added], user_of(request))
        return redirect("person", course_id, added.pk)
    return render(request, "people/add.html", {"me": me, "form": form})


@transaction.atomic
def _save(form: PersonForm, by: User) -> Enrolment:
    return enrolling.save_person(form.instance, form.cleaned_data["section_name"], by)


def person(request: HttpRequest, course_id: int, person_id: int) -> HttpResponse:
    me = in_course(request, course_id, "instructor")
    them = get_object_or_404(me.course.enrolments, pk=person_id)
    action = request.POST.get("action")
    form = PersonForm(None if action else posted(request), instance=copy(them), own=them == me)
    if form.is_valid():
        _save(form, user_of(request))
        messages.success(request, f"The details of {form.instance} are saved.")
        if "email" in form.changed_data and any(
            one.mailed_to and not one.is_live for one in Invitation.objects.filter(enrolment=them)
        ):
            messages.warning(request, "The code that was mailed to the old address no longer works. Invite them again.")
        if "extra_time" in form.changed_data:
            for sitting in them.sittings.filter(handed_in_at=None, assignment__minutes__isnull=False):
                if any(access_of(one, sitting.assignment).clock_is_running for one in (them, form.instance)):
                    messages.info(request, f"{sitting.assignment}: {time_left(sitting.assignment, form.instance)}")
        return redirect("students", course_id)
    if action and them != me:
        try:
            messages.success(request, _handle_action(request, them, action))
        except RefusedError as refusal:
            messages.error(request, str(refusal))
        return redirect("person", course_id, person_id)
    invitation = Invitation.objects.filter(enrolment=them).first()
    flagged = not (them.on_roster or them.is_staff) and me.course.has_roster
    context = {
        "me": me,
        "person": them,
        "form": form,
        "invitation": invitation and enrolling.invitation_for(invitation.code),
        "flagged": flagged,
        "places": sorted(me.course.students.filter(user=None, on_roster=True), key=lambda p: p.sort_key)
        if flagged
        else (),
    }
    return render(request, "people/person.html", context)


def _handle_action(request: HttpRequest, them: Enrolment, action: str) -> str:
    by = user_of(request)
    match action:
        case "drop" | "restore":
            enrolling.set_dropped(them, action == "drop", by)
            return f"{them} is dropped. Their work is kept." if them.dropped_at else f"{them} is back in the course."
        case "match":
            place = them.course.students.filter(pk=as_id(request.POST.get("place", ""))).first()
            if not place:
                raise RefusedError("Choose a row of the roster.")
            enrolling.match(them, place, by)
            return f"The account is matched to {them}."
        case "accept":
            Enrolment.objects.filter(pk=them.pk).update(on_roster=True)
            return f"{them} is on the roster."
        case "detach":
            enrolling.detach(them)
            return "The account is unlinked from this person. The work stays with the person."
        case "invite":
            enrolling.invite([them], by)
        case "reset":
            enrolling.offer_reset(them, by)
    return ""


def invitations(request: HttpRequest, course_id: int) -> HttpResponse:
    me = in_course(request, course_id, "instructor")
    if request.method == "POST":
        made = enrolling.invite(me.course.students, user_of(request))
        if request.POST.get("action") == "mail":
            messages.success(
                request, f"Invitations on their way: {mail_invitations(made)}. Each slip shows how it went."
            )
        return redirect("invitations", course_id)
    unclaimed = me.course.students.filter(user=None)
    theirs = Invitation.objects.filter(enrolment__in=unclaimed).select_related("enrolment__section", "mail")
    found = sorted((i for i in theirs if i.is_live), key=lambda i: (str(i.enrolment.section), i.enrolment.sort_key))
    invited = {invitation.enrolment_id for invitation in found}
    uninvited = [place for place in unclaimed if place.pk not in invited]
    outgoing = [mail_for(invitation) for invitation in found]
    context = {
        "me": me,
        "invitations": list(zip(found, outgoing, strict=True)),
        "waiting": sum(bool(one and one.send_after) for one in outgoing),
        "failed": sum(bool(one and one.status == OutgoingMail.Status.FAILED) for one in outgoing),
        "missing": len(uninvited),
        "to_mail": sum(map(can_be_mailed, found)) + sum(map(has_usable_address, uninvited)),
        "sends_mail": settings.SENDS_MAIL,
    }
    return render(request, "people/invitations.html", context)

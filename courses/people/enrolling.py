"""Ties accounts to places in a course. Nothing here lets an instructor into an account that others rely on."""

from collections.abc import Iterable
from datetime import timedelta

from django.db import transaction
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from courses.errors import RefusedError, require_valid
from courses.locking import (
    lock_course,
    lock_scores,
)
from courses.models import Change, Enrolment, Invitation, Score, User, Work
from courses.models.people import Course, normalise_code
from courses.scoring.scores import Cause, rescore, rescore_after_enrolment_change, rescore_students
from courses.spreadsheets.people import folded

INVITATION_LASTS = timedelta(days=60)
RESET_LASTS = timedelta(days=2)
ROSTER_FIELDS = ("first_name", "last_name", "student_id", "username", "email", "canvas_id", "section", "on_roster")


@transaction.atomic
def join(course: Course, user: User, student_id: str) -> Enrolment:
    """Enrols a user who has the course's code. They take their place on the roster, if it is plain which that is."""
    lock_course(course)
    if existing := course.enrolments.filter(user=user).first():
        return existing
    # A place with marks in it is left for the instructor to match: the code proves nothing about who this is.
    free = course.students.filter(user=None).exclude(scores__started=True)
    places = [place for place in free if _is_same_person(place, user, student_id)]
    if len(places) == 1:
        _attach(places[0], user)
        return places[0]
    joined = course.enrolments.create(user=user, role=Enrolment.Role.STUDENT, student_id=student_id, email=user.email)
    rescore_after_enrolment_change([joined], Cause("Joined the course"))
    return joined


def _is_same_person(place: Enrolment, user: User, student_id: str) -> bool:
    """Whether a place on the roster is this user's, by student ID or address.

    A mistyped number is often a classmate's, so the surname must agree as well.
    """
    number = folded(student_id).lstrip("0")
    addresses = {user.username, user.email.casefold()} - {""}
    known = bool(number) and number == folded(place.student_id).lstrip("0")
    known = known or not addresses.isdisjoint((place.username.casefold(), place.email.casefold()))
    return known and folded(place.last_name) in ("", folded(user.last_name))


def _attach(place: Enrolment, user: User | None) -> None:
    place.user = user
    place.save(update_fields=["user"])
    Invitation.objects.filter(enrolment=place).delete()


def detach(place: Enrolment) -> None:
    """Unlinks a place from the wrong account that has taken it. Its work stays with the place."""
    _attach(place, None)


@transaction.atomic
def match(joined: Enrolment, place: Enrolment, by: User) -> None:
    """Merges an unclaimed place on the roster, with its work, into that of a student who joined by the code."""
    if place.user or place.is_staff or joined.is_staff or place.course_id != joined.course_id:
        raise RefusedError("Only a student on the roster who has no account yet can be matched.")
    lock_scores(Score.objects.filter(enrolment__in=[joined, place]))
    answered = Work.objects.filter(Work.IS_USED)
    if both := answered.filter(enrolment=joined, item__in=answered.filter(enrolment=place).values("item")).first():
        raise RefusedError(f'Both have answers to "{both.item}". Give one of them new numbers for it first.')
    now = timezone.now()
    joined.work.filter(item__in=answered.filter(enrolment=place).values("item")).update(replaced_at=now)
    place.work.filter(item__in=joined.work.values("item")).update(replaced_at=now)
    Work.including_replaced.filter(enrolment=place).update(enrolment=joined)
    place.papers.update(student=joined)
    Change.objects.filter(enrolment=place).update(enrolment=joined)
    for theirs, ours in (
        (place.extensions, joined.extensions),
        (place.excusals, joined.excusals),
        (place.sittings, joined.sittings),
        (place.closures, joined.closures),
        (place.scores, joined.scores),
    ):
        theirs.filter(~Exists(ours.filter(assignment=OuterRef("assignment")))).update(enrolment=joined)
    for name in ROSTER_FIELDS:
        setattr(joined, name, getattr(place, name) or getattr(joined, name))
    joined.extra_time = max(joined.extra_time, place.extra_time)
    place.delete()
    joined.save()
    rescore(Score.objects.filter(enrolment=joined), Cause("Matched to the roster", by))


def set_dropped(person: Enrolment, dropped: bool, by: User) -> None:
    """Drops a person from the course, or restores them. Their work is kept."""
    person.dropped_at = timezone.now() if dropped else None
    person.save(update_fields=["dropped_at"])
    if not dropped and not person.is_staff:
        rescore_students([person], person.course.assignments.exclude(published_at=None), Cause("Restored", by))


def invite(places: Iterable[Enrolment], by: User) -> list[Invitation]:
    """Returns an invitation for each place that has no account. A live one is kept, so a printed code still works."""
    unclaimed, now = [place for place in places if place.user_id is None], timezone.now()
    theirs = Invitation.objects.filter(enrolment__in=unclaimed).select_related("enrolment")
    Invitation.objects.filter(pk__in=[one.pk for one in theirs if not one.is_live]).delete()
    new = (Invitation(enrolment=place, by=by, expires_at=now + INVITATION_LASTS) for place in unclaimed)
    Invitation.objects.bulk_create(new, ignore_conflicts=True)
    found = theirs.select_related("enrolment__section", "enrolment__course", "mail")
    return sorted(found, key=lambda invitation: invitation.enrolment.sort_key)


def may_reset(instructor: User, account: User) -> bool:
    """Whether an instructor may reset an account's password: it is no instructor's, and only in their own courses."""
    taught = instructor.enrolments.filter(role=Enrolment.Role.INSTRUCTOR, dropped_at=None).values("course")
    elsewhere = account.enrolments.filter(~Q(course__in=taught) | Q(role=Enrolment.Role.INSTRUCTOR))
    return not account.is_instructor and account.enrolments.exists() and not elsewhere.exists()


@transaction.atomic
def offer_reset(place: Enrolment, by: User) -> Invitation:
    if not place.user or not may_reset(by, place.user):
        raise RefusedError(
            "That account is also in use outside your courses, or is an instructor's. "
            "Its owner can reset it by mail, or the site's operator can."
        )
    Invitation.objects.filter(enrolment=place).delete()
    return Invitation.objects.create(enrolment=place, resets=place.user, by=by, expires_at=timezone.now() + RESET_LASTS)


def invitation_for(typed: str) -> Invitation | None:
    """Returns the invitation that has this code, if it can still be used.

    The right to reset is checked again, since the account may have joined another course meanwhile.
    """
    matching = Invitation.objects.filter(code=normalise_code(typed), enrolment__dropped_at=None)
    found = matching.select_related("enrolment__course", "resets", "by").first()
    if not (found and found.is_live and found.enrolment.user == found.resets):
        return None
    return None if found.resets and not may_reset(found.by, found.resets) else found


def consume_invitation(invitation: Invitation) -> None:
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise RefusedError("That code has just been used.")


@transaction.atomic
def claim(invitation: Invitation, user: User) -> None:
    """Uses an invitation to give its place to an account.

    The account is the student's own, new or signed in. An invitation never sets an existing one's password.
    """
    consume_invitation(invitation)
    place = invitation.enrolment
    joined = place.course.enrolments.filter(user=user).first()
    if not joined:
        _attach(place, user)
    elif joined.on_roster or joined.is_staff or joined.dropped_at or place.is_staff:
        raise RefusedError(f"Your account already has a place in this course, and this code is for {place}.")
    else:
        match(joined, place, user)


def person_faults(before: Enrolment | None, after: Enrolment) -> dict[str, str]:
    """Returns, by field, why a person's details cannot be saved. `before` is none for a new person."""
    faults = {}
    # Work for credit must not become a trial, which can be discarded, nor a trial become work for credit.
    work = Work.including_replaced.filter(enrolment=after.pk or 0, item__assignment__graded=True)
    if before and before.is_staff and not after.is_staff and work.exists():
        faults["role"] = (
            "They have seen problems with their solutions. Drop them, and let them join with another account."
        )
    if before and not before.is_staff and after.is_staff and work.filter(started=True).exists():
        faults["role"] = "They have work for credit. To make them staff, add a person for another account of theirs."
    others = after.course.enrolments.exclude(pk=after.pk).filter(on_roster=True, student_id=after.student_id)
    is_new_id = after.student_id and not (before and before.student_id == after.student_id)
    if is_new_id and (other := others.first()):
        faults["student_id"] = f"{other} already has that ID."
    return faults


@transaction.atomic
def save_person(person: Enrolment, section_name: str, by: User) -> Enrolment:
    """Adds a person or saves their details, and updates the scores that their section or extra time affects."""
    lock_course(person.course)
    require_valid(person_faults(Enrolment.objects.filter(pk=person.pk or 0).first(), person))
    sections = person.course.sections
    known = sections.filter(name__iexact=section_name).first()
    person.section = (known or sections.create(name=section_name)) if section_name else None
    person.save()
    if not person.is_staff:
        rescore_after_enrolment_change([person], Cause("Section or extra time changed", by))
    return person

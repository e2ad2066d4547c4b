"""Joining a course by its code or by an invitation, which is also how a student gets an account."""

from collections.abc import Callable

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.db import IntegrityError, transaction
from django.forms import BaseForm, Form
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from courses.errors import RefusedError
from courses.models import Course, Invitation, User
from courses.models.people import normalise_code
from courses.people import enrolling, throttling
from courses.people.forms.accounts import AccountForm, CodeForm, JoinForm, NewPasswordForm, SignUpForm
from courses.web.access import posted, user_of


def _look_up(request: HttpRequest, typed: str) -> Course | Invitation | None:
    code = normalise_code(typed)
    with throttling.limited(throttling.code_limits(request, code)) as attempt:
        found = Course.joined_by(code) or enrolling.invitation_for(code)
        attempt.right = found is not None
    if isinstance(found, Course):
        throttling.remember_working_code(request, code)
    return found


@login_not_required
def enter_code(request: HttpRequest) -> HttpResponse:
    form = CodeForm(posted(request))
    if not form.is_valid():
        return render(request, "people/accounts/code.html", {"form": form})
    match _look_up(request, form.cleaned_data["code"]):
        case Course(join_code=code):
            return redirect("join_course", code)
        case Invitation(code=code):
            return redirect("claim", code)
    return _no_such_code(request, form.cleaned_data["code"], status=200)


def _no_such_code(request: HttpRequest, code: str, status: int = 404) -> HttpResponse:
    form = CodeForm({"code": code})
    form.add_error(
        "code",
        "No course is open to join with that code. A personal code works only once, so if you have used yours, "
        "sign in. Otherwise check it with your instructor.",
    )
    return render(request, "people/accounts/code.html", {"form": form}, status=status)


def _enrol(request: HttpRequest, form: BaseForm, enrol: Callable[[User], object]) -> bool:
    """Calls `enrol` if the form is valid, and returns whether it succeeded.

    It uses the account that is signed in, or a new one that exists only if the enrolling succeeds.
    """
    if not form.is_valid():
        return False
    try:
        with transaction.atomic():
            enrol(user := form.save() if isinstance(form, AccountForm) else user_of(request))
    except IntegrityError:  # the form was sent twice at once
        form.add_error(None, "That username is taken. If it is yours, sign in instead.")
    except RefusedError as refusal:
        form.add_error(None, str(refusal))
    else:
        if isinstance(form, AccountForm):
            login(request, user)
    return not form.errors


@login_not_required
def join(request: HttpRequest, code: str) -> HttpResponse:
    course = _look_up(request, code)
    if not isinstance(course, Course):
        return _no_such_code(request, code)
    signed_in = request.user.is_authenticated
    if signed_in and (place := course.enrolments.filter(user=user_of(request)).first()):
        if place.dropped_at:
            messages.error(request, f"You were dropped from {course}. Its instructor can restore your place.")
        return redirect("home") if place.dropped_at else redirect(course)
    form = (JoinForm if signed_in else SignUpForm)(posted(request))
    if _enrol(request, form, lambda user: enrolling.join(course, user, form.cleaned_data["student_id"])):
        messages.success(request, f"You have joined {course}.")
        return redirect(course)
    return render(request, "people/accounts/join.html", {"joining": course, "form": form})


@login_not_required
def claim(request: HttpRequest, code: str) -> HttpResponse:
    """Lets the holder of a personal code take their place, or set a new password."""
    invitation = _look_up(request, code)
    if not isinstance(invitation, Invitation):
        return _no_such_code(request, code)
    if invitation.resets:
        return _reset(request, invitation, invitation.resets)
    place = invitation.enrolment
    known = {"first_name": place.first_name, "last_name": place.last_name, "email": place.email}
    form: BaseForm = Form(posted(request))
    if not request.user.is_authenticated:
        form = AccountForm(posted(request), initial=known | {"username": place.username or place.email})
    if _enrol(request, form, lambda user: enrolling.claim(invitation, user)):
        messages.success(request, f"You have joined {place.course}.")
        return redirect(place.course)
    return render(request, "people/accounts/join.html", {"joining": place.course, "place": place, "form": form})


def _reset(request: HttpRequest, invitation: Invitation, account: User) -> HttpResponse:
    form = NewPasswordForm(account, posted(request))
    if form.is_valid():
        try:
            with transaction.atomic():
                enrolling.consume_invitation(invitation)
                form.save()
        except RefusedError:
            return _no_such_code(request, invitation.code)
        login(request, account)
        messages.success(request, "Your password is changed.")
        return redirect("home")
    return render(request, "people/accounts/new_password.html", {"form": form, "validlink": True})

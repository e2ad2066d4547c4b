"""Joining a course by its code, which is also how a student gets an account."""

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from courses.forms.people import CodeForm, JoinForm, SignUpForm
from courses.models import Course, Enrolment
from courses.views.access import posted, user_of


@login_not_required
def enter_code(request: HttpRequest) -> HttpResponse:
    form = CodeForm(posted(request))
    if form.is_valid():
        return redirect("join_course", form.cleaned_data["code"])
    return render(request, "accounts/code.html", {"form": form})


@login_not_required
def join(request: HttpRequest, code: str) -> HttpResponse:
    course = Course.joined_by(code)
    if course is None:
        return render(request, "accounts/code.html", {"form": CodeForm({"code": code})}, status=404)
    signed_in = request.user.is_authenticated
    if signed_in and course.enrolments.filter(user=user_of(request)).exists():
        return redirect(course)
    form = (JoinForm if signed_in else SignUpForm)(posted(request))
    if form.is_valid():
        try:
            with transaction.atomic():
                user = form.save() if isinstance(form, SignUpForm) else user_of(request)
                place = {"role": Enrolment.Role.STUDENT, "student_id": form.cleaned_data["student_id"]}
                course.enrolments.get_or_create(user=user, defaults=place)
        except IntegrityError:  # the form was sent twice at once
            form.add_error("username", "That username is taken. If it is yours, sign in instead.")
        else:
            if not signed_in:
                login(request, user)
            messages.success(request, f"You have joined {course}.")
            return redirect(course)
    return render(request, "accounts/join.html", {"joining": course, "form": form})

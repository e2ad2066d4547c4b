"""Signing in, and changing or resetting a password or an address."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_not_required
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.decorators import method_decorator
from django.views import View
from django.views.generic import FormView

from courses.models import User
from courses.people import throttling
from courses.people.forms.accounts import AddressForm, NewPasswordForm, PasswordForm, ResetForm, SignInForm
from courses.people.mailing import mail_password_reset
from courses.web.access import posted, user_of

MAILS_TO_ONE_ADDRESS = 3


class SignIn(auth.LoginView):
    form_class = SignInForm
    template_name = "people/accounts/sign_in.html"
    redirect_authenticated_user = True

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        throttling.remember_device(self.request, response, form.get_user().username)
        return response

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        no_instructor = not User.objects.filter(is_instructor=True).exists()
        return super().get_context_data(no_instructor=no_instructor, demo=settings.DEMO_SIGN_INS, **kwargs)


class ChangePassword(SuccessMessageMixin, auth.PasswordChangeView):  # type: ignore[type-arg]
    form_class = PasswordForm
    template_name = "people/accounts/password.html"
    success_url = reverse_lazy("home")
    success_message = "Your password is changed."


class MailRequiredMixin(View):
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not settings.SENDS_MAIL:
            return render(request, "people/accounts/no_mail.html")
        return super().dispatch(request, *args, **kwargs)


@method_decorator(login_not_required, name="dispatch")
class ForgotPassword(MailRequiredMixin, SuccessMessageMixin, FormView):  # type: ignore[type-arg]
    form_class = ResetForm
    template_name = "people/accounts/forgot.html"
    success_url = reverse_lazy("sign_in")
    success_message = "If an account has that address, a link is on its way to it."

    def form_valid(self, form: Any) -> HttpResponse:
        with throttling.limited({f"mail to {form.cleaned_data['email'].casefold()}": MAILS_TO_ONE_ADDRESS}):
            mail_password_reset(form.cleaned_data["email"])
            return super().form_valid(form)


@method_decorator(login_not_required, name="dispatch")
class ResetPassword(MailRequiredMixin, SuccessMessageMixin, auth.PasswordResetConfirmView):  # type: ignore[type-arg]
    form_class = NewPasswordForm
    template_name = "people/accounts/new_password.html"
    post_reset_login = True
    success_url = reverse_lazy("home")
    success_message = "Your password is changed."


def address(request: HttpRequest) -> HttpResponse:
    form = AddressForm(posted(request), instance=User.objects.get(pk=user_of(request).pk))
    if form.is_valid():
        form.save()
        messages.success(request, "Your address is saved.")
        return redirect("home")
    return render(request, "people/accounts/address.html", {"form": form})

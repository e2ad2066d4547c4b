"""Forms for signing in, signing up, joining a course, and changing a password or an address."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import forms as auth
from django.contrib.auth.base_user import AbstractBaseUser

from courses.models import User
from courses.people import throttling
from courses.web.forms import SiteFormMixin


class SignInForm(auth.AuthenticationForm):
    error_messages = auth.AuthenticationForm.error_messages | {
        "invalid_login": "That username and password do not match an account."
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, label_suffix="", **kwargs)

    def clean(self) -> dict[str, Any]:
        assert self.request
        username = User.normalize_username(self.cleaned_data.get("username", ""))
        with throttling.limited(throttling.password_limits(self.request, username)) as attempt:
            super().clean()
            attempt.right = self.get_user() is not None
        return self.cleaned_data


def _is_password(user: AbstractBaseUser, typed: str) -> bool:
    with throttling.limited({f"password again {user.pk}": throttling.TRIES}) as attempt:
        attempt.right = user.check_password(typed)
    return attempt.right


class PasswordForm(SiteFormMixin, auth.PasswordChangeForm):
    def clean_old_password(self) -> str:
        if not _is_password(self.user, self.cleaned_data["old_password"]):
            raise forms.ValidationError("That is not your password.")
        return str(self.cleaned_data["old_password"])


class NewPasswordForm(SiteFormMixin, auth.SetPasswordForm):  # type: ignore[type-arg]
    pass


class ResetForm(SiteFormMixin, auth.PasswordResetForm):
    pass


class AddressForm(SiteFormMixin, forms.ModelForm):  # type: ignore[type-arg]
    """Changes an account's e-mail address.

    It needs the password, or a computer left signed in would give the account away.
    """

    password = forms.CharField(strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"}))

    class Meta:
        model = User
        fields = ["email"]
        labels = {"email": "E-mail address"}
        help_texts = {"email": "A link to reset your password can be sent here."}

    def clean_password(self) -> None:
        if not _is_password(self.instance, self.cleaned_data["password"]):
            raise forms.ValidationError("That is not your password.")


class CodeForm(SiteFormMixin, forms.Form):
    code = forms.CharField(
        label="Course code or personal code",
        max_length=40,
        help_text="Eight or twelve letters and digits, from your instructor.",
        widget=forms.TextInput({"autocapitalize": "characters", "autocomplete": "off", "autofocus": True}),
    )


class JoinForm(SiteFormMixin, forms.Form):
    student_id = forms.CharField(
        label="Student ID (optional)", required=False, max_length=64, help_text="The number on your student card."
    )


class AccountForm(SiteFormMixin, auth.BaseUserCreationForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ["first_name", "last_name", "username", "email"]
        field_classes = {"username": auth.UsernameField}
        labels = {"email": "E-mail address (optional)"}
        help_texts = {
            "username": "You will sign in with this. Your campus username or e-mail address is best.",
            "email": "Make sure that it is yours: it can reset your password.",
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not settings.SENDS_MAIL:
            del self.fields["email"]
        self.fields["last_name"].required = True
        self.fields["username"].widget.attrs.pop("autofocus")
        self.fields["password1"].help_text = "At least 8 characters, and not a common one."
        self.fields["password2"].label, self.fields["password2"].help_text = "Password again", ""


class SignUpForm(JoinForm, AccountForm):
    field_order = ["first_name", "last_name", "student_id", "username"]

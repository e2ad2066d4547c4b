from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.contrib.auth import forms as auth

from courses.forms.base import Plain
from courses.models import Course, User


class SignInForm(auth.AuthenticationForm):
    error_messages = auth.AuthenticationForm.error_messages | {
        "invalid_login": "That username and password do not match an account."
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, label_suffix="", **kwargs)


class PasswordForm(Plain, auth.PasswordChangeForm):
    pass


class CodeForm(Plain, forms.Form):
    code = forms.CharField(
        label="Course code",
        max_length=40,
        help_text="Eight letters and digits, from your instructor.",
        widget=forms.TextInput({"autocapitalize": "characters", "autocomplete": "off", "autofocus": True}),
    )

    def clean_code(self) -> str:
        course = Course.joined_by(self.cleaned_data["code"])
        if course is None:
            raise forms.ValidationError("No course is open to join with that code. Check it with your instructor.")
        return course.join_code


class JoinForm(Plain, forms.Form):
    student_id = forms.CharField(
        label="Student ID (optional)", required=False, max_length=64, help_text="The number on your student card."
    )


class SignUpForm(JoinForm, auth.BaseUserCreationForm):  # type: ignore[type-arg]
    field_order = ["first_name", "last_name", "student_id", "username"]

    class Meta:
        model = User
        fields = ["first_name", "last_name", "username"]
        field_classes = {"username": auth.UsernameField}
        help_texts = {"username": "You will sign in with this. Your campus username or e-mail address is best."}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["last_name"].required = True
        self.fields["username"].widget.attrs.pop("autofocus")
        self.fields["password1"].help_text = "At least 8 characters, and not a common one."
        self.fields["password2"].label, self.fields["password2"].help_text = "Password again", ""


def _time_zones() -> list[tuple[str, str]]:
    names = sorted(name for name in available_timezones() if "/" in name and not name.startswith("Etc/"))
    return [("", "Choose one"), *((name, name.replace("_", " ")) for name in ("UTC", *names))]


class NewCourseForm(Plain, forms.ModelForm):  # type: ignore[type-arg]
    time_zone = forms.ChoiceField(choices=_time_zones, help_text="Dates are set and shown in this zone.")

    class Meta:
        model = Course
        fields = ["title", "term", "time_zone", "decimal_comma"]
        labels = {
            "decimal_comma": "Students write a decimal comma",
            "term": "Term (optional)",
            "open_to_join": "Students can join with the course code",
        }
        help_texts = {
            "title": "For example, ME 231 Mechanics of Materials.",
            "term": "For example, Spring 2027.",
            "decimal_comma": "Then 1,500 is read as one and a half, not fifteen hundred. "
            "Answers already sent keep their reading.",
        }


class CourseForm(NewCourseForm):
    class Meta(NewCourseForm.Meta):
        fields = [*NewCourseForm.Meta.fields, "open_to_join"]

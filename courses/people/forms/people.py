from typing import Any

from django import forms
from django.utils.html import escape

from courses.models import Enrolment, Work
from courses.web.forms import OnlyEdits, Plain


class PersonForm(Plain, OnlyEdits, forms.ModelForm):  # type: ignore[type-arg]
    section_name = forms.CharField(label="Section", required=False, max_length=200)

    class Meta:
        model = Enrolment
        fields = ["first_name", "last_name", "role", "student_id", "username", "email", "extra_time"]
        labels = {"extra_time": "Extra time in exams, in percent"}
        help_texts = {
            "role": "An assistant sees all work and can override marks, but cannot change assignments or the roster.",
            "extra_time": "It applies to every timed exam: 50 makes an hour 90 minutes.",
        }

    field_order = ["first_name", "last_name", "role", "section_name"]

    def __init__(self, *args: Any, own: bool = False, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["last_name"].required = True
        self.fields["role"].disabled = own  # so that a course always has an instructor
        self.initial["section_name"] = str(self.instance.section or "")
        if names := [section.name for section in self.instance.course.sections.all()[:12]]:
            self.fields["section_name"].help_text = escape(f"{', '.join(names)}, or a new one.")

    def clean_role(self) -> str:
        """Work for credit must not become a trial, which can be discarded, nor a trial become work for credit."""
        role: str = self.cleaned_data["role"]
        person = self.instance
        work = Work.ever.filter(enrolment=person.pk or 0, item__assignment__graded=True)
        if person.is_staff and role == Enrolment.Role.STUDENT and work.exists():
            raise forms.ValidationError(
                "They have seen problems with their solutions. Drop them, and let them join with another account."
            )
        if not person.is_staff and role != Enrolment.Role.STUDENT and work.filter(started=True).exists():
            raise forms.ValidationError(
                "They have work for credit. To make them staff, add a person for another account of theirs."
            )
        return role

    def clean_student_id(self) -> str:
        number: str = self.cleaned_data["student_id"]
        others = self.instance.course.enrolments.exclude(pk=self.instance.pk).filter(on_roster=True, student_id=number)
        if number and "student_id" in self.changed_data and (other := others.first()):
            raise forms.ValidationError(f"{other} already has that ID.")
        return number

    def save(self, commit: bool = True) -> Any:
        sections, name = self.instance.course.sections, self.cleaned_data["section_name"]
        self.instance.section = (
            (sections.filter(name__iexact=name).first() or sections.create(name=name)) if name else None
        )
        return super().save(commit)

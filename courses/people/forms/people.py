"""The form of one person's details in a course."""

from copy import copy
from typing import Any

from django import forms
from django.utils.html import escape

from courses.models import Enrolment
from courses.people import enrolling
from courses.web.forms import ChangedFieldsOnlyMixin, SiteFormMixin, add_faults


class PersonForm(SiteFormMixin, ChangedFieldsOnlyMixin, forms.ModelForm):  # type: ignore[type-arg]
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

    def clean(self) -> None:
        super().clean()
        after = copy(self.instance)
        for name in ("role", "student_id"):
            setattr(after, name, self.cleaned_data.get(name, getattr(after, name)))
        add_faults(self, enrolling.person_faults(self.instance if self.instance.pk else None, after))

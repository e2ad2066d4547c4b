"""The form of an assignment's settings."""

from copy import copy
from typing import Any

from django import forms

from courses.assignments import settings_rules
from courses.models import Assignment
from courses.scoring import lateness
from courses.scoring.lateness import LateStep
from courses.web.forms import ChangedFieldsOnlyMixin, LocalDateTimeField, SiteFormMixin, add_faults

GROUPS = {
    "": ("title", "instructions", "units", "category", "ungraded"),
    "Dates": ("opens_at", "due_at"),
    "Late work": ("late_per_day", "late_days", "late_steps"),
    "Exam": ("minutes", "access_code", "on_paper"),
    "Marking": ("marking", "attempts", "attempt_penalty", "carried_percent", "hints"),
    "What students see": ("verdict_release", "score_release", "solution_release"),
}


class LateStepsField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return lateness.steps_as_text([LateStep(*step) for step in value]) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[list[int]]:
        try:
            return [list(step) for step in lateness.parse_steps(super().clean(self.prepare_value(value)))]
        except ValueError as fault:
            raise forms.ValidationError(str(fault)) from None

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(self.prepare_value(initial), data)


class AssignmentForm(SiteFormMixin, ChangedFieldsOnlyMixin, forms.ModelForm):  # type: ignore[type-arg]
    ungraded = forms.BooleanField(label="Leave it out of the gradebook", required=False)
    late_steps = LateStepsField(
        label="Or late credit in steps",
        required=False,
        max_length=500,
        help_text="How late, and the percentage kept: 2 hours 90%, 1 day 75%, 3 days 50%.",
    )

    class Meta:
        model = Assignment
        fields = [name for names in GROUPS.values() for name in names if name != "ungraded"]
        labels = {
            "instructions": "Instructions (optional)",
            "units": "Unit system",
            "opens_at": "Opens (optional)",
            "due_at": "Due (optional)",
            "late_per_day": "Percent lost for each day late",
            "late_days": "For at most this many days",
            "minutes": "Time limit, in minutes",
            "on_paper": "Give it only on paper",
            "attempts": "Attempts for each part",
            "attempt_penalty": "Percent lost for each wrong attempt (optional)",
            "carried_percent": "Credit for an error carried forward, in percent (optional)",
            "hints": "Give hints that name a student's mistake",
            "verdict_release": "Show verdicts",
            "score_release": "Show scores",
            "solution_release": "Show worked solutions",
        }
        help_texts = {
            "opens_at": "Leave it empty to open on publishing.",
            "due_at": "Leave it empty to close by hand.",
            "units": "The units of the problems. Students may answer in either system.",
            "late_per_day": "Only the points gained late are reduced. With these all empty, late answers are refused.",
            "minutes": "Each student's clock starts when they do, and stops at the due date if that comes first. "
            "Their typing is saved as they go.",
            "access_code": "Students need it to start.",
            "on_paper": "Students cannot answer it online, nor see its problems there before it has closed.",
            "marking": "In bulk, answers wait until you mark them all together, "
            "and verdicts stay hidden until it closes.",
            "attempts": "Leave it empty for no limit. A multiple-choice part always has one attempt. "
            "The limit applies only where verdicts show at once.",
            "carried_percent": "Leave it empty for 50 where students can try again, and 100 where they cannot.",
            "verdict_release": "At once, the best attempt counts. Otherwise students can change their answers freely, "
            "and the last readable one counts.",
        }
        field_classes = {"opens_at": LocalDateTimeField, "due_at": LocalDateTimeField}
        widgets = {
            "instructions": forms.Textarea({"rows": 3}),
            **dict.fromkeys(("units", "marking", *GROUPS["What students see"]), forms.RadioSelect),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        assignment, category = self.instance, self.fields["category"]
        self.initial["ungraded"] = not assignment.graded
        assert isinstance(category, forms.ModelChoiceField)
        category.queryset, category.empty_label = assignment.course.categories.all(), "None"
        if not assignment.course.categories.exists():
            del self.fields["category"]
        for name in GROUPS["What students see"]:
            self.fields[name].disabled = self.is_bound and name not in self.data
        for name, reason in settings_rules.fixed_settings(assignment).items():
            self.fields[name].disabled, self.fields[name].help_text = True, reason
        if assignment.pk and assignment.has_closed():
            reopens = "A later date may reopen it to students who have seen their verdicts or solutions."
            self.fields["due_at"].help_text = reopens

    @property
    def groups(self) -> list[tuple[str, list[forms.BoundField], bool]]:
        """Each heading, its fields, and whether it is in use and should stand open."""
        found = [(title, [self[name] for name in names if name in self.fields]) for title, names in GROUPS.items()]
        optional = ("Late work", "Exam")
        return [(t, fields, t not in optional or any(f.value() or f.errors for f in fields)) for t, fields in found]

    @property
    def changed_fields(self) -> tuple[str, ...]:
        return tuple("graded" if name == "ungraded" else name for name in self.changed_data)

    def clean(self) -> None:
        super().clean()
        after = copy(self.instance)
        names = [name for name in self._meta.fields or () if name in self.cleaned_data]
        for name in names:
            setattr(after, name, self.cleaned_data[name])
        faults = settings_rules.faults(self.instance, after, names)
        if "due_at" in self.errors:  # the rules of late credit would only say that there is no date
            faults = {name: fault for name, fault in faults.items() if not name.startswith("late_")}
        add_faults(self, faults)
        self.instance.graded = not self.cleaned_data.get("ungraded")

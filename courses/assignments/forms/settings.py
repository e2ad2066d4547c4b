from datetime import datetime
from typing import Any

from django import forms
from django.utils import timezone

from courses.models import Assignment
from courses.scoring import lateness
from courses.scoring.lateness import LateStep
from courses.web.forms import MomentField, OnlyEdits, Plain

GROUPS = {
    "": ("title", "instructions", "units", "category", "ungraded"),
    "Dates": ("opens_at", "due_at"),
    "Late work": ("late_per_day", "late_days", "late_steps"),
    "Exam": ("minutes", "access_code", "on_paper"),
    "Marking": ("marking", "attempts", "attempt_penalty", "carried_percent", "hints"),
    "What students see": ("verdict_release", "score_release", "solution_release"),
}
# A change to one of these can change what answers already sent have earned.
POLICY = {
    "due_at",
    "late_per_day",
    "late_days",
    "late_steps",
    "minutes",
    "attempts",
    "attempt_penalty",
    "carried_percent",
    "on_paper",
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


class AssignmentForm(Plain, OnlyEdits, forms.ModelForm):  # type: ignore[type-arg]
    ungraded = forms.BooleanField(label="Leave it out of the gradebook", required=False)
    late_steps = LateStepsField(
        label="Or credit by steps",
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
            "hints": "Give hints that name a student's slip",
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
            "attempts": "Leave it empty for no limit. A choice has one. They apply only where verdicts show at once.",
            "carried_percent": "Leave it empty for 50 where students can try again, and 100 where they cannot.",
            "verdict_release": "At once, the best attempt counts. Otherwise students can change their answers freely, "
            "and the last readable one counts.",
        }
        field_classes = {"opens_at": MomentField, "due_at": MomentField}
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
        self.answered = bool(assignment.pk) and assignment.is_answered
        self.begun = self.answered or (bool(assignment.pk) and assignment.sittings.exists())
        if self.answered:
            self._fix("marking", "Students have answered, so this can no longer change.")
        if self.begun and (
            assignment.sittings.exists() or assignment.student_submissions.filter(on_paper=False).exists()
        ):
            self._fix("on_paper", "Students have begun it online, so this can no longer change.")
        if assignment.pk and assignment.student_work.exists():
            self._fix("units", "Students already have their numbers, so this can no longer change.")
        if assignment.pk and assignment.has_closed():
            reopens = "A later date may reopen it to students who have seen their verdicts or solutions."
            self.fields["due_at"].help_text = reopens

    def _fix(self, name: str, reason: str) -> None:
        self.fields[name].disabled, self.fields[name].help_text = True, reason

    @property
    def groups(self) -> list[tuple[str, list[forms.BoundField], bool]]:
        """Each heading, its fields, and whether it is in use and should stand open."""
        found = [(title, [self[name] for name in names if name in self.fields]) for title, names in GROUPS.items()]
        optional = ("Late work", "Exam")
        return [(t, fields, t not in optional or any(f.value() or f.errors for f in fields)) for t, fields in found]

    @property
    def changed_fields(self) -> tuple[str, ...]:
        return tuple("graded" if name == "ungraded" else name for name in self.changed_data)

    def clean_attempts(self) -> int | None:
        attempts: int | None = self.cleaned_data["attempts"]
        before = self.instance.attempts
        if self.answered and self.instance.verdicts_at_once and attempts and (before is None or attempts < before):
            raise forms.ValidationError("Students have answered, so attempts can be raised but not lowered.")
        return attempts

    def clean_minutes(self) -> int | None:
        minutes: int | None = self.cleaned_data["minutes"]
        before = self.instance.minutes
        if self.begun and minutes != before and not (minutes and before and minutes > before):
            raise forms.ValidationError("Students have started, so a time limit can only be made longer.")
        return minutes

    def clean_verdict_release(self) -> str:
        release: str = self.cleaned_data["verdict_release"]
        at_once = release == Assignment.Verdicts.AT_ONCE and not (self.instance.in_bulk or self.instance.on_paper)
        if self.answered and at_once != self.instance.verdicts_at_once:
            raise forms.ValidationError("Students have answered, and this would change which of their answers counts.")
        return release

    def clean_due_at(self) -> datetime | None:
        due: datetime | None = self.cleaned_data["due_at"]
        running = self.instance.published_at and not self.instance.has_closed()
        # A slip in the year would otherwise show every student the solutions.
        if running and due and due != self.instance.due_at and due < timezone.now():
            raise forms.ValidationError('That time has passed. To end the assignment at once, use "Close now".')
        return due

    def clean(self) -> None:
        super().clean()
        data = self.cleaned_data
        self.instance.graded = not data.get("ungraded")
        opens, due = data.get("opens_at"), data.get("due_at")
        if opens and due and due <= opens:
            self.add_error("due_at", "It must be due after it opens.")
        by_day, steps = data.get("late_per_day") is not None, bool(data.get("late_steps"))
        late = "late_steps" if steps else "late_per_day"
        if by_day and steps:
            self.add_error(late, "Give late credit by the day or by steps, not both.")
        elif (by_day or steps) and data.get("minutes"):
            self.add_error(late, "A timed exam cannot be late. Give a student an extension instead.")
        elif (by_day or steps) and not due and "due_at" not in self.errors:
            self.add_error(late, "Late credit needs a due date.")
        elif data.get("late_days") and not by_day:
            self.add_error("late_days", "Give the percent lost for each day too. It may be 0.")
        elif data.get("late_per_day") == 0 and not data.get("late_days"):
            self.add_error("late_days", "With nothing lost, say for how many days late answers are taken.")

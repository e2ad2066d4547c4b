"""Forms for printing, and for how a sheet of answers is read."""

from string import ascii_uppercase
from typing import Any

from django import forms

from courses.assignments.settings_rules import can_be_moved_to_paper
from courses.models import Assignment, Enrolment, PrintRun, Section
from courses.web.forms import SiteFormMixin
from courses.web.upload_forms import ReadingForm


class PrintForm(SiteFormMixin, forms.Form):
    kind = forms.ChoiceField(
        label="What to print",
        choices=[("students", "A paper for each student"), ("versions", "Lettered versions")],
        initial="students",
        widget=forms.RadioSelect,
    )
    section = forms.ModelChoiceField(Section.objects.none(), required=False, empty_label="Everyone", label="Students")
    versions = forms.IntegerField(
        label="Number of versions", min_value=1, max_value=len(ascii_uppercase), initial=4, required=False
    )
    size = forms.ChoiceField(label="Paper size", choices=PrintRun.Size, widget=forms.RadioSelect)
    two_sided = forms.BooleanField(
        label="For printing on both sides",
        help_text="Blank pages are added so that each paper starts on a new sheet.",
        initial=True,
        required=False,
    )
    roomy = forms.BooleanField(label="A page for each problem, with room for working", required=False)
    on_paper = forms.BooleanField(
        label="Give it only on paper",
        help_text="Students then cannot answer it online, nor see its problems there before it has closed.",
        required=False,
    )

    def __init__(self, assignment: Assignment, me: Enrolment, *args: Any) -> None:
        last = assignment.print_runs.only("size", "assignment").first()
        size = last.size if last else PrintRun.Size.LETTER if assignment.units == "us" else PrintRun.Size.A4
        super().__init__(*args, initial={"size": size, "on_paper": not assignment.published_at})
        self.course, section = assignment.course, self.fields["section"]
        assert isinstance(section, forms.ModelChoiceField)
        section.queryset = self.course.sections.all()
        if not self.course.sections.exists():
            del self.fields["section"]
        if not (me.is_instructor and can_be_moved_to_paper(assignment)):
            del self.fields["on_paper"]

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("kind") == "versions" and not data.get("versions") and "versions" not in self.errors:
            self.add_error("versions", "Say how many versions.")

    @property
    def holders(self) -> list[int] | list[str]:
        """Whom to print for: students' ids, or versions' letters."""
        if self.cleaned_data["kind"] == "versions":
            return list(ascii_uppercase[: self.cleaned_data["versions"]])
        section, students = self.cleaned_data.get("section"), self.course.students
        chosen = students.filter(section=section) if section else students
        return [student.pk for student in sorted(chosen, key=lambda student: student.sort_key)]

    @property
    def layout(self) -> dict[str, object]:
        return {name: self.cleaned_data[name] for name in ("size", "two_sided", "roomy")}


class AnswersReadingForm(ReadingForm):
    commas = forms.ChoiceField(
        label="A comma, as in 1,250",
        choices=[("", "Detect automatically"), ("decimal", "Is the decimal mark"), ("thousands", "Groups thousands")],
        required=False,
    )

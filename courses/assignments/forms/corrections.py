"""The form in which an instructor corrects an assignment's problem."""

from decimal import Decimal

from django import forms
from django.http import QueryDict
from django.urls import reverse
from django.utils.html import format_html
from django.utils.text import capfirst

from bank.editing.form import build
from bank.editing.rewriting import rewrite
from bank.errors import ProblemError
from bank.presentation import letters
from bank.problem_file import ProblemFile, load
from bank.toml_reading import MAX_BYTES, read_toml
from bank.vetting import warnings_for
from courses.assignments.correcting import load_corrected_file
from courses.errors import RefusedError
from courses.models import Item
from courses.staleness import fingerprint
from courses.web.forms import SiteFormMixin


def revision_fingerprint(item: Item) -> str:
    return fingerprint(item.revision_id)


class CorrectionForm(SiteFormMixin, forms.Form):
    """Takes a corrected problem file, and the reason for the correction.

    A tolerance has a field of its own, since it is the commonest correction. Anything else is in the file.
    """

    reason = forms.CharField(max_length=300, help_text="For the log.")
    text = forms.CharField(
        label="The problem's file",
        max_length=MAX_BYTES,
        strip=False,
        widget=forms.Textarea({"rows": 24, "spellcheck": "false", "class": "source"}),
    )
    seen = forms.CharField(widget=forms.HiddenInput, required=False)
    file: ProblemFile

    def __init__(self, item: Item, data: QueryDict | None, start: ProblemFile | None = None) -> None:
        """Adds a field for each part's tolerance. `start` is the file to start from, if not the item's."""
        self.item, file = item, start or item.revision.file
        super().__init__(data, initial={"text": file.text, "seen": revision_fingerprint(item)})
        for name, letter in letters(file).items():
            if share := file.steps[name].tolerance_share:
                percent = Decimal(f"{share * 100:.6f}".rstrip("0").rstrip("."))
                self.fields[f"tolerance-{name}"] = forms.DecimalField(
                    label=f"Tolerance of part ({letter}), in percent",
                    min_value=0,
                    max_value=max(Decimal(50), percent),
                    required=False,
                    initial=percent,
                    widget=forms.NumberInput({"step": "any"}),
                )
        self.order_fields([name for name in self.fields if name != "text"])

    def clean(self) -> None:
        if self.cleaned_data.get("seen") not in (None, "", revision_fingerprint(self.item)):
            # It stays stale however often it is sent, since its file would undo the other correction.
            raise forms.ValidationError(
                format_html(
                    "This problem has been corrected since you opened the page, and this form would undo that. "
                    'Nothing was saved. Copy what you need, and <a href="{}">start again from the present version</a>.',
                    reverse("correct", args=[self.item.assignment_id, self.item.pk]),
                )
            )
        if self.errors:
            return
        try:
            self.file = load_corrected_file(
                self.item, self._with_tolerances(self.cleaned_data["text"].replace("\r\n", "\n"))
            )
        except ProblemError as fault:
            raise forms.ValidationError(f"The corrected file has a fault: {fault}") from None
        except RefusedError as refusal:
            raise forms.ValidationError(str(refusal)) from None

    @property
    def notes(self) -> list[str]:
        """Lines for the preview: how each changed tolerance was read, and the check's warnings."""
        before = self.item.revision.file.steps
        tolerances = [
            f"The tolerance of part ({letter}) becomes {share * 100:g}%."
            for name, letter in letters(self.file).items()
            if (share := self.file.steps[name].tolerance_share)
            if name in before and share != before[name].tolerance_share
        ]
        return [*tolerances, *(f"{capfirst(warning)}." for warning in warnings_for(self.file))]

    def _with_tolerances(self, text: str) -> str:
        load(text)
        old, new = read_toml(text), read_toml(text)
        for step in new["step"]:
            field = f"tolerance-{step['name']}"
            if field in self.changed_data and self.cleaned_data[field] is not None:
                step["tolerance"] = f"{self.cleaned_data[field]:f}%"
        if old == new:
            return text
        build(old)  # refuses a file so large that rewriting it would be slow
        return rewrite(text, old, new)

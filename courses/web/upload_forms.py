"""Forms for choosing a spreadsheet, and for how it is read."""

from django import forms
from django.core.files.uploadedfile import UploadedFile

from courses.spreadsheets.decoding import ENCODINGS
from courses.spreadsheets.reading import require_small
from courses.spreadsheets.table import COPY_IT, MAX_BYTES, MAX_ROWS, SheetError
from courses.web.forms import SiteFormMixin


class FileForm(SiteFormMixin, forms.Form):
    file = forms.FileField(
        help_text=f"CSV, text, .xlsx, .xls or .ods, of up to {MAX_BYTES // 10**6} MB and {MAX_ROWS:,} rows.",
        widget=forms.FileInput({"data-max-bytes": MAX_BYTES, "data-advice": COPY_IT}),
        error_messages={"required": "Choose a file.", "empty": "That file is empty. Save or download it again."},
    )

    def clean_file(self) -> UploadedFile:
        file: UploadedFile = self.cleaned_data["file"]
        if len(self.files.getlist("file")) > 1:
            raise forms.ValidationError("Send one file at a time.")
        try:
            require_small(file.size or 0)
        except SheetError as error:
            raise forms.ValidationError(str(error)) from None
        return file


class ReadingForm(SiteFormMixin, forms.Form):
    """How an uploaded file is to be read. It shows the choices in force, which the view takes from the address."""

    encoding = forms.ChoiceField(choices=[("", "Detect automatically"), *ENCODINGS.items()], required=False)

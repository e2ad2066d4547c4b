from datetime import datetime
from typing import Any

from django import forms


class Plain(forms.BaseForm):
    """Labels without colons, and passwords that survive an error elsewhere in the form."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""
        for field in self.fields.values():
            if isinstance(field.widget, forms.PasswordInput):
                field.widget.render_value = True


class MomentField(forms.DateTimeField):
    widget = forms.DateTimeInput({"type": "datetime-local", "max": "2199-12-31T23:59"}, format="%Y-%m-%dT%H:%M")

    def validate(self, value: datetime | None) -> None:
        super().validate(value)
        # A date field takes "27" as the year 27, and the ends of the calendar overflow in another zone.
        if value and not 2000 <= value.year < 2200:
            raise forms.ValidationError("The date must be between the years 2000 and 2199.")

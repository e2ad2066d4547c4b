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

"""A student's query of a mark."""

from django import forms

from courses.web.forms import SiteFormMixin


class QueryForm(SiteFormMixin, forms.Form):
    text = forms.CharField(
        label="Why do you think the mark is wrong?", max_length=2000, widget=forms.Textarea({"rows": 5})
    )

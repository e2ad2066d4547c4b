"""The steps that both kinds of upload share. A preview's address names the held file and how to read it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from courses.forms.uploads import FileForm
from courses.importing.holding import hold
from courses.models import Enrolment
from courses.sheets.decoding import ENCODINGS
from courses.views.access import posted


def choose_file(request: HttpRequest, me: Enrolment, template: str, context: dict[str, object]) -> HttpResponse:
    form = FileForm(posted(request), request.FILES or None)
    if form.is_valid():
        file = form.cleaned_data["file"]
        return redirect(f"{request.path}?upload={hold(me, file.name, file.read()).pk}")
    return render(request, template, {"me": me, "form": form, **context})


def no_longer_held(request: HttpRequest) -> HttpResponse:
    messages.warning(request, "That file is no longer held: it was confirmed, or it is over a day old.")
    return redirect(request.path)


def chosen_encoding(request: HttpRequest) -> str:
    return chosen if (chosen := request.GET.get("encoding", "")) in ENCODINGS else ""

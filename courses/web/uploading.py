"""The steps that uploads share. A preview's address names the pending upload and how to read it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from courses.models import Enrolment
from courses.spreadsheets.decoding import ENCODINGS
from courses.web.access import posted
from courses.web.pending_uploads import MAX_PENDING_UPLOADS, save_pending_upload
from courses.web.upload_forms import FileForm


def choose_file(request: HttpRequest, me: Enrolment, template: str, context: dict[str, object]) -> HttpResponse:
    """Shows the form for a file, or stores the one that was sent and redirects to its preview."""
    form = FileForm(posted(request), request.FILES or None)
    if form.is_valid():
        file = form.cleaned_data["file"]
        return redirect(f"{request.path}?upload={save_pending_upload(me, file.name, file.read()).pk}")
    return render(request, template, {"me": me, "form": form, **context})


def redirect_expired_upload(request: HttpRequest) -> HttpResponse:
    causes = f"it was confirmed, it is over a day old, or you have sent {MAX_PENDING_UPLOADS} files since"
    messages.warning(request, f"That file is no longer available: {causes}. Nothing more was changed.")
    return redirect(request.path)


def chosen_encoding(request: HttpRequest) -> str:
    return chosen if (chosen := request.GET.get("encoding", "")) in ENCODINGS else ""

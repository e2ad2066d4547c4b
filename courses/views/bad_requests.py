"""Answers a request that Django could not parse, and so gave to no view."""

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import TooManyFilesSent
from django.http import HttpRequest, HttpResponse
from django.http.multipartparser import MultiPartParserError
from django.shortcuts import redirect
from django.urls import reverse
from django.views import defaults


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Sends a refused upload back to its page, with the cause. Anything else gets Django's plain reply."""
    match = request.resolver_match
    if not match or match.url_name not in ("roster_upload", "answers_upload", "upload_problems"):
        return defaults.bad_request(request, exception)
    if isinstance(exception, TooManyFilesSent):
        cause = f"there were more than {settings.DATA_UPLOAD_MAX_NUMBER_FILES} files. Send fewer at a time."
    elif isinstance(exception, MultiPartParserError):
        cause = "it was damaged on the way. Send it again."
    else:
        return defaults.bad_request(request, exception)
    messages.error(request, f"Nothing was uploaded: {cause}")
    page = "own_problems" if match.url_name == "upload_problems" else match.url_name
    return redirect(reverse(page, kwargs=match.kwargs))

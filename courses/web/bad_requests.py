"""Answers a request that Django could not parse, and so gave to no view."""

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, HttpResponse
from django.http.multipartparser import MultiPartParserError
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views import defaults

UPLOAD_PAGES = {"roster_upload": "roster_upload", "answers_upload": "answers_upload", "upload_problems": "own_problems"}


class RequestTooLargeError(RequestDataTooBig):
    """The web server discarded the whole body."""


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Names the cause, and sends a refused upload back to its page. What no form causes gets Django's plain reply."""
    match, cause = request.resolver_match, _cause(exception)
    if not (match and cause):
        return defaults.bad_request(request, exception)
    if page := UPLOAD_PAGES.get(match.url_name or ""):
        messages.error(request, f"Nothing was uploaded: {cause}")
        return redirect(reverse(page, kwargs=match.kwargs))
    status = 413 if isinstance(exception, RequestDataTooBig) else 400
    return render(request, "web/refused.html", {"cause": cause}, status=status)


def _cause(exception: Exception) -> str:
    match exception:
        case TooManyFilesSent():
            return f"there were more than {settings.DATA_UPLOAD_MAX_NUMBER_FILES} files. Send fewer at a time."
        case TooManyFieldsSent():
            return f"it had more than {settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,} fields."
        case RequestTooLargeError():
            return f"{exception}. Send less at a time."
        case RequestDataTooBig():
            return f"its text came to more than {settings.DATA_UPLOAD_MAX_MEMORY_SIZE / 1e6:.1f} MB. Shorten it."
        case MultiPartParserError():
            return "it was damaged on the way. Send it again."
    return ""

"""Middleware for security headers, required sign-in and error pages."""

import logging
from collections.abc import Callable
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin
from django.views.defaults import page_not_found

from bank.format_versions import UnknownFormatError
from courses.errors import NotFoundError

log = logging.getLogger(__name__)

View = Callable[[HttpRequest], HttpResponse]

CONTENT_POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'"
)


def page_policy(get_response: View) -> View:
    """Adds the content security policy and caching header, and restores the time zone after each request."""

    def respond(request: HttpRequest) -> HttpResponse:
        # A view switches to its course's time zone, which must not outlast the request.
        with timezone.override(None):
            response = get_response(request)
        response["Content-Security-Policy"] = CONTENT_POLICY
        response.setdefault("Cache-Control", "no-store")  # computers in a lab are shared
        return response

    return respond


class SignInRequired(LoginRequiredMiddleware):
    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        # htmx would follow a redirect and take the sign-in page for a receipt.
        if request.headers.get("HX-Request"):
            return HttpResponse("Sign in again.", status=401)
        return super().handle_no_permission(request, view_func)


class NotFoundPage(MiddlewareMixin):
    """Answers a service's NotFoundError as Django answers Http404."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return page_not_found(request, Http404()) if isinstance(error, NotFoundError) else None


class UnknownFormatPage(MiddlewareMixin):
    """Explains a page that failed on a row which a newer release stored."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, UnknownFormatError):
            return None
        log.error("A stored row could not be read", exc_info=error)
        return render(request, "web/unknown_format.html", {"cause": str(error)}, status=500)

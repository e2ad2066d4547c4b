"""Refuses requests that come far faster than a person sends them, and guesses that have been throttled."""

import time
from collections import Counter
from collections.abc import Callable
from threading import Lock

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from courses.people.throttling import WINDOW, TooManyTriesError

REQUESTS_A_MINUTE = 1200


class RateLimitMiddleware:
    """Limits requests by account or by browser, never by address. Each web process keeps its own count."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._get_response, self._lock, self._minute = get_response, Lock(), 0
        self._counts: Counter[str] = Counter()

    def __call__(self, request: HttpRequest) -> HttpResponse:
        sender = request.session.get(SESSION_KEY) or request.COOKIES.get(settings.CSRF_COOKIE_NAME, "")[:64]
        minute, second = divmod(int(time.time()), 60)
        with self._lock:
            if minute != self._minute:
                self._minute, self._counts = minute, Counter()
            self._counts[sender] += 1
            too_many = sender and self._counts[sender] > REQUESTS_A_MINUTE
        if too_many:
            text = f"You have sent more than {REQUESTS_A_MINUTE} requests in a minute. Wait, then try again."
            return HttpResponse(text, "text/plain", 429, headers={"Retry-After": str(60 - second)})
        return self._get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, TooManyTriesError):
            return None
        response = render(request, "429.html", {"refusal": error}, status=429)
        response["Retry-After"] = str(WINDOW.seconds)
        return response

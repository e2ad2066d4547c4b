"""Answers a request that is too large with a page that says so.

Left alone, waitress hangs up while the browser is still sending, and the browser reports a broken connection.
"""

from typing import Any

from django.http import HttpRequest, HttpResponse
from waitress.buffers import OverflowableBuffer
from waitress.receiver import FixedStreamReceiver
from waitress.utilities import RequestEntityTooLarge

from courses.web.bad_requests import RequestTooLargeError
from kingpost.web.middleware import View
from kingpost.web.stamping import StampedTask, StampingChannel, StampingParser

MAX_REQUEST_BYTES = 5_000_000
MAX_DISCARDED_BYTES = 100_000_000  # past this it is not worth reading to the end
ENVIRON_KEY = "kingpost.web.oversize"


class Discarded(OverflowableBuffer):
    def append(self, s: bytes) -> None:
        """Keeps nothing."""


class LimitingParser(StampingParser):
    is_oversize = False

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.content_length >= MAX_REQUEST_BYTES:
            self.is_oversize, self.body_rcv = True, FixedStreamReceiver(self.content_length, Discarded(1))
            self.headers = {**self.headers, "CONTENT_LENGTH": "0"}

    def received(self, data: bytes) -> int:
        consumed = super().received(data)
        if self.chunked and self.body_bytes_received >= MAX_REQUEST_BYTES:  # which no browser's form sends
            self.error, self.completed = RequestEntityTooLarge(f"The limit is {MAX_REQUEST_BYTES:,} bytes."), True
        return consumed


class LimitedTask(StampedTask):
    def get_environment(self) -> Any:
        environ = super().get_environment()
        assert isinstance(self.request, LimitingParser)
        environ[ENVIRON_KEY] = self.request.is_oversize
        return environ


class LimitingChannel(StampingChannel):
    parser_class = LimitingParser
    task_class = LimitedTask


class RefuseOversize:
    """Middleware that refuses a request whose body was discarded.

    It comes before the check of the CSRF token, which was discarded with the rest.
    """

    def __init__(self, get_response: View) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self._get_response(request)

    def process_view(self, request: HttpRequest, *_: object) -> None:
        if request.META.get(ENVIRON_KEY):
            raise RequestTooLargeError(f"it was larger than {MAX_REQUEST_BYTES / 1e6:g} MB")

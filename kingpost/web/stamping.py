"""Has waitress stamp each request as its last byte is read, before it queues for a thread."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.task import WSGITask

from courses.scoring.arrivals import ENVIRON_KEY, Arrival
from kingpost.web.middleware import View


class StampingParser(HTTPRequestParser):
    arrival: Arrival | None = None

    def received(self, data: bytes) -> int:
        consumed = super().received(data)
        if self.completed:
            self.arrival = Arrival(may_hold_answers=getattr(self, "command", "") == "POST")
        return consumed

    def close(self) -> None:
        if self.arrival:
            self.arrival.settle()
        super().close()


class StampedTask(WSGITask):
    def get_environment(self) -> Any:
        environ: Any = super().get_environment()
        assert isinstance(self.request, StampingParser)
        environ[ENVIRON_KEY] = self.request.arrival
        return environ


class StampingChannel(HTTPChannel):
    parser_class = StampingParser
    task_class = StampedTask


class SettleArrivals:
    """Middleware that records when a request can no longer hold unstored answers.

    Only requests that bring answers are waited for, so that a long regrade delays no release.
    """

    def __init__(self, get_response: View) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        try:
            return self._get_response(request)
        finally:
            _settle(request)

    def process_view(self, request: HttpRequest, view: View, *_: object) -> None:
        if not getattr(view, "takes_answers", False):
            _settle(request)


def _settle(request: HttpRequest) -> None:
    if arrival := request.META.get(ENVIRON_KEY):
        arrival.settle()

"""When each request reached this process, and which of them may hold answers that are not stored yet."""

from datetime import datetime
from threading import Lock
from weakref import WeakSet

from django.utils import timezone

# A browser's headers reach the WSGI environment only under names that begin with HTTP_.
ENVIRON_KEY = "kingpost.arrival"

_lock = Lock()
# Weak, so that a request which the server drops cannot hold up an exam for ever.
_waiting: "WeakSet[Arrival]" = WeakSet()


class Arrival:
    """The moment at which the server had the whole of a request, however long it then waits for a thread."""

    def __init__(self, may_hold_answers: bool) -> None:
        with _lock:
            self.at = timezone.now()
            if may_hold_answers:
                _waiting.add(self)

    def settle(self) -> None:
        """Records that the request's answers are stored, or that it had none."""
        with _lock:
            _waiting.discard(self)


def settled_until(now: datetime) -> datetime:
    """Returns `now`, or the arrival of an earlier request whose answers are still to be stored."""
    with _lock:
        return min([now, *(arrival.at for arrival in _waiting)])

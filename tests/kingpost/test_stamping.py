"""The web server's stamp, on a real socket."""

import socket
from contextlib import closing
from threading import Event, Thread

import pytest
from django.utils import timezone
from waitress.server import create_server

from courses.scoring.arrivals import ENVIRON_KEY, settled_until
from kingpost.web.stamping import StampingChannel
from tests.processes import wait_for

HEAD = b"POST / HTTP/1.1\r\nHost: x\r\nConnection: close\r\nKingpost.Arrival: 1999\r\nContent-Length: 4\r\n\r\n"


@pytest.fixture
def server():
    """It has one thread, which is busy until it is freed."""
    free, stamps = Event(), []

    def application(environ, start):
        free.wait(20)
        stamps.append(environ[ENVIRON_KEY].at)
        start("200 OK", [])
        return []

    made = create_server(application, host="127.0.0.1", port=0, threads=1)
    made.channel_class = StampingChannel
    Thread(target=made.run, daemon=True).start()
    yield made, free, stamps
    free.set()
    made.task_dispatcher.shutdown()
    made.trigger.pull_trigger(made.close)


def test_a_request_is_stamped_when_its_last_byte_arrives_and_not_when_a_thread_is_free(server):
    made, free, stamps = server
    address = ("127.0.0.1", int(made.effective_port))
    with closing(socket.create_connection(address)) as slow, closing(socket.create_connection(address)) as first:
        slow.sendall(HEAD + b"ab")
        first.sendall(HEAD + b"abcd")
        wait_for(lambda: made.task_dispatcher.active_count and settled_until(now := timezone.now()) < now, "the first")
        finished_at = timezone.now()
        slow.sendall(b"cd")
        wait_for(lambda: made.task_dispatcher.queue, "the second to wait")
        freed_at = timezone.now()
        free.set()
        assert slow.recv(100).startswith(b"HTTP/1.1 200")
    assert stamps[0] < finished_at < stamps[1] < freed_at
    wait_for(lambda: settled_until(now := timezone.now()) == now, "both to be settled")

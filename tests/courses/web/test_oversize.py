"""Requests past the limits of size get a page that names the limit."""

from http.client import HTTPConnection
from threading import Thread

import pytest
from django.urls import reverse
from waitress.server import create_server

from kingpost.web.oversize import ENVIRON_KEY, MAX_DISCARDED_BYTES, LimitingChannel


@pytest.fixture
def connection():
    def application(environ, start):
        start("200 OK", [])
        return [f"{environ[ENVIRON_KEY]} {len(environ['wsgi.input'].read())}".encode()]

    server = create_server(application, host="127.0.0.1", port=0, max_request_body_size=MAX_DISCARDED_BYTES)
    server.channel_class = LimitingChannel
    Thread(target=server.run, daemon=True).start()
    yield (made := HTTPConnection("127.0.0.1", int(server.effective_port), timeout=20))
    made.close()
    server.task_dispatcher.shutdown()
    server.trigger.pull_trigger(server.close)


def test_the_server_reads_an_oversize_body_to_its_end_and_keeps_none_of_it(connection):
    replies = []
    for size in (5_100_000, 4_900_000):
        connection.request("POST", "/", b"x" * size)
        replies.append(connection.getresponse().read())
    assert replies == [b"True 0", b"False 4900000"]


def test_an_oversize_upload_goes_back_to_its_page(course, teacher):
    reply = teacher.client.post(reverse("roster_upload", args=[course.pk]), **{ENVIRON_KEY: True})
    assert "Nothing was uploaded: it was larger than 5 MB" in teacher.page(reply.url)


@pytest.mark.parametrize(
    ("form", "status", "cause"),
    [({"title": "x" * 3_000_000}, 413, "more than 2.6 MB"), ({"title": ["x"] * 8001}, 400, "more than 8,000 fields")],
)
def test_an_oversize_form_gets_a_page(course, teacher, form, status, cause):
    reply = teacher.client.post(reverse("course_settings", args=[course.pk]), form)
    assert (reply.status_code, cause in reply.text) == (status, True)

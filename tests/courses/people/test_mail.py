"""The outbox, against a small mail server on loopback that refuses as it is told."""

import re
from socketserver import StreamRequestHandler, ThreadingTCPServer
from threading import Thread

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from courses.models import Invitation, OutgoingMail
from courses.people.outbox import send_due_mail
from tests.courses.conftest import change
from tests.courses.forms import Tab


class Conversation(StreamRequestHandler):
    def handle(self):
        server, name = self.server, ""
        self.wfile.write(server.replies.get("greeting", b"220 ready") + b"\r\n")
        for line in self.rfile:
            verb, reply = line[:4].upper().decode(), b"250 ok"
            if verb == "RCPT":
                name = re.search(r"<(\w+)@", line.decode())[1]
            if verb == "DATA":
                self.wfile.write(b"354 go on\r\n")
                body = b"".join(iter(self.rfile.readline, b".\r\n")).decode()
                if (verb, name) not in server.replies:
                    server.taken.append((name, body))
            self.wfile.write(b"221 bye\r\n" if verb == "QUIT" else server.replies.get((verb, name), reply) + b"\r\n")


@pytest.fixture
def server(settings):
    with ThreadingTCPServer(("127.0.0.1", 0), Conversation) as running:
        running.replies, running.taken, running.daemon_threads = {}, [], True
        Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        settings.SENDS_MAIL, settings.SITE_URL = True, "https://kingpost.example.edu"
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = running.server_address
        yield running
        running.shutdown()


@pytest.fixture
def page(course, teacher, server):
    for name in ("ann", "bo", "cy"):
        course.enrolments.create(role="student", last_name=name.title(), email=f"{name}@example.edu")
    return lambda: Tab(teacher, reverse("invitations", args=[course.pk]))


def names(server):
    return [name for name, _ in server.taken]


def test_two_presses_send_one_message_each_and_none_inside_the_request(page, server):
    for tab in (page(), page()):
        after = tab.send(("action", "mail"))
    assert ("3 are waiting" in after.text, server.taken) == (True, [])
    for _ in range(2):
        send_due_mail()
    assert (names(server), page().text.count(">Mailed<")) == (["ann", "bo", "cy"], 3)


@pytest.mark.parametrize("stage", ["RCPT", "DATA"])
def test_a_refusal_blocks_no_other_message_and_a_delay_is_tried_again(clock, page, server, stage):
    server.replies = {(stage, "ann"): b"554 looks like <spam>", (stage, "bo"): b"451 greylisted"}
    page().send(("action", "mail"))
    send_due_mail()
    assert names(server) == ["cy"]
    assert "refused it: 554 looks like &lt;spam&gt;" in page().text
    assert "asked to try later: 451 greylisted" in page().text
    server.replies = {}
    clock(minutes=1)
    send_due_mail()
    assert names(server) == ["cy", "bo"]
    page().send(("action", "mail"))
    send_due_mail()
    assert names(server) == ["cy", "bo", "ann"]


def test_a_server_that_is_down_is_tried_for_most_of_a_day_and_no_address_is_blamed(clock, page, server):
    server.replies = {"greeting": b"554 no service"}
    page().send(("action", "mail"))
    for _ in range(7):
        assert set(OutgoingMail.objects.values_list("status", flat=True)) == {"waiting"}
        send_due_mail()
        clock(hours=12)
    assert page().text.count("The mail server could not be used") == 3
    assert "3 could not be mailed" in page().text


def test_a_corrected_address_cancels_the_old_code_and_is_mailed_a_new_one(course, teacher, page, server, client):
    page().send(("action", "mail"))
    send_due_mail()
    ann = course.enrolments.get(last_name="Ann")
    old = reverse("claim", args=[ann.invitation.code])
    assert client.get(old).status_code == 200
    saved = Tab(teacher, reverse("person", args=[course.pk, ann.pk])).send("email", email="anne@example.edu")
    assert "no longer works" in saved.text
    assert client.get(old).status_code == 404
    page().send(("action", "mail"))
    send_due_mail()
    assert names(server)[3:] == ["anne"]
    assert client.get(re.search(r"example.edu(/claim/\S+)", server.taken[-1][1])[1]).status_code == 200


def test_a_message_for_an_address_that_was_corrected_while_it_waited_is_not_sent(course, page, server):
    page().send(("action", "mail"))
    change(course.enrolments.get(last_name="Ann"), email="anne@example.edu")
    send_due_mail()
    assert names(server) == ["bo", "cy"]
    assert "Mail 1 invitation<" in page().text
    assert all(invitation.is_live for invitation in Invitation.objects.all())


def test_asking_for_a_reset_does_the_same_work_whether_or_not_the_account_exists(student, client, server):
    change(student.user, email="me@example.edu", password="unusable but not marked so")
    statements = []
    for address in ("nobody@example.edu", "me@example.edu"):
        with CaptureQueriesContext(connection) as queries:
            client.post("/password/forgot/", {"email": address})
        statements.append([query["sql"].split()[:3] for query in queries if "SAVEPOINT" not in query["sql"]])
        assert not any("courses_user" in query["sql"] for query in queries)
    assert (statements[0], server.taken) == (statements[1], [])
    send_due_mail()
    assert names(server) == ["me"]

"""Sends the stored mail, one message at a time, and tries again those that the mail server could not take."""

import logging
from contextlib import suppress
from datetime import timedelta
from smtplib import SMTPDataError, SMTPRecipientsRefused

from django.conf import settings
from django.contrib.auth.forms import PasswordResetForm
from django.contrib.auth.tokens import default_token_generator
from django.core import mail
from django.core.mail.backends.base import BaseEmailBackend
from django.db import transaction
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode

from courses.models import Invitation, OutgoingMail

log = logging.getLogger(__name__)

RETRY_AFTER_MINUTES = (1, 5, 15, 60, 240, 720)
LEASE = timedelta(minutes=5)  # how long a message may take before its sender is presumed dead
RESETS_KEPT = timedelta(days=7)
Status = OutgoingMail.Status


def _due() -> QuerySet[OutgoingMail]:
    return OutgoingMail.objects.filter(send_after__lte=timezone.now())


def send_due_mail() -> None:
    """Sends every message that is due.

    Several workers may run this at once. A message goes twice only if its sender dies just as it goes.
    """
    if not (settings.SENDS_MAIL and _due().exists()):
        return
    OutgoingMail.objects.filter(invitation=None, queued_at__lt=timezone.now() - RESETS_KEPT).delete()
    _look_up_accounts()
    connection = mail.get_connection()
    try:
        for pk in list(_due().values_list("pk", flat=True)):
            if not _send(pk, connection):
                break
    finally:
        _close(connection)


def _look_up_accounts() -> None:
    """Replaces each request for a reset with a message for each account that has its address.

    That is done here and not in the web request, whose duration would show whether an address has an account.
    """
    for request in _due().filter(invitation=None, account=None):
        with transaction.atomic():
            if OutgoingMail.objects.filter(pk=request.pk).delete()[0]:
                for user in PasswordResetForm().get_users(request.address):
                    OutgoingMail.objects.create(address=user.email, account_id=user.pk)


def _send(pk: int, connection: BaseEmailBackend) -> bool:
    """Tries to send one message, and returns whether the mail server can take more."""
    if not _due().filter(pk=pk).update(send_after=timezone.now() + LEASE):
        return True
    if not (outgoing := OutgoingMail.objects.filter(pk=pk).first()):
        return True
    if not (message := _message(outgoing)):
        outgoing.delete()
        return True
    invitation = Invitation.objects.filter(pk=outgoing.invitation_id or 0)
    try:
        connection.open()
        # Before it goes, since a message whose receipt is lost may still arrive.
        invitation.update(mailed_to=outgoing.address)
        connection.send_messages([message])
    except (SMTPRecipientsRefused, SMTPDataError, ValueError) as refusal:
        _close(connection)  # some servers hang up after a refusal
        invitation.filter(mailed_at=None).update(mailed_to="")
        code, words = _reply_in(refusal)
        if 400 <= code < 500:
            _retry_later(outgoing, f"The mail server asked to try later: {code} {words}")
        else:
            _finish(outgoing, Status.FAILED, f"The mail server refused it: {code} {words}" if code else words)
    except OSError as fault:  # no message is to blame, and the others would each wait as long to fail
        for waiting in (outgoing, *_due()):
            _retry_later(waiting, f"The mail server could not be used: {fault}")
        return False
    else:
        invitation.update(mailed_at=timezone.now())
        _finish(outgoing, Status.SENT)
    return True


def _message(outgoing: OutgoingMail) -> mail.EmailMessage | None:
    """Writes the message. Returns None if the address is no longer theirs, or the code is of no more use."""
    if invitation := outgoing.invitation:
        place = invitation.enrolment
        if place.email != outgoing.address or place.dropped_at or invitation.expires_at <= timezone.now():
            return None
        link = settings.SITE_URL + reverse("claim", args=[str(invitation)])
        with timezone.override(place.course.time_zone):
            body = render_to_string("people/mail/invitation.txt", {"invitation": invitation, "link": link})
        subject = f"Your place in {place.course}"
    elif (user := outgoing.account) and user.email == outgoing.address:
        secret = {
            "uid": urlsafe_base64_encode(str(user.pk).encode()),
            "token": default_token_generator.make_token(user),
        }
        body = render_to_string("people/mail/reset.txt", {"user": user, "site_url": settings.SITE_URL, **secret})
        subject = render_to_string("people/mail/reset_subject.txt")
    else:
        return None
    return mail.EmailMessage(" ".join(subject.split()), body, to=[outgoing.address])


def _reply_in(refusal: Exception) -> tuple[int, str]:
    if isinstance(refusal, SMTPRecipientsRefused):
        code, words = next(iter(refusal.recipients.values()))
    elif isinstance(refusal, SMTPDataError):
        code, words = refusal.smtp_code, refusal.smtp_error  # type: ignore[assignment]
    else:
        return 0, f"The address cannot be used: {refusal}"
    return code, words.decode(errors="replace") if isinstance(words, bytes) else words


def _retry_later(outgoing: OutgoingMail, fault: str) -> None:
    if outgoing.tries >= len(RETRY_AFTER_MINUTES):
        _finish(outgoing, Status.FAILED, fault)
    else:
        later = timezone.now() + timedelta(minutes=RETRY_AFTER_MINUTES[outgoing.tries])
        _record(outgoing, fault, send_after=later)


def _finish(outgoing: OutgoingMail, status: Status, fault: str = "") -> None:
    _record(outgoing, fault, status=status, send_after=None)


def _record(outgoing: OutgoingMail, fault: str, **state: object) -> None:
    fault = " ".join(fault.replace("\0", "").split())[:500]
    if fault:
        log.warning("Message %s was not mailed. %s", outgoing.pk, fault)
    OutgoingMail.objects.filter(pk=outgoing.pk).update(fault=fault, tries=outgoing.tries + 1, **state)


def _close(connection: BaseEmailBackend) -> None:
    with suppress(OSError):
        connection.close()

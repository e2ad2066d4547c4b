"""Invitations by mail, on a site that has a mail server."""

from collections.abc import Iterable
from smtplib import SMTPRecipientsRefused

from django.conf import settings
from django.core import mail
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone

from courses.building import RefusedError
from courses.models import Invitation


def can_be_mailed(invitation: Invitation) -> bool:
    try:
        validate_email(invitation.enrolment.email)
    except ValidationError:
        return False
    return settings.SENDS_MAIL and not invitation.mailed_at


def mail_invitations(invitations: Iterable[Invitation]) -> int:
    """Each is noted as it goes, so that after a fault the rest can be sent without repeats."""
    sent, refused = 0, []
    try:
        with mail.get_connection() as connection:
            for invitation in filter(can_be_mailed, invitations):
                place = invitation.enrolment
                link = settings.SITE_URL + reverse("claim", args=[str(invitation)])
                body = render_to_string("mail/invitation.txt", {"invitation": invitation, "link": link})
                subject = " ".join(f"Your place in {place.course}".split())
                try:
                    mail.EmailMessage(subject, body, to=[place.email], connection=connection).send()
                except SMTPRecipientsRefused:
                    refused.append(place.email)
                    continue
                Invitation.objects.filter(pk=invitation.pk).update(mailed_at=timezone.now())
                sent += 1
    except OSError as fault:
        raise RefusedError(
            f"The mail server failed after {sent} were sent ({fault}). Try again for the rest."
        ) from None
    if refused:
        raise RefusedError(f"{sent} were sent, but the mail server refused {', '.join(refused)}.")
    return sent

"""Puts invitations and password resets in the outbox, on a site that has a mail server."""

from collections.abc import Iterable

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction

from courses.models import Enrolment, Invitation, OutgoingMail


def has_usable_address(place: Enrolment) -> bool:
    try:
        validate_email(place.email)
    except ValidationError:
        return False
    return bool(settings.SENDS_MAIL)


def mail_for(invitation: Invitation) -> OutgoingMail | None:
    """Returns an invitation's message in the outbox, unless that is for an address which has since been corrected."""
    outgoing: OutgoingMail | None = getattr(invitation, "mail", None)
    return outgoing if outgoing and outgoing.address == invitation.enrolment.email else None


def can_be_mailed(invitation: Invitation) -> bool:
    is_waiting = (outgoing := mail_for(invitation)) and outgoing.status != OutgoingMail.Status.FAILED
    return has_usable_address(invitation.enrolment) and not (invitation.mailed_at or is_waiting)


@transaction.atomic
def mail_invitations(invitations: Iterable[Invitation]) -> int:
    """Puts invitations in the outbox, and returns how many.

    An invitation has one message at most, however often the button is pressed.
    """
    queued = 0
    for invitation in filter(can_be_mailed, invitations):
        address, earlier = invitation.enrolment.email, OutgoingMail.objects.filter(invitation=invitation)
        (earlier.filter(status=OutgoingMail.Status.FAILED) | earlier.exclude(address=address)).delete()
        queued += OutgoingMail.objects.get_or_create(invitation=invitation, defaults={"address": address})[1]
    return queued


def mail_password_reset(address: str) -> None:
    """Puts a reset in the outbox. It does the same work whether or not an account has the address."""
    OutgoingMail.objects.create(address=address)

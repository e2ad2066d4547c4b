"""A student's query of a mark, and the reply from staff."""

from django.db import IntegrityError, transaction
from django.utils import timezone

from bank.presentation import Part, parts
from courses.errors import NotAcceptedError, NotFoundError, RefusedError
from courses.models import Enrolment, MarkQuery, User, Work
from courses.scoring.schedule import Access

MAX_LENGTH = 2000


def queried_part(work: Work, access: Access, part: str) -> Part:
    """Returns the part, if the student may see its verdict."""
    asked = next((one for one in parts(work.variant.instance) if one.name == part), None)
    if not asked or not (access.shows_problems and access.shows_verdicts):
        raise NotFoundError
    return asked


def ask(work: Work, access: Access, part: str, text: str) -> None:
    """Stores a query. A part has one open query at a time, and sending the same one twice is no fault."""
    queried_part(work, access, part)
    if not 0 < len(text.strip()) <= MAX_LENGTH:
        raise NotAcceptedError(f"A query needs some text, of at most {MAX_LENGTH:,} characters.")
    try:
        with transaction.atomic():
            work.queries.create(part=part, text=text)
    except IntegrityError:
        if not work.queries.filter(part=part, text=text).exists():
            raise NotAcceptedError("Your last query on this part is still waiting for a reply.") from None


def reply(student: Enrolment, query_id: int, text: str, by: User) -> None:
    if not 0 < len(text.strip()) <= MAX_LENGTH:
        raise RefusedError(f"A reply needs some text, of at most {MAX_LENGTH:,} characters.")
    waiting = MarkQuery.objects.filter(pk=query_id, work__enrolment=student, replied_at=None)
    if not waiting.update(reply=text, replied_by=by, replied_at=timezone.now()):
        raise RefusedError(f"Someone has already replied, so this was not sent: {text}")

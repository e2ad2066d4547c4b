"""Which of the bank's problems a person may practise, and the address of one variant of them."""

import re
import secrets
from dataclasses import dataclass, field
from functools import cached_property

from django.utils import timezone
from django.utils.crypto import salted_hmac

from bank import catalogue
from bank.instance import Instance, draw
from bank.units.quantity import System
from courses.models import Assignment, Item, Sitting, User
from courses.scoring.schedule import Access, schedules

_TICKET = re.compile(r"([0-9a-f]{16})-([0-9]{1,9})-(si|us)")


def topic_of(slug: str) -> str:
    return slug.partition("/")[0]


def topics() -> list[str]:
    """Returns all of the bank's topics, even those whose problems are withheld."""
    return list(dict.fromkeys(map(topic_of, catalogue.slugs())))


def available_slugs(user: User) -> list[str]:
    """Returns the bank's slugs, but for problems that still carry credit in one of the person's courses, or will."""
    courses = user.enrolments.filter(dropped_at=None).values("course")
    graded = schedules(Assignment.objects.filter(course__in=courses, graded=True).select_related("course"))
    # Solutions can be released by hand while someone still has an extension.
    live = [pk for pk, one in graded.items() if not (one.has_closed_for_all() and one.releases()["solutions"])]
    # Practising the original would give away the solution of a course's copy of it.
    sources = ("revision__problem__slug", "revision__problem__own__copied_from")
    withheld = {slug for pair in Item.objects.filter(assignment__in=live).values_list(*sources) for slug in pair}
    return [slug for slug in catalogue.slugs() if slug not in withheld]


def is_sitting_an_exam(user: User) -> bool:
    unfinished = Sitting.objects.filter(enrolment__user=user, enrolment__dropped_at=None, handed_in_at=None)
    sittings = list(unfinished.select_related("enrolment", "assignment__course"))
    found, now = schedules(sitting.assignment for sitting in sittings), timezone.now()
    return any(Access(found[s.assignment_id], s.enrolment, s, now).clock_is_running for s in sittings)


def new_seed() -> int:
    return secrets.randbelow(10**9)


def _slug_token(user: User, slug: str) -> str:
    """Returns the token that stands for a problem in this user's addresses.

    Slugs are public, so with those in the address a student could try each and see which are withheld.
    """
    return salted_hmac("practice", f"{user.pk} {slug}", algorithm="sha256").hexdigest()[:16]


@dataclass(frozen=True)
class PracticeVariant:
    """One variant to practise, as its address names it.

    All that is needed to draw the same variant again, so that nothing has to be stored.
    """

    user: User
    slug: str
    units: System
    seed: int = field(default_factory=new_seed)

    def __str__(self) -> str:
        return f"{_slug_token(self.user, self.slug)}-{self.seed}-{self.units}"

    @classmethod
    def read(cls, user: User, text: str) -> "PracticeVariant | None":
        """Reads a variant from its address. A withheld problem gives None, just as one that never was does."""
        if not (match := _TICKET.fullmatch(text)):
            return None
        slug = {_slug_token(user, slug): slug for slug in available_slugs(user)}.get(match[1])
        return cls(user, slug, "us" if match[3] == "us" else "si", int(match[2])) if slug else None

    @classmethod
    def at_random(cls, user: User, topic: str, units: System, after: str = "") -> "PracticeVariant | None":
        """Picks a variant from a topic. It avoids the problem of the address `after`, if the topic has another."""
        slugs = [slug for slug in available_slugs(user) if topic_of(slug) == topic]
        others = [slug for slug in slugs if not after.startswith(_slug_token(user, slug))]
        return cls(user, secrets.choice(others or slugs), units) if slugs else None

    @cached_property
    def instance(self) -> Instance:
        return draw(catalogue.built_in(self.slug), self.seed, self.units)

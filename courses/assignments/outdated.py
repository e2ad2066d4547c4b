"""Assignments that hold a problem which has since been corrected: in the bank, by its author, or in another term."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from bank import catalogue
from bank.models import Revision
from bank.problem_file import ProblemFile
from bank.revising import marks_differently
from courses.authoring import library
from courses.locking import lock_assignment
from courses.models import Item, OwnProblem, Publication, User
from courses.scoring.scores import Cause, log
from courses.staleness import fingerprint, require_unchanged


@dataclass(frozen=True)
class LatestVersion:
    """The newest version of an assignment's problem."""

    file: ProblemFile
    at: datetime
    publication: Publication | None = None  # none for a built-in

    @property
    def seen(self) -> str:
        return fingerprint(self.file.text)

    def is_open_to(self, user: User, item: Item) -> bool:
        """Whether this user may see the version.

        Another course's private problem is shown only to that course's staff.
        """
        own = self.publication and self.publication.own
        return (
            not own or own.course_id == item.assignment.course_id or library.for_user(user).filter(pk=own.pk).exists()
        )


def copies_of(own: OwnProblem) -> QuerySet[OwnProblem]:
    """Returns the problem and its copies in other terms, which share its first publication to the microsecond."""
    first = own.publications.filter(number=1).select_related("revision").first()
    if not first:
        return OwnProblem.objects.filter(pk=own.pk)
    alike = Publication.objects.filter(number=1, at=first.at, by=first.by_id, revision__digest=first.revision.digest)
    return OwnProblem.objects.filter(pk__in=alike.values("own"))


def latest_of(item: Item) -> LatestVersion | None:
    """Returns the newest version of an item's problem, from the bank or from any term's publications."""
    problem = item.revision.problem
    if problem.slug in catalogue.slugs():
        file = catalogue.built_in(problem.slug)
        if file.text == item.revision.text:
            return LatestVersion(file, item.revision.created_at)
        stored = problem.revisions.filter(text=file.text).first()
        return LatestVersion(file, stored.created_at if stored else timezone.now())
    if not (own := OwnProblem.objects.filter(problem=problem).first()):
        return None
    published = Publication.objects.filter(own__in=copies_of(own)).select_related("revision", "own__course", "by")
    heads = {one.own_id: one for one in published.order_by("number")}
    # A copy has the publications that it was made with, and of two that are the same its own is preferred.
    newest = max(heads.values(), key=lambda one: (one.at, one.own_id == own.pk), default=None)
    return LatestVersion(newest.revision.file, newest.at, newest) if newest else None


def base_of(item: Item, latest: LatestVersion | None) -> ProblemFile:
    """The library's version that the item's text was corrected from, or was last compared with."""
    if item.based_on:
        return item.based_on.file
    # The first release did not record this. An unpublished revision that is newer than the latest was made from it.
    revision = item.revision
    if latest and revision.created_at > latest.at and not Publication.objects.filter(revision=revision).exists():
        return latest.file
    return revision.file


def newer_than(item: Item) -> LatestVersion | None:
    """The latest version, if it came after the item's and marks some answer differently."""
    latest = latest_of(item)
    differs = latest and all(
        marks_differently(file, latest.file) for file in (item.revision.file, base_of(item, latest))
    )
    return latest if differs else None


def outdated_items(items: QuerySet[Item]) -> list[tuple[Item, LatestVersion]]:
    """Returns each item that has a newer version which marks differently, with that version."""
    loaded: Iterable[Item] = items.select_related("revision__problem", "based_on", "assignment__course")
    return [(item, latest) for item in loaded if (latest := newer_than(item))]


def uses_of(own: OwnProblem) -> QuerySet[Item]:
    """Returns the items, in every course, that use this problem or another term's copy of it."""
    return Item.objects.filter(revision__problem__own__in=copies_of(own))


@transaction.atomic
def keep_as_it_is(item: Item, seen: str | None, by: User) -> None:
    """Keeps the item's version, and silences the warning that it is outdated until there is another."""
    lock_assignment(item.assignment)
    if latest := latest_of(item):
        require_unchanged(seen, latest.seen, "The problem has been revised again")
        revision = (
            latest.publication.revision if latest.publication else Revision.of(item.revision.problem.slug, latest.file)
        )
        Item.objects.filter(pk=item.pk).update(based_on=revision)
        log(Cause(f"{item} kept as it is, though a newer version marks differently", by), item.assignment)

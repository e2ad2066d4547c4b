"""The problems that an instructor may pick from: their courses' own, those that are shared, and the built-in ones."""

from dataclasses import dataclass

from django.db.models import Q, QuerySet

from bank import catalogue
from bank.problem_file import ProblemFile
from courses.models import Course, Enrolment, OwnProblem, User


@dataclass(frozen=True)
class Entry:
    slug: str
    title: str
    topic: str
    parts: int
    source: str = ""  # whose it is, unless it is built in


def listing(file: ProblemFile) -> dict[str, object]:
    """Returns what is stored of a published problem for listing and searching."""
    return {"title": file.title, "topic": file.topic, "parts": len(file.parts), "words": catalogue.searchable(file)}


def for_course(course: Course) -> QuerySet[OwnProblem]:
    """Returns the published own problems that a course's assignments may use.

    Another course's private problem is copied first, even by its own author.
    """
    return OwnProblem.objects.filter(Q(course=course) | Q(shared=True), published__isnull=False)


def for_user(user: User) -> QuerySet[OwnProblem]:
    """Returns the published own problems that are shared, or belong to a course where this user is on the staff."""
    staffed = user.enrolments.filter(dropped_at=None).exclude(role=Enrolment.Role.STUDENT).values("course")
    return OwnProblem.objects.filter(Q(course__in=staffed) | Q(shared=True), published__isnull=False)


def find(slug: str, among: QuerySet[OwnProblem]) -> ProblemFile | None:
    if slug in catalogue.slugs():
        return catalogue.built_in(slug)
    own = among.filter(problem__slug=slug).select_related("published").first() if slug.isprintable() else None
    return own.published.file if own and own.published else None


def search(among: QuerySet[OwnProblem], words: str, topic: str) -> tuple[list[Entry], list[str]]:
    """Returns the problems that match, with the private ones first, and the list of all topics."""
    rows = among.order_by("shared", "title", "pk").values_list("problem__slug", "listing", "shared", "course__title")
    found = [
        Entry(slug, one["title"], one["topic"], one["parts"], f"Shared by {course}" if shared else course)
        for slug, one, shared, course in rows
        if topic in ("", one["topic"]) and catalogue.holds(one["words"], words)
    ]
    for slug in catalogue.search(words, topic):
        file = catalogue.built_in(slug)
        found.append(Entry(slug, file.title, file.topic, len(file.parts)))
    topics = [*(catalogue.built_in(slug).topic for slug in catalogue.slugs()), *(row[1]["topic"] for row in rows)]
    return found, list(dict.fromkeys(topics))

"""Copies a course for a new term: its problems, assignments and categories, without its people or their work."""

from datetime import date, datetime

from django.db import transaction
from django.utils import timezone

from bank.models import Revision
from courses.assignments.building import UNRELEASED
from courses.authoring.own_problems import new_problem
from courses.models import Course, Enrolment, Item, Publication, User
from courses.scoring.lateness import later


def first_date(course: Course) -> date | None:
    """Returns the earliest day on which any assignment opens or is due."""
    moments = [moment for pair in course.assignments.values_list("opens_at", "due_at") for moment in pair if moment]
    return min(moments).astimezone(course.zone).date() if moments else None


@transaction.atomic
def copy_course(course: Course, owner: User, title: str, term: str, starts_on: date | None) -> Course:
    """Creates a copy of the course, with `owner` as its instructor.

    Every date moves by as many days as the first, and keeps its time on the clock.
    """
    first = first_date(course)
    days = (starts_on - first).days if starts_on and first else 0

    def moved(moment: datetime | None) -> datetime | None:
        return moment and later(moment, course.zone, days)

    settings = {name: getattr(course, name) for name in ("time_zone", "decimal_comma", "tension_side", "practice")}
    new = Course.objects.create(title=title, term=term, **settings)
    new.enrolments.create(user=owner, role=Enrolment.Role.INSTRUCTOR)
    categories = {
        old.pk: new.categories.create(name=old.name, weight=old.weight, drop_lowest=old.drop_lowest)
        for old in course.categories.all()
    }
    revisions = _copy_problems(course, new)
    for assignment in course.assignments.prefetch_related("items"):
        items = list(assignment.items.all())
        # Work for credit is a draft again, so that nothing opens before its dates have been looked at.
        stays_open = assignment.published_at and not assignment.graded and not assignment.due_at
        changes = UNRELEASED | {
            "pk": None,
            "course": new,
            "category": categories.get(assignment.category_id or 0),
            "opens_at": moved(assignment.opens_at),
            "due_at": moved(assignment.due_at),
            "published_at": timezone.now() if stays_open else None,
            "closed_at": None,
        }
        for name, value in changes.items():
            setattr(assignment, name, value)
        assignment.save(force_insert=True)
        Item.objects.bulk_create(
            Item(
                assignment=assignment,
                revision_id=revisions.get(i.revision_id, i.revision_id),
                based_on_id=revisions.get(i.based_on_id or 0, i.based_on_id),
                position=i.position,
                points=i.points,
                pool=i.pool,
            )
            for i in items
        )
    return new


def _copy_problems(course: Course, new: Course) -> dict[int, int]:
    """Copies the course's own problems, and returns the id of each revision's copy.

    The copies are private and have their history, so that each term can change its own.
    """
    copies: dict[int, int] = {}
    for own in course.problems.prefetch_related("publications", "problem__revisions"):
        publications, originals, problem = list(own.publications.all()), own.problem.revisions.all(), new_problem()
        made = Revision.objects.bulk_create(
            Revision(problem=problem, text=r.text, format_version=r.format_version, digest=r.digest) for r in originals
        )
        copies |= {old.pk: copy.pk for old, copy in zip(originals, made, strict=True)}
        own.pk, own.course, own.problem, own.shared = None, new, problem, False
        own.published_id = copies.get(own.published_id or 0)
        own.save(force_insert=True)
        for publication in publications:
            publication.pk, publication.own, publication.revision_id = None, own, copies[publication.revision_id]
        Publication.objects.bulk_create(publications)
    return copies

"""Row locks."""

from courses.models import Assignment, Enrolment, Score


def lock(assignment: Assignment) -> None:
    """Every change by staff takes this first, so that no two of them can wait for each other."""
    Assignment.objects.select_for_update(no_key=True).get(pk=assignment.pk)


def lock_all(assignment: Assignment) -> None:
    """With these held, no variant, answer or mark can slip in unseen."""
    lock(assignment)
    list(assignment.items.select_for_update(no_key=True).order_by("pk").values_list("pk"))
    list(assignment.scores.select_for_update().order_by("pk").values_list("pk"))


def lock_score(enrolment: Enrolment, assignment: Assignment) -> Score:
    """The lock puts one student's submissions in a single order, even when they race."""
    blank = {"started": False, "pending": False}
    return Score.objects.select_for_update().get_or_create(assignment=assignment, enrolment=enrolment, defaults=blank)[
        0
    ]

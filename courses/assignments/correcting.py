"""What follows a correction in one assignment: the course's own problem gets it too."""

from bank.errors import ProblemError
from bank.problem_file import ProblemFile
from courses.authoring import own_problems
from courses.authoring.differences import patched
from courses.models import Item, OwnProblem, User


def own_problem_of(item: Item) -> OwnProblem | None:
    """Only its own course may change a shared problem."""
    own = OwnProblem.objects.filter(problem=item.revision.problem_id, course=item.assignment.course_id)
    return own.select_related("published").first()


def pass_on(item: Item, own: OwnProblem, started_from: ProblemFile, by: User) -> str:
    """Publishes the correction as the problem's next revision. Returns what its author must still do, if anything."""
    assert own.published
    corrected = item.revision.file
    if own.published.text == corrected.text:
        return ""
    before = own.published.text
    text = corrected.text if started_from.text == before else patched(before, started_from.text, corrected.text)
    if text is None:
        return f"“{own}” has other changes in the same lines, so it is left as it is. It may need this one too."
    try:
        publication = own_problems.publish(own, by, text)
    except ProblemError as fault:
        return f"“{own}” itself is not corrected, since the check found a fault: {fault}."
    Item.objects.filter(pk=item.pk).update(based_on=publication.revision)
    if (draft := text if own.draft == before else patched(own.draft, before, text)) is not None:
        try:
            own_problems.save(own, by, draft, own.version)
        except own_problems.ConflictError:
            draft = None
    if draft is None:
        return f"The draft of “{own}” has other changes in the same lines. Correct it too before you publish it."
    return ""

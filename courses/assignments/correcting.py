"""Checks the corrected file of an assignment's problem, and passes the correction on to the course's own problem."""

from bank.budget import limited, with_headroom
from bank.errors import ProblemError
from bank.instance import draw
from bank.presentation import question, solution
from bank.problem_file import ProblemFile, load
from courses.authoring import own_problems
from courses.authoring.differences import patched
from courses.authoring.own_problems import CHECK_SECONDS, CHECK_VARIANTS, try_marking
from courses.errors import RefusedError
from courses.models import Item, OwnProblem, User

TRIAL_DRAWS, TRIAL_VARIANTS = 30, 3


def load_corrected_file(item: Item, text: str) -> ProblemFile:
    """Loads a corrected file and tries it, since students who have not opened the problem will draw from it."""
    file = load(text)
    with limited("trying it", CHECK_VARIANTS, CHECK_SECONDS), with_headroom():
        for seed in range(TRIAL_DRAWS):
            instance = draw(file, seed, "us" if item.assignment.units == "us" else "si")
            if seed < TRIAL_VARIANTS:
                question(instance)
                solution(instance)
                try_marking(instance)
    if not file.parts:
        raise ProblemError("it asks nothing")
    if file.text.strip() == item.revision.text.strip():
        raise RefusedError("Nothing has changed.", "unchanged")
    return file


def own_problem_of(item: Item) -> OwnProblem | None:
    """Returns the item's problem if it is this course's own. Only its own course may change a shared problem."""
    own = OwnProblem.objects.filter(problem=item.revision.problem_id, course=item.assignment.course_id)
    return own.select_related("published").first()


def publish_correction(item: Item, own: OwnProblem, started_from: ProblemFile, by: User) -> str:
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

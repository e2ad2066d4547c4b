"""Whose papers have been entered, and which of their drawings still have no points."""

from collections import defaultdict

from bank.presentation import letters
from courses.models import Assignment, Enrolment, Override
from courses.paper.points import REASON
from grading.reading.text import is_blank


def entered_for(assignment: Assignment) -> set[int]:
    """The enrolments that have an answer or points from paper."""
    answers = assignment.student_submissions.filter(on_paper=True).order_by()
    points = Override.objects.filter(work__in=assignment.student_work, reason=REASON)
    return {
        *answers.values_list("variant__work__enrolment", flat=True).distinct(),
        *points.values_list("work__enrolment", flat=True).distinct(),
    }


def drawn_parts(assignment: Assignment) -> dict[tuple[int, str], str]:
    """Returns the label of each drawn part, by item and part.

    A problem with full marks for everyone needs no marker, and is left out.
    """
    return {
        (item.pk, name): f"{number}{letter}"
        for number, item in enumerate(assignment.items.select_related("revision"), 1)
        for name, letter in letters(item.revision.file).items()
        if item.revision.file.parts[name].drawn and not item.full_marks
    }


def unscored(assignment: Assignment) -> list[tuple[Enrolment, list[str]]]:
    """Lists each student whose paper is entered, with the drawn parts that have neither points nor a drawing."""
    if not (labels := drawn_parts(assignment)):
        return []
    work = assignment.student_work.filter(item__in={item for item, _ in labels})
    scored = set(Override.objects.filter(work__in=work).values_list("work", "part"))
    sent = assignment.student_submissions.filter(answers__has_any_keys=list({part for _, part in labels}))
    for pk, answers in sent.values_list("variant__work", "answers"):
        scored.update((pk, part) for part, text in answers.items() if not is_blank(text))
    entered, found = entered_for(assignment), defaultdict(list)
    held = list(work.values_list("pk", "item", "enrolment"))
    for (item, part), label in labels.items():
        for pk, its_item, student in held:
            if its_item == item and student in entered and (pk, part) not in scored:
                found[student].append(label)
    students = (student for student in assignment.course.students if student.pk in found)
    return [(student, found[student.pk]) for student in sorted(students, key=lambda student: student.sort_key)]

"""Loads and saves what each of a student's answer fields holds, and sets aside typing that loses a conflict."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime

from courses.answering.edits import AnswerField, EditOrigin, Version, milliseconds
from courses.models import SetAside, Work
from grading.marking import read
from grading.models import Submission
from grading.reading.text import is_blank
from grading.verdicts import Judgement

MAX_SET_ASIDE = 20  # for one part and one reason; past that the oldest go
OFFERED = (*SetAside.CONFLICTS, SetAside.Reason.LATE)  # to the student, while they can still answer


def fields_of(work: Work, submissions: Iterable[Submission]) -> dict[str, AnswerField]:
    """Returns the state of each part's answer field, by part."""
    sent = {part: one for one in submissions for part, text in one.answers.items() if not is_blank(text)}
    return {part: _field(work, part, sent.get(part)) for part in work.item.revision.file.parts}


def _field(work: Work, part: str, sent: Submission | None) -> AnswerField:
    draft, sketch, text = work.draft.get(part, ""), work.sketches.get(part, ""), sent.answers[part] if sent else ""
    if edit := work.edits.get(part):
        return AnswerField(text, draft, sketch, edit["at"], edit["page"], tuple(Version(*v) for v in edit["versions"]))
    # Answers from paper have no record of edits, and neither has typing from before such records were kept.
    moment = work.draft_at if draft else sent.received_at if sent else None
    at = milliseconds(moment) if moment else 0
    return AnswerField(
        text, draft, sketch, at, "", (Version(draft, at),) if draft and not reading_fault(work, part, draft) else ()
    )


def save_fields(work: Work, fields: Mapping[str, AnswerField], drafted_at: datetime | None) -> None:
    """Writes the fields' drafts, sketches and edit history to the work's row.

    Call it with the student's score locked. `work` itself is left as it was loaded.
    """
    state = {
        "draft": {part: field.draft for part, field in fields.items() if field.draft},
        "sketches": {part: field.sketch for part, field in fields.items() if field.sketch},
        "edits": {
            part: {"at": field.at, "page": field.page, "versions": list(map(list, field.versions))}
            for part, field in fields.items()
            if field.at
        },
        "draft_at": drafted_at if any(field.has_unsent_typing for field in fields.values()) else None,
    }
    if changed := {name: value for name, value in state.items() if value != getattr(work, name)}:
        Work.including_replaced.filter(pk=work.pk).update(**changed)


def reading_fault(work: Work, part: str, text: str) -> str:
    """Returns why the text cannot be read. It is empty if the text can be read, or is blank."""
    outcome = read(work.variant.instance, part, text, work.item.assignment.course.decimal_comma)
    return outcome.feedback if isinstance(outcome, Judgement) else ""


def accept_edit(work: Work, part: str, field: AnswerField, text: str, origin: EditOrigin, now: datetime) -> bool:
    """Returns whether the text may replace what the field holds.

    Where two pages disagree, the text that loses is stored as set aside.
    """
    if text == field.text:
        return True
    if field.is_newer_than(origin):
        if origin.page != field.page or not origin.page:
            set_aside(work, part, text, SetAside.Reason.OLDER, now)
        return False
    # Where the best attempt counts, one that was sent from another page is not displaced.
    displaced = field.text != field.sent or not work.item.assignment.verdicts_at_once
    if displaced and field.is_unseen_by(origin):
        set_aside(work, part, field.text, SetAside.Reason.REPLACED, now)
    return True


def set_aside(work: Work, part: str, text: str, reason: SetAside.Reason, now: datetime) -> None:
    """Keeps text that does not count, once for each reason, so that it can still be seen."""
    if is_blank(text):
        return
    alike = SetAside.objects.filter(work=work, part=part, reason=reason)
    if not alike.filter(text=text).update(dismissed=False):
        SetAside.objects.create(work=work, part=part, reason=reason, text=text, at=now)
        alike.filter(pk__in=list(alike.order_by("-pk").values_list("pk", flat=True)[MAX_SET_ASIDE:])).delete()


def dismiss(work: Work, number: int) -> None:
    """Stops offering the student a version that was set aside."""
    work.set_aside.filter(pk=number, reason__in=OFFERED).update(dismissed=True)


@dataclass(frozen=True)
class FieldNotes:
    """What a student must know of a field while they can still change it."""

    field: AnswerField
    fault: str = ""  # why its text cannot be read
    others: tuple[SetAside, ...] = ()  # versions that they may have meant instead

    @property
    def counts_instead(self) -> str:
        """The last readable version, which counts while the newest text cannot be read."""
        return self.field.draft if self.fault and self.field.sketch else ""


def field_notes(work: Work, submissions: Iterable[Submission], timed: bool) -> dict[str, FieldNotes]:
    """Returns, by part, the field's reading fault and the other versions to offer the student.

    Outside a timed exam, a drawing under way is not expected to be readable yet.
    """
    offered = list(work.set_aside.filter(dismissed=False, reason__in=OFFERED))
    return {
        part: FieldNotes(
            field,
            reading_fault(work, part, field.text if timed else field.sent),
            tuple({one.text: one for one in offered if one.part == part and one.text != field.text}.values()),
        )
        for part, field in fields_of(work, submissions).items()
    }

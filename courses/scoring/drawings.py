"""Drawn answers as a course shows them."""

from dataclasses import replace

from bank.instance import Instance
from courses.models import Course
from courses.scoring.records import Record
from grading.marking import Sheet, read
from grading.reading.base import Reading
from grading.verdicts import Judgement


def as_drawn_in(course: Course, instance: Instance) -> Instance:
    """Returns the instance set to draw bending moments on the side that the course uses."""
    return replace(instance, tension_side=True) if course.tension_side else instance


def drawings_on(instance: Instance, sheet: Sheet) -> dict[str, Reading]:
    """Returns the drawings among a sheet's answers that can be read, by part."""
    drawn = (part for part in sheet.answers if instance.problem.parts[part].drawn)
    readings = {part: read(instance, part, sheet.answers[part], sheet.decimal_comma) for part in drawn}
    return {part: reading for part, reading in readings.items() if not isinstance(reading, Judgement)}


def own_drawings(record: Record) -> dict[str, Reading]:
    """Returns each drawn part's drawing: the one that counts or, until it is marked, the last that can be read."""
    found: dict[str, Reading] = {}
    for part, standing in record.parts.items():
        for answer in (standing.counted,) if standing.counted else reversed(standing.answers):
            if part not in found:
                found |= drawings_on(record.work.variant.instance, Sheet({part: answer.typed}, answer.decimal_comma))
    return found

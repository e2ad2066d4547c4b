"""Plans the upload of a sheet of answers: what it would store, and what it would leave out."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from courses.errors import RefusedError
from courses.models import Assignment, Enrolment, Paper, PrintedProblem, Work
from courses.paper.codes import CodeError
from courses.paper.ownership import answered_work, work_for_paper
from courses.paper.paper_index import PaperIndex
from courses.paper.points import DrawingPoints, is_points, overrides_on, points_for, read_award
from courses.paper.scripts import AlreadyEntered, Answer, PaperScript, entered_before, not_yet_stored
from courses.paper.sheet_columns import Column, SheetColumns, has_other_givens, read_layout, work_by_student
from courses.people.directory import Directory, has_identifier, is_another_name, likeliest, listing
from courses.scoring.pools import assigned_items
from courses.spreadsheets.answers import as_typed, has_decimal_commas, says_points
from courses.spreadsheets.people import Person, is_nothing, is_points_row, person_in
from courses.spreadsheets.table import Row, Table, column_name, shortened
from courses.staleness import fingerprint
from grading.marking import read
from grading.reading.text import UnreadableError
from grading.verdicts import Judgement


class Remark(NamedTuple):
    """A row or a cell that the preview lists as left out or to be checked, and why."""

    row: int
    where: str
    what: str
    reason: str


@dataclass
class AnswerSheetPlan:
    table: Table
    layout: SheetColumns
    decimal_comma: bool
    comma_reason: str
    scripts: list[PaperScript] = field(default_factory=list)
    already_stored: int = 0
    entered: AlreadyEntered = field(default_factory=lambda: AlreadyEntered({}, {}))
    terms: tuple[bool, bool] = (False, False)  # whether the better answer counts, and whether it is a draft
    skipped: list[Remark] = field(default_factory=list)  # whole rows
    without_numbers: list[Remark] = field(default_factory=list)
    reprinted: list[Remark] = field(default_factory=list)
    unreadable: list[Remark] = field(default_factory=list)
    doubtful: list[Remark] = field(default_factory=list)

    @property
    def by_student(self) -> list[tuple[Enrolment, list[Answer | DrawingPoints]]]:
        grouped: dict[Enrolment, list[Answer | DrawingPoints]] = defaultdict(list)
        for script in self.scripts:
            entries: list[Answer | DrawingPoints] = [*script.answers.values(), *script.awards.values()]
            grouped[script.student] += sorted(entries, key=lambda entry: (len(entry.label), entry.label))
        return list(grouped.items())

    @property
    def answer_count(self) -> int:
        return sum(len(script.answers) for script in self.scripts) + self.award_count

    @property
    def award_count(self) -> int:
        return sum(len(script.awards) for script in self.scripts)

    @property
    def commas(self) -> str:
        """A sentence on how commas are read, and why."""
        meaning = "is the decimal mark (1,250 is 1.25)" if self.decimal_comma else "groups thousands (1,250 is 1250)"
        exact = "" if self.table.separator else " This is for cells of text: the workbook's numbers are exact."
        return f"Where in doubt, a comma {meaning}, because {self.comma_reason}.{exact}"

    @property
    def remarks(self) -> list[tuple[str, list[Remark]]]:
        groups = {
            "Rows left out": self.skipped,
            "Students without these numbers": self.without_numbers,
            "Papers to check": self.reprinted,
            "Unreadable cells, left out": self.unreadable,
            "Cells to check": self.doubtful,
        }
        return [(title, remarks) for title, remarks in groups.items() if remarks]

    @property
    def digest(self) -> str:
        """A fingerprint of the plan, to tell whether it has changed since the preview.

        It covers what would be replaced too, so that marks which were entered since are not undone unseen.
        """
        scripts = [
            (s.student.pk, s.work.item_id, s.work.variant.seed, s.answers, s.awards, s.decimal_comma)
            for s in self.scripts
        ]
        return fingerprint((scripts, self.entered, self.terms))


def plan_answers(assignment: Assignment, table: Table, decimal_comma: bool | None = None) -> AnswerSheetPlan:
    """Matches a sheet's rows to students and its cells to parts. Nothing is stored."""
    items = list(assignment.items.select_related("revision"))
    layout = read_layout(table, items)
    rows = [
        row
        for row in table.rows
        if row.number > layout.headings.number and row.texts != layout.headings.texts and not is_points_row(row)
        if not all(is_nothing(row.cell(column.place).text) for column in layout.parts)
    ]
    if decimal_comma is None:
        cells = (row.cell(column.place) for row in rows for column in layout.parts)
        plan = AnswerSheetPlan(table, layout, *has_decimal_commas(table, cells, assignment.course.decimal_comma))
    else:
        plan = AnswerSheetPlan(table, layout, decimal_comma, "you chose so")
    opened, index, answered = work_by_student(assignment), PaperIndex(assignment), answered_work(assignment)
    found = _match_rows(plan, assignment, rows, index)
    for student, (row, coded) in found.items():
        try:
            own = work_for_paper(coded, student, items, opened[student.pk], answered) if coded else opened[student.pk]
            paper = coded or index.without_code(student, own, answered)
        except RefusedError as refusal:
            plan.skipped.append(Remark(row.number, f"Row {row.number}", str(student), str(refusal)))
            continue
        if paper and not coded and (others := index.other_printings(paper)):
            guess = (
                f"It is taken to be from paper {paper}. If it is from {' or '.join(map(str, others))}, give that code."
            )
            plan.reprinted.append(Remark(row.number, f"Row {row.number}", str(student), guess))
        theirs = assigned_items(assignment, items, student.pk, own)
        printed = {problem.item_id: problem for problem in paper.problems.all()} if paper else {}
        for number, item in enumerate(items, 1):
            columns = [c for c in layout.parts if c.item is item and not is_nothing(row.cell(c.place).text)]
            work, problem = own.get(item.pk), printed.get(item.pk)
            listed = "" if coded else row.cell(layout.givens.get(item)).text
            if columns and (
                reason := _numbers_fault(work, item in theirs, listed) or _position_fault(paper, problem, number)
            ):
                plan.without_numbers.append(Remark(row.number, f"Row {row.number}", f"{student}: {item}", reason))
            elif columns and work:
                _add_script(
                    plan,
                    row,
                    PaperScript(student, work, {}, {}, False, coded),
                    columns,
                    problem.units if problem else {},
                )
    plan.skipped.sort()
    in_all, plan.scripts = plan.answer_count, not_yet_stored(assignment, plan.scripts)
    plan.already_stored = in_all - plan.answer_count
    plan.entered = entered_before(assignment, plan.scripts)
    plan.terms = (assignment.verdicts_at_once, assignment.published_at is None)
    rows_by_student = {student: row for student, (row, _) in found.items()}
    _note_other_answers(plan, rows_by_student)
    _note_overrides(plan, rows_by_student)
    return plan


def _note_other_answers(plan: AnswerSheetPlan, rows: Mapping[Enrolment, Row]) -> None:
    """Lists the cells for which staff have already entered something else."""
    for script in plan.scripts:
        for column in (one for one in plan.layout.parts if one.item.pk == script.work.item_id):
            part = column.step.name
            answer, before = script.answers.get(part), plan.entered.answers.get((script.work.pk, part))
            if not answer or not before or before == answer.typed:
                continue
            # Readings are compared, since Excel saves 12.50 as 12.5.
            if str(read(script.work.variant.instance, part, before, script.decimal_comma)) != answer.read_as:
                reason = f'Staff entered "{shortened(before)}" before.'
                plan.doubtful.append(_remark(rows[script.student], script.student, column, reason))


def _note_overrides(plan: AnswerSheetPlan, rows: Mapping[Enrolment, Row]) -> None:
    """Lists the cells where an old sheet would undo a later override, or an answer would be marked to no effect."""
    stored = overrides_on(script.work for script in plan.scripts)
    for script in plan.scripts:
        for column in (one for one in plan.layout.parts if one.item.pk == script.work.item_id):
            part = column.step.name
            if (override := stored.get((script.work.pk, part))) and (part in script.awards or part in script.answers):
                fate = "It replaces" if part in script.awards else "It will not count until you withdraw"
                reason = (
                    f"{fate} the {points_for(column.item, part, override.credit):f} given before: {override.reason}"
                )
                plan.doubtful.append(_remark(rows[script.student], script.student, column, reason))


def _match_rows(
    plan: AnswerSheetPlan, assignment: Assignment, rows: Iterable[Row], index: PaperIndex
) -> dict[Enrolment, tuple[Row, Paper | None]]:
    """Returns each student's row, and the paper whose code it gives. Other rows are listed as skipped."""
    directory = Directory(assignment.course.enrolments.select_related("user"))
    found: dict[Enrolment, list[Row]] = defaultdict(list)
    coded: dict[int, Paper] = {}
    for row in rows:
        person, faults = person_in(row, plan.layout.people)
        code = row.cell(plan.layout.code).text
        try:
            if misfit := plan.table.misfit(row, plan.layout.headings):
                raise RefusedError(misfit)
            if index.papers and not is_nothing(code):
                coded[row.number] = index.with_code(code)
            found[_student_of_row(directory, person, faults, coded.get(row.number))].append(row)
        except (CodeError, RefusedError) as refusal:
            who = " ".join(dict.fromkeys(filter(None, (str(person), *person.identifiers.values(), code))))
            plan.skipped.append(
                Remark(row.number, f"Row {row.number}", shortened(who, 80) or row.excerpt, str(refusal))
            )
    for student, own in found.items():
        if len(own) > 1:
            reason = f"The student is repeated, in rows {', '.join(str(row.number) for row in own[:5])}. Keep one."
            plan.skipped += [Remark(row.number, f"Row {row.number}", str(student), reason) for row in own]
    return {student: (own[0], coded.get(own[0].number)) for student, own in found.items() if len(own) == 1}


def _student_of_row(directory: Directory, person: Person, faults: list[str], paper: Paper | None) -> Enrolment:
    if paper and not person.identifiers:
        if paper.student and is_another_name(person, paper.student):
            raise RefusedError(f"Paper {paper} was printed for {paper.student.listed}.")
        if paper.student:
            return paper.student
        if not str(person):
            raise RefusedError(f"That is the code of version {paper.version}, so the row must also name its student.")
    return _find_student(directory, person, faults)


def _find_student(directory: Directory, person: Person, faults: list[str]) -> Enrolment:
    hits = directory.given(person)
    for place, fields in directory.claimed(person).items():
        if len(fields) > 1 or not is_another_name(person, place):
            hits.setdefault(place, set()).update(fields)
    # A second account that was dropped must not stand in the way of the one in use.
    found = likeliest(hits)
    if len(found) > 1:
        found = likeliest({place: fields for place, fields in hits.items() if not place.dropped_at}) or found
    if not person.identifiers:  # the template lists those who were added by name alone
        found = [place for place in directory.named(person) if not has_identifier(place)]
    if not found:
        unknown = (
            "Nobody in the course has that ID, username or e-mail."
            if person.identifiers
            else "It has no ID, username or e-mail."
        )
        raise RefusedError(faults[0] if faults else unknown)
    if len(found) > 1:
        raise RefusedError(f"It matches more than one person: {listing(found)}.")
    place = found[0]
    if place.is_staff or place.dropped_at:
        raise RefusedError(f"{place} {'is on the staff' if place.is_staff else 'has been dropped'}.")
    if len(hits.get(place, ())) == 1 and is_another_name(person, place):
        raise RefusedError(f"The identifier is that of {place.listed}, but the name is not.")
    return place


def _numbers_fault(work: Work | None, is_assigned: bool, listed_givens: str) -> str:
    if not is_assigned:
        return "They were given another problem of this pool. Problems are numbered as in the template."
    if not work:
        return "They have no numbers for it yet, so there is no key. Downloading the template draws them."
    if has_other_givens(work, listed_givens):
        return "The sheet's givens are not theirs. They have new numbers, or it is for other problems."
    return ""


def _position_fault(paper: Paper | None, problem: PrintedProblem | None, number: int) -> str:
    if not paper or (problem and problem.number == number):
        return ""
    if not problem:
        return f"It is not on paper {paper}."
    return f"It is problem {problem.number} on paper {paper}, and {number} now. Restore the order, or type it in."


def _add_script(
    plan: AnswerSheetPlan, row: Row, script: PaperScript, columns: list[Column], printed_units: Mapping[str, str]
) -> None:
    for column in columns:
        in_unit = column._replace(unit=column.unit or printed_units.get(column.step.name, ""))
        try:
            if is_points(column.step, row.cell(column.place).text):
                script.awards[column.step.name] = _award(row, column)
            else:
                script.answers[column.step.name] = _answer(plan, row, script.student, script.work, in_unit)
        except UnreadableError as error:
            plan.unreadable.append(_remark(row, script.student, column, str(error)))
    # Without a comma the setting changes no value, and would only put a needless note on 1.250.
    decimal_comma = plan.decimal_comma and any("," in typed for typed in script.typed.values())
    if script.answers or script.awards:
        plan.scripts.append(script._replace(decimal_comma=decimal_comma))


def _remark(row: Row, student: Enrolment, column: Column, reason: str) -> Remark:
    where, text = f"Cell {column_name(column.place)}{row.number}", shortened(row.cell(column.place).text)
    return Remark(row.number, where, f'{student}, {column.label}: "{text}"', reason)


def _award(row: Row, column: Column) -> DrawingPoints:
    # Under a plain heading, the number could be the answer to the next part.
    if not says_points(column.unit):
        raise UnreadableError(f'This part is drawn. To give it points, head its column "{column.label} [points]".')
    text = as_typed(row.cell(column.place), column.step, "", decimal_comma=False)
    return read_award(column.label, text, column.item, column.step.name)


def _answer(plan: AnswerSheetPlan, row: Row, student: Enrolment, work: Work, column: Column) -> Answer:
    cell = row.cell(column.place)
    typed = as_typed(cell, column.step, column.unit, plan.decimal_comma)
    reading = read(work.variant.instance, column.step.name, typed, plan.decimal_comma)
    if isinstance(reading, Judgement):
        with_unit = f'With its unit it is "{shortened(typed)}". ' if typed.startswith(f"{cell.text} ") else ""
        raise UnreadableError(with_unit + (reading.feedback or "It has nothing visible in it."))
    if reading.note and not cell.number:
        plan.doubtful.append(_remark(row, student, column, f"{reading.note} It is {reading}."))
    return Answer(column.label, typed, str(reading))

"""All of an assignment's papers, for telling which one a row of a sheet was copied from."""

from collections import defaultdict
from collections.abc import Mapping

from courses.models import Assignment, Enrolment, Paper, Work
from courses.paper.codes import CodeError, read_code
from courses.paper.handing import NO_SUCH_PAPER, same_numbers
from courses.paper.issuing import with_problems


class Shelf:
    def __init__(self, assignment: Assignment) -> None:
        self.papers = {paper.code: paper for paper in with_problems(assignment.papers.all())}
        self._by_holder: dict[int | None, list[Paper]] = defaultdict(list)
        for paper in reversed(self.papers.values()):
            self._by_holder[paper.student_id].append(paper)

    @property
    def has_versions(self) -> bool:
        return bool(self._by_holder[None])

    def with_code(self, typed: str) -> Paper:
        if not (paper := self.papers.get(read_code(typed))):
            raise CodeError(NO_SUCH_PAPER)
        return paper

    def own(self, student: Enrolment) -> Paper | None:
        """The latest that was printed with their name."""
        return next(iter(self._by_holder[student.pk]), None)

    def held_by(self, student: Enrolment, work: Mapping[int, Work]) -> Paper | None:
        """The latest whose numbers they have. `work` is theirs, by item."""
        for paper in (*self._by_holder[student.pk][:1], *self._by_holder[None]):
            printed = paper.problems.all()
            if printed and all(p.item_id in work and same_numbers(work[p.item_id].variant, p.variant) for p in printed):
                return paper
        return None

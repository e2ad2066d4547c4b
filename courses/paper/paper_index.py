"""All of an assignment's papers, for telling which one a row of a sheet was copied from."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from courses.errors import RefusedError
from courses.models import Assignment, Enrolment, Paper, Work
from courses.paper.codes import CodeError, read_code
from courses.paper.issuing import with_problems
from courses.paper.ownership import NO_SUCH_PAPER, same_numbers

ASK_FOR_CODE = 'Give its code in a column headed "Paper code".'


class PaperIndex:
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

    def likeliest(self, student: Enrolment, work: Mapping[int, Work], answered: Collection[int]) -> Paper | None:
        """Returns the paper that a student has answers on, or else their latest if no version could have replaced it.

        `work` is theirs, by item, and `answered` has the ids of any that has answers.
        """
        own = self._by_holder[student.pk]
        for paper in (*own, *self._by_holder[None]):
            if _matches_work(paper, work) and any(work[p.item_id].pk in answered for p in paper.problems.all()):
                return paper
        return own[0] if own and not self.has_versions else None

    def without_code(self, student: Enrolment, work: Mapping[int, Work], answered: Collection[int]) -> Paper | None:
        """Returns the paper of a row that gives no code.

        It refuses where that is in doubt, since a wrong guess would mark the row against the wrong numbers.
        """
        own = self._by_holder[student.pk]
        if own and self.has_versions:
            raise RefusedError(f"It does not say whether they had their own paper or a version. {ASK_FOR_CODE}")
        if own and not _matches_work(own[0], work):
            raise RefusedError(f"Their numbers have changed since their paper was printed. {ASK_FOR_CODE}")
        if not self.has_versions:
            return own[0] if own else None
        if not (paper := self.likeliest(student, work, answered)):
            raise RefusedError(f"It does not say which version they had. {ASK_FOR_CODE}")
        return paper

    def other_printings(self, paper: Paper) -> list[Paper]:
        """Returns the other papers for the same student or letter, which have other problems or numbers."""
        return [one for one in self._by_holder[paper.student_id] if one.version == paper.version and one != paper]


def _matches_work(paper: Paper, work: Mapping[int, Work]) -> bool:
    printed = paper.problems.all()
    return bool(printed) and all(
        p.item_id in work and same_numbers(work[p.item_id].variant, p.variant) for p in printed
    )

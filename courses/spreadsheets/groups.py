"""Picks a section for each student whom Moodle lists in several groups, as "Lab A, Project 1"."""

import re
from collections import Counter
from collections.abc import Sequence

from courses.spreadsheets.people import words_of

GROUP_HEADINGS = {"group", "groups", "gruppe", "gruppen", "groupe", "groupes", "grupo", "grupos"}
_CLASS_MEETING = re.compile(r"(?:sec|sect|section|lab|tut|tutorial|recitation|discussion|lecture|class|seminar)\d*")


def ranked_groups(cells: Sequence[str]) -> list[list[str]]:
    """Splits each cell into its groups, with the likeliest section first.

    That is one named like a section, or else the only group of most others, or else the largest that is not everyone.
    """
    split = [[name.strip() for name in cell.split(", ") if name.strip()] for cell in cells]
    members = Counter(name for names in split for name in set(names))
    alone = Counter(names[0] for names in split if len(names) == 1)

    def unlikeliness(name: str) -> tuple[bool, bool, int, int]:
        is_meeting = any(map(_CLASS_MEETING.fullmatch, words_of(name)))
        return not is_meeting, members[name] == len(cells), -alone[name], -members[name]

    return [sorted(names, key=unlikeliness) for names in split]

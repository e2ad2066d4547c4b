from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

from mechanics.errors import MechanicsError


class ProblemError(ValueError):
    """A fault in a problem, worded for its author."""


class OverBudgetError(Exception):
    """Not a ProblemError until it leaves the limit: a marker takes one of those for a slip that leads to no value."""

    where = doing = ""

    def __str__(self) -> str:
        return (
            f"{self.where}{self.doing or 'the problem'} takes more work than is allowed; "
            "simplify the formulas, models or texts, or let the requirements reject fewer draws"
        )


@contextmanager
def located(where: str) -> Iterator[None]:
    """Puts the file, step or key in front of any fault raised inside."""
    try:
        yield
    except (ProblemError, MechanicsError) as error:
        raise ProblemError(f"{where}: {error}") from None
    except OverBudgetError as error:
        error.where = f"{where}: {error.where}"
        raise


def suggestion(word: str, known: Iterable[str]) -> str:
    by_lower = {name.lower(): name for name in known}
    close = get_close_matches(word.lower(), by_lower, n=1)
    return f' (did you mean "{by_lower[close[0]]}"?)' if close else ""

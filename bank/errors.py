"""The error for a fault in a problem, and helpers for its message."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

from mechanics.effort import OverBudgetError
from mechanics.errors import MechanicsError


class ProblemError(ValueError):
    """A fault in a problem, worded for its author."""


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
    """The words ' (did you mean "x"?)' for the nearest known name, or nothing if none is close."""
    by_lower = {name.lower(): name for name in known}
    close = get_close_matches(word.lower(), by_lower, n=1)
    return f' (did you mean "{by_lower[close[0]]}"?)' if close else ""

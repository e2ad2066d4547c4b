"""The limits on the work that a problem file can cause."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import thread_time

from bank.errors import ProblemError
from mechanics.effort import BETWEEN_CLOCKS, Budget, OverBudgetError, current

# For one variant: to draw its numbers, to show it, to write its solution, or to mark one set of answers.
OPERATIONS = 2_000_000
SECONDS = 5.0
# An author's trial gets this much less, so that the unluckiest student is still within the limit.
HEADROOM = 5

_share: ContextVar[float] = ContextVar("share", default=1.0)


@contextmanager
def limited(doing: str, variants: float = 1, seconds: float | None = None) -> Iterator[None]:
    """Limit the enclosed code to the work allowed for that many variants.

    What is spent also counts against any limit around this one.
    """
    outer, size = current.get(), variants * _share.get()
    allowed, deadline = OPERATIONS * size, thread_time() + (seconds or SECONDS * size)
    if outer:
        allowed, deadline = min(allowed, outer.left), min(deadline, outer.deadline)
    token = current.set(budget := Budget(allowed, deadline, max(allowed - BETWEEN_CLOCKS, 0)))
    try:
        yield
    except OverBudgetError as error:
        if not outer or outer.left > allowed:
            error.doing = error.doing or doing
        if outer:
            raise
        raise ProblemError(
            f"{error.where}{error.doing} takes more work than is allowed; "
            "simplify the formulas, models or texts, or let the requirements reject fewer draws"
        ) from None
    finally:
        current.reset(token)
        if outer:
            outer.left -= allowed - budget.left


@contextmanager
def with_headroom() -> Iterator[None]:
    """Shrink the limits set within, for an author's trial of a problem."""
    token = _share.set(1 / HEADROOM)
    try:
        yield
    finally:
        _share.reset(token)

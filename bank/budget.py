"""Bounds the work that a problem file can cause, since a thread cannot be stopped from outside.

Work is counted in operations, each of very roughly a microsecond, so a file passes or fails alike on
every machine. The count of a solver's work is only an estimate, so the thread's own processor time is a
second bound. Other work on the machine does not use that up.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from time import thread_time

from bank.errors import OverBudgetError, ProblemError

# For one variant: to draw its numbers, to show it, to write its solution, or to mark one set of answers.
OPERATIONS = 2_000_000
SECONDS = 5.0
# An author's trial gets this much less, so that the unluckiest student is still within the limit.
HEADROOM = 5
BETWEEN_CLOCKS = 2000


@dataclass(slots=True)
class _Budget:
    left: float
    deadline: float
    look_at_clock: float


_budget: ContextVar[_Budget | None] = ContextVar("budget", default=None)
_share: ContextVar[float] = ContextVar("share", default=1.0)


def spend(operations: float) -> None:
    if budget := _budget.get():
        budget.left -= operations
        if budget.left < budget.look_at_clock:
            if budget.left < 0 or thread_time() > budget.deadline:
                raise OverBudgetError
            budget.look_at_clock = max(budget.left - BETWEEN_CLOCKS, 0)


@contextmanager
def limited(doing: str, variants: float = 1, seconds: float | None = None) -> Iterator[None]:
    """Allows the work of that many variants. What is spent also counts against any limit around this one."""
    outer, size = _budget.get(), variants * _share.get()
    allowed, deadline = OPERATIONS * size, thread_time() + (seconds or SECONDS * size)
    if outer:
        allowed, deadline = min(allowed, outer.left), min(deadline, outer.deadline)
    token = _budget.set(budget := _Budget(allowed, deadline, max(allowed - BETWEEN_CLOCKS, 0)))
    try:
        yield
    except OverBudgetError as error:
        if not outer or outer.left > allowed:
            error.doing = error.doing or doing
        if outer:
            raise
        raise ProblemError(str(error)) from None
    finally:
        _budget.reset(token)
        if outer:
            outer.left -= allowed - budget.left


@contextmanager
def with_headroom() -> Iterator[None]:
    token = _share.set(1 / HEADROOM)
    try:
        yield
    finally:
        _share.reset(token)

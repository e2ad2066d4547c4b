"""A count of work done, so that a caller can bound it: a thread cannot be stopped from outside.

Work is counted in operations, each of very roughly a microsecond, so a job passes or fails alike on
every machine. The counts are only estimates, so the thread's own processor time is a second bound.
Other work on the machine does not use that up.
"""

from contextvars import ContextVar
from dataclasses import dataclass
from time import thread_time

BETWEEN_CLOCKS = 2000


class OverBudgetError(Exception):
    """The job has used up its operations or its time.

    It is not a ValueError, which a marker would take for a slip that leads to no value.
    """

    where = doing = ""


@dataclass(slots=True)
class Budget:
    """The operations and the processor time that the current job has left."""

    left: float
    deadline: float  # by thread_time
    look_at_clock: float


current: ContextVar[Budget | None] = ContextVar("budget", default=None)


def spend(operations: float) -> None:
    """Count work against the current budget, if there is one, and raise OverBudgetError once it is used up."""
    if budget := current.get():
        budget.left -= operations
        if budget.left < budget.look_at_clock:
            if budget.left < 0 or thread_time() > budget.deadline:
                raise OverBudgetError
            budget.look_at_clock = max(budget.left - BETWEEN_CLOCKS, 0)

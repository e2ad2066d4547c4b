"""Turns the checks for authors off while a stored revision is read.

A revision passed the checks of the release that stored it. Holding it to a later release's would break the
assignments and scores that rest on it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_enabled: ContextVar[bool] = ContextVar("author_checks", default=True)


def author_checks_apply() -> bool:
    """Whether to refuse text that can be read, but that breaks a limit or a rule for authors."""
    return _enabled.get()


@contextmanager
def without_author_checks() -> Iterator[None]:
    token = _enabled.set(False)
    try:
        yield
    finally:
        _enabled.reset(token)

"""Vets many problems, on every core."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from typing import NamedTuple

from bank import catalogue
from bank.errors import ProblemError, located
from bank.vetting import vet

# Below this, starting the processes takes longer than they save.
WORTH_SHARING = 20
MAX_PROCESSES = 8


class Finding(NamedTuple):
    fault: str | None = None
    warning: str | None = None  # one a line


def check(name: str, variants: int) -> Finding:
    """Vet one problem, named by slug or path. For a built-in problem, a warning counts as a fault."""
    try:
        problem = catalogue.find(name)
        with located(name):
            warning = vet(problem, variants)
            if warning and name in catalogue.slugs():
                raise ProblemError("; ".join(warning.splitlines()))
    except ProblemError as error:
        return Finding(fault=str(error))
    return Finding(warning=warning)


def check_all(names: Sequence[str], variants: int) -> Iterator[Finding]:
    one = partial(check, variants=variants)
    if len(names) < WORTH_SHARING:
        yield from map(one, names)
        return
    with ProcessPoolExecutor(min(os.cpu_count() or 1, MAX_PROCESSES), get_context("spawn")) as pool:
        yield from pool.map(one, names)

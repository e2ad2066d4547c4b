from collections.abc import Callable
from statistics import median
from timeit import Timer

ROUNDS = 7


def median_seconds(*jobs: Callable[[], object]) -> list[float]:
    """Returns the median time for one call of each. They take turns, so that a busy moment slows them alike."""
    timers = [Timer(job) for job in jobs]
    counts = [timer.autorange()[0] for timer in timers]
    rounds = [[timer.timeit(count) / count for timer, count in zip(timers, counts, strict=True)] for _ in range(ROUNDS)]
    return [median(times) for times in zip(*rounds, strict=True)]

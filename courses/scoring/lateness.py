"""What a late answer is worth."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

MAX_DAYS = 365
MAX_STEPS = 20
# Work that is due at 23:59 is on time until that minute ends.
DUE_MINUTE = timedelta(minutes=1)

_STEP = re.compile(r"(?:up to )?(\d{1,5}) ?(h|hrs?|hours?|d|days?|w|weeks?)(?: late)?[ :=]*(\d{1,3}) ?%?", re.I)


class LateStep(NamedTuple):
    hours: int  # up to how late
    percent: int  # of the points gained that are kept


def by_the_day(percent_lost: int, days: int | None) -> list[LateStep]:
    return [
        LateStep(24 * day, 100 - percent_lost * day)
        for day in range(1, (days or MAX_DAYS) + 1)
        if percent_lost * day < 100
    ]


def later(moment: datetime, zone: ZoneInfo, days: int, hours: int = 0) -> datetime:
    """Returns the moment so many days and hours later.

    Days go by the course's clocks, so that one ends at the same hour though it has 23 or 25.
    """
    return (moment.astimezone(zone) + timedelta(days=days)).astimezone(UTC) + timedelta(hours=hours)


def deadlines(due_at: datetime, steps: Sequence[LateStep], zone: ZoneInfo) -> tuple[tuple[datetime, int], ...]:
    """The last minute for each percentage, from the due date on."""
    return ((due_at, 100), *((later(due_at, zone, *divmod(step.hours, 24)), step.percent) for step in steps))


def parse_steps(text: str) -> list[LateStep]:
    steps = []
    for entry in filter(None, (" ".join(entry.split()) for entry in re.split(r"[,;\n]", text))):
        if not (match := _STEP.fullmatch(entry)):
            raise ValueError(f'Write "{entry}" as how late and the percentage kept, like "2 days 75%".')
        steps.append(LateStep(int(match[1]) * {"h": 1, "d": 24, "w": 168}[match[2][0].lower()], int(match[3])))
    steps.sort()
    hours, percents = [0, *(step.hours for step in steps)], [100, *(step.percent for step in steps)]
    if len(set(hours)) < len(hours) or percents != sorted(percents, reverse=True):
        raise ValueError("Each step must be later than the one before, and keep no more than it or than 100%.")
    if len(steps) > MAX_STEPS or hours[-1] > 24 * MAX_DAYS:
        raise ValueError(f"There may be {MAX_STEPS} steps, over {MAX_DAYS} days.")
    return steps


def steps_as_text(steps: Sequence[LateStep]) -> str:
    def late(hours: int) -> str:
        count, unit = (hours, "hour") if hours % 24 else (hours // 24, "day")
        return f"{count} {unit}{'' if count == 1 else 's'}"

    return ", ".join(f"{late(step.hours)} {step.percent}%" for step in steps)


def date_faults(**dates: datetime | None) -> dict[str, str]:
    """Refuses far dates: a date field takes "27" as the year 27, and the calendar's ends overflow in another zone."""
    far = [name for name, moment in dates.items() if moment and not 2000 <= moment.year < 2200]
    return dict.fromkeys(far, "The date must be between the years 2000 and 2199.")

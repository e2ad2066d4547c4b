"""Creating an assignment, and changing its settings, points and pools."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction

from courses.assignments import building, settings_rules
from courses.assignments.regrading import Correction
from courses.errors import require_valid
from courses.locking import lock_assignment_and_scores
from courses.models import Assignment, Item, User
from courses.scoring.pools import LETTERS
from courses.scoring.scores import Cause, rescore

MAX_POINTS, MAX_DRAWS = 1000, 100


def create_assignment(assignment: Assignment) -> Assignment:
    require_valid(settings_rules.faults(assignment, assignment, ["title"]))
    assignment.save()
    return assignment


def reason_for(changed: Sequence[str]) -> str:
    return f"Settings changed: {', '.join(name.replace('_', ' ') for name in changed)}"


@transaction.atomic
def change_settings(assignment: Assignment, changed: Sequence[str], by: User) -> Correction | None:
    """Saves the named settings from `assignment`.

    If answers would have to be regraded, nothing is saved, and it returns the correction to preview and apply.
    """
    before = lock_assignment_and_scores(assignment)
    require_valid(settings_rules.faults(before, assignment, changed))
    if settings_rules.needs_regrade(before, changed):
        return Correction(assignment, tuple(changed))
    assignment.save(update_fields=changed)
    if "units" in changed:
        building.discard_variants(assignment)
    rescore(assignment.scores.all(), Cause(reason_for(changed), by))
    return None


class PointsAndPool(NamedTuple):
    """A problem's points and pool."""

    points: Decimal
    pool: str


def pools_are_fixed(assignment: Assignment) -> bool:
    return assignment.student_work.exists()


def placing_faults(placings: Mapping[Item, PointsAndPool]) -> dict[str, str]:
    """Returns what is wrong with all of an assignment's points and pools, under "points-ID" or "pool-ID"."""
    faults: dict[str, str] = {}
    first: dict[str, Decimal] = {}
    for item, (points, pool) in placings.items():
        if not 0 <= points <= max(Decimal(MAX_POINTS), item.points):
            faults[f"points-{item.pk}"] = f"A problem is worth from 0 to {MAX_POINTS:,} points."
        elif pool not in ("", *LETTERS):
            faults[f"pool-{item.pk}"] = f"A pool is one of {', '.join(LETTERS)}."
        elif pool and first.setdefault(pool, points) != points:
            faults[f"points-{item.pk}"] = f"All of pool {pool} need the same points, so that totals are equal."
    return faults


@transaction.atomic
def set_points_and_pools(
    assignment: Assignment, chosen: Mapping[int, PointsAndPool], draws: Mapping[str, int], by: User
) -> bool:
    """Saves the problems' points and pools, rescores, and returns whether anything changed.

    `chosen` is by item, and `draws` says how many problems each student gets from each pool.
    """
    before = lock_assignment_and_scores(assignment).pool_draws
    placings = {item: chosen.get(item.pk, PointsAndPool(item.points, item.pool)) for item in assignment.items.all()}
    pools = sorted({placing.pool for placing in placings.values()} - {""})
    after = {pool: draws.get(pool, before.get(pool, 1)) for pool in pools}
    faults = placing_faults(placings)
    faults |= {
        f"draws-{p}": f"Each student gets from 1 to {MAX_DRAWS} problems from a pool."
        for p in pools
        if not 1 <= after[p] <= MAX_DRAWS
    }
    moved = any(item.pool != placing.pool for item, placing in placings.items())
    if (moved or any(after[pool] != before.get(pool, 1) for pool in pools)) and pools_are_fixed(assignment):
        faults["pools"] = "Students have been given their problems, so a pool can no longer change."
    require_valid(faults)
    changed = [item for item, placing in placings.items() if placing != (item.points, item.pool)]
    for item in changed:
        item.points, item.pool = placings[item]
    Item.objects.bulk_update(changed, ["points", "pool"])
    if after != before:
        assignment.pool_draws = after
        assignment.save(update_fields=["pool_draws"])
    if changed or after != before:
        rescore(assignment.scores.all(), Cause("Points changed", by))
    return bool(changed) or after != before

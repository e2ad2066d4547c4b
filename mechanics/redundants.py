"""The force method for an indeterminate beam: which restraints to release, and how far the beam then moves at them."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from mechanics.beam import Beam, Couple, Load, PointLoad, Support


class Restraint(NamedTuple):
    """One reaction of a support: its force or its couple."""

    support: Support
    couple: bool  # a fixed support's couple, rather than its force

    @property
    def unit_load(self) -> Load:
        return Couple(self.support.at, 1.0) if self.couple else PointLoad(self.support.at, -1.0)


@dataclass(frozen=True)
class Released:
    """A beam made determinate, with the restraints that were taken from it."""

    beam: Beam
    redundants: tuple[Restraint, ...]

    def movement(self, at: Restraint, under: Restraint | None = None) -> float:
        """EI times the deflection or slope, under the loads or else under a unit value of one redundant."""
        beam = replace(self.beam, loads=(under.unit_load,)) if under else self.beam
        return (beam.slope if at.couple else beam.deflection)(at.support.at) * (beam.EI or 1.0)


def release(beam: Beam) -> Released:
    """Take restraints from a beam until it is determinate.

    Props go first, from the middle outward, and then the couples of fixed supports, as long as the beam stands.
    """
    supports = sorted(beam.supports, key=lambda support: (abs(support.at - beam.length / 2), -support.at))
    fixed = [support for support in supports if support.kind == "fixed"]
    candidates = [Restraint(support, False) for support in supports if support not in fixed]
    candidates += [Restraint(support, couple) for couple in (True, False) for support in fixed]
    released, redundants = replace(beam, EI=beam.EI or 1.0), []
    for restraint in candidates:
        at = restraint.support.at
        if not restraint.couple and Support("fixed", at) in released.supports:
            continue
        others = tuple(support for support in released.supports if support.at != at)
        trial = replace(released, supports=(*others, Support("pin", at)) if restraint.couple else others)
        if trial.stable:
            released = trial
            redundants.append(restraint)
    return Released(released, tuple(redundants))

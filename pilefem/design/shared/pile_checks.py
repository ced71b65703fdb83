"""Checks that are made pile by pile."""

import numpy as np

from pilefem.foundation.recovery.solution import PileCheck, Solution
from pilefem.foundation.recovery.state import PileState
from pilefem.foundation.springs.records import Segment
from pilefem.standards.working import Check


def stations_between(pile: PileState, start: float, end: float) -> np.ndarray:
    """Which of a pile's stations lie between two distances (m) from its head."""
    return (pile.stations.distance >= start - 1e-9) & (pile.stations.distance <= end + 1e-9)


def largest_forces(pile: PileState, segment: Segment) -> tuple[float, float]:
    """The largest resultant moment and shear in one section."""
    inside = stations_between(pile, segment.start, segment.end)
    moment, shear = (float(np.hypot(*pile.profile[name][inside].T).max()) for name in ("moment", "shear"))
    if segment.start <= pile.peak_moment_at <= segment.end:
        moment = max(moment, abs(pile.peak_moment))
    return moment, shear


def add_check(solution: Solution, pile: int, name: str, check: Check, least_margin: float = 1.0) -> None:
    """Keep the worst of each check for the pile, and for the group."""
    new = PileCheck(check.demand, check.limit, check.unit, pile, least_margin)
    for checks in (solution.pile_checks.setdefault(pile, {}), solution.checks):
        # A tie within round-off goes to the first pile, whatever the method.
        if name not in checks or _usage(new) > _usage(checks[name]) * (1 + 1e-9):
            checks[name] = new


def _usage(check: Check) -> float:
    return check.demand / max(check.limit, 1e-100)

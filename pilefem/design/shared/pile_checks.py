"""Checks that are made pile by pile."""

from typing import NamedTuple

import numpy as np

from pilefem.case import PlacedPile
from pilefem.foundation.actions.kinds import LineLoad, PointLoad
from pilefem.foundation.actions.loading import Loading, up_the_pile
from pilefem.foundation.recovery.solution import PileCheck, Solution
from pilefem.foundation.recovery.state import PileState
from pilefem.foundation.springs.records import Segment
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.standards.working import Check


class SectionForces(NamedTuple):
    """`axial` in kN of compression, and the resultant `moment` (kN m) and `shear` (kN)."""

    axial: float
    moment: float
    shear: float


def stations_between(pile: PileState, start: float, end: float) -> np.ndarray:
    """Which of a pile's stations lie between two distances (m) from its head."""
    return (pile.stations.distance >= start - 1e-9) & (pile.stations.distance <= end + 1e-9)


def critical_forces(pile: PileState, segment: Segment) -> list[SectionForces]:
    """The sets of forces among which one section has its greatest demand. Each has the section's largest shear.

    The first is the head's axial force with the largest moment. Where the axial force varies along the pile, the places
    of the largest moment and of the largest and least axial force follow, each with its own forces.
    """
    inside = stations_between(pile, segment.start, segment.end)
    moments, shears = (np.hypot(*pile.profile[name][inside].T) for name in ("moment", "shear"))
    moment = float(moments.max())
    shear = float(shears.max())
    # The extremes that lie between stations.
    for value, at in ((pile.peak_moment, pile.peak_moment_at), (pile.max_moment, pile.max_moment_at)):
        if segment.start <= at <= segment.end:
            moment = max(moment, abs(value))
    if shear >= np.hypot(*pile.profile["shear"].T).max():
        shear = max(shear, pile.max_shear)
    found = [SectionForces(round(pile.axial, 6), moment, shear)]
    if "axial" in pile.lengthwise:
        axial = pile.lengthwise["axial"][inside].round(6)
        found.append(SectionForces(float(axial[moments.argmax()]), moment, shear))
        found += [SectionForces(float(axial[at]), float(moments[at]), shear) for at in (axial.argmax(), axial.argmin())]
    return list(dict.fromkeys(found))


def force_on_the_soil(loading: Loading, placed: PlacedPile, pile: PileState) -> float:
    """What a pile hands to the ground along its axis (kN, downward) in a static analysis, with loads on its shaft."""
    force = pile.axial
    if "axial" not in pile.lengthwise:
        return force  # a pile that is rigid along its axis has them in its head spring
    down = -np.array(up_the_pile(placed))
    for action in loading.actions[-1]:
        if placed.index not in action.piles:
            continue
        if isinstance(action, PointLoad) and action.distance > LENGTH_TOLERANCE:
            force += float(down @ action.forces[:3])
        elif isinstance(action, LineLoad):
            force += (
                float(down[:2] @ action.toward) * (action.end - action.start) * (action.at_start + action.at_end) / 2
            )
    return force


def add_check(solution: Solution, pile: int, name: str, check: Check, least_margin: float = 1.0) -> None:
    """Keep the worst of each check for the pile, and for the group."""
    new = None
    for checks in (solution.pile_checks.setdefault(pile, {}), solution.checks):
        # A tie within round-off goes to the first pile, whatever the method.
        if name in checks and check.utilisation <= checks[name].utilisation * (1 + 1e-9):
            return  # the group's is at least as bad as the pile's
        checks[name] = new = new or PileCheck(check.demand, check.limit, check.unit, pile, least_margin)

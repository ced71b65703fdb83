"""The shear of a group of reinforced concrete piles at level 2: their demands and capacities, each summed."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pilefem.case import Bending, PlacedPile, RCCircle, SteelPipe
from pilefem.design.road.springs import RoadSprings
from pilefem.design.shared.pile_checks import stations_between
from pilefem.errors import InputError
from pilefem.foundation.recovery.state import PileState, State
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.records import PileSprings, Segment
from pilefem.foundation.standard import Requirement
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.standards import road
from pilefem.standards.working import Check, Derived


class Resisting(NamedTuple):
    """One section of one pile, and its shear `capacity` in kN."""

    pile: int
    segment: Segment
    capacity: float


def shear_capacities(group: Group, rules: RoadSprings) -> tuple[list[Resisting], list[Requirement]]:
    """Every section whose capacity is known, and a line for each of the others."""
    case = group.loading.case
    capacities: dict[str, Derived | str] = {}  # by the section's key
    of_springs: dict[PileSprings, list[tuple[Segment, float]]] = {}
    found = []
    for pile, springs in zip(case.placed, group.piles, strict=True):
        if springs not in of_springs:
            of_springs[springs] = []
            for number, segment in enumerate(springs.segments):
                if (key := road.Pile.of(case, pile).section_key(number)) not in capacities:
                    capacities[key] = _capacity(rules, pile, number, key)
                if isinstance(capacity := capacities[key], Derived):
                    of_springs[springs].append((segment, capacity.value))
                    if ("checks", capacity) not in springs.working:
                        springs.working.append(("checks", capacity))
        found += [Resisting(pile.index, *own) for own in of_springs[springs]]
    unknown = {key: reason for key, reason in capacities.items() if isinstance(reason, str)}
    return found, [Requirement(f"The level 2 shear of {key}", reason=reason) for key, reason in unknown.items()]


def _capacity(rules: RoadSprings, pile: PlacedPile, number: int, key: str) -> Derived | str:
    """Ps under the dead load, or the reason why there is none."""
    section = pile.type.segments[number].section
    if isinstance(section, SteelPipe):
        return "the road code's rules here have no capacity for a steel pipe"
    if not isinstance(section, RCCircle):
        return "a capacity is known for rc-circle sections only"
    try:
        table = section.bending if isinstance(section.bending, Bending) else None
        moments = (table or rules.moment_curvature(pile, number, section, rules.dead_axial)).moment
        return road.shear_capacity(section, rules.dead_axial, max(moments), rules.coefficients, key)
    except InputError:
        # An earthquake's check cannot do without the head.
        if not (number or rules.loading.loads[-1].spreading):
            raise
        return "its concrete or its bars lie outside the code's formula"


def shear_check(sections: list[Resisting], state: State) -> Check:
    """The worst of the lengths between changes of section. In each, every pile counts with its largest shear there."""
    ends = sorted({round(end, 6) for one in sections for end in (one.segment.start, one.segment.end)})
    checks = []
    for start, end in pairwise(ends):
        present = [one for one in sections if one.segment.start < (start + end) / 2 < one.segment.end]
        if present and end - start > LENGTH_TOLERANCE:
            piles = [state.piles[one.pile] for one in present]
            distinct = {id(pile.profile): pile for pile in piles}
            largest = {key: _largest_shear(pile, start, end) for key, pile in distinct.items()}
            demand = sum(largest[id(pile.profile)] for pile in piles)
            checks.append(Check(demand, sum(one.capacity for one in present), "kN"))
    return max(checks, key=lambda check: check.utilisation)


def _largest_shear(pile: PileState, start: float, end: float) -> float:
    """In kN, between two distances (m) from the head. They need not be stations of this pile."""
    shears = np.hypot(*pile.profile["shear"].T)
    inside = shears[stations_between(pile, start, end)].max(initial=0.0)
    if inside >= shears.max():
        return max(float(inside), pile.max_shear)  # which may lie between stations
    return float(max(inside, *np.interp((start, end), pile.stations.distance, shears)))

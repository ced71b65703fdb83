"""Capping rings as head joints, each under the axial force that it carries."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from pilefem.case import CappingRingHead, Case, PlacedPile, RCCircle
from pilefem.errors import InputError
from pilefem.foundation.actions.given_axial import axial_key, source_of_axial_force
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.recovery.solution import Solution
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.records import Joint, PileSprings
from pilefem.inputs.messages import key_part, under
from pilefem.standards import building
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.pile import Pile

_FORCE_TOLERANCE = 1e-5
_MOST_ROUNDS = 60
_ROUNDS_PAST_FAILURE = 3


def has_ring(pile: PlacedPile) -> bool:
    return isinstance(pile.type.head, CappingRingHead)


def building_coefficients(loading: Loading) -> Coefficients:
    """Those of rings and PHC piles, with the case's overrides. What is read is noted with the standard's own."""
    overrides = {name: value for name, value in loading.case.coefficients.items() if name in building.COEFFICIENTS}
    return replace(building.coefficients(overrides), used=loading.standard.coefficients.used)


def fit_rings(group: Group, assumed: Sequence[float] | None) -> None:
    """Gives each pile with a ring its joint, under the head forces (kN) that the loads give, or else the `assumed`."""
    loading = group.loading
    ringed = list(filter(has_ring, loading.case.placed))
    if not ringed:
        return
    if not (forces := loading.given_axial):
        group.ring_forces = assumed or _first_forces(loading)
        forces = tuple(group.ring_forces)
    alike: dict[object, PileSprings] = {}
    for pile in ringed:
        springs = group.piles[pile.index]
        force = forces[pile.index]
        if group.ring_forces:
            force = max(force, -_greatest_tension(pile)) + 0.0
        if (key := (springs, force, pile.entry.anchors)) not in alike:
            alike[key] = _with_ring(loading, pile, springs, force)
        group.piles[pile.index] = alike[key]


def settle_rings(solution: Solution, solve_again: Callable[[list[float]], Solution]) -> Solution:
    """Solves again, with other assumed head forces, until each ring has the joint of the force that it carries."""
    if not solution.group.ring_forces:
        return solution
    loading = solution.group.loading
    assumed = np.array(solution.group.ring_forces)
    for turn in range(_MOST_ROUNDS):
        found = np.array([pile.axial for pile in solution.state().piles])
        # A push changes no axial force, so it does not matter how much of it is carried.
        failure = None if loading.staged and solution.pushed else solution.failure
        if failure:
            if loading.staged or failure.factor <= 0 or turn >= _ROUNDS_PAST_FAILURE:
                return solution
            found /= failure.factor
        tolerance = _FORCE_TOLERANCE * max(abs(found).max(), 1.0)
        if abs(found - assumed).max() <= tolerance:
            break
        # Half steps calm a ring that swings between tension and compression.
        assumed = found if turn < 8 else (assumed + found) / 2
        solution = solve_again(assumed.round(7).tolist())
    else:
        raise InputError.at(
            loading.key, "the capping rings' axial forces do not settle; give them as axial on the load"
        )
    for pile, springs, force in zip(loading.case.placed, solution.group.piles, found.tolist(), strict=True):
        if not failure and has_ring(pile) and force < -tolerance:
            # A trial force is cut off at what the ring holds; the real one must not need that.
            _with_ring(loading, pile, springs, force)
    return solution


def _first_forces(loading: Loading) -> list[float]:
    """The head forces (kN) from which the rings' own are sought, where none are given."""
    if loading.staged and (source := source_of_axial_force(loading, -1)):
        message = (
            f"a capping ring's stiffness and capacity hold for one axial force, but {source.what} changes it during "
            f"the push; {source.cure}, or use a static analysis"
        )
        raise InputError.at(f"{loading.key}.push", message)
    count = len(loading.case.placed)
    return [loading.dead_weight / count] * count


def _greatest_tension(pile: PlacedPile) -> float:
    """Ny (kN), or 0 without anchors."""
    anchors = _anchors(pile)
    return anchors.area * anchors.yield_stress if anchors else 0.0


def _with_ring(loading: Loading, pile: PlacedPile, springs: PileSprings, axial: float) -> PileSprings:
    """The springs with the ring's joint. Raises `RingUplift` if the ring cannot hold `axial` (kN)."""
    case = loading.case
    head = pile.type.head
    assert isinstance(head, CappingRingHead)
    coefficients = building_coefficients(loading)
    ring = _ring(case, pile, head, springs)
    try:
        joint = building.ring_joint(ring, axial, coefficients)
    except building.RingUplift as error:
        key = axial_key(loading, pile.index) if loading.given_axial else loading.key
        cure = f"give piles[{pile.entry_index}] {'stronger ' * bool(ring.anchors)}anchors"
        raise building.RingUplift.at(key, f"pile {pile.index} pulls out: {error.problems[0].message}; {cure}") from None
    except InputError as error:
        raise InputError(under(Pile.of(case, pile).section_key(0), error.problems)) from None
    allowable = building.ring_allowable_shear(head.ring, ring.diameter, coefficients)
    return replace(
        springs,
        joint=Joint.plastic(joint.stiffness.value, joint.capacity.value),
        pinned_head=joint.capacity.value == 0,
        working=[*springs.working, *(("joint", value) for value in (*joint.working, allowable))],
    )


def _ring(case: Case, pile: PlacedPile, head: CappingRingHead, springs: PileSprings) -> building.CappingRing:
    top = springs.segments[0]
    anchors = _anchors(pile)
    if isinstance(top.section, RCCircle):
        message = 'a capping ring is for precast and steel piles; use "phc", "pipe" or "elastic", or another head'
        raise InputError.at(f"{Pile.of(case, pile).section_key(0)}.shape", message)
    try:
        return building.CappingRing(
            top.section.diameter, top.rigidity, head.overlap, head.ring_height, head.Ec, anchors
        )
    except InputError as error:
        raise InputError(under(_anchors_owner(pile), error.problems)) from None


def _anchors_owner(pile: PlacedPile) -> str:
    return f"piles[{pile.entry_index}]" if pile.entry.anchors else f"pile_types.{key_part(pile.type_name)}.head"


def _anchors(pile: PlacedPile) -> building.Anchors | None:
    head = pile.type.head
    if not (isinstance(head, CappingRingHead) and (given := pile.entry.anchors or head.anchors)):
        return None
    try:
        if given.count and given.size and given.circle:
            return building.Anchors(given.count, given.size, given.circle, given.grade)
        return building.anchor_pattern(given.pattern or 0, pile.type.segments[0].section.diameter, given.grade)
    except InputError as error:
        raise InputError(under(f"{_anchors_owner(pile)}.anchors", error.problems)) from None

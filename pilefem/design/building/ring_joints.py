"""A pile's capping ring as a head joint, under one axial force."""

from dataclasses import replace

from pilefem.case import CappingRingHead, Case, PlacedPile, RCCircle
from pilefem.design.registry import coefficients_of
from pilefem.errors import InputError
from pilefem.foundation.actions.given_axial import axial_key, source_of_axial_force
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.springs.records import Joint, PileSprings
from pilefem.inputs.messages import key_part, under
from pilefem.standards import building, road


def has_ring(pile: PlacedPile) -> bool:
    return isinstance(pile.type.head, CappingRingHead)


def first_forces(loading: Loading) -> list[float]:
    """The head forces (kN) from which the rings' own are sought, where none are given."""
    if loading.staged and (source := source_of_axial_force(loading, -1)):
        message = (
            f"a capping ring's stiffness and capacity hold for one axial force, but {source[0]} changes it during the "
            f"push; {source[1]}, or use a static analysis"
        )
        raise InputError.at(f"{loading.key}.push", message)
    count = len(loading.case.placed)
    return [loading.dead_weight / count] * count


def greatest_tension(pile: PlacedPile) -> float:
    """Ny (kN), or 0 without anchors."""
    anchors = _anchors(pile)
    return anchors.area * anchors.yield_stress if anchors else 0.0


def with_ring(loading: Loading, pile: PlacedPile, springs: PileSprings, axial: float) -> PileSprings:
    """The springs with the ring's joint. Raises `RingUplift` if the ring cannot hold `axial` (kN)."""
    case, head = loading.case, pile.type.head
    assert isinstance(head, CappingRingHead)
    coefficients, ring = coefficients_of(case, building), _ring(case, pile, head, springs)
    try:
        joint = building.ring_joint(ring, axial, coefficients)
    except building.RingUplift as error:
        key = axial_key(loading, pile.index) if loading.given_axial else loading.key
        cure = f"give piles[{pile.entry_index}] {'stronger ' * bool(ring.anchors)}anchors"
        raise building.RingUplift.at(key, f"pile {pile.index} pulls out: {error.problems[0].message}; {cure}") from None
    except InputError as error:
        raise InputError(under(road.Pile.of(case, pile).section_key(0), error.problems)) from None
    allowable = building.ring_allowable_shear(head.ring, ring.diameter, coefficients)
    return replace(
        springs,
        joint=Joint.plastic(joint.stiffness.value, joint.capacity.value),
        pinned_head=joint.capacity.value == 0,
        working=[*springs.working, *(("joint", value) for value in (*joint.working, allowable))],
    )


def _ring(case: Case, pile: PlacedPile, head: CappingRingHead, springs: PileSprings) -> building.CappingRing:
    top, anchors = springs.segments[0], _anchors(pile)
    if isinstance(top.section, RCCircle):
        message = 'a capping ring is for precast and steel piles; use "phc", "pipe" or "elastic", or another head'
        raise InputError.at(f"{road.Pile.of(case, pile).section_key(0)}.shape", message)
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
        return building.anchor_pattern(given.pattern or 0, pile.type.segments[0][2].diameter, given.grade)
    except InputError as error:
        raise InputError(under(f"{_anchors_owner(pile)}.anchors", error.problems)) from None

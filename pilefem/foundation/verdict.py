"""The level 2 verdict on a pushover: the limits, known beforehand, and the demands held against them."""

import math
from dataclasses import dataclass

from pilefem.case import RCCircle
from pilefem.errors import InputError
from pilefem.foundation.derivation import Group
from pilefem.foundation.road_springs import RoadSprings
from pilefem.foundation.state import State
from pilefem.standards import road
from pilefem.standards.working import Check, Derived


@dataclass(frozen=True)
class Limits:
    """`sign` turns sways along the load's direction into sways along the push. `shear` (kN) is for each RC pile."""

    sign: float
    ductility: Derived
    rotation: Derived
    shear: dict[int, float]


def design_limits(group: Group) -> Limits | None:
    """None unless the analysis asks for a check."""
    loading, standard = group.loading, group.standard
    if not (loading.pushover and loading.pushover.check):
        return None
    if not isinstance(standard, RoadSprings):
        message = 'is the road bridge code\'s; set standard = "jra-2012", or remove check'
        raise InputError.at(f"{loading.key}.check", message)
    sign = loading.sense[0] * loading.direction[0] + loading.sense[1] * loading.direction[1]
    if abs(sign) < 1 - 1e-9:
        message = "the push's horizontal force must lie along its direction; give it as H and direction"
        raise InputError.at(f"{loading.key}.check", message)

    capacities: dict[str, Derived] = {}
    shear = {}
    for pile, springs in zip(loading.case.placed, group.piles, strict=True):
        section, where = springs.segments[0].section, road.Pile.of(loading.case, pile).section_key(0)
        if not isinstance(section, RCCircle):
            group.warn(where, "shear is checked for rc-circle sections only, so not for this one")
            continue
        if pile.type_name not in capacities:
            axial = standard.dead_axial
            moments = (section.bending or standard.moment_curvature(pile, 0, section, axial)).moment
            capacities[pile.type_name] = road.shear_capacity(section, axial, max(moments), standard.coefficients, where)
        if ("checks", capacities[pile.type_name]) not in springs.working:
            springs.working.append(("checks", capacities[pile.type_name]))
        shear[pile.index] = capacities[pile.type_name].value
    ductility = road.abutment_ductility_limit(loading.case.placed, standard.coefficients)
    return Limits(math.copysign(1.0, sign), ductility, road.rotation_limit(standard.coefficients), shear)


def checks(limits: Limits, ductility: float, state: State) -> dict[str, Check]:
    """At the response state. Shear is the sum over the piles' heads, against the sum of their capacities."""
    _, _, rotation, _, cross_rotation, _ = state.footing.tolist()
    found = {
        "ductility": Check(ductility, limits.ductility.value, ""),
        "rotation": Check(math.hypot(rotation, cross_rotation), limits.rotation.value, "rad"),
    }
    if limits.shear:
        demand = sum(math.hypot(*state.piles[pile].profile["shear"][0]) for pile in limits.shear)
        found["shear"] = Check(demand, sum(limits.shear.values()), "kN")
    return found

"""K1 to K4, the joints' fixity and the footing's matrix, as a hand calculation would state them for a solved group."""

import math
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

import materials
from analyses import classical
from analyses.classical.footing import head_motion
from analyses.classical.recovery import summed_matrix
from femcore.arrays import Array
from pilefem.foundation.planning.classical_model import bends_linearly, is_isotropic, parts, stretches_of
from pilefem.foundation.recovery.state import PileState, State
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.records import PileSprings, Segment


class HeadSprings(NamedTuple):
    """`K` holds K1 to K4 with the joint's secant, or None where they do not describe the pile."""

    K: tuple[float, float, float, float] | None
    fixity: float


def head_springs(group: Group, state: State) -> list[HeadSprings]:
    """Each pile's K1 to K4 and fixity in a state that finite elements found. They are only reported."""
    loading = group.loading
    found = []
    moving = any(load.ground_displacement for load in loading.loads)
    shafts: dict[int, Array] = {}
    linear = {springs: _is_linear(springs) for springs in set(group.piles)}
    for placed, springs, pile in zip(loading.case.placed, group.piles, state.piles, strict=True):
        if not (linear[springs] or springs.joint):
            found.append(HeadSprings(None, float(not springs.pinned_head)))
            continue
        key = id(springs.layers if linear[springs] else pile.profile)
        if key not in shafts:
            stretches = stretches_of(springs) if linear[springs] else _secant_stretches(springs, pile, moving)
            tip: Any = "fixed" if springs.tip == "fixed" else placed.type.tip
            shaft = classical.Pile(stretches, 0.0, tip=tip)
            shafts[key] = loading.standard.once(partial(classical.shaft_springs, shaft), "K", shaft)
        K, fixity = classical.with_joint(shafts[key], _joint_secant(springs, pile))
        found.append(HeadSprings(K if linear[springs] and not loading.analysis.p_delta else None, fixity))
    return found


def footing_matrix(group: Group, heads: list[HeadSprings]) -> Array | None:
    """The 6x6 matrix assembled from K1 to K4 and Kv, in global axes; None unless these describe every pile."""
    footing = group.loading.case.footing
    if footing.grillage or footing.bearing or any(springs.t_z for springs in group.piles):
        return None
    if any(spring.limit < math.inf for spring in group.front):
        return None
    motions = []
    constants = []
    for placed, springs, head in zip(group.loading.case.placed, group.piles, heads, strict=True):
        if head.K is None or (springs.axial.limits != (None, None) and springs.given_axial is None):
            return None
        motions.append(head_motion(placed.x, placed.y, placed.entry.batter, placed.entry.batter_direction, 0.0))
        constants.append((*head.K, springs.axial.Kv))
    return group.front_matrix() + (summed_matrix(np.array(motions), constants) if motions else 0.0)


def has_constant_stiffness(group: Group) -> bool:
    """Whether a group on a rigid, free footing has one stiffness under any load, though K1 to K4 may not give it."""
    loading = group.loading
    footing = group.loading.case.footing
    if footing.grillage or footing.bearing or footing.rotation == "fixed" or loading.analysis.p_delta:
        return False
    return all(spring.limit == math.inf for spring in group.front) and all(map(_never_yields, set(group.piles)))


def _never_yields(springs: PileSprings) -> bool:
    if springs.compressible or springs.reactions or springs.axial.limits != (None, None):
        return False
    if springs.joint and (len(springs.joint.curve.force) > 1 or springs.joint.curve.user):
        return False
    straight = all(layer.curve.law is materials.linear if layer.curve else not layer.pu for layer in springs.layers)
    return straight and all(map(bends_linearly, springs.segments))


def _is_linear(springs: PileSprings) -> bool:
    if springs.reactions or any(one.shears or one.fibres or not bends_linearly(one) for one in springs.segments):
        return False
    return all(part.linear_soil and is_isotropic(part) for part in parts(springs))


def _joint_secant(springs: PileSprings, pile: PileState) -> float:
    if springs.pinned_head or not springs.joint:
        return 0.0 if springs.pinned_head else math.inf
    if pile.joint_rotation < 1e-12:
        return springs.joint.stiffness
    return math.hypot(*pile.profile["moment"][0]) / pile.joint_rotation


def _secant_stretches(springs: PileSprings, pile: PileState, moving: bool) -> list[classical.Stretch]:
    """A linear pile that takes the same shape. Where the ground moves, the soil keeps its kh."""
    size = {name: np.hypot(*values.T) for name, values in pile.profile.items()}
    pieces = parts(springs)
    found = []
    for index, (start, end) in enumerate(pairwise(pile.stations.distance.tolist())):
        if end > start:
            part = next(part for part in pieces if start + end <= 2 * part.end)
            y, p, moment = (size[name][index : index + 2].sum() / 2 for name in ("deflection", "reaction", "moment"))
            modulus = part.modulus if moving or y < 1e-12 else p / y
            turn = math.dist(*pile.profile["rotation"][index : index + 2])
            found.append(classical.Stretch(end - start, _rigidity(part.segment, moment, turn / (end - start)), modulus))
    return found


def _rigidity(segment: Segment, moment: float, curvature: float) -> float:
    if not segment.bending or curvature <= segment.bending.deformation[0]:
        return segment.rigidity
    return min(max(moment / curvature, 1e-6 * segment.rigidity), segment.rigidity)

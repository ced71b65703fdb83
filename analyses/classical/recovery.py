"""From a state in equilibrium to the result an engineer reads."""

import math
from collections.abc import Sequence

import numpy as np

from .footing import Footing, Head, head_motion
from .group import Load, Pile
from .increments import Reached
from .joint import Array
from .layered_pile import layered_pile
from .results import PileResult, Result
from .shaft import both_planes


def recover(method: str, footing: Footing, load: Load, reached: Reached) -> Result:
    piles = []
    for i, (pile, head) in enumerate(zip(footing.group.piles, reached.state.heads, strict=True)):
        axial = head.axial if load.axial is None else float(load.axial[i])
        piles.append(_pile_result(pile, head, axial, footing.shafts[i].long))
    stiffness = summed_matrix(footing.motions, [(one.K1, one.K2, one.K3, one.K4, one.pile.Kv) for one in piles])
    state = reached.state

    def tangent() -> Array:
        # Just past the state, so that the size of the last increment plays no part.
        return footing.state(state.unknowns * (1 + 1e-9), state, state).tangent

    return Result(method, reached.factor, load.direction, state.unknowns[:6], stiffness, tuple(piles), tangent)


def shaft_springs(pile: Pile) -> Array:
    """[[K1, K2], [K3, K4]] of a pile in linear soil, without its joint.

    Args:
        pile: One pile, in kN and m.
    """
    return layered_pile(pile).bend(np.zeros(4), None).secant()


def with_joint(shaft: Array, joint: float) -> tuple[tuple[float, float, float, float], float]:
    """K1 to K4 and the fixity of a shaft under a joint with this secant (kN m/rad; inf for a fixed head).

    Args:
        shaft: What `shaft_springs` gave.
        joint: The joint's secant, in kN m/rad.
    """
    (K1, K2), (_, K4) = shaft.tolist()
    if math.isinf(joint):
        return (K1, K2, K2, K4), 1.0
    # The shaft's stiffness against rotation when free to sway: EI beta for a long pile.
    swaying = max(K4 - K2**2 / K1, 0.0) if K1 > 0 else 0.0
    if K4 + joint > 0:
        K1, K2, K4 = K1 - K2**2 / (K4 + joint), K2 * joint / (K4 + joint), K4 * joint / (K4 + joint)
    return (K1, K2, K2, K4), joint / (joint + swaying) if joint > 0 else 0.0


def pile_matrix(pile: Pile, K: tuple[float, float, float, float]) -> Array:
    """One pile's share (6, 6) of the footing's matrix, from its K1 to K4 and Kv.

    Args:
        pile: One pile, in kN and m.
        K: K1 in kN/m, K2 in kN/rad, K3 in kN m/m and K4 in kN m/rad.
    """
    motion = head_motion(pile.x, pile.y, pile.batter, pile.batter_direction, 0.0)
    return summed_matrix(motion[None], [(*K, pile.Kv)])


def summed_matrix(motions: Array, constants: Sequence[Sequence[float]]) -> Array:
    """The footing's matrix (6, 6), from each pile's `head_motion` and its K1 to K4 and Kv."""
    given = np.array(constants, float)
    springs = np.zeros((len(given), 5, 5))
    springs[:, :4, :4], springs[:, 4, 4] = both_planes(given[:, :4].reshape(-1, 2, 2)), given[:, 4]
    return (motions.transpose(0, 2, 1) @ springs @ motions).sum(axis=0)


def _pile_result(pile: Pile, head: Head, axial: float, long: bool) -> PileResult:
    shear = head.shape.force[:2]
    moment = 0.0 - head.shape.force[2:]
    rotation = math.hypot(*head.rotation)
    secant = math.inf
    joint = pile.joint
    if joint:
        moment = head.moment + 0.0
        secant = math.hypot(*moment) / rotation if rotation > 0 else joint.stiffness
    (K1, K2, K3, K4), fixity = with_joint(head.shape.secant(), secant)
    return PileResult(
        pile=pile,
        axial=axial,
        shear=float(shear[0]),
        moment=float(moment[0]),
        cross_shear=float(shear[1]),
        cross_moment=float(moment[1]),
        joint_rotation=rotation,
        fixity=fixity,
        past_last_corner=joint is not None and rotation > joint.table_end,
        K1=K1,
        K2=K2,
        K3=K3,
        K4=K4,
        long_pile=long,
        _shape=head.shape,
    )

"""From a state in equilibrium to the result an engineer reads."""

import math

import numpy as np

from .footing import Footing, Head
from .group import Load, Pile
from .increments import Reached
from .results import PileResult, Result
from .shaft import both_planes


def recover(method: str, footing: Footing, load: Load, reached: Reached) -> Result:
    piles, stiffness = [], np.zeros((6, 6))
    for i, (pile, head) in enumerate(zip(footing.group.piles, reached.state.heads, strict=True)):
        axial = head.axial if load.axial is None else float(load.axial[i])
        result = _pile_result(pile, head, axial, footing.shafts[i].long)
        springs = np.zeros((5, 5))
        springs[:4, :4] = both_planes(np.array([[result.K1, result.K2], [result.K3, result.K4]]))
        springs[4, 4] = pile.Kv
        stiffness += footing.motions[i].T @ springs @ footing.motions[i]
        piles.append(result)
    return Result(method, reached.factor, load.direction, reached.state.unknowns[:6], stiffness, tuple(piles))


def _pile_result(pile: Pile, head: Head, axial: float, long: bool) -> PileResult:
    (K1, K2), (_, K4) = head.shape.secant().tolist()
    shear, moment = head.shape.force[:2], 0.0 - head.shape.force[2:]
    rotation, fixity, joint = math.hypot(*head.rotation), 1.0, pile.joint
    if joint:
        moment = head.moment + 0.0
        secant = math.hypot(*moment) / rotation if rotation > 0 else joint.stiffness
        # The shaft's stiffness against rotation when free to sway: EI beta for a long pile.
        swaying = max(K4 - K2**2 / K1, 0.0) if K1 > 0 else 0.0
        fixity = secant / (secant + swaying) if secant > 0 else 0.0
        if K4 + secant > 0:
            K1, K2, K4 = K1 - K2**2 / (K4 + secant), K2 * secant / (K4 + secant), K4 * secant / (K4 + secant)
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
        K3=K2,
        K4=K4,
        long_pile=long,
        _shape=head.shape,
    )

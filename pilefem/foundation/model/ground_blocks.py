"""Springs on the footing and loads along the piles, as parts of the finite-element model."""

import numpy as np

import elements
import femcore
import materials
from femcore.arrays import Array
from pilefem.foundation.model.shafts import Shafts
from pilefem.foundation.springs.records import FootingSpring

# A line load is carried as a spring this soft (kN/m2), stretched from afar. Its force then enters the elements' end
# shears and moments as the soil's does, and a metre of deflection changes it by a millionth of a kN/m.
SLACK = 1e-6


def footing_springs(springs: list[FootingSpring], node: int) -> femcore.Block:
    params = [(spring.stiffness, spring.limit, spring.limit) for spring in springs]
    shape = np.array([spring.vector for spring in springs])[:, None]
    return femcore.Block(materials.elastic_plastic, params, np.full((len(springs), 1), node), shape)


def line_loads(piles: Shafts) -> tuple[femcore.Block, Array, Array]:
    """Adds their block, and returns it with the deformation to impose and the six forces that go to the footing.

    A pile is rigid along its axis, so the part of the load along a battered pile acts at its head.
    """
    toward, on_footing = np.array([*piles.loading.direction, 0.0]), np.zeros(6)
    pieces = []
    for index, pile in enumerate(piles.modelled):
        distance = piles.distance[piles.heads[index] : piles.tips[index] + 1]
        for load in pile.springs.line_load:
            upper, lower = np.maximum(distance[:-1], load.start), np.minimum(distance[1:], load.end)
            own = (lower - upper > 1e-9).nonzero()[0]
            depths = lower[own, None] - (lower - upper)[own, None] * elements.GAUSS.stations
            size = np.interp(depths, load[:2], load[2:])[..., None] * (piles.axes[index, :2] @ toward)
            pieces.append((own + piles.heads[index] - index, upper[own], lower[own], size))
            whole = len(pile.piles) * (load.end - load.start) * (load.at_start + load.at_end) / 2
            along = whole * (toward @ pile.up) * np.array(pile.up)
            on_footing += np.r_[along, np.cross((pile.x, pile.y, 0.0), along)]
    element, upper, lower, size = (np.concatenate(column) for column in zip(*pieces, strict=True))
    size[abs(size) < 1e-13 * abs(size).max()] = 0.0
    members, foot = piles.members[element], piles.distance[piles.tops[element] + 1]
    start, end = (foot - lower) / members.length, (foot - upper) / members.length
    block = elements.lateral_soil(members, materials.multilinear, (SLACK,), start=start, end=end, independent=True)
    piles.others.append(piles.add(block, element))
    return block, elements.GAUSS.components(size / SLACK), on_footing

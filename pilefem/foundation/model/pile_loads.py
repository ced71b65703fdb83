"""Loads along the piles, as the forces at their nodes that do the same work.

A pile on a head spring is rigid along its axis, so what acts along it acts at its head. No pile twists, so a moment
about its axis acts on the footing.
"""

from collections.abc import Sequence

import numpy as np

import femcore
import materials
from femcore.arrays import Array
from pilefem.foundation.actions.kinds import LineLoad, PointLoad
from pilefem.foundation.model.shafts import Shafts, SpanLoad
from pilefem.inputs.fields import LENGTH_TOLERANCE

# Gauss's three points on 0 to 1, which are exact for a linear load on a cubic deflection.
_PLACES = 0.5 + np.sqrt(0.15) * np.array([-1.0, 0.0, 1.0])
_WEIGHTS = np.array([5.0, 8.0, 5.0]) / 18


def push_piles(piles: Shafts, point: PointLoad, load: femcore.Load) -> None:
    """Add a point load to `load`. It has a node, unless another lies very near."""
    for shaft in _loaded(piles, point.piles):
        head, tip = piles.heads[shaft], piles.tips[shaft]
        count = len(piles.modelled[shaft].piles)
        up = piles.axes[shaft, 2]
        forces = np.array(point.forces)
        to_head = np.r_[(shaft not in piles.compressible) * (forces[:3] @ up) * up, 0.0, 0.0, 0.0]
        to_footing = np.r_[0.0, 0.0, 0.0, (forces[3:] @ up) * up]
        forces -= to_head + to_footing
        load.push(piles.nodes[head], count * to_head)
        load.push(piles.model.master[piles.nodes[head]], count * to_footing)
        below = piles.distance[head : tip + 1] - point.distance
        place = head + int(abs(below).argmin())
        if abs(below[place - head]) > LENGTH_TOLERANCE:
            element = head - shaft + below.searchsorted([0.0]) - 1
            _load_elements(piles, element, np.array([[point.distance]]), forces[None, None], load)
            continue
        load.push(piles.nodes[place], count * forces)
        if head < place < tip and place not in piles.jumps:
            piles.jumps.append(place)


def press_piles(piles: Shafts, line: LineLoad, load: femcore.Load) -> None:
    """Add a line load to `load`."""
    top = piles.distance[piles.tops]
    upper = np.maximum(top, line.start)
    length = np.minimum(top + piles.members.length, line.end) - upper
    element = (np.isin(piles.element_shaft, _loaded(piles, line.piles)) & (length > 1e-9)).nonzero()[0]
    distance = upper[element, None] + length[element, None] * _PLACES
    size = np.interp(distance, (line.start, line.end), (line.at_start, line.at_end)) * length[element, None] * _WEIGHTS
    _load_elements(piles, element, distance, size[..., None] * (*line.toward, 0.0, 0.0, 0.0, 0.0), load)


def _loaded(piles: Shafts, numbers: Sequence[int]) -> list[int]:
    """The shafts of these piles. A shaft stands only for piles that are loaded alike."""
    return np.isin([pile.piles[0] for pile in piles.modelled], numbers).nonzero()[0].tolist()


def _load_elements(piles: Shafts, element: Array, distance: Array, forces: Array, load: femcore.Load) -> None:
    """Add the global `forces[element, point, 6]` on each pile, at `distance[element, point]` (m) from its head."""
    if not len(element):
        return
    members = piles.members[element]
    shaft = piles.element_shaft[element]
    own = np.einsum("eij,epkj->epki", members.axes, forces.reshape(*distance.shape, 2, 3))
    force = own[:, :, 0]
    moment = own[:, :, 1]
    xi = 1 - (distance - piles.distance[piles.tops[element], None]) / members.length[:, None]
    ends = np.einsum("epl,eplf->ef", force[..., :2], members.shape(xi, 0))
    ends += np.einsum("epl,eplf->ef", moment[..., [1, 0]] * (1, -1), members.shape(xi, 1))
    compressible = np.isin(shaft, piles.compressible)
    ends[:, 2] = compressible * (force[..., 2] * (1 - xi)).sum(axis=1)
    ends[:, 8] = compressible * (force[..., 2] * xi).sum(axis=1)
    piles.span_loads.append(SpanLoad(_factor_of(load, piles.model), element, ends))

    counts = piles.counts[element, None]
    on_nodes = np.zeros((len(piles.nodes), 6))
    turned = (ends.reshape(-1, 4, 3) @ members.axes).reshape(-1, 12) * counts
    on_nodes[piles.tops[element] + 1] += turned[:, :6]
    on_nodes[piles.tops[element]] += turned[:, 6:]
    along = force[..., 2].sum(axis=1, keepdims=True) * members.axes[:, 2] * counts
    np.add.at(on_nodes[:, :3], piles.heads[shaft[~compressible]], along[~compressible])
    for place in np.flatnonzero(on_nodes.any(axis=1)):
        load.push(piles.nodes[place], on_nodes[place])


def _factor_of(load: femcore.Load, model: femcore.Model) -> femcore.Block:
    """Adds a point that touches nothing, and whose force in each of two planes is the load's factor."""
    block = femcore.Block(materials.multilinear, [1.0], [[0]], np.zeros((1, 2, 6)), 0.0, independent=True)
    load.impose(block, -1.0)
    return model.add(block)

"""What holds the piles along their axes: a spring at the head, or if compressible, what is under its tip."""

import math
from typing import NamedTuple

import numpy as np

import elements
import femcore
import materials
from femcore.arrays import Array
from pilefem.foundation.model.shafts import Shafts
from pilefem.foundation.model.symmetry import ModelledPile
from pilefem.foundation.springs.records import PileSprings, tip_flexibility


class Springs(NamedTuple):
    """A block of springs, compression positive, with the pile that each holds and the shaft whose tip it reaches."""

    block: femcore.Block
    piles: list[ModelledPile]
    shafts: Array


def _limits(springs: PileSprings) -> list[float]:
    return [math.inf if limit is None else limit for limit in springs.axial.limits]


def head_springs(shafts: Shafts, heads: list[ModelledPile], shaft_of: list[int], seats: Array) -> Springs | None:
    """The axial springs of the `heads` that are not compressible, each acting on its seat: a node of the footing."""
    rigid = [index for index, head in enumerate(heads) if not head.springs.compressible]
    if not rigid:
        return None
    piles = [heads[index] for index in rigid]
    seats = seats.take(rigid)
    shape = []
    for head, (x, y, _) in zip(piles, shafts.model.position.take(seats, 0).tolist(), strict=True):
        ux, uy, uz = head.up
        dx, dy = head.x - x, head.y - y
        shape.append([(-ux, -uy, -uz, -dy * uz, dx * uz, dy * ux - dx * uy)])
    params = [(head.springs.axial.Kv, *_limits(head.springs)) for head in piles]
    block = femcore.Block(materials.elastic_plastic, params, seats[:, None], shape, [len(h.piles) for h in piles])
    return Springs(shafts.model.add(block), piles, np.array([shaft_of[head.piles[0]] for head in piles]))


def tip_springs(shafts: Shafts) -> list[Springs]:
    """The tips' springs of compressible shafts. One with no t-z curves gets its Kv less its own shortening."""
    alike: dict[tuple[femcore.Law, int], list[tuple[int, float, Array]]] = {}
    for index in shafts.compressible:
        springs = shafts.modelled[index].springs
        if springs.t_z and (tip := springs.t_z.tip):
            toe = np.array([max(springs.depth_at(springs.length), 0.0)])
            law = tip.law
            scale = tip.scale
            params = tip.at(toe, springs.segments[-1].section.tip_diameter).params[0]
        elif springs.t_z:
            continue
        elif flexibility := tip_flexibility(springs):
            law = materials.elastic_plastic
            scale = 1.0
            params = np.array([1 / flexibility, *_limits(springs)])
        else:
            shafts.model.fix(shafts.nodes[shafts.tips[index]], (2,))
            continue
        alike.setdefault((law, len(params)), []).append((index, scale, params))
    found = []
    for (law, _), tips in alike.items():
        chosen, scales, rows = map(np.array, zip(*tips, strict=True))
        piles = [shafts.modelled[index] for index in chosen]
        nodes = shafts.nodes[shafts.tips[chosen]]
        count = scales * [len(pile.piles) for pile in piles]
        block = elements.spring(nodes, (2,), law, rows, axes=shafts.axes[chosen], sense=-1.0, count=count)
        found.append(Springs(shafts.model.add(block), piles, chosen))
    return found

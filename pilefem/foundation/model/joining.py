"""Making foundations' frames, and whatever a user has added to their model, into one model that can be solved."""

import copy
from collections.abc import Sequence

import numpy as np

import femcore
from femcore.arrays import Array
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.model.shafts import OnMembers, Shafts

AXIAL, TWIST = 2, 5  # freedoms of a shaft's node
_IN_PLANES = np.tile([[1, 0, 0, 0, 1, 0], [0, 1, 0, 1, 0, 0]], 2).astype(bool)  # an element's freedoms in each plane


def joined(
    model: femcore.Model,
    frames: Sequence[Frame],
    blocks: Sequence[femcore.Block],
    loads: Sequence[femcore.Load],
    held: Array,
) -> list[Frame]:
    """Copies of the frames in a copy of their model, whose section forces allow for what the user added.

    That is some `blocks` and `loads`, and the freedoms `held[node, freedom]` by a support or a tie of the user's.
    """
    whole = femcore.Model()
    for name in ("position", "axes", "fixed", "tied", "master", "blocks"):
        setattr(whole, name, getattr(model, name).copy())
    pushed = np.zeros(len(whole.position), bool)
    pushed[whole.numbers([node for load in loads for node, _ in load.forces])] = True
    pushed[whole.master[held.any(axis=1) & (whole.master >= 0)]] = True
    copies = [copy.copy(frame) for frame in frames]
    for frame in copies:
        frame.model = whole
        frame.joined = copies
        frame.piles = frame.piles and _with_additions(frame.piles, whole, blocks, pushed, held)
        frame.pier = frame.pier and _with_additions(frame.pier, whole, blocks, pushed, held)
        frame.shafts = [shafts for shafts in (frame.piles, frame.pier) if shafts]
    return copies


def _with_additions(
    original: Shafts, model: femcore.Model, blocks: Sequence[femcore.Block], pushed: Array, held: Array
) -> Shafts:
    """A block along the elements enters their equilibrium, as soil does. Anything else makes forces jump at a node."""
    shafts = copy.copy(original)
    shafts.model = model
    shafts.others = list(original.others)
    shafts.end_terms = {}
    acted_on = pushed.copy()
    for block in blocks:
        if (element := _elements_of(block, shafts)) is not None:
            shafts.others.append(OnMembers(block, element))
        else:
            acted_on[block.nodes] = True
    acted_on = acted_on[shafts.nodes]
    held = held[shafts.nodes]
    touched = (acted_on | held.any(axis=1)).nonzero()[0].tolist()
    shafts.jumps = sorted({*original.jumps, *touched} - {*shafts.heads.tolist(), *shafts.tips.tolist()})
    for place in touched:
        _make_rigid(shafts, place, acted_on[place], held[place])
    return shafts


def _elements_of(block: femcore.Block, shafts: Shafts) -> Array | None:
    """The element of each point, if the whole block lies along these shafts and acts in their two planes."""
    if block.nodes.shape[1] != 2 or block.planes != 2:
        return None
    members = shafts.members
    element = members.nodes[:, 1].searchsorted(block.nodes[:, 1]).clip(max=len(members) - 1)
    alike = np.array_equal(members.nodes[element], block.nodes) and np.allclose(members.axes[element], block.axes)
    stray = block.shape.reshape(len(block), 2, -1, 12) * ~_IN_PLANES[:, None]
    return element if alike and not stray.any() else None


def _make_rigid(shafts: Shafts, place: int, acted_on: bool, held: Array) -> None:
    """No shaft twists, and one on a head spring does not shorten, so those freedoms follow the footing."""
    model = shafts.model
    node = shafts.nodes[place]
    shaft = shafts.shaft_of[place]
    rigid = [TWIST] if shaft in shafts.compressible else [AXIAL, TWIST]
    if AXIAL in rigid and held[AXIAL]:
        fault = f"node {node} is of a pile whose whole axial response is one spring at its head"
        raise ValueError(f'{fault}; do not fix or tie its freedom 2, or give the pile axial.model = "t-z"')
    loose = [freedom for freedom in rigid if not (model.fixed[node, freedom] or model.tied[node, freedom])]
    if not (loose and acted_on):
        return
    seat = model.master[shafts.nodes[shafts.heads[shaft]]]
    if model.master[node] not in (-1, seat):
        raise ValueError(f"node {node} is of a pile, and follows another node; tie that node to the pile's instead")
    model.tie(seat, node, loose)

"""The soil, the joints and the ground around the footing, as springs at points."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

import elements
import femcore
import materials
from femcore.arrays import Array
from materials.plastic import plastic_soil
from pilefem.export.curves import GRID, Curve, curve_through, traced, unloads_alike
from pilefem.export.model import Exported
from pilefem.foundation.model.axial import Springs
from pilefem.foundation.model.footing import Slab
from pilefem.foundation.model.shaft_mesh import Pieces
from pilefem.foundation.model.shafts import Shafts

_SHIFTS, _AXIAL, _TURNS = (0, 1), (2,), (3, 4)
_GLOBAL = np.eye(3)


class Spring(NamedTuple):
    """A spring of some `kind` at `position` (m), which moves with a `node` of the frame.

    It acts on `freedoms` of the six along `axes`, on their `resultant` or on each alone, and its curve is against
    `sense` x the movement. Its far end is the node that it is `joined` to, or else moves as the ground does at `depth`
    (m). `extent` is the length of pile (m) or the area of the footing (m2) that it stands for.
    """

    kind: str
    pile: int | None
    node: int
    position: Array
    axes: Array
    freedoms: tuple[int, ...]
    curve: Curve
    depth: float
    resultant: bool = False
    sense: float = 1.0
    extent: float | None = None
    joined: int | None = None


class _Along(NamedTuple):
    """A block of soil along the piles, and the pieces of the mesh that it lies on."""

    kind: str
    freedoms: tuple[int, ...]
    block: femcore.Block
    pieces: Pieces


class NodalSprings:
    """`springs` lists them all. `taken` are the blocks that they stand for, and `inexact` the laws whose rule for
    unloading is lost."""

    def __init__(self, exported: Exported) -> None:
        self.exported = exported
        self.frame = frame = exported.frame
        assert frame.piles
        self.piles = frame.piles
        self.taken: set[femcore.Block] = set()
        self.inexact: dict[str, None] = {}  # as an ordered set
        self._curves: dict[tuple[object, ...], Curve] = {}
        found = [*self._along_piles(), *self._at_ends(), *self._on_footing()]
        self.springs = [one for one in found if one.joined is not None or any(f for c in one.curve for _, f in c)]

    def _take(self, block: femcore.Block) -> None:
        self.taken.add(block)
        if not unloads_alike(block.law):
            self.inexact[block.law.name] = None

    def curve(self, block: femcore.Block, point: int, weight: float = 1.0) -> Curve:
        """That of one point of a block, times `weight`."""
        self._take(block)
        key = (block.law, block.params[point].tobytes(), weight, _on_resultant(block))
        if key not in self._curves:
            forces = traced(block.law, block.params[[point]], _on_resultant(block))[0]
            self._curves[key] = curve_through(weight * forces)
        return self._curves[key]

    def stress_curve(self, params: Array) -> Curve:
        """That of a section with one fibre of unit area, positive in tension."""
        if (key := (params.tobytes(),)) not in self._curves:
            strain = np.zeros((len(GRID), 2, 2))
            strain[..., 0] = GRID[:, None] * (-1.0, 1.0)
            self._curves[key] = curve_through(abs(femcore.trace(materials.fibres, params, strain)[0][..., 0].T))
        return self._curves[key]

    def _along_piles(self) -> Iterator[Spring]:
        piles, reactions = self.piles, self.frame.reactions
        parts = [_Along("shaft", _AXIAL, soil.block, soil.pieces) for soil in piles.friction]
        for soil in piles.soil:
            plane = piles.plane_of.get(soil.block)
            parts.append(_Along("lateral", _SHIFTS if plane is None else (plane,), soil.block, soil.pieces))
        parts += [_Along("moment", _TURNS, *part) for part in (reactions.moments if reactions else ())]
        alike: dict[object, list[Spring]] = {}
        follows_solution = any(part.block.law.components > 1 for part in parts)
        for pile, one in enumerate(piles.modelled):
            key = pile if follows_solution else one.springs
            if key not in alike:
                alike[key] = list(self._lumped(pile, parts))
            for spring in alike[key]:
                node = int(piles.nodes[piles.heads[pile] + spring.node])
                position = self.frame.model.position[node]
                yield spring._replace(pile=pile, node=node, position=position, axes=piles.axes[pile])

    def _lumped(self, pile: int, parts: list[_Along]) -> Iterator[Spring]:
        """One pile's springs, with nodes counted from its head. Each point is shared between its element's two."""
        piles = self.piles
        head = piles.heads[pile]
        forces: dict[tuple[int, str, tuple[int, ...], bool], Array] = defaultdict(lambda: np.zeros(1))
        lengths: dict[tuple[int, str, tuple[int, ...], bool], float] = defaultdict(float)
        for kind, freedoms, block, pieces in parts:
            self._take(block)
            element = pieces.element.repeat(2)
            if not len(points := np.flatnonzero(piles.element_shaft[element] == pile)):
                continue
            distance = pieces.distance(elements.GAUSS.places).ravel()[points]
            top = piles.tops[element[points]]
            lower = (distance - piles.distance[top]) / piles.members.length[element[points]]
            share = np.r_[1 - lower, lower]
            both = np.tile(points, 2)
            places = np.r_[top, top + 1] - head
            own_places, own = self._traced(pile, block, both, places, share, pieces.stretch[both // 2], distance)
            resultant = _on_resultant(block)
            for place, values in zip(own_places.tolist(), own, strict=True):
                forces[place, kind, freedoms, resultant] = forces[place, kind, freedoms, resultant] + values
            spans = share * abs(pieces.lower - pieces.upper)[both // 2] / 2
            for place, span in zip(places.tolist(), spans.tolist(), strict=True):
                lengths[place, kind, freedoms, resultant] += span
        for key in sorted(forces):
            place, kind, freedoms, resultant = key
            depth = piles.modelled[pile].springs.depth_at(piles.distance[head + place])
            curve = curve_through(forces[key])
            yield Spring(kind, pile, place, _GLOBAL[0], _GLOBAL, freedoms, curve, depth, resultant, extent=lengths[key])

    def _traced(
        self, pile: int, block: femcore.Block, points: Array, places: Array, share: Array, stretch: Array, at: Array
    ) -> tuple[Array, Array]:
        """Places, and the forces that these `points` give there. Each point comes twice, and lies `at` a distance."""
        params, weight = block.params[points], share * block.weight[points]
        if block.law in (materials.elastic_plastic, plastic_soil):
            # One stiffness and one limit for each layer at a node, as an engineer would give them.
            pairs, owner = np.unique(np.c_[places, stretch], axis=0, return_inverse=True)
            summed = np.zeros((len(pairs), params.shape[1]))
            np.add.at(summed, owner.ravel(), np.where(weight[:, None] > 0, params, 0.0) * weight[:, None])
            return pairs[:, 0], traced(block.law, summed, mirrored=True)
        deflection = None
        if block.law.components > 1:
            deflection = np.tile(self.exported.final_deflection(pile, at), 2)
            self.exported.note(
                "The soil's moment on the shaft depends on its lateral reaction, and no exported spring can. Each one "
                "takes the reaction at the end of pilefem's own solution, so the two agree only at the full load."
            )
        return places, weight[:, None, None] * traced(block.law, params, _on_resultant(block), deflection)

    def _at_ends(self) -> Iterator[Spring]:
        frame, piles = self.frame, self.piles
        ends: list[tuple[str, tuple[int, ...], Springs]] = [("tip", _AXIAL, one) for one in frame.tips]
        if frame.axial:
            ends.append(("axial", _AXIAL, frame.axial))
        if frame.reactions:
            ends += [("base-shear", _SHIFTS, one) for one in frame.reactions.base_shears]
            ends += [("base-moment", _TURNS, one) for one in frame.reactions.base_moments]
        for kind, freedoms, (block, _, reached) in ends:
            for point, pile in enumerate(reached.tolist()):
                place = piles.heads[pile] if kind == "axial" else piles.tips[pile]
                spring = self._on_shaft(kind, piles, pile, piles.nodes[place], freedoms, block, point)
                yield spring._replace(sense=-1.0 if freedoms == _AXIAL else 1.0)
        for kind, shafts, joints in (("head", piles, frame.joints), ("hinge", frame.pier, frame.hinges)):
            for block, _, chosen in joints:
                assert shafts
                for point, shaft in enumerate(chosen):
                    node, seat = block.nodes[point].tolist()
                    spring = self._on_shaft(kind, shafts, shaft, node, _TURNS, block, point)
                    yield spring._replace(pile=shaft if shafts is piles else None, joined=seat)

    def _on_shaft(
        self, kind: str, shafts: Shafts, shaft: int, node: int, on: tuple[int, ...], block: femcore.Block, point: int
    ) -> Spring:
        """A spring whose far end, if in the ground, lies at the shaft's tip."""
        springs = shafts.modelled[shaft].springs
        curve = self.curve(block, point, block.weight[point])
        position = self.frame.model.position[node]
        depth = springs.depth_at(springs.length)
        return Spring(kind, shaft, int(node), position, shafts.axes[shaft], on, curve, depth, _on_resultant(block))

    def _on_footing(self) -> Iterator[Spring]:
        slab, front = self.frame.slab, self.frame.front
        footing = slab.footing
        if slab.bed:
            self._take(slab.bed)
            if self.exported.planar:
                # One spring for each strip across the load, in place of many.
                slab = Slab(femcore.Model(), footing, self.frame.loading.direction, [], True, 1)
            assert slab.bed
            for point, (place, area) in enumerate(zip(slab.bed_points, slab.bed.weight.tolist(), strict=True)):
                node = self.frame.slab.node if self.exported.planar else int(slab.bed.nodes[point, 0])
                curve = self.curve(slab.bed, point, area)
                position = np.r_[place, 0.0]
                yield Spring("bed", None, node, position, _GLOBAL, _AXIAL, curve, footing.depth, False, -1.0, area)
        slab = self.frame.slab
        for point, freedom in enumerate((0, 1, 5) if slab.base_shear else ()):
            assert slab.base_shear
            curve = self.curve(slab.base_shear, point)
            yield Spring("bed-shear", None, slab.node, np.zeros(3), _GLOBAL, (freedom,), curve, footing.depth)
        for point, face in enumerate(self.frame.plan.group.front):
            assert front
            position = np.array([0.0, 0.0, face.height])
            depth = footing.depth - face.height
            yield Spring("front", None, slab.node, position, _GLOBAL, (face.axis,), self.curve(front, point), depth)


def _on_resultant(block: femcore.Block) -> bool:
    return block.planes == 2 and not block.independent

"""The footing in the model: rigid or a grillage, and the ground that bears on it."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

import elements
import femcore
import materials
from femcore.arrays import Array
from pilefem.case import Footing
from pilefem.foundation.planning.slab_lines import grid_lines
from pilefem.foundation.springs.records import FootingSpring

CELLS = 24  # each way under a rigid footing, with two Gauss points to a cell
POISSON = 0.2


class Slab:
    """Adds the footing to a model. `node` is its load point; `seats` carry the piles at `heads`, (x, y) each."""

    def __init__(
        self,
        model: femcore.Model,
        footing: Footing,
        direction: tuple[float, float],
        heads: Sequence[tuple[float, float]],
        planar: bool,
        refine: int,
    ) -> None:
        self.model = model
        self.footing = footing
        x, y = direction
        # With the footing's axes along the load, a planar job leaves its other three freedoms untouched.
        self.node = int(model.add_nodes((0.0, 0.0, 0.0), ((x, y, 0.0), (-y, x, 0.0), (0.0, 0.0, 1.0)))[0])
        if footing.rotation == "fixed":
            model.fix(self.node, (3, 4, 5))
        self.seats = np.full(len(heads), self.node)
        self.beams: femcore.Block | None = None
        self.bed: femcore.Block | None = None
        self.base_shear: femcore.Block | None = None
        if footing.grillage:
            self._add_grillage(heads, refine)
        if footing.bearing:
            self._add_bed(direction if planar else None, refine)

    def _add_grillage(self, heads: Sequence[tuple[float, float]], refine: int) -> None:
        model = self.model
        grillage = self.footing.grillage
        assert grillage
        self.lines = xs, ys = grid_lines(self.footing, heads, refine)
        plan = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=-1)
        self.nodes = np.full(plan.shape[:2], self.node)
        away = plan.any(axis=2)
        self.nodes[away] = model.add_nodes(np.pad(plan[away], ((0, 0), (0, 1))))
        rigid: Array = np.asarray((abs(plan) <= np.divide(grillage.column or (0.0, 0.0), 2) + 1e-9).all(axis=2))
        model.tie(self.node, self.nodes[away & rigid])
        model.tie(self.node, self.nodes[~rigid], (0, 1, 5))
        for index, (x, y) in enumerate(heads):
            self.seats[index] = self.nodes[abs(xs - x).argmin(), abs(ys - y).argmin()]

        pairs = []
        widths = []
        for nodes, inside, across in ((self.nodes, rigid, ys), (self.nodes.T, rigid.T, xs)):
            bends = ~(inside[:-1] & inside[1:])
            pairs.append(np.stack([nodes[:-1], nodes[1:]], axis=-1)[bends])
            widths.append(np.broadcast_to(_tributary(across), bends.shape)[bends])
        width = np.concatenate(widths)[:, None]
        if not len(width):
            return
        self.members = elements.Members.between(model, np.concatenate(pairs), toward=(0.0, 0.0, 1.0))
        bending = np.full(width.shape, grillage.EI or 0.0)
        twisting = np.full(width.shape, grillage.GJ or 0.0)
        if self.footing.thickness and grillage.E:
            # A strip of slab: I = b t^3/12 and J = b t^3/6, as the strips across it take the other half of the twist.
            bending = grillage.E * width * self.footing.thickness**3 / 12
            twisting = bending / (1 + (POISSON if grillage.poisson is None else grillage.poisson))
        self.beams = model.add(elements.bending(self.members, materials.multilinear, bending, plane=0))
        self.twisting = model.add(elements.torsion(self.members, materials.multilinear, twisting))

    def _add_bed(self, plane: tuple[float, float] | None, refine: int) -> None:
        """`bed_points` are the springs' places in plan, and the block's weights their areas."""
        bearing = self.footing.bearing
        size = self.footing.size
        assert bearing and size  # noqa: PT018
        if self.footing.grillage:
            places = self.lines
            shares = [_tributary(line) for line in self.lines]
        else:
            # In the load's plane each spring stands for a whole strip across it.
            sides = [
                _gauss_points(length, CELLS * refine if not plane or plane[axis] else 0)
                for axis, length in enumerate(size)
            ]
            places = (sides[0][0], sides[1][0])
            shares = [sides[0][1], sides[1][1]]
        self.bed_points = np.stack(np.meshgrid(*places, indexing="ij"), axis=-1).reshape(-1, 2)
        nodes = self.nodes.ravel() if self.footing.grillage else np.full(len(self.bed_points), self.node)
        arm = self.bed_points - self.model.position[nodes, :2]
        shape = np.zeros((len(nodes), 1, 6))
        shape[:, 0, 2], shape[:, 0, 3], shape[:, 0, 4] = -1.0, -arm[:, 1], arm[:, 0]
        params = (bearing.kv, bearing.limit or math.inf)
        area = np.outer(*shares).ravel()
        self.bed = self.model.add(femcore.Block(materials.no_tension, params, nodes[:, None], shape, area))
        if bearing.ks:
            whole = bearing.ks * size[0] * size[1]
            stiffness = [[whole], [whole], [whole * (size[0] ** 2 + size[1] ** 2) / 12]]
            shape = np.eye(6)[[0, 1, 5], None]
            self.base_shear = self.model.add(femcore.Block(materials.multilinear, stiffness, [[self.node]] * 3, shape))


def front_springs(springs: list[FootingSpring], node: int) -> femcore.Block:
    """The ground's resistance on the faces of a rigid footing, whose load point is `node`."""
    params = [(spring.stiffness, spring.limit, spring.limit) for spring in springs]
    shape = np.array([spring.vector for spring in springs])[:, None]
    return femcore.Block(materials.elastic_plastic, params, np.full((len(springs), 1), node), shape)


def _tributary(line: Array) -> Array:
    return np.diff(np.concatenate([line[:1], (line[:-1] + line[1:]) / 2, line[-1:]]))


def _gauss_points(length: float, cells: int) -> tuple[Array, Array]:
    """Places about the centre, and the length of each. Cells shrink toward the edges, on which a footing rocks."""
    if not cells:
        return np.zeros(1), np.array([length])
    edges = -length / 2 * np.cos(np.linspace(0.0, math.pi, cells + 1))
    places = [start + (end - start) * elements.GAUSS.places for start, end in pairwise(edges)]
    return np.concatenate(places), np.diff(edges).repeat(2) / 2

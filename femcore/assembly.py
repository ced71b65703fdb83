"""Laying a model out as the flat arrays that the kernels work on."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from femcore.arrays import Array
from femcore.kernels import laws, ldl, numbering, packing
from femcore.kernels.layout import BLOCK, INDEX, Factor, Frames, Points, Rows
from femcore.model import GLOBAL_AXES, Block, Load, Model

_NONE, _NO_NUMBERS, _NO_PLACES = np.empty((0, 0)), np.empty(0), np.empty(0, np.int64)
MOST_FILL = 100  # entries of L to an equation, on average, past which scipy's ordering pays


class Equations:
    """The numbering of those freedoms that the loads can move, and of any `movable` ones besides."""

    def __init__(self, model: Model, loads: Sequence[Load], movable: tuple[Array, Array] | None) -> None:
        self.model, self.loads = model, loads
        self.frames, fixed = Frames(model.position, model.axes, model.master, model.tied), model.fixed.reshape(-1)
        self.depth = numbering.tie_depth(self.frames, fixed)
        if self.depth < 0:
            raise ValueError("a freedom cannot be both fixed and tied: fix its master")
        self.supports, self.imposed, self.shaken = self._supports(), self._imposed(), self._shaken()

        links = np.empty((len(model.position) + sum([block.nodes.size for block in model.blocks]), 2), np.int64)
        couplings = numbering.Couplings(fixed, self.supports, np.arange(len(fixed) + 1), links, np.zeros(1, np.int64))
        self.rows: dict[Block, Rows] = {}
        for block in model.blocks:
            imposed = self.imposed.get(block, self.shaken.get(block, _NONE))
            self.rows[block] = numbering.couple_block(
                self.frames, self.depth, block.nodes, block.axes, block.shape, block.law.components, imposed, couplings
            )
        forces = [force for load in loads for force in load.forces]
        self._forces = self._freedom_rows([node for node, _ in forces], [vector for _, vector in forces])
        driven = self._forces.column
        if movable:
            driven = np.concatenate([driven, self._freedom_rows(*movable).column])
        self.number, self.freedom = numbering.number_equations(couplings, model.master, driven)
        self.count = len(self.freedom)

    def _supports(self) -> Array:
        """How far each load moves each fixed freedom."""
        if not any(load.supports for load in self.loads):
            return _NONE
        moved = np.zeros((len(self.loads), *self.model.fixed.shape))
        for index, load in enumerate(self.loads):
            for node, vector in load.supports:
                if not self.model.fixed[self.model.numbers(node)].any():
                    raise ValueError(f"node {node} has no fixed freedom to move")
                own = (vector.reshape(2, 3) @ self.model.axes[node].T).reshape(6)
                own[abs(own) <= numbering.ROUND_OFF * abs(vector).max()] = 0.0
                moved[index, node] += own * self.model.fixed[node]
        return moved.reshape(len(self.loads), -1)

    def _imposed(self) -> dict[Block, Array]:
        """The deformation that each load imposes on each row of a block."""
        imposed: dict[Block, Array] = {}
        for index, load in enumerate(self.loads):
            for block, deformation in load.imposed:
                if block not in self.model.blocks:
                    raise ValueError("a load imposes a deformation on a block that is not in the model")
                imposed.setdefault(block, np.zeros((len(self.loads), deformation.size)))[index] += deformation.ravel()
        return imposed

    def _shaken(self) -> dict[Block, Array]:
        """The acceleration that each load's base acceleration gives each row of a block of masses."""
        if not any(any(load.acceleration) for load in self.loads):
            return {}
        base, shaken = np.array([load.acceleration for load in self.loads]), {}
        for block in self.model.blocks:
            if block.inertia:
                sliding = block.shape.reshape(*block.shape.shape[:2], -1, 6)[..., :3].sum(axis=2) @ block.axes
                along = base @ sliding.reshape(-1, 3).T
                shaken[block] = along * (abs(along) > numbering.ROUND_OFF * abs(base).max())
        return shaken

    def _freedom_rows(self, nodes: Array | list[int], vectors: Array | list[Array]) -> Rows:
        numbers = np.ascontiguousarray(self.model.numbers(nodes)).reshape(-1, 1)
        shape = np.ascontiguousarray(vectors, dtype=float).reshape(len(numbers), 1, 6)
        return numbering.freedom_rows(self.frames, self.depth, numbers, GLOBAL_AXES, shape)

    def readings(self, nodes: Array, vectors: Array) -> Rows:
        """Rows that give, from x, each node's movement along a global six-vector."""
        return numbering.equation_rows(
            self._freedom_rows(nodes, vectors), self.number, self.count, self.supports, _NONE
        )

    def load_rows(self) -> Rows:
        """One row of equation forces for each load."""
        rows = numbering.equation_rows(self._forces, self.number, self.count, _NONE, _NONE)
        ends = [0, *accumulate([len(load.forces) for load in self.loads])]
        return Rows(rows.start.take(ends), rows.column, rows.value)


class Placed(NamedTuple):
    """Where a block's points went: the `rows[point, component]`, -1 if left out, and those kept in `order`.

    Independent planes count as points of their own in `order`. Each has so many `states`, the first at `state`.
    """

    rows: Array
    order: Array
    state: int
    states: int


class Packed(NamedTuple):
    """`values` holds deformation, force and state in turn, each after a zero that stands for anything left out."""

    points: Points
    values: Array
    placed: dict[Block, Placed]
    point_row: Array


def pack(equations: Equations) -> Packed:
    """All points that can deform, in flat arrays, each block's from the root outward."""
    room, entries = 1, 0
    for own in equations.rows.values():
        room, entries = room + len(own.start), entries + len(own.column) + len(equations.loads) * len(own.start)
    rows = Rows(np.zeros(room, INDEX), np.empty(entries, INDEX), np.empty(entries))
    weight, reach, ends = np.empty(room), np.zeros(room), np.empty((3, room), np.int64)
    shelf = packing.Shelf(
        rows, weight, np.zeros(room, np.uint8), ends, equations.number, equations.count, equations.supports
    )
    table, parameters, follows = [], [_NO_NUMBERS], [_NO_PLACES]
    placed: dict[Block, Placed] = {}
    point = row = tangent = param = state = follow = 0
    for block in equations.model.blocks:
        law, split = block.law, block.planes if block.independent else 1
        # Taken out, to free their memory.
        own, imposed = equations.rows.pop(block), equations.imposed.get(block, _NONE)
        order, slots, planes = packing.place_points(
            own, imposed, block.planes // split, law.components, block.weight, shelf, point, row
        )
        count, size, width = len(order), planes * law.components, block.params.shape[1]
        states = law.state_size(width, planes or 1)
        placed[block] = Placed(slots.reshape(block.shape.shape[:2]), order, state, states)
        if not count:
            continue
        source, followed = order // split if split > 1 else order, -1
        params = block.params.take(source, axis=0)
        parameters.append(params.ravel())
        if block.follows:
            leader, at, followed = block.follows
            if not 0 <= followed < width:
                raise ValueError(f"the law {law.name} has no parameter {followed} to follow a force")
            follows.append(placed[leader].rows[np.broadcast_to(at, len(block))[source], 0])
        elif law.linear_range and not block.inertia:
            reach[point : point + count] = law.linear_range(params)
        address, offsets = (
            0 if block.inertia else laws.address(law, planes),
            (point, row, tangent, param, state, follow),
        )
        table.append((address, count, size, width, states, count, count, *offsets, followed, block.inertia, 0.0))
        point, row, tangent = point + count, row + count * size, tangent + count * size * size
        param, state, follow = param + count * width, state + count * states, follow + count * bool(block.follows)

    ends[2, point] = row
    values, tangents = np.zeros(2 * row + state + 4), np.zeros((4, tangent))
    points = Points(
        blocks=np.array(table, BLOCK),
        rows=Rows(rows.start[: row + 1], rows.column, rows.value),
        weight=weight[:row],
        twinned=shelf.twinned,
        first=ends[0, :point],
        last=ends[1, :point],
        reach=reach[:point],
        deformation=values[1 : row + 2],
        force=values[row + 2 : 2 * row + 3],
        tangent=tangents[0],
        initial=tangents[1],
        steadied=tangents[2],
        assembled=tangents[3],
        params=np.concatenate(parameters),
        state=values[2 * row + 3 :],
        trial=np.zeros(state + 1),
        follow=np.concatenate(follows),
        moving=np.empty((2, row)),
    )
    return Packed(points, values, placed, ends[2])


def analyse_pattern(packed: Packed, count: int, bounded: bool) -> Factor | None:
    """Room for the compiled factorisation; if `bounded`, None where the model is too wide for it to be the quicker."""
    most = MOST_FILL * count if bounded else 2**62
    start, row, across, entry, column = ldl.pattern(
        packed.points.rows, packed.point_row, packed.points.first, count, most
    )
    if count and not len(row):
        return None
    matrix, lower = np.empty(len(row)), np.empty(len(row))
    pivot, floor, work = np.empty(count), np.zeros(count), np.empty(count)
    return Factor(start, row, across, entry, column, matrix, lower, pivot, floor, np.zeros(count, bool), work)


def no_pattern(count: int) -> Factor:
    """The stand-in when an outside solver factorises."""
    index, flags, floor = np.empty(0, INDEX), np.empty(0, bool), np.zeros(count)
    return Factor(index, index, index, index, index, floor[:0], floor[:0], floor[:0], floor, flags, floor[:0])

"""Laying a model out as the flat arrays that the kernels work on."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from femcore.arrangement import Arrangement, Order, Outline, contents
from femcore.arrays import Array
from femcore.contract import is_timed, with_interval
from femcore.kernels import laws, numbering
from femcore.kernels.layout import BLOCK, INDEX, SPARE, BlockRecord, Factor, Points, Rows
from femcore.model import GLOBAL_AXES, Block, Load, Model
from femcore.sharing import shared

_NONE, _NO_NUMBERS, _NO_PLACES = np.empty((0, 0)), np.empty(0), np.empty(0, np.int64)


class Equations:
    """The numbering of those freedoms that the loads can move, and of any `movable` ones besides."""

    def __init__(self, model: Model, loads: Sequence[Load], movable: tuple[Array, Array] | None) -> None:
        self.model = model
        self.loads = loads
        self.frames = (model.position, model.axes, model.master, model.tied)
        fixed = model.fixed.reshape(-1)
        self.depth = numbering.tie_depth(model.master, model.tied, fixed)
        if self.depth < 0:
            raise ValueError("a freedom cannot be both fixed and tied: fix its master")
        self.supports = self._supports()
        self.imposed = self._imposed()
        self.shaken = self._shaken()

        forces = [force for load in loads for force in load.forces]
        self._forces = self._freedom_rows([node for node, _ in forces], [vector for _, vector in forces])
        loaded = self._forces[1]
        if movable:
            loaded = np.concatenate([loaded, self._freedom_rows(*movable)[1]])
        given = self.frames, self.depth, fixed, self.supports, loaded, list(map(self._outline, model.blocks))
        self.arrangement = made = shared(model, "arrangement", lambda: contents(*given), lambda: Arrangement(*given))
        self.number = made.number
        self.freedom = made.freedom
        self.count = made.count

    def _outline(self, block: Block) -> Outline:
        imposed = self.imposed.get(block, _NONE)
        planes = 1 if block.independent else block.planes
        loaded = self.imposed.get(block, self.shaken.get(block, _NONE))
        return Outline(
            block.nodes, block.axes, block.shape, block.weight, imposed, loaded, block.law.components, planes
        )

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
        base = np.array([load.acceleration for load in self.loads])
        shaken = {}
        for block in self.model.blocks:
            if block.inertia:
                sliding = block.shape.reshape(*block.shape.shape[:2], -1, 6)[..., :3].sum(axis=2) @ block.axes
                along = base @ sliding.reshape(-1, 3).T
                shaken[block] = along * (abs(along) > numbering.ROUND_OFF * abs(base).max())
        return shaken

    def _freedom_rows(self, nodes: Array | list[int], vectors: Array | list[Array]) -> numbering.Plain:
        numbers = np.ascontiguousarray(self.model.numbers(nodes)).reshape(-1, 1)
        shape = np.ascontiguousarray(vectors, dtype=float).reshape(len(numbers), 1, 6)
        return numbering.freedom_rows(self.frames, self.depth, numbers, GLOBAL_AXES, shape)

    def readings(self, nodes: Array, vectors: Array) -> Rows:
        """Rows that give, from x, each node's movement along a global six-vector."""
        rows = self._freedom_rows(nodes, vectors)
        return Rows(*numbering.equation_rows(rows, self.number, self.count, self.supports, _NONE))

    def load_rows(self) -> Rows:
        """One row of equation forces for each load."""
        start, column, value = numbering.equation_rows(self._forces, self.number, self.count, _NONE, _NONE)
        ends = [0, *accumulate([len(load.forces) for load in self.loads])]
        return Rows(start.take(ends), column, value)


class Placed(NamedTuple):
    """Where a block's points went. Each of those kept has so many `states`, the first at `state`."""

    order: Order
    state: int
    states: int


class Packed(NamedTuple):
    """`values` holds deformation, force and state in turn, each after a zero that stands for anything left out."""

    points: Points
    values: Array
    placed: dict[Block, Placed]


def pack(blocks: Sequence[Block], arranged: Arrangement) -> Packed:
    """The laws and parameters of all points that can deform, with room for their values."""
    reach = np.zeros(len(arranged.first))
    table = []
    parameters = [_NO_NUMBERS]
    follows = [_NO_PLACES]
    placed: dict[Block, Placed] = {}
    point = row = tangent = param = state = follow = 0
    for block, order in zip(blocks, arranged.orders, strict=True):
        law = block.law
        count = len(order.kept)
        width = block.params.shape[1]
        followed = -1
        size = order.planes * law.components
        states = law.state_size(width, order.planes or 1)
        placed[block] = Placed(order, state, states)
        if not count:
            continue
        timed = is_timed(law)
        params = block.params.take(order.source, 0)
        parameters.append((with_interval(law, params) if timed else params).ravel())
        if block.follows:
            leader, at, followed = block.follows
            if not 0 <= followed < width:
                raise ValueError(f"the law {law.name} has no parameter {followed} to follow a force")
            follows.append(placed[leader].order.rows[np.broadcast_to(at, len(block))[order.source], 0])
        elif law.linear_range and not block.inertia:
            reach[point : point + count] = law.linear_range(params)
        address = 0 if block.inertia else laws.address(law, order.planes)
        width += timed
        sizes = count, size, width, states, count, count
        offsets = point, row, tangent, param, state, follow
        table.append(BlockRecord(address, *sizes, *offsets, followed, block.inertia, timed))
        point += count
        row += count * size
        tangent += count * size * size
        param += count * width
        state += count * states
        follow += count * bool(block.follows)

    values = np.zeros(2 * row + state + 4)
    tangents = np.zeros((4, tangent))
    points = Points(
        blocks=np.array(table, BLOCK),
        rows=arranged.rows,
        weight=arranged.weight,
        pair=arranged.pair,
        first=arranged.first,
        last=arranged.last,
        reach=reach,
        deformation=values[1 : row + 2],
        force=values[row + 2 : 2 * row + 3],
        tangent=tangents[0],
        initial=tangents[1],
        stabilised=tangents[2],
        assembled=tangents[3],
        params=np.concatenate(parameters),
        state=values[2 * row + 3 :],
        trial=np.zeros(state + 1),
        follow=np.concatenate(follows) if follow else _NO_PLACES,
        moving=np.empty((2, row)),
    )
    return Packed(points, values, placed)


def empty_factor(pattern: tuple[Array, ...], count: int) -> Factor:
    """Room for the compiled factorisation."""
    entries = len(pattern[1])
    matrix = np.empty(entries + int(SPARE) * (count + 1))
    lower = np.empty(entries)
    pivot = np.empty(count)
    floor = np.zeros(count)
    work = np.empty(count)
    return Factor._make((*pattern, matrix, lower, pivot, floor, np.zeros(count + 1, bool), work))


def no_pattern(count: int) -> Factor:
    """The stand-in when an outside solver factorises."""
    index = np.empty(0, INDEX)
    flags = np.empty(0, bool)
    floor = np.zeros(count)
    none = floor[:0]
    pattern = index, index, index, index, index, flags, np.empty((0, 2), INDEX), index, none
    return Factor(*pattern, none, none, none, floor, flags, none)

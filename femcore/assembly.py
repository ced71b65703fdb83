"""Laying a model out as the flat arrays that the kernels work on."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from femcore.arrays import Array
from femcore.kernels import laws, ldl, numbering
from femcore.kernels.layout import BLOCK, INDEX, Factor, Frames, Points, Rows
from femcore.model import GLOBAL_AXES, Block, Load, Model

_NONE = np.empty((0, 0))
MOST_FILL = 100  # entries of L to an equation, on average, past which scipy's ordering pays


class Equations:
    """The numbering of those freedoms that the loads can move, and of any `movable` ones besides."""

    def __init__(self, model: Model, loads: Sequence[Load], movable: tuple[Array, Array] | None) -> None:
        if (model.fixed & model.tied).any():
            raise ValueError("a freedom cannot be both fixed and tied: fix its master")
        self.model, self.loads = model, loads
        self.frames = Frames(model.position, model.axes, model.master, model.tied)
        tied = (model.master >= 0).nonzero()[0]
        self.depth, above = 0, tied
        while len(above):
            self.depth, above = self.depth + 1, model.master[above]
            above = above[model.master[above] >= 0]
        self.supports = self._supports()
        self.imposed = self._imposed()
        self.shaken = self._shaken()
        fixed = model.fixed.reshape(-1)

        family = np.arange(len(fixed) + 1)
        links = [np.stack([tied, model.master[tied]], axis=1)]
        self._rows: dict[Block, Rows] = {}
        for block in model.blocks:
            rows = self._rows[block] = numbering.freedom_rows(
                self.frames, self.depth, block.nodes, block.axes, block.shape
            )
            imposed = self.imposed.get(block, self.shaken.get(block, _NONE))
            numbering.join_freedoms(rows, block.law.components, fixed, self.supports, imposed, family)
            links += [block.nodes[:, corner - 1 : corner + 1] for corner in range(1, block.nodes.shape[1])]
        forces = [force for load in loads for force in load.forces]
        self._forces = self._freedom_rows([node for node, _ in forces], [vector for _, vector in forces])
        driven = self._forces.column
        if movable:
            driven = np.concatenate([driven, self._freedom_rows(*movable).column])
        order = numbering.outward_order(len(model.position), np.concatenate(links))
        self.number = numbering.number_equations(order, fixed, driven, family)
        self.count = int(self.number.max(initial=-1)) + 1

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
        if not any(load.acceleration.any() for load in self.loads):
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

    def block_rows(self, block: Block) -> Rows:
        """Rows that give the block's deformations from x. Each block's are handed out once, to free their memory."""
        imposed = self.imposed.get(block, _NONE)
        return numbering.equation_rows(self._rows.pop(block), self.number, self.count, self.supports, imposed)

    def load_rows(self) -> Rows:
        """One row of equation forces for each load."""
        rows = numbering.equation_rows(self._forces, self.number, self.count, _NONE, _NONE)
        return rows._replace(start=rows.start[np.cumsum([0] + [len(load.forces) for load in self.loads])])


@dataclass
class Placed:
    """Where a block's points went. Independent planes count as points of their own."""

    rows: Rows
    split: int  # points here to one of the block's
    planes: Array  # those kept
    order: Array  # the points kept, from the root outward
    first: Array
    last: Array
    row: int = 0
    state: int = 0
    states: int = 0

    def row_slots(self, block: Block, spare: int) -> Array:
        """The row of each `[point, component]`; `spare` for one that was left out."""
        width = block.law.components
        slots = np.full((len(block) * self.split, block.planes // self.split, width), spare)
        kept = np.arange(self.row, self.row + len(self.order) * len(self.planes) * width)
        slots[self.order[:, None], self.planes] = kept.reshape(len(self.order), len(self.planes), width)
        return slots.reshape(block.shape.shape[:2])


def place(block: Block, equations: Equations) -> Placed:
    """Drop the points and planes of a block that cannot deform, and sort the rest from the root outward."""
    rows = equations.block_rows(block)
    split = block.planes if block.independent else 1
    first, last, used = numbering.survey_points(rows, block.planes // split, block.law.components, equations.count)
    order = (last >= 0).nonzero()[0]
    order = order[np.argsort(-first[order], kind="stable")]
    return Placed(rows, split, used.nonzero()[0], order, first[order], last[order])


def pack(placed: dict[Block, Placed]) -> tuple[Points, Array]:
    """All points in flat arrays, and the one buffer that holds deformation, force and state in turn."""
    live = [(block, where) for block, where in placed.items() if len(where.order)]
    table, point, row, tangent, param, state, follow = [], 0, 0, 0, 0, 0, 0
    for block, where in live:
        count, planes, params = len(where.order), len(where.planes), block.params.shape[1]
        size = planes * block.law.components
        where.row, where.state, where.states = row, state, block.law.state_size(params, planes)
        followed = block.follows[2] if block.follows else -1
        if followed >= params:
            raise ValueError(f"the law {block.law.name} has no parameter {followed} to follow a force")
        address = 0 if block.inertia else laws.address(block.law, planes)
        offsets = (point, row, tangent, param, state, follow)
        table.append((address, count, size, params, where.states, count, count, *offsets, followed, block.inertia, 0.0))
        point, row, tangent = point + count, row + count * size, tangent + count * size * size
        param, state = param + count * params, state + count * where.states
        follow += count if block.follows else 0

    entries = sum(len(where.rows.column) for _, where in live)
    rows = Rows(np.zeros(row + 1, INDEX), np.empty(entries, INDEX), np.empty(entries))
    # Each of the three has a spare zero at its end, which stands for anything left out.
    values = np.zeros(2 * (row + 1) + state + 1)
    weights, reaches, parameters = [np.empty(0)], [np.empty(0)], [np.empty(0)]
    follows = [np.empty(0, np.int64)]
    for block, where in live:
        width, source = block.law.components, where.order // where.split
        kept = (where.planes[:, None] * width + np.arange(width)).ravel()
        chosen = where.order[:, None] * (block.shape.shape[1] // where.split) + kept
        numbering.append_rows(where.rows, chosen.ravel(), rows, where.row)
        params = block.params[source]
        weights.append(block.weight[source].repeat(len(kept)))
        parameters.append(params.ravel())
        reaches.append(np.zeros(len(source)))
        if block.law.linear_range and not (block.follows or block.inertia):
            reaches[-1][:] = block.law.linear_range(params)
        if block.follows:
            leader, at, _ = block.follows
            follows.append(placed[leader].row_slots(leader, row)[np.broadcast_to(at, len(block))[source], 0])
    empty = [np.empty(0, np.int64)]
    return Points(
        blocks=np.array(table, BLOCK),
        rows=rows,
        weight=np.concatenate(weights),
        first=np.concatenate(empty + [where.first for _, where in live]),
        last=np.concatenate(empty + [where.last for _, where in live]),
        reach=np.concatenate(reaches),
        deformation=values[: row + 1],
        force=values[row + 1 : 2 * (row + 1)],
        tangent=np.zeros(tangent),
        initial=np.zeros(tangent),
        steadied=np.empty(tangent),
        assembled=np.zeros(tangent),
        params=np.concatenate(parameters),
        state=values[2 * (row + 1) :],
        trial=np.zeros(state + 1),
        follow=np.concatenate(follows),
        moving=np.empty((2, row)),
    ), values


def analyse_pattern(points: Points, count: int, bounded: bool) -> Factor | None:
    """Room for the compiled factorisation; if `bounded`, None where the model is too wide for it to be the quicker."""
    sizes = points.blocks["components"].repeat(points.blocks["count"])
    starts = points.rows.start[np.concatenate([[0], sizes.cumsum()])]
    room = 12 * count + 64
    while True:
        start, row = ldl.column_pattern(starts, points.rows.column, points.first, count, room)
        if start[-1] or not count:
            break
        if bounded and room > MOST_FILL * count:
            return None
        room *= 4
    matrix, lower = np.zeros((2, len(row)))
    pivot, floor, work = np.zeros((3, count))
    across, entry, column = ldl.row_pattern(start, row)
    return Factor(start, row, across, entry, column, matrix, lower, pivot, floor, np.zeros(count, bool), work)


def no_pattern(count: int) -> Factor:
    """The stand-in when an outside solver factorises."""
    index, flags, floor = np.empty(0, INDEX), np.empty(0, bool), np.zeros(count)
    return Factor(index, index, index, index, index, floor[:0], floor[:0], floor[:0], floor, flags, floor[:0])

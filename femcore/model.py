"""A frame on springs: nodes, supports, rigid ties, blocks of integration points, and loads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Array
from femcore.contract import Law

ALL = (0, 1, 2, 3, 4, 5)
GLOBAL_AXES = np.eye(3)[None]
_FEW = 24  # values, which Python goes through sooner than NumPy starts


def _finite(name: str, values: ArrayLike) -> Array:
    array = np.ascontiguousarray(values, dtype=float)
    plainly = array.size <= _FEW and math.isfinite(sum(array.ravel().tolist()))
    if not plainly and 0 in np.isfinite(array).tobytes():
        raise ValueError(f"{name} must be finite")
    return array


class Block:
    """The contract of an element: points at which a law acts on a linear measure of the nodes' movement.

    For each point, deformation = shape . u and the nodal forces are weight x shape' . force, where u holds the three
    displacements and three rotations of each of its `nodes` in turn, measured along the rows of its `axes`.

    - `nodes[point, corner]`; `shape[point, component, 6 corner + freedom]`; `axes[point]` or one frame for all.
    - `weight[point]`: the length or area that the point stands for. `params[point]`, or one row for all.
    - With twice the law's components, the point has two planes. They act on the resultant, or are `independent`.
    - `follows = (block, points, index)` copies the force at those points of an earlier block into `params[:, index]`.
      The tangent leaves that dependence out.
    - With `inertia`, the points are masses (t, the one parameter) on the accelerations, and the law is not called.
    """

    def __init__(
        self,
        law: Law,
        params: ArrayLike,
        nodes: ArrayLike,
        shape: ArrayLike,
        weight: ArrayLike = 1.0,
        *,
        axes: ArrayLike = GLOBAL_AXES,
        independent: bool = False,
        follows: tuple["Block", ArrayLike, int] | None = None,
        inertia: bool = False,
    ) -> None:
        self.law = law
        self.independent = independent or inertia
        self.follows = follows
        self.inertia = inertia
        self.shape = _finite("a block's shape", shape)
        self.nodes = np.ascontiguousarray(nodes, dtype=np.int64)
        count = len(self.nodes)
        if self.shape.ndim != 3 or self.nodes.ndim != 2 or self.shape.shape[::2] != (count, 6 * self.nodes.shape[1]):
            raise ValueError("a block needs nodes[point, corner] and shape[point, component, 6 x corners]")
        self.planes, odd = divmod(self.shape.shape[1], law.components)
        if odd or self.planes not in (1, 2):
            raise ValueError(f"the law {law.name} takes {law.components} components in each of one or two planes")
        self.axes = GLOBAL_AXES if axes is GLOBAL_AXES else _finite("a block's axes", axes).reshape(-1, 3, 3)
        if len(self.axes) not in (1, count):
            raise ValueError("a block needs one frame of axes, or one for each point")
        self.weight = np.empty(count)
        self.weight[:] = _finite("a block's weight", weight)
        rows = np.array(params, dtype=float, ndmin=2)
        self.params = rows if len(rows) == count else np.broadcast_to(rows, (count, rows.shape[1])).copy()
        if inertia and (law.components != 1 or rows.shape[1] != 1 or not (rows >= 0).all()):
            raise ValueError("a block of masses takes one parameter, which is not negative")

    def __len__(self) -> int:
        return len(self.nodes)


def unchecked_block(
    law: Law, params: Array, nodes: Array, shape: Array, weight: Array, axes: Array, independent: bool
) -> Block:
    """A block of arrays that are known to be as `Block` would make them, with a row for each point. None is copied."""
    block = Block.__new__(Block)
    block.law = law
    block.independent = independent
    block.follows = None
    block.inertia = False
    block.shape = shape
    block.nodes = nodes
    block.planes = shape.shape[1] // law.components
    block.axes = axes
    block.weight = weight
    block.params = params
    return block


class Model:
    """Nodes with six freedoms each: three displacements (m) and three rotations (rad) along the node's own axes."""

    def __init__(self) -> None:
        self.position = np.empty((0, 3))
        self.axes = np.empty((0, 3, 3))
        self.fixed = np.empty((0, 6), bool)
        self.tied = np.empty((0, 6), bool)
        self.master = np.empty(0, np.int64)
        self.blocks: list[Block] = []

    def add_nodes(self, position: ArrayLike, axes: ArrayLike = GLOBAL_AXES) -> Array:
        """Add nodes at `position[node]` (m) and return their numbers. `axes` holds unit vectors as right-handed rows.

        Equations are numbered toward the first node, so add the footing first.
        """
        position = _finite("a node's position", position).reshape(-1, 3)
        count = len(position)
        first = len(self.position)
        frames = np.empty((count, 3, 3))
        master = np.empty(count, np.int64)
        frames[:] = _finite("a node's axes", axes)
        master.fill(-1)
        added: list[Any] = [position.copy(), frames, np.zeros((count, 6), bool), np.zeros((count, 6), bool), master]
        if first:
            before = self.position, self.axes, self.fixed, self.tied, self.master
            added = list(map(np.concatenate, zip(before, added, strict=True)))
        self.position, self.axes, self.fixed, self.tied, self.master = added
        return np.arange(first, first + count)

    def fix(self, nodes: ArrayLike, freedoms: Sequence[int] = ALL) -> None:
        """Hold these freedoms of the nodes. A load may still move them as supports."""
        self.fixed[self.numbers(nodes).reshape(-1, 1), freedoms] = True

    def tie(self, master: int, nodes: ArrayLike, freedoms: Sequence[int] = ALL) -> None:
        """Make these freedoms of the nodes follow `master` as a rigid body. A master may itself be tied."""
        nodes = self.numbers(nodes).reshape(-1)
        if set(self.master[nodes].tolist()) - {-1, int(master)}:
            raise ValueError("a node can be tied to one master only")
        above = int(self.numbers(master))
        listed = nodes.tolist()
        while above >= 0:
            if above in listed:
                raise ValueError(f"node {above} would be tied to itself")
            above = int(self.master[above])
        self.master[nodes] = master
        for freedom in freedoms:
            self.tied[:, freedom][nodes] = True

    def add(self, block: Block) -> Block:
        """Add a block of points, and return it as the handle to its results."""
        self.numbers(block.nodes)
        if block in self.blocks:
            raise ValueError("this block is in the model already")
        if block.follows and block.follows[0] not in self.blocks:
            raise ValueError("add a block before any that follows it")
        self.blocks.append(block)
        return block

    def numbers(self, nodes: ArrayLike) -> Array:
        """`nodes` as an array, checked: compiled loops do not test their bounds."""
        array = np.asarray(nodes, dtype=np.int64)
        ends = array.ravel().tolist() if array.size <= _FEW else [array.min(), array.max()]
        if ends and (min(ends) < 0 or max(ends) >= len(self.position)):
            raise ValueError(f"node numbers must lie from 0 to {len(self.position) - 1}")
        return array


@dataclass(eq=False)
class Load:
    """What one factor scales: forces, movements of supports, imposed deformations, and a base acceleration."""

    forces: list[tuple[int, Array]] = field(default_factory=list, init=False)
    supports: list[tuple[int, Array]] = field(default_factory=list, init=False)
    imposed: list[tuple[Block, Array]] = field(default_factory=list, init=False)
    acceleration: tuple[float, ...] = field(default=(0.0, 0.0, 0.0), init=False)

    def push(self, node: int, force: ArrayLike) -> "Load":
        """Add (Fx, Fy, Fz, Mx, My, Mz) in global axes, in kN and kN m."""
        self.forces.append((int(node), _finite("a force", force).reshape(6)))
        return self

    def move(self, node: int, displacement: ArrayLike) -> "Load":
        """Move a node's fixed freedoms by their share of six global displacements and rotations."""
        self.supports.append((int(node), _finite("a support's movement", displacement).reshape(6)))
        return self

    def accelerate(self, acceleration: ArrayLike) -> "Load":
        """Accelerate the base along global x, y and z (m/s2): each mass feels minus its mass times that."""
        self.acceleration = tuple(self.acceleration + _finite("an acceleration", acceleration).reshape(3))
        return self

    def impose(self, block: Block, deformation: ArrayLike) -> "Load":
        """Take `deformation[point, component]` off the block's own, as when the far ends of springs move."""
        self.imposed.append((block, np.broadcast_to(_finite("a deformation", deformation), block.shape.shape[:2])))
        return self

"""Straight members between two nodes: their axes, and the cubic that describes their deflection."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from femcore import Block, Model
from femcore.arrays import Array
from femcore.kernels.shapes import hermite

# Which of the six forces on a member's second node make each force in it. Each plane has its own components.
END_FORCES = {
    "shear": np.array([1.0, 1, 0, 0, 0, 0]),
    "moment": np.array([0.0, 0, 0, -1, 1, 0]),
    "axial": np.array([0.0, 0, -1, 0, 0, 0]),
}


def axes_along(direction: ArrayLike, toward: ArrayLike = (1.0, 0.0, 0.0)) -> Array:
    """Right-handed axes `[member, axis]`: axis 2 along `direction`, axis 0 as near as can be to `toward`.

    A member that lies along `toward` takes global z for it, or x if it lies along z.
    """
    along = np.array(direction, dtype=float, ndmin=2)
    along /= np.linalg.norm(along, axis=1, keepdims=True)
    first = np.zeros_like(along)
    for guide in (toward, (0.0, 0.0, 1.0), (1.0, 0.0, 0.0)):
        lacking = np.linalg.norm(first, axis=1) < 1e-6
        first[lacking] = (guide - along * (along * guide).sum(axis=1, keepdims=True))[lacking]
    first /= np.linalg.norm(first, axis=1, keepdims=True)
    return np.stack([first, np.cross(along, first), along], axis=1)


@dataclass(frozen=True)
class Members:
    """`nodes[member]` is a pair; axis 2 of `axes[member]` runs from the first to the second, `length` (m) apart."""

    nodes: Array
    axes: Array
    length: Array

    @classmethod
    def between(cls, model: Model, nodes: ArrayLike, toward: ArrayLike = (1.0, 0.0, 0.0)) -> "Members":
        """Members between pairs of nodes, with the axes that `axes_along` gives."""
        pairs = model.numbers(nodes).reshape(-1, 2)
        chord = model.position[pairs[:, 1]] - model.position[pairs[:, 0]]
        length = np.linalg.norm(chord, axis=1)
        if not length.all():
            raise ValueError(f"the nodes {pairs[length.argmin()].tolist()} of a member are at the same place")
        return cls(pairs, axes_along(chord, toward), length)

    def __len__(self) -> int:
        return len(self.length)

    def __getitem__(self, chosen: Array | slice) -> "Members":
        return Members(self.nodes[chosen], self.axes[chosen], self.length[chosen])

    def shape(self, xi: Array, derivative: int) -> Array:
        """`[member, station, plane, freedom]`: deflection, slope or curvature at `xi[member, station]`, from 0 to 1."""
        stations = np.ascontiguousarray(xi, dtype=float)
        if stations.ndim != 2 or len(stations) not in (1, len(self)) or derivative not in (0, 1, 2):
            raise ValueError("xi needs one row, or one for each member, and the derivative is 0, 1 or 2")
        return hermite(np.ascontiguousarray(self.length, dtype=float), stations, derivative)


def part_of(members: Members, start: ArrayLike, end: ArrayLike, stations: Array) -> tuple[Array, Array]:
    """`xi[member, station]` for stations within `start` to `end` of each member, and the length of that part."""
    first = np.asarray(start).reshape(-1, 1)
    span = np.asarray(end).reshape(-1, 1) - first
    return first + span * stations, members.length * span[:, 0]


def end_force(block: Block, force: Literal["shear", "moment"], end: Literal[0, 1]) -> Array:
    """Coefficients `[point, component]` on a member block's forces for its share of the shear or moment at one end.

    Moment is EI times curvature. Shear is the force across the member that the part beyond end 1 puts on the part
    toward end 0. Summed over all blocks on a member (bending, soil, P-delta), they are in exact equilibrium.

    Args:
        block: A block on members.
        force: "shear" (kN) or "moment" (kN m).
        end: 0 for each member's first node, or 1 for its second.
    """
    return end_share(block, END_FORCES["shear" if force == "shear" else "moment"], end)


def end_share(block: Block, picked: Array, end: int) -> Array:
    share = (block.shape[:, :, 6 * end : 6 * end + 6] * picked).sum(axis=2)
    return share * (block.weight if end else -block.weight)[:, None]

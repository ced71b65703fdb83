"""The rigid footing: how its motion reaches each pile, and the forces that come back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .group import PileGroup, toward
from .joint import Array
from .shaft import Shaft, Shape

# A freedom this much softer than its like has only rounding error for stiffness.
_SLACK = 1e-13


def head_motion(at_x: float, at_y: float, batter: float, batter_direction: float, direction: float) -> Array:
    """The matrix (5, 6) from the footing's displacements to y, y across, y', y' across and axial shortening.

    The first four arguments are those of a `Pile`, and `direction` is that of the `Load`.
    """
    lean = math.sin(math.radians(batter))
    upright = math.cos(math.radians(batter))
    toward_x, toward_y = toward(batter_direction)
    down = (lean * toward_x, lean * toward_y, -upright)
    x, y = toward(direction)
    share = x * down[0] + y * down[1]
    normal = (x - share * down[0], y - share * down[1], -share * down[2])
    size = math.hypot(*normal)
    along = [part / size for part in normal]
    across = _cross(along, down)
    moves = [(*axis, *_cross((at_x, at_y, 0.0), axis)) for axis in (along, across, down)]
    turns = [(0.0, 0.0, 0.0, *_cross(down, axis)) for axis in (along, across)]
    return np.array([*moves[:2], *turns, moves[2]])


def _cross(a: Sequence[float], b: Sequence[float]) -> tuple[float, float, float]:
    """NumPy's takes fifty times as long on one pair."""
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@dataclass(frozen=True)
class Head:
    """One pile in a state of the group. The joint's rotation (2) is the pile's slope less the footing's."""

    shape: Shape
    axial: float
    rotation: Array
    moment: Array
    slip: Array


@dataclass(frozen=True)
class State:
    """The group at given unknowns: the forces that resist them, their derivative, and each pile."""

    unknowns: Array
    force: Array
    tangent: Array
    heads: tuple[Head, ...]


class Footing:
    """The unknowns are the footing's six displacements, then two rotations for each head that is not fixed."""

    def __init__(self, group: PileGroup, direction: float, shafts: Sequence[Shaft]) -> None:
        self.group = group
        self.shafts = shafts
        self.joints = [pile.joint for pile in group.piles]
        self.motions = motions = np.array(
            [head_motion(one.x, one.y, one.batter, one.batter_direction, direction) for one in group.piles]
        )
        self.reach = max(pile.length for pile in group.piles)
        turns = np.array([joint is not None for joint in self.joints])
        self.size = 6 + 2 * int(turns.sum())
        # For each pile: eight unknowns, and the matrix from them to the head's motion (5) and the joint's rotation (2).
        # A fixed head has nothing in its last two columns.
        self._unknowns = np.tile(np.arange(8), (len(turns), 1))
        self._unknowns[:, 6:] += 2 * turns.cumsum()[:, None] - 2
        self._links = links = np.zeros((len(turns), 7, 8))
        links[:, :5, :6] = motions
        links[turns, 2:4, 6:] = links[turns, 5:, 6:] = np.eye(2)
        # Under a pin the unknown is the pile's own slope, which leaves the footing's rotation clear of it.
        pinned = [joint is not None and joint.stiffness == 0 for joint in self.joints]
        links[pinned, 5:, :6] = -motions[pinned, 2:4]
        links[pinned, 2:4, :6] = 0.0

    def state(self, unknowns: Array, committed: State | None = None, near: State | None = None) -> State:
        """The state at `unknowns`, with joints moving on from `committed` and soil iterating from `near`."""
        links, places = self._links, self._unknowns
        moves = (links * unknowns[places][:, None]).sum(axis=2)
        forces = np.zeros(moves.shape)
        stiffness = np.zeros((len(moves), 7, 7))
        stiffness[:, 4, 4] = [pile.Kv for pile in self.group.piles]
        forces[:, 4] = stiffness[:, 4, 4] * moves[:, 4]
        # Like piles that move alike are solved once.
        rounded = (moves[:, :4] / (abs(moves[:, :4]).max() or 1.0)).round(13) + 0.0
        shapes: dict[tuple[int, bytes], Shape] = {}
        heads = []
        for i, (joint, move, axial) in enumerate(zip(self.joints, moves, forces[:, 4].tolist(), strict=True)):
            key = (id(self.shafts[i]), rounded[i].tobytes())
            if key not in shapes:
                shapes[key] = self.shafts[i].bend(move[:4], near.heads[i].shape if near else None)
            shape = shapes[key]
            forces[i, :4], stiffness[i, :4, :4] = shape.force, shape.tangent
            slip = committed.heads[i].slip if committed else np.zeros((len(joint.rotations) if joint else 0, 2))
            if joint and joint.stiffness:
                forces[i, 5:], stiffness[i, 5:, 5:], slip = joint.respond(move[5:], slip)
            heads.append(Head(shape, axial, move[5:], forces[i, 5:], slip))
        force: Any = np.bincount(places.ravel(), (links * forces[:, :, None]).sum(axis=1).ravel(), self.size)
        entries = self.size * places[:, :, None] + places[:, None]
        of_piles = links.transpose(0, 2, 1) @ stiffness @ links
        tangent: Any = np.bincount(entries.ravel(), of_piles.ravel(), self.size**2)
        return State(unknowns, force, tangent.reshape(self.size, -1), tuple(heads))

    def freedoms(self, at_rest: State, load: Array) -> tuple[Array, bool]:
        """Columns that span the motions with stiffness, each of unit stiffness; and whether they can carry `load`."""
        diagonal = np.diag(at_rest.tangent).copy()
        # Scaling each term by itself would blow rounding error up into stiffness, so like terms share a scale.
        diagonal[:2] = diagonal[:2].max()
        diagonal[3:6] = max(diagonal[3:6].max(), 1e-12 * diagonal[0])
        scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, diagonal.max() or 1.0))
        is_rotation = np.arange(self.size) // 3 == 1
        moving = ~is_rotation if self.group.rotation == "fixed" else np.full(self.size, True)
        scaled = (at_rest.tangent * scale * scale[:, None])[np.ix_(moving, moving)]
        values, vectors = np.linalg.eigh((scaled + scaled.T) / 2)
        stiff = values > _SLACK * max(values[-1], 1.0)
        basis = vectors[:, stiff] / np.sqrt(values[stiff])
        slack = vectors[:, ~stiff]
        pushed = (load * scale)[moving]
        supported = bool(np.linalg.norm(slack.T @ pushed) <= 1e-9 * np.linalg.norm(pushed))
        if slack.size:
            # Of the motions that differ only by a slack one, take that which turns the footing least.
            weight = np.where(is_rotation[moving], 1.0, 1e-6)[:, None]
            basis = basis - slack @ np.linalg.lstsq(weight * slack, weight * basis, rcond=None)[0]
        columns = np.zeros((self.size, basis.shape[1]))
        columns[moving] = basis
        return columns * scale[:, None], supported

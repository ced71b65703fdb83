"""The rigid footing: how its motion reaches each pile, and the forces that come back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .group import Pile, PileGroup, in_plan
from .joint import Array
from .shaft import Shaft, Shape

# A freedom this much softer than its like has only rounding error for stiffness.
_SLACK = 1e-13


def head_motion(pile: Pile, direction: float) -> Array:
    """The matrix (5, 6) from the footing's displacements to y, y across, y', y' across and axial shortening."""
    lean = math.sin(math.radians(pile.batter))
    upright = math.cos(math.radians(pile.batter))
    toward_x, toward_y, _ = in_plan(pile.batter_direction).tolist()
    down = (lean * toward_x, lean * toward_y, -upright)
    x, y, _ = in_plan(direction).tolist()
    share = x * down[0] + y * down[1]
    normal = (x - share * down[0], y - share * down[1], -share * down[2])
    size = math.hypot(*normal)
    along = [part / size for part in normal]
    across = _cross(along, down)
    moves = [(*axis, *_cross((pile.x, pile.y, 0.0), axis)) for axis in (along, across, down)]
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
        self.motions = [head_motion(pile, direction) for pile in group.piles]
        self.reach = max(pile.length for pile in group.piles)
        self.size = 6
        # For each pile: its unknowns, and the matrix from them to the head's motion (5) and the joint's rotation (2).
        self._links: list[tuple[np.ndarray, Array]] = []
        for joint, motion in zip(self.joints, self.motions, strict=True):
            link = np.zeros((7, 8))
            link[:5, :6] = motion
            if joint is None:
                self._links.append((np.arange(6), link[:, :6]))
                continue
            link[2:4, 6:] = link[5:, 6:] = np.eye(2)
            if joint.stiffness == 0:
                # Under a pin the unknown is the pile's own slope, which leaves the footing's rotation clear of it.
                link[5:, :6], link[2:4, :6] = -motion[2:4], 0.0
            self._links.append((np.r_[:6, self.size, self.size + 1], link))
            self.size += 2

    def state(self, unknowns: Array, committed: State | None = None, near: State | None = None) -> State:
        """The state at `unknowns`, with joints moving on from `committed` and soil iterating from `near`."""
        force = np.zeros(self.size)
        tangent = np.zeros((self.size, self.size))
        heads = []
        moves = np.array([link @ unknowns[index] for index, link in self._links])
        # Like piles that move alike are solved once.
        rounded = np.round(moves[:, :4] / (np.abs(moves[:, :4]).max() or 1.0), 13) + 0.0
        shapes: dict[tuple[int, bytes], Shape] = {}
        for i, (pile, joint, move) in enumerate(zip(self.group.piles, self.joints, moves, strict=True)):
            key = (id(self.shafts[i]), rounded[i].tobytes())
            if key not in shapes:
                shapes[key] = self.shafts[i].bend(move[:4], near.heads[i].shape if near else None)
            shape = shapes[key]
            axial = pile.Kv * move[4]
            stiffness = np.zeros((7, 7))
            stiffness[:4, :4], stiffness[4, 4] = shape.tangent, pile.Kv
            moment = np.zeros(2)
            slip = np.zeros((len(joint.rotations) if joint else 0, 2))
            if joint:
                slip = committed.heads[i].slip if committed else slip
                moment, stiffness[5:, 5:], slip = joint.respond(move[5:], slip)
            index, link = self._links[i]
            force[index] += link.T @ np.concatenate([shape.force, [axial], moment])
            tangent[np.ix_(index, index)] += link.T @ stiffness @ link
            heads.append(Head(shape, float(axial), move[5:], moment, slip))
        return State(unknowns, force, tangent, tuple(heads))

    def freedoms(self, at_rest: State, load: Array) -> tuple[Array, bool]:
        """Columns that span the motions with stiffness, each of unit stiffness; and whether they can carry `load`."""
        diagonal = np.diag(at_rest.tangent).copy()
        # Scaling each term by itself would blow rounding error up into stiffness, so like terms share a scale.
        diagonal[:2] = diagonal[:2].max()
        diagonal[3:6] = max(diagonal[3:6].max(), 1e-12 * diagonal[0])
        scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, diagonal.max() or 1.0))
        is_rotation = np.isin(np.arange(self.size), (3, 4, 5))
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

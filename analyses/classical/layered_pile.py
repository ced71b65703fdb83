"""A pile of any length, tip and layering, solved by transfer matrices."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from .group import Pile
from .joint import Array
from .line_search import line_search
from .shaft import NotConverged, Shaft, Shape, both_planes
from .slices import Slices, cut, sum_series, transfer_matrices

_TOLERANCE = 1e-10
_ITERATIONS = 100
# Relative step for the slope of a soil law.
_NUDGE = 1e-6


def layered_pile(pile: Pile, halvings: int = 0) -> Shaft:
    slices = cut(pile, halvings)
    return _InNonlinearSoil(slices) if slices.nonlinear else _InLinearSoil(slices)


class _InLinearSoil:
    """Exact: any shape is a sum of the shapes under four unit head motions."""

    long = False

    def __init__(self, slices: Slices) -> None:
        self.slices = slices
        self.stations = _stations(slices)
        matrices = both_planes(transfer_matrices(slices.length, slices.EI, slices.modulus, slices.gradient))
        self.unit = slices.solve(matrices, np.eye(4))
        if slices.tip == "free" and not slices.has_linear_soil:
            self.unit[:, 4:] = 0.0  # Rounding error must not pass for stiffness.
        self.tangent = _head_force(self.unit)

    def bend(self, motion: Array, near: Shape | None) -> Shape:
        states = _states(self.slices, self.unit @ motion, 0.0)
        return Shape(self.tangent @ motion, self.tangent, lambda: self.tangent[::2, ::2], states, self.stations)


@dataclass(frozen=True, kw_only=True)
class _NonlinearShape(Shape):
    deflection: Array


class _InNonlinearSoil:
    """Each slice's nonlinear soil acts at its middle, as a point matrix. Newton's method finds the reactions."""

    long = False

    def __init__(self, slices: Slices) -> None:
        self.slices = slices
        self.stations = _stations(slices)
        self.middle = slices.top + slices.length / 2
        self.bare = both_planes(transfer_matrices(slices.length, slices.EI, slices.modulus, slices.gradient))
        half = both_planes(transfer_matrices(slices.length / 2, slices.EI, slices.modulus, slices.gradient))
        self.to_middle = half[:, :2, :]
        self.from_reaction = -half[:, :, 6:] * slices.length[:, None, None]

    def bend(self, motion: Array, near: Shape | None) -> Shape:
        y = near.deflection if isinstance(near, _NonlinearShape) else np.zeros((len(self.middle), 2))
        heads = np.column_stack([motion, np.eye(4)])
        carried = None
        reversed_ = np.zeros(len(y), dtype=bool)
        for _ in range(_ITERATIONS):
            reaction, stiffness, softened = self._linearise(y, reversed_)
            offset = reaction - np.einsum("nij,nj->ni", stiffness, y)
            added = np.zeros((len(y), 8, 5))
            added[:, :, 0] = np.einsum("nij,nj->ni", self.from_reaction, offset)
            nodes = self.slices.solve(self._matrices(stiffness), heads, added)
            new_y = np.einsum("nij,nj->ni", self.to_middle, nodes[:-1, :, 0])
            new_carried = offset + np.einsum("nij,nj->ni", stiffness, new_y)
            error = np.abs(self._reaction(new_y) - new_carried).sum(axis=1) @ self.slices.length
            if error <= _TOLERANCE * (np.abs(new_carried).sum(axis=1) @ self.slices.length):
                force = _head_force(nodes)
                states = _states(self.slices, nodes[:, :, 0], new_carried)
                secant = partial(self._head_secant, new_y)
                return _NonlinearShape(
                    force[:, 0], force[:, 1:], secant, states, self.stations, softened, deflection=new_y
                )
            # The first step is taken whole, because it is what brings the head to its place.
            if carried is not None:
                trial = partial(self._part_way, y, carried, new_y - y, new_carried - carried)
                new_y, new_carried = line_search(trial, trial(0.0)[0])
            reversed_ = (new_y * y).sum(axis=1) < 0
            y = new_y
            carried = new_carried
        raise NotConverged

    def _part_way(
        self, y: Array, carried: Array, step: Array, change: Array, fraction: float
    ) -> tuple[float, tuple[Array, Array]]:
        y = y + fraction * step
        carried = carried + fraction * change
        return float(((self._reaction(y) - carried) * step).sum(axis=1) @ self.slices.length), (y, carried)

    def _modulus(self, size: Array) -> Array:
        modulus = np.zeros(len(size))
        for stretch, span in self.slices.nonlinear:
            modulus[span] = stretch.secant(self.middle[span], size[span])
        return modulus

    def _reaction(self, y: Array) -> Array:
        return self._modulus(np.hypot(*y.T))[:, None] * y

    def _linearise(self, y: Array, reversed_: np.ndarray) -> tuple[Array, Array, bool]:
        """Reactions (n, 2), their stiffness (n, 2, 2), and whether any reaction is past a peak."""
        size = np.hypot(*y.T)
        secant = self._modulus(size)
        tangent = secant + (self._modulus(size * (1 + _NUDGE)) - secant) * (1 + _NUDGE) / _NUDGE
        softened = bool((tangent < -1e-4 * secant).any())
        # About zero deflection, the tangent of a power law overshoots from side to side; the secant does not.
        tangent = np.where(reversed_, secant, np.maximum(tangent, 0.0))
        along = y / np.where(size > 0, size, 1.0)[:, None]
        radial = along[:, :, None] * along[:, None, :]
        stiffness = secant[:, None, None] * np.eye(2) + (tangent - secant)[:, None, None] * radial
        return secant[:, None] * y, stiffness, softened

    def _matrices(self, stiffness: Array) -> Array:
        return self.bare + self.from_reaction @ stiffness @ self.to_middle

    def _head_secant(self, y: Array) -> Array:
        stiffness = self._modulus(np.hypot(*y.T))[:, None, None] * np.eye(2)
        return _head_force(self.slices.solve(self._matrices(stiffness), np.eye(4)))[::2, ::2]


def _head_force(nodes: Array) -> Array:
    return np.concatenate([nodes[0, 6:], -nodes[0, 4:6]])


def _stations(slices: Slices) -> Array:
    parts = 16 if slices.has_linear_soil else 2
    inside = slices.top[:, None] + slices.length[:, None] * np.arange(parts) / parts
    return np.append(inside, slices.top[-1] + slices.length[-1])


def _states(slices: Slices, nodes: Array, reaction: Array | float) -> Callable[[Array], Array]:
    """From distances to states (n, 4, 2), carried down from the `nodes` at the slices' tops.

    Each slice's nonlinear `reaction` is spread evenly over it.
    """

    @cache
    def derivatives() -> Array:
        found = slices.derivatives @ nodes[:-1].reshape(-1, 4, 2)
        found[:, 4] -= reaction / slices.EI[:, None]
        return found

    def at(distance: Array) -> Array:
        index = slices.top.searchsorted(distance, side="right") - 1
        below_top = np.minimum(distance - slices.top[index], slices.length[index])
        states = sum_series(below_top, derivatives().take(index, 0))
        states[:, 2:] *= slices.EI[index, None, None]
        return states

    return at

"""The two ways in which a law is integrated along a member."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from elements.members import Members
from femcore import Block, Law
from femcore.arrays import Array

inner: Any = None  # the law that `stepwise` wraps, put in when it is compiled
# Its states in each plane: the three deformations, the force summed on each, a row of the last tangent, and 1 once set.
_SUMMED = 3
_SLOPE = 6
_BEGUN = 8
_STATES = 9


def stepwise(deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array) -> None:
    """One stiffness for a whole member, switched at one place in it and applied to increments.

    Each plane has three components: the mean of the deformation, half its change between the Gauss points, and its
    value at the place that switches. The first two add force with the wrapped law's tangent of the step before, so
    steps must be short. The wrapped law acts on the last, which carries whatever that tangent has missed.
    """
    planes = len(deformation) // 3
    kept = state[_STATES * planes :]
    written = trial[_STATES * planes :]
    lagging = tangent[::3, ::3]
    slope = tangent[2::3, 2::3]
    tangent[:] = 0.0
    force[:] = 0.0
    if state[_BEGUN] == 0.0:
        inner(force[::3], params, kept, written, force[2::3], lagging)
    inner(deformation[2::3], params, kept, written, force[2::3], slope)
    for i in range(planes):
        own = _STATES * i
        trial[own + _SLOPE + 1] = 0.0
        trial[own + _BEGUN] = 1.0
        for j in range(planes):
            if state[_BEGUN] != 0.0:
                lagging[i, j] = state[own + _SLOPE + j]
            tangent[3 * i + 1, 3 * j + 1] = lagging[i, j]
            trial[own + _SLOPE + j] = slope[i, j]
            slope[i, j] -= lagging[i, j]
        for c in range(3):
            summed = state[own + _SUMMED + c]
            for j in range(planes):
                summed += lagging[i, j] * (deformation[3 * j + c] - state[_STATES * j + c])
            trial[own + c] = deformation[3 * i + c]
            trial[own + _SUMMED + c] = summed
            force[3 * i + c] += summed if c < 2 else -summed


@cache
def _stepwise_of(law: Law) -> Law:
    return Law(stepwise, False, 3, _STATES, None, law.symmetric, inner=law)


@dataclass(frozen=True, eq=False)
class Integration:
    """A member has a point at each of `places`, from 0 to 1 along it. Their components `mix` values at `stations`."""

    places: Array
    stations: Array
    mix: Array  # [point, component, station]

    def components(self, values: Array) -> Array:
        """From `values[member, station, plane, ...]` to `[point, component, ...]`, as a block orders them."""
        if self.mix.shape[1] > 1:
            values = np.einsum("pcs,msl...->mplc...", self.mix, values)
            return values.reshape(-1, values.shape[2] * values.shape[3], *values.shape[4:])
        return values.reshape(-1, *values.shape[2:])

    def block(
        self, members: Members, law: Law, params: ArrayLike, shape: Array, length: Array, **options: Any
    ) -> Block:
        """The points of `members` for `shape[member, station, plane, freedom]`, spread over each `length`."""
        count = len(self.places)
        return Block(
            _stepwise_of(law) if self.mix.shape[1] > 1 else law,
            params,
            members.nodes.repeat(count, axis=0),
            self.components(shape),
            (length / count).repeat(count),
            axes=members.axes.repeat(count, axis=0),
            **options,
        )


_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3.0)

#: The law at two Gauss points, which converges to the true solution.
GAUSS = Integration(_GAUSS, _GAUSS, np.eye(2)[:, None])
#: One stiffness to a member, switched by its mean moment or at its midpoint, as some design programs have it.
MEAN = Integration(np.array([0.5]), np.array([*_GAUSS, 0.5]), np.array([[[0.5, 0.5, 0], [-0.5, 0.5, 0], [0, 0, 1.0]]]))

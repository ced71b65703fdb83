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


def stepwise(deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array) -> None:
    """One stiffness for a whole member, switched at one place in it and applied to increments.

    Each plane has three components: the mean of the deformation, half its change between the Gauss points, and its
    value at the place that switches. The wrapped law acts on the last. The change, and the mean's excess over the
    last, add force with the tangent of the step before, so steps must be short.
    Each plane's states: excess, change, their two forces, a row of that tangent, and 1 once it is set.
    """
    planes = len(deformation) // 3
    kept, written, slope = state[7 * planes :], trial[7 * planes :], tangent[::3, ::3]
    tangent[:] = 0.0
    force[:] = 0.0
    fresh = state[6] == 0.0
    if fresh:
        inner(force[2::3], params, kept, written, force[::3], tangent[1::3, 1::3])
    inner(deformation[2::3], params, kept, written, force[::3], slope)
    for i in range(planes):
        excess_force, change_force = state[7 * i + 2], state[7 * i + 3]
        trial[7 * i + 5] = 0.0
        for j in range(planes):
            if not fresh:
                tangent[3 * i + 1, 3 * j + 1] = state[7 * i + 4 + j]
            stiffness = tangent[3 * i + 1, 3 * j + 1]
            excess_force += stiffness * (deformation[3 * j] - deformation[3 * j + 2] - state[7 * j])
            change_force += stiffness * (deformation[3 * j + 1] - state[7 * j + 1])
            trial[7 * i + 4 + j] = slope[i, j]
        force[3 * i] += excess_force
        force[3 * i + 1] = change_force
        trial[7 * i], trial[7 * i + 1] = deformation[3 * i] - deformation[3 * i + 2], deformation[3 * i + 1]
        trial[7 * i + 2], trial[7 * i + 3], trial[7 * i + 6] = excess_force, change_force, 1.0


@cache
def _stepwise_of(law: Law) -> Law:
    return Law(stepwise, False, 3, 7, None, law.symmetric, inner=law)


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

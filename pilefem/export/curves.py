"""Any law as the corners of its curve under a rising load, which is a form that other programs take."""

from typing import Literal, NamedTuple

import numpy as np

import femcore
import materials
from femcore.arrays import Array
from materials.plastic import plastic_soil

CLOSE = 0.002  # how near the corners keep to the curve, as a share of the force there
REACH = 2.0  # m, rad or 1/m; the last slope goes on from there
GRID = np.geomspace(1e-8, REACH, 700)
_SMALL = GRID.searchsorted(1e-4)  # nearer to zero, the miss is judged against the force at this place
_TRACE = 1e-7  # of the first slope

# These unload as the exported springs do.
_EXACT = (materials.linear, materials.multilinear, materials.elastic_plastic, plastic_soil, materials.no_tension)

Corners = tuple[tuple[float, float], ...]


class Curve(NamedTuple):
    """The (movement, force) of each corner on the `positive` and `negative` sides, as sizes and without the origin."""

    positive: Corners
    negative: Corners

    @property
    def stiffness(self) -> float:
        """The first slope."""
        movement, force = self.positive[0]
        return force / movement

    @property
    def kind(self) -> Literal["linear", "symmetric", "bearing", "plastic", "unsymmetric"]:
        """A "bearing" curve has no negative side, and a "plastic" one has a different limit on each."""
        if self.positive == self.negative:
            return "linear" if len(self.positive) == 1 else "symmetric"
        if not any(force for _, force in self.negative):
            slopes = np.divide(*np.diff([(0.0, 0.0), *self.positive], axis=0).T[::-1])
            return "bearing" if (np.diff(slopes) <= 0).all() and slopes[-1] >= 0 else "unsymmetric"
        flat = all(len({force for _, force in side}) == 1 for side in self)
        movement, force = self.negative[0]
        return "plastic" if flat and np.isclose(force / movement, self.stiffness) else "unsymmetric"


def limit_of(side: Corners) -> float | None:
    """The greatest force; None if the last slope still rises."""
    forces = [0.0, *(force for _, force in side)]
    return None if forces[-1] > forces[-2] else max(forces)


def never_flat(curve: Curve) -> Curve:
    """With a trace of slope on a last plateau. Without it, a node between two plastic hinges has no stiffness."""
    if curve.kind != "symmetric" or curve.positive[-1][1] != curve.positive[-2][1]:
        return curve
    *before, (movement, force) = curve.positive
    corners = (*before, (movement, float(f"{force + _TRACE * curve.stiffness * movement:.7g}")))
    return Curve(corners, corners)


def unloads_alike(law: femcore.Law) -> bool:
    """Whether the exported spring also has this law's rule for unloading."""
    return law in _EXACT


def traced(law: femcore.Law, params: Array, mirrored: bool, deflection: Array | None = None) -> Array:
    """`[point, side, place]`: the size of the force at each place of `GRID`, in the positive and the negative sense.

    A law on a resultant is `mirrored`. A law of two components is traced in the second, at a fixed `deflection`.
    """
    sides = []
    for sign in (1.0,) if mirrored else (1.0, -1.0):
        history = np.empty((len(GRID), len(params), law.components))
        history[..., 0] = 0.0 if deflection is None else deflection
        history[..., -1] = sign * GRID[:, None]
        sides.append(sign * femcore.trace(law, params, history)[0][..., -1].T)
    return np.stack([sides[0], sides[-1]], axis=1)


def curve_through(forces: Array) -> Curve:
    """From `[side, place]`, as `traced` gives them for one point."""
    positive = _corners(forces[0])
    return Curve(positive, positive if np.allclose(forces[0], forces[1], rtol=1e-9, atol=0.0) else _corners(forces[1]))


def _corners(sampled: Array) -> Corners:
    """A few points of a curve, adding the worst missed until all are close."""
    movement, force = _with_kinks(np.r_[0.0, GRID], np.r_[0.0, sampled])
    scale = np.maximum(np.maximum.accumulate(abs(force)), max(abs(sampled[_SMALL]), 1e-9 * abs(force).max(), 1e-300))
    kept = [0, len(force) - 1]
    while (missed := abs(np.interp(movement, movement[kept], force[kept]) - force)).any():
        if not (wide := missed > CLOSE * scale).any():
            break
        kept = sorted([*kept, int((missed * wide).argmax())])
    return tuple((float(f"{movement[at]:.7g}"), float(f"{force[at]:.7g}") + 0.0) for at in kept[1:])


def _with_kinks(movement: Array, force: Array) -> tuple[Array, Array]:
    """With the point added at which two straight pieces meet between samples, so that a table comes out exactly."""
    step = np.diff(movement)
    slope = np.diff(force) / step
    straight = abs(np.diff(slope)) <= 1e-7 * abs(slope).max()
    at = 2 + np.flatnonzero(straight[:-3] & ~straight[1:-2] & ~straight[2:-1] & straight[3:])
    before, across, after = slope[at - 1], slope[at], slope[at + 1]
    between = (before - across) * (across - after) > 0
    at, before, across, after = at[between], before[between], across[between], after[between]
    run = step[at] * (across - after) / (before - after)
    return np.insert(movement, at + 1, movement[at] + run), np.insert(force, at + 1, force[at] + before * run)

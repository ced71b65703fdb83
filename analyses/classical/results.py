"""The result that all three methods give.

A pile's results are taken along the load's direction projected normal to the pile's axis. Each `cross_` value is the
same quantity 90 degrees anticlockwise from it, seen from above. Distances run along the pile from its head.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .group import Pile, in_plan
from .joint import Array
from .shaft import Shape

_SHARES = np.linspace(0.0, 1.0, 65)
_SLACK = 1e-9  # of a pile's length, within which a distance is on a boundary


@dataclass(frozen=True)
class Profile:
    """Deflection y (m), slope y' (rad), moment EI y'' (kN m), shear EI y''' (kN) and soil reaction k y (kN/m).

    The reaction has the sign of the deflection that it resists.
    """

    distance: Array
    deflection: Array
    slope: Array
    moment: Array
    shear: Array
    reaction: Array
    cross_deflection: Array
    cross_slope: Array
    cross_moment: Array
    cross_shear: Array
    cross_reaction: Array


@dataclass(frozen=True)
class PileResult:
    """Head forces (kN, kN m; `axial` in compression), the joint, and the springs that the footing feels.

    With the footing's sway d and rotation a at the pile: shear = K1 d - K2 a and moment = -K3 d + K4 a. They include
    the joint, and are secants where anything is nonlinear. `joint_rotation` is the size of the resultant, rad.
    `fixity` is the head moment over that of a rigid joint under the same shear: 1 fixed, 0 pinned.
    `long_pile` says that the pile was taken as endless, and its tip condition ignored.
    """

    pile: Pile = field(repr=False)
    axial: float
    shear: float
    moment: float
    cross_shear: float
    cross_moment: float
    joint_rotation: float
    fixity: float
    past_last_corner: bool
    K1: float
    K2: float
    K3: float
    K4: float
    long_pile: bool
    _shape: Shape = field(repr=False, compare=False)

    def profile(self, distance: ArrayLike, side: Literal["above", "below"] = "below") -> Profile:
        """The pile at any distances from 0 to its length. On a boundary, the reaction is that of the soil on `side`."""
        at = np.array(distance, dtype=float).ravel()
        length = self.pile.length
        if not ((at >= -_SLACK * length) & (at <= (1 + _SLACK) * length)).all():
            raise ValueError(f"distances must lie on the pile, from 0 to {length:g} m")
        on_pile = np.minimum(np.maximum(at, 0.0), length)
        states = self._shape.states(on_pile)
        reaction = soil_reaction(self.pile, on_pile, states[:, 0], side)
        along, across = np.concatenate([states, reaction[:, None]], axis=1).T
        return Profile(at, *along, *across)

    def first_extreme(self, ground: float) -> tuple[float, float]:
        """The moment (kN m) and distance (m) at which shear first changes sign below `ground`, in m from the head.

        Where it never does, the largest moment below `ground`.
        """
        stations = np.append(ground, self._shape.stations[self._shape.stations > ground])
        moment, shear = self._shape.states(stations)[:, 2:, 0].T
        # Above the iteration's tolerance, so that a shear which should be nil is not given a sign.
        signed = np.flatnonzero(np.abs(shear) > 1e-7 * np.abs(shear).max())
        changes = np.flatnonzero(np.diff(np.sign(shear[signed])))
        if changes.size:
            upper, lower = signed[changes[0] : changes[0] + 2]
            sign = np.sign(shear[upper])
            at = _zero(lambda at: sign * self._shape.states(at)[:, 3, 0], stations[upper], stations[lower])
        else:
            at = float(stations[np.abs(moment).argmax()])
        return float(self._shape.states(np.array([at]))[0, 2, 0]), at

    @cached_property
    def peak_moment_at(self) -> float:
        """Distance (m) to the first extreme of moment below the first soil that resists."""
        return self.first_extreme(self.pile.free_length)[1]

    @property
    def peak_moment(self) -> float:
        """The moment at `peak_moment_at`, kN m."""
        return float(self.profile(self.peak_moment_at).moment[0])

    @cached_property
    def largest_moment_at(self) -> float:
        """Distance (m) to the largest resultant moment anywhere on the pile, head and tip included."""

        def growth(at: Array) -> Array:
            states = self._shape.states(at)
            return (states[:, 2] * states[:, 3]).sum(axis=1)

        stations = np.append(0.0, self._shape.stations)
        moment, shear = self._shape.states(stations)[:, 2:].transpose(1, 0, 2)
        sizes = np.hypot(*moment.T)
        rising = (moment * shear).sum(axis=1) > 0
        # The stations are close, so a peak beside a small moment cannot be the largest.
        turns = rising[:-1] & ~rising[1:] & (np.maximum(sizes[:-1], sizes[1:]) > 0.5 * sizes.max())
        peaks = [_zero(growth, stations[i], stations[i + 1]) for i in np.flatnonzero(turns)]
        candidates = np.array([0.0, *peaks, stations[sizes.argmax()]])
        return float(candidates[np.hypot(*self._shape.states(candidates)[:, 2].T).argmax()])

    @property
    def largest_moment(self) -> float:
        """The size of the moment at `largest_moment_at`, kN m: the demand on a round section."""
        return math.hypot(*self._shape.states(np.array([self.largest_moment_at]))[0, 2])


@dataclass(frozen=True, eq=False)
class Result:
    """The group at `factor` times the load.

    `displacement` is the footing's ux, uy, uz (m, z up) and right-handed rx, ry, rz (rad) at the origin.
    `stiffness` (6, 6) is the piles' matrix for the same freedoms, assembled from K1 to K4 and Kv.
    """

    method: str
    factor: float
    direction: float
    displacement: Array
    stiffness: Array
    piles: tuple[PileResult, ...]
    _tangent: Callable[[], Array] = field(repr=False)

    @property
    def tangent(self) -> Array:
        """The matrix (6, 6) for a small further load. It equals `stiffness` where everything is linear."""
        whole = self._tangent()
        tangent = whole[:6, :6].copy()
        for start in range(6, len(whole), 2):
            joint = slice(start, start + 2)
            tangent -= whole[:6, joint] @ np.linalg.pinv(whole[joint, joint]) @ whole[joint, :6]
        return tangent

    @property
    def sway(self) -> float:
        return float(self.displacement[:3] @ in_plan(self.direction))

    @property
    def cross_sway(self) -> float:
        return float(self.displacement[:3] @ in_plan(self.direction + 90))

    @property
    def settlement(self) -> float:
        return 0.0 - float(self.displacement[2])

    @property
    def rotation(self) -> float:
        """Positive the way a positive M turns."""
        return float(self.displacement[3:] @ in_plan(self.direction + 90))

    @property
    def cross_rotation(self) -> float:
        return float(self.displacement[3:] @ in_plan(self.direction + 180))

    @property
    def twist(self) -> float:
        return float(self.displacement[5])

    @property
    def plane_stiffness(self) -> Array:
        """The matrix (3, 3) from sway, settlement and rotation to H, V and M, with the other three freedoms held."""
        plane = np.zeros((3, 6))
        plane[0, :3], plane[1, 2], plane[2, 3:] = in_plan(self.direction), -1.0, in_plan(self.direction + 90)
        return plane @ self.stiffness @ plane.T


def soil_reaction(pile: Pile, distance: Array, deflection: Array, side: Literal["above", "below"]) -> Array:
    """The soil's (kN/m) for `deflection[place, plane]`. On a boundary, it is that of the soil on `side`."""
    boundaries = pile.boundaries
    index = boundaries[1:-1].searchsorted(distance + {"above": -_SLACK, "below": _SLACK}[side] * boundaries[-1])
    linear = [(0.0, 0.0) if callable(one.modulus) else (one.modulus, one.gradient) for one in pile.stretches]
    modulus, gradient = np.array(linear, float)[index].T
    secant = modulus + gradient * (distance - boundaries[index])
    for i, stretch in enumerate(pile.stretches):
        if callable(stretch.modulus) and (own := index == i).any():
            secant[own] = stretch.secant(distance[own], np.hypot(*deflection[own].T))
    return secant[:, None] * deflection


def _zero(function: Callable[[Array], Array], low: float, high: float) -> float:
    """Where `function`, positive at `low` and not at `high`, first vanishes."""
    for _ in range(3):
        at = low + (high - low) * _SHARES
        values = function(at)
        past = values <= 0
        past[-1] = True
        i = max(int(past.argmax()), 1)
        low, high = at[i - 1], at[i]
    drop = values[i - 1] - values[i]
    return float(low + (high - low) * min(max(values[i - 1] / drop, 0), 1)) if drop > 0 else float(low)

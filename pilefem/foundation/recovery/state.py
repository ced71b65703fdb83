"""The state of a foundation at one step, in the signs of the results, whichever method found it."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from femcore.arrays import Array

# Each also has a cross component, 90 degrees anticlockwise of the load.
PROFILE_UNITS = {"deflection": "m", "rotation": "rad", "moment": "kN m", "shear": "kN", "reaction": "kN/m"}


class Stations(NamedTuple):
    """Where a profile is given, in m from the head, with the soil's `limit` there (kN/m; inf for none).

    A boundary between two soils comes twice, once for the soil above and once for the soil below.
    """

    distance: Array
    limit: Array


class PileState(NamedTuple):
    """`profile` has `[station, along or across]` for each of `PROFILE_UNITS`. The reaction resists the deflection.

    `peak_moment` is the first extreme in the ground, along the load and with its sign. `max_moment` and `max_shear`
    are the largest resultants anywhere, head included. Units are kN and m; `..._at` is a distance from the head.
    A compressible pile has `lengthwise` series too: its axial force, its settlement and the friction on it.
    """

    stations: Stations
    axial: float
    joint_rotation: float
    profile: dict[str, Array]
    peak_moment: float
    peak_moment_at: float
    max_moment: float
    max_moment_at: float
    max_shear: float
    lengthwise: Mapping[str, Array] = {}


class Contact(NamedTuple):
    """The force (kN) on the ground under the footing, its largest pressure (kPa), and the share in contact."""

    force: float
    pressure: float
    share: float


class BeamForces(NamedTuple):
    """For each beam of a grillage: `[beam, end]` its place (x, y), settlement (m) and sagging moment (kN m); and its
    shear (kN), the rise of that moment from the first end to the second for each metre, and torque (kN m)."""

    ends: Array
    settlement: Array
    moment: Array
    shear: Array
    torque: Array


class State(NamedTuple):
    """The values of `loading.FOOTING_MOVEMENTS`, and every pile in pile order."""

    footing: Array
    piles: list[PileState]
    pier: PileState | None = None  # from its top down; `axial` and the joint are at its base
    contact: Contact | None = None
    beams: BeamForces | None = None

    def largest_rotation(self) -> float:
        """Anywhere in the piles, along or across the load, in rad."""
        distinct = {id(pile.profile): pile.profile["rotation"] for pile in self.piles}
        return float(abs(np.concatenate([*distinct.values()])).max()) if distinct else 0.0


class History(NamedTuple):
    """`axial[step, pile]`, and `profile[name][step, station, along or across]` over all piles in turn."""

    axial: Array
    profile: dict[str, Array]

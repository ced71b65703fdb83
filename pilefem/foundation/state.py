"""The state of a foundation at one step, in the signs of the results, whichever method found it."""

from dataclasses import dataclass
from typing import NamedTuple

from femcore.arrays import Array

# Each also has a cross component, 90 degrees anticlockwise of the load.
PROFILE_UNITS = {"deflection": "m", "rotation": "rad", "moment": "kN m", "shear": "kN", "reaction": "kN/m"}


class Stations(NamedTuple):
    """Where a profile is given, in m from the head, with the soil's `limit` there (kN/m; inf for none).

    A boundary between two soils comes twice, once for the soil above and once for the soil below.
    """

    distance: Array
    limit: Array


@dataclass(frozen=True)
class PileState:
    """`profile` has `[station, along or across]` for each of `PROFILE_UNITS`. The reaction resists the deflection."""

    stations: Stations
    axial: float
    joint_rotation: float
    profile: dict[str, Array]
    peak_moment: float
    peak_moment_at: float


class State(NamedTuple):
    """The values of `loading.FOOTING`, and every pile in pile order."""

    footing: Array
    piles: list[PileState]


class History(NamedTuple):
    """`axial[step, pile]`, and `profile[name][step, station, along or across]` over all piles in turn."""

    axial: Array
    profile: dict[str, Array]

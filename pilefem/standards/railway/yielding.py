"""The three conditions under which a pile foundation has yielded."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pilefem.errors import InputError
from pilefem.standards.railway.groups import lines
from pilefem.standards.working import Derived

Events = Sequence[float | None]


@dataclass(frozen=True)
class YieldPoint:
    """Where on the pushover it happens, in the events' own measure, why, and the piles that have got there by then."""

    at: Derived
    cause: str
    piles: tuple[int, ...]


def reached(count: int, **events: Events) -> dict[str, list[float]]:
    """Each list with inf for an event that never comes."""
    for name, times in events.items():
        if len(times) != count or not all(time is None or math.isfinite(time) for time in times):
            raise InputError.at(name, f"needs one entry for each of the {count} piles: a finite number, or None")
    return {name: [math.inf if time is None else time for time in times] for name, times in events.items()}


def earliest(
    times: Mapping[str, list[float]], conditions: Mapping[str, tuple[Sequence[int], int, str]]
) -> YieldPoint | None:
    """The first condition met. Each is (the piles that count, how many of them it takes, its words)."""
    met = {
        cause: sorted(times[cause][i] for i in piles)[needed - 1] for cause, (piles, needed, _) in conditions.items()
    }
    cause = min(met, key=met.__getitem__)
    if math.isinf(met[cause]):
        return None
    piles, _, words = conditions[cause]
    at = Derived("yield", met[cause], "", words, {name: time for name, time in met.items() if time < math.inf})
    return YieldPoint(at, cause, tuple(i for i in piles if times[cause][i] <= at.value))


def half_of_piles(heads: ArrayLike, push: ArrayLike) -> tuple[list[int], int]:
    """The piles that count, which leaves out the centre one of an odd number of rows, and half their number."""
    row, positions = lines(heads, push)
    centre = len(positions) // 2 if len(positions) % 2 and len(positions) > 1 else -1
    counted = np.flatnonzero(row != centre).tolist()
    return counted, math.ceil(len(counted) / 2)


def foundation_yield(
    heads: ArrayLike, push: ArrayLike, *, bearing: Events, uplift: Events, bending: Events
) -> YieldPoint | None:
    """The first of: an outermost pile at its bearing limit, half the piles at their uplift limit, half of them yielded.

    `heads` are the piles' (x, y) and `push` is the load's plan vector. Each list gives, for each pile, where it first
    reached that state, or None. Any measure that only grows along the pushover serves: the sway, or a rising factor.
    The result is None where no condition is met.
    """
    row, positions = lines(heads, push)
    outermost = np.flatnonzero((row == 0) | (row == len(positions) - 1)).tolist()
    counted, half = half_of_piles(heads, push)
    conditions = {
        "bearing": (outermost, 1, "an outermost pile reaches its bearing limit"),
        "uplift": (counted, half, "half the piles reach their uplift limit"),
        "bending": (counted, half, "half the piles yield in bending"),
    }
    return earliest(reached(len(row), bearing=bearing, uplift=uplift, bending=bending), conditions)

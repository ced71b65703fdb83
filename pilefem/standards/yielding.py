"""The first of several conditions that the piles of a pushover meet."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pilefem.errors import InputError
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

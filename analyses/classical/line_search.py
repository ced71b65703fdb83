"""How much of a Newton step to take."""

from collections.abc import Callable
from typing import TypeVar

State = TypeVar("State")


def line_search(trial: Callable[[float], tuple[float, State]], first_slope: float) -> State:
    """The state near the least energy along a step.

    `trial` maps a fraction of the step to the energy's slope there and the state; `first_slope` is the slope at 0.
    """
    slope, state = trial(1.0)
    allowed = 0.5 * abs(first_slope)
    if slope <= allowed or first_slope >= 0:
        return state
    low, low_slope, high, high_slope = 0.0, first_slope, 1.0, slope
    for _ in range(30):
        # Kept off the ends, where false position stalls at a sharp corner.
        fraction = low + (high - low) * min(max(low_slope / (low_slope - high_slope), 0.1), 0.9)
        slope, state = trial(fraction)
        if abs(slope) <= allowed:
            break
        if slope < 0:
            low, low_slope = fraction, slope
        else:
            high, high_slope = fraction, slope
    return state

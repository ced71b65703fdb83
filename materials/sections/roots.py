"""A bracketing root finder, here because importing scipy.optimize costs more than a hundred sections do."""

from collections.abc import Callable


def find_root(function: Callable[[float], float], low: float, high: float) -> float:
    """A zero of a continuous function that changes sign from `low` to `high`, to 1e-12 of that range.

    Chandrupatla's method: inverse quadratic interpolation where three points allow it, else bisection.
    """
    tolerance = 1e-12 * abs(high - low)
    a, fa, b, fb = low, function(low), high, function(high)
    if not fa * fb <= 0:
        raise ValueError(f"no change of sign between {low:g} and {high:g}")
    share = 0.5
    while fa != 0 and fb != 0 and abs(b - a) > 2 * tolerance:
        margin = tolerance / abs(b - a)
        x = a + min(max(share, margin), 1 - margin) * (b - a)
        if x in (a, b):
            break
        fx = function(x)
        # The newest point is a, the bracket's other end b, and the point just dropped c.
        if (fx > 0) == (fa > 0):
            c, fc = a, fa
        else:
            c, fc, b, fb = b, fb, a, fa
        a, fa = x, fx
        along = (a - b) / (c - b)
        rise = (fa - fb) / (fc - fb)
        share = 0.5
        if rise**2 < along and (1 - rise) ** 2 < 1 - along:
            share = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
    return a if abs(fa) < abs(fb) else b

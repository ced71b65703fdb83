"""A power law between an initial line and a limit."""

import numpy as np

from femcore import vector_law
from femcore.arrays import Array
from materials.plastic import ON_LIMIT
from materials.sliders import give, keep, norm, pair, plus, radial, slider

SLIDERS = 10  # each slips at twice the deformation of the one before


def _initial_line(params: Array) -> Array:
    k, c, n, pu = params.T
    with np.errstate(all="ignore"):
        return np.where((k > 0) & (c > 0) & (pu > 0), np.minimum((c / k) ** (1 / (1 - n)), pu / k), np.inf)


@vector_law(params=("k", "c", "n", "pu"), states=1 + SLIDERS, linear_range=_initial_line)
def power_law(deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array) -> None:
    """p = min(k y, c y^n, pu) under a rising deflection y (m), with k finite and 0 < n < 1. pu may be infinite.

    It unloads as `soil_spring` does. State: the largest deflection so far, and the slips.
    """
    k = params[0]
    c = params[1]
    n = params[2]
    pu = params[3]
    planes = len(deformation)
    if not (0.0 < n < 1.0 and k < np.inf):
        raise ValueError("power_law needs a finite k and 0 < n < 1")
    x, y = pair(deformation, 0, planes)
    size = norm(x, y, planes)
    reach = max(size, state[0])
    for i in range(len(trial)):
        trial[i] = state[i]
    if min(k, c, pu) <= 0.0:
        give((0.0, 0.0, 0.0, 0.0, 0.0), force, tangent)
        return
    curved = c * reach**n
    if k * reach <= min(curved, pu):
        give((k * x, k * y, k, k, 0.0), force, tangent)
        return
    keep(trial, 0, planes, reach, 0.0)
    last = max((pu / c) ** (1.0 / n), pu / k)
    bound = max((c / k) ** (1.0 / (1.0 - n)), min(last, 1.0) / 2.0 ** (SLIDERS - 1))
    # The sliders up to each bound together hold what the tangent there cuts off the force axis.
    intercept = (1.0 - n) * c * bound**n
    growth = 2.0**n
    held = 0.0
    total = (0.0, 0.0, 0.0, 0.0, 0.0)
    for i in range(SLIDERS):
        if bound >= last or i == SLIDERS - 1:
            bound = last
            intercept = pu
        if bound >= reach:
            break
        total = plus(total, (intercept - held) / bound, slider(x, y, bound, state, trial, planes * (1 + i), planes))
        held = intercept
        bound = 2.0 * bound
        intercept = growth * intercept
    secant = (min(curved, pu) - held) / reach
    slope = (n * curved / reach if curved < pu else 0.0) if size > state[0] * ON_LIMIT else secant
    give(plus(total, 1.0, radial(x, y, size, secant, slope)), force, tangent)

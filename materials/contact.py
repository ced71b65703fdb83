"""A spring that bears but does not pull."""

from femcore import law
from femcore.arrays import Array
from materials.plastic import ON_LIMIT


@law(params=("k", "limit"), states=1)
def no_tension(deformation: float, params: Array, state: Array, trial: Array) -> tuple[float, float]:
    """force = k (deformation - set), between zero and a limit that may be infinite. Positive is compression.

    After lifting off, it bears again where it left. State: the set, which grows at the limit. Use it along one axis.
    """
    force = params[0] * (deformation - state[0])
    if force > params[1] * ON_LIMIT:
        trial[0] = deformation - params[1] / params[0]
        return params[1], 0.0
    trial[0] = state[0]
    return (force, params[0]) if force >= 0.0 else (0.0, 0.0)

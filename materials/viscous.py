"""Laws that depend on rate."""

from femcore import rate_law
from femcore.arrays import Array


@rate_law(params=("c",))
def dashpot(
    deformation: float, rate: float, interval: float, params: Array, state: Array, trial: Array
) -> tuple[float, float, float]:
    """force = c x rate of deformation, with c in kN s/m on a spring."""
    return params[0] * rate, 0.0, params[0]

"""A law for soil that stiffens as it is pushed, such as liquefied sand."""

from femcore import vector_law
from femcore.arrays import Array
from materials.plastic import ON_LIMIT
from materials.sliders import give, keep, norm, pair, radial


@vector_law(params=("pu", "yu", "n", "straight"), states=1, linear_range=lambda params: params[:, 1] * params[:, 3])
def stiffening(deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array) -> None:
    """force = pu (|y - slip| / yu)^n, which slips at pu. It is a line up to the share `straight` of yu.

    It unloads along the same curve, so it is soft again wherever its force is small. State: the slip.
    """
    pu = params[0]
    yu = params[1]
    n = params[2]
    straight = params[3]
    planes = len(deformation)
    x, y = pair(deformation, 0, planes)
    slip_x, slip_y = pair(state, 0, planes)
    ux, uy = x - slip_x, y - slip_y
    size = norm(ux, uy, planes)
    if size > yu * ON_LIMIT:
        secant = pu / size
        slope = 0.0
        slip_x, slip_y = x - ux * yu / size, y - uy * yu / size
    else:
        secant = pu / yu * max(size / yu, straight) ** (n - 1.0)
        slope = n * secant if size > straight * yu else secant
    keep(trial, 0, planes, slip_x, slip_y)
    give(radial(ux, uy, size, secant, slope), force, tangent)

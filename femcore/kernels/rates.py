"""A law of rate in the vector form that the solver calls. `inner` is replaced by the law when each is compiled.

The rate is the slope, at the step's end, of the parabola through the last three deformations. That is of second order,
as Newmark's velocity is, but does not ring where the ground's movement has a kink or a point has no mass.

The last parameter is the step's length (s), which is zero in a static analysis. The state starts with the length of
the step before, and then has the deformation and its mean rate over that step for each plane.
"""

import math
from typing import Any

from femcore.arrays import Array
from femcore.kernels.resultant import NX, NY, OWN, SCALAR

inner: Any = None
slowly: Any = None  # `at_no_rate` on the resultant of two planes


def _rate(deformation: Array, plane: int, interval: float, state: Array, trial: Array) -> tuple[float, float]:
    """The rate in one plane, and its slope against the deformation."""
    at = 1 + 2 * plane
    trial[0] = interval
    trial[at] = deformation[plane]
    trial[at + 1] = 0.0
    if interval == 0.0:
        return 0.0, 0.0
    ahead = interval / (interval + state[0])
    mean = (deformation[plane] - state[at]) / interval
    trial[at + 1] = mean
    return mean + ahead * (mean - state[at + 1]), (1.0 + ahead) / interval


def in_one_plane(deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array) -> None:
    last = len(params) - 1
    rate, growth = _rate(deformation, 0, params[last], state, trial)
    force[0], stiffness, damping = inner(deformation[0], rate, params[last], params[:last], state[3:], trial[3:])
    tangent[0, 0] = stiffness + (growth * damping if growth else 0.0)


def at_no_rate(deformation: float, params: Array, state: Array, trial: Array) -> tuple[float, float]:
    last = len(params) - 1
    force, stiffness, _ = inner(deformation, 0.0, params[last], params[:last], state, trial)
    return force, stiffness


def on_resultant(deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array) -> None:
    """The force at no rate acts as any law's does, along a unit vector n. What the speed adds acts along the velocity.

    In one plane that is the scalar law exactly, and so it is on any path for a linear spring beside a dashpot.
    """
    last = len(params) - 1
    vx, growth = _rate(deformation, 0, params[last], state, trial)
    vy, _ = _rate(deformation, 1, params[last], state, trial)
    kept = state[5:]
    written = trial[5:]
    slowly(deformation, params, kept, written, force, tangent)
    if not growth:
        return
    if len(kept):
        along, nx, ny = written[SCALAR], written[NX], written[NY]
    else:
        along = math.sqrt(deformation[0] ** 2 + deformation[1] ** 2)
        nx, ny = (deformation[0] / along, deformation[1] / along) if along else (1.0, 0.0)
    rate = math.copysign(math.sqrt(vx * vx + vy * vy), vx * nx + vy * ny)
    slow, slow_stiffness, _ = inner(along, 0.0, params[last], params[:last], kept[OWN:], written[OWN:])
    fast, stiffness, damping = inner(along, rate, params[last], params[:last], kept[OWN:], written[OWN:])
    secant = (fast - slow) / rate if rate else damping
    mx, my = (vx / rate, vy / rate) if rate else (nx, ny)
    force[0] += secant * vx
    force[1] += secant * vy
    bend = growth * (damping - secant)
    coupling = stiffness - slow_stiffness  # its share of the tangent is made symmetric
    tangent[0, 0] += growth * secant + bend * mx * mx + coupling * mx * nx
    tangent[1, 1] += growth * secant + bend * my * my + coupling * my * ny
    tangent[0, 1] += bend * mx * my + 0.5 * coupling * (mx * ny + my * nx)
    tangent[1, 0] = tangent[0, 1]

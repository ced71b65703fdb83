"""Pieces shared by laws that act on the resultant of one or two planes. They are compiled as part of those laws.

A response is the tuple (fx, fy, kxx, kyy, kxy): a force and its symmetric tangent. In one plane, y is zero.
"""

import math

from femcore.arrays import Array
from materials.plastic import ON_LIMIT

Response = tuple[float, float, float, float, float]


def pair(values: Array, at: int, planes: int) -> tuple[float, float]:
    return values[at], values[at + 1] if planes > 1 else 0.0


def keep(trial: Array, at: int, planes: int, x: float, y: float) -> None:
    trial[at] = x
    if planes > 1:
        trial[at + 1] = y


def norm(x: float, y: float, planes: int) -> float:
    return math.sqrt(x * x + y * y) if planes > 1 else abs(x)


def plus(one: Response, scale: float, other: Response) -> Response:
    return (
        one[0] + scale * other[0],
        one[1] + scale * other[1],
        one[2] + scale * other[2],
        one[3] + scale * other[3],
        one[4] + scale * other[4],
    )


def radial(x: float, y: float, size: float, secant: float, slope: float) -> Response:
    """A force of secant x (x, y), whose size grows with `slope` along that vector."""
    bend = (slope - secant) / (size * size) if size > 1e-150 else 0.0
    return secant * x, secant * y, secant + bend * x * x, secant + bend * y * y, bend * x * y


def slider(x: float, y: float, bound: float, state: Array, trial: Array, at: int, planes: int) -> Response:
    """A spring of unit stiffness that slips once it is stretched by `bound`. Its slip is the state from `at`."""
    slip_x, slip_y = pair(state, at, planes)
    sx, sy = x - slip_x, y - slip_y
    size = norm(sx, sy, planes)
    if size <= bound * ON_LIMIT:
        keep(trial, at, planes, slip_x, slip_y)
        return sx, sy, 1.0, 1.0, 0.0
    response = radial(sx, sy, size, bound / size, 0.0) if planes > 1 else (math.copysign(bound, sx), 0.0, 0.0, 0.0, 0.0)
    keep(trial, at, planes, x - response[0], y - response[1])
    return response


def give(response: Response, force: Array, tangent: Array) -> None:
    force[0], tangent[0, 0] = response[0], response[2]
    if len(force) > 1:
        force[1], tangent[1, 1], tangent[0, 1], tangent[1, 0] = response[1], response[3], response[4], response[4]

"""The one law behind every p-y, t-z and Q-z curve. `materials.soil_rows` builds its parameters."""

import math

import numpy as np

from femcore import vector_law
from femcore.arrays import Array
from materials.plastic import ON_LIMIT
from materials.sliders import Response, give, keep, norm, pair, plus, radial, slider

# A row starts with these. The backbone is a TABLE of corners, PU tanh(K y/PU), or the POWER curve
# min(K y, C y^N up to LINE_FROM and then a line of LINE_SLOPE, PU).
KIND, K, C, N, LINE_FROM, LINE_SLOPE, PU, LINEAR, SCALE, GAP, ONE_SIDED, FACE_FROM, FACE_SLOPE, SOFT_FROM = range(14)
HEAD = 14
TABLE, POWER, TANH = range(3)
# Then come corners: a deflection, the stiffness of the slider that slips there, and the force without and with
# softening. Unused ones lie at infinity.
AT, STIFFNESS, INTACT, SOFTENED = range(4)
CORNER = 4
# The state, in units of one number a plane: the largest deflection, the cavity's centre and radius, and the slips.
REACH, CENTRE, RADIUS, SLIPS = range(4)


def on_corners(params: Array, column: int, size: float) -> tuple[float, float]:
    """The force and slope on straight lines between the corners, flat past the last."""
    before, force = 0.0, 0.0
    for at in range(HEAD, len(params), CORNER):
        if size <= params[at] * ON_LIMIT and params[at] > before:
            slope = (params[at + column] - force) / (params[at] - before)
            return force + slope * (size - before), slope
        before, force = params[at], params[at + column]
    return force, 0.0


def _intact(params: Array, size: float) -> tuple[float, float]:
    """The backbone and its slope, without softening."""
    k = params[K]
    pu = params[PU]
    if size <= params[LINEAR]:
        return k * size, k
    if params[KIND] == TABLE:
        return on_corners(params, INTACT, size)
    if params[KIND] == TANH:
        share = math.tanh(k * size / pu)
        return pu * share, k * (1.0 - share * share)
    force = params[C] * min(size, params[LINE_FROM]) ** params[N]
    slope = params[N] * force / size
    if size > params[LINE_FROM]:
        force, slope = force + params[LINE_SLOPE] * (size - params[LINE_FROM]), params[LINE_SLOPE]
    return (force, slope) if force < pu else (pu, 0.0)


def _closed(x: float, y: float, size: float, params: Array, state: Array, trial: Array, planes: int) -> Response:
    """Soil that stays in touch: the sliders, and a spring that makes up the rest of the backbone."""
    reach = max(size, state[REACH])
    table = params[KIND] == TABLE
    along = size if table else reach
    rest, slope = _intact(params, along)
    total = (0.0, 0.0, 0.0, 0.0, 0.0)
    for i in range((len(params) - HEAD) // CORNER):
        bound = params[HEAD + CORNER * i + AT]
        stiffness = params[HEAD + CORNER * i + STIFFNESS]
        if bound * ON_LIMIT >= reach:
            break
        total = plus(total, stiffness, slider(x, y, bound, state, trial, planes * (SLIPS + i), planes))
        rest -= stiffness * min(along, bound)
        if along <= bound * ON_LIMIT:
            slope -= stiffness
    secant = rest / along if along > 1e-150 else slope
    if not table and size <= state[REACH] * ON_LIMIT:
        slope = secant
    return plus(total, 1.0, radial(x, y, size, secant, slope))


def _gapping(x: float, y: float, size: float, params: Array, state: Array, trial: Array, planes: int) -> Response:
    """Soil that is left behind: a round cavity, of which only the side that is pushed moves."""
    cx, cy = pair(state, planes * CENTRE, planes)
    ux, uy = x - cx, y - cy
    distance = norm(ux, uy, planes)
    pressed = distance - state[planes * RADIUS]
    if pressed < 0.0:
        return 0.0, 0.0, 0.0, 0.0, 0.0
    if pressed <= params[FACE_FROM]:
        force, slope = _intact(params, pressed)
    else:
        force, slope = params[FACE_SLOPE] * pressed, params[FACE_SLOPE]
        most, rising = _intact(params, size)
        if force > most * ON_LIMIT:
            force, slope = most, rising * (ux * x + uy * y) / (distance * size)
            half = 0.5 * (pressed - most / params[FACE_SLOPE])
            keep(trial, planes * CENTRE, planes, cx + half * ux / distance, cy + half * uy / distance)
            trial[planes * RADIUS] += half
    return radial(ux, uy, distance, force / distance if distance > 1e-150 else slope, slope)


def _linear_range(params: Array) -> Array:
    return np.where(params[:, ONE_SIDED] == 0.0, params[:, LINEAR], 0.0)


def _states(params: int) -> int:
    if params < HEAD + CORNER or (params - HEAD) % CORNER:
        raise ValueError("the law soil_spring takes the `params` of a SoilSprings, such as materials.matlock returns")
    return SLIPS + (params - HEAD) // CORNER


@vector_law(states=_states, linear_range=_linear_range)
def soil_spring(deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array) -> None:
    """Soil that follows its backbone B exactly while the deflection grows, and loses energy in cycles.

    force = sum of ki (y - slip i) + a remainder, with |y - slip i| <= yi. The sliders up to yi together hold what the
    tangent to B there cuts off the force axis. A formula's remainder unloads toward the origin; a table's is elastic,
    and zero if the table is concave. Softening scales the whole by the share of strength left at the largest deflection
    so far. On a path that turns, the tangent leaves out the unsymmetric part that softening or a gap gives.
    """
    planes = len(deformation)
    x, y = pair(deformation, 0, planes)
    size = norm(x, y, planes)
    for i in range(len(trial)):
        trial[i] = state[i]
    if params[ONE_SIDED] != 0.0 and planes > 1:
        raise ValueError("a tip's curve acts along one axis")
    total = (0.0, 0.0, 0.0, 0.0, 0.0)
    if params[ONE_SIDED] != 0.0 and x < 0.0:
        give(total, force, tangent)
        return
    reach = max(size, state[REACH])
    scale = params[SCALE]
    gap = params[GAP]
    if reach <= params[LINEAR]:
        give(plus(total, scale * params[K], (x, y, 1.0, 1.0, 0.0)), force, tangent)
        return
    trial[REACH] = reach
    if gap < 1.0:
        total = plus(total, scale * (1.0 - gap), _closed(x, y, size, params, state, trial, planes))
    if gap > 0.0:
        total = plus(total, scale * gap, _gapping(x, y, size, params, state, trial, planes))
    if reach > params[SOFT_FROM]:
        intact, rising = on_corners(params, INTACT, reach)
        softened, falling = on_corners(params, SOFTENED, reach)
        left = softened / intact
        loss = 0.0
        if size > state[REACH] * ON_LIMIT:
            loss = (falling - left * rising) / intact * (total[0] * x + total[1] * y) / size
        total = plus(radial(x, y, size, 0.0, loss), left, total)
    give(total, force, tangent)

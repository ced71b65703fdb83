"""Clough's and Takeda's rules: unloading that softens with ductility, and reloading toward the furthest point yet."""

from collections.abc import Sequence

import numpy as np

from femcore import vector_law
from femcore.arrays import Array
from materials.plastic import ON_LIMIT
from materials.sliders import give, keep, norm, pair, radial
from materials.tables import multilinear_params

# A row starts with these; the skeleton's corners follow as (deformation, force), and it is flat past the last.
EXPONENT, PIVOT, PIVOT_FORCE, YIELD, STEEPEST, HEAD = range(6)
# The state, in units of one number a plane: the deformation at which force would be zero; the force from which
# unloading began; the centre and growth of a circle round all deformations so far; the unloading slope; 1 after yield.
SET, ANCHOR, CENTRE, GROWTH, SLOPE, YIELDED = range(6)
_FAR = 1e30  # a multiple of a skeleton's last deformation that nothing reaches


def _skeleton(params: Array, size: float) -> tuple[float, float]:
    before, force = 0.0, 0.0
    for at in range(HEAD, len(params), 2):
        if size <= params[at]:
            slope = (params[at + 1] - force) / (params[at] - before)
            return force + slope * (size - before), slope
        before, force = params[at], params[at + 1]
    return force, 0.0


def _unloading(params: Array, peak: float) -> float:
    knee = min(peak, params[YIELD])
    slope = (_skeleton(params, knee)[0] + params[PIVOT_FORCE]) / (knee + params[PIVOT])
    if peak > knee:
        slope *= (knee / peak) ** params[EXPONENT]
    # Any flatter than the secant, and a cycle would give out energy.
    return max(slope, _skeleton(params, peak)[0] / peak)


def _reloading(params: Array, start: float, held: float, peak: float, size: float) -> tuple[float, float]:
    """From the point (start, held) straight to the skeleton at `peak`, and then along it."""
    target = _skeleton(params, peak)[0]
    if size < peak:
        slope = max(target - held, 0.0) / (peak - start)
        force = held + slope * (size - start)
    else:
        force, slope = _skeleton(params, size)
        # A force turned from a stronger side stays as it is until the skeleton catches up, or falls with it.
        if held > max(force, target) * ON_LIMIT:
            force, slope = (held, 0.0) if force >= target else (force + held - target, slope)
    # On a path that turns, the start can lie at the peak's deformation without its force. The force must not jump.
    most = held + params[STEEPEST] * (size - start)
    return (most, params[STEEPEST]) if force > most * ON_LIMIT else (force, slope)


def _states(params: int) -> int:
    if params < HEAD + 2 or (params - HEAD) % 2:
        raise ValueError("the law peak_oriented takes rows from clough_params or takeda_params")
    return 6


@vector_law(states=_states, linear_range=lambda params: params[:, HEAD])
def peak_oriented(deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array) -> None:
    """A member that unloads in a line to zero force, then heads for the furthest point yet reached on the other side.

    That point is at least the first corner, and at least yield once either side has yielded. After partial unloading
    it goes back up the same line. See `clough_params` and `takeda_params`.

    In two planes the force lies along the deformation less its set, and the rules act along that direction. On a path
    that turns, unloading is made as much steeper as it must be to give out no energy, and the tangent
    leaves out its unsymmetric part.
    """
    planes = len(deformation)
    first = params[HEAD]
    x, y = pair(deformation, 0, planes)
    for i in range(len(trial)):
        trial[i] = state[i]
    fresh = state[planes * SLOPE] == 0.0
    unloading = params[HEAD + 1] / first if fresh else state[planes * SLOPE]
    set_x, set_y = pair(state, planes * SET, planes)
    anchor_x, anchor_y = pair(state, planes * ANCHOR, planes)
    ux, uy = x - set_x, y - set_y
    stretch = norm(ux, uy, planes)
    held = max(anchor_x * ux + anchor_y * uy, 0.0) / stretch if stretch > 0.0 else 0.0
    if unloading * stretch <= held * ON_LIMIT or (fresh and stretch <= first * ON_LIMIT):
        give(radial(ux, uy, stretch, unloading, unloading), force, tangent)
        return
    nx, ny = ux / stretch, uy / stretch
    cx, cy = pair(state, planes * CENTRE, planes)
    radius = first + state[planes * GROWTH]
    along = x * nx + y * ny
    peak = max(cx * nx + cy * ny + radius, state[planes * YIELDED] * params[YIELD])
    size, slope = _reloading(params, along - stretch + held / unloading, held, peak, along)
    give(radial(ux, uy, stretch, size / stretch, slope), force, tangent)

    # Twice the energy that is stored or put in. Unloading must not give back more, as it could on a path that turns.
    energy = held * held / unloading + (held + size) * (stretch - held / unloading)
    unloading = max(_unloading(params, max(peak, along)), size * size / energy if energy > 0.0 else 0.0)
    keep(trial, planes * SET, planes, x - size * nx / unloading, y - size * ny / unloading)
    keep(trial, planes * ANCHOR, planes, size * nx, size * ny)
    trial[planes * SLOPE] = unloading
    if norm(x, y, planes) > params[YIELD] * ON_LIMIT:
        trial[planes * YIELDED] = 1.0
    distance = norm(x - cx, y - cy, planes)
    if distance > radius:
        half = 0.5 * (distance - radius)
        keep(trial, planes * CENTRE, planes, cx + half * (x - cx) / distance, cy + half * (y - cy) / distance)
        trial[planes * GROWTH] += half


def _rows(
    tables: Sequence[tuple[Sequence[float], Sequence[float]]],
    yield_corner: int | Sequence[int | None] | None,
    exponent: float,
    pivots: bool,
) -> Array:
    if not 0 <= exponent <= 1:
        raise ValueError(f"the unloading exponent must lie from 0 to 1, not {exponent}")
    multilinear_params(*tables)  # for its checks
    corners = yield_corner if isinstance(yield_corner, Sequence) else [yield_corner] * len(tables)
    width = max(len(table[0]) for table in tables) + 1
    rows = np.empty((len(tables), HEAD + 2 * width))
    for row, table, corner in zip(rows, tables, corners, strict=True):
        xs, ys = (np.array(column, dtype=float) for column in table)
        slopes = np.diff(ys, prepend=0.0) / np.diff(xs, prepend=0.0)
        corner = max(min(len(xs) - 2, 1), 0) if corner is None else corner
        if not 0 <= corner < len(xs):
            raise ValueError(f"yield_corner counts from 0, and must be below {len(xs)}, not {corner}")
        if not (
            np.isfinite(ys).all() and (ys >= 0).all() and ys[corner] > 0 and (slopes <= slopes[0] * 1.000001).all()
        ):
            raise ValueError("a skeleton needs forces that are not negative, and no slope steeper than its first")
        if len(xs) == 1:
            xs, ys = _FAR * xs, _FAR * ys
        # The last slope goes on, to zero force if it falls.
        beyond = -ys[-1] / slopes[-1] if slopes[-1] < 0 < ys[-1] else _FAR * xs[-1]
        end = max(ys[-1] + slopes[-1] * beyond, 0.0)
        row[:HEAD] = exponent, pivots * xs[0], pivots * ys[0], xs[corner], slopes[0]
        row[HEAD::2] = np.r_[xs, (xs[-1] + beyond) * np.arange(1, 1 + width - len(xs))]
        row[HEAD + 1 :: 2] = np.r_[ys, np.full(width - len(xs), end)]
    return rows


def clough_params(
    *tables: tuple[Sequence[float], Sequence[float]],
    yield_corner: int | Sequence[int | None] | None = None,
    exponent: float = 0.0,
) -> Array:
    """Rows for `peak_oriented`, from skeletons as `multilinear_params` takes them.

    Unloading heads for the origin until yield (dy, Fy). From a furthest deformation dm its slope is
    (Fy/dy) (dy/dm)^exponent. `yield_corner` counts from 0, for all tables or for each; by default it is the first
    corner of a bilinear skeleton, and the second of a longer one.

    Args:
        *tables: Each is `(deformations, forces)`, in the law's own units, such as 1/m and kN m.
        yield_corner: Which corner is yield, counted from 0, for all tables or for each.
        exponent: Of the unloading slope, from 0 to 1.
    """
    return _rows(tables, yield_corner, exponent, pivots=False)


def takeda_params(
    *tables: tuple[Sequence[float], Sequence[float]],
    yield_corner: int | Sequence[int | None] | None = None,
    exponent: float = 0.4,
) -> Array:
    """As `clough_params`, but until yield, unloading heads for the cracking point (dc, Fc) of the other side.

    After yield its slope is ((Fy + Fc)/(dy + dc)) (dy/dm)^exponent. Cracking is the first corner.

    Args:
        *tables: Each is `(deformations, forces)`, in the law's own units, such as 1/m and kN m.
        yield_corner: Which corner is yield, counted from 0, for all tables or for each.
        exponent: Of the unloading slope, from 0 to 1.
    """
    return _rows(tables, yield_corner, exponent, pivots=True)

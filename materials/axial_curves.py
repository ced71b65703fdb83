"""t-z curves (kN/m of shaft against slip, m) and Q-z curves (kN at the tip against its settlement, m).

Arguments are numbers, or arrays with one entry a point. Stresses are in kPa and `diameter` (D) in m. A shaft's
perimeter is pi D; a tip's `area` (m2) is by default the whole circle. A tip takes no tension.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Array
from materials.soil_rows import SoilSprings, Table, at_tip, corner_curve, positive, sizes, tables_by_depth


def api_clay_friction(su: ArrayLike, stress: ArrayLike) -> Array:
    """f = alpha su, with alpha = 0.5 (su/s')^-0.5 up to su = s', 0.5 (su/s')^-0.25 beyond, and at most 1.

    Args:
        su: The undrained strength, in kPa.
        stress: s', the vertical effective stress, in kPa.
    """
    su, stress = sizes(su=su, stress=stress)
    return np.minimum(su, 0.5 * np.where(su <= stress, np.sqrt(su * stress), su**0.75 * stress**0.25))


def api_tz(
    friction: ArrayLike, diameter: ArrayLike, *, peak: ArrayLike | None = None, residual: ArrayLike = 1.0
) -> SoilSprings:
    """t/friction = 0.3, 0.5, 0.75, 0.9, 1, `residual` at slips of 0.16, 0.31, 0.57, 0.8, 1, 2 times `peak`.

    Args:
        friction: The limit of the shaft's friction, in kPa.
        diameter: D, in m.
        peak: The slip at the greatest friction, in m. By default 0.01 D.
        residual: The share that is left: 1 in sand, and 0.7 to 0.9 in clay.
    """
    peak = 0.01 * np.asarray(diameter) if peak is None else peak
    friction, D, peak, residual = sizes(friction=friction, diameter=diameter, peak=peak, residual=residual)
    positive(peak=peak)
    if (residual > 1).any():
        raise ValueError("residual is a share of the peak friction, from 0 to 1")
    force = np.outer(friction * np.pi * D, (0.3, 0.5, 0.75, 0.9, 1.0, 1.0))
    force[:, 5] *= residual
    return corner_curve(np.outer(peak, (0.16, 0.31, 0.57, 0.8, 1.0, 2.0)), force, D)


def _bilinear(k: Array, limit: Array, extent: Array, D: Array) -> SoilSprings:
    positive(k=k)
    return corner_curve((limit / k)[:, None], (limit * extent)[:, None], D)


def bilinear_tz(friction: ArrayLike, diameter: ArrayLike, *, k: ArrayLike) -> SoilSprings:
    """t = min(k x slip, friction), with `k` in kN/m3.

    Args:
        friction: The limit of the shaft's friction, in kPa.
        diameter: D, in m.
        k: The first slope, in kN/m3.
    """
    friction, D, k = sizes(friction=friction, diameter=diameter, k=k)
    return _bilinear(k, friction, np.pi * D, D)


def tz_table(depth: ArrayLike, diameter: ArrayLike, *, depths: Sequence[float], tables: Sequence[Table]) -> SoilSprings:
    """One table `(slip, t)` in m and kPa for each of `depths`, interpolated as in `py_table`.

    Args:
        depth: z, below the ground surface, in m.
        diameter: D, in m.
        depths: Of the tables, in m.
        tables: `(slip, t)` at each of those, in m and kPa.
    """
    z, D = sizes(depth=depth, diameter=diameter)
    at, stress = tables_by_depth(z, depths, tables)
    return corner_curve(at, stress * np.pi * D[:, None], D)


def _area(diameter: ArrayLike, area: ArrayLike | None) -> ArrayLike:
    return np.pi / 4 * np.square(diameter) if area is None else area


def api_qz(bearing: ArrayLike, diameter: ArrayLike, *, area: ArrayLike | None = None) -> SoilSprings:
    """q/bearing = 0.25, 0.5, 0.75, 0.9, 1 at settlements of 0.002, 0.013, 0.042, 0.073, 0.1 D, then flat.

    Args:
        bearing: The limit of the pressure under the tip, in kPa.
        diameter: D, in m.
        area: Of the tip, in m2. By default the whole circle.
    """
    bearing, D, area = sizes(bearing=bearing, diameter=diameter, area=_area(diameter, area))
    force = np.outer(bearing * area, (0.25, 0.5, 0.75, 0.9, 1.0))
    return at_tip(corner_curve(np.outer(D, (0.002, 0.013, 0.042, 0.073, 0.1)), force, D))


def bilinear_qz(bearing: ArrayLike, diameter: ArrayLike, *, k: ArrayLike, area: ArrayLike | None = None) -> SoilSprings:
    """q = min(k x settlement, bearing), with `k` in kN/m3.

    Args:
        bearing: The limit of the pressure under the tip, in kPa.
        diameter: D, in m.
        k: The first slope, in kN/m3.
        area: Of the tip, in m2. By default the whole circle.
    """
    bearing, D, k, area = sizes(bearing=bearing, diameter=diameter, k=k, area=_area(diameter, area))
    return at_tip(_bilinear(k, bearing, area, D))


def qz_table(diameter: ArrayLike, *, table: Table, area: ArrayLike | None = None) -> SoilSprings:
    """A table `(settlement, q)` in m and kPa, flat past its last point.

    Args:
        diameter: D, in m.
        table: `(settlement, q)`, in m and kPa.
        area: Of the tip, in m2. By default the whole circle.
    """
    D, area = sizes(diameter=diameter, area=_area(diameter, area))
    at, stress = tables_by_depth(np.zeros(len(D)), [0.0], [table])
    return at_tip(corner_curve(at, stress * area[:, None], D))

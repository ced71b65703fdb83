"""p-y curves by their formulas. Arguments are numbers, or arrays with one entry a point.

`depth` (m) is below the ground surface, or the equivalent depth. `stress` is the vertical effective stress and `su` the
undrained strength, in kPa. `phi` is in degrees and `diameter` (D) in m. p is in kN/m and y in m.
A `slope` of the ground is in degrees; see `wedge_divisor`.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Array
from materials.soil_rows import (
    WORKING,
    SoilSprings,
    Table,
    corner_curve,
    positive,
    power_curve,
    sizes,
    tables_by_depth,
    tanh_curve,
)
from materials.stiffening import stiffening

# A curve that is vertical at the origin is a straight line up to this deflection, in diameters.
STRAIGHT = 1e-7

# Read off charts, to about 0.05-0.10.
_REESE_DEPTHS = (0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0)
_REESE_A = {
    False: (2.85, 2.54, 2.13, 1.77, 1.48, 1.24, 1.04, 0.88, 0.88),
    True: (0.75, 0.91, 1.06, 1.08, 1.01, 0.97, 0.93, 0.88, 0.88),
}
_REESE_B = {
    False: (2.20, 1.85, 1.56, 1.26, 1.05, 0.88, 0.70, 0.54, 0.50),
    True: (0.50, 0.71, 0.84, 0.86, 0.82, 0.78, 0.69, 0.56, 0.55),
}


def _sand_resistance(z: Array, stress: Array, phi: Array, D: Array) -> Array:
    """The lesser of a wedge, (C1 z + C2 D) s', and flow around the pile, C3 D s'."""
    if not ((phi > 0) & (phi < 90)).all():
        raise ValueError("phi must lie between 0 and 90 degrees")
    phi = np.radians(phi)
    a = phi / 2
    b = np.pi / 4 + phi / 2
    at_rest = 0.4
    active = np.tan(np.pi / 4 - a) ** 2
    tan_b = np.tan(b)
    tan_rest = np.tan(b - phi)
    side = np.tan(phi) * np.sin(b)
    c1 = tan_b**2 * np.tan(a) / tan_rest + at_rest * (side / (np.cos(a) * tan_rest) + tan_b * (side - np.tan(a)))
    c2 = tan_b / tan_rest - active
    c3 = active * (tan_b**8 - 1) + at_rest * np.tan(phi) * tan_b**4
    return np.minimum(c1 * z + c2 * D, c3 * D) * stress


def api_sand(
    depth: ArrayLike, stress: ArrayLike, phi: ArrayLike, diameter: ArrayLike, *, k: ArrayLike, cyclic: bool
) -> SoilSprings:
    """p = A pu tanh(k z y/(A pu)), with `k` in kN/m3. A = max(0.9, 3 - 0.8 z/D), or 0.9 if `cyclic`.

    It counts as yielded at 99 % of A pu.

    Args:
        depth: z, below the ground surface, in m.
        stress: s', the vertical effective stress, in kPa.
        phi: The angle of friction, in degrees.
        diameter: D, in m.
        k: The rise of the first slope with depth, in kN/m3.
        cyclic: Whether to take the curve for cyclic loads.
    """
    z, stress, phi, D, k = sizes(depth=depth, stress=stress, phi=phi, diameter=diameter, k=k)
    factor = 0.9 if cyclic else np.maximum(0.9, 3 - 0.8 * z / D)
    return tanh_curve(k * z, factor * _sand_resistance(z, stress, phi, D), D)


def reese_sand(
    depth: ArrayLike, stress: ArrayLike, phi: ArrayLike, diameter: ArrayLike, *, k: ArrayLike, cyclic: bool
) -> SoilSprings:
    """The lesser of k z y (`k` in kN/m3) and: a power of y to B ps at D/60, a line to A ps at 3D/80, then flat.

    Args:
        depth: z, below the ground surface, in m.
        stress: s', the vertical effective stress, in kPa.
        phi: The angle of friction, in degrees.
        diameter: D, in m.
        k: The rise of the first slope with depth, in kN/m3.
        cyclic: Whether to take the curve for cyclic loads.
    """
    z, stress, phi, D, k = sizes(depth=depth, stress=stress, phi=phi, diameter=diameter, k=k)
    A, B = (np.interp(z / D, _REESE_DEPTHS, chart[bool(cyclic)]) for chart in (_REESE_A, _REESE_B))
    ps = _sand_resistance(z, stress, phi, D)
    ym = D / 60
    yu = 3 * D / 80
    power = (A - B) / B * ym / (yu - ym)
    return power_curve(k * z, B * ps / ym**power, power, A * ps, D, line_from=ym)


def wedge_divisor(slope: float) -> float:
    """1 + tan(slope), which divides clay's shallow limit where the ground falls away by `slope` degrees (unconfirmed).

    Rising ground is taken as level.
    """
    if not -90 < slope < 90:
        raise ValueError("slope must lie between -90 and 90 degrees")
    return 1 + math.tan(math.radians(max(slope, 0.0)))


def _clay(
    depth: ArrayLike,
    stress: ArrayLike,
    su: ArrayLike,
    mean_su: ArrayLike,
    diameter: ArrayLike,
    eps50: ArrayLike,
    J: ArrayLike,
    slope: float,
) -> tuple[Array, Array, Array, Array]:
    """pu, y50, the share z/zr of strength that cycles leave, and D."""
    z, stress, su, mean, D, eps50, J = sizes(
        depth=depth, stress=stress, su=su, mean_su=mean_su, diameter=diameter, eps50=eps50, J=J
    )
    positive(eps50=eps50)
    divisor = wedge_divisor(slope)
    pu = np.minimum(((3 * mean + stress) * D + J * mean * z) / divisor, 9 * su * D)
    # Under level ground zr = 6 su D/(D s'/z + J su), so z = zr where the two expressions for pu cross.
    left = np.divide(stress * D + J * su * z, (9 * divisor - 3) * su * D, out=np.ones_like(z), where=su > 0)
    return pu, 2.5 * eps50 * D, np.minimum(left, 1.0), D


def _root(c: Array, n: float, pu: ArrayLike, D: Array, fall: tuple[Array, Array, Array] | None = None) -> SoilSprings:
    return power_curve(c * (STRAIGHT * D) ** (n - 1), c, n, pu, D, fall=fall)


def matlock(
    depth: ArrayLike,
    stress: ArrayLike,
    su: ArrayLike,
    diameter: ArrayLike,
    *,
    eps50: ArrayLike,
    J: ArrayLike = 0.5,
    cyclic: bool,
    slope: float = 0.0,
) -> SoilSprings:
    """Soft clay: p = 0.5 pu (y/y50)^(1/3) up to pu = min((3 su + s') D + J su z, 9 su D), with y50 = 2.5 eps50 D.

    If `cyclic` it stops at 0.72 pu, and above zr falls from 3 y50 to 0.72 pu z/zr at 15 y50.

    Args:
        depth: z, below the ground surface, in m.
        stress: s', the vertical effective stress, in kPa.
        su: The undrained strength, in kPa.
        diameter: D, in m.
        eps50: The strain at half the strength.
        J: Matlock's factor on depth, with no unit.
        cyclic: Whether to take the curve for cyclic loads.
        slope: Of the ground, in degrees. It is positive where the ground falls away.

    Examples:
        >>> import femcore, materials
        >>> clay = materials.matlock(10.0, 60.0, 20.0, 0.5, eps50=0.02, cyclic=False)
        >>> femcore.trace(materials.soil_spring, clay.params, [0.025, 0.5])[0].round(1).tolist()  # at y50, and at pu
        [45.0, 90.0]
    """
    pu, y50, left, D = _clay(depth, stress, su, su, diameter, eps50, J, slope)
    c = 0.5 * pu / np.cbrt(y50)
    return _root(c, 1 / 3, 0.72 * pu, D, (3 * y50, 15 * y50, left)) if cyclic else _root(c, 1 / 3, pu, D)


def api_clay(
    depth: ArrayLike,
    stress: ArrayLike,
    su: ArrayLike,
    diameter: ArrayLike,
    *,
    eps50: ArrayLike,
    J: ArrayLike = 0.5,
    cyclic: bool,
    slope: float = 0.0,
) -> SoilSprings:
    """`matlock` as straight lines: p/pu = 0.23, 0.33, 0.5, 0.72, 1 at y/y50 = 0.1, 0.3, 1, 3, 8.

    Args:
        depth: z, below the ground surface, in m.
        stress: s', the vertical effective stress, in kPa.
        su: The undrained strength, in kPa.
        diameter: D, in m.
        eps50: The strain at half the strength.
        J: Matlock's factor on depth, with no unit.
        cyclic: Whether to take the curve for cyclic loads.
        slope: Of the ground, in degrees. It is positive where the ground falls away.
    """
    pu, y50, left, D = _clay(depth, stress, su, su, diameter, eps50, J, slope)
    force = np.outer(pu, (0.23, 0.33, 0.5, 0.72, 1.0))
    if cyclic:
        force[:, 4] = force[:, 3] * left
    return corner_curve(np.outer(y50, (0.1, 0.3, 1.0, 3.0, 15.0 if cyclic else 8.0)), force, D)


def stiff_clay(
    depth: ArrayLike,
    stress: ArrayLike,
    su: ArrayLike,
    diameter: ArrayLike,
    *,
    mean_su: ArrayLike,
    eps50: ArrayLike,
    J: ArrayLike = 0.5,
    cycles: float = 1,
    slope: float = 0.0,
) -> SoilSprings:
    """Stiff clay without free water: p = 0.5 pu (y/y50)^(1/4) up to pu. One cycle is the static curve.

    pu is that of `matlock`, but its wedge takes `mean_su`, the mean from the surface down to the point.
    `cycles` (N) add 9.6 y50 (p/pu)^4 log10(N) to y.

    Args:
        depth: z, below the ground surface, in m.
        stress: s', the vertical effective stress, in kPa.
        su: The undrained strength, in kPa.
        diameter: D, in m.
        mean_su: Its mean from the surface down to the point, in kPa.
        eps50: The strain at half the strength.
        J: Matlock's factor on depth, with no unit.
        cycles: N, the number of cycles of load.
        slope: Of the ground, in degrees. It is positive where the ground falls away.
    """
    if not 1 <= cycles < np.inf:
        raise ValueError("cycles must be 1 or more")
    pu, y50, _, D = _clay(depth, stress, su, mean_su, diameter, eps50, J, slope)
    return _root(pu / (y50 * (16 + 9.6 * np.log10(cycles))) ** 0.25, 0.25, pu, D)


def weak_rock(
    depth: ArrayLike, qu: ArrayLike, diameter: ArrayLike, *, E: ArrayLike, rqd: ArrayLike, krm: ArrayLike
) -> SoilSprings:
    """p = min(ki E y, 0.5 pu (y/(krm D))^(1/4), pu). Here `depth` (x) is below the surface of the rock.

    pu = (1 - rqd/150) qu D (1 + 1.4 x/D) and ki = 100 + 400 x/(3D), with x at most 3D.

    Args:
        depth: x, below the surface of the rock, in m.
        qu: The unconfined strength, in kPa.
        diameter: D, in m.
        E: The modulus of the rock mass, in kPa.
        rqd: The rock quality designation, in per cent.
        krm: The strain factor, with no unit.
    """
    x, qu, D, E, rqd, krm = sizes(depth=depth, qu=qu, diameter=diameter, E=E, rqd=rqd, krm=krm)
    positive(krm=krm)
    if (rqd > 100).any():
        raise ValueError("rqd is in per cent, from 0 to 100")
    ratio = np.minimum(x / D, 3.0)
    pu = (1 - rqd / 150) * qu * D * (1 + 1.4 * ratio)
    return power_curve((100 + 400 * ratio / 3) * E, 0.5 * pu / (krm * D) ** 0.25, 0.25, pu, D)


def strong_rock(qu: ArrayLike, diameter: ArrayLike) -> SoilSprings:
    """Vuggy limestone: slope 2000 su to y = 0.0004 D, then 100 su to p = su D at 0.0024 D, where it fractures.

    su is half the unconfined strength `qu` (kPa). p is 0 from 0.0025 D, as no solver could follow a sheer drop.

    Args:
        qu: The unconfined strength, in kPa.
        diameter: D, in m.
    """
    qu, D = sizes(qu=qu, diameter=diameter)
    return corner_curve(np.outer(D, (0.0004, 0.0024, 0.0025)), np.outer(qu / 2 * D, (0.8, 1.0, 0.0)), D)


def liquefied_sand(depth: ArrayLike, diameter: ArrayLike) -> SoilSprings:
    """Rollins et al. 2005: p = Pd A (B y)^C with y in mm, flat past 150 mm or once A (B y)^C reaches 15 kN/m.

    A = 3e-7 (z + 1)^6.05, B = 2.80 (z + 1)^0.11, C = 2.85 (z + 1)^-0.41 and Pd = 3.81 ln D + 5.6. Pd is held above
    D = 2.6 m, and falls in proportion to D below 0.3 m. The curve is a line up to 1/300 of the deflection at its limit.

    Args:
        depth: z, below the ground surface, in m.
        diameter: D, in m.
    """
    z, D = sizes(depth=depth, diameter=diameter)
    A = 3e-7 * (z + 1) ** 6.05
    B = 2.80 * (z + 1) ** 0.11
    C = 2.85 * (z + 1) ** -0.41
    Pd = (3.81 * np.log(np.clip(D, 0.3, 2.6)) + 5.6) * np.minimum(D / 0.3, 1.0)
    at_limit = np.minimum((15 / A) ** (1 / C) / B, 150.0)  # mm
    pu = Pd * A * (B * at_limit) ** C
    yu = at_limit / 1000
    params = np.column_stack([pu, yu, C, np.full(len(z), 1 / 300)])
    return SoilSprings(stiffening, params, pu, yu, pu / np.maximum(yu, WORKING * D))


def phri_s(depth: ArrayLike, diameter: ArrayLike, *, k: ArrayLike) -> SoilSprings:
    """S-type ground of the port method: p = k D z y^0.5, with `k` in kN/m^3.5. It has no limit.

    Args:
        depth: z, below the ground surface, in m.
        diameter: D, in m.
        k: The ground's modulus, in kN/m^3.5.
    """
    z, D, k = sizes(depth=depth, diameter=diameter, k=k)
    return _root(k * D * z, 0.5, np.inf, D)


def phri_c(depth: ArrayLike, diameter: ArrayLike, *, k: ArrayLike) -> SoilSprings:
    """C-type ground of the port method: p = k D y^0.5 at every depth, with `k` in kN/m^2.5. It has no limit.

    Args:
        depth: z, below the ground surface, in m.
        diameter: D, in m.
        k: The ground's modulus, in kN/m^2.5.
    """
    _, D, k = sizes(depth=depth, diameter=diameter, k=k)
    return _root(k * D, 0.5, np.inf, D)


def py_table(depth: ArrayLike, diameter: ArrayLike, *, depths: Sequence[float], tables: Sequence[Table]) -> SoilSprings:
    """One table `(y, p)` in m and kN/m for each of `depths`; p is not multiplied by the diameter.

    A table is flat past its last point. p is linear in depth between tables, and the nearest holds beyond them.

    Args:
        depth: z, below the ground surface, in m.
        diameter: D, in m.
        depths: Of the tables, in m.
        tables: `(y, p)` at each of those, in m and kN/m.
    """
    z, D = sizes(depth=depth, diameter=diameter)
    return corner_curve(*tables_by_depth(z, depths, tables), D)

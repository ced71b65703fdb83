"""The four reactions of the PISA model for monopiles, in Cowden till and in Dunkirk sand.

Byrne et al. 2020, doi 10.1680/jgeot.18.P.255, and Burd et al. 2020, doi 10.1680/jgeot.18.P.277, through two programs
that implement them. `depth` and the embedded `length` are in m below the ground surface. `su`, the effective `stress`
and the small-strain shear modulus `G0` are in kPa, and the relative density `Dr` in per cent.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from femcore import vector_law
from femcore.arrays import Array
from materials.formula_soil import CONIC, formula_curve, formula_spring
from materials.sliders import give, norm, pair, plus, slider
from materials.soil_rows import SoilSprings, corner_curve, sizes

CALIBRATED = (2.0, 6.0)  # the least and greatest embedded length, in diameters
_on_lateral_curve = formula_spring.function


class Conic(NamedTuple):
    """A curve in normalised terms: its ultimate movement `xu`, first slope `k`, curvature `n` and limit `yu`."""

    xu: ArrayLike
    k: ArrayLike
    n: ArrayLike
    yu: ArrayLike


class Base(NamedTuple):
    """The base's `shear` (kN) against its deflection (m), and its `moment` (kN m) against its rotation (rad)."""

    shear: SoilSprings
    moment: SoilSprings


def _in_diameters(depth: Array, diameter: Array) -> Array:
    """Held at the end of the calibration, just past which the fitted lines turn negative."""
    return np.minimum(depth / diameter, CALIBRATED[1])


def _curve(conic: Conic, strength: Array, G0: Array, movement: ArrayLike, area: Array, diameter: Array) -> SoilSprings:
    """The movement is x `strength` / G0 times `movement`, and the reaction y `strength` times `area`."""
    xu, k, n, yu, _ = np.broadcast_arrays(*conic, strength)
    live = (strength > 0) & (G0 > 0)
    xu = np.maximum(xu, 1.0001 * yu / k)
    slope = k * xu / yu
    n = np.clip(n, 0.0, 0.999)
    y_unit = xu * np.divide(strength, G0, out=np.ones(len(live)), where=live) * movement
    # The secant has fallen by a few per cent at the first corner.
    span = 0.05 * (1 - n) / slope, np.ones(len(live))
    return formula_curve(CONIC, y_unit, live * yu * strength * area, slope, n, span, diameter)


def pisa_clay(depth: ArrayLike, su: ArrayLike, diameter: ArrayLike, *, G0: ArrayLike) -> SoilSprings:
    """The distributed load p (kN/m) against deflection (m) in clay."""
    z, su, D, G0 = sizes(depth=depth, su=su, diameter=diameter, G0=G0)
    r = _in_diameters(z, D)
    conic = Conic(241.4, 10.60 - 1.650 * r, 0.9390 - 0.03345 * r, 10.70 - 7.101 * np.exp(-0.3085 * r))
    return _curve(conic, su, G0, D, D, D)


def pisa_clay_moment(depth: ArrayLike, su: ArrayLike, diameter: ArrayLike, *, G0: ArrayLike) -> SoilSprings:
    """The distributed moment m (kN m/m) against the section's rotation (rad) in clay: a line up to its limit."""
    z, su, D, G0 = sizes(depth=depth, su=su, diameter=diameter, G0=G0)
    r = _in_diameters(z, D)
    k = 1.420 - 0.09643 * r
    yu = 0.2899 - 0.04775 * r
    corner = yu / k * np.divide(su, G0, out=np.ones(len(z)), where=G0 > 0)
    return corner_curve(corner[:, None], ((G0 > 0) * yu * su * D**2)[:, None], D)


def pisa_clay_base(length: ArrayLike, su: ArrayLike, diameter: ArrayLike, *, G0: ArrayLike) -> Base:
    """The two reactions on the base of a pile in clay."""
    L, su, D, G0 = sizes(length=length, su=su, diameter=diameter, G0=G0)
    ratio = _in_diameters(L, D)
    shear = Conic(235.7, 2.717 - 0.3575 * ratio, 0.8793 - 0.03150 * ratio, 0.4038 + 0.04812 * ratio)
    moment = Conic(173.1, 0.2146 - 0.002132 * ratio, 1.079 - 0.1087 * ratio, 0.8192 - 0.08588 * ratio)
    return Base(_curve(shear, su, G0, D, D**2, D), _curve(moment, su, G0, 1.0, D**3, D))


def _fraction(Dr: Array) -> Array:
    if (Dr > 100).any():
        raise ValueError("Dr is in per cent, from 0 to 100")
    return Dr / 100


def _share_of(length: Array, depth: Array) -> Array:
    return np.divide(depth, length, out=np.ones(len(depth)), where=length > depth)


def pisa_sand(
    depth: ArrayLike, stress: ArrayLike, diameter: ArrayLike, *, length: ArrayLike, Dr: ArrayLike, G0: ArrayLike
) -> SoilSprings:
    """The distributed load p (kN/m) against deflection (m) in sand."""
    z, stress, D, L, Dr, G0 = sizes(depth=depth, stress=stress, diameter=diameter, length=length, Dr=Dr, G0=G0)
    Dr = _fraction(Dr)
    conic = Conic(
        xu=146.1 - 92.11 * Dr,
        k=8.731 - 0.6982 * Dr - 0.9178 * _in_diameters(z, D),
        n=0.917 + 0.06193 * Dr,
        yu=0.3667 + 25.89 * Dr + (0.3375 - 8.900 * Dr) * _share_of(L, z),
    )
    return _curve(conic, stress, G0, D, D, D)


def pisa_sand_moment(
    depth: ArrayLike, stress: ArrayLike, diameter: ArrayLike, *, length: ArrayLike, Dr: ArrayLike, G0: ArrayLike
) -> Array:
    """`[point, 2]`: the last parameters of `friction_moment` in sand, its arm (m) and its rotation of slip (rad)."""
    z, stress, D, L, Dr, G0 = sizes(depth=depth, stress=stress, diameter=diameter, length=length, Dr=Dr, G0=G0)
    yu = 0.2605 + (-0.1989 + 0.2019 * _fraction(Dr)) * _share_of(L, z)
    slips_at = yu / 17 * np.divide(stress, G0, out=np.ones(len(z)), where=(G0 > 0) & (stress > 0))
    return np.column_stack([yu * D, slips_at])


def pisa_sand_base(length: ArrayLike, stress: ArrayLike, diameter: ArrayLike, *, Dr: ArrayLike, G0: ArrayLike) -> Base:
    """The two reactions on the base of a pile in sand."""
    L, stress, D, Dr, G0 = sizes(length=length, stress=stress, diameter=diameter, Dr=Dr, G0=G0)
    Dr = _fraction(Dr)
    ratio = _in_diameters(L, D)
    shear = Conic(
        xu=0.5150 + 2.883 * Dr + (0.1695 - 0.7018 * Dr) * ratio,
        k=6.505 - 2.985 * Dr - (0.007969 + 0.4299 * Dr) * ratio,
        n=0.09978 + 0.7974 * Dr + (0.004994 - 0.07005 * Dr) * ratio,
        yu=0.09952 + 0.7996 * Dr + (0.03988 - 0.1606 * Dr) * ratio,
    )
    moment = Conic(44.89, 0.3515, 0.300 + 0.4986 * Dr, 0.09981 + 0.3710 * Dr + (0.01998 - 0.09041 * Dr) * ratio)
    return Base(_curve(shear, stress, G0, D, D**2, D), _curve(moment, stress, G0, 1.0, D**3, D))


def _moment_states(params: int) -> int:
    return 1 + formula_spring.own_states(params - 2)


@vector_law(components=2, states=_moment_states, symmetric=False)
def exact_friction_moment(
    deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array
) -> None:
    """The moment of the friction that the lateral reaction p mobilises: m = |p| x arm x min(rotation / slip, 1).

    Each plane's components are the deflection (m) and the rotation (rad). Only the second has a force: p itself is
    another spring's. Parameters: a row of `formula_spring` for p, the arm (m), and the rotation of slip (rad).
    """
    planes = len(deformation) // 2
    arm = params[-2]
    slips_at = params[-1]
    p = force[::2]
    p_tangent = tangent[::2, ::2]
    _on_lateral_curve(deformation[::2], params[:-2], state[planes:], trial[planes:], p, p_tangent)
    px, py = pair(p, 0, planes)
    size = norm(px, py, planes)
    x, y = pair(deformation[1::2], 0, planes)
    lever = plus((0.0, 0.0, 0.0, 0.0, 0.0), arm / slips_at, slider(x, y, slips_at, state, trial, 0, planes))
    for j in range(planes):
        growth = (px * p_tangent[0, j] + py * p_tangent[planes - 1, j]) / size if size > 0.0 else 0.0
        for i in range(planes):
            tangent[2 * i + 1, 2 * j] = (lever[1] if i else lever[0]) * growth
    for i in range(planes):
        force[2 * i] = 0.0
        for j in range(2 * planes):
            tangent[2 * i, j] = 0.0
    give(plus((0.0, 0.0, 0.0, 0.0, 0.0), size, lever), force[1::2], tangent[1::2, 1::2])


_exactly = exact_friction_moment.function


@vector_law(components=2, states=_moment_states)
def friction_moment(
    deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array
) -> None:
    """The force of `exact_friction_moment`. The tangent leaves out the change of p, so the quick solver can take it."""
    _exactly(deformation, params, state, trial, force, tangent)
    for i in range(1, len(force), 2):
        for j in range(0, len(force), 2):
            tangent[i, j] = 0.0

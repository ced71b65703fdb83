"""p-y curves for stiff clay with free water, and for clay by ISO 19901-4. Arguments are as in `lateral_curves`."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Array
from materials import formula_soil
from materials.lateral_curves import wedge_divisor
from materials.soil_rows import SoilSprings, corner_curve, positive, sizes

Region = Literal["gulf-of-mexico", "north-sea-soft", "north-sea-stiff"]

_WET_DEPTHS = (0.0, 1.0, 2.5, 4.5)  # diameters
_WET_A = {False: (0.20, 0.435, 0.565, 0.60), True: (0.20, 0.285, 0.305, 0.305)}

_ISO_SHARES = np.array([0.05, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.975, 1.0])  # p/pu
ISO_OCR = (2.0, 4.0, 10.0)
ISO_PLASTIC_IP = 30
UNIFORM = 10.0  # a lambda this large, or larger, gives the wedge of uniform clay
# y/D at each p/pu, for each of `ISO_OCR`, by whether Ip exceeds 30.
_ISO_DEFLECTIONS = {
    True: (
        (0.0003, 0.003, 0.0053, 0.009, 0.014, 0.022, 0.032, 0.05, 0.082, 0.15, 0.25),
        (0.0004, 0.004, 0.008, 0.015, 0.024, 0.036, 0.055, 0.084, 0.14, 0.23, 0.30),
        (0.0005, 0.005, 0.011, 0.021, 0.034, 0.052, 0.078, 0.12, 0.19, 0.30, 0.40),
    ),
    False: (
        (0.0001, 0.001, 0.0018, 0.003, 0.0048, 0.0073, 0.011, 0.017, 0.027, 0.05, 0.083),
        (0.0002, 0.002, 0.004, 0.0075, 0.012, 0.018, 0.027, 0.042, 0.07, 0.11, 0.15),
        (0.0003, 0.0033, 0.0073, 0.014, 0.023, 0.035, 0.052, 0.08, 0.13, 0.20, 0.27),
    ),
}
# The exponent g; the factor on p at one cycle and its fall with ln N; and the fall of the factor on y from 1.2.
_ISO_CYCLES = {
    "gulf-of-mexico": (1.0, 1.47, 0.14, 0.14),
    "north-sea-soft": (1.25, 1.63, 0.15, 0.17),
    "north-sea-stiff": (2.5, 1.45, 0.17, 0.17),
}


def wet_stiff_clay(
    depth: ArrayLike,
    stress: ArrayLike,
    su: ArrayLike,
    diameter: ArrayLike,
    *,
    mean_su: ArrayLike,
    eps50: ArrayLike,
    k: ArrayLike,
    cyclic: bool,
    slope: float = 0.0,
) -> SoilSprings:
    """Stiff clay with free water (Reese, Cox and Koop 1975): the lesser of k z y and a curve that peaks and softens.

    pc = min(2 ca D + s' D + 2.83 ca z, 11 su D), with ca the `mean_su` from the surface down, and y50 = eps50 D.
    docs/reference/soil-curves.md gives the branches.

    Args:
        depth: z, below the ground surface, in m.
        stress: s', the vertical effective stress, in kPa.
        su: The undrained strength, in kPa.
        diameter: D, in m.
        mean_su: Its mean from the surface down to the point, in kPa.
        eps50: The strain at half the strength.
        k: The rise of the first slope with depth, in kN/m3.
        cyclic: Whether to take the curve for cyclic loads.
        slope: Of the ground, in degrees. It is positive where the ground falls away.
    """
    z, stress, su, D, ca, eps50, k = sizes(
        depth=depth, stress=stress, su=su, diameter=diameter, mean_su=mean_su, eps50=eps50, k=k
    )
    positive(eps50=eps50)
    pc = np.minimum(((2 * ca + stress) * D + 2.83 * ca * z) / wedge_divisor(slope), 11 * su * D)
    y50 = eps50 * D
    live = (pc > 0) & (k * z > 0)
    first_slope = np.divide(k * z * y50, pc, out=np.ones(len(z)), where=live)
    A = np.interp(z / D, _WET_DEPTHS, _WET_A[bool(cyclic)])
    backbone = formula_soil.wet_cyclic if cyclic else formula_soil.wet_static
    # The slope is positive up to the peak and nowhere beyond, so halving finds it.
    before = np.zeros(len(z))
    peak = 18 * A + 1 / first_slope
    for _ in range(40):
        middle = (before + peak) / 2
        rising = backbone(middle, first_slope, A)[1] > 0
        before = np.where(rising, middle, before)
        peak = np.where(rising, peak, middle)
    first = peak / 64 if cyclic else np.minimum((0.5 / first_slope) ** 2, peak / 4)
    shape = formula_soil.WET_CYCLIC if cyclic else formula_soil.WET_STATIC
    return formula_soil.formula_curve(shape, y50, live * pc, first_slope, A, (first, peak), D)


def _iso_bearing_factor(
    in_diameters: Array, weight: Array, alpha: Array, uniformity: Array, gap: bool, slope: float
) -> Array:
    """Np, where `weight` is s'/su."""
    flow = 9 + 3 * alpha
    # Strength that starts from nothing would put the wedge's foot at no finite depth.
    foot = np.maximum(14.5, 16.8 - 2.3 * np.log10(np.maximum(uniformity, 0.1)))
    at_surface = 11 + alpha - 8.78
    wedge = np.minimum(11 + alpha - 8.78 * (1 - np.minimum(in_diameters / foot, 1.0) ** 0.6) ** 1.35, flow)
    if gap:
        # The wedge fails in extension, in which clay is 0.9 times as strong as in simple shear.
        wedge = wedge * (1 - 0.1 * np.maximum(flow - wedge - weight, 0.0) / (flow - at_surface)) + weight
    else:
        wedge = 2 * wedge
    return np.minimum(wedge / wedge_divisor(slope), flow)


def iso_clay(
    depth: ArrayLike,
    stress: ArrayLike,
    su: ArrayLike,
    diameter: ArrayLike,
    *,
    alpha: ArrayLike,
    OCR: ArrayLike,
    Ip: float,
    gap: bool,
    uniformity: ArrayLike = UNIFORM,
    cyclic: Region | None = None,
    rotation_depth: float | None = None,
    slope: float = 0.0,
) -> SoilSprings:
    """Clay by Jeanjean et al. 2017, as in ISO 19901-4: pu = Np su D, reached along a table of y/D for `Ip` and `OCR`.

    Args:
        depth: z, below the ground surface, in m.
        stress: s', the vertical effective stress, in kPa.
        su: The undrained strength, in kPa.
        diameter: D, in m.
        alpha: The pile's roughness, from 0 to 1.
        OCR: The ratio of overconsolidation.
        Ip: The plasticity index, in per cent.
        gap: Whether one opens behind the pile.
        uniformity: Lambda, which is su at the surface over its rise in one diameter. 10 or more is uniform.
        cyclic: The name of a set of cyclic factors. By default the static curve.
        rotation_depth: Where the pile turns, in m. The cyclic factors need it.
        slope: Of the ground, in degrees. It is positive where the ground falls away.
    """
    z, stress, su, D, alpha, OCR, uniformity = sizes(
        depth=depth, stress=stress, su=su, diameter=diameter, alpha=alpha, OCR=OCR, uniformity=uniformity
    )
    if (alpha > 1).any():
        raise ValueError("alpha is a share from 0 to 1")
    weight = np.divide(stress, su, out=np.zeros(len(z)), where=su > 0)
    pu = _iso_bearing_factor(z / D, weight, alpha, uniformity, gap, slope) * su * D
    columns = np.transpose(_ISO_DEFLECTIONS[Ip > ISO_PLASTIC_IP])
    y = D[:, None] * np.column_stack([np.interp(OCR, ISO_OCR, column) for column in columns])
    p = np.outer(pu, _ISO_SHARES)
    if cyclic:
        if cyclic not in _ISO_CYCLES or not (rotation_depth and rotation_depth > 0):
            raise ValueError(f"cyclic is one of {', '.join(_ISO_CYCLES)}, and needs a rotation_depth above zero")
        g, on_p, fall_of_p, fall_of_y = _ISO_CYCLES[cyclic]
        h = _ISO_SHARES - np.minimum((z / rotation_depth) ** 2, 1.0)[:, None]
        log_cycles = np.log(np.minimum((2 / np.maximum(1 - h, 1e-9)) ** g, 25.0))
        p = p * (on_p - fall_of_p * log_cycles)
        y = y * (1.2 - fall_of_y * log_cycles)
    return corner_curve(y, p, D)

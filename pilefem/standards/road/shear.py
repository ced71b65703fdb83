"""The shear capacity of a round reinforced concrete pile."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from materials.sections import BarRing
from pilefem.case import RCCircle
from pilefem.errors import InputError
from pilefem.standards.bars import bar_area, bar_rings, bar_strength
from pilefem.standards.coefficients import Coefficients, MissingCoefficient
from pilefem.standards.working import Derived

# Each table: the coefficient that holds below it, and its rows as (argument, coefficient).
_Table = tuple[str, list[tuple[float, str]]]
_TAU_C: _Table = ("shear_tau_c_below_21", [(fck * 1e3, f"shear_tau_c_{fck}") for fck in (21, 24, 27, 30, 40)])
_CE: _Table = ("shear_ce_300", [(depth / 1e3, f"shear_ce_{depth}") for depth in (300, 1000, 3000, 5000, 10000)])
_CPT: _Table = ("shear_cpt_below_0_1", [(pt / 1e3, f"shear_cpt_{pt // 10}_{pt % 10}") for pt in (1, 2, 3, 5, 10)])


class ShearSection(NamedTuple):
    """The square of equal area: b and d (m), pt, the factors ce and cpt, tau_c (kPa), and its coefficients."""

    width: float
    depth: float
    ratio: float
    ce: float
    cpt: float
    tau_c: float
    used: tuple[str, ...]


def shear_section(section: RCCircle, coefficients: Coefficients, key: str) -> ShearSection:
    rings = bar_rings(section, coefficients["bar_modulus"], key)
    width = section.diameter * math.sqrt(math.pi) / 2
    depth = width / 2 + _tension_offset(rings)
    ratio = sum(ring.area for ring in rings) / 2 / (width * depth)
    try:
        (stress, used), (ce, _), (cpt, _) = (
            _interpolate(table, argument, coefficients)
            for table, argument in ((_TAU_C, section.fck), (_CE, depth), (_CPT, ratio))
        )
    except MissingCoefficient as error:
        name = error.args[0]
        part, found = ("fck", f"{section.fck / 1e3:g} N/mm2") if name == _TAU_C[0] else ("bars", f"pt = {ratio:.3%}")
        message = f"{found} is below the code's table for shear; check it, or give {name} under [coefficients]"
        raise InputError.at(f"{key}.{part}", message) from None
    return ShearSection(width, depth, ratio, ce, cpt, stress, used)


def shear_capacity(
    section: RCCircle, axial: float, ultimate_moment: float, coefficients: Coefficients, key: str
) -> Derived:
    """Ps = cc ce cpt cN tau_c b d + Aw fyh d / (1.15 s), in kN for one pile, on the square of equal area.

    cN = 1 + N D / (8 Mu), kept from 1 to 2, for `axial` (kN, compression positive) and `ultimate_moment` (kN m).
    Without hoops the concrete acts alone. `key` is the section's key in the case.
    """
    if not ultimate_moment > 0:
        raise ValueError(f"the ultimate moment must be positive, not {ultimate_moment:g}")
    width, depth, ratio, ce, cpt, stress, used = shear_section(section, coefficients, key)
    decompression = axial * section.diameter / 8
    cn = min(max(1 + decompression / ultimate_moment, 1.0), coefficients["shear_cn_max"])
    concrete = coefficients["shear_cc"] * ce * cpt * cn * stress * width * depth

    inputs = {"b": width, "d": depth, "pt": ratio, "N": axial, "M0": decompression, "Mu": ultimate_moment}
    inputs |= {"cc": coefficients["shear_cc"], "ce": ce, "cpt": cpt, "cN": cn, "tau_c": stress, "Sc": concrete}
    formula = "Ps = Sc + Ss, Sc = cc ce cpt cN tau_c b d, "
    steel = 0.0
    if (hoops := section.hoops) is None:
        formula += "Ss = 0 without hoops"
    else:
        legs = 2 * bar_area(hoops)
        divisor = coefficients["shear_lever_arm_divisor"]
        hoop_stress = min(bar_strength(hoops), coefficients["shear_hoop_max_stress"])
        steel = legs * hoop_stress * depth / (divisor * hoops.spacing)
        formula += f"Ss = Aw fyh d / ({divisor:g} s)"
        inputs |= {"Aw": legs, "fyh": hoop_stress, "s": hoops.spacing}
    return Derived("Ps", concrete + steel, "kN", formula, {**inputs, "Ss": steel}, coefficients.unconfirmed(*used))


def _tension_offset(rings: Sequence[BarRing]) -> float:
    """From the centre to the centroid of the bars in the 90-degree sector in tension (m)."""
    area = moment = 0.0
    for ring in rings:
        for bar in range(-(ring.count // 8), ring.count // 8 + 1):
            # A bar on the sector's edge counts half, as it belongs to the next sector too.
            own = ring.bar_area / 2 if 8 * abs(bar) == ring.count else ring.bar_area
            area += own
            moment += own * ring.radius * math.cos(2 * math.pi * bar / ring.count)
    return moment / area


def _interpolate(table: _Table, argument: float, coefficients: Coefficients) -> tuple[float, tuple[str, ...]]:
    """The value, held beyond the last row, and the coefficients it came from."""
    below, rows = table
    if argument < rows[0][0]:
        return coefficients[below], (below,)
    for (low, first), (high, second) in pairwise(rows):
        if argument <= high:
            share = (argument - low) / (high - low)
            return (1 - share) * coefficients[first] + share * coefficients[second], (first, second)
    return coefficients[rows[-1][1]], (rows[-1][1],)

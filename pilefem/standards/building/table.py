"""Every coefficient of the building rules, under the name by which a case overrides it."""

import math
from collections.abc import Mapping

from pilefem.standards.coefficients import Coefficient, Coefficients, overridden

RING_TYPES = ("N", "S1", "S2")

# Short-term allowable shear (kN) of each ring type, by pile diameter in mm.
_RING_SHEAR = {
    300: (280, 340, 470),
    350: (330, 390, 540),
    400: (380, 450, 620),
    450: (410, 520, 710),
    500: (420, 590, 800),
    600: (660, 840, 980),
    700: (710, 1030, 1220),
    800: (760, 1090, 1420),
    900: (810, 1160, 1510),
    1000: (850, 1220, 1600),
    1100: (1100, 1680, 2130),
    1200: (1150, 1740, 2220),
}

COEFFICIENTS: Mapping[str, Coefficient] = {
    "ring_min_diameter": Coefficient(0.3, "Smallest pile diameter that the capping-ring rule covers, m"),
    "ring_max_diameter": Coefficient(1.2, "Largest pile diameter that the capping-ring rule covers, m"),
    "ring_min_concrete_strength": Coefficient(80e3, "Least design strength of a precast pile's concrete, kPa"),
    "ring_cap_depth_ratio": Coefficient(0.5, "Depth of the cap's concrete that turns with the head, over D"),
    "ring_anchor_modulus": Coefficient(2.05e8, "Young's modulus of the anchor bars, kPa"),
    "ring_anchor_lever_ratio": Coefficient(7 / 16, "Lever arm of the anchors' yield force, over D"),
    "ring_axial_lever_ratio": Coefficient(0.5, "Lever arm of the axial force, over D"),
    "ring_rotation_limit": Coefficient(0.03, "Limit on the joint's rotation, rad"),
    "ring_shear_factor": Coefficient(1.5, "Design shear on the ring over the computed shear"),
    "ring_margin_compression": Coefficient(1.0, "Least shear margin of a ring on a pile that is not in tension"),
    "ring_margin_tension": Coefficient(1.5, "Least shear margin of a ring on a pile in tension"),
    **{
        f"ring_shear_{ring.lower()}_{size}": Coefficient(float(shear), f"Allowable shear of ring {size}{ring}, kN")
        for size, shears in _RING_SHEAR.items()
        for ring, shear in zip(RING_TYPES, shears, strict=True)
    },
    "ring_shear_unlisted": Coefficient(None, "Allowable shear of a ring for any other pile diameter, kN"),
    "phc_prestress_a": Coefficient(4e3, "Effective prestress of class A, kPa"),
    "phc_prestress_b": Coefficient(8e3, "Effective prestress of class B, kPa"),
    "phc_prestress_c": Coefficient(10e3, "Effective prestress of class C, kPa"),
    "phc_compression_a": Coefficient(40e3, "Short-term allowable compression of class A, kPa", False),
    "phc_compression_b": Coefficient(42.5e3, "Short-term allowable compression of class B, kPa", False),
    "phc_compression_c": Coefficient(42.5e3, "Short-term allowable compression of class C, kPa", False),
    "phc_tension_ratio": Coefficient(0.5, "Short-term allowable bending tension over the prestress", False),
    "phc_diagonal_tension": Coefficient(1350.0, "Short-term allowable diagonal tension (fitted), kPa", False),
    "phc_shear_stress_step": Coefficient(10.0, "The allowable shear stress is rounded to this, kPa; 0 for none"),
    "phc_shear_factor": Coefficient(1.5, "Design shear on the pile over the computed shear"),
    "phc_long_term_compression_a": Coefficient(20e3, "Long-term allowable compression of class A, kPa", False),
    "phc_long_term_compression_b": Coefficient(24e3, "Long-term allowable compression of class B, kPa", False),
    "phc_long_term_compression_c": Coefficient(24e3, "Long-term allowable compression of class C, kPa", False),
    "phc_long_term_tension_ratio": Coefficient(0.25, "Long-term allowable bending tension over the prestress", False),
    "phc_long_term_diagonal_share": Coefficient(2 / 3, "Long-term over short-term allowable diagonal tension", False),
    "pipe_strength_skk400": Coefficient(235e3, "F, the short-term allowable stress of SKK400, kPa", False),
    "pipe_strength_skk490": Coefficient(315e3, "F, the short-term allowable stress of SKK490, kPa", False),
    "pipe_long_term_divisor": Coefficient(1.5, "Short-term over long-term allowable stress of steel", False),
    "pipe_buckling_constant": Coefficient(0.8, "a in the allowable compression F min(a + b t/r, 1)", False),
    "pipe_buckling_slope": Coefficient(2.5, "b in the allowable compression", False),
    "pipe_least_wall_ratio": Coefficient(0.01, "t/r at or below which bending is not checked", False),
    "aij_e0_per_blow": Coefficient(700.0, "E0 over the SPT N value, kPa"),
    "aij_alpha": Coefficient(80.0, "Factor from E0 to kh0, 1/m"),
    "aij_width_exponent": Coefficient(-0.75, "Power of the diameter, in cm, in kh0"),
    "aij_reference_deflection": Coefficient(0.01, "Deflection at which kh equals kh0, m"),
    "aij_kh_cap": Coefficient(3.16, "Largest kh over kh0"),
    "aij_group_constant": Coefficient(1.2, "a in the group factor (a / Np^(b B/R))^c"),
    "aij_group_count_exponent": Coefficient(0.65, "b in the group factor"),
    "aij_group_exponent": Coefficient(4 / 3, "c in the group factor"),
    "aij_sand_kappa": Coefficient(3.0, "py over passive pressure in sand, for a single or leading pile"),
    "aij_sand_trailing_slope": Coefficient(0.55, "a in a trailing pile's kappa = (a - b phi) (R/B - 1) + c"),
    "aij_sand_trailing_per_degree": Coefficient(0.007, "b in a trailing pile's kappa"),
    "aij_sand_trailing_constant": Coefficient(0.4, "c in a trailing pile's kappa"),
    "aij_clay_surface": Coefficient(2.0, "py over cu at the surface of clay"),
    "aij_clay_mu": Coefficient(1.4, "Growth of py with z/B in shallow clay, for a single or leading pile"),
    "aij_clay_lambda": Coefficient(9.0, "py over cu in deep clay, for a single or leading pile"),
    "aij_clay_depth_ratio": Coefficient(2.5, "z/B at which shallow clay ends"),
    "aij_clay_trailing_spacing": Coefficient(3.0, "R/B under which a trailing pile in clay is reduced"),
    "aij_clay_trailing_mu_slope": Coefficient(0.6, "a in a trailing pile's mu = a R/B - b"),
    "aij_clay_trailing_mu_offset": Coefficient(0.4, "b in a trailing pile's mu"),
    "aij_clay_trailing_lambda_slope": Coefficient(3.0, "A trailing pile's lambda over R/B"),
    "aij_2001_alpha": Coefficient(80.0, "Factor from E0 to kh0 in the 2001 edition, 1/m", False),
    "aij_2001_alpha_clay": Coefficient(
        60.0, "The 2001 factor from E0 to kh0 for clay whose E0 comes from N, 1/m", False
    ),
    "aij_2001_group_slope": Coefficient(0.15, "a in the 2001 group factor a R/B + b", False),
    "aij_2001_group_constant": Coefficient(0.10, "b in the 2001 group factor", False),
}

_MAY_BE_ZERO = {
    "ring_min_diameter",
    "ring_min_concrete_strength",
    "ring_anchor_lever_ratio",
    "ring_axial_lever_ratio",
    "phc_tension_ratio",
    "phc_long_term_tension_ratio",
    "pipe_buckling_slope",
    "pipe_least_wall_ratio",
    "phc_shear_stress_step",
    "aij_group_count_exponent",
    "aij_group_exponent",
    "aij_sand_trailing_slope",
    "aij_sand_trailing_per_degree",
    "aij_clay_mu",
    "aij_clay_depth_ratio",
    "aij_clay_trailing_spacing",
    "aij_clay_trailing_mu_offset",
    "aij_2001_group_slope",
    "aij_2001_group_constant",
}
_RANGES = dict.fromkeys(_MAY_BE_ZERO, (0.0, math.inf)) | {"aij_width_exponent": (-math.inf, math.inf)}


def coefficients(overrides: Mapping[str, float] | None = None) -> Coefficients:
    """The rules' coefficients with a case's overrides. An unknown name or a senseless value is an `InputError`."""
    return overridden(COEFFICIENTS, overrides, "building", _RANGES)

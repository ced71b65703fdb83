"""Every coefficient of the 1999 port standard, under the name a case overrides it by."""

import math
from collections.abc import Mapping

from pilefem.standards.coefficients import Coefficient, Coefficients, overridden
from pilefem.standards.reading import Reading
from pilefem.standards.working import Derived

COEFFICIENTS: dict[str, Coefficient] = {
    # Steel
    "port_steel_yield_skk400": Coefficient(235e3, "Yield stress of an SKK400 pipe, kPa"),
    "port_steel_yield_skk490": Coefficient(315e3, "Yield stress of an SKK490 pipe, kPa"),
    # Lateral springs
    "port_kh_per_n": Coefficient(1500, "kh / N, kN/m3; the printed 1.5 is read as N/cm3", confirmed=False),
    "port_kh_seismic_factor": Coefficient(2, "Factor on kh in an earthquake"),
    "port_pu_alpha_sand": Coefficient(2.5, "alpha in sand and gravel; the low end of 2.5 to 3", confirmed=False),
    "port_pu_alpha_clay": Coefficient(1.5, "alpha in clay"),
    "port_pu_cohesion_factor": Coefficient(2, "Factor on c sqrt(Kp); inferred", confirmed=False),
    "port_phri_s_factor": Coefficient(592, "ks where N rises by 1 a metre, kN/m^3.5", confirmed=False),
    "port_phri_s_exponent": Coefficient(0.654, "ks grows with that rise to this power", confirmed=False),
    "port_phri_c_factor": Coefficient(540, "kc at N = 1, kN/m^2.5", confirmed=False),
    "port_phri_c_exponent": Coefficient(0.648, "kc grows with N to this power", confirmed=False),
    # Axial springs
    "port_tip_movement": Coefficient(0.001, "Settlement at which the tip reaches its limit, m", confirmed=False),
    "port_shaft_movement": Coefficient(0.01, "Slip at which the shaft reaches its limit, m"),
    "port_friction_factor": Coefficient(0.5, "Shaft friction over tan(phi) sv'"),
    # Groups
    "port_spacing_across_sand": Coefficient(1.5, "s / D across the load from which piles in sand act alone"),
    "port_spacing_along_sand": Coefficient(2.5, "s / D along the load from which piles in sand act alone"),
    "port_spacing_across_clay": Coefficient(3, "s / D across the load from which piles in clay act alone"),
    "port_spacing_along_clay": Coefficient(4, "s / D along the load from which piles in clay act alone"),
    # The wharf
    "port_virtual_seabed_share": Coefficient(0.5, "Share of the way from slope to design depth", confirmed=False),
    "port_fixed_point_depth": Coefficient(1, "Depth of the virtual fixed point, in 1/beta"),
    # The earthquake
    "port_region_a": Coefficient(0.15, "Seismic coefficient of region A"),
    "port_region_b": Coefficient(0.13, "Seismic coefficient of region B"),
    "port_region_c": Coefficient(0.12, "Seismic coefficient of region C"),
    "port_region_d": Coefficient(0.11, "Seismic coefficient of region D"),
    "port_region_e": Coefficient(0.08, "Seismic coefficient of region E; also printed as 0.09", confirmed=False),
    "port_ground_i": Coefficient(0.8, "Factor of ground class I"),
    "port_ground_ii": Coefficient(1, "Factor of ground class II"),
    "port_ground_iii": Coefficient(1.2, "Factor of ground class III"),
    "port_quaternary_thin": Coefficient(5, "Thickness up to which the Quaternary deposit is thin, m"),
    "port_quaternary_thick": Coefficient(25, "Thickness from which the Quaternary deposit is thick, m"),
    "port_importance_special": Coefficient(1.5, "Factor of importance, special class"),
    "port_importance_a": Coefficient(1.2, "Factor of importance, class A"),
    "port_importance_b": Coefficient(1, "Factor of importance, class B"),
    "port_importance_c": Coefficient(0.8, "Factor of importance, class C"),
    "port_attenuation_magnitude": Coefficient(0.53, "Factor on the magnitude in log10 of the base's peak"),
    "port_attenuation_near": Coefficient(0.0062, "Factor on the term for a near fault, km"),
    "port_attenuation_decay": Coefficient(0.00169, "Fall of log10 of the base's peak with each km"),
    "port_attenuation_constant": Coefficient(0.524, "Constant in log10 of the base's peak in Gal"),
    # Ductility
    "port_ductility_special": Coefficient(1, "Allowable ductility at level 1, special class", confirmed=False),
    "port_ductility_a": Coefficient(1.3, "Allowable ductility at level 1, class A", confirmed=False),
    "port_ductility_b": Coefficient(1.6, "Allowable ductility at level 1, class B", confirmed=False),
    "port_ductility_c": Coefficient(2.3, "Allowable ductility at level 1, class C", confirmed=False),
    "port_ductility_intercept": Coefficient(1.25, "Allowable ductility at level 2 and t / D = 0"),
    "port_ductility_slope": Coefficient(62.5, "Rise with t / D of the allowable ductility at level 2"),
    "port_ductility_max": Coefficient(2.5, "Largest allowable ductility at level 2"),
}

_RANGES: dict[str, tuple[float, float]] = {
    "port_virtual_seabed_share": (0, 1),
    **dict.fromkeys(("port_friction_factor", "port_attenuation_"), (0, math.inf)),
    **dict.fromkeys(("port_pu_cohesion_factor", "port_spacing_", "port_ductility_slope"), (0, math.inf)),
}


def coefficients(overrides: Mapping[str, float] | None = None) -> Coefficients:
    """The standard's coefficients with a case's overrides. An unknown name or a senseless value is an `InputError`."""
    return overridden(COEFFICIENTS, overrides, "port", _RANGES)


def reading(coefficients: Coefficients, *sources: Derived) -> Reading:
    return Reading(coefficients, "port_", *sources)

"""Every coefficient of the 1999 railway standard, under the name a case overrides it by."""

import math
from collections.abc import Mapping
from itertools import pairwise

from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficient, Coefficients, overridden
from pilefem.standards.reading import Reading
from pilefem.standards.working import Derived


def _doubted(value: float, meaning: str) -> Coefficient:
    return Coefficient(value, meaning, confirmed=False)


COEFFICIENTS: dict[str, Coefficient] = {
    # The site
    "railway_vs_sand": Coefficient(80, "Vs at N = 1 in sand and gravel, m/s"),
    "railway_vs_clay": Coefficient(100, "Vs at N = 1 in clay, m/s"),
    "railway_vs_exponent": Coefficient(1 / 3, "Vs grows with N to this power"),
    "railway_vs_factor": Coefficient(0.85, "Design Vs over the Vs from N"),
    "railway_vs_liquefied_exponent": _doubted(0.5, "Vs falls with DE to this power; inferred from G falling as DE"),
    "railway_class_period_g3": Coefficient(0.25, "Tg from which the ground is G3, s"),
    "railway_class_period_g4": Coefficient(0.5, "Tg from which the ground is G4, s"),
    "railway_class_period_g5": Coefficient(0.75, "Tg from which the ground is G5, s"),
    "railway_class_period_g6": Coefficient(1, "Tg from which the ground is G6, s"),
    "railway_class_period_g7": Coefficient(1.5, "Tg from which the ground is G7, s"),
    "railway_base_n_sand": Coefficient(50, "N from which sand and gravel are the seismic base"),
    "railway_base_n_clay": Coefficient(30, "N from which clay is the seismic base"),
    "railway_base_vs": Coefficient(400, "Measured Vs from which a layer is the seismic base, m/s"),
    "railway_soft_ground_class": _doubted(4, "Class from which the ground is soft and its displacement counts"),
    "railway_soft_clay_depth": Coefficient(3, "Depth down to which very soft clay does not resist, m"),
    "railway_soft_clay_max_qu": Coefficient(20, "Largest qu of very soft clay, kPa"),
    # Screening for liquefaction and lateral spreading
    "railway_liquefiable_water_depth": Coefficient(10, "Deepest water table at which the ground may liquefy, m"),
    "railway_liquefiable_depth": Coefficient(20, "Depth down to which the ground may liquefy, m"),
    "railway_liquefiable_fc": Coefficient(35, "FC up to which a soil may liquefy, %"),
    "railway_liquefiable_pc": Coefficient(15, "Clay content up to which a soil with more fines may liquefy, %"),
    "railway_liquefiable_d50": Coefficient(0.01, "D50 up to which a soil may liquefy, m"),
    "railway_liquefiable_d10": Coefficient(0.001, "D10 up to which a soil may liquefy, m"),
    "railway_spreading_pl": Coefficient(15, "PL up to which lateral spreading may be left out"),
    "railway_spreading_strain": Coefficient(0.01, "Surface movement over HL up to which spreading may be left out"),
    # Springs
    "railway_e0_per_n": Coefficient(2500, "E0 / N where a layer gives no E0, kPa"),
    "railway_alpha_normal": _doubted(1, "alpha in the normal condition; inferred from the 2012 edition"),
    "railway_alpha_seismic": Coefficient(2, "alpha in an earthquake"),
    "railway_spring_factor": _doubted(1, "frk, the resistance factor of every spring"),
    "railway_width_exponent": Coefficient(0.75, "Subgrade coefficients fall with D to this power"),
    "railway_kh": _doubted(0.6, "C of kh; inferred, since the printed 0.2 suits kgf and cm"),
    "railway_kv_driven": Coefficient(3.2, "C of kv at the tip of a driven pile"),
    "railway_kv_cast_in_place": _doubted(0.6, "C of kv at the tip of a cast-in-place pile"),
    "railway_kv_open_end": _doubted(0.2, "Share of kv for each diameter that an open pipe enters the bearing layer"),
    "railway_ksv_driven_sand": Coefficient(0.16, "C of ksv on a driven pile in sand and gravel"),
    "railway_ksv_driven_clay": Coefficient(0.3, "C of ksv on a driven pile in clay"),
    "railway_ksv_cast_in_place_sand": _doubted(0.09, "C of ksv on a cast-in-place pile in sand and gravel"),
    "railway_ksv_cast_in_place_clay": _doubted(0.09, "C of ksv on a cast-in-place pile in clay"),
    "railway_ksv_driven_rock": Coefficient(None, "C of ksv on a driven pile in rock"),
    "railway_ksv_cast_in_place_rock": Coefficient(None, "C of ksv on a cast-in-place pile in rock"),
    # Limit of the lateral pressure
    "railway_pe_shape_sand": Coefficient(3, "Shape factor of pe in sand and gravel"),
    "railway_pe_factor_sand": Coefficient(1, "Resistance factor of pe in sand and gravel"),
    "railway_pe_factor_clay": Coefficient(1, "Resistance factor of pe in clay"),
    "railway_pe_depth_clay": Coefficient(2, "Diameters of depth at which the factor on pe in clay has doubled"),
    "railway_pe_max_clay": Coefficient(9, "Largest pe / c in clay"),
    # Groups
    "railway_head_fixity": Coefficient(0.6, "k in e_g"),
    "railway_eg_loss": Coefficient(5, "Factor on the loss in e_g"),
    "railway_eg_spacing_factor": Coefficient(0.6, "Factor on d in e_g, at k = 0"),
    "railway_eg_spacing_factor_per_k": Coefficient(0.25, "Fall with k of the factor on d in e_g"),
    "railway_eg_spacing_exponent": Coefficient(0.3, "Power of d in e_g, at k = 0"),
    "railway_eg_spacing_exponent_per_k": Coefficient(0.2, "Rise with k of the power of d in e_g"),
    "railway_eg_along_exponent": Coefficient(0.22, "Power of 1 / m in e_g"),
    "railway_eg_across_exponent": Coefficient(0.09, "Power of 1 / n in e_g"),
    "railway_eg_power": Coefficient(4 / 3, "Outer power of e_g"),
    "railway_eta_n_spacing": Coefficient(3, "Reference d in eta_n"),
    "railway_eta_n_spacing_exponent": Coefficient(0.42, "Power of d in eta_n"),
    "railway_eta_n_across_exponent": Coefficient(0.09, "Power of 1 / n in eta_n"),
    "railway_eta_n_max": _doubted(1, "Largest eta_n, in which d is the spacing across the load; 2012 edition"),
    "railway_eta_m_leading": Coefficient(1, "eta_m of the leading row"),
    "railway_eta_m_middle": Coefficient(0.5, "eta_m of a middle row"),
    "railway_eta_m_trailing": Coefficient(0.4, "eta_m of the last row"),
    "railway_eta_m_rear_of_two": _doubted(0.8, "eta_m of the rear one of two rows; 2012 edition"),
    "railway_eta_m_leading_moving": Coefficient(1, "eta_m of the leading row under ground displacement"),
    "railway_eta_m_middle_moving": Coefficient(0.8, "eta_m of a middle row under ground displacement"),
    "railway_eta_m_trailing_moving": Coefficient(0.7, "eta_m of the last row under ground displacement"),
    # Axial limits
    "railway_friction_per_n_cast_in_place_sand": _doubted(3, "r / N in sand and gravel, kPa; 2012 edition"),
    "railway_friction_max_cast_in_place_sand": _doubted(150, "Largest r in sand and gravel, kPa; 2012 edition"),
    "railway_friction_per_c_cast_in_place_clay": _doubted(0.4, "r / c in clay; 2012 edition"),
    "railway_friction_per_n_cast_in_place_clay": _doubted(6, "r / N in clay without c, kPa; 2012 edition"),
    "railway_friction_max_cast_in_place_clay": _doubted(150, "Largest r in clay, kPa; 2012 edition"),
    "railway_friction_per_n_driven_sand": Coefficient(None, "r / N in sand and gravel, kPa"),
    "railway_friction_max_driven_sand": Coefficient(None, "Largest r in sand and gravel, kPa"),
    "railway_friction_per_c_driven_clay": Coefficient(None, "r / c in clay"),
    "railway_friction_per_n_driven_clay": Coefficient(None, "r / N in clay without c, kPa"),
    "railway_friction_max_driven_clay": Coefficient(None, "Largest r in clay, kPa"),
    "railway_friction_gap": _doubted(1, "Depth without shaft resistance in an earthquake, in 1/beta; 2012 edition"),
    "railway_qd_per_n_cast_in_place": _doubted(60, "qd / N in sand and gravel, kPa; 2012 edition"),
    "railway_qd_max_cast_in_place_sand": _doubted(3500, "Largest qd in sand, kPa; 2012 edition"),
    "railway_qd_max_cast_in_place_gravel": _doubted(7500, "Largest qd in gravel, kPa; 2012 edition"),
    "railway_tip_factor": Coefficient(1, "frp, the resistance factor of the tip"),
    "railway_shaft_factor": _doubted(1, "frf, the resistance factor of the shaft in compression"),
    "railway_uplift_factor": Coefficient(1, "fru, the resistance factor of the shaft in tension"),
    "railway_concrete_unit_weight": _doubted(24.5, "Unit weight where a concrete pile gives none, kN/m3"),
    "railway_water_unit_weight": _doubted(10, "Unit weight of water in a pile's buoyancy, kN/m3"),
    # Steel pipes
    "railway_steel_yield_skk400": Coefficient(235e3, "Yield stress of an SKK400 pipe, kPa"),
    "railway_steel_yield_skk490": Coefficient(315e3, "Yield stress of an SKK490 pipe, kPa"),
    "railway_steel_curvature_m": Coefficient(None, "A steel pipe's curvature at M over that at Y"),
    "railway_steel_curvature_n": Coefficient(None, "A steel pipe's curvature at N over that at Y"),
    # The tetralinear member
    "railway_axial_share_behind": _doubted(0, "Share of the dead load in M-phi behind the centroid; the road code's"),
    "railway_bar_modulus": Coefficient(2e8, "Young's modulus of bars, kPa"),
    "railway_concrete_tension_factor": _doubted(0.23, "Cracking stress over fck^(2/3), both in N/mm2"),
    "railway_concrete_strength_factor": _doubted(0.85, "Peak stress of concrete over fck"),
    "railway_concrete_peak_strain": _doubted(0.002, "Strain at the top of the concrete's parabola"),
    "railway_concrete_crushing_strain": _doubted(0.0035, "Strain of the concrete's face at Mm"),
    "railway_hinge_length": _doubted(1, "Lp / D"),
    "railway_hinge_hoop_slope": _doubted(0.021, "Rise of theta_pm with kw0 pw, rad for each %"),
    "railway_hinge_hoop_intercept": _doubted(0.013, "Numerator of theta_pm without hoops, rad"),
    "railway_hinge_hoop_max": _doubted(0.04, "Largest numerator of theta_pm, rad"),
    "railway_hinge_bar_slope": _doubted(0.79, "Rise of the denominator of theta_pm with pt, for each %"),
    "railway_hinge_bar_intercept": _doubted(0.153, "Denominator of theta_pm without bars"),
    "railway_hinge_bar_min": _doubted(0.78, "Least denominator of theta_pm"),
    "railway_hinge_tension_share": _doubted(0.25, "Share of a ring's bars counted in pt; inferred"),
    "railway_hinge_softening": _doubted(0.1, "theta_pn - theta_pm over (Mm - My) / Mm, rad"),
    "railway_hinge_kw0_sd295": Coefficient(None, "kw0 for SD295 hoops"),
    "railway_hinge_kw0_sd345": _doubted(1, "kw0 for SD345 hoops"),
    "railway_hinge_kw0_sd390": Coefficient(None, "kw0 for SD390 hoops"),
    "railway_hinge_kw0_sd490": Coefficient(None, "kw0 for SD490 hoops"),
    # The nonlinear spectrum method
    "railway_period_factor": Coefficient(2, "Teq over sqrt(dy / khy), in s and m"),
    "railway_oscillator_hardening_structure": _doubted(0.05, "Second slope over the first, where the pier yields"),
    "railway_oscillator_unloading_structure": _doubted(0.2, "Unloading exponent, where the pier yields"),
    "railway_oscillator_damping_structure": _doubted(0.04, "Damping ratio times period, where the pier yields, s"),
    "railway_oscillator_min_damping_structure": _doubted(0.1, "Least damping ratio, where the pier yields"),
    "railway_oscillator_max_damping_structure": _doubted(0.2, "Largest damping ratio, where the pier yields"),
    "railway_oscillator_hardening_foundation": Coefficient(None, "Second slope over the first, where piles yield"),
    "railway_oscillator_unloading_foundation": Coefficient(None, "Unloading exponent, where piles yield"),
    "railway_oscillator_damping_foundation": Coefficient(None, "Damping ratio times period, where piles yield, s"),
    "railway_oscillator_min_damping_foundation": Coefficient(None, "Least damping ratio, where piles yield"),
    "railway_oscillator_max_damping_foundation": Coefficient(None, "Largest damping ratio, where piles yield"),
    "railway_ductility_limit_1": Coefficient(1, "Foundation's ductility at the end of stability level 1"),
    "railway_ductility_limit_2": Coefficient(5, "Foundation's ductility at the end of stability level 2"),
    "railway_ductility_limit_3": Coefficient(8, "Foundation's ductility at the end of stability level 3"),
    "railway_ductility_limit_phc": _doubted(5, "Most ductility of PHC piles whose hinge zones are not filled"),
    "railway_attenuation_decay": Coefficient(0.0015, "Fall of log10 of spectrum II with each km from the fault"),
    "railway_damage_pile_i": Coefficient(1, "Damage level allowed in piles for performance I"),
    "railway_damage_pile_ii": Coefficient(2, "Damage level allowed in piles for performance II"),
    "railway_damage_pile_ii_filled_phc": Coefficient(3, "The same in PHC piles whose hinge zones are filled"),
    "railway_damage_pile_iii": Coefficient(3, "Damage level allowed in piles for performance III"),
    "railway_damage_pier_i": Coefficient(1, "Damage level allowed in the pier for performance I"),
    "railway_damage_pier_ii": Coefficient(3, "Damage level allowed in the pier for performance II"),
    "railway_damage_pier_iii": Coefficient(3, "Damage level allowed in the pier for performance III"),
    # The ground-displacement method
    "railway_alpha_g_level1": _doubted(0.7, "Tg over the ground's softened period at level 1; 2012 edition"),
    "railway_alpha_g_level2": Coefficient(0.5, "Tg over the ground's softened period at level 2"),
    "railway_nu_ratio_short": _doubted(0.75, "Period ratio up to which nu is largest; 2012 edition"),
    "railway_nu_ratio_long": _doubted(1.1, "Period ratio from which nu is least; 2012 edition"),
    "railway_nu_upper_short": Coefficient(1, "Upper nu at a small period ratio"),
    "railway_nu_upper_long": _doubted(0.3, "Upper nu at a large period ratio; 2012 edition"),
    "railway_nu_upper_yielded": _doubted(1, "Upper nu once the structure yields; 2012 edition"),
    "railway_nu_lower_short": _doubted(0, "Lower nu at a small period ratio; 2012 edition"),
    "railway_nu_lower_long": _doubted(-0.7, "Lower nu at a large period ratio; 2012 edition"),
    "railway_ag_factor_level1": _doubted(0.064, "Surface displacement at Tg = 1 s, level 1, m; 2012 edition"),
    "railway_ag_period_exponent_level1": _doubted(2.1, "Power of Tg in ag, level 1; 2012 edition"),
    "railway_ag_zone_exponent_level1": _doubted(1, "Power of the zone factor in ag, level 1; 2012 edition"),
    "railway_ag_factor_spectrum_i": Coefficient(None, "Surface displacement at Tg = 1 s, spectrum I, m"),
    "railway_ag_period_exponent_spectrum_i": Coefficient(None, "Power of Tg in ag, spectrum I"),
    "railway_ag_zone_exponent_spectrum_i": Coefficient(None, "Power of the zone factor in ag, spectrum I"),
    "railway_ag_factor_spectrum_ii": _doubted(0.413, "Surface displacement at Tg = 1 s, spectrum II, m; 2012 edition"),
    "railway_ag_period_exponent_spectrum_ii": _doubted(1, "Power of Tg in ag, spectrum II; 2012 edition"),
    "railway_ag_zone_exponent_spectrum_ii": _doubted(0.9, "Power of the zone factor in ag, spectrum II; 2012 edition"),
}

_RANGES: dict[str, tuple[float, float]] = {
    **dict.fromkeys(("railway_nu_upper_", "railway_nu_lower_"), (-1, 1)),
    **dict.fromkeys(("railway_head_fixity", "railway_oscillator_", "railway_eta_m_", "railway_width_"), (0, 1)),
    **dict.fromkeys(("railway_vs_liquefied_", "railway_hinge_tension_share", "railway_axial_share_"), (0, 1)),
    **dict.fromkeys(("railway_friction_", "railway_qd_", "railway_eg_loss", "railway_ag_"), (0, math.inf)),
    **dict.fromkeys(("railway_concrete_unit_weight", "railway_water_unit_weight"), (0, math.inf)),
    **dict.fromkeys(("railway_soft_clay_", "railway_spreading_", "railway_attenuation_"), (0, math.inf)),
    "railway_damage_": (1, 3),
    "railway_soft_ground_class": (0, 8),
}
_RISING = (
    [f"railway_class_period_g{number}" for number in range(3, 8)],
    [f"railway_ductility_limit_{level}" for level in (1, 2, 3)],
    ["railway_nu_ratio_short", "railway_nu_ratio_long"],
)


def coefficients(overrides: Mapping[str, float] | None = None) -> Coefficients:
    """The standard's coefficients with a case's overrides. An unknown name or a senseless value is an `InputError`."""
    values = overridden(COEFFICIENTS, overrides, "railway", _RANGES)
    for lower, higher in (pair for names in _RISING for pair in pairwise(names)):
        if values[lower] > values[higher]:
            message = f"{lower} = {values[lower]:g} must not exceed {higher} = {values[higher]:g}; change one of them"
            raise InputError.at(f"coefficients.{lower if lower in values.overrides else higher}", message)
    for name, value in values.overrides.items():
        if name.startswith("railway_damage_") and value % 1:
            raise InputError.at(f"coefficients.{name}", f"must be 1, 2 or 3, not {value:g}")
    return values


def reading(coefficients: Coefficients, *sources: Derived) -> Reading:
    return Reading(coefficients, "railway_", *sources)


def most_specific(coefficients: Coefficients, special: str, general: str) -> str:
    """The name of a `special` coefficient, unless the case overrides only the `general` one that it refines."""
    given = coefficients.overrides
    return general if f"railway_{general}" in given and f"railway_{special}" not in given else special

"""Every coefficient of the 2012 road bridge code, under the name a case overrides it by."""

from collections.abc import Mapping
from math import inf

from pilefem.standards.coefficients import Coefficient, Coefficients, overridden
from pilefem.standards.road.earthquake_table import EARTHQUAKE
from pilefem.standards.road.pile_table import PILES

# A name reads quantity first, then what it depends on: construction method, soil, structure.
COEFFICIENTS: dict[str, Coefficient] = {
    # Subgrade reaction
    "e0_per_n": Coefficient(2800, "E0 / N where a layer gives no E0, kPa"),
    "kh_alpha_normal": Coefficient(1, "alpha in the normal condition, and for BH"),
    "kh_alpha_seismic": Coefficient(2, "alpha at levels 1 and 2"),
    "kh_plate_width": Coefficient(0.3, "Width of the reference plate, m"),
    "kh_width_exponent": Coefficient(0.75, "kH falls with BH to this power"),
    "kh_alpha_k": Coefficient(1.5, "alpha_k, the single pile's factor at level 2"),
    "kh_eta_k": Coefficient(2 / 3, "eta_k, the group's factor at level 2"),
    "kh_close_spacing_ratio": Coefficient(2.5, "s / D below which kH is reduced"),
    "kh_close_spacing_slope": Coefficient(0.2, "Share of kH lost for each diameter closer"),
    # Limit of the lateral pressure
    "pu_wall_friction_ratio": Coefficient(1 / 6, "-delta / phi in KEP"),
    "pu_alpha_p_sand": Coefficient(3, "alpha_p in sand and gravel"),
    "pu_alpha_p_clay": Coefficient(1.5, "alpha_p in clay"),
    "pu_alpha_p_soft_clay": Coefficient(1, "alpha_p in soft clay"),
    "pu_soft_clay_max_n": Coefficient(2, "N up to which clay is soft"),
    "pu_eta_p_clay": Coefficient(1, "eta_p in clay"),
    "pu_spacing_factor_sand": Coefficient(1, "eta_p alpha_p over s / D in sand and gravel"),
    "pu_trailing_factor_sand": Coefficient(0.5, "Share of pHU that a trailing pile takes in sand and gravel"),
    # Axial spring
    "kv_slope_cast_in_place": Coefficient(0.031, "Slope against L / D of a in Kv = a EA / L"),
    "kv_intercept_cast_in_place": Coefficient(-0.15, "a in Kv = a EA / L, at L / D = 0"),
    "kv_min_slenderness": Coefficient(10, "L / D below which Kv is flagged as extrapolated", confirmed=False),
    # Axial limits
    "friction_per_n_cast_in_place_sand": Coefficient(5, "f / N in sand and gravel, kPa"),
    "friction_max_cast_in_place_sand": Coefficient(200, "Largest f in sand and gravel, kPa"),
    "friction_per_c_cast_in_place_clay": Coefficient(1, "f / c in clay"),
    "friction_per_n_cast_in_place_clay": Coefficient(10, "f / N in clay without c, kPa"),
    "friction_max_cast_in_place_clay": Coefficient(150, "Largest f in clay, kPa"),
    "friction_clay_min_n": Coefficient(5, "Least N from which f of clay is estimated"),
    "friction_tip_gap_diameters": Coefficient(1, "Diameters above the tip without friction in compression"),
    "qd_cast_in_place_sand": Coefficient(3000, "qd in sand and gravel, kPa"),
    "qd_min_n_cast_in_place_sand": Coefficient(30, "Least N for the qd of sand and gravel"),
    "qd_cast_in_place_gravel": Coefficient(5000, "qd in good gravel, kPa"),
    "qd_min_n_cast_in_place_gravel": Coefficient(50, "Least N for the qd of good gravel"),
    "qd_per_qu_cast_in_place_clay": Coefficient(3, "qd / qu in hard clay"),
    "qd_min_n_cast_in_place_clay": Coefficient(20, "Least N for the qd of hard clay"),
    "qd_min_qu_cast_in_place_clay": Coefficient(400, "Least qu for the qd of hard clay, kPa"),
    "concrete_compression_factor": Coefficient(0.85, "Share of fck in the section's push limit"),
    "concrete_unit_weight": Coefficient(24.5, "Unit weight where a pile type gives none, kN/m3"),
    "water_unit_weight": Coefficient(10, "Unit weight of water in a pile's buoyancy, kN/m3"),
    # Bending of reinforced concrete
    "bar_modulus": Coefficient(2e8, "Young's modulus of bars, kPa"),
    "concrete_tension_factor": Coefficient(0.23, "Bending tensile strength over fck^(2/3), both in N/mm2"),
    "concrete_tension_exponent": Coefficient(2 / 3, "Power of fck in the bending tensile strength"),
    "concrete_peak_strain": Coefficient(0.002, "Strain at the peak without hoops"),
    "confinement_strength_factor": Coefficient(3.8, "Gain of strength over rho fyh"),
    "confinement_strain_factor": Coefficient(0.033, "Gain of peak strain over rho fyh / fck"),
    "confinement_softening_factor": Coefficient(11.2, "Edes over fck^2 / (rho fyh)"),
    "confinement_max_ratio": Coefficient(0.018, "Largest hoop volume ratio rho", confirmed=False),
    "concrete_ultimate_drop": Coefficient(0.2, "Share of the peak stress lost at the ultimate strain"),
    "concrete_ultimate_drop_type1": Coefficient(
        0.2, "Share of the peak stress lost at the ultimate strain in type I motion", confirmed=False
    ),
    # Shear of reinforced concrete
    "shear_cc": Coefficient(1, "cc, for load reversals"),
    "shear_tau_c_below_21": Coefficient(None, "tau_c where fck is below 21 N/mm2, kPa"),
    "shear_tau_c_21": Coefficient(330, "tau_c at fck = 21 N/mm2, kPa"),
    "shear_tau_c_24": Coefficient(350, "tau_c at fck = 24 N/mm2, kPa"),
    "shear_tau_c_27": Coefficient(360, "tau_c at fck = 27 N/mm2, kPa"),
    "shear_tau_c_30": Coefficient(370, "tau_c at fck = 30 N/mm2, kPa"),
    "shear_tau_c_40": Coefficient(410, "tau_c at fck = 40 N/mm2 and above, kPa", confirmed=False),
    "shear_ce_300": Coefficient(1.4, "ce at d = 300 mm and below"),
    "shear_ce_1000": Coefficient(1, "ce at d = 1000 mm"),
    "shear_ce_3000": Coefficient(0.7, "ce at d = 3000 mm"),
    "shear_ce_5000": Coefficient(0.6, "ce at d = 5000 mm"),
    "shear_ce_10000": Coefficient(0.5, "ce at d = 10000 mm and above"),
    "shear_cpt_below_0_1": Coefficient(None, "cpt where pt is below 0.1 %"),
    "shear_cpt_0_1": Coefficient(0.7, "cpt at pt = 0.1 %"),
    "shear_cpt_0_2": Coefficient(0.9, "cpt at pt = 0.2 %"),
    "shear_cpt_0_3": Coefficient(1, "cpt at pt = 0.3 %"),
    "shear_cpt_0_5": Coefficient(1.2, "cpt at pt = 0.5 %"),
    "shear_cpt_1_0": Coefficient(1.5, "cpt at pt = 1.0 % and above"),
    "shear_cn_max": Coefficient(2, "Largest cN"),
    "shear_hoop_max_stress": Coefficient(345e3, "Largest yield stress counted for hoops, kPa"),
    "shear_lever_arm_divisor": Coefficient(1.15, "d over the lever arm"),
    # Level 2 limits
    "ductility_limit_abutment": Coefficient(3, "Allowable ductility of an abutment's foundation"),
    "ductility_limit_abutment_battered": Coefficient(
        2, "Allowable ductility of an abutment's foundation with batter piles", confirmed=False
    ),
    "ductility_limit_abutment_high_grade_bars": Coefficient(
        1, "Allowable ductility of an abutment's foundation with SD390 or SD490 main bars", confirmed=False
    ),
    "rotation_limit": Coefficient(0.02, "Allowable rotation of the footing, rad"),
    **PILES,
    **EARTHQUAKE,
}

_MAX_EXPONENT = 10  # keeps powers within what a float holds
_ANY_SIGN = ("kv_intercept_",)
_MAY_BE_ZERO = (
    "friction_",
    "qd_",
    "kh_close_spacing_",
    "kh_width_exponent",
    "kv_slope_",
    "kv_min_slenderness",
    "pu_wall_friction_ratio",
    "pu_soft_clay_max_n",
    "pu_trailing_factor_",
    "concrete_unit_weight",
    "concrete_ultimate_drop",
    "confinement_strength_factor",
    "confinement_strain_factor",
    "water_unit_weight",
    "shear_cc",
    "allowable_phc_tension_",
    "de_",
    "earth_",
    "front_alpha_p_slope",
    "kh0_floor_",
    "kh_min_",
    "khc_min",
    "liquefaction_clean_fc",
    "liquefaction_dense_factor",
    "liquefaction_depth_slope",
    "liquefaction_gravel_slope",
    "liquefaction_max_",
    "pl_weight_slope",
    "precast_pull_factor",
    "soil_buoyancy",
    "spreading_c",
    "spreading_max_gap",
    "spreading_min_thickness",
    "spreading_pl_none",
    "steel_axial_factor",
    "steel_unit_weight",
)
_AT_MOST_ONE = (
    "kh_width_exponent",
    "pu_wall_friction_ratio",
    "concrete_ultimate_drop",
    "de_low_",
    "de_mid_",
    "de_high_",
    "earth_normal_friction_ratio",
    "earth_seismic_friction_ratio",
    "pier_second_slope",
    "soil_cement_width_share",
)


def coefficients(overrides: Mapping[str, float] | None = None) -> Coefficients:
    """The code's coefficients with a case's overrides. An unknown name or a senseless value is an `InputError`."""
    if not overrides:
        return Coefficients(COEFFICIENTS, {})
    ranges = dict.fromkeys(_ANY_SIGN, (-inf, inf)) | dict.fromkeys(_AT_MOST_ONE, (0.0, 1.0))
    ranges |= {name: (0.0, _MAX_EXPONENT) for name in COEFFICIENTS if "exponent" in name and name not in ranges}
    ranges |= {start: (0.0, inf) for start in _MAY_BE_ZERO if start not in ranges}
    return overridden(COEFFICIENTS, overrides, "road bridge", ranges)

"""Coefficients of seismic loads, liquefaction, lateral spreading and the level 2 check of a pier."""

from pilefem.standards.coefficients import Coefficient
from pilefem.standards.road.pile_table import Rows

CLASSES = ("i", "ii", "iii")
ZONES = ("a1", "a2", "b1", "b2", "c")

_ZONE_FACTORS = {"level1": (1, 1, 0.85, 0.85, 0.7), "type1": (1.2, 1, 1.2, 1, 0.8), "type2": (1, 1, 0.85, 0.85, 0.7)}
# For each ground class: the rising branch's factor and floor, the plateau, the falling branch's factor, and khg0.
_SPECTRA = {
    "level1": ((0.431, 0.16, 0.20, 0.213, 0.16), (0.427, 0.20, 0.25, 0.298, 0.20), (0.430, 0.24, 0.30, 0.393, 0.24)),
    "type1": ((2.58, 0, 1.40, 0.996, 0.50), (2.15, 0, 1.30, 1.21, 0.45), (1.72, 0, 1.20, 1.50, 0.40)),
    "type2": ((4.46, 0, 2.00, 1.24, 0.80), (3.22, 0, 1.75, 2.23, 0.70), (2.38, 0, 1.50, 2.57, 0.60)),
}


def _seismic() -> Rows:
    for motion, factors in _ZONE_FACTORS.items():
        for zone, factor in zip(ZONES, factors, strict=True):
            yield (
                f"cz_{motion}_{zone}",
                Coefficient(factor, f"Zone factor cz of zone {zone.upper()}", motion != "level1"),
            )
    for motion, rows in _SPECTRA.items():
        power = 2 / 3 if motion == "type2" else 1 / 3
        yield f"kh0_exponent_rising_{motion}", Coefficient(power, "Power of T on the rising branch of kh0")
        yield (
            f"kh0_exponent_falling_{motion}",
            Coefficient(2 * power, "Power of 1 / T on the falling branch of kh0", False),
        )
        for ground, (rising, floor, plateau, falling, surface) in zip(CLASSES, rows, strict=True):
            end = f"{motion}_{ground}"
            on = f"ground {ground.upper()}"
            yield f"kh0_rising_{end}", Coefficient(rising, f"Factor of the rising branch of kh0, {on}")
            yield f"kh0_floor_{end}", Coefficient(floor, f"Least kh0 on the rising branch, {on}")
            yield f"kh0_plateau_{end}", Coefficient(plateau, f"kh0 on the plateau, {on}")
            yield f"kh0_falling_{end}", Coefficient(falling, f"Factor of the falling branch of kh0, {on}", False)
            yield f"khg0_{end}", Coefficient(surface, f"Seismic coefficient at the surface, {on}", motion != "level1")
    for ground, value in zip(CLASSES, (0.12, 0.15, 0.18), strict=True):
        yield f"khg0_liquefaction_level1_{ground}", Coefficient(value, "khg0 for liquefaction at level 1", False)


# The numbers inside the formulas for N1, Na and RL.
_STRENGTH = {
    "n1_factor": (170, "The 170 in N1 = 170 N / (sv' + 70), kPa"),
    "n1_offset": (70, "The 70 in N1 = 170 N / (sv' + 70), kPa"),
    "clean_fc": (10, "FC below which Na = N1, %"),
    "c1_offset": (40, "The 40 in c1 = (FC + 40) / 50"),
    "c1_divisor": (50, "The 50 in c1 = (FC + 40) / 50"),
    "c1_silty_fc": (60, "FC from which c1 = (FC - 20) / 20, %"),
    "c1_silty_offset": (20, "The first 20 in c1 = (FC - 20) / 20"),
    "c1_silty_divisor": (20, "The second 20 in c1 = (FC - 20) / 20"),
    "c2_divisor": (18, "The 18 in c2 = (FC - 10) / 18"),
    "cfc_shift": (2.47, "The 2.47 in Na = cFC (N1 + 2.47) - 2.47, of 2017"),
    "cfc_offset": (20, "The 20 in cFC = (FC + 20) / 30"),
    "cfc_divisor": (30, "The 30 in cFC = (FC + 20) / 30"),
    "cfc_silty_fc": (40, "FC from which cFC = (FC - 16) / 12, %"),
    "cfc_silty_offset": (16, "The 16 in cFC = (FC - 16) / 12"),
    "cfc_silty_divisor": (12, "The 12 in cFC = (FC - 16) / 12"),
    "gravel_slope": (0.36, "Fall of Na / N1 in gravel for a tenfold D50"),
    "gravel_d50": (0.002, "D50 at which Na / N1 in gravel starts to fall, m"),
    "strength_divisor": (1.7, "The 1.7 under the root in RL"),
    "loose_slope": (0.85, "The 0.85 in 0.85 Na + 2.1, of 2017"),
    "loose_intercept": (2.1, "The 2.1 in 0.85 Na + 2.1, of 2017"),
    "dense_na": (14, "Na from which RL gains 1.6e-6 (Na - 14)^4.5"),
    "dense_factor": (1.6e-6, "The 1.6e-6 in RL's gain of 1.6e-6 (Na - 14)^4.5"),
    "dense_exponent": (4.5, "The 4.5 in RL's gain of 1.6e-6 (Na - 14)^4.5"),
}


def _reductions() -> Rows:
    rows = {"low": ("<= 1/3", 0, 1 / 6, 1 / 3), "mid": ("<= 2/3", 1 / 3, 2 / 3, 2 / 3), "high": ("<= 1", 2 / 3, 1, 1)}
    for band, (bound, loose, dense, deep) in rows.items():
        yield f"de_{band}_loose", Coefficient(loose, f"DE for FL {bound}, shallow, with a small R")
        yield f"de_{band}_dense", Coefficient(dense, f"DE for FL {bound}, shallow, with a large R")
        yield f"de_{band}_deep", Coefficient(deep, f"DE for FL {bound}, deep")


EARTHQUAKE: dict[str, Coefficient] = {
    "vs_factor_sand": Coefficient(80, "Vs / N^(1/3) in sand and gravel, m/s"),
    "vs_factor_clay": Coefficient(100, "Vs / N^(1/3) in clay, m/s"),
    "vs_exponent": Coefficient(1 / 3, "Power of N in Vs"),
    "vs_at_zero_n": Coefficient(50, "Vs at N = 0, m/s", False),
    "base_n_sand": Coefficient(50, "N from which sand and gravel are the seismic base"),
    "base_n_clay": Coefficient(25, "N from which clay is the seismic base"),
    "base_vs": Coefficient(300, "Vs from which a layer is the seismic base, m/s"),
    "tg_class_ii": Coefficient(0.2, "TG from which the ground is class II, s"),
    "tg_class_iii": Coefficient(0.6, "TG from which the ground is class III, s"),
    **dict(_seismic()),
    "kh_min_level1": Coefficient(0.1, "Least kh at level 1", False),
    "khc_min": Coefficient(0.4, "Least khc / cz", False),
    "pier_overstrength": Coefficient(1.1, "cdF = khp / khu", False),
    "pier_elastic_cap": Coefficient(1, "Largest khp over cz khc0, for a pier that stays elastic", False),
    "pier_strength_margin": Coefficient(1.5, "khu / khc from which a pier's foundation may yield", False),
    "pier_damping_factor": Coefficient(2 / 3, "cD in khF"),
    "pier_second_slope": Coefficient(0, "r, the second slope over the first in the energy rule"),
    "ductility_limit_pier": Coefficient(4, "Allowable ductility of a pier's foundation"),
    "ductility_limit_pier_battered": Coefficient(
        3, "Allowable ductility of a pier's foundation with batter piles", False
    ),
    "ductility_limit_pier_high_grade_bars": Coefficient(
        2, "Allowable ductility of a pier's foundation with SD390 or SD490 main bars", False
    ),
    "displacement_limit": Coefficient(None, "Allowable sway of the footing at level 2, m; none is not checked"),
    "earth_seismic_intercept": Coefficient(0.26, "Seismic active coefficient at kh = 0"),
    "earth_seismic_slope": Coefficient(0.97, "Rise of the seismic active coefficient with kh"),
    "earth_seismic_phi": Coefficient(30, "Residual friction angle of the backfill that this line is for, degrees"),
    "earth_seismic_friction_ratio": Coefficient(0.5, "delta / phi in an earthquake"),
    "earth_normal_friction_ratio": Coefficient(1, "delta / phi in Coulomb's pressure", False),
    "soil_buoyancy": Coefficient(9, "Weight that backfill and cover lose under water, kN/m3", False),
    "liquefaction_max_water_depth": Coefficient(10, "Deepest water table that is assessed, m"),
    "liquefaction_max_depth": Coefficient(20, "Deepest soil that is assessed, m"),
    "liquefaction_max_fc": Coefficient(35, "Largest FC that is assessed whatever Ip is, %"),
    "liquefaction_max_ip": Coefficient(15, "Largest Ip that is assessed where FC is above its limit"),
    "liquefaction_max_d50": Coefficient(0.01, "Largest D50 that is assessed, m"),
    "liquefaction_max_d10": Coefficient(0.001, "Largest D10 that is assessed, m"),
    "liquefaction_strength_factor": Coefficient(0.0882, "RL / sqrt(Na / 1.7)"),
    **{f"liquefaction_{name}": Coefficient(*row) for name, row in _STRENGTH.items()},
    "liquefaction_depth_slope": Coefficient(0.015, "Fall of rd with depth, 1/m"),
    "liquefaction_cw_slope": Coefficient(3.3, "Rise of cw with RL in type II motion"),
    "liquefaction_cw_intercept": Coefficient(0.67, "Intercept at RL = 0 of the line of cw in type II motion"),
    "liquefaction_cw_max": Coefficient(2, "cw above RL = 0.4"),
    "liquefaction_cw_start": Coefficient(0.1, "RL up to which cw = 1"),
    "liquefaction_cw_end": Coefficient(0.4, "RL above which cw is largest"),
    "liquefaction_max_fl": Coefficient(1, "FL up to which soil liquefies"),
    "pl_surface_weight": Coefficient(10, "Weight of 1 - FL at the surface in PL", False),
    "pl_weight_slope": Coefficient(0.5, "Fall with depth of the weight of 1 - FL in PL, 1/m", False),
    "de_shallow_depth": Coefficient(10, "Depth down to which soil counts as shallow for DE, m"),
    "de_loose_max_r": Coefficient(0.3, "Largest R that counts as small for DE"),
    "de_low_max_fl": Coefficient(1 / 3, "FL up to which the first row of DE holds"),
    "de_mid_max_fl": Coefficient(2 / 3, "FL up to which the second row of DE holds"),
    **dict(_reductions()),
    "de_soft_clay_depth": Coefficient(3, "Depth down to which very soft clay has DE = 0, m"),
    "de_soft_clay_max_qu": Coefficient(20, "Largest qu of the very soft clay that has DE = 0, kPa"),
    "spreading_min_thickness": Coefficient(5, "Least thickness of liquefied soil that flows, m"),
    "spreading_far": Coefficient(100, "Distance from the waterfront up to which ground flows, m"),
    "spreading_near": Coefficient(50, "Distance from the waterfront up to which cs = 1, m", False),
    "spreading_cs_far": Coefficient(0.5, "cs in spreading ground far from the waterfront", False),
    "spreading_cl": Coefficient(0.3, "cL, the share of the total overburden"),
    "spreading_max_gap": Coefficient(20, "Thickest firm soil between liquefied strata that flows too, m", False),
    "spreading_width_factor": Coefficient(1, "Width that loads the piles over the group's outer width", False),
    "spreading_pl_none": Coefficient(5, "PL up to which cNL = 0", False),
    "spreading_pl_full": Coefficient(20, "PL from which cNL = 1", False),
    "spreading_displacement_ratio": Coefficient(
        2, "Allowable displacement in spreading ground over that at yield", False
    ),
    "front_alpha_k": Coefficient(1, "alpha_k of the footing's front at level 2"),
    "front_width_factor": Coefficient(1, "BH of the footing's front over min(Be, sqrt(Be Le))", False),
    "front_alpha_p_slope": Coefficient(0.5, "Rise of alpha_p with z / Be at the footing's front"),
    "front_alpha_p_max": Coefficient(3, "Largest alpha_p at the footing's front"),
    "front_alpha_p_soft_clay": Coefficient(1, "alpha_p in soft clay at the footing's front", False),
}

"""Coefficients of the piles that are not cast in place, and of allowable values."""

from collections.abc import Iterator

from pilefem.standards.coefficients import Coefficient

Rows = Iterator[tuple[str, Coefficient]]

# Slope, intercept, and whether they are confirmed.
_KV = {
    "driven": (0.014, 0.72, True),
    "driven_concrete": (0.014, 0.72, True),
    "vibro_driven": (0.017, -0.014, True),
    "inner_excavation": (0.010, 0.36, True),
    "inner_excavation_concrete": (0.010, 0.36, True),
    "pre_bored": (0.013, 0.53, True),
    "soil_cement": (0.040, 0.15, True),
    "rotary_1_5": (0.013, 0.54, False),
    "rotary_2_0": (0.010, 0.36, False),
}
_FRICTION_NAMES = {
    "friction_per_n_{}_sand": "f / N in sand and gravel, kPa",
    "friction_max_{}_sand": "Largest f in sand and gravel, kPa",
    "friction_per_c_{}_clay": "f / c in clay",
    "friction_per_n_{}_clay": "f / N in clay without c, kPa",
    "friction_max_{}_clay": "Largest f in clay, kPa",
}
# The values of those five, and the places of the confirmed ones.
_FRICTION = {
    "driven": ((2, 100, 1, 10, 150), (0, 1, 2, 3, 4)),
    "inner_excavation": ((2, 100, 0.8, 8, 100), ()),
    "pre_bored": ((5, 150, 1, 10, 100), (0, 1, 3)),
    "soil_cement": ((10, 200, 1, 10, 200), (0, 1)),
    "rotary": ((3, 150, 1, 10, 100), ()),
}
# qd / N in sand and in gravel.
_TIP = {
    "inner_excavation": (150, 200),
    "pre_bored": (150, 200),
    "soil_cement": (150, 200),
    "rotary_1_5": (120, 130),
    "rotary_2_0": (100, 115),
}


def _methods() -> Rows:
    for method, (slope, intercept, confirmed) in _KV.items():
        yield f"kv_slope_{method}", Coefficient(slope, "Slope against L / D of a in Kv = a EA / L", confirmed)
        yield f"kv_intercept_{method}", Coefficient(intercept, "a in Kv = a EA / L, at L / D = 0", confirmed)
    for method, (values, known) in _FRICTION.items():
        for index, (name, meaning) in enumerate(_FRICTION_NAMES.items()):
            yield name.format(method), Coefficient(values[index], meaning, index in known)
    for method, ratios in _TIP.items():
        for soil, ratio in zip(("sand", "gravel"), ratios, strict=True):
            yield f"qd_per_n_{method}_{soil}", Coefficient(ratio, f"qd / N in {soil}, kPa")


def _stresses() -> Rows:
    concrete = {21: (7, 5.5, 220, 1600), 24: (8, 6.5, 230, 1700), 27: (9, 7.5, 240, 1800), 30: (10, 8.5, 250, 1900)}
    for fck, (bending, axial, alone, most) in concrete.items():
        at = f"at fck = {fck} N/mm2, kPa"
        yield f"allowable_concrete_bending_{fck}", Coefficient(1e3 * bending, f"Compression in bending {at}")
        yield f"allowable_concrete_axial_{fck}", Coefficient(1e3 * axial, f"Mean compression {at}")
        yield f"allowable_concrete_shear_{fck}", Coefficient(alone, f"tau_a1 {at}")
        yield f"allowable_concrete_shear_max_{fck}", Coefficient(most, f"tau_a2 {at}")
    yield (
        "allowable_concrete_above_30",
        Coefficient(1, "Factor on the allowable stresses of fck = 30 N/mm2 for stronger concrete", False),
    )
    for grade, stress in {"sd295": None, "sd345": 200e3, "sd390": 230e3, "sd490": 290e3}.items():
        yield f"allowable_bar_{grade}", Coefficient(stress, "Main bars in compression, and in seismic tension, kPa")
    for grade, (strength, normal, shear) in {"skk400": (235, 140, 80), "skk490": (315, 185, 105)}.items():
        yield f"steel_yield_{grade}", Coefficient(1e3 * strength, f"Yield stress of {grade.upper()}, kPa")
        yield f"allowable_steel_{grade}", Coefficient(1e3 * normal, f"Allowable normal stress of {grade.upper()}, kPa")
        yield (
            f"allowable_steel_shear_{grade}",
            Coefficient(1e3 * shear, f"Allowable shear stress of {grade.upper()}, kPa"),
        )
    for name, (prestress, tension) in {"a": (4e3, 3e3), "b": (8e3, 5e3), "c": (10e3, 5e3)}.items():
        yield f"prestress_{name}", Coefficient(prestress, f"Effective prestress of PHC class {name.upper()}, kPa")
        yield (
            f"allowable_phc_tension_{name}",
            Coefficient(tension, f"Allowable tension of PHC class {name.upper()} at level 1, kPa"),
        )


PILES: dict[str, Coefficient] = {
    **dict(_methods()),
    "qd_max_n": Coefficient(50, "Largest N counted where qd is a multiple of N"),
    "qd_max_n_driven": Coefficient(40, "Largest N counted for a driven pile", False),
    "qd_max_per_n_driven": Coefficient(300, "Largest qd / N of a driven pile, kPa", False),
    "qd_slope_driven_open": Coefficient(60, "qd / N over Lb / D for an open steel pipe, kPa", False),
    "qd_slope_driven_closed": Coefficient(
        40, "Rise of qd / N with Lb / D for driven piles other than open steel pipes, kPa", False
    ),
    "qd_intercept_driven_closed": Coefficient(
        100, "qd / N at Lb = 0 for driven piles other than open steel pipes, kPa", False
    ),
    "soil_cement_width_share": Coefficient(1, "Share of the column beyond the pipe that bears sideways", False),
    "steel_unit_weight": Coefficient(77, "Unit weight where a steel pile type gives none, kN/m3"),
    "steel_axial_factor": Coefficient(1, "N in a steel pipe's M-phi over the dead-load force, in every row", False),
    "precast_strength": Coefficient(80e3, "fck of a PHC pile, kPa"),
    "precast_pull_factor": Coefficient(1, "A PHC section's pull limit over its prestressing force", False),
    "safety_push_normal": Coefficient(3, "n of an end-bearing pile in the normal condition"),
    "safety_push_short": Coefficient(2, "n of an end-bearing pile in a storm and at level 1"),
    "safety_push_friction_normal": Coefficient(4, "n of a friction pile in the normal condition"),
    "safety_push_friction_short": Coefficient(3, "n of a friction pile in a storm and at level 1"),
    "safety_pull_normal": Coefficient(6, "n in uplift in the normal condition"),
    "safety_pull_short": Coefficient(3, "n in uplift in a storm and at level 1"),
    "safety_gamma": Coefficient(1, "gamma, for how Ru was found"),
    "allowable_displacement": Coefficient(0.015, "Least allowable displacement, m"),
    "allowable_displacement_ratio": Coefficient(0.01, "Allowable displacement over D"),
    "allowable_displacement_max": Coefficient(0.05, "Largest allowable displacement, m", False),
    "allowable_displacement_abutment": Coefficient(
        0.015, "Largest allowable displacement of an abutment in the normal condition, m", False
    ),
    "stress_increase_storm": Coefficient(1.25, "Factor on allowable stresses in a storm"),
    "stress_increase_level1": Coefficient(1.5, "Factor on allowable stresses at level 1"),
    "modular_ratio": Coefficient(15, "Es / Ec in working stresses"),
    **dict(_stresses()),
    "allowable_bar_tension": Coefficient(160e3, "Bars in tension without an earthquake, as under water, kPa"),
    "allowable_hoop_level1": Coefficient(200e3, "Hoops in an earthquake, kPa"),
    "allowable_steel_max_thickness": Coefficient(0.04, "Thickest wall for which the steel's values hold, m"),
    "allowable_phc_bending": Coefficient(27e3, "PHC, compression in bending, kPa"),
    "allowable_phc_axial": Coefficient(23e3, "PHC, mean compression, kPa"),
    "allowable_phc_shear": Coefficient(850, "PHC, mean shear, kPa"),
}

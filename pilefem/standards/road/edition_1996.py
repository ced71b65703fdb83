"""The 1996 road bridge code (`jra-1996`): the rules of 2012 with other coefficients."""

from collections.abc import Mapping
from dataclasses import replace

from pilefem.standards.coefficients import Coefficient, Coefficients
from pilefem.standards.road import table
from pilefem.standards.road.earthquake_table import CLASSES, ZONES

_CONFIRMED = {"kv_intercept_driven": 0.78, "rotation_limit": 0.025, "displacement_limit": 0.4}
_UNCONFIRMED = {
    "kv_slope_driven_concrete": 0.013,
    "kv_intercept_driven_concrete": 0.61,
    "kv_slope_inner_excavation": 0.009,
    "kv_intercept_inner_excavation": 0.39,
    "kv_slope_inner_excavation_concrete": 0.011,
    "kv_intercept_inner_excavation_concrete": 0.36,
    "friction_per_n_inner_excavation_sand": 1,
    "friction_max_inner_excavation_sand": 50,
    "friction_per_c_inner_excavation_clay": 0.5,
    "friction_per_n_inner_excavation_clay": 5,
    **{f"cz_type1_{zone}": factor for zone, factor in zip(ZONES, (1, 1, 0.85, 0.85, 0.7), strict=True)},
}
for _ground, _row in zip(CLASSES, ((0.7, 0.876, 0.30), (0.85, 1.16, 0.35), (1.0, 1.59, 0.40)), strict=True):
    _names = ("kh0_rising", "kh0_floor", "kh0_plateau", "kh0_falling", "khg0")
    _UNCONFIRMED |= {f"{name}_type1_{_ground}": value for name, value in zip(_names, (1.51, 0.7, *_row), strict=True)}
# No 1996 values are known for these methods, so those of 2012 stand in.
LATER_METHODS = ("vibro_driven", "pre_bored", "soil_cement", "rotary")
# Nor are its allowable stresses known.
_STRESSES = tuple(f"allowable_{material}" for material in ("concrete", "bar", "hoop", "steel", "phc"))


def _in_1996(name: str, later: Coefficient) -> Coefficient:
    if name in _CONFIRMED:
        return replace(later, value=_CONFIRMED[name], confirmed=True)
    if name in _UNCONFIRMED or name.startswith(_STRESSES) or any(method in name for method in LATER_METHODS):
        return replace(later, value=_UNCONFIRMED.get(name, later.value), confirmed=False)
    return later


COEFFICIENTS = {name: _in_1996(name, later) for name, later in table.COEFFICIENTS.items()}
COEFFICIENTS["concrete_ultimate_drop_type1"] = replace(COEFFICIENTS["concrete_ultimate_drop_type1"], value=0)


def coefficients(overrides: Mapping[str, float] | None = None) -> Coefficients:
    """This edition's coefficients with a case's overrides."""
    return Coefficients(COEFFICIENTS, table.coefficients(overrides).overrides)

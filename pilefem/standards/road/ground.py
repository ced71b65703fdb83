"""What the formulas read from the boring log. Depths are in m below the ground surface."""

import math
from collections.abc import Iterator
from typing import Any

from pilefem.case import Ground
from pilefem.case.fields import LENGTH_TOLERANCE
from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients

_CURES = {
    "soil": 'give "sand", "gravel" or "clay"',
    "N": "give the SPT blow count",
    "phi": "give the friction angle in degrees",
    "c": "give the cohesion in kPa",
    "unit_weight": "give it in kN/m3",
    "submerged_unit_weight": "give it in kN/m3",
}


def required(ground: Ground, layer: int, key: str, purpose: str) -> Any:
    """A value of one layer, or an error that says what needs it."""
    value = getattr(ground.layers[layer], key)
    if value is None:
        raise InputError.at(f"ground.layers[{layer}].{key}", f"missing, and {purpose} needs it; {_CURES[key]}")
    return value


def layers_between(ground: Ground, top: float, bottom: float) -> Iterator[tuple[int, float, float]]:
    """(index, top, bottom) of each layer's part between two depths, without the slivers that rounding leaves."""
    upper = 0.0
    for index, layer in enumerate(ground.layers):
        if upper >= bottom:
            return
        lower = upper + layer.thickness
        start, end = max(upper, top), min(lower, bottom)
        if end - start > LENGTH_TOLERANCE:
            yield index, start, end
        upper = lower


def water_depth(ground: Ground) -> float:
    """The water table's depth; inf in dry ground."""
    return math.inf if ground.water_depth is None else ground.water_depth


def effective_overburden(ground: Ground, depth: float) -> float:
    """Vertical effective stress (kPa): `unit_weight` above the water table, `submerged_unit_weight` below it."""
    water = water_depth(ground)
    parts = (("unit_weight", 0.0, min(water, depth)), ("submerged_unit_weight", water, depth))
    return math.fsum(
        required(ground, index, key, "the overburden in pHU") * (end - start)
        for key, top, bottom in parts
        for index, start, end in layers_between(ground, top, bottom)
    )


def deformation_modulus(ground: Ground, layer: int, coefficients: Coefficients) -> float:
    """E0 (kPa) as given, else 2800 N."""
    given = ground.layers[layer]
    if given.E0 is not None:
        return given.E0
    if given.N is None:
        raise InputError.at(f"ground.layers[{layer}].E0", "missing, and BH or kH needs it; give E0 in kPa, or N")
    return coefficients["e0_per_n"] * given.N


def liquefaction_factor(ground: Ground, layer: int, liquefied: bool) -> float:
    """DE in a liquefied analysis, for a layer that gives one; else 1."""
    factor = ground.layers[layer].DE
    return factor if liquefied and factor is not None else 1.0

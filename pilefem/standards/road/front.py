"""Passive resistance of the ground in front of a footing."""

import math
from typing import NamedTuple

from pilefem.case import Ground
from pilefem.standards.blanks import ask, is_rock
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import deformation_modulus
from pilefem.standards.reading import Reading
from pilefem.standards.road.pressure import is_soft_clay, passive_pressure
from pilefem.standards.road.subgrade import plate_rule
from pilefem.standards.working import Derived


class Face(NamedTuple):
    """The `width` Be of the footing's front, and its `height` Le in the ground, in m."""

    width: float
    height: float


def front_reaction(
    ground: Ground, layer: int, face: Face, coefficients: Coefficients, *, condition: str, DE: float = 1.0
) -> Derived:
    """kH (kN/m3) on the loading width BH = min(Be, sqrt(Be Le)); at level 2, times alpha_k."""
    read = Reading(coefficients)
    width = read["front_width_factor"] * min(face.width, math.sqrt(face.width * face.height))
    alpha = read["kh_alpha_normal" if condition == "normal" else "kh_alpha_seismic"]
    single = read["front_alpha_k"] if condition == "level2" else 1.0
    modulus = deformation_modulus(ground, layer, coefficients)
    value = DE * single * plate_rule(alpha * modulus, width, coefficients)
    inputs = {"DE": DE, "alpha_k": single, "alpha": alpha, "E0": modulus, "BH": width}
    return read.derived("kH", value, "kN/m3", "kH = DE alpha_k (alpha E0 / B0) (BH / B0)^-0.75, footing front", inputs)


def front_limit(
    ground: Ground, layer: int, depth: float, face: Face, coefficients: Coefficients, *, DE: float = 1.0
) -> Derived:
    """pHU = DE alpha_p pEP (kPa) at a depth z (m), with alpha_p = min(1 + 0.5 z / Be, 3), or 1 in soft clay."""
    read = Reading(coefficients)
    if is_rock(ground, layer):
        fault = f"ground.layers[{layer}] is rock, and the standard has no rule for its pressure on the footing"
        asked = ask(ground, "footing.front_resistance", f"{fault}; remove it, or describe the backfill as a layer", 0.0)
        return Derived("pHU", asked, "kPa", "a stand-in", {})
    inputs = passive_pressure(ground, layer, depth, coefficients)
    if is_soft_clay(ground, layer, coefficients):
        factor = read["front_alpha_p_soft_clay"]
    else:
        factor = min(1 + read["front_alpha_p_slope"] * (depth - ground.scour) / face.width, read["front_alpha_p_max"])
    inputs |= {"DE": DE, "alpha_p": factor}
    return read.derived("pHU", DE * factor * inputs["pU"], "kPa", "pHU = DE alpha_p pU, footing front", inputs)

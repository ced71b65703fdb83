"""The upper limit pHU of the lateral soil pressure at level 2."""

import math

from pilefem.case import Ground
from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.road.ground import effective_overburden, liquefaction_factor, required
from pilefem.standards.working import Derived


def passive_coefficient(phi: float, wall_friction: float) -> float:
    """KEP = cos^2(phi) / (cos(delta) (1 - sqrt(sin(phi - delta) sin(phi) / cos(delta)))^2) under level ground.

    Angles are in degrees, and the wall friction delta is not positive. Where the wedge has no limit, KEP is inf.
    """
    phi, delta = math.radians(phi), math.radians(wall_friction)
    gap = 1 - math.sqrt(math.sin(phi - delta) * math.sin(phi) / math.cos(delta))
    return math.cos(phi) ** 2 / (math.cos(delta) * gap**2) if gap > 0 else math.inf


def pressure_limit(
    ground: Ground,
    layer: int,
    top: float,
    bottom: float,
    coefficients: Coefficients,
    *,
    liquefied: bool = False,
    leading: bool = True,
    spacing_ratio: float = math.inf,
) -> tuple[Derived, Derived]:
    """pHU (kPa) at the depths `top` and `bottom` (m below the ground surface), both within `ground.layers[layer]`.

    pHU = DE row eta_p alpha_p (KEP sv' + 2 c sqrt(KEP)), linear between them unless the water table lies there.
    `spacing_ratio` is s/D across the load; it and `leading` count in sand and gravel only.
    Sand and gravel need `phi`, and clay needs `c`; the other of the two is zero unless given.
    """
    given = ground.layers[layer]
    if required(ground, layer, "soil", "pHU") == "clay":
        phi, cohesion = given.phi or 0.0, required(ground, layer, "c", "pHU in clay")
        soft = required(ground, layer, "N", "pHU in clay") <= coefficients["pu_soft_clay_max_n"]
        factor = coefficients["pu_eta_p_clay"] * coefficients["pu_alpha_p_soft_clay" if soft else "pu_alpha_p_clay"]
        row = 1.0
    else:
        phi, cohesion = required(ground, layer, "phi", f"pHU in {given.soil}"), given.c or 0.0
        factor = min(coefficients["pu_spacing_factor_sand"] * spacing_ratio, coefficients["pu_alpha_p_sand"])
        row = 1.0 if leading else coefficients["pu_trailing_factor_sand"]
    passive = passive_coefficient(phi, -phi * coefficients["pu_wall_friction_ratio"])
    if math.isinf(passive):
        message = f"the passive pressure has no limit at {phi:g} degrees; give a smaller friction angle"
        raise InputError.at(f"ground.layers[{layer}].phi", message)
    reduction = liquefaction_factor(ground, layer, liquefied)
    shared = {"DE": reduction, "row": row, "eta_p alpha_p": factor, "phi": phi, "KEP": passive, "c": cohesion}

    def at(depth: float) -> Derived:
        overburden = effective_overburden(ground, depth)
        pressure = passive * overburden + 2 * cohesion * math.sqrt(passive)
        formula = "pHU = DE row eta_p alpha_p pU, pU = KEP sv' + 2 c sqrt(KEP)"
        inputs = {**shared, "depth": depth, "sv'": overburden, "pU": pressure}
        return Derived("pHU", reduction * row * factor * pressure, "kPa", formula, inputs)

    return at(top), at(bottom)

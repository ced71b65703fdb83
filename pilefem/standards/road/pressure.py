"""The upper limit pHU of the lateral soil pressure at level 2."""

import math

from pilefem.case import Ground
from pilefem.errors import InputError
from pilefem.standards.blanks import ask_for_rock, is_rock
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import effective_overburden, liquefaction_factor, required
from pilefem.standards.working import Derived


def passive_coefficient(phi: float, wall_friction: float, rise: float = 0.0) -> float:
    """KEP = cos^2(phi) / (cos(delta) (1 - sqrt(sin(phi - delta) sin(phi + alpha) / (cos(delta) cos(alpha))))^2).

    Angles are in degrees. The wall friction delta is not positive, and the ground's `rise` alpha is negative where it
    falls away. The root is zero where it falls more steeply than phi. Where the wedge has no limit, KEP is inf.
    """
    phi, delta, alpha = map(math.radians, (phi, wall_friction, rise))
    wedge = math.sin(phi - delta) * max(math.sin(phi + alpha), 0.0) / (math.cos(delta) * math.cos(alpha))
    gap = 1 - math.sqrt(wedge)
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
    DE: float | None = None,
) -> tuple[Derived, Derived]:
    """pHU (kPa) at the depths `top` and `bottom` (m below the ground surface), both within `ground.layers[layer]`.

    pHU = DE row eta_p alpha_p (KEP sv' + 2 c sqrt(KEP)), linear between them unless the water table lies there.
    `spacing_ratio` is s/D across the load; it and `leading` count in sand and gravel only.
    `DE` stands in for the layer's own.
    """
    if is_rock(ground, layer):
        asked = ask_for_rock(ground, layer, "lateral", "pHU")
        return asked, asked
    if required(ground, layer, "soil", "pHU") == "clay":
        name = "pu_alpha_p_soft_clay" if is_soft_clay(ground, layer, coefficients) else "pu_alpha_p_clay"
        factor = coefficients["pu_eta_p_clay"] * coefficients[name]
        row = 1.0
    else:
        factor = min(coefficients["pu_spacing_factor_sand"] * spacing_ratio, coefficients["pu_alpha_p_sand"])
        row = 1.0 if leading else coefficients["pu_trailing_factor_sand"]
    reduction = liquefaction_factor(ground, layer, liquefied) if DE is None else DE

    def at(depth: float) -> Derived:
        inputs = {"DE": reduction, "row": row, "eta_p alpha_p": factor}
        inputs |= passive_pressure(ground, layer, depth, coefficients)
        formula = "pHU = DE row eta_p alpha_p pU, pU = KEP sv' + 2 c sqrt(KEP)"
        return Derived("pHU", reduction * row * factor * inputs["pU"], "kPa", formula, inputs)

    return at(top), at(bottom)


def is_soft_clay(ground: Ground, layer: int, coefficients: Coefficients) -> bool:
    clay = ground.layers[layer].soil == "clay"
    return clay and required(ground, layer, "N", "pHU in clay") <= coefficients["pu_soft_clay_max_n"]


def passive_pressure(ground: Ground, layer: int, depth: float, coefficients: Coefficients) -> dict[str, float]:
    """The entry pU = KEP sv' + 2 c sqrt(KEP) in kPa, with what went into it.

    Sand and gravel need `phi`, and clay needs `c`; the other of the two is zero unless given.
    Ground that falls away does so whichever way a pile moves, and rising ground is taken as level.
    """
    given = ground.layers[layer]
    if required(ground, layer, "soil", "pHU") == "clay":
        phi = given.phi or 0.0
        cohesion = required(ground, layer, "c", "pHU in clay")
    else:
        phi = required(ground, layer, "phi", f"pHU in {given.soil}")
        cohesion = given.c or 0.0
    passive = passive_coefficient(phi, -phi * coefficients["pu_wall_friction_ratio"], -max(ground.slope, 0.0))
    if math.isinf(passive):
        message = f"the passive pressure has no limit at {phi:g} degrees; give a smaller friction angle"
        raise InputError.at(f"ground.layers[{layer}].phi", message)
    overburden = effective_overburden(ground, depth)
    pressure = passive * overburden + 2 * cohesion * math.sqrt(passive)
    angles = {"phi": phi, "slope": ground.slope} if ground.slope else {"phi": phi}
    return {**angles, "KEP": passive, "c": cohesion, "depth": depth, "sv'": overburden, "pU": pressure}

"""The horizontal subgrade reaction kH, and the loading width it depends on."""

import math
from typing import NamedTuple

from materials.sections.roots import find_root
from pilefem.case import Ground, Section
from pilefem.errors import InputError
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import deformation_modulus, layers_between, liquefaction_factor
from pilefem.standards.pile import Pile
from pilefem.standards.working import Derived

_CONDITIONS = ("normal", "level1", "level2")


class LoadingWidth(NamedTuple):
    """The pile's characteristic value (1/m) and its loading width (m)."""

    beta: Derived
    BH: Derived


def lateral_width(pile: Pile, section: Section, coefficients: Coefficients) -> float:
    """The width (m) that bears on the ground sideways: the section's, or its soil-cement column's."""
    beyond = pile.outer_diameter(section) - section.diameter
    return section.diameter + (beyond and beyond * coefficients["soil_cement_width_share"])


def loading_width(pile: Pile, coefficients: Coefficients) -> LoadingWidth:
    """beta = (kH D / (4 EI))^(1/4) and BH = sqrt(D / beta), solved together.

    kH is the normal condition's, from E0 averaged over the depth 1/beta below the design ground surface (the deeper of
    the footing's underside and the ground surface), but not below the tip. D and the gross EI are those at that
    surface. Neither DE nor the pile spacing enters.
    """
    free = pile.free_length()
    section = next(section for _, end, section in pile.type.segments if end > free + LENGTH_TOLERANCE)
    diameter = lateral_width(pile, section, coefficients)
    rigidity = section.E * section.inertia
    alpha, plate, exponent = (coefficients[name] for name in ("kh_alpha_normal", "kh_plate_width", "kh_width_exponent"))
    surface = max(pile.head_depth, pile.ground.scour)

    # With h = 1/beta the equations reduce to h^(power - 1) * (integral of E0 over h) = target. The left side only
    # grows with h, so there is one root, however the layers differ.
    power = 4 - exponent / 2
    target = 4 * rigidity * plate / (alpha * diameter) * (math.sqrt(diameter) / plate) ** exponent
    integral = start = end = modulus = 0.0

    def excess(reach: float) -> float:
        return reach ** (power - 1) * (integral + modulus * (reach - start)) / target - 1

    formula = "beta = (kH D / (4 EI))^(1/4), kH for the normal condition from E0 averaged over 1/beta"
    for index, top, bottom in layers_between(pile.ground, surface, pile.depth_at(pile.type.length)):
        start, end = end, end + bottom - top
        modulus = deformation_modulus(pile.ground, index, coefficients)
        if excess(end) >= 0:
            reach = start if excess(start) >= 0 else find_root(excess, start, end)
            mean = (integral + modulus * (reach - start)) / reach
            break
        integral += modulus * (end - start)
    else:
        if integral == 0:
            message = f"E0 is zero all along {pile.key}, so BH has no value; give a layer a positive E0 or N"
            raise InputError.at("ground.layers", message)
        mean = integral / end
        reach = (target / mean) ** (1 / power)
        formula += "; 1/beta passes the tip, so the average stops there"

    beta = 1 / reach
    width = math.sqrt(diameter * reach)
    inputs = {"D": diameter, "EI": rigidity, "E0": mean, "kH": plate_rule(alpha * mean, width, coefficients)}
    flags = coefficients.unconfirmed("soil_cement_width_share") if pile.type.soil_cement else ()
    return LoadingWidth(
        Derived("beta", beta, "1/m", formula, inputs),
        Derived("BH", width, "m", "BH = sqrt(D / beta)", {"D": diameter, "beta": beta}, flags),
    )


def subgrade_reaction(
    ground: Ground,
    layer: int,
    width: float,
    coefficients: Coefficients,
    *,
    condition: str,
    liquefied: bool = False,
    spacing_ratio: float = math.inf,
    DE: float | None = None,
) -> Derived:
    """kH (kN/m3) of `ground.layers[layer]` for the loading width BH (m); at level 2, kHE = eta_k alpha_k kH.

    kH = DE mu (alpha E0 / 0.3) (BH / 0.3)^(-3/4), with mu = 1 - 0.2 (2.5 - s/D) below 2.5 diameters.
    `spacing_ratio` is s/D for the nearest pile in any direction. `DE` stands in for the layer's own.
    """
    if condition not in _CONDITIONS:
        raise ValueError(f"condition must be one of {_CONDITIONS}, not {condition!r}")
    alpha = coefficients["kh_alpha_normal" if condition == "normal" else "kh_alpha_seismic"]
    modulus = deformation_modulus(ground, layer, coefficients)
    reduction = liquefaction_factor(ground, layer, liquefied) if DE is None else DE
    closer = max(coefficients["kh_close_spacing_ratio"] - spacing_ratio, 0.0)
    crowding = 1 - coefficients["kh_close_spacing_slope"] * closer
    if crowding <= 0:
        message = f"leaves no kH for piles {spacing_ratio:.3g} diameters apart; lower it"
        raise InputError.at("coefficients.kh_close_spacing_slope", message)

    plain_kh = plate_rule(alpha * modulus, width, coefficients)
    value = reduction * crowding * plain_kh
    exponent = coefficients["kh_width_exponent"]
    rule = f"DE mu kH', before reduction kH' = kH0 (BH / B0)^-{exponent:g}, kH0 = alpha E0 / B0"
    inputs = {"DE": reduction, "mu": crowding, "alpha": alpha, "E0": modulus, "BH": width}
    inputs["B0"] = coefficients["kh_plate_width"]
    inputs |= {"kH0": alpha * modulus / inputs["B0"], "kH'": plain_kh}
    if condition != "level2":
        return Derived("kH", value, "kN/m3", f"kH = {rule}", inputs)
    inputs |= {"eta_k": coefficients["kh_eta_k"], "alpha_k": coefficients["kh_alpha_k"]}
    return Derived("kHE", inputs["eta_k"] * inputs["alpha_k"] * value, "kN/m3", f"kHE = eta_k alpha_k {rule}", inputs)


def plate_rule(modulus: float, width: float, coefficients: Coefficients) -> float:
    """kH (kN/m3) from alpha E0 (kPa) and a loading width (m)."""
    plate = coefficients["kh_plate_width"]
    return modulus / plate * (width / plate) ** -coefficients["kh_width_exponent"]

"""A pile of an open wharf as a column fixed below the seabed. Depths are in m below the top of the layers."""

import math
from typing import NamedTuple

from pilefem.case import Ground
from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import characteristic_depth
from pilefem.standards.inputs import require_finite, require_not_negative, require_positive
from pilefem.standards.port.lateral import subgrade_reaction
from pilefem.standards.port.table import reading
from pilefem.standards.working import Derived


def virtual_seabed(slope_depth: float, design_depth: float, coefficients: Coefficients) -> Derived:
    """The depth (m) from which soil resists a pile on a slope: halfway from the slope to the berth's design depth."""
    require_finite(slope_depth=slope_depth, design_depth=design_depth)
    if slope_depth > design_depth:
        message = f"the slope at the pile, {slope_depth:g} m deep, lies below the design depth, {design_depth:g} m"
        raise InputError.at("design_depth", f"{message}; both are measured downward from the same level")
    rule = reading(coefficients)
    inputs = {"slope": slope_depth, "design depth": design_depth}
    share = rule["virtual_seabed_share"]
    depth = slope_depth + share * (design_depth - slope_depth)
    return rule.derived("seabed", depth, "m", f"slope + {share:g} (design depth - slope)", inputs)


class FixedPoint(NamedTuple):
    """The mean kh (kN/m3), beta (1/m), the fixed point's depth (m), and the stiffness (kN/m) of the fixed head."""

    kh: Derived
    beta: Derived
    depth: Derived
    stiffness: Derived


def virtual_fixed_point(
    ground: Ground,
    diameter: float,
    rigidity: float,
    coefficients: Coefficients,
    *,
    condition: str,
    head_depth: float,
    seabed: float = 0.0,
    liquefied: bool = False,
) -> FixedPoint:
    """1/beta below the (virtual) `seabed`, with beta = (kh D / (4 EI))^(1/4) and N averaged over that same 1/beta.

    `rigidity` is EI in kN m2, and `head_depth` is negative above the top of the layers. The pile is vertical, and long.
    The head's stiffness is 12 EI / (h + 1/beta)^3, h being the free length above the seabed.
    """
    require_positive(diameter=diameter, rigidity=rigidity)
    require_not_negative(seabed=seabed)
    require_finite(head_depth=head_depth)
    top, bottom = max(seabed, head_depth), math.fsum(layer.thickness for layer in ground.layers)
    read = []

    def kh(layer: int) -> float:
        read.append(subgrade_reaction(ground, layer, coefficients, condition=condition, liquefied=liquefied))
        return read[-1].value

    reach, mean = characteristic_depth(ground, top, bottom, kh, diameter, rigidity)
    if top + reach > bottom + 1e-6:
        message = f"end at {bottom:g} m, above 1/beta, which is {top + reach:.3g} m deep; describe deeper ground"
        raise InputError.at("ground.layers", message)
    rule = reading(coefficients, *read)
    factor = rule["fixed_point_depth"]
    free = top - head_depth
    column = {"EI": rigidity, "h": free, "beta": 1 / reach}
    stiffness = 12 * rigidity / (free + factor * reach) ** 3
    return FixedPoint(
        rule.derived("kh", mean, "kN/m3", f"{read[0].formula}, averaged over 1/beta", {"1/beta": reach}),
        rule.derived(
            "beta", 1 / reach, "1/m", "beta = (kh D / (4 EI))^(1/4)", {"kh": mean, "D": diameter, "EI": rigidity}
        ),
        rule.derived(
            "fixed point", top + factor * reach, "m", f"seabed + {factor:g} / beta", {"seabed": top, "beta": 1 / reach}
        ),
        rule.derived("KH", stiffness, "kN/m", f"KH = 12 EI / (h + {factor:g} / beta)^3", column),
    )

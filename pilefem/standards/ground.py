"""What the formulas read from the boring log. Depths are in m below the surface as it was before any scour."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from materials.sections.roots import find_root
from pilefem.case import Ground
from pilefem.errors import InputError
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.standards.blanks import ask
from pilefem.standards.blanks import required as required
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.working import Derived


class Stratum(NamedTuple):
    """A layer's part between two depths (m), with its DE, and its mean FL and R where they were assessed."""

    layer: int
    top: float
    bottom: float
    DE: float
    liquefies: bool
    FL: float | None = None
    R: float | None = None


class Reduced(NamedTuple):
    """A layer's part between two depths (m), in which DE is the same."""

    layer: int
    top: float
    bottom: float
    DE: float


class GroundClass(NamedTuple):
    """A site's class, such as "II" or "G3", and the `working` that decides it."""

    name: str
    working: Derived


class Liquefaction(NamedTuple):
    """The whole boring log in one earthquake. `PL` is None where a layer liquefies by a DE of its own."""

    strata: tuple[Stratum, ...]
    PL: Derived | None = None
    working: tuple[Derived, ...] = ()


# True takes each layer's own DE.
Liquefied = bool | Liquefaction


def layers_between(ground: Ground, top: float, bottom: float) -> Iterator[tuple[int, float, float]]:
    """(index, top, bottom) of each layer's part between two depths, without what is scoured, or slivers of rounding."""
    top = max(top, ground.scour)
    upper = 0.0
    for index, layer in enumerate(ground.layers):
        if upper >= bottom:
            return
        lower = upper + layer.thickness
        start = upper if upper > top else top
        end = lower if lower < bottom else bottom
        if end - start > LENGTH_TOLERANCE:
            yield index, start, end
        upper = lower


def water_depth(ground: Ground) -> float:
    """The water table's depth; inf in dry ground."""
    return math.inf if ground.water_depth is None else ground.water_depth


def effective_overburden(ground: Ground, depth: float, start: float = 0.0) -> float:
    """Vertical effective stress (kPa) at a depth: the surcharge, and the weight of the soil below the depth `start`."""
    return ground.surcharge + soil_weight(ground, start, depth)


def soil_weight(ground: Ground, start: float, end: float) -> float:
    """Of the soil between two depths, in kPa: `unit_weight` above the water table, `submerged_unit_weight` below it."""
    water = water_depth(ground)
    weight = 0.0
    for index, upper, lower in layers_between(ground, start, end):
        if (dry := min(lower, water) - upper) > LENGTH_TOLERANCE:
            weight += dry * required(ground, index, "unit_weight", "the overburden")
        if (wet := lower - max(upper, water)) > LENGTH_TOLERANCE:
            weight += wet * required(ground, index, "submerged_unit_weight", "the overburden")
    return weight


def total_overburden(ground: Ground, depth: float, coefficients: Coefficients) -> float:
    """Vertical total stress (kPa), without any water above the ground."""
    submerged = max(depth - max(water_depth(ground), ground.scour), 0.0)
    return effective_overburden(ground, depth) + coefficients["water_unit_weight"] * submerged


def deformation_modulus(ground: Ground, layer: int, coefficients: Coefficients) -> float:
    """E0 (kPa) as given, else 2800 N."""
    given = ground.layers[layer]
    if given.E0 is not None:
        return given.E0
    if given.N is None:
        return ask(ground, f"ground.layers[{layer}].E0", "missing, and BH or kH needs it; give E0 in kPa, or N", 1e5)
    return coefficients["e0_per_n"] * given.N


def liquefaction_factor(ground: Ground, layer: int, liquefied: bool) -> float:
    """DE in a liquefied analysis, for a layer that gives one; else 1."""
    factor = ground.layers[layer].DE
    return factor if liquefied and factor is not None else 1.0


def has_reduced_layer(ground: Ground) -> bool:
    """Whether any layer gives a DE below 1."""
    return any(layer.DE not in (None, 1) for layer in ground.layers)


def reduced_parts(ground: Ground, top: float, bottom: float, liquefied: Liquefied) -> Iterator[Reduced]:
    """The ground between two depths. A layer is cut only where its DE changes."""
    for layer, upper, lower in layers_between(ground, top, bottom):
        if isinstance(liquefied, bool):
            yield Reduced(layer, upper, lower, liquefaction_factor(ground, layer, liquefied))
            continue
        own = [
            stratum
            for stratum in liquefied.strata
            if stratum.layer == layer and min(stratum.bottom, lower) - max(stratum.top, upper) > LENGTH_TOLERANCE / 2
        ]
        for stratum, below in zip(own, [*own[1:], None], strict=True):
            if below is None or below.DE != stratum.DE:
                end = stratum.bottom if below else lower
                yield Reduced(layer, upper, end, stratum.DE)
                upper = end


def soil_kind(ground: Ground, layer: int, purpose: str) -> str:
    """Clay or sand; gravel counts as sand."""
    return "clay" if required(ground, layer, "soil", purpose) == "clay" else "sand"


def require_in_layer(ground: Ground, layer: int, depth: float) -> None:
    top = math.fsum(above.thickness for above in ground.layers[:layer])
    bottom = top + ground.layers[layer].thickness
    if not top - 1e-6 <= depth <= bottom + 1e-6:
        raise InputError.at("depth", f"must lie in ground.layers[{layer}], {top:g} to {bottom:g} m, not {depth:g}")


def rankine(phi: float) -> float:
    """Kp = tan^2(45 + phi / 2), with phi in degrees."""
    return math.tan(math.radians(45 + phi / 2)) ** 2


def characteristic_depth(
    ground: Ground, top: float, bottom: float, kh: Callable[[int], float], diameter: float, rigidity: float
) -> tuple[float, float]:
    """1/beta (m) below `top`, and the layers' `kh` averaged over it, but not below `bottom`.

    beta = (kh D / (4 EI))^(1/4) gives h^3 (integral of kh over h) = 4 EI / D. The left side only grows: one root.
    """
    target = 4 * rigidity / diameter
    integral = start = end = modulus = 0.0

    def excess(reach: float) -> float:
        return reach**3 * (integral + modulus * (reach - start)) / target - 1

    for index, upper, lower in layers_between(ground, top, bottom):
        start = end
        end = end + lower - upper
        modulus = kh(index)
        if excess(end) >= 0:
            reach = start if excess(start) >= 0 else find_root(excess, start, end)
            return reach, target / reach**4
        integral += modulus * (end - start)
    if integral == 0:
        message = f"no soil resists below a depth of {top:g} m, so beta has no value; give a layer there a positive N"
        raise InputError.at("ground.layers", message)
    return (target * end / integral) ** 0.25, integral / end

"""What the formulas read from the boring log. Depths are in m below the surface as it was before any scour."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from pilefem.case import Ground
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
        start, end = max(upper, top), min(lower, bottom)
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
    parts = (("unit_weight", start, min(water, end)), ("submerged_unit_weight", max(water, start), end))
    return math.fsum(
        required(ground, index, key, "the overburden") * (lower - upper)
        for key, top, bottom in parts
        for index, upper, lower in layers_between(ground, top, bottom)
    )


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


def reduced_parts(
    ground: Ground, top: float, bottom: float, liquefied: Liquefied
) -> Iterator[tuple[int, float, float, float]]:
    """(layer, top, bottom, DE) between two depths. A layer is cut only where its DE changes."""
    for layer, upper, lower in layers_between(ground, top, bottom):
        if isinstance(liquefied, bool):
            yield layer, upper, lower, liquefaction_factor(ground, layer, liquefied)
            continue
        own = [
            stratum
            for stratum in liquefied.strata
            if stratum.layer == layer and min(stratum.bottom, lower) - max(stratum.top, upper) > LENGTH_TOLERANCE / 2
        ]
        for stratum, below in zip(own, [*own[1:], None], strict=True):
            if below is None or below.DE != stratum.DE:
                end = stratum.bottom if below else lower
                yield layer, upper, end, stratum.DE
                upper = end

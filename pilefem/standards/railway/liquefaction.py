"""Ground that liquefies: screening, the two stages of design, and lateral spreading. The factors DE are input."""

import math
from collections.abc import Mapping
from itertools import accumulate
from typing import NamedTuple

from pilefem.case import Ground, Layer
from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import layers_between, liquefaction_factor, water_depth
from pilefem.standards.inputs import require_finite, require_one_of
from pilefem.standards.railway.table import reading
from pilefem.standards.reading import Reading
from pilefem.standards.working import Assessment, Check, Derived

_PIECES = 16


def liquefiable(ground: Ground, coefficients: Coefficients) -> list[tuple[int, float, float]]:
    """(layer, top, bottom) of the soil whose liquefaction must be assessed. Depths are in m.

    It lies under a water table within 10 m of the surface, and within 20 m itself. A value that a layer does not give
    never clears it, but clay without FC is taken to have too many fines.
    """
    rule = reading(coefficients)
    water = water_depth(ground)
    if water - ground.scour > rule["liquefiable_water_depth"]:
        return []
    saturated = layers_between(ground, water, ground.scour + rule["liquefiable_depth"])
    return [part for part in saturated if _may_liquefy(ground.layers[part[0]], rule)]


def _may_liquefy(layer: Layer, rule: Reading) -> bool:
    if layer.soil == "rock" or (layer.soil == "clay" and layer.FC is None and layer.Pc is None):
        return False
    # Clay is a part of the fines, so FC is at least Pc.
    fines = layer.FC if layer.FC is not None else 100.0 if layer.soil == "clay" else layer.Pc or 0.0
    cohesive = fines > rule["liquefiable_fc"] and (layer.Pc or 0.0) > rule["liquefiable_pc"]
    coarse = (layer.D50 or 0.0) > rule["liquefiable_d50"] or (layer.D10 or 0.0) > rule["liquefiable_d10"]
    return not (cohesive or coarse)


def may_spread(
    ground: Ground, site: str, coefficients: Coefficients, *, PL: float | None = None, surface: float | None = None
) -> bool:
    """Whether lateral spreading must be designed for, where the layers with DE below 1 liquefy.

    `site` is "level" (and away from water), "sloping", or behind a "stable-wall" or an "unstable-wall".
    The second and third are cleared only if PL <= 15 and the `surface` moves (m) at most 1/100 of the liquefied
    thickness.
    """
    require_one_of("site", site, ("level", "sloping", "stable-wall", "unstable-wall"))
    parts = layers_between(ground, 0.0, math.inf)
    thickness = math.fsum(bottom - top for layer, top, bottom in parts if liquefaction_factor(ground, layer, True) < 1)
    if not thickness or (site == "level" and not ground.slope):
        return False
    if site == "unstable-wall" or PL is None or surface is None:
        return True
    rule = reading(coefficients)
    return rule["spreading_pl"] < PL or round(surface / thickness, 9) > rule["spreading_strain"]


def governing(assessments: Mapping[str, Assessment]) -> dict[str, tuple[str, Check]]:
    """For each check, the stage or load combination that brings it nearest to its limit, and the check there."""
    worst: dict[str, tuple[str, Check]] = {}
    for stage, assessment in assessments.items():
        for name, check in assessment.checks.items():
            if name not in worst or check.demand * worst[name][1].limit > worst[name][1].demand * check.limit:
                worst[name] = stage, check
    return worst


class Spreading(NamedTuple):
    """The ground's displacement (m) at depths (m), linear between them, and the thickness that liquefies."""

    depth: tuple[float, ...]
    displacement: tuple[float, ...]
    thickness: Derived


def lateral_spreading(ground: Ground, surface_displacement: float, *, shape: str) -> Spreading:
    """A displacement for the far ends of the liquefied stage's springs. It acts without the inertia force.

    Only layers with DE below 1 shear; the others ride on them. With s the share of the liquefied thickness that lies
    above a depth, the `shape` is "linear", 1 - s, or "cosine", cos(pi s / 2). The standard's own is not known.
    """
    require_finite(surface_displacement=surface_displacement)
    require_one_of("shape", shape, ("linear", "cosine"))
    pieces: list[tuple[float, bool]] = []
    for layer, top, bottom in layers_between(ground, 0.0, math.inf):
        liquefies = liquefaction_factor(ground, layer, True) < 1
        count = _PIECES if liquefies and shape == "cosine" else 1
        pieces += [((bottom - top) / count, liquefies)] * count
    above = [0.0, *accumulate(thickness * liquefies for thickness, liquefies in pieces)]
    if not above[-1]:
        raise InputError.at("ground.layers", "none liquefies, so nothing spreads; give DE below 1 to those that do")
    below = (1 - part / above[-1] for part in above)
    return Spreading(
        tuple(accumulate((thickness for thickness, _ in pieces), initial=ground.scour)),
        tuple(surface_displacement * (s if shape == "linear" else math.sin(math.pi * s / 2)) for s in below),
        Derived("HL", above[-1], "m", "the thickness of the layers with DE below 1"),
    )

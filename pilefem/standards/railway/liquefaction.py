"""Ground that liquefies: the two stages of design, and lateral spreading. The factors DE are input."""

import math
from collections.abc import Mapping
from itertools import accumulate
from typing import NamedTuple

from pilefem.case import Ground
from pilefem.errors import InputError
from pilefem.standards.ground import layers_between, liquefaction_factor
from pilefem.standards.inputs import require_finite, require_one_of
from pilefem.standards.reading import Assessment
from pilefem.standards.working import Check, Derived

_PIECES = 16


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

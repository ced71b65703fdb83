"""What the ground does to a foundation beside the piles' springs: it bears on the footing's front, and it flows."""

import math
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from femcore.arrays import Array
from pilefem.design.road.springs import RoadSprings
from pilefem.errors import InputError
from pilefem.foundation.springs.records import FootingSpring, LineLoad
from pilefem.standards import road
from pilefem.standards.ground import reduced_parts
from pilefem.standards.road.reading import Reading

if TYPE_CHECKING:
    from pilefem.foundation.springs.derivation import Group

SLICE = 0.5  # m
_GAUSS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))


def add_ground_actions(group: "Group") -> None:
    standard, loading = group.standard, group.loading
    if not isinstance(standard, RoadSprings):
        return
    if found := standard.liquefaction:
        group.working += [("liquefaction", value) for value in found.working]
        if all(stratum.DE == 1 for stratum in found.strata):
            cure = "" if loading.case.seismic else "; give layers a DE, or add [seismic] to find it from the boring log"
            group.warn(f"{loading.key}.liquefied", f"no layer is reduced{cure}")
    if loading.case.footing.front_resistance:
        _add_front(group, standard)
    if standard.flow:
        _add_flow(group, standard)
    elif loading.loads[-1].spreading:
        reason = "the waterfront is too far or too little soil liquefies, so the ground does not flow"
        group.warn(loading.spreading_key, reason)


def _add_front(group: "Group", standard: RoadSprings) -> None:
    """One face for each axis, whichever way the footing moves along it. Flowing ground resists nothing."""
    case, condition = group.loading.case, standard.condition_for("the footing's front resistance")
    footing, coefficients = case.footing, standard.coefficients
    assert footing.size and footing.thickness  # noqa: PT018
    top = max(footing.depth - footing.thickness, 0.0)
    parts = list(reduced_parts(case.ground, max(top, standard.flow_depth), footing.depth, standard.liquefied))
    for axis, width in enumerate(reversed(footing.size)):
        face, part = road.Face(width, footing.depth - top), f"front.{'xy'[axis]}"
        for layer, upper, lower, DE in parts:
            kh = road.front_reaction(case.ground, layer, face, coefficients, condition=condition, DE=DE)
            group.working.append((part, kh))
            edges = np.linspace(upper, lower, math.ceil((lower - upper) / SLICE) + 1).tolist()
            for start, end in pairwise(edges if kh.value else ()):
                for depth in (start + (end - start) * place for place in _GAUSS):
                    area, limit = width * (end - start) / 2, math.inf
                    if condition == "level2":
                        pressure = road.front_limit(case.ground, layer, depth, face, coefficients, DE=DE)
                        group.working.append((part, pressure))
                        limit = area * pressure.value
                    group.front.append(FootingSpring(axis, footing.depth - depth, area * kh.value, limit))


def _add_flow(group: "Group", standard: RoadSprings) -> None:
    """The piles share evenly the pressure on the group's outer width."""
    loading, case = group.loading, group.loading.case
    (x, y), footing, spreading = loading.direction, case.footing, loading.loads[-1].spreading
    assert spreading
    group.working += [("spreading", value) for piece in standard.flow for value in piece[2:]]
    edges = [
        pile.y * x - pile.x * y + side * road.Pile.of(case, pile).outer_diameter(pile.type.segments[0][2]) / 2
        for pile in case.placed
        for side in (-1, 1)
    ]
    read, outer = Reading(standard.coefficients), max(edges) - min(edges)
    share = read["spreading_width_factor"] * outer / len(case.placed)
    inputs = {"outer width": outer, "piles": len(case.placed)}
    group.working.append(("spreading", read.derived("B", share, "m", "loaded width of one pile", inputs)))
    for springs in dict.fromkeys(group.piles):
        scale = share * springs.cos_batter
        springs.line_load = [
            LineLoad(springs.distance_at(top), springs.distance_at(bottom), scale * upper, scale * lower)
            for top, bottom, upper, lower in _between(standard, footing.depth, springs.depth_at(springs.length))
        ]
    force = moment = 0.0
    if footing.depth > 0:
        if not (footing.size and footing.thickness):
            raise InputError.at("footing.size", "missing, and flowing ground presses on it; give size and thickness")
        width, level = abs(x) * footing.size[1] + abs(y) * footing.size[0], footing.depth - footing.thickness
        body = width if spreading.body_width is None else spreading.body_width
        for breadth, depths in ((body, (0.0, level)), (width, (level, footing.depth))):
            for top, bottom, upper, lower in _between(standard, *depths):
                whole = breadth * (bottom - top) * (upper + lower) / 2
                force += whole
                moment += whole * (footing.depth - bottom) + breadth * (bottom - top) ** 2 * (2 * upper + lower) / 6
    group.footing_push = np.array([force * x, force * y, 0.0, -moment * y, moment * x, 0.0])


def _between(standard: RoadSprings, start: float, end: float) -> list[tuple[float, float, float, float]]:
    """(top, bottom, pressure at each) of the flow between two depths."""
    found = []
    for piece in standard.flow:
        top, bottom = max(piece.top, start), min(piece.bottom, end)
        if bottom - top > 1e-9:
            values: Array = np.interp((top, bottom), piece[:2], (piece.at_top.value, piece.at_bottom.value))
            found.append((top, bottom, float(values[0]), float(values[1])))
    return found

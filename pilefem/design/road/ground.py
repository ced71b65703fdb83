"""What the ground does to a foundation beside the piles' springs: it bears on the footing's front, and it flows."""

import math
from itertools import pairwise

import numpy as np

from pilefem.case.loads import in_plan
from pilefem.errors import InputError
from pilefem.foundation.actions.kinds import Force, LineLoad
from pilefem.foundation.springs.derivation import FlowLayer, Group
from pilefem.foundation.springs.records import FootingSpring
from pilefem.standards import road
from pilefem.standards.ground import Liquefied, reduced_parts
from pilefem.standards.road.reading import Reading

SLICE = 0.5  # m
_GAUSS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))


def add_front(group: Group, condition: str, flow_depth: float, liquefied: Liquefied) -> None:
    """One face for each axis, whichever way the footing moves along it. Above `flow_depth` (m) nothing resists."""
    case, footing = group.loading.case, group.loading.case.footing
    coefficients = group.loading.standard.coefficients
    assert footing.size and footing.thickness  # noqa: PT018
    top = max(footing.depth - footing.thickness, case.ground.scour)
    parts = list(reduced_parts(case.ground, max(top, flow_depth), footing.depth, liquefied))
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


def add_flow(group: Group, flow: list[road.FlowPressure]) -> None:
    """The piles share evenly the pressure on the group's outer width."""
    loading, case = group.loading, group.loading.case
    footing = case.footing
    load = loading.loads[loading.flowing]
    spreading = load.spreading
    x, y = in_plan(load.direction)
    assert spreading
    group.working += [("spreading", value) for piece in flow for value in (piece.at_top, piece.at_bottom)]
    group.flow = [FlowLayer(piece.top, piece.bottom, piece.at_top.value, piece.at_bottom.value) for piece in flow]
    edges = [
        pile.y * x - pile.x * y + side * road.Pile.of(case, pile).outer_diameter(pile.type.segments[0].section) / 2
        for pile in case.placed
        for side in (-1, 1)
    ]
    read, outer = Reading(loading.standard.coefficients), max(edges) - min(edges)
    share = read["spreading_width_factor"] * outer / len(case.placed)
    inputs = {"outer width": outer, "piles": len(case.placed)}
    group.working.append(("spreading", read.derived("B", share, "m", "loaded width of one pile", inputs)))
    for springs in dict.fromkeys(group.piles):
        scale = share * springs.cos_batter
        piles = [index for index, own in enumerate(group.piles) if own is springs]
        for top, bottom, upper, lower in _between(group.flow, footing.depth, springs.depth_at(springs.length)):
            start, end = springs.distance_at(top), springs.distance_at(bottom)
            group.flow_actions.append(LineLoad(start, end, scale * upper, scale * lower, (x, y), piles))
    force = moment = 0.0
    if footing.depth > case.ground.scour:
        if not (footing.size and footing.thickness):
            raise InputError.at("footing.size", "missing, and flowing ground presses on it; give size and thickness")
        width, level = abs(x) * footing.size[1] + abs(y) * footing.size[0], footing.depth - footing.thickness
        body = width if spreading.body_width is None else spreading.body_width
        for breadth, depths in ((body, (0.0, level)), (width, (level, footing.depth))):
            for top, bottom, upper, lower in _between(group.flow, *depths):
                whole = breadth * (bottom - top) * (upper + lower) / 2
                force += whole
                moment += whole * (footing.depth - bottom) + breadth * (bottom - top) ** 2 * (2 * upper + lower) / 6
    group.flow_actions.append(Force([force * x, force * y, 0.0, -moment * y, moment * x, 0.0]))


def _between(flow: list[FlowLayer], start: float, end: float) -> list[FlowLayer]:
    """The flow between two depths (m)."""
    found = []
    for piece in flow:
        top, bottom = max(piece.top, start), min(piece.bottom, end)
        if bottom - top > 1e-9:
            pressures = np.interp((top, bottom), (piece.top, piece.bottom), (piece.at_top, piece.at_bottom))
            found.append(FlowLayer(top, bottom, *pressures.tolist()))
    return found

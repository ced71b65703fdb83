"""What the ground does to a foundation beside the piles' springs: it bears on the footing's front, and it flows."""

import math
from collections.abc import Iterator
from itertools import groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from pilefem.case import Case
from pilefem.case.loads import in_plan
from pilefem.errors import InputError
from pilefem.foundation.actions.kinds import Force, LineLoad
from pilefem.foundation.springs.derivation import FlowLayer, Group
from pilefem.foundation.springs.records import FootingSpring
from pilefem.standards import road
from pilefem.standards.ground import Liquefied, reduced_parts
from pilefem.standards.reading import Reading
from pilefem.standards.working import Derived

SLICE = 0.5  # m
_SAME_SOIL = attrgetter("axis", "face", "layer", "DE")
_GAUSS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))


class _Patch(NamedTuple):
    """The `area` (m2) of the face normal to an `axis` that one spring stands for, at a `depth` (m), and its soil."""

    axis: int
    face: road.Face
    layer: int
    DE: float
    depth: float
    area: float


def _patches(case: Case, flow_depth: float, liquefied: Liquefied) -> Iterator[_Patch]:
    """One face for each axis, whichever way the footing moves along it. Above `flow_depth` (m) nothing resists."""
    footing = case.footing
    assert footing.size and footing.thickness  # noqa: PT018
    top = max(footing.depth - footing.thickness, case.ground.scour)
    parts = list(reduced_parts(case.ground, max(top, flow_depth), footing.depth, liquefied))
    for axis, width in enumerate(reversed(footing.size)):
        face = road.Face(width, footing.depth - top)
        for layer, upper, lower, DE in parts:
            edges = np.linspace(upper, lower, math.ceil((lower - upper) / SLICE) + 1).tolist()
            for start, end in pairwise(edges):
                for place in _GAUSS:
                    yield _Patch(axis, face, layer, DE, start + (end - start) * place, width * (end - start) / 2)


def _pressure_limit(group: Group, patch: _Patch) -> Derived:
    ground = group.loading.case.ground
    coefficients = group.loading.standard.coefficients
    return road.front_limit(ground, patch.layer, patch.depth, patch.face, coefficients, DE=patch.DE)


def add_front(group: Group, condition: str, flow_depth: float, liquefied: Liquefied) -> None:
    """The springs on the footing's faces. They have a limit at level 2."""
    case = group.loading.case
    coefficients = group.loading.standard.coefficients
    for (axis, face, layer, DE), patches in groupby(_patches(case, flow_depth, liquefied), key=_SAME_SOIL):
        part = f"front.{'xy'[axis]}"
        kh = road.front_reaction(case.ground, layer, face, coefficients, condition=condition, DE=DE)
        group.working.append((part, kh))
        for patch in patches if kh.value else ():
            limit = math.inf
            if condition == "level2":
                pressure = _pressure_limit(group, patch)
                group.working.append((part, pressure))
                limit = patch.area * pressure.value
            group.front.append(FootingSpring(axis, case.footing.depth - patch.depth, patch.area * kh.value, limit))


def front_capacities(group: Group, liquefied: Liquefied) -> list[Derived]:
    """The passive resistance (kN) of the whole face, along x and along y."""
    patches = list(_patches(group.loading.case, 0.0, liquefied))
    found = []
    for axis in (0, 1):
        read = Reading(group.loading.standard.coefficients)
        force = sum(one.area * read.take(_pressure_limit(group, one)) for one in patches if one.axis == axis)
        found.append(read.derived("HU", force, "kN", "HU = sum(pHU A), footing front"))
    return found


def warn_of_slope(group: Group) -> None:
    """Where KEP takes less account of `ground.slope` than a user would think."""
    ground = group.loading.case.ground
    if not ground.slope:
        return
    if ground.slope < 0:
        group.warn("ground.slope", "rising ground is taken as level")
    elif group.loading.analysis.condition != "level2":
        group.warn("ground.slope", "lowers the passive pressure only, so it does not change the linear springs")
    else:
        for index in sorted({part.layer for springs in dict.fromkeys(group.piles) for part in springs.layers}):
            layer = ground.layers[index]
            if not layer.lateral and (layer.phi or 0.0) < ground.slope:
                fault = f"is steeper than phi of ground.layers[{index}], and KEP falls no further there"
                group.warn("ground.slope", f"{fault}; reduce that layer with p_multiplier if it is near the surface")


def add_flow(group: Group, flow: list[road.FlowPressure]) -> None:
    """The piles share evenly the pressure on the group's outer width."""
    loading = group.loading
    case = loading.case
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
    read = Reading(loading.standard.coefficients)
    outer = max(edges) - min(edges)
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
        width = abs(x) * footing.size[1] + abs(y) * footing.size[0]
        level = footing.depth - footing.thickness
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

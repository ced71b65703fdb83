"""Builds a pile group in OpenSees, in 3D, under a rigid footing or a grillage, with any pier on top."""

import math
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
import openseespy.opensees as ops

from validation.opensees import laws
from validation.opensees.case import (
    UP,
    Pile,
    Table,
    components_of,
    direction_of,
    footing_origin,
    piles_of,
    plan_vector,
    stages_of,
)
from validation.opensees.laws import tags
from validation.opensees.mesh import Mesh, bilinear, mesh_pile

# Constraints cannot be chained or skewed, so pins and tips are springs 1e5 times as stiff as a pile.
RIGID = 1e11
# Piles take no torque; this GJ only keeps their twist out of the null space.
TORSION = 1.0
# The shaft's share of a head spring's flexibility. Small, so that a yielding spring keeps its whole dashpot.
SHAFT_SHARE = 0.01
# PDelta sees only the chord of each element.
PIER_ELEMENTS = 16
GLOBAL_AXES = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0]


@dataclass(frozen=True)
class PileModel:
    pile: Pile
    mesh: Mesh
    nodes: list[int]
    beams: list[int]
    soil: dict[int, int]  # the spring element at each embedded node
    anchors: list[tuple[int, float]]  # nodes that move with the ground, and their depths


@dataclass(frozen=True)
class Model:
    footing: int
    piles: list[PileModel]
    top: int | None  # of the pier


def build(case: Table, analysis: Table, element_length: float) -> Model:
    """Soil and bending are uncoupled in two planes. That equals the resultant rule while piles bend in the first."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    footing = add_node(footing_origin(case))
    if case["footing"].get("rotation") == "fixed":
        # The Transformation handler loses the rigid links of a node that is partly fixed.
        support = add_node(footing_origin(case))
        ops.fix(support, 1, 1, 1, 1, 1, 1)
        add_spring(support, footing, dict.fromkeys((4, 5, 6), laws.elastic(RIGID)), GLOBAL_AXES)
    independent = analysis.get("coupling") == "independent"
    direction = plan_vector(0.0) if independent else direction_of(stages_of(case, analysis)[1])
    geometry = "PDelta" if analysis.get("p_delta") else "Linear"
    piles = [
        add_pile(pile, mesh_pile(pile, case["ground"]["layers"], element_length), direction, geometry)
        for pile in piles_of(case)
    ]
    if "grillage" in case["footing"]:
        add_grillage(footing, piles, case["footing"]["grillage"])
    else:
        for pile in piles:
            add_head(footing, pile.nodes[0], pile.pile, axes_of(pile.pile, direction))
    return Model(footing, piles, add_pier(footing, case["pier"], geometry) if "pier" in case else None)


def open_pattern(series: str) -> int:
    tag = next(tags)
    ops.timeSeries(series, tag)
    ops.pattern("Plain", tag, tag)
    return tag


def add_load(model: Model, load: Table) -> None:
    """A load whose factor is the pseudo-time."""
    open_pattern("Linear")
    node = {"footing": model.footing, "pier-top": model.top}[load.get("at", "footing")]
    ops.load(node, *components_of(load).tolist())


def add_ground_movement(model: Model, load: Table) -> int:
    """Holds the far ends of the springs, or moves them with the pseudo-time. Returns the pattern's tag."""
    pattern = open_pattern("Linear")
    still = {"depth": [0.0], "value": [0.0]}
    ground, sinking = load.get("ground_displacement", still), load.get("ground_settlement", still)
    for pile in model.piles:
        for node, depth in pile.anchors:
            shift = np.interp(depth, ground["depth"], ground["value"]) * direction_of(load)
            shift -= np.interp(depth, sinking["depth"], sinking["value"]) * UP
            for freedom, value in enumerate([*shift.tolist(), 0.0, 0.0, 0.0], start=1):
                ops.sp(node, freedom, value)
    return pattern


def add_node(point: np.ndarray) -> int:
    tag = next(tags)
    ops.node(tag, *point.tolist())
    return tag


def add_spring(first: int, second: int, materials: dict[int, int], axes: list[float]) -> int:
    """`materials` is keyed by local freedom: 1 along the pile, 2 and 3 across it, 4 to 6 the rotations."""
    tag = next(tags)
    # Left to itself, a zeroLength takes no Rayleigh damping.
    options = ["-doRayleigh", 1, "-orient", *axes]
    ops.element("zeroLength", tag, first, second, "-mat", *materials.values(), "-dir", *materials, *options)
    return tag


def axes_of(pile: Pile, direction: np.ndarray) -> list[float]:
    return [*pile.axis.tolist(), *pile.normals(direction)[0].tolist()]


def add_pile(pile: Pile, mesh: Mesh, direction: np.ndarray, geometry: str) -> PileModel:
    axes = axes_of(pile, direction)
    nodes = [add_node(pile.point(distance)) for distance in mesh.distances]

    transformation = next(tags)
    ops.geomTransf(geometry, transformation, *(-pile.normals(direction)[1]).tolist())
    beams = [
        add_beam(ends, pile, section, transformation)
        for ends, section in zip(pairwise(nodes), mesh.sections, strict=True)
    ]

    soil, anchors = {}, []
    for node, distance, springs, shaft in zip(nodes, mesh.distances, mesh.springs, mesh.shaft, strict=True):
        if springs:
            anchor, law = add_node(pile.point(distance)), laws.soil(springs)
            friction = {1: laws.soil(shaft)} if shaft else {}
            soil[node] = add_spring(anchor, node, friction | {2: law, 3: law}, axes)
            anchors.append((anchor, pile.depth(distance)))
    add_spring(anchors[-1][0], nodes[-1], tip_materials(pile, mesh.sections[-1]), axes)
    return PileModel(pile, mesh, nodes, beams, soil, anchors)


def add_head(footing: int, top: int, pile: Pile, axes: list[float]) -> None:
    head = pile.type.get("head", "fixed")
    if head == "fixed":
        ops.rigidLink("beam", footing, top)
        return
    seat = add_node(pile.head)
    ops.rigidLink("beam", footing, seat)
    materials = dict.fromkeys((1, 2, 3, 4), laws.elastic(RIGID))
    if head != "pinned":
        materials |= dict.fromkeys((5, 6), laws.joint(head))
    add_spring(seat, top, materials, axes)


def add_grillage(footing: int, piles: list[PileModel], grillage: Table) -> None:
    """Beams on the lines through the pile heads and the load point, in a diaphragm that is rigid in its plane."""
    if any(pile.pile.type.get("head", "fixed") != "fixed" or not pile.pile.head[:2].any() for pile in piles):
        raise ValueError("a grillage is modelled on fixed heads, with none at the load point")
    nodes = {(0.0, 0.0): footing} | {tuple(pile.pile.head[:2].tolist()): pile.nodes[0] for pile in piles}
    xs, ys = (sorted(set(values)) for values in zip(*nodes, strict=True))
    level = ops.nodeCoord(footing, 3)
    nodes |= {place: add_node(np.array([*place, level])) for place in product(xs, ys) if place not in nodes}
    ops.rigidDiaphragm(3, footing, *(node for node in nodes.values() if node != footing))
    transformation = next(tags)
    ops.geomTransf("Linear", transformation, *UP.tolist())
    for line in [[nodes[x, y] for x in xs] for y in ys] + [[nodes[x, y] for y in ys] for x in xs]:
        for ends in pairwise(line):
            add_elastic_beam(ends, 1.0, grillage["EI"], grillage["GJ"], transformation)


def add_pier(footing: int, pier: Table, geometry: str) -> int:
    """An elastic column, on its hinge if it has one. Returns the node at its top."""
    origin, base = np.array(ops.nodeCoord(footing)), footing
    if hinge := pier.get("hinge"):
        base = add_node(origin)
        materials = dict.fromkeys((1, 2, 3, 6), laws.elastic(RIGID))
        materials |= dict.fromkeys((4, 5), laws.masing(hinge["rotation"], hinge["moment"]))
        add_spring(footing, base, materials, GLOBAL_AXES)
    nodes = [base, *(add_node(origin + z * UP) for z in np.linspace(0.0, pier["height"], PIER_ELEMENTS + 1)[1:])]
    transformation = next(tags)
    ops.geomTransf(geometry, transformation, 0.0, 1.0, 0.0)
    E, A, I = (pier["section"][key] for key in "EAI")
    for ends in pairwise(nodes):
        add_elastic_beam(ends, E * A, E * I, E * I, transformation)
    return nodes[-1]


def add_elastic_beam(ends: tuple[int, int], EA: float, EI: float, GJ: float, transformation: int) -> int:
    tag = next(tags)
    ops.element("elasticBeamColumn", tag, *ends, *map(float, (EA, 1, 1, GJ, EI, EI)), transformation)
    return tag


def is_elastic(section: Table) -> bool:
    return not ("bending" in section or section.get("fibres"))


def add_beam(ends: tuple[int, int], pile: Pile, section: Table, transformation: int) -> int:
    if is_elastic(section):
        EI = section["E"] * section["I"]
        return add_elastic_beam(ends, axial_rigidity(pile, section), EI, TORSION, transformation)
    if section.get("fibres"):
        tag = laws.pipe_fibres(section, TORSION)
    else:
        tag, law, bar = next(tags), laws.bending(section["bending"]), laws.elastic(axial_rigidity(pile, section))
        ops.section("Aggregator", tag, bar, "P", law, "Mz", law, "My", laws.elastic(TORSION), "T")
    ops.beamIntegration("Legendre", tag, tag, 2)
    ops.element("dispBeamColumn", tag, *ends, transformation, tag)
    return tag


def axial_rigidity(pile: Pile, section: Table) -> float:
    """A head spring is the shaft and a tip spring in series: exact, as the force is the same throughout."""
    axial = pile.type.get("axial", {})
    if axial.get("model") == "head-spring":
        return axial["Kv"] / SHAFT_SHARE * pile.type["length"]
    return section["E"] * section["A"]


def tip_materials(pile: Pile, section: Table) -> dict[int, int]:
    held = {"free": (1,), "pinned": (1, 2, 3), "fixed": (1, 2, 3, 5, 6)}[pile.type.get("tip", "free")]
    materials = dict.fromkeys(held, laws.elastic(RIGID))
    axial = pile.type.get("axial", {})
    if axial.get("model") == "t-z":
        tip, area = bilinear(axial["tip"]), math.pi * section["diameter"] ** 2 / 4
        materials[1] = laws.bearing(tip["k"] * area, tip["q"] * area)
    elif axial:
        materials[1] = laws.elastic_plastic(axial["Kv"] / (1 - SHAFT_SHARE), axial["push_limit"], axial["pull_limit"])
    return materials

"""Builds a pile group in OpenSees, in 3D, under a footing made rigid by constraints."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import openseespy.opensees as ops

from validation.opensees import laws
from validation.opensees.case import (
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
from validation.opensees.mesh import Mesh, mesh_pile

# Constraints cannot be chained or skewed, so pins and tips are springs 1e5 times as stiff as a pile.
RIGID = 1e11
# Piles take no torque; this GJ only keeps their twist out of the null space.
TORSION = 1.0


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


def build(case: Table, analysis: Table, element_length: float) -> Model:
    """Soil and bending are uncoupled in two planes. That equals the resultant rule while piles bend in the first."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    footing = add_node(footing_origin(case))
    if case["footing"].get("rotation") == "fixed":
        ops.fix(footing, 0, 0, 0, 1, 1, 1)
    independent = analysis.get("coupling") == "independent"
    direction = plan_vector(0.0) if independent else direction_of(stages_of(case, analysis)[1])
    geometry = "PDelta" if analysis.get("p_delta") else "Linear"
    piles = [
        add_pile(footing, pile, mesh_pile(pile, case["ground"]["layers"], element_length), direction, geometry)
        for pile in piles_of(case)
    ]
    return Model(footing, piles)


def add_load(model: Model, load: Table, times: list[float], factors: list[float]) -> None:
    tag = next(tags)
    ops.timeSeries("Path", tag, "-time", *times, "-values", *factors)
    ops.pattern("Plain", tag, tag)
    ops.load(model.footing, *components_of(load).tolist())


def add_ground_movement(model: Model, load: Table) -> None:
    """Holds the far ends of the springs, or moves them in step with the load added last."""
    ground = load.get("ground_displacement", {"depth": [0.0], "value": [0.0]})
    for pile in model.piles:
        for node, depth in pile.anchors:
            shift = np.interp(depth, ground["depth"], ground["value"]) * direction_of(load)
            for freedom, value in enumerate([*shift.tolist(), 0.0, 0.0, 0.0], start=1):
                ops.sp(node, freedom, value)


def add_node(point: np.ndarray) -> int:
    tag = next(tags)
    ops.node(tag, *point.tolist())
    return tag


def add_spring(first: int, second: int, materials: dict[int, int], axes: list[float]) -> int:
    """`materials` is keyed by local freedom: 1 along the pile, 2 and 3 across it, 4 to 6 the rotations."""
    tag = next(tags)
    ops.element("zeroLength", tag, first, second, "-mat", *materials.values(), "-dir", *materials, "-orient", *axes)
    return tag


def add_pile(footing: int, pile: Pile, mesh: Mesh, direction: np.ndarray, geometry: str) -> PileModel:
    first, second = pile.normals(direction)
    axes = [*pile.axis.tolist(), *first.tolist()]
    nodes = [add_node(pile.point(distance)) for distance in mesh.distances]
    add_head(footing, nodes[0], pile, axes)

    transformation = next(tags)
    ops.geomTransf(geometry, transformation, *(-second).tolist())
    beams = [
        add_beam(ends, section, axial_rigidity(pile, section), transformation)
        for ends, section in zip(pairwise(nodes), mesh.sections, strict=True)
    ]

    soil, anchors = {}, []
    for node, distance, springs in zip(nodes, mesh.distances, mesh.springs, strict=True):
        if springs:
            anchor, law = add_node(pile.point(distance)), laws.soil(springs)
            soil[node] = add_spring(anchor, node, {2: law, 3: law}, axes)
            anchors.append((anchor, pile.depth(distance)))
    add_spring(anchors[-1][0], nodes[-1], tip_materials(pile), axes)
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


def add_beam(ends: tuple[int, int], section: Table, EA: float, transformation: int) -> int:
    tag = next(tags)
    if "bending" not in section:
        EI = float(section["E"] * section["I"])
        ops.element("elasticBeamColumn", tag, *ends, EA, 1.0, 1.0, TORSION, EI, EI, transformation)
        return tag
    law = laws.bending(section)
    ops.section("Aggregator", tag, laws.elastic(EA), "P", law, "Mz", law, "My", laws.elastic(TORSION), "T")
    ops.beamIntegration("Legendre", tag, tag, 2)
    ops.element("dispBeamColumn", tag, *ends, transformation, tag)
    return tag


def axial_rigidity(pile: Pile, section: Table) -> float:
    """A head spring is the shaft and a tip spring in series, 2 Kv each: exact, as the force is the same throughout."""
    if "axial" in pile.type:
        return 2.0 * pile.type["axial"]["Kv"] * pile.type["length"]
    return float(section["E"] * section["A"])


def tip_materials(pile: Pile) -> dict[int, int]:
    held = {"free": (1,), "pinned": (1, 2, 3), "fixed": (1, 2, 3, 5, 6)}[pile.type.get("tip", "free")]
    materials = dict.fromkeys(held, laws.elastic(RIGID))
    if axial := pile.type.get("axial"):
        materials[1] = laws.elastic_plastic(2.0 * axial["Kv"], axial["push_limit"], axial["pull_limit"])
    return materials

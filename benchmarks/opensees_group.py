"""A pushover of vertical, fixed-headed piles on head springs, as the fastest OpenSees model found for it.

The model is 2D where the job is planar. The shafts have no axial or twisting freedom: the axial spring sits at the
head. The footing is stiff beams, which lets the Plain constraint handler serve.
"""

import time
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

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
    stages_of,
)
from validation.opensees.laws import tags
from validation.opensees.mesh import mesh_pile
from validation.opensees.model import open_pattern

FOOTING_RIGIDITY = 1e12
# In kN and kN m. Loose on OpenSees's behalf: it moves no point of these curves by more than 0.2 %.
UNBALANCE = 10.0
SET_UP = f"dispBeamColumn, zeroLength, ProfileSPD numbered tip to head, Newton, NormUnbalance {UNBALANCE:g}"


@dataclass(frozen=True)
class Space:
    """How a 2D or a 3D model numbers things."""

    coordinates: list[int]  # of x, y, z
    freedoms: list[int]  # of the six
    shaft_restraints: list[int]
    lateral: list[int]
    vertical: int
    moments: list[str]
    senses: list[float]  # with z drawn upward, the plane's rotation is about -y


PLANE = Space([0, 2], [0, 2, 4], [2], [1], 2, ["Mz"], [1.0, 1.0, -1.0])
SOLID = Space([0, 1, 2], [0, 1, 2, 3, 4, 5], [3, 6], [1, 2], 3, ["Mz", "My"], [1.0] * 6)


def restrain(node: int, freedoms: Iterable[int]) -> None:
    """Holds freedoms in the open pattern. `fix` searches all earlier restraints, which takes minutes for 100 piles."""
    for freedom in freedoms:
        ops.sp(node, freedom, 0.0)


def choose_solver(unbalance: float) -> None:
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("ProfileSPD")
    ops.test("NormUnbalance", unbalance, 50)
    ops.algorithm("Newton")


class Group:
    """Builds the model. OpenSees holds one model at a time, so only the newest Group can be solved, and only once."""

    def __init__(self, case: Table, analysis: Table) -> None:
        self.analysis = analysis
        self.hold, self.push = stages_of(case, analysis)
        piles = piles_of(case)
        out_of_plane = [pile.head[1] for pile in piles]
        out_of_plane += [*components_of(self.hold)[1::2], *components_of(self.push)[1::2]]
        self.space = SOLID if any(out_of_plane) else PLANE

        ops.wipe()
        ops.model("basic", "-ndm", len(self.space.coordinates), "-ndf", len(self.space.freedoms))
        self.upright, self.level = next(tags), next(tags)
        ops.geomTransf("Linear", self.upright, *([1.0, 0.0, 0.0] if self.space is SOLID else []))
        ops.geomTransf("Linear", self.level, *([0.0, 0.0, 1.0] if self.space is SOLID else []))
        self.heads: list[int] = []
        self.head_elements: list[tuple[int, int]] = []
        open_pattern("Constant")
        for pile in piles:
            self.add_pile(pile, case["ground"]["layers"], analysis["element_length"])
        self.footing = self.add_footing(footing_origin(case), piles)

    def add_node(self, point: np.ndarray) -> int:
        tag = next(tags)
        ops.node(tag, *point[self.space.coordinates].tolist())
        return tag

    def add_pile(self, pile: Pile, layers: list[Table], element_length: float) -> None:
        mesh = mesh_pile(pile, layers, element_length)
        # Tags rise from tip to head, and the footing comes last: the skyline is narrow bands and one border.
        nodes = [self.add_node(pile.point(distance)) for distance in reversed(mesh.distances)][::-1]
        for node in nodes[1:]:
            restrain(node, self.space.shaft_restraints)

        section = next(tags)
        bending = pile.type["section"]["bending"]
        law = laws.material("MultiLinear", *np.column_stack([bending["curvature"], bending["moment"]]).ravel().tolist())
        ops.section("Aggregator", section, *[item for moment in self.space.moments for item in (law, moment)])
        ops.beamIntegration("Legendre", section, section, 2)
        beams = [next(tags) for _ in mesh.sections]
        for beam, ends in zip(beams, pairwise(nodes), strict=True):
            ops.element("dispBeamColumn", beam, *ends, self.upright, section)

        springs = [next(tags) for _ in nodes]
        for spring, node, distance, soil in zip(springs, nodes, mesh.distances, mesh.springs, strict=True):
            materials = dict.fromkeys(self.space.lateral, laws.soil(soil))
            if node == nodes[0]:
                axial = pile.type["axial"]
                law = laws.elastic_plastic(axial["Kv"], axial["pull_limit"], axial["push_limit"])
                materials[self.space.vertical] = law
            anchor = self.add_node(pile.point(distance))
            restrain(anchor, range(1, len(self.space.freedoms) + 1))
            ends = (anchor, node)
            ops.element("zeroLength", spring, *ends, "-mat", *materials.values(), "-dir", *materials, "-doRayleigh", 1)
        self.heads.append(nodes[0])
        self.head_elements.append((beams[0], springs[0]))

    def add_footing(self, origin: np.ndarray, piles: list[Pile]) -> int:
        central = [head for head, pile in zip(self.heads, piles, strict=True) if np.allclose(pile.head, origin)]
        footing = central[0] if central else self.add_node(origin)
        stiff = FOOTING_RIGIDITY
        properties = [stiff, 1.0, 1.0, stiff, stiff, stiff] if self.space is SOLID else [stiff, 1.0, stiff]
        for head in self.heads:
            if head != footing:
                ops.element("elasticBeamColumn", next(tags), footing, head, *properties, self.level)
        return footing

    def add_load(self, load: Table, series: str) -> None:
        open_pattern(series)
        ops.load(self.footing, *(components_of(load)[self.space.freedoms] * self.space.senses).tolist())

    def solve(self) -> tuple[float, Table]:
        """The processor time of the steps alone, and the results under the keys of pilefem's summary."""
        self.add_load(self.hold, "Constant")
        self.add_load(self.push, "Linear")
        steps = self.analysis["steps"]
        choose_solver(UNBALANCE)
        ops.integrator("LoadControl", 1 / steps)
        ops.analysis("Static")
        # The first step lands on factor 0 and takes the whole held load, so OpenSees numbers the model only once.
        ops.setTime(-1 / steps)

        start = time.process_time()
        motions = [self.step() for _ in range(steps + 1)]
        seconds = time.process_time() - start
        return seconds, self.results(motions)

    def step(self) -> list[float]:
        if ops.analyze(1) != 0:
            raise RuntimeError(f"OpenSees found no equilibrium beyond factor {ops.getTime():.3f}")
        return ops.nodeDisp(self.footing)

    def six(self, values: list[float]) -> np.ndarray:
        full = np.zeros(6)
        full[self.space.freedoms] = np.multiply(values, self.space.senses)
        return full

    def results(self, motions: list[list[float]]) -> Table:
        along = direction_of(self.push)
        across = np.cross(UP, along)
        motion = np.array([self.six(values) for values in motions])
        sway, rotation = motion[:, :3] @ along, motion[:, 3:] @ across
        size = len(self.space.freedoms)
        piles = []
        for beam, spring in self.head_elements:
            force = self.six(ops.eleForce(beam)[:size]) + self.six(ops.eleForce(spring)[size:])
            head = {"axial": -force[2], "shear": force[:3] @ along, "moment": force[3:] @ across}
            piles.append({"head": head | {"cross_shear": force[:3] @ across, "cross_moment": -force[3:] @ along}})
        curve = {"sway": sway, "rotation": rotation} | ({"twist": motion[:, 5]} if self.space is SOLID else {})
        return {
            "footing": {key: values[-1] for key, values in curve.items()} | {"settlement": -motion[-1, 2]},
            "curve": curve | {"factor": np.linspace(0.0, 1.0, len(sway))},
            "piles": piles,
        }

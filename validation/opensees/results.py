"""Reads a solved OpenSees model in pilefem's signs."""

import numpy as np
import openseespy.opensees as ops

from validation.opensees.case import UP, Table
from validation.opensees.model import Model, PileModel, is_elastic


def footing_motion(model: Model, direction: np.ndarray) -> dict[str, float]:
    shift, turn = np.reshape(ops.nodeDisp(model.footing), (2, 3))
    across = np.cross(UP, direction)
    top = {} if model.top is None else {"top_sway": ops.nodeDisp(model.top)[:3] @ direction}
    return top | {
        "sway": shift @ direction,
        "settlement": -shift[2],
        "rotation": turn @ across,
        "cross_sway": shift @ across,
        "cross_rotation": -turn @ direction,
        "twist": turn[2],
    }


def pile_results(model: PileModel, direction: np.ndarray) -> Table:
    along, across = model.pile.normals(direction)
    end_forces = np.array([ops.eleForce(beam) for beam in model.beams])
    couples = np.vstack([end_forces[:, 3:6], -end_forces[-1, 9:12]])
    shifts = np.array([ops.nodeDisp(node)[:3] for node in model.nodes])
    force = end_forces[0, :3]
    if model.nodes[0] in model.soil:
        # The soil lumped at the head node belongs to the pile below it.
        force = force + ops.eleForce(model.soil[model.nodes[0]])[6:9]
    moments = couples @ across
    # Taken on from the two elements above, since the slope of axial force jumps at a layer's boundary.
    within = end_forces[:, :3] @ model.pile.axis
    axial = [force @ model.pile.axis, within[:2].mean(), *(1.5 * within[1:] - 0.5 * within[:-1])]
    return {
        "head": {
            "axial": force @ model.pile.axis,
            "shear": force @ along,
            "moment": moments[0],
            "cross_shear": force @ across,
            "cross_moment": -couples[0] @ along,
        },
        "peak_moment": first_extreme(model, moments),
        "profile": {
            "distance": model.mesh.distances,
            "deflection": shifts @ along,
            "cross_deflection": shifts @ across,
            "moment": moments,
            "axial": axial,
        },
        "breaks": breaks_of(model),
    }


def breaks_of(model: PileModel) -> list[float]:
    return [model.mesh.distances[node] for node in model.mesh.breaks]


def first_extreme(model: PileModel, moments: np.ndarray) -> float | None:
    """The top of the parabola through the first turning point in the ground, if there is one."""
    distances = np.array(model.mesh.distances)
    for i in range(1, len(moments) - 1):
        if model.nodes[i] in model.soil and (moments[i] - moments[i - 1]) * (moments[i + 1] - moments[i]) < 0:
            a, b, c = np.polyfit(distances[i - 1 : i + 2] - distances[i], moments[i - 1 : i + 2], 2)
            return float(c - b * b / (4 * a))
    return None


def require_uncoupled(model: PileModel, profile: Table) -> None:
    """Two separate planes give the resultant rule only for a pile that bends in one of them, or stays linear."""
    along, across = np.abs(profile["deflection"]), np.abs(profile["cross_deflection"])
    planar = across.max() <= 1e-5 * along.max() + 1e-12
    linear = all(map(is_elastic, model.mesh.sections)) and all(
        stiffness * size < limit
        for size, springs in zip(np.hypot(along, across), model.mesh.springs, strict=True)
        for stiffness, limit in springs
    )
    if not (planar or (linear and not isinstance(model.pile.type.get("head"), dict))):
        raise ValueError('piles that yield and bend in two planes need coupling = "independent"')

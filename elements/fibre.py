"""A beam of fibres, which stretches and bends by one law, and the gauges on its strains."""

import math
from collections.abc import Sequence

import numpy as np

import femcore
from elements.integration import GAUSS
from elements.members import Members
from femcore import Block, Model, vector_law
from femcore.arrays import Array
from materials.fibre_sections import FibreSection, fibre_params, fibres

KINDS = ("cracking", "yield", "crushing")


def _per_member(sections: FibreSection | Sequence[FibreSection], count: int) -> list[FibreSection]:
    found = [sections] * count if isinstance(sections, FibreSection) else list(sections)
    if len(found) != count:
        raise ValueError(f"give one section, or one for each of the {count} members")
    return found


def fibre_beam(members: Members, sections: FibreSection | Sequence[FibreSection], *, plane: int | None = None) -> Block:
    """Takes the place of both `bar` and `bending`, with one section for all members or one for each.

    A member has two points. Each plane's components are strain and curvature; the first plane's forces are the axial
    force (kN, positive in compression) and its moment (kN m). The axial force links the two planes, so a job that
    lies in one of them is quicker if that `plane` is named; the sections' x then lies in that plane, and the
    other has no stiffness.

    Args:
        members: Those on which it acts.
        sections: One `FibreSection` for each member, or one for all.
        plane: 0 or 1, for the one plane in which it acts. By default both.
    """
    curvature = members.shape(GAUSS.stations[None], 2)
    if plane is not None:
        curvature = curvature[:, :, [plane]]
    strain = np.zeros_like(curvature)
    strain[..., 2], strain[..., 8] = 1 / members.length[:, None, None], -1 / members.length[:, None, None]
    shape = np.stack([strain, curvature], axis=3).reshape(len(members), len(GAUSS.places), -1, 12)
    params = fibre_params(_per_member(sections, len(members))).repeat(len(GAUSS.places), axis=0)
    return GAUSS.block(members, fibres, params, shape, members.length)


@vector_law(components=3)
def _strain_ratios(deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array) -> None:
    """No force but a reading: for each kind, the largest strain/limit.

    Parameters: (kind, 1/limit, radius, half_x, half_y) of each `StrainLimit` in turn.
    """
    curvature = math.sqrt(deformation[1] ** 2 + deformation[2] ** 2)
    for i in range(3):
        force[i] = tangent[i, 0] = tangent[i, 1] = tangent[i, 2] = 0.0
    for at in range(0, len(params), 5):
        kind = int(params[at])
        inverse = params[at + 1]
        bent = params[at + 2] * curvature + params[at + 3] * abs(deformation[1]) + params[at + 4] * abs(deformation[2])
        force[kind] = max(force[kind], deformation[0] * inverse + bent * abs(inverse))


def fibre_gauges(
    model: Model, beam: Block, sections: FibreSection | Sequence[FibreSection]
) -> "dict[str, femcore.Gauges]":
    """For each of "cracking", "yield" and "crushing" that a section has, a gauge at every point of the beam.

    A gauge reads the strain as a share of its limit, so watch for the level 1. Call this before making the System: it
    adds to the model a block of no weight, which works out the readings.

    Args:
        model: The model that holds the beam.
        beam: What `fibre_beam` gave.
        sections: One `FibreSection` for each member, or one for all.
    """
    each = _per_member(sections, len(beam) // len(GAUSS.places))
    params = np.zeros((len(each), max(len(section.limits) for section in each), 5))
    for row, section in zip(params, each, strict=True):
        row[: len(section.limits)] = [
            (KINDS.index(one.kind), 1 / one.strain, one.radius, one.half_x, one.half_y) for one in section.limits
        ]
    shape = np.zeros((len(beam), 3, 12))
    shape[:, 0] = beam.shape[:, 0]
    shape[:, 1 : 1 + beam.planes] = beam.shape[:, 1::2]
    rows = params.reshape(len(each), -1).repeat(len(GAUSS.places), axis=0)
    probe = model.add(Block(_strain_ratios, rows, beam.nodes, shape, 0.0, axes=beam.axes))
    kinds = {limit.kind for section in each for limit in section.limits}
    found = {kind: femcore.Gauges(len(beam), "signed") for kind in KINDS if kind in kinds}
    for kind, gauges in found.items():
        gauges.add(probe, "force", np.arange(len(beam)), np.eye(3)[KINDS.index(kind)])
    return found

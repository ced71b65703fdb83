"""How far each member has been bent on a path, against the corners Y, M and N of its curve."""

from typing import NamedTuple

import numpy as np

import femcore
from femcore.arrays import Array
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.model.shafts import Shafts
from pilefem.foundation.recovery.section_forces import larger_side, moments_in
from pilefem.foundation.springs.records import Curve


class Limits(NamedTuple):
    """The deformations at the corners Y (yield), M (the largest moment after it) and N (the last)."""

    Y: float
    M: float
    N: float


class Deformation(NamedTuple):
    """The largest curvature (1/m) or rotation (rad), and its `limits`."""

    deformation: float
    limits: Limits
    unit: str = "1/m"


def limits_of(curve: Curve) -> Limits:
    assert curve.yield_corner is not None
    later = range(min(curve.yield_corner + 1, len(curve.force) - 1), len(curve.force))
    largest = max(later, key=curve.force.__getitem__)
    return Limits(curve.deformation[curve.yield_corner], curve.deformation[largest], curve.deformation[-1])


def _size(values: Array, independent: bool) -> Array:
    return abs(values).max(axis=1) if independent else np.linalg.norm(values, axis=1)


def largest_deformations(
    frame: Frame, path: femcore.Path, last: int
) -> tuple[list[list[Deformation]], list[Deformation]]:
    """The worst up to step `last` in members that can yield: `[pile][section]`, and the pier's section and hinge."""
    system = path.system
    independent = frame.analysis.coupling == "independent"
    members = [(shafts, plane) for shafts in frame.shafts for plane in shafts.planes]
    readers = [moments_in(shafts, plane).reader(system) for shafts, plane in members]
    curvatures = [np.zeros(len(shafts.tops)) for shafts, _ in members]
    moments = [np.zeros(len(shafts.distance)) for shafts, _ in members]
    turn = 0.0
    for step in range(1, last + 1):
        path.go_to(step)
        for (shafts, plane), read, curvature, moment in zip(members, readers, curvatures, moments, strict=True):
            np.maximum(moment, larger_side(shafts, _size(read(), independent)), out=moment)
            for block, element in shafts.beams:
                if shafts.plane_of.get(block) != plane:
                    continue
                width = block.law.components
                own = system.values(block, "deformation")[:, width - 1 :: width]
                np.maximum.at(curvature, element, _size(own, independent))
        for hinge in frame.hinges:
            turn = max(turn, float(_size(system.values(hinge.block, "deformation"), independent)[0]))
    found: list[list[list[Deformation]]] = [[[] for _ in shafts.modelled] for shafts in frame.shafts]
    for (shafts, plane), curvature, moment in zip(members, curvatures, moments, strict=True):
        for shaft, sections in enumerate(_by_section(shafts, plane, curvature, moment)):
            found[frame.shafts.index(shafts)][shaft] += sections
    pier = found[-1][0] if frame.pier else []
    curves = [curve for hinge in frame.hinges for curve in hinge.curves if curve.yield_corner is not None]
    planes = zip(frame.placing.shaft_of, frame.placing.cross_of, strict=True)
    piles = [list(map(max, found[0][shaft], found[0][cross])) for shaft, cross in planes]
    return piles, pier + [Deformation(turn, limits_of(curve), "rad") for curve in curves]


def _by_section(shafts: Shafts, plane: int | None, curvature: Array, moment: Array) -> list[list[Deformation]]:
    found: list[list[Deformation]] = [[] for _ in shafts.modelled]
    for shaft, own in enumerate(found):
        for index in np.unique(shafts.segment_of[shafts.element_shaft == shaft]).tolist():
            segment = shafts.segments[index].bending_in(plane)
            curve = segment.bending if segment else None
            if not curve or curve.yield_corner is None:
                continue
            elements = ((shafts.element_shaft == shaft) & (shafts.segment_of == index)).nonzero()[0]
            tops = shafts.tops[elements]
            upto = curve.yield_corner + 1
            # The Gauss points lie off the ends. Up to yield the ends' own moment tells their curvature, as for events.
            share = max(moment[tops].max(), moment[tops + 1].max()) / curve.force[upto - 1]
            at_end = np.interp(share * curve.force[upto - 1], (0, *curve.force[:upto]), (0, *curve.deformation[:upto]))
            own.append(Deformation(float(max(curvature[elements].max(), at_end * max(share, 1.0))), limits_of(curve)))
    return found

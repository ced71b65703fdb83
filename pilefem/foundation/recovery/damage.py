"""How far each member has been bent on a path, against the corners Y, M and N of its curve."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

import femcore
from femcore.arrays import Array
from femcore.path import replayed
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.model.shafts import Shafts
from pilefem.foundation.recovery.events import deformations
from pilefem.foundation.recovery.section_forces import larger_side, moments_in
from pilefem.foundation.recovery.state import PileState
from pilefem.foundation.springs.records import Curve, PileSprings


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


def _largest(path: femcore.Path, gauges: list[femcore.Gauges], independent: bool) -> list[Array]:
    """For each set of gauges, the largest size of each on the path."""
    most = [np.zeros(one.count) for one in gauges]
    for _, readings in replayed(path, gauges):
        for own, values in zip(most, readings, strict=True):
            sizes = abs(values).max(axis=2) if independent else np.linalg.norm(values, axis=2)
            np.maximum(own, sizes.max(axis=0), out=own)
    return most


def largest_deformations(
    frame: Frame, path: femcore.Path, last: int
) -> tuple[list[list[Deformation]], list[Deformation]]:
    """The worst up to step `last` in members that can yield: `[pile][section]`, and the pier's section and hinge."""
    members = [(shafts, plane) for shafts in frame.shafts for plane in shafts.planes]
    blocks = {part.block: shafts for shafts in frame.shafts for part in shafts.beams}
    blocks |= {hinge.block: frame.pier for hinge in frame.hinges if frame.pier}
    gauges = [moments_in(shafts, plane) for shafts, plane in members]
    gauges += [deformations(block, shafts) for block, shafts in blocks.items()]
    most = _largest(path.branch(last), gauges, frame.analysis.coupling == "independent")
    bent = dict(zip(blocks, most[len(members) :], strict=True))
    found: list[list[list[Deformation]]] = [[[] for _ in shafts.modelled] for shafts in frame.shafts]
    for (shafts, plane), moment in zip(members, most, strict=False):
        curvature = np.zeros(len(shafts.tops))
        for block, element in shafts.beams:
            if shafts.plane_of.get(block) == plane:
                np.maximum.at(curvature, element, bent[block])
        for shaft, sections in enumerate(_by_section(shafts, plane, curvature, larger_side(shafts, moment))):
            found[frame.shafts.index(shafts)][shaft] += sections
    turn = max([float(bent[hinge.block][0]) for hinge in frame.hinges], default=0.0)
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


def has_flat_length(pile: PileState, springs: PileSprings) -> bool:
    """Whether half a diameter or more has the moment of a flat branch of M-phi, so that it may bend anywhere there."""
    distance = pile.stations.distance
    for segment in springs.segments:
        forces = segment.bending.force if segment.bending else ()
        for level in {before for before, after in pairwise(forces) if before == after}:
            moment = pile.profile["moment"]
            on_it = (abs(np.c_[abs(moment), np.hypot(*moment.T)] - level) < 1e-5 * level).any(axis=1)
            on_it &= (segment.start <= distance) & (distance <= segment.end)
            if np.diff(distance)[on_it[1:] & on_it[:-1]].sum() >= segment.width / 2:
                return True
    return False

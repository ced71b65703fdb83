"""What is watched for in the piles, the pier and the ground, and the events that come of it."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

import elements
import femcore
from femcore.arrays import Array
from pilefem.foundation.model.frame import Frame, Joints
from pilefem.foundation.model.shafts import Shafts
from pilefem.foundation.recovery.section_forces import gauged_places, moments_in, section_forces
from pilefem.foundation.recovery.solution import PileEvent
from pilefem.foundation.springs.records import Curve, Segment

# Past a corner flatter than this share of the first slope, the moment at a node may never quite reach the corner's.
FLAT = 0.01
LEAST_LEVEL = 1e-9  # m; stands for a limit of zero
ALL_BUT = 0.999  # of a limit that a force only tends to: a t-z pile's, or that of a user's law
NO_PILE = [-1]
_AT_HEAD = None


def watched(frame: Frame) -> list[femcore.Gauges]:
    """The gauges that watch for every kind of event. Call it before the frame's system is made, as it may add blocks.

    A watch's label is its piles, and each gauge's distance (m) from the head.
    """
    found = list(_bed(frame))
    if piles := frame.piles:
        found += [*_bending(piles, ""), *_soil(piles), *_axial(frame), *_summed_limits(piles)]
        found += _joints(piles, frame.joints, "joint-")
    if pier := frame.pier:
        found += [*_bending(pier, "pier-"), *_joints(pier, frame.hinges, "hinge-")]
    return found


def first_events(events: Iterable[femcore.Event]) -> list[PileEvent]:
    """The first of each kind in each pile, in the order in which they happened. Pile -1 is the pier or the footing."""
    first: dict[tuple[str, int], PileEvent] = {}
    for kind, (piles, distances), step, share, gauge in events:
        distance = 0.0 if distances is _AT_HEAD else float(distances[gauge])
        for pile in piles:
            if (kind, pile) not in first:
                first[kind, pile] = PileEvent(kind, pile, step, share, distance)
    # Rounded, so that piles which differ by round-off alone stay in their order.
    return sorted(first.values(), key=lambda event: (event.step, round(event.share, 5), event.pile))


def deformations(block: femcore.Block, shafts: Shafts, scale: Array | float = 1.0) -> femcore.Gauges:
    """A gauge at each point of a block: `scale` x each plane's last component, the one that its law acts on."""
    width = block.law.components
    gauges = femcore.Gauges(len(block), shafts.combine)
    picked = scale if width == 1 else scale * np.tile(np.eye(width)[-1], block.planes)
    gauges.add(block, "deformation", np.arange(len(block)), picked)
    return gauges


def _point_distances(shafts: Shafts, element: Array, places: Array) -> Array:
    along = np.tile(places, len(element) // len(places))
    return shafts.distance[shafts.tops[element] + 1] - shafts.members.length[element] * along


def _bending(shafts: Shafts, prefix: str) -> Iterator[femcore.Gauges]:
    if shafts.fibres:
        yield from _fibres(shafts, prefix)
    for plane in shafts.planes:
        if any(_curve_in(segment, plane) for segment in shafts.segments):
            yield from _tables(shafts, prefix, plane)


def _curve_in(segment: Segment, plane: int | None) -> Curve | None:
    own = segment.bending_in(plane)
    return own.bending if own and not own.fibres else None


def _tables(shafts: Shafts, prefix: str, plane: int | None) -> Iterator[femcore.Gauges]:
    """The corners of the M-phi curves that act in one plane, or in both."""
    moments = moments_in(shafts, plane)
    flats = []
    distance = shafts.distance[gauged_places(shafts)] if shafts.jumps else shafts.distance

    def watch_moment(start: int, end: int, level: float, kind: str, piles: list[int]) -> None:
        watch = level, prefix + kind, (piles, distance)
        moments.watch(start, end + 1, *watch)
        for gauge, jump in enumerate(shafts.jumps, len(shafts.distance)):
            if start < jump <= end:
                moments.watch(gauge, gauge + 1, *watch)

    for index, (one, head, tip) in enumerate(
        zip(shafts.modelled, shafts.heads.tolist(), shafts.tips.tolist(), strict=True)
    ):
        bounds = [head, tip]
        own = shafts.mesh.first_segment[one.springs]
        for later in range(own + 1, own + len(one.springs.segments)):
            bounds.insert(-1, head + int(shafts.segment_of[head - index : tip - index].searchsorted(later)))
        for segment, first, end in zip(one.springs.segments, bounds, bounds[1:], strict=False):
            curve = _curve_in(segment, plane)
            if curve and curve.user and curve.user.limit:
                watch_moment(first, end, ALL_BUT * curve.user.limit, "yield", one.piles)
            spans = [(first, *corner) for corner in _corners(curve)] if curve else []
            if one.springs.hinges_in_ground is not None:
                above = shafts.distance[head : tip + 1].searchsorted(one.springs.hinges_in_ground - 1e-9)
                buried = max(first, head + int(above))
                spans += [
                    (buried, "ground-hinge", at, flat)
                    for _, kind, at, flat in spans
                    if kind == "yield" and buried < end
                ]
            for start, kind, corner, flat in spans:
                assert curve
                if kind != "ultimate" or not flat:
                    watch_moment(start, end, curve.force[corner], kind, one.piles)
                if flat:
                    flats.append((start - index, end - index, curve.deformation[corner], prefix + kind, one.piles))
    yield moments
    for block, element in shafts.beams if flats else ():
        if shafts.plane_of.get(block) != plane:
            continue
        curvatures = deformations(block, shafts)
        distances = _point_distances(shafts, element, shafts.integration.places)
        for *span, level, kind, piles in flats:
            first, end = element.searchsorted(span).tolist()
            if end > first:
                curvatures.watch(first, end, level, kind, (piles, distances))
        yield curvatures


def _corners(curve: Curve) -> Iterator[tuple[str, int, bool]]:
    """Each reported corner of a table: its kind, its index, and whether the curve has gone flat by then."""
    slopes = curve.slopes
    last = len(curve.force) - 1
    corners = [("cracking", 0)] if curve.yield_corner else []
    corners += [] if curve.yield_corner is None else [("yield", curve.yield_corner)]
    for kind, corner in corners if curve.endless else [*corners, ("ultimate", last)]:
        yield kind, corner, min(slopes[: corner + 2]) < FLAT * slopes[0]


def _watch_each_shaft(gauges: femcore.Gauges, shafts: Shafts, element: Array, kind: str, distances: Array) -> None:
    bounds = shafts.element_shaft[element].searchsorted(np.arange(len(shafts.modelled) + 1)).tolist()
    for one, first, end in zip(shafts.modelled, bounds, bounds[1:], strict=False):
        if end > first:
            gauges.watch(first, end, 1.0, kind, (one.piles, distances))


def _fibres(shafts: Shafts, prefix: str) -> Iterator[femcore.Gauges]:
    assert shafts.fibres
    block, element = shafts.fibres
    distances = _point_distances(shafts, element, elements.GAUSS.places)
    for kind, gauges in elements.fibre_gauges(shafts.model, block, shafts.fibre_sections).items():
        _watch_each_shaft(gauges, shafts, element, prefix + kind.replace("crushing", "ultimate"), distances)
        yield gauges


def _soil(shafts: Shafts) -> Iterator[femcore.Gauges]:
    for soil in shafts.soil:
        scale = np.reciprocal(soil.yields_at)
        if np.count_nonzero(scale):
            gauges = deformations(soil.block, shafts, scale[:, None])
            _watch_each_shaft(gauges, shafts, soil.element, "soil-yield", soil.distance)
            yield gauges


def _axial(frame: Frame) -> Iterator[femcore.Gauges]:
    """The elastic part of each spring's deformation, which unlike its force goes on rising past the limit."""
    for block, piles, _ in filter(None, (frame.axial, *frame.tips)):
        if piles[0].springs.t_z:
            continue
        gauges = femcore.Gauges(len(block), "signed")
        gauges.add(block, "deformation", each := np.arange(len(block)))
        gauges.add(block, "state", each, -1.0)
        for index, (pile, (stiffness, *limits)) in enumerate(zip(piles, block.params.tolist(), strict=True)):
            for kind, sign, limit in zip(("push-limit", "pull-limit"), (1, -1), limits, strict=True):
                if limit < math.inf:
                    gauges.watch(
                        index, index + 1, sign * max(limit / stiffness, LEAST_LEVEL), kind, (pile.piles, _AT_HEAD)
                    )
        yield gauges


def _summed_limits(shafts: Shafts) -> Iterator[femcore.Gauges]:
    """A t-z pile reaches a limit when its head force does."""
    if not any(one.springs.t_z for one in shafts.modelled):
        return
    gauges = section_forces(shafts, "axial")
    for one, head in zip(shafts.modelled, shafts.heads.tolist(), strict=True):
        for kind, sign, limit in zip(("push-limit", "pull-limit"), (1, -1), one.springs.axial.limits, strict=True):
            if one.springs.t_z and limit:
                gauges.watch(head, head + 1, sign * ALL_BUT * limit, kind, (one.piles, _AT_HEAD))
    yield gauges


def _joints(shafts: Shafts, parts: list[Joints], prefix: str) -> Iterator[femcore.Gauges]:
    for block, curves, owners in parts:
        gauges = femcore.Gauges(len(block), shafts.combine)
        gauges.add(block, "force" if curves[0].user else "deformation", np.arange(len(block)))
        for index, (curve, shaft) in enumerate(zip(curves, owners, strict=True)):
            label = (shafts.modelled[shaft].piles, _AT_HEAD)
            if curve.user and curve.user.limit:
                gauges.watch(index, index + 1, ALL_BUT * curve.user.limit, f"{prefix}yield", label)
            for kind, corner, _ in _corners(curve):
                if kind == "yield" or prefix == "hinge-":
                    gauges.watch(index, index + 1, curve.deformation[corner], prefix + kind, label)
        yield gauges


def _bed(frame: Frame) -> Iterator[femcore.Gauges]:
    if not (bed := frame.slab.bed):
        return
    gauges = femcore.Gauges(len(bed), "signed")
    stiffness, limit = bed.params[0]
    gauges.add(bed, "deformation", np.arange(len(bed)))
    gauges.add(bed, "state", np.arange(len(bed)), -1.0)
    gauges.watch(0, len(bed), -LEAST_LEVEL, "uplift", (NO_PILE, _AT_HEAD))
    if limit < math.inf:
        gauges.watch(0, len(bed), limit / stiffness, "bearing-limit", (NO_PILE, _AT_HEAD))
    yield gauges

"""What is watched for in each pile, and the foundation's yield point that follows from it."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

import femcore
from femcore.arrays import Array
from pilefem.foundation.frame import Frame
from pilefem.foundation.solution import PileEvent
from pilefem.foundation.springs import Curve

# Past a corner flatter than this share of the first slope, the moment at a node may never quite reach the corner's.
FLAT = 0.01
LEAST_LEVEL = 1e-9  # m; stands for a limit of zero
SAME_ROW = 2e-3  # m


class Watching:
    """The gauges of a frame. A watch's label is its standing pile and each gauge's distance from that pile's head."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.combine: Literal["largest", "resultant"] = "largest" if frame.independent else "resultant"
        self.distances: list[Array] = []
        self.gauges = [*self._bending(), *self._soil(), *self._axial(), *self._joints()]

    def _label(self, distance: Array) -> int:
        self.distances.append(distance)
        return len(self.distances) - 1

    def _switching(self, block: femcore.Block, scale: Array | float) -> Array:
        """Coefficients that pick each plane's last component, the one that its law acts on."""
        coefficient = np.zeros(block.shape.shape[:2])
        width = block.law.components
        coefficient[:, width - 1 :: width] = scale
        return coefficient

    def _bending(self) -> Iterator[femcore.Gauges]:
        frame = self.frame
        if not any(part.bending for springs in frame.plan.cuts for part in springs.segments):
            return
        moments, at_nodes = frame.section_forces("moment"), self._label(frame.distance)
        block, element = frame.beam
        points = len(frame.integration.places)
        curvatures = femcore.Gauges(len(block), self.combine)
        at_points = len(self.distances)
        for index, (pile, mesh, head) in enumerate(
            zip(frame.standing, frame.meshes, frame.heads.tolist(), strict=True)
        ):
            for number, part in enumerate(pile.springs.segments):
                if not part.bending:
                    continue
                first, end = (head + mesh.segment.searchsorted((number, number + 1))).tolist()
                for kind, corner, flat in _corners(part.bending):
                    if kind != "ultimate" or not flat:
                        moments.watch(first, end + 1, part.bending.force[corner], kind, (index, at_nodes))
                    if flat:
                        level = part.bending.deformation[corner]
                        curvatures.watch(
                            points * (first - index), points * (end - index), level, kind, (index, at_points)
                        )
        yield moments
        if curvatures.watches:
            foot, length = frame.distance[frame.tops + 1], frame.members.length
            self._label((foot[:, None] - length[:, None] * frame.integration.places).ravel())
            curvatures.add(block, "deformation", np.arange(len(element)), self._switching(block, 1.0))
            yield curvatures

    def _soil(self) -> Iterator[femcore.Gauges]:
        frame = self.frame
        for soil in frame.soil:
            # Soil with no strength at all has nothing to yield.
            block, scale = soil.block, np.zeros(len(soil.block))
            if not np.divide(1.0, soil.yields_at, out=scale, where=soil.yields_at > 0).any():
                continue
            gauges = femcore.Gauges(len(block), self.combine)
            gauges.add(block, "deformation", np.arange(len(block)), self._switching(block, scale[:, None]))
            label = self._label(soil.distance(frame.integration.places).ravel())
            bounds = frame.pile_of[frame.tops[soil.element]].searchsorted(np.arange(len(frame.standing) + 1)).tolist()
            for index in range(len(frame.standing)):
                if bounds[index + 1] > bounds[index]:
                    gauges.watch(bounds[index], bounds[index + 1], 1.0, "soil-yield", (index, label))
            yield gauges

    def _axial(self) -> Iterator[femcore.Gauges]:
        """The elastic part of each spring's deformation, which unlike its force goes on rising past the limit."""
        frame, count = self.frame, len(self.frame.standing)
        gauges, label = femcore.Gauges(2 * count, "signed"), self._label(np.zeros(2 * count))
        for side, (kind, sign) in enumerate((("push-limit", 1.0), ("pull-limit", -1.0))):
            own = np.arange(side * count, (side + 1) * count)
            gauges.add(frame.axial, "deformation", own, sign)
            gauges.add(frame.axial, "state", own, -sign)
            for index, pile in enumerate(frame.standing):
                stiffness, *limits = pile.springs.axial
                if (limit := limits[side]) is not None:
                    gauge = side * count + index
                    gauges.watch(gauge, gauge + 1, max(limit / stiffness, LEAST_LEVEL), kind, (index, label))
        yield gauges

    def _joints(self) -> Iterator[femcore.Gauges]:
        frame = self.frame
        if not frame.joints:
            return
        gauges = femcore.Gauges(len(frame.joints), self.combine)
        gauges.add(frame.joints, "deformation", np.arange(len(frame.joints)))
        label = self._label(np.zeros(len(frame.joints)))
        for gauge, index in enumerate(frame.jointed):
            joint = frame.standing[index].springs.joint
            if joint and joint.curve.yield_corner is not None:
                gauges.watch(gauge, gauge + 1, joint.curve.deformation[0], "joint-yield", (index, label))
        yield gauges

    def events(self, path: femcore.Path) -> list[PileEvent]:
        """The first event of each kind in each pile, in the order in which they happened."""
        first: dict[tuple[str, int], PileEvent] = {}
        for event in path.events:
            index, label = event.label
            distance = float(self.distances[label][event.gauge])
            for pile in self.frame.standing[index].piles:
                first.setdefault((event.kind, pile), PileEvent(event.kind, pile, event.step, event.share, distance))
        return sorted(first.values(), key=lambda event: (event.step, event.share, event.pile))


def _corners(curve: Curve) -> Iterator[tuple[str, int, bool]]:
    """Each reported corner of M-phi: its kind, its index, and whether the curve has gone flat by then."""
    slopes, last = curve.slopes, len(curve.force) - 1
    corners = [("cracking", 0)] if curve.yield_corner else []
    corners += [] if curve.yield_corner is None else [("yield", curve.yield_corner)]
    for kind, corner in [*corners, ("ultimate", last)]:
        yield kind, corner, min(slopes[: corner + 2]) < FLAT * slopes[0]


def foundation_yield(events: Sequence[PileEvent], along: Sequence[float]) -> tuple[PileEvent, str] | None:
    """The event at which all piles have yielded, or a whole row has reached its push limit, and which of the two.

    A row is the piles at one position `along` the push (m).
    """
    position = np.asarray(along)
    yielded, pushed = np.zeros((2, len(position)), bool)
    for event in events:
        if event.kind == "yield":
            yielded[event.pile] = True
            if yielded.all():
                return event, "all piles yielded"
        elif event.kind == "push-limit":
            pushed[event.pile] = True
            if pushed[abs(position - position[event.pile]) <= SAME_ROW].all():
                return event, "a row reached its push limit"
    return None

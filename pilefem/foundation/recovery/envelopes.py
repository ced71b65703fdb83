"""Keeping what matters of a motion as it passes: a few series, and the largest values along each shaft."""

from typing import NamedTuple

import numpy as np

import femcore
from femcore.arrays import Array
from pilefem.foundation.actions.loading import FOOTING_MOVEMENTS
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.model.shafts import Shafts
from pilefem.foundation.recovery.section_forces import head_gauges, larger_side, section_forces
from pilefem.foundation.site.excitation import Excitation

_MOVEMENTS = (*FOOTING_MOVEMENTS, "top_sway")
_SWAYS = [_MOVEMENTS.index("sway"), _MOVEMENTS.index("top_sway")]


class PileResponse(NamedTuple):
    """`head` has a series for each force, `envelope` the largest sizes along the pile, and `peak` the extremes."""

    head: dict[str, Array]
    envelope: dict[str, Array]
    peak: dict[str, float]


class _Samples(NamedTuple):
    """At some samples of the record: the footing's movements, and the forces at the heads if there are piles."""

    movements: Array
    axial: Array = np.empty(0)
    moment: Array = np.empty(0)
    shear: Array = np.empty(0)


class _Envelope:
    """The largest resultant deflection, moment and shear at each place of some shafts."""

    def __init__(self, shafts: Shafts, system: femcore.System) -> None:
        self.shafts = shafts
        self.gauges = [section_forces(shafts, "moment"), section_forces(shafts, "shear")]
        lateral = shafts.result_axes[shafts.shaft_of, : 1 if shafts.planar else 2]
        self._deflection = system.reader(
            shafts.nodes.repeat(lateral.shape[1]), np.pad(lateral.reshape(-1, 3), ((0, 0), (0, 3)))
        )
        self._squares = np.zeros((3, len(shafts.distance)))

    def add(self, x: Array, moment: Array, shear: Array) -> None:
        deflection = self._deflection(x).reshape(len(x), len(self.shafts.distance), -1)
        for most, values in zip(self._squares, (deflection, moment, shear), strict=True):
            squares = np.einsum("ijk,ijk->ij", values, values).max(axis=0)
            np.maximum(most, squares if values is deflection else larger_side(self.shafts, squares), out=most)

    def of(self, shaft: int) -> dict[str, Array]:
        own = slice(self.shafts.heads[shaft], self.shafts.tips[shaft] + 1)
        sizes = np.sqrt(self._squares[:, own])
        return {
            "distance": self.shafts.distance[own],
            **dict(zip(("deflection", "moment", "shear"), sizes, strict=True)),
        }


class Recorder:
    """Keeps the series and extremes of a motion, from the present state. `add` takes the readings of `gauges`."""

    def __init__(self, frame: Frame, system: femcore.System, excitation: Excitation, substeps: int) -> None:
        self.frame = frame
        self.excitation = excitation
        self.substeps = substeps
        self.steps = -1
        self._movements = system.reader(*zip(*map(frame.reading, _MOVEMENTS), strict=True))
        self._envelopes = [_Envelope(shafts, system) for shafts in frame.shafts]
        self.gauges = [gauges for envelope in self._envelopes for gauges in envelope.gauges]
        if frame.piles:
            axial, self._axial_gauge = head_gauges(frame)
            self.gauges.append(axial)
        # Sway is reported from the ground beside the footing.
        self._ground = np.zeros(len(system.x))
        if count := len(excitation.depths):
            depth = frame.loading.case.footing.depth
            self._ground[-count:] = [np.interp(depth, excitation.depths, unit) for unit in np.eye(count)]
        self._kept: list[_Samples] = []
        self._peak = np.zeros(len(_MOVEMENTS))
        self._least_axial = np.array(np.inf)
        self._most_axial = np.array(-np.inf)
        self.add(system.x[None], [gauges.reader(system)()[None] for gauges in self.gauges])

    def add(self, x: Array, readings: list[Array]) -> None:
        if not len(x):
            return
        samples = slice(-(self.steps + 1) % self.substeps, None, self.substeps)
        self.steps += len(x)
        movements = self._movements(x)
        if len(self.excitation.depths):
            movements[:, _SWAYS] -= (x @ self._ground)[:, None]
        self._peak = np.maximum(self._peak, abs(movements).max(axis=0))
        for index, envelope in enumerate(self._envelopes):
            envelope.add(x, *readings[2 * index : 2 * index + 2])
        forces = []
        if piles := self.frame.piles:
            axial = readings[-1][:, self._axial_gauge, 0]
            self._least_axial = np.minimum(self._least_axial, axial.min(axis=0))
            self._most_axial = np.maximum(self._most_axial, axial.max(axis=0))
            heads = (values[samples, piles.heads] for values in readings[:2])
            forces = [axial[samples], *(np.einsum("tsi,sij->tsj", own, piles.turn[:, : own.shape[2]]) for own in heads)]
        self._kept.append(_Samples(movements[samples].copy(), *(values.copy() for values in forces)))

    def series(self) -> dict[str, Array]:
        movements = np.concatenate([kept.movements for kept in self._kept]) + 0.0
        return {
            "time": np.arange(len(movements)) * self.excitation.interval,
            **dict(zip(_MOVEMENTS, movements.T, strict=True)),
            "base_acceleration": self.excitation.acceleration[: len(movements)],
        }

    def peak(self) -> dict[str, float]:
        return dict(zip(_MOVEMENTS, self._peak.tolist(), strict=True))

    def piles(self) -> list[PileResponse]:
        if not self.frame.piles:
            return []
        _, axial, moment, shear = map(np.concatenate, zip(*self._kept, strict=True))
        given = self.frame.loading.given_axial
        found = []
        for pile, shaft in enumerate(self.frame.placing.shaft_of):
            head = {"axial": np.full(len(axial), given[pile]) if given else axial[:, pile]}
            for plane, prefix in enumerate(("", "cross_")):
                head |= {f"{prefix}shear": shear[:, shaft, plane], f"{prefix}moment": moment[:, shaft, plane]}
            envelope = self._envelopes[0].of(shaft)
            peak = {"axial": given[pile] if given else float(self._most_axial[pile])}
            peak["least_axial"] = given[pile] if given else float(self._least_axial[pile])
            peak |= {name: float(envelope[name].max()) for name in ("shear", "moment")}
            found.append(PileResponse(head, envelope, peak))
        return found

    def pier(self) -> dict[str, Array] | None:
        return self._envelopes[-1].of(0) if self.frame.pier else None

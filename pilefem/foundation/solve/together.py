"""One solution of a model that holds several frames and a user's additions, as an outcome for each frame."""

import copy
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self, TypeVar

import numpy as np

import femcore
from femcore.arrays import Array
from femcore.path import replayed
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.recovery.envelopes import Recorder
from pilefem.foundation.recovery.events import watched
from pilefem.foundation.recovery.solution import Outcome
from pilefem.foundation.solve.dynamic import ModalSolution, TimeHistorySolution
from pilefem.foundation.solve.static import FiniteElements, PreparedModel, landings
from pilefem.foundation.standard import Progress

Kind = TypeVar("Kind", bound=Outcome)


class Records(NamedTuple):
    """What a user wants listed, by name: `movements` as a node and a global six-vector, and `forces` as one gauge."""

    movements: dict[str, tuple[int, Array]]
    forces: dict[str, femcore.Gauges]

    def read(self, system: femcore.System, x: Array, forces: Sequence[Array]) -> Array:
        """`[row, record]` for rows of the system's unknowns, and the gauges' readings `[row, 1, plane]` there."""
        columns = [system.reader(*one)(x)[:, 0] for one in self.movements.values()]
        columns += [values.sum(axis=(1, 2)) for values in forces]
        return np.column_stack([np.empty((len(x), 0)), *columns])


def solve_together(
    frames: Sequence[Frame], loads: list[femcore.Load], records: Records, progress: Progress
) -> tuple[list[Outcome], dict[str, list[float]]]:
    """The frames share a model and its `loads`, and the first one's analysis is run. Also returns the records."""
    kind = _Static if frames[0].loading.static else _History if frames[0].plan.excitation else _Modal
    first = kind(frames, loads, records, progress)
    recorded = dict(zip([*records.movements, *records.forces], (first.recorded.T + 0.0).tolist(), strict=True))
    return [first, *[first.of(index) for index in range(1, len(frames))]], recorded


def _own(events: Iterable[femcore.Event], gauges: Sequence[femcore.Gauges]) -> list[femcore.Event]:
    """Those that these gauges watched for. Every frame numbers its piles from 0, so labels are told by identity."""
    labels = {id(watch[-1]) for one in gauges for watch in one.watches}
    return [event for event in events if id(event.label) in labels]


class _SharedPath(femcore.Path):
    """A path that watches every frame, and shows the events of one."""

    shown: Sequence[femcore.Gauges] = ()

    @property
    def events(self) -> list[femcore.Event]:
        return _own(super().events, self.shown)


class _Prepared(PreparedModel):
    def __init__(
        self, frame: Frame, loads: list[femcore.Load], gauges: list[femcore.Gauges], path: _SharedPath
    ) -> None:
        self.frame = frame
        self.loads = loads
        self.gauges = path.shown = gauges
        self.path = path


class _Solved(FiniteElements):
    """A frame's part in a path that has been followed already."""

    def hold(self, path: femcore.Path) -> bool:
        return path is not self.path and super().hold(path)

    def footing_stiffness(self, step: int) -> Array:
        """Of the case's own model at rest, which is all that a summary asks for."""
        alone = Frame(self.frame.plan, merge=False)
        return alone.system([], everything=True).stiffness(alone.slab.node)


class _Static(_Solved):
    hold = FiniteElements.hold

    def __init__(
        self, frames: Sequence[Frame], loads: list[femcore.Load], records: Records, progress: Progress
    ) -> None:
        self._gauges = [watched(frame) for frame in frames]
        every = [one for gauges in self._gauges for one in gauges]
        self._shared = _SharedPath(frames[0].system(loads), every, landings(frames))
        super().__init__(frames[0].plan, progress, _Prepared(frames[0], loads, self._gauges[0], self._shared))
        path = self.path
        start = self.steps().start
        self.recorded = records.read(path.system, path.history, [])[start:]
        if records.forces:
            chunks = [readings for _, readings in replayed(path, list(records.forces.values()))]
            # A second plane that is all zero may be left out of some chunks.
            forces = [
                np.concatenate([one.sum(axis=2, keepdims=True) for one in own]) for own in zip(*chunks, strict=True)
            ]
            self.recorded = records.read(path.system, path.history, forces)[start:]

    def of(self, index: int) -> _Solved:
        frame = self.frame.joined[index]
        return _Solved(frame.plan, None, _Prepared(frame, self.loads, self._gauges[index], copy.copy(self._shared)))


class _Modal(ModalSolution):
    def __init__(
        self, frames: Sequence[Frame], loads: list[femcore.Load], records: Records, progress: Progress
    ) -> None:
        self._given = frames[0], loads
        frames[0].mass = _mass(frames[0].model, frames[0].loading.vector("sway")[:3])
        super().__init__(frames[0].plan, progress)
        self.recorded = records.read(self.system, self.vectors, [])

    def _model(self, *_: object) -> tuple[Frame, list[femcore.Load]]:
        return self._given

    def of(self, index: int) -> Self:
        other = _twin(self, self.frame.joined[index])
        other.frame = self.frame.joined[index]
        other.shapes = other.read_shapes()
        return other


def _mass(model: femcore.Model, along: Array) -> float:
    """All that moves with the base (t), along a unit vector."""
    total = 0.0
    for block in model.blocks:
        if block.inertia:
            slides = block.shape.reshape(*block.shape.shape[:2], -1, 6)[..., :3].sum(axis=2) @ block.axes @ along
            total += float((block.weight * block.params[:, 0]) @ (slides**2).sum(axis=1))
    return total


def _twin(outcome: Kind, frame: Frame) -> Kind:
    """The same solution as another frame's outcome, with its own warnings and checks."""
    other = copy.copy(outcome)
    Outcome.__init__(other, frame.plan.group)
    other.failure = outcome.failure
    return other


class _Recorders(Recorder):
    """The first frame's recorder, which also feeds those of the `others` and keeps the user's records."""

    def __init__(self, recorders: Sequence[Recorder], system: femcore.System, records: Records) -> None:
        vars(self).update(vars(recorders[0]))
        self.others = recorders[1:]
        self._system = system
        self._records = records
        self._counts = [len(one.gauges) for one in recorders]
        self.gauges = [*(gauges for one in recorders for gauges in one.gauges), *records.forces.values()]
        at_first = [gauge.reader(system)()[None] for gauge in records.forces.values()]
        self.recorded = [records.read(system, system.x[None], at_first)]

    def add(self, x: Array, readings: list[Array]) -> None:
        for add, count in zip([super().add, *[one.add for one in self.others]], self._counts, strict=True):
            add(x, readings[:count])
            readings = readings[count:]
        self.recorded.append(self._records.read(self._system, x, readings))


class _History(TimeHistorySolution):
    def __init__(
        self, frames: Sequence[Frame], loads: list[femcore.Load], records: Records, progress: Progress
    ) -> None:
        self._frames = frames
        self._loads = loads
        self._records = records
        self._gauges = [watched(frame) for frame in frames]
        super().__init__(frames[0].plan, progress)
        self.recorded = np.concatenate(self._recorders.recorded)[:: self.substeps]

    def _model(self, *_: object) -> tuple[Frame, list[femcore.Load], list[femcore.Gauges]]:
        return self._frames[0], self._loads, [one for gauges in self._gauges for one in gauges]

    def _recorder(self, frame: Frame, system: femcore.System) -> Recorder:
        each = [Recorder(one, system, self.excitation, self.substeps) for one in self._frames]
        self._recorders = _Recorders(each, system, self._records)
        return self._recorders

    def _keep(self, recorder: Recorder, held: list[femcore.Event], later: list[femcore.Event], index: int = 0) -> None:
        self._events = held, later
        super()._keep(recorder, _own(held, self._gauges[index]), _own(later, self._gauges[index]))

    def of(self, index: int) -> Self:
        other = _twin(self, self._frames[index])
        other._keep(self._recorders.others[index - 1], *self._events, index)
        return other

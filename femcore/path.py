"""The path of a system through stages of loading: every converged step, and the events on the way."""

import math
from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Array
from femcore.kernels import entries, layout
from femcore.kernels.stage import STAGE, Stage, StageRecord
from femcore.kernels.stepping import advance
from femcore.model import Load
from femcore.system import System
from femcore.watch import Event, Gauges, events_of, pack_watches, split_readings

WORK_PER_CALL = 4_000_000  # equations times steps, which bounds the memory of one call
MOST_EXTRA_STEPS = 20_000
PAST_PEAK = 3.0  # a failed stage keeps its steps up to this many times the movement at its peak

_REASONS = {
    layout.DIVERGED: "diverged",
    layout.RUNNING: "diverged",
    layout.TOO_FAR: "collapsed",
    layout.UNLOADED: "collapsed",
    layout.UNSTABLE: "unstable",
    layout.UNRESISTED: "unresisted",
}


@dataclass(frozen=True)
class Failure:
    """A stage did not reach its end. The most that its `load` reached was `factor`, at `step`.

    `reason` is "collapsed" (a mechanism or softening), "unstable" (buckling), "unresisted" (no stiffness against the
    load at all) or "diverged".
    """

    load: Load
    factor: float
    step: int
    reason: str


class Path:
    """Steps a system from no load and no history, which is step 0.

    A step is shortened to end exactly on each event. That costs a solve of the whole model, so `landings` may
    limit how many of each kind are landed on; later ones are then interpolated within their step.
    """

    def __init__(self, system: System, gauges: Sequence[Gauges] = (), landings: int | None = None) -> None:
        self.system = system
        self.failure: Failure | None = None
        self.stage_starts: list[int] = []
        self.stage_ends: list[int] = []
        self._watches, self._names = pack_watches(system, gauges, 2**62 if landings is None else landings)
        self._chunks = [np.zeros((1, len(system._core.x)))]
        self._last = 0
        self._token = object()

    def __len__(self) -> int:
        return self._last + 1

    @property
    def history(self) -> Array:
        """`[step, unknown]`: the system's x at every step."""
        if len(self._chunks) > 1:
            self._chunks = [np.concatenate(self._chunks)]
        return self._chunks[0]

    def factors(self, load: Load) -> Array:
        """A load's factor at every step."""
        column = self.system.equations + self.system.loads.index(load)
        return np.concatenate([chunk[:, column] for chunk in self._chunks])

    def movement(self, nodes: ArrayLike, vectors: ArrayLike) -> Array:
        """`[step, node]`: each node's movement along a global six-vector."""
        rows = self.system._readings(nodes, vectors)
        found = np.empty((len(self), len(rows.start) - 1))
        step = 0
        for chunk in self._chunks:
            entries.multiply_each(rows, chunk, found[step:])
            step += len(chunk)
        return found

    @property
    def events(self) -> list[Event]:
        """In the order in which they happened."""
        return [event for event in events_of(self._watches, self._names) if event.step <= self._last]

    def apply(
        self,
        load: Load,
        to: float = 1.0,
        *,
        steps: int = 20,
        control: tuple[int, ArrayLike] | None = None,
        leap: bool = False,
        progress: Callable[[float], None] | None = None,
    ) -> bool:
        """Vary one load until its factor is `to`, in at least `steps` steps. False, with a `failure`, if it cannot.

        With `control = (node, six-vector)`, `to` is that movement instead, and the factor is whatever it takes.
        With `leap`, a stage whose response is linear takes a single step. `progress` is told the share done.
        """
        if steps < 1 or not math.isfinite(to):
            raise ValueError("a stage needs at least one step and a finite end")
        if self.failure:
            raise ValueError("this path has failed: `branch` from one of its steps to go on")
        core = self.system._core
        index = self.system.loads.index(load)
        first = self._last
        self.go_to(first)
        reading = np.zeros(len(core.x))
        column = self.system.equations + index
        if control is None:
            reading[column] = 1.0
            start = core.committed.item(column)
        else:
            rows = self.system._readings(*control)
            reading[rows.column] = rows.value
            self.system._activate(int(rows.column.min(initial=self.system.equations)))
            start = float((reading * core.committed).sum())
        size = 1.0 if leap else 1.0 / steps
        record = np.array([StageRecord(index, control is None, start, to, steps, leap, size, first, first)], STAGE)
        detour, heading, ahead = np.zeros((3, len(reading)))
        stage = Stage(record, reading, detour, core.committed.copy(), heading, ahead)
        outcome = layout.CONVERGED
        if to != start:
            outcome = self._advance(stage, steps, progress)
        if outcome != layout.CONVERGED:
            self._fail(load, stage, first, outcome)
        self.stage_starts.append(first)
        self.stage_ends.append(self._last)
        return self.failure is None

    def _advance(self, stage: Stage, steps: int, progress: Callable[[float], None] | None) -> int:
        system, record, outcome = self.system, stage.record, layout.RUNNING
        most = self._last + steps + MOST_EXTRA_STEPS + len(self._names)
        room = max(1, min(steps + steps // 2 + 16, WORK_PER_CALL // len(stage.origin)))
        system._at_step = None
        while outcome == layout.RUNNING and self._last < most:
            chunk = np.empty((room, len(stage.origin)))
            written, outcome = advance(system._ready(), stage, self._watches, chunk)
            self._chunks.append(chunk[:written])
            self._last += written
            if progress:
                progress(record["done"].item() / steps)
        system._raise_if_broken(outcome)
        if outcome == layout.CONVERGED:
            system._at_step = (self._token, self._last)
        return outcome

    def _fail(self, load: Load, stage: Stage, first: int, outcome: int) -> None:
        """Find the peak, and drop the steps that only searched beyond it."""
        record = stage.record[0]
        if outcome == layout.UNSTABLE:
            self._cut(int(record["stable"]))
        factors = self.factors(load)[first:]
        gain = factors - factors[0]
        gain = gain * np.sign(record["end"] - record["start"]) if record["by_factor"] else abs(gain)
        peak = int(np.argmax(gain >= (1.0 - 1e-4) * gain.max()))
        if outcome != layout.UNSTABLE and gain.max() <= (1e-9 if record["by_factor"] else 1e-13) * abs(record["end"]):
            outcome = layout.UNRESISTED
            self._cut(first)
        elif record["by_factor"]:
            moved = abs(self.history[first:] - stage.origin)[:, : self.system.equations].max(axis=1, initial=0.0)
            beyond = (moved[peak:] > PAST_PEAK * moved[peak]).nonzero()[0]
            if len(beyond):
                self._cut(first + peak + int(beyond[0]) - 1)
        most = int(np.argmax(gain[: len(self) - first]))
        self.failure = Failure(load, float(factors[most]), first + most, _REASONS[outcome])

    def _cut(self, last: int) -> None:
        self._chunks = [self.history[: last + 1]]
        self._last = last

    def go_to(self, step: int) -> None:
        """Put the system in the state of a step, by running its laws through the history again."""
        system = self.system
        step = range(len(self))[step]
        token, shown = system._at_step or (None, -1)
        if shown != 0 and (token is not self._token or step < shown):
            system.reset()
            shown = 0
        if step > shown:
            for _ in self._replay(shown + 1, step + 1, ()):
                pass
        system._at_step = (self._token, step)

    def _replay(self, start: int, end: int, gauges: Sequence[Gauges]) -> Iterator[tuple[slice, list[Array]]]:
        """Commit these steps, some at a time. The system must be at the one before them."""
        system = self.system
        watches, _ = pack_watches(system, gauges, 0, len(gauges))
        few = 1 + WORK_PER_CALL // 8 // (len(system._core.x) + len(watches.reading) + 1)
        step = 0
        for chunk in self._chunks:
            for first in range(max(start, step), min(end, step + len(chunk)), few):
                steps = slice(first, min(first + few, end, step + len(chunk)))
                readings = np.empty((steps.stop - first, len(watches.reading)))
                system._at_step = None
                if not entries.replay(system._ready(), watches, chunk[first - step : steps.stop - step], readings):
                    system._raise_if_broken(layout.LAW_FAILED)
                system._at_step = (self._token, steps.stop - 1)
                yield steps, split_readings(watches, readings, len(gauges))
            step += len(chunk)

    def branch(self, step: int) -> "Path":
        """A path that shares the steps up to this one, and watches nothing."""
        other = Path(self.system)
        other._chunks = [self.history]
        other._cut(range(len(self))[step])
        return other


def continued(path: Path) -> Path:
    """A path that shares all these steps and their events, and goes on watching. The given one stays as it is."""
    other = copy(path)
    other._chunks = list(path._chunks)
    other.stage_starts = list(path.stage_starts)
    other.stage_ends = list(path.stage_ends)
    watches = path._watches
    other._watches = watches._replace(watches=watches.watches.copy(), landings=watches.landings.copy())
    path.go_to(-1)
    other._token = object()
    path.system._at_step = (other._token, other._last)
    return other


def retraced(system: System, history: Array) -> Path:
    """The path through `history[step, unknown]`, which was solved elsewhere. The system is left at its last step."""
    path = Path(system)
    path._chunks = [np.ascontiguousarray(history)]
    path._last = len(history) - 1
    path.go_to(-1)
    return path


def replayed(path: Path, gauges: Sequence[Gauges]) -> Iterator[tuple[slice, list[Array]]]:
    """Some steps at a time from step 0, with `[step, gauge, plane]` for each set of gauges.

    A second plane that is all zero may be left out. Nothing else may move the system meanwhile.
    """
    path.go_to(0)
    yield slice(0, 1), [one.reader(path.system)()[None] for one in gauges]
    yield from path._replay(1, len(path), gauges)

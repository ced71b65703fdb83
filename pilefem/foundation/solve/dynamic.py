"""Modes and time histories of a foundation by finite elements."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

import analyses
import femcore
from analyses.vibration import Unstable
from femcore.arrays import Array
from pilefem.case import Modal, TimeHistory
from pilefem.errors import InputError
from pilefem.foundation.actions.kinds import GRAVITY, GroundMovement
from pilefem.foundation.actions.loading import FOOTING_MOVEMENTS
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.model.loads import frame_load, frame_loads
from pilefem.foundation.planning.plan import Plan
from pilefem.foundation.recovery.envelopes import PileResponse, Recorder
from pilefem.foundation.recovery.events import first_events, watched
from pilefem.foundation.recovery.section_forces import head_gauges, section_forces
from pilefem.foundation.recovery.solution import Failure, Outcome
from pilefem.foundation.solve.held_state import hold, refuse_vertical_curves
from pilefem.foundation.solve.second_order import doubts_of_weight
from pilefem.foundation.solve.sway_rocking import Springs, on_two_springs

LOOSE_PERIOD = 1e3  # s


def _warn_of_weight(frame: Frame, system: femcore.System) -> None:
    """Where the held loads, which the system now carries, call for the P-delta that is left out."""
    loading = frame.loading
    group = frame.plan.group
    if loading.analysis.p_delta or len(loading.loads) == 1:
        return
    piles = list(loading.given_axial or [loading.dead_weight / len(group.piles) for _ in group.piles])
    if frame.piles and not loading.given_axial:
        gauges, of_pile = head_gauges(frame)
        piles = gauges.reader(system)()[of_pile, 0].tolist()
    pier = section_forces(frame.pier, "axial").reader(system)()[-1, 0] if frame.pier else 0.0
    for text in doubts_of_weight(frame.plan, piles, pier):
        group.warn(loading.label, text)


def _modes(frame: Frame, system: femcore.System, count: int, excited_by: Sequence[femcore.Load] = ()) -> analyses.Modes:
    """The modes about the committed state, where every law has its unloading stiffness. Refuses a model with none."""
    key = frame.loading.key
    refuse_vertical_curves(frame, "no period and no damping")
    mechanism = "a mass is free to move, as the foundation is a mechanism; fix a head or the footing"
    system.revert()
    try:
        modes = analyses.modal(system, count, excited_by)
    except Unstable:
        buckles = ", unless the held loads buckle it" if frame.analysis.p_delta else ""
        raise InputError.at(key, mechanism + buckles) from None
    if not len(modes.periods):
        raise InputError.at(key, "nothing has mass; give footing.weight, pier.top_weight or a section's mass")
    if modes.periods[0] > LOOSE_PERIOD:
        raise InputError.at(key, mechanism)
    return modes


class ModalSolution(Outcome):
    """The natural modes about the state under the held loads, solved when it is made.

    `effective_masses[mode]` (t) are along the direction, across it and vertical. `shapes[mode]` has the values of
    `FOOTING_MOVEMENTS` and the top sway, scaled so that the largest displacement of any node is 1.
    """

    def __init__(self, plan: Plan, progress: object = None) -> None:
        super().__init__(plan.group)
        loading = plan.loading
        analysis = loading.analysis
        assert isinstance(analysis, Modal)
        in_plane = analysis.direction is not None
        frame, loads = self._model(plan, in_plane)
        self.frame = frame
        along, down, _, across = loading.footing_vectors[:4, :3]
        # Only the ways in which the base may move bring freedoms into the model.
        ways = [along, across * (not frame.placing.planar), down]
        loads = loads[:-1] + [femcore.Load().accelerate(way) for way in ways]
        gauges = watched(frame)
        self.system = frame.system(loads, everything=not in_plane)
        self.mass = frame.mass
        self.periods: list[float] = []
        self.effective_masses: list[list[float]] = []
        self.shapes: list[list[float]] = []
        self.vectors = np.empty((0, len(self.system.x)))  # each mode as the system's unknowns
        if not hold(self, frame, femcore.Path(self.system, gauges, 0)):
            return
        for one in frame.joined or [frame]:
            _warn_of_weight(one, self.system)
        level, _, vertical = loads[-3:]
        modes = _modes(frame, self.system, analysis.count, (level, vertical) if in_plane else ())
        masses = modes.participation[:, -3:] ** 2
        if in_plane and (masses[:, 1] > 1e-6 * self.mass).any():
            message = "the foundation is not symmetric about this plane, so the modes that it excites also leave it"
            self.group.warn(f"{loading.key}.direction", message)
        slides = np.flatnonzero(self.system.freedoms()[1][:, :3].any(axis=1))
        self.vectors = np.array([x / max(x[slides], key=abs) for x in modes.shapes])
        self.shapes = self.read_shapes()
        self.periods = modes.periods.tolist()
        self.effective_masses = masses.tolist()

    def _model(self, plan: Plan, merge: bool) -> tuple[Frame, list[femcore.Load]]:
        frame = Frame(plan, merge)
        return frame, frame_loads(frame)

    def read_shapes(self) -> list[list[float]]:
        nodes, vectors = zip(*map(self.frame.reading, (*FOOTING_MOVEMENTS, "top_sway")), strict=True)
        return (self.system.reader(nodes, vectors)(self.vectors) + 0.0).tolist()

    def pile_shapes(self) -> tuple[Array, Array, Array] | None:
        """The pile and distance of each node, and `deflection[mode, node, along or across]`."""
        if not (piles := self.frame.piles):
            return None
        places = [np.arange(piles.heads[shaft], piles.tips[shaft] + 1) for shaft in self.frame.placing.shaft_of]
        place = np.concatenate(places)
        vectors = np.pad(piles.result_axes[piles.shaft_of[place]].reshape(-1, 3), ((0, 0), (0, 3)))
        deflection = self.system.reader(piles.nodes[place].repeat(2), vectors)(self.vectors).reshape(
            len(self.vectors), -1, 2
        )
        return np.arange(len(places)).repeat([len(own) for own in places]), piles.distance[place], deflection


class TimedEvent(NamedTuple):
    """The first `time` (s) that something happens in a pile (-1: the pier or footing), `distance` (m) from its head."""

    kind: str
    pile: int
    distance: float
    time: float


class TimeHistorySolution(Outcome):
    """The response to a record, solved when it is made.

    `series` has a value for each sample of the record, and `peak` the largest sizes over every substep.
    """

    def __init__(self, plan: Plan, progress: Callable[[float], None] | None = None) -> None:
        super().__init__(plan.group)
        loading = plan.loading
        analysis = loading.analysis
        excitation = plan.excitation
        assert isinstance(analysis, TimeHistory) and excitation  # noqa: PT018
        self.sway_rocking: Springs | None = None
        frame, loads, gauges = self._model(plan, analysis)
        if analysis.foundation == "sway-rocking":
            excitation = excitation.uniform_at(plan.group, max(loading.case.footing.depth, 0.0))
        else:
            excitation = excitation.along_piles(plan.group)
        self.excitation = excitation
        plan = plan._replace(excitation=excitation)
        histories = {loads[-1]: -excitation.acceleration / GRAVITY}
        # The ground's movement is the sum of a triangle at each depth.
        for index, triangle in enumerate(np.eye(len(excitation.depths))):
            movement = GroundMovement(excitation.depths, triangle, (*loading.direction, 0.0))
            histories[frame_load(frame, [movement])] = excitation.displacement[:, index]
        system = frame.system([*loads[:-1], *histories])
        path = femcore.Path(system, gauges, 0)
        held = hold(self, frame, path)
        path.go_to(-1)
        self.periods: list[float] = []
        self.substeps = analysis.substeps or 1
        if held:
            for one in frame.joined or [frame]:
                _warn_of_weight(one, system)
            # Finding the modes leaves nothing condensed, so they come from a system of their own.
            twin = frame.system(loads)
            if loads[:-1]:
                hold(self, frame, femcore.Path(twin))
            modes = _modes(frame, twin, 10)
            self.periods = modes.periods[:3].tolist()
            self.substeps = analysis.substeps or analyses.substeps_for(modes, len(loads) - 1, excitation.interval)
        recorder = self._recorder(frame, system)
        later = self._shake(plan, path, gauges, histories, recorder, progress) if held else []
        self._keep(recorder, path.events, later)

    def _model(self, plan: Plan, analysis: TimeHistory) -> tuple[Frame, list[femcore.Load], list[femcore.Gauges]]:
        if analysis.foundation == "sway-rocking":
            frame, self.sway_rocking = on_two_springs(plan)
        else:
            frame = Frame(plan)
        return frame, frame_loads(frame), watched(frame)

    def _recorder(self, frame: Frame, system: femcore.System) -> Recorder:
        return Recorder(frame, system, self.excitation, self.substeps)

    def _keep(self, recorder: Recorder, held: list[femcore.Event], later: list[femcore.Event]) -> None:
        """Take the results from the recorder, and from the events under the `held` loads and in the motion."""
        self.series = recorder.series()
        self.peak = recorder.peak()
        self.piles: list[PileResponse] = recorder.piles()
        self.pier = recorder.pier()
        self.events = [TimedEvent(one.kind, one.pile, one.distance, 0.0) for one in first_events(held)]
        earlier = {(event.kind, event.pile) for event in self.events}
        interval = self.excitation.interval / self.substeps
        for kind, pile, step, share, distance in first_events(later):
            if (kind, pile) not in earlier:
                self.events.append(TimedEvent(kind, pile, distance, (step - 1 + share) * interval))
        if passed := [event for event in self.events if event.kind.endswith("ultimate")]:
            message = f"{len(passed)} members pass the last corner of their table; see the events"
            self.group.warn(self.group.loading.key, message)

    def _shake(
        self,
        plan: Plan,
        path: femcore.Path,
        gauges: list[femcore.Gauges],
        histories: dict[femcore.Load, Array],
        recorder: Recorder,
        progress: Callable[[float], None] | None,
    ) -> list[femcore.Event]:
        analysis = plan.loading.analysis
        excitation = plan.excitation
        assert isinstance(analysis, TimeHistory) and excitation  # noqa: PT018
        first, second = analysis.damping.periods
        on_mass, on_stiffness = analyses.rayleigh(analysis.damping.ratio, (first, second))
        interval = excitation.interval / self.substeps
        whole = (len(excitation.acceleration) - 1) * self.substeps
        shaking = femcore.Shaking(
            path, interval, mass_factor=on_mass, stiffness_factor=on_stiffness, recorded=recorder.gauges, watched=gauges
        )
        for steps in analyses.time_history(shaking, histories, self.substeps):
            recorder.add(steps.x, steps.readings)
            if progress:
                progress(recorder.steps / whole)
        if shaking.failure:
            stalled = shaking.failure == "diverged"
            what = "no step converges" if stalled else f"the movement passes {plan.collapse:.3g} m, or 1 rad"
            cause = f"{what}, {recorder.steps * interval:.4g} s into the record"
            self.failure = Failure(analysis.motion.file, recorder.steps / whole, cause, stalled)
        return shaking.events

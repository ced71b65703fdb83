"""A static analysis, a pushover or a load history by finite elements."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

import analyses
import femcore
from femcore.arrays import Array
from femcore.sharing import Kept
from pilefem.case import LoadHistory, Pushover
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.model.loads import frame_loads
from pilefem.foundation.planning.plan import Plan
from pilefem.foundation.recovery.collapse import failure_of
from pilefem.foundation.recovery.damage import has_flat_length
from pilefem.foundation.recovery.events import first_events, watched
from pilefem.foundation.recovery.frame_state import Recovery
from pilefem.foundation.recovery.solution import LARGE_ROTATION, PileEvent, Solution, Steps, YieldPoint
from pilefem.foundation.recovery.state import History, State
from pilefem.foundation.recovery.whole_model import replay
from pilefem.foundation.solve.second_order import static_doubts
from pilefem.foundation.standard import Progress, Yield

# A mean-moment element takes up a new stiffness one step late. With this many steps that changes results by 0.1 %.
MEAN_MOMENT_STEPS = 1000
# Landing on an event takes a solve of the whole group, so landing on all would take time as the square of its size.
MOST_EXACT_PILES = 30


class PreparedModel:
    """A plan's model, its loads and gauges, and a path that has not begun. `kept` is as for a `Frame`."""

    def __init__(self, plan: Plan, kept: Kept | None = None) -> None:
        self.frame = Frame(plan, kept=kept)
        self.loads = frame_loads(self.frame)
        self.gauges = watched(self.frame)
        self.path = femcore.Path(self.frame.system(self.loads), self.gauges, landings([self.frame]))


def landings(frames: Sequence[Frame]) -> int | None:
    """How many events of each kind a path is to land on in the model of these frames; None for all."""
    # A verdict rests on the last pile to yield, however many there are.
    push = frames[0].loading.pushover
    few = sum([len(frame.placing.heads) for frame in frames]) <= MOST_EXACT_PILES
    return None if few or (push and (push.check or push.exact_events)) else 1


class FiniteElements(Solution):
    """The path of a foundation under its loads. It solves when it is made, and uses up `built` if that is given.

    `progress` is told the share of the last load that is done.
    """

    def __init__(self, plan: Plan, progress: Progress = None, built: PreparedModel | None = None) -> None:
        super().__init__(plan.group)
        built = built or PreparedModel(plan)
        self.loading = plan.loading
        self.frame = built.frame
        self.loads = built.loads
        self.gauges = built.gauges
        self.path = built.path
        self.trial_path: femcore.Path | None = None  # where a check first had to find how far to push
        if self.hold(self.path):
            push = next((one.push for one in plan.requirements if one.push), FiniteElements._push)
            push(self, progress)
        self.failure = failure_of(self.frame, self.path)

    @property
    def pushed(self) -> bool:
        return len(self.path.stage_ends) >= len(self.loads)

    def steps_for(self, asked: int | None) -> int | None:
        """The steps to take: those `asked` for, or a multiple of them where the mean-moment element needs many."""
        if self.loading.analysis.element != "mean-moment":
            return asked
        return (asked or 1) * -(-MEAN_MOMENT_STEPS // (asked or 1))

    def hold(self, path: femcore.Path) -> bool:
        """Apply every load but the last; False if one is not carried."""
        steps = self.steps_for(None)
        return all(analyses.static(path, load, steps=steps and steps // 5) for load in self.loads[:-1])

    def _push(self, progress: Progress) -> None:
        analysis = self.loading.analysis
        steps = self.steps_for(self.loading.analysis.steps)
        last = self.loads[-1]
        if not isinstance(analysis, Pushover | LoadHistory):
            analyses.static(self.path, last, steps=steps, progress=progress)
            return
        control = None if analysis.control == "load" else self.frame.reading(analysis.control)
        if isinstance(analysis, Pushover):
            analyses.pushover(
                self.path, last, steps=steps, control=control, to=analysis.target or 1.0, progress=progress
            )
        else:
            analyses.load_history(self.path, last, analysis.targets, steps=steps, control=control, progress=progress)

    @cached_property
    def recovery(self) -> Recovery:
        return Recovery(self.frame, self.path.system, self.loads)

    def series(self, quantity: str, path: femcore.Path | None = None) -> Array:
        """One of the footing's movements, or "top_sway", at every step."""
        return (path or self.path).movement(*self.frame.reading(quantity))[:, 0]

    @cached_property
    def _steps(self) -> Steps:
        path = self.path
        ends = self.path.stage_ends
        last = len(self.loads) - 1
        stage = np.minimum(np.searchsorted(ends, np.arange(len(path))), last)
        factor = np.array([path.factors(load) for load in self.loads])[stage, np.arange(len(path))]
        top, top_vector = self.frame.reading("top_sway")
        moved = path.movement([*[self.frame.slab.node] * 6, top], [*self.loading.footing_vectors, top_vector])
        turns = tuple(ends[last : len(ends) - bool(path.failure)])
        start = [0, *ends][min(last, len(ends))]
        return Steps(stage, factor, moved[:, :6], start, moved[:, 6], turns)

    def steps(self) -> Steps:
        return self._steps

    @cached_property
    def _state(self) -> State:
        return self.recovery.state(self.path)

    def state(self) -> State:
        return self._state

    def history(self) -> History:
        return self.recovery.history(self.path)

    @cached_property
    def _events(self) -> list[PileEvent]:
        return first_events(self.path.events)

    def events(self) -> list[PileEvent]:
        return list(self._events)

    def yield_on(self, path: femcore.Path) -> Yield | None:
        """The event at which the foundation yields, and its cause."""
        if not self.group.piles:
            return None
        return self.loading.standard.first_yield(self.loading, first_events(path.events))

    @cached_property
    def _yield_point(self) -> YieldPoint | None:
        if not (self.loading.pushover and self.group.piles):
            return None
        if not (found := self.loading.standard.first_yield(self.loading, self._events)):
            return None
        event, cause = found
        steps = self._steps
        assert steps.top_sway is not None
        factor = event.of(self.path.factors(self.loads[-1]))
        return YieldPoint(factor, event.of(steps.footing[:, 0]), event.of(steps.top_sway), cause)

    def yield_point(self) -> YieldPoint | None:
        return self._yield_point

    def footing_stiffness(self, step: int) -> Array:
        return replay(self.frame, self.path, step).stiffness(self.frame.slab.node)

    @property
    def _rising(self) -> bool:
        """Whether the last load only rose, under load control, and was carried."""
        analysis = self.loading.analysis
        by_load = self.trial_path is None and getattr(analysis, "control", "load") == "load"
        return by_load and not self.path.failure and analysis.type != "load-history"

    @cached_property
    def buckles_across(self) -> bool:
        in_one_plane = self.loading.analysis.p_delta and self.frame.placing.planar and self._rising
        return in_one_plane and not replay(self.frame, self.path, -1).is_stable()

    @cached_property
    def _own_warnings(self) -> list[str]:
        """The warnings that only the solution can show."""
        found = []
        steps = self._steps
        events = self.events()
        if passed := sorted(event.pile for event in events if event.kind == "ultimate"):
            found.append(
                f"{len(passed)} of the piles pass the last corner of their M-phi (the first is pile {passed[0]})"
            )
        yielded = (event.pile for event in events if event.kind == "yield" and not self.failure)
        if any(has_flat_length(self._state.piles[pile], self.group.piles[pile]) for pile in yielded):
            fault = "a length of pile has a uniform moment on a flat branch of M-phi"
            found.append(f"{fault}; its sway then depends on steps and element_length; give that branch a slight slope")
        if any(event.kind in ("pier-ultimate", "hinge-ultimate") for event in events):
            found.append("the pier or its hinge passes the last corner of its table")
        for stage, name in enumerate(self.loading.load_names[: None if self._rising else steps.stage[-1]]):
            factor = steps.factor[steps.stage == stage]
            if len(dips := (np.maximum.accumulate(factor) - factor > 1e-4).nonzero()[0]):
                found.append(
                    f'the load "{name}" passes a peak at a factor of {factor[: dips[0]].max():.4g} and snaps through'
                )
        turn = self._state.largest_rotation()
        if turn > LARGE_ROTATION and not self.failure:
            found.append(f"a pile turns by {turn:.2g} rad, and the theory is one of small displacements")
        if self.buckles_across:
            found.append("the result holds in the load's plane, but the foundation would buckle across it")
        found += static_doubts(self.frame.plan, self)
        return [f"{self.loading.label}: {text}" for text in found]

    def warnings(self) -> list[str]:
        return [*super().warnings(), *self._own_warnings]

"""A static analysis or a pushover by finite elements, through to its verdict."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

import analyses
import femcore
from femcore.arrays import Array
from pilefem.foundation import verdict
from pilefem.foundation.collapse import cause_of_failure
from pilefem.foundation.events import Watching, foundation_yield
from pilefem.foundation.frame import FOOTING, Frame
from pilefem.foundation.placing import is_planar
from pilefem.foundation.plan import Plan
from pilefem.foundation.recovery import Recovery
from pilefem.foundation.solution import Failure, PileEvent, Response, Solution, Steps, YieldPoint
from pilefem.foundation.state import History, State
from pilefem.foundation.unreduced import replay
from pilefem.standards import road
from pilefem.standards.working import Check

# A mean-moment element takes up a new stiffness one step late. With this many steps that changes results by 0.1 %.
MEAN_MOMENT_STEPS = 1000
# Landing on an event takes a solve of the whole group, so landing on all would take time as the square of its size.
MOST_EXACT_PILES = 30
# A foundation that does not yield under its push is pushed on, up to this factor, to find its reserve.
FARTHEST = 3.0
LARGE_ROTATION = 0.1  # rad


class FiniteElements(Solution):
    """Solves when it is made. `progress` is told the share of the last load that is done."""

    def __init__(self, plan: Plan, progress: Callable[[float], None] | None = None) -> None:
        super().__init__(plan.group)
        self.loading, self.limits = plan.loading, plan.limits
        self.frame = Frame(plan)
        self.watching = Watching(self.frame)
        # A verdict rests on the last pile to yield, however many there are.
        exact = plan.limits or len(self.frame.standing) <= MOST_EXACT_PILES
        self.path = femcore.Path(self.frame.system(), self.watching.gauges, None if exact else 1)
        self._solve(progress)
        if failure := self.path.failure:
            name = self.loading.load_names[self.frame.loads.index(failure.load)]
            cause = cause_of_failure(self.frame, self.path, failure, self.events())
            self.failure = Failure(name, failure.factor, cause)
        if self.limits and len(self.path.stage_ends) == len(self.frame.loads):
            (self._judge_flow if self.limits.flow else self._judge)(self.limits)

    def _solve(self, progress: Callable[[float], None] | None) -> None:
        *held, last = self.frame.loads
        steps, push = self.loading.analysis.steps, self.loading.pushover
        hold_steps = None
        if self.loading.analysis.element == "mean-moment":
            steps, hold_steps = (steps or 1) * -(-MEAN_MOMENT_STEPS // (steps or 1)), MEAN_MOMENT_STEPS // 5
        if not push:
            analyses.static(self.path, last, steps=steps, progress=progress)
        elif all(analyses.static(self.path, load, steps=hold_steps) for load in held):
            control = None if push.control == "load" else (FOOTING, self.loading.vector(push.control))
            analyses.pushover(self.path, last, steps=steps, control=control, to=push.target or 1.0, progress=progress)

    @cached_property
    def _recovery(self) -> Recovery:
        return Recovery(self.frame, self.path.system)

    @cached_property
    def _steps(self) -> Steps:
        path, ends = self.path, self.path.stage_ends
        stage = np.searchsorted(ends, np.arange(len(path)))
        factor = np.array([path.factors(load) for load in self.frame.loads])[stage, np.arange(len(path))]
        start = [0, *ends][min(len(self.frame.loads) - 1, len(ends))]
        return Steps(stage, factor, path.movement([FOOTING] * 6, self.loading.footing_vectors), start)

    def steps(self) -> Steps:
        return self._steps

    @cached_property
    def _state(self) -> State:
        return self._recovery.state(self.path)

    def state(self) -> State:
        return self._state

    def history(self) -> History:
        return self._recovery.history(self.path)

    def events(self) -> list[PileEvent]:
        return self.watching.events(self.path)

    def _series(self, quantity: str) -> Array:
        return self.path.movement(FOOTING, self.loading.vector(quantity))[:, 0]

    def _yield_on(self, path: femcore.Path) -> tuple[PileEvent, str] | None:
        x, y = self.loading.sense
        return foundation_yield(self.watching.events(path), [one.x * x + one.y * y for one in self.loading.case.placed])

    def _at_yield(self, vector: Array) -> tuple[float, float]:
        """The push's factor and a movement of the footing at yield, past the push's end if need be.

        Where there is no yield even then, they are those of the most that was carried.
        """
        path, push = self.path, self.frame.loads[-1]
        if not (self._yield_on(path) or path.failure):
            path = femcore.Path(path.system, self.watching.gauges)
            steps = MEAN_MOMENT_STEPS if self.loading.analysis.element == "mean-moment" else 50
            analyses.pushover(path, push, hold=self.frame.loads[:-1], steps=round(FARTHEST * steps), to=FARTHEST)
        factors, movement = path.factors(push), path.movement(FOOTING, vector)[:, 0]
        if found := self._yield_on(path):
            return found[0].of(factors), found[0].of(movement)
        most = int(factors.argmax())
        return float(factors[most]), float(movement[most])

    def _forgive_failure(self, because: str) -> None:
        if self.failure:
            carried = f"{self.failure.factor:.4g} of the push, where {self.failure.cause}"
            self.group.warn(self.loading.label, f"the foundation carries only {carried}; {because}")
            self.failure = None

    def _judge_flow(self, limits: verdict.Limits) -> None:
        """Lateral spreading: the displacement of the footing's top, against a multiple of that at yield."""
        assert limits.flow and self.loading.pushover  # noqa: PT018
        if self.failure:
            self.checks["spreading_load"] = Check(1.0, self.failure.factor, "")
            self._forgive_failure("the check fails")
        elif self.group.footing_push is not None:
            height = self.loading.pushover.top_height or self.loading.case.footing.thickness or 0.0
            top = self.loading.vector("sway") + height * self.loading.vector("rotation")
            moved, at_yield = float(self.path.movement(FOOTING, top)[-1, 0]), self._at_yield(top)[1]
            self.checks["displacement"] = Check(abs(moved), limits.flow.value * abs(at_yield), "m")
            self.working.append(limits.flow)

    def yield_point(self) -> YieldPoint | None:
        found = self._yield_on(self.path)
        if not (found and self.loading.pushover):
            return None
        event, cause = found
        factor = event.of(self.path.factors(self.frame.loads[-1]))
        return YieldPoint(factor, event.of(self._series("sway")), event.of(self._series("top_sway")), cause)

    def footing_stiffness(self, step: int) -> Array:
        """The 6x6 tangent at the load point, in global axes."""
        return replay(self.frame, self.path, step).stiffness(FOOTING)

    def _judge(self, limits: verdict.Limits) -> None:
        """Find the response state by the energy rule, and check it."""
        push, point, path = self.loading.pushover, self.yield_point(), self.path
        assert push and push.check and push.kh  # noqa: PT018
        self.working += [limits.ductility, limits.rotation] if limits.response else [limits.rotation]
        self.working += filter(None, (limits.response, limits.displacement))
        top_sway, ductility = limits.sign * self._series("top_sway"), 1.0
        if not limits.response:
            self.checks["yield"] = Check(push.kh, push.kh * self._at_yield(self.loading.vector("sway"))[0], "")
            if point or self.failure:
                self._forgive_failure("the check fails")
                return
        elif point:
            start = self._steps.start
            try:
                rule = road.energy_response(
                    limits.response.value,
                    push.kh * point.factor,
                    top_sway[start],
                    limits.sign * point.top_sway,
                    push.check.khy_decimals,
                    limits.second_slope,
                )
            except road.NoResponse as error:
                self.group.warn(f"{self.loading.key}.check", str(error))
                self.checks["yield"] = Check(push.kh, push.kh * point.factor, "")
                return
            self.working += rule
            ductility, target = rule.ductility.value, rule.top_sway.value
            # The response may lie past the end of the curve, so it gets a path of its own.
            beyond = (top_sway[start:] >= target).nonzero()[0]
            path = path.branch(start + int(beyond[0]) - 1 if len(beyond) else -1)
            control = (FOOTING, limits.sign * self.loading.vector("top_sway"))
            if not path.apply(self.frame.loads[-1], target, steps=1 if len(beyond) else 200, control=control):
                reason = (
                    f"the foundation collapses before its top sways the {target:.4g} m that the energy rule asks for"
                )
                self.group.warn(f"{self.loading.key}.check", reason)
                self.checks["ductility"] = Check(ductility, limits.ductility.value, "")
                reached = limits.sign * path.movement(FOOTING, self.loading.vector("top_sway"))
                self.checks["collapse"] = Check(target, float(reached.max()), "m")
                return
            # The energy rule is there for just this: a foundation may be weaker than the load if it is ductile.
            self._forgive_failure("the energy rule is applied")
        elif self.failure:
            return
        state = self._recovery.state(path)
        factor = float(path.factors(self.frame.loads[-1])[-1])
        sway = float(path.movement(FOOTING, self.loading.vector("top_sway"))[-1, 0])
        self.response = Response(factor, ductility, sway, state)
        self.checks |= verdict.checks(limits, ductility, state)

    @cached_property
    def _doubts(self) -> list[str]:
        """What the solution itself gives cause to say."""
        found, push, steps = [], self.loading.pushover, self._steps
        by_load = not self.path.failure and (not push or push.control == "load")
        if passed := sorted(event.pile for event in self.events() if event.kind == "ultimate"):
            found.append(
                f"{len(passed)} of the piles pass the last corner of their M-phi (the first is pile {passed[0]})"
            )
        for stage, name in enumerate(self.loading.load_names[: None if by_load else len(self.path.stage_ends) - 1]):
            factor = steps.factor[steps.stage == stage]
            if len(dips := (np.maximum.accumulate(factor) - factor > 1e-4).nonzero()[0]):
                found.append(
                    f'the load "{name}" passes a peak at a factor of {factor[: dips[0]].max():.4g} and snaps through'
                )
        turn = max(abs(pile.profile["rotation"]).max() for pile in self._state.piles)
        if turn > LARGE_ROTATION and not self.failure:
            found.append(f"a pile turns by {turn:.2g} rad, and the theory is one of small displacements")
        sideways = by_load and self.frame.leaning and is_planar(self.loading)
        if sideways and not replay(self.frame, self.path, -1).is_stable():
            found.append("the result holds in the load's plane, but the foundation would buckle across it")
        return [f"{self.loading.label}: {text}" for text in found]

    def warnings(self) -> list[str]:
        return [*super().warnings(), *self._doubts]

"""A pushover that goes as far as its check needs, whatever factor that takes."""

import math
from abc import ABC, abstractmethod

import analyses
import femcore
from femcore.arrays import Array
from pilefem.design.shared.response import by_elements, forgive_failure, push_to_response, response_on, snap_sway
from pilefem.errors import InputError
from pilefem.foundation.recovery.solution import PileEvent, Solution
from pilefem.foundation.standard import Progress

# Shares of the movement at which a foundation has collapsed, between which the trial push goes in growing stages.
NEAREST = 1e-4
FARTHEST = 0.5
GROWTH = 1.5
STAGE_STEPS = 8
BEYOND = 1.005  # so that the last event lies on the curve


class SwayPush(ABC):
    """Controls the top's sway in a solution whose held loads are on. A coarse trial push finds how far to go."""

    def __init__(self, solution: Solution) -> None:
        self.solution = by_elements(solution)
        self.loading = loading = self.solution.loading
        assert loading.pushover and loading.pushover.kh  # noqa: PT018
        self.kh = loading.pushover.kh  # the seismic coefficient at a factor of 1
        self.key = f"{loading.key}.check"
        self.sign = loading.checked_sign()
        self.start = [0, *self.solution.path.stage_ends][len(loading.loads) - 1]  # the step at which the push begins

    @abstractmethod
    def reach(self, path: femcore.Path) -> tuple[float | None, bool]:
        """The top's sway (m) that the check needs, None before yield; and whether this path shows all that it needs."""

    @property
    def trial(self) -> femcore.Path:
        """The coarse push, which may have gone further than the solution's own."""
        assert self.solution.trial_path
        return self.solution.trial_path

    def explore(self) -> float | None:
        """Makes the `trial` push, and gives the top's sway (m) that the check needs; None if nothing yields."""
        solution = self.solution
        push = solution.loads[-1]
        control = solution.frame.reading("top_sway")
        collapse = solution.frame.plan.collapse
        solution.trial_path = trial = femcore.Path(solution.path.system, solution.gauges)
        solution.hold(trial)
        sway = NEAREST * collapse
        needed = None
        enough = False
        while not (enough or trial.failure) and sway < FARTHEST * collapse:
            trial.apply(push, self.top_sway_at(sway), steps=STAGE_STEPS, control=control)
            needed, enough = self.reach(trial)
            sway *= GROWTH
        return needed

    def push(self, progress: Progress) -> None:
        solution = self.solution
        needed = self.explore()
        trial = self.trial
        most = float(self.moved("top_sway", trial).max())
        if needed is None:
            fault = f"no condition of yield is met up to a top sway of {most:.3g} m, as the soil gives way first"
            raise InputError.at(self.key, f"{fault}; the method does not apply, so lengthen the piles or remove check")
        ends = [BEYOND * needed, most / BEYOND if trial.failure else math.inf]
        # What follows a snap depends on the steps, so the curve ends before it.
        factors = abs(trial.factors(solution.loads[-1])[self.start :])
        ends.append(snap_sway(self.moved("top_sway", trial)[self.start :], factors) or math.inf)
        end = self.top_sway_at(min(ends))
        steps = solution.steps_for(self.loading.analysis.steps)
        control = solution.frame.reading("top_sway")
        analyses.pushover(solution.path, solution.loads[-1], steps=steps, control=control, to=end, progress=progress)

    def to_response(self, moved: float, ductility: float) -> femcore.Path | None:
        """Sets the solution's response, where the top has moved so far (m). None if it collapses first."""
        reached = push_to_response(self.solution, self.top_sway_at(moved))
        if reached.failure or "collapse" in self.solution.checks:
            forgive_failure(self.solution, "the check fails")
            return None
        self.solution.response = response_on(self.solution, reached, ductility)
        return reached

    def top_sway_at(self, moved: float) -> float:
        """The top's whole sway (m), once it has moved so far along the push from its place under the held loads."""
        return float(self.solution.series("top_sway")[self.start]) + self.sign * moved

    def moved(self, quantity: str, path: femcore.Path) -> Array:
        """At every step, along the push and from the state under the held loads."""
        series = self.solution.series(quantity, path)
        return self.sign * (series - series[self.start])

    def at_yield(self, event: PileEvent, path: femcore.Path) -> tuple[float, float]:
        """The seismic coefficient and the top's sway (m) at an event of this path."""
        khy = self.kh * event.of(path.factors(self.solution.loads[-1]))
        sway = event.of(self.moved("top_sway", path))
        if event.step <= self.start or khy <= 0 or sway <= 0:
            raise InputError.at(self.key, "the structure yields under the held loads alone; strengthen it")
        return khy, sway

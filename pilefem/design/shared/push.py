"""A pushover that goes as far as its check needs, whatever factor that takes."""

import math
from abc import abstractmethod

import analyses
import femcore
from femcore.arrays import Array
from pilefem.errors import InputError
from pilefem.foundation.planning.plan import Plan
from pilefem.foundation.recovery.solution import PileEvent
from pilefem.foundation.solve.static import FiniteElements, Progress

# Shares of the movement at which a foundation has collapsed, between which the search goes in growing stages.
NEAREST, FARTHEST = 1e-4, 0.5
GROWTH, STAGE_STEPS = 1.5, 8
BEYOND = 1.005  # so that the last event lies on the curve


class Driven(FiniteElements):
    """The top's sway is controlled. A first, coarse push finds how far to go; `scout` keeps it."""

    by_load = False

    def __init__(self, plan: Plan, progress: Progress = None) -> None:
        self.plan, self.key = plan, f"{plan.loading.key}.check"
        self.sign = math.copysign(
            1.0, sum(a * b for a, b in zip(plan.loading.sense, plan.loading.direction, strict=True))
        )
        super().__init__(plan, progress)
        if self.pushed and not self.failure:
            self.judge()

    @abstractmethod
    def reach(self, path: femcore.Path) -> tuple[float | None, bool]:
        """The top's sway (m) that the check needs, None before yield; and whether this path shows all that it needs."""

    @abstractmethod
    def judge(self) -> None: ...

    def _push(self, progress: Progress) -> None:
        push, control = self.loads[-1], self.frame.reading("top_sway")
        self.start = len(self.path) - 1
        self.origin = float(self.series("top_sway")[-1])
        self.scout = scout = femcore.Path(self.path.system, self.gauges)
        self.hold(scout)
        sway, needed, enough = NEAREST * self.plan.collapse, None, False
        while not (enough or scout.failure) and sway < FARTHEST * self.plan.collapse:
            scout.apply(push, self.origin + self.sign * sway, steps=STAGE_STEPS, control=control)
            (needed, enough), sway = self.reach(scout), sway * GROWTH
        most = float(self.moved("top_sway", scout).max())
        if needed is None:
            fault = f"no condition of yield is met up to a top sway of {most:.3g} m, as the soil gives way first"
            raise InputError.at(self.key, f"{fault}; the method does not apply, so lengthen the piles or remove check")
        end = self.origin + self.sign * min(BEYOND * needed, most / BEYOND if scout.failure else math.inf)
        steps = self.steps_for(self.loading.analysis.steps)
        analyses.pushover(self.path, push, steps=steps, control=control, to=end, progress=progress)

    def moved(self, quantity: str, path: femcore.Path) -> Array:
        """At every step, along the push and from the state under the held loads."""
        series = self.series(quantity, path)
        return self.sign * (series - series[self.start])

    def at_yield(self, event: PileEvent, path: femcore.Path) -> tuple[float, float]:
        """The seismic coefficient and the top's sway (m)."""
        push = self.loading.pushover
        assert push and push.kh  # noqa: PT018
        khy, sway = push.kh * event.of(path.factors(self.loads[-1])), event.of(self.moved("top_sway", path))
        if event.step <= self.start or khy <= 0 or sway <= 0:
            raise InputError.at(self.key, "the structure yields under the held loads alone; strengthen it")
        return khy, sway

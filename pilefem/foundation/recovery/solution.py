"""What any method of solution hands to the results."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, NamedTuple

from femcore.arrays import Array
from pilefem.foundation.recovery.head_springs import HeadSprings, head_springs
from pilefem.foundation.recovery.state import History, State
from pilefem.foundation.springs.derivation import Group
from pilefem.standards.working import Check, Derived

LARGE_ROTATION = 0.1  # rad; past it, a result warns that the theory is one of small displacements


class Failure(NamedTuple):
    """The named load reached only this factor; `cause` says what gave way, or why the solver `stalled` first."""

    load: str
    factor: float
    cause: str
    stalled: bool = False

    def __str__(self) -> str:
        what = "the solver stalled" if self.stalled else "no equilibrium"
        return f'{what}: the load "{self.load}" reached a factor of {self.factor:.4g}, where {self.cause}'


class Steps(NamedTuple):
    """For each step: which of the analysis's loads is varying, that load's factor, and the `FOOTING_MOVEMENTS`.

    `start` is the step at which the last load begins.
    """

    stage: Array
    factor: Array
    footing: Array
    start: int
    top_sway: Array | None = None
    turns: tuple[int, ...] = ()  # the steps at which a load history reaches its targets


class PileEvent(NamedTuple):
    """The first time that something happens in a pile, a `share` of the way to `step`, `distance` (m) from its head.

    Pile -1 is the pier or the footing.
    """

    kind: str
    pile: int
    step: int
    share: float
    distance: float

    def of(self, series: Array | list[float]) -> float:
        """The value then of something known at every step."""
        return float(series[self.step] - (1 - self.share) * (series[self.step] - series[self.step - 1]))


class YieldPoint(NamedTuple):
    """The push's factor, and the sway and top sway in m."""

    factor: float
    sway: float
    top_sway: float
    cause: str


class Response(NamedTuple):
    """The state that is checked, at the push's `factor`."""

    factor: float
    ductility: float
    top_sway: float
    state: State


@dataclass(frozen=True)
class PileCheck(Check):
    """A check on one `pile`. `limit` is the allowable value over the `least_margin` that the rule asks for."""

    pile: int
    least_margin: float

    @property
    def margin(self) -> float | None:
        """Allowable over demand; None where the demand is nil, or round-off."""
        return self.least_margin * self.limit / self.demand if self.demand > 1e-9 * self.limit else None


class Interaction(NamedTuple):
    """A section's allowable M-N curve, and the point that it must hold, in kN and kN m."""

    axial: tuple[float, ...]
    moment: tuple[float, ...]
    axial_demand: float
    moment_demand: float


class Outcome:
    """What any solved analysis of a foundation has."""

    def __init__(self, group: Group) -> None:
        self.group = group
        self.failure: Failure | None = None
        self.checks: dict[str, Check] = {}
        self.not_checked: dict[str, None] = {}  # as an ordered set
        self.working: list[Derived] = []
        self.method_summary: dict[str, dict[str, Any]] = {}  # the figures of a standard's own method, by its name

    def warnings(self) -> list[str]:
        return list(self.group.warnings)


class Solution(Outcome, ABC):
    """A static one. What takes time to work out is a method, so that nobody pays for what they do not read."""

    def __init__(self, group: Group) -> None:
        super().__init__(group)
        self.response: Response | None = None
        self.pile_checks: dict[int, dict[str, Check]] = {}
        self.interactions: dict[tuple[int, int], Interaction] = {}  # by pile and section

    @property
    def pushed(self) -> bool:
        """Whether the held loads were carried, so that the last one began."""
        return True

    @property
    def buckles_across(self) -> bool:
        """Whether a solution in one plane, with P-delta, is unstable out of that plane."""
        return False

    def checked_state(self) -> State:
        """The response where a standard's method found one, and otherwise the last step."""
        return self.response.state if self.response else self.state()

    @abstractmethod
    def steps(self) -> Steps: ...

    @abstractmethod
    def state(self) -> State:
        """At the last step."""

    @abstractmethod
    def history(self) -> History: ...

    @abstractmethod
    def footing_stiffness(self, step: int) -> Array:
        """The 6x6 tangent at the load point, in global axes."""

    def head_springs(self, state: State) -> list[HeadSprings]:
        return head_springs(self.group, state)

    def events(self) -> list[PileEvent]:
        return []

    def yield_point(self) -> YieldPoint | None:
        return None

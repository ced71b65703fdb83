"""A static analysis by Chang's, the transfer-matrix or the displacement method."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from analyses import classical
from analyses.classical.results import soil_reaction
from femcore.arrays import Array
from pilefem.case.loads import components
from pilefem.foundation.actions.loading import FOOTING_MOVEMENTS
from pilefem.foundation.planning.classical_model import parts, refusal
from pilefem.foundation.planning.plan import Plan
from pilefem.foundation.recovery.head_springs import HeadSprings
from pilefem.foundation.recovery.solution import LARGE_ROTATION, Failure, Solution, Steps
from pilefem.foundation.recovery.state import PROFILE_UNITS, History, PileState, State, Stations
from pilefem.foundation.recovery.torque import NO_TORQUE, twists_lone_pile
from pilefem.foundation.solve.second_order import static_doubts
from pilefem.foundation.springs.records import PileSprings

_SHARES = np.linspace(0.0, 1.0, 257)  # of the way from a station to the next
_PARABOLAS = np.array([1 - _SHARES, _SHARES, _SHARES * (1 - _SHARES)])


class Classical(Solution):
    """Solves when it is made. Steps are even shares of the load; there is one unless `steps` is given."""

    def __init__(self, plan: Plan, progress: Callable[[float], None] | None = None) -> None:
        super().__init__(plan.group)
        self.plan = plan
        self.loading = plan.loading
        self._on_piles = components(self.loading.loads[0])
        self._direction = self.loading.loads[0].direction
        if self.group.front:
            self._share_with_front()
        last, reason = self._solve(1.0)
        if reason:
            if twists_lone_pile(self.loading, self.loading.loads[0]):
                reason = NO_TORQUE
            self.failure = Failure(self.loading.load_names[0], last.factor, reason)
        count = self.loading.analysis.steps or 1
        self._factors = np.linspace(0.0, last.factor, count + 1)
        self._results = {count: last}
        for step in range(1, count):
            self._result(step)
            if progress:
                progress(step / count)

    def _share_with_front(self) -> None:
        """Take off the load what the footing's front carries, which is exact as everything is linear."""
        front = self.group.front_matrix()
        free = slice(3 if self.loading.case.footing.rotation == "fixed" else 6)
        whole = (self._solve(0.0)[0].tangent + front)[free, free]
        moved = np.linalg.lstsq(whole, self._on_piles[free], rcond=None)[0]
        self._on_piles = tuple((self._on_piles - front[:, free] @ moved).tolist())

    def _solve(self, factor: float) -> tuple[classical.Result, str | None]:
        assert self.plan.classical
        load = classical.Load([factor * part for part in self._on_piles], self._direction, self.loading.given_axial)
        try:
            return classical.METHODS[self.loading.method](self.plan.classical, load), None
        except classical.NoEquilibrium as error:
            return error.result, error.reason
        except classical.Unsupported as error:
            raise refusal(self.loading, error) from None

    def _result(self, step: int) -> classical.Result:
        step = range(len(self._factors))[step]
        if step not in self._results:
            self._results[step] = self._solve(float(self._factors[step]))[0]
        return self._results[step]

    def steps(self) -> Steps:
        footing = np.zeros((len(self._factors), len(FOOTING_MOVEMENTS)))
        for step in range(1, len(footing)):
            footing[step] = self.loading.footing_vectors @ self._result(step).displacement
        return Steps(np.zeros(len(footing), np.int64), self._factors, footing, 0)

    @cached_property
    def _stations(self) -> dict[PileSprings, Stations]:
        """The nodes that finite elements would have, so that profiles can be laid side by side."""
        found = {}
        for springs, cuts in self.plan.cuts.items():
            marks = np.cumsum([0, *cuts.counts])
            nodes = np.interp(np.arange(marks[-1] + 1), marks, cuts.places)
            distances = []
            limits = []
            for part in parts(springs):
                inside = nodes[(nodes > part.start + 1e-9) & (nodes < part.end - 1e-9)]
                distances.append(np.concatenate([[part.start], inside, [part.end]]))
                limits.append(part.limit(springs, distances[-1]))
            found[springs] = Stations(np.concatenate(distances), np.concatenate(limits))
        return found

    def _profile(self, pile: classical.PileResult, springs: PileSprings) -> dict[str, Array]:
        distance = self._stations[springs].distance
        upper = (distance[1:] == distance[:-1]).nonzero()[0]
        below = pile.profile(distance)
        found = {}
        for name, own in zip(PROFILE_UNITS, ("deflection", "slope", "moment", "shear", "reaction"), strict=True):
            found[name] = np.array([getattr(below, own), getattr(below, f"cross_{own}")]).T
        found["reaction"][upper] = soil_reaction(pile.pile, distance[upper], found["deflection"][upper], "above")
        # A rotation is positive where the top leans along the load, and the slope is taken downward.
        found["rotation"] = 0.0 - found["rotation"]
        return found

    def _pile_state(self, pile: classical.PileResult, springs: PileSprings) -> PileState:
        peak = pile.first_extreme(springs.layers[0].distance[0] if springs.layers else 0.0)
        profile = self._profile(pile, springs)
        stations = self._stations[springs]
        shear = _largest_shear(stations.distance, profile["shear"], profile["reaction"])
        largest = pile.largest_moment, pile.largest_moment_at, shear
        return PileState(stations, pile.axial, pile.joint_rotation, profile, *peak, *largest)

    @cached_property
    def _state(self) -> State:
        result = self._result(-1)
        piles = []
        alike: dict[tuple[int, PileSprings], PileState] = {}
        for pile, springs in zip(result.piles, self.group.piles, strict=True):
            if (key := (id(pile._shape), springs)) not in alike:
                alike[key] = self._pile_state(pile, springs)
            piles.append(alike[key]._replace(axial=pile.axial, joint_rotation=pile.joint_rotation))
        return State(self.loading.footing_vectors @ result.displacement, piles)

    def state(self) -> State:
        return self._state

    def history(self) -> History:
        count = len(self._factors)
        stations = sum(len(pile.stations.distance) for pile in self._state.piles)
        axial = np.zeros((count, len(self.group.piles)))
        axial[0] = self.loading.given_axial or 0.0
        profile = {name: np.zeros((count, stations, 2), np.float32) for name in PROFILE_UNITS}
        for step in range(1, count):
            piles = self._result(step).piles
            axial[step] = [pile.axial for pile in piles]
            keys = [(id(pile._shape), springs) for pile, springs in zip(piles, self.group.piles, strict=True)]
            alike = {key: self._profile(pile, key[1]) for key, pile in dict(zip(keys, piles, strict=True)).items()}
            for name, values in profile.items():
                values[step] = np.concatenate([alike[key][name] for key in keys])
        return History(axial, profile)

    def head_springs(self, state: State) -> list[HeadSprings]:
        return [HeadSprings((pile.K1, pile.K2, pile.K3, pile.K4), pile.fixity) for pile in self._result(-1).piles]

    def footing_stiffness(self, step: int) -> Array:
        tangent = self._result(step).tangent + self.group.front_matrix()
        if self.loading.case.footing.rotation == "fixed":
            tangent[3:] = tangent[:, 3:] = 0.0
        return tangent

    @cached_property
    def _doubts(self) -> list[str]:
        found = static_doubts(self.plan, self)
        turn = self._state.largest_rotation()
        if turn > LARGE_ROTATION and not self.failure:
            found.insert(0, f"a pile turns by {turn:.2g} rad, and the theory is one of small displacements")
        return [f"{self.loading.label}: {text}" for text in found]

    def warnings(self) -> list[str]:
        return [*super().warnings(), *self._doubts]


def _largest_shear(distance: Array, shear: Array, reaction: Array) -> float:
    """The resultant (kN), which between stations follows the parabolas that bend as the soil's reaction changes."""
    sizes = np.hypot(*shear.T)
    near = (np.maximum(sizes[:-1], sizes[1:]) >= 0.5 * sizes.max()).nonzero()[0]
    bend = (distance[near + 1] - distance[near])[:, None] / 2 * (reaction[near + 1] - reaction[near])
    along, across = np.array([shear[near], shear[near + 1], bend]).T @ _PARABOLAS
    return float(np.sqrt((along**2 + across**2).max()))

"""The port standard's verdict: a pushover to the first hinge in the ground, and the ductility check."""

from collections.abc import Callable
from typing import NamedTuple

import femcore
from pilefem.design.port.hinges import pipes_on
from pilefem.design.port.states import WharfStates, wharf_states
from pilefem.design.shared.push import SwayPush
from pilefem.design.shared.yielding import when
from pilefem.foundation.recovery.events import first_events
from pilefem.foundation.recovery.solution import PileEvent
from pilefem.standards import port
from pilefem.standards.working import Derived

MOST_EXCESS = 0.05  # of the Mp under no axial force
SAME_SWAY = 0.995  # a hinge that is found from the forces no earlier than this share of the model's own is that one


class GroundHinge(NamedTuple):
    """The seismic coefficient and the deck's sway (m) at the first, its pile, and its distance (m) from the head."""

    kh: float
    top_sway: float
    pile: int
    distance: float


class WharfPushover(SwayPush):
    def _states(self, path: femcore.Path) -> WharfStates:
        return wharf_states(len(self.solution.group.piles), first_events(path.events))

    def reach(self, path: femcore.Path) -> tuple[float | None, bool]:
        first, hinge = self._states(path)
        if not first:
            return None, False
        sways = self.moved("top_sway", path)
        self.at_yield(first.event, path)
        return (hinge.event.of(sways), True) if hinge else (float(sways.max()), False)

    def judge(self, response: Derived | float, limit_at: Callable[[PileEvent], Derived]) -> None:
        """Adds the checks, and the state at the response.

        `response` is the seismic coefficient of the elastic one. `limit_at` gives the allowable ductility of a wharf
        that yields at an event.
        """
        solution = self.solution
        # On a plateau the finer push may come to the hinge a little later than the first did.
        path = solution.path if self._states(solution.path).ground_hinge else self.trial
        first, hinge = self._first_hinges(path)
        khy, sway = self.at_yield(first, path)
        if isinstance(response, Derived):
            solution.working.append(response)
            response = response.value
        at_hinge = GroundHinge(*self.at_yield(hinge, path), hinge.pile, hinge.distance) if hinge else None
        failure_sway = at_hinge.top_sway if at_hinge else self._sway_without_hinge(path)
        found = port.check_ductility(response, khy, sway, limit_at(first), failure_sway=failure_sway)
        ductility, response_sway, limit = found.working
        solution.working += found.working
        solution.checks |= found.checks
        solution.method_summary["port"] = {
            "khy": khy,
            "yield_sway": sway,
            "response_kh": response,
            "ductility": ductility.value,
            "allowable_ductility": limit.value,
            "response_sway": response_sway.value,
            "ground_hinge": at_hinge._asdict() if at_hinge else None,
        }
        if reached := self.to_response(response_sway.value, ductility.value):
            self._warn_of_lost_strength(reached)

    def _warn_of_lost_strength(self, reached: femcore.Path) -> None:
        if any(pipe.excess()[-1] > MOST_EXCESS for pipe in pipes_on(self.solution, reached)):
            fault = "a pile's axial force goes on rising after it hinges"
            self.solution.group.warn(self.key, f"{fault}, so its moment at the response is overstated")

    def _first_hinges(self, path: femcore.Path) -> tuple[PileEvent, PileEvent | None]:
        """Yield, and the first hinge in the ground. A pile whose force goes on rising has less Mp than the model's."""
        states = self._states(path)
        assert states.first_yield
        piles = self.solution.group.piles
        pipes = list(pipes_on(self.solution, path))
        anywhere = [pipe.first_hinge("yield") for pipe in pipes]
        buried = [pipe.first_hinge("ground-hinge", piles[pipe.pile].hinges_in_ground or 0.0) for pipe in pipes]
        first = self._earliest(states.first_yield.event, anywhere, path)
        assert first
        return first, self._earliest(states.ground_hinge.event if states.ground_hinge else None, buried, path)

    def _earliest(self, own: PileEvent | None, others: list[PileEvent | None], path: femcore.Path) -> PileEvent | None:
        other = min(filter(None, others), key=lambda event: round(when(event), 4), default=None)
        if not (own and other):
            return own or other
        sways = self.moved("top_sway", path)
        return other if other.of(sways) < SAME_SWAY * own.of(sways) else own

    def _sway_without_hinge(self, path: femcore.Path) -> float:
        most = float(self.moved("top_sway", path).max())
        self.solution.group.warn(
            self.key, f"no hinge forms in the ground up to {most:.3g} m, which stands as the limit"
        )
        return most

"""The port standard's verdict: a pushover to the first hinge in the ground, and the ductility check."""

import femcore
from pilefem.case import WharfCheck
from pilefem.design.port.states import WharfStates, wharf_states
from pilefem.design.shared.push import SwayPush
from pilefem.design.shared.response import forgive_failure, push_to_response, response_on
from pilefem.foundation.recovery.events import first_events
from pilefem.standards import port
from pilefem.standards.working import Derived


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

    def judge(self, check: WharfCheck, limit: Derived) -> None:
        """Adds the checks against the allowable ductility, `limit`, and the state at the response."""
        solution = self.solution
        # On a plateau the finer push may come to the hinge a little later than the first did.
        path = solution.path if self._states(solution.path).ground_hinge else self.trial
        first, hinge = self._states(path)
        assert first
        kh = check.response_kh or self.kh
        khy, sway = self.at_yield(first.event, path)
        at_hinge = None
        if hinge:
            hinge_kh, hinge_sway = self.at_yield(hinge.event, path)
            at_hinge = {"kh": hinge_kh, "top_sway": hinge_sway, "pile": hinge.event.pile}
            at_hinge["distance"] = hinge.event.distance
        else:
            most = float(self.moved("top_sway", path).max())
            note = f"No hinge forms in the ground up to a sway of {most:.3g} m, where the push ends."
            solution.not_checked[note] = None
        found = port.check_ductility(kh, khy, sway, limit, failure_sway=at_hinge["top_sway"] if at_hinge else None)
        ductility, response, _ = found.working
        solution.working += found.working
        solution.checks |= found.checks
        if any(None in (springs.axial.push_limit, springs.axial.pull_limit) for springs in solution.group.piles):
            solution.not_checked["Bearing and uplift are not watched where a pile's axial gives no limit."] = None
        solution.method_summary["port"] = {
            "khy": khy,
            "yield_sway": sway,
            "response_kh": kh,
            "ductility": ductility.value,
            "allowable_ductility": limit.value,
            "response_sway": response.value,
            "ground_hinge": at_hinge,
        }
        reached = push_to_response(solution, self.top_sway_at(response.value))
        if reached.failure:
            forgive_failure(solution, "the check fails")
        else:
            solution.response = response_on(solution, reached, ductility.value)

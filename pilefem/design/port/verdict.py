"""The port standard's verdict: a pushover to the first hinge in the ground, and the ductility check."""

import femcore
from pilefem.case import WharfCheck
from pilefem.design.road.level2 import push_to_response, response_on
from pilefem.design.shared.push import Driven
from pilefem.foundation.recovery.events import first_events
from pilefem.foundation.recovery.yielding import Found, wharf_states
from pilefem.standards import port


class WharfPushover(Driven):
    def _states(self, path: femcore.Path) -> tuple[Found, Found]:
        return wharf_states(len(self.group.piles), first_events(path.events))

    def reach(self, path: femcore.Path) -> tuple[float | None, bool]:
        first, hinge = self._states(path)
        if not first:
            return None, False
        sways = self.moved("top_sway", path)
        self.at_yield(first[0], path)
        return (hinge[0].of(sways), True) if hinge else (float(sways.max()), False)

    def judge(self) -> None:
        push, limit = self.loading.pushover, self.plan.ductility_limit
        assert push and push.kh and isinstance(push.check, WharfCheck) and limit  # noqa: PT018
        # On a plateau the finer push may come to the hinge a little later than the first did.
        path = self.path if self._states(self.path)[1] else self.scout
        (first, hinge), kh = self._states(path), push.check.response_kh or push.kh
        assert first
        khy, sway = self.at_yield(first[0], path)
        failure = self.at_yield(hinge[0], path) if hinge else None
        found = port.check_ductility(kh, khy, sway, limit, failure_sway=failure[1] if failure else None)
        ductility, response, _ = found.working
        self.working += found.working
        self.checks |= found.checks
        if not hinge:
            most = float(self.moved("top_sway", path).max())
            self.not_checked[f"No hinge forms in the ground up to a sway of {most:.3g} m, where the push ends."] = None
        if any(None in springs.axial[1:3] for springs in self.group.piles):
            self.not_checked["Bearing and uplift are not watched where a pile's axial gives no limit."] = None
        at_hinge = hinge and failure and {"kh": failure[0], "top_sway": failure[1], "pile": hinge[0].pile}
        self.method_summary["port"] = {
            "khy": khy,
            "yield_sway": sway,
            "response_kh": kh,
            "ductility": ductility.value,
            "allowable_ductility": limit.value,
            "response_sway": response.value,
            "ground_hinge": at_hinge | {"distance": hinge[0].distance} if at_hinge and hinge else None,
        }
        reached = push_to_response(self, self.origin + self.sign * response.value)
        if not reached.failure:
            self.response = response_on(self, reached, ductility.value)

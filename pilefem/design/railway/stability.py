"""The sway of the footing's top at which the foundation yields, against which its ductility is measured."""

from dataclasses import replace

import femcore
from femcore.arrays import Array
from pilefem.design.shared.push import SwayPush
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.standard import Solve

_NUDGE = 1e-6  # m; the further push is made by its trial, so its own path need go nowhere


def footing_top(push: SwayPush, path: femcore.Path) -> Array:
    """Its sway (m) at every step, from the state under the held loads."""
    thickness = push.loading.case.footing.thickness or 0.0
    return push.moved("sway", path) + thickness * push.moved("rotation", path)


def foundation_yield_sway(push: SwayPush, solve: Solve) -> float:
    """In m. Where the pier shields the foundation, this is found by another push, with the pier kept elastic."""
    for path in (push.solution.path, push.trial):
        if found := push.solution.yield_on(path):
            return found.event.of(footing_top(push, path))
    further = _ToFoundationYield(solve(_with_elastic_pier(push.loading, push.sign)))
    further.explore()
    sways = footing_top(further, further.trial)
    if found := further.solution.yield_on(further.trial):
        return found.event.of(sways)
    fault = "the foundation meets no condition of yield before it gives way"
    push.solution.group.warn(push.key, f"{fault}, so its ductility is measured against its largest sway")
    return float(sways.max())


class _ToFoundationYield(SwayPush):
    def reach(self, path: femcore.Path) -> tuple[float | None, bool]:
        found = self.solution.yield_on(path)
        return (found.event.of(self.moved("top_sway", path)), True) if found else (None, False)


def _with_elastic_pier(loading: Loading, sign: float) -> Loading:
    pier = loading.case.pier
    assert pier and loading.pushover  # noqa: PT018
    laws = {"bending": None, "bending_y": None, "fibres": False}
    section = pier.section.model_copy(update={key: off for key, off in laws.items() if hasattr(pier.section, key)})
    case = loading.case.model_copy(update={"pier": pier.model_copy(update={"hinge": None, "section": section})})
    nudge = {"check": None, "control": "top_sway", "target": sign * _NUDGE, "steps": 1, "exact_events": True}
    return replace(loading, case=case, analysis=loading.pushover.model_copy(update=nudge))

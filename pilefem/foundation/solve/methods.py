"""From a plan to its solution, by the method that the analysis names, and through the checks on its piles."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np

from femcore.sharing import Kept
from pilefem.case.options import AnalysisOptions
from pilefem.design.building.checks import check_deflection, check_rings, check_sections
from pilefem.design.building.ring_joints import has_ring, with_ring
from pilefem.design.road.checks import check_allowable
from pilefem.errors import InputError
from pilefem.foundation.planning.plan import Plan, plan_of
from pilefem.foundation.recovery.solution import Outcome, Solution
from pilefem.foundation.solve.classical import Classical

if TYPE_CHECKING:
    from pilefem.foundation.solve.static import Built

Progress = Callable[[float], None] | None

# Each adds to a solution that carries its load, and does nothing where its rule does not apply.
CHECKS: tuple[Callable[[Solution], None], ...] = (check_rings, check_sections, check_deflection, check_allowable)

_MOST_SHARED = 2000  # elements; a larger model spends its time on its steps, and would only hold memory
_FORCE_TOLERANCE = 1e-5
_MOST_ROUNDS = 60
_ROUNDS_PAST_FAILURE = 3


class Compared(Outcome):
    """Solves each pushover of a comparison, by its name."""

    def __init__(self, planned: Plan) -> None:
        super().__init__(planned.group)
        self.members = {one.loading.name: solve_static(one) for one in planned.members}


@cache
def _finite_elements() -> Any:
    """Imported late because it loads Numba."""
    return import_module("pilefem.foundation.solve.static")


def build_ahead(planned: Plan, kept: Kept) -> "Built | None":
    """The model of a small, plain job by finite elements, sharing its geometry through `kept`. None for any other."""
    plain = isinstance(planned.loading.analysis, AnalysisOptions) and not planned.loading.dynamic
    if not plain or planned.classical or planned.demand or planned.ductility_limit or planned.elements > _MOST_SHARED:
        return None
    return _finite_elements().Built(planned, kept)


def solve(planned: Plan, progress: Progress = None, built: "Built | None" = None) -> Outcome:
    """`built` is what `build_ahead` gave for this plan."""
    if planned.members:
        return Compared(planned)
    if not isinstance(analysis := planned.loading.analysis, AnalysisOptions):
        from pilefem.foundation.site.analyses import SiteMode, SiteMotion, Spectra

        return {"ground-mode": SiteMode, "site-response": SiteMotion, "spectrum": Spectra}[analysis.type](planned)
    if not planned.loading.dynamic:
        return solve_static(planned, progress, built)
    # Imported here because it loads Numba.
    from pilefem.foundation.solve.dynamic import Shaken, Vibrating

    return (Shaken if planned.excitation else Vibrating)(planned, progress)


def solve_static(planned: Plan, progress: Progress = None, built: "Built | None" = None) -> Solution:
    solution = _by_method(planned, progress, built)
    if planned.group.ring_forces:
        solution = _settle_rings(planned, solution, progress)
    if not solution.failure:
        for check in CHECKS:
            check(solution)
    return solution


def _by_method(planned: Plan, progress: Progress, built: "Built | None" = None) -> Solution:
    if planned.classical:
        return Classical(planned, progress)
    # Imported here because they load Numba.
    if planned.demand:
        from pilefem.design.railway.verdict import railway_solution

        return railway_solution(planned, progress)
    if planned.ductility_limit:
        from pilefem.design.port.verdict import WharfPushover

        return WharfPushover(planned, progress)
    solution = _finite_elements().FiniteElements(planned, progress, built)
    if planned.limits and solution.pushed:
        from pilefem.design.road.level2 import judge

        judge(solution, planned.limits)
    return solution


def _settle_rings(planned: Plan, solution: Solution, progress: Progress) -> Solution:
    """Solve again until each capping ring has the stiffness and capacity of the axial force that it carries."""
    loading, assumed = planned.loading, np.array(planned.group.ring_forces)
    for turn in range(_MOST_ROUNDS):
        found = np.array([pile.axial for pile in solution.state().piles])
        if failure := solution.failure:
            if loading.staged or failure.factor <= 0 or turn >= _ROUNDS_PAST_FAILURE:
                return solution
            found /= failure.factor
        tolerance = _FORCE_TOLERANCE * max(abs(found).max(), 1.0)
        if abs(found - assumed).max() <= tolerance:
            break
        # Half steps calm a ring that swings between tension and compression.
        assumed = found if turn < 8 else (assumed + found) / 2
        again = plan_of(loading, planned.refine, assumed.round(7).tolist())
        solution = _by_method(again._replace(by_plane=planned.by_plane), progress)
    else:
        message = "the capping rings' axial forces do not settle; give them as axial on the load"
        raise InputError.at(loading.key, message)
    if not solution.failure:
        for pile, springs, force in zip(loading.case.placed, solution.group.piles, found.tolist(), strict=True):
            if has_ring(pile) and force < -tolerance:
                # A trial force is cut off at what the ring holds; the real one must not need that.
                with_ring(loading, pile, springs, force)
    return solution

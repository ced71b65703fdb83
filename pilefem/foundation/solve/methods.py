"""From a plan to its solution, by the method that the analysis names. Each is imported late, as it loads Numba."""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeAlias

from femcore.sharing import Kept
from pilefem.foundation.planning.plan import Plan
from pilefem.foundation.recovery.solution import Outcome, Solution
from pilefem.foundation.solve.classical import Classical
from pilefem.foundation.standard import Progress

if TYPE_CHECKING:
    from pilefem.foundation.solve.static import PreparedModel

Built: TypeAlias = "PreparedModel | None"  # a model that is made ahead of its solution
_MOST_SHARED = 2000  # elements; a larger model spends its time on its steps, and would only hold memory


@cache
def _finite_elements() -> Any:
    return import_module("pilefem.foundation.solve.static")


def build_ahead(planned: Plan, kept: Kept) -> Built:
    """The model of a small static job by finite elements, sharing its geometry through `kept`. None for any other."""
    if not planned.loading.static or planned.classical or planned.elements > _MOST_SHARED:
        return None
    return _finite_elements().PreparedModel(planned, kept)


def solve_static(planned: Plan, progress: Progress = None, built: Built = None) -> Solution:
    """A static analysis, a pushover or a load history. `built` is what `build_ahead` gave for this plan."""
    if planned.classical:
        return Classical(planned, progress)
    return _finite_elements().FiniteElements(planned, progress, built)


def solve_in_motion(planned: Plan, progress: Progress = None) -> Outcome:
    """Buckling, modes or a time history of the foundation, or an analysis of the site or of a record."""
    if planned.loading.buckling:
        from pilefem.foundation.solve.buckling import Buckling

        return Buckling(planned, progress)
    if planned.loading.dynamic:
        from pilefem.foundation.solve.dynamic import ModalSolution, TimeHistorySolution

        return (TimeHistorySolution if planned.excitation else ModalSolution)(planned, progress)
    from pilefem.foundation.solve.site import SiteMode, SiteMotion, Spectra

    kinds = {"ground-mode": SiteMode, "site-response": SiteMotion, "spectrum": Spectra}
    return kinds[planned.loading.analysis.type](planned)

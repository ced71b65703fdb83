"""What a case's own way of modelling keeps from the checks of any standard."""

from collections.abc import Iterator

from pilefem.foundation.planning.plan import Plan
from pilefem.foundation.recovery.solution import Solution
from pilefem.foundation.solve.second_order import doubts_of_weight
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Requirement
from pilefem.standards.ground import reduced_parts
from pilefem.standards.pile import Pile

_OVERTURNING = Requirement("The footing's overturning", reason='footing.rotation = "fixed" keeps it from the piles')
_ACROSS = "Buckling is not checked: the result holds in the load's plane, but the foundation would buckle across it."
_BUCKLING = "Buckling is not checked: P-delta is left out, and the axial forces are large enough for it to matter."
_NOT_REDUCED = "it is used as given, and DE does not reduce it"


def requirements(group: Group) -> Iterator[Requirement]:
    """Of an analysis that has checks."""
    loading = group.loading
    if loading.check and loading.case.footing.rotation == "fixed" and not loading.given_axial:
        yield _OVERTURNING
    if loading.analysis.liquefied:
        for key in dict.fromkeys(_given_in_reduced_soil(group)):
            yield Requirement(f"The liquefaction's effect on {key}", reason=_NOT_REDUCED)


def _given_in_reduced_soil(group: Group) -> Iterator[str]:
    """The keys of the springs that keep their full values where DE is below 1."""
    case = group.loading.case
    for springs, placed in group.distinct_piles():
        depths = springs.depth_at(0.0), springs.depth_at(springs.length)
        for layer, _, _, DE in reduced_parts(case.ground, *depths, group.liquefaction or True):
            for key in ("lateral", "moment"):
                if DE < 1 and getattr(case.ground.layers[layer], key):
                    yield f"ground.layers[{layer}].{key}"
            if DE < 1 and placed.type.axial:
                yield f"{Pile.of(case, placed).key}.axial"


def name_buckling(planned: Plan, solution: Solution) -> None:
    """Checks of a first-order solution say nothing of a foundation that is near to buckling."""
    if not solution.checks or solution.failure:
        return
    state = solution.checked_state()
    piles = [pile.axial for pile in state.piles]
    pier = state.pier.axial if state.pier else 0.0
    if sum(piles) + pier > 0 and doubts_of_weight(planned, piles, pier):
        solution.not_checked[_BUCKLING] = None
    if solution.buckles_across:
        solution.not_checked[_ACROSS] = None

"""Everything about an analysis that can be known without solving it. It loads no Numba, so `check` is quick."""

from collections.abc import Sequence
from dataclasses import dataclass

from analyses.classical import PileGroup
from pilefem.case import Case
from pilefem.errors import InputError
from pilefem.foundation.classical_model import classical_group
from pilefem.foundation.derivation import Group, derive
from pilefem.foundation.loading import Loading
from pilefem.foundation.mesh import Cuts, plan_cuts
from pilefem.foundation.road_checks import allowable_values
from pilefem.foundation.springs import PileSprings
from pilefem.foundation.verdict import Limits, design_limits

MAX_ELEMENTS = 500_000
MAX_ELEMENT_STEPS = 100_000_000  # every step of every element is kept


@dataclass(frozen=True)
class Plan:
    group: Group
    cuts: dict[PileSprings, Cuts]
    limits: Limits | None
    refine: int = 1
    classical: PileGroup | None = None  # for every method but finite elements

    @property
    def loading(self) -> Loading:
        return self.group.loading

    @property
    def elements(self) -> int:
        counts = {springs: sum(cuts.counts) for springs, cuts in self.cuts.items()}
        return sum(counts[springs] for springs in self.group.piles)


def plan(case: Case, name: str, refine: int = 1, ring_forces: Sequence[float] | None = None) -> Plan:
    """Raises `InputError` for whatever would stop the analysis. `refine` divides every element."""
    loading = Loading.of(case, name)
    group, analysis = derive(loading, ring_forces), loading.analysis
    moving = sorted({d for load in loading.loads if load.ground_displacement for d in load.ground_displacement.depth})
    cuts = {pile: plan_cuts(pile, analysis.element_length, moving, refine) for pile in dict.fromkeys(group.piles)}
    made = Plan(group, cuts, design_limits(group), refine, None if loading.method == "fe" else classical_group(group))
    allowable_values(group)
    elements = made.elements
    if elements > MAX_ELEMENTS:
        message = f"makes {elements:,} elements and the limit is {MAX_ELEMENTS:,}; give a longer element_length"
        raise InputError.at(f"{loading.key}.element_length", message)
    if elements * (analysis.steps or 1) > MAX_ELEMENT_STEPS:
        message = f"{elements:,} elements can be kept for {MAX_ELEMENT_STEPS // elements:,} steps at most; give fewer"
        raise InputError.at(f"{loading.key}.steps", message)
    return made

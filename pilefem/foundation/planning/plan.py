"""Everything about an analysis that can be known without solving it. It loads no Numba, so `check` is quick."""

from itertools import chain
from typing import NamedTuple

from analyses.classical import PileGroup
from pilefem.case import GroundDisplacement, LoadHistory
from pilefem.errors import InputError
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.planning.classical_model import classical_group
from pilefem.foundation.planning.free_heads import warn_of_free_heads
from pilefem.foundation.planning.mesh import Cuts, plan_cuts
from pilefem.foundation.planning.pier import PierPlan, plan_pier
from pilefem.foundation.planning.refusals import refuse_unmodelled
from pilefem.foundation.planning.user_tangents import wrong_tangents
from pilefem.foundation.site.excitation import Excitation, excitation_of
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.records import PileSprings
from pilefem.foundation.standard import Requirement

MAX_ELEMENTS = 500_000
MAX_ELEMENT_STEPS = 100_000_000  # every step of every element is kept


class Plan(NamedTuple):
    group: Group
    cuts: dict[PileSprings, Cuts]
    refine: int = 1
    classical: PileGroup | None = None  # for every method but finite elements
    pier: PierPlan | None = None
    excitation: Excitation | None = None
    requirements: tuple[Requirement, ...] = ()  # of the standard in force
    members: "tuple[Plan, ...]" = ()  # of a comparison
    by_plane: bool = True  # whether the lines of a grid may be solved once for each plane

    @property
    def loading(self) -> Loading:
        return self.group.loading

    @property
    def collapse(self) -> float:
        """The movement (m) past which a foundation has collapsed: half its longest part, beyond the ground's own."""
        case = self.group.loading.case
        sizes = [springs.length for springs in self.cuts]
        longest = max(0.0, *sizes, *(case.footing.size or ()), case.pier.height if case.pier else 0.0)
        return longest / 2 + sum([max(map(abs, table.value)) for table in _ground_tables(self.group.loading)])

    @property
    def elements(self) -> int:
        return sum([sum(self.cuts[springs].counts) for springs in self.group.piles])


def _ground_tables(loading: Loading) -> list[GroundDisplacement]:
    return [table for load in loading.loads for table in (load.ground_displacement, load.ground_settlement) if table]


def plan_group(group: Group, refine: int = 1) -> Plan:
    """Meshes piles whose springs are known, and raises `InputError` for whatever would stop their analysis.

    `refine` divides every element into so many.
    """
    loading = group.loading
    analysis = loading.analysis
    excitation = excitation_of(group)
    moving = sorted({d for table in _ground_tables(loading) for d in table.depth})
    if excitation and len(excitation.depths):
        moving = sorted({*moving, *excitation.depths.tolist()})
    refuse_unmodelled(group)
    warn_of_free_heads(group)
    for fault in wrong_tangents(group).values():
        group.warn(loading.label, fault)
    loaded: dict[PileSprings, set[float]] = {springs: set() for springs in dict.fromkeys(group.piles)}
    for action in chain.from_iterable(loading.actions):
        for pile in action.piles:
            loaded[group.piles[pile]].update(action.distances)
    cuts = {pile: plan_cuts(pile, analysis.element_length, moving, refine, sorted(at)) for pile, at in loaded.items()}
    classical = None if loading.method == "fe" else classical_group(group)
    made = Plan(group, cuts, refine, classical, plan_pier(loading, refine), excitation)
    elements = made.elements
    if elements > MAX_ELEMENTS:
        message = f"makes {elements:,} elements and the limit is {MAX_ELEMENTS:,}; give a longer element_length"
        raise InputError.at(f"{loading.key}.element_length", message)
    stages = len(analysis.targets) if isinstance(analysis, LoadHistory) else 1
    if elements * (analysis.steps or 1) * stages > MAX_ELEMENT_STEPS:
        message = f"{elements:,} elements can be kept for {MAX_ELEMENT_STEPS // elements:,} steps at most; give fewer"
        raise InputError.at(f"{loading.key}.steps", message)
    return made

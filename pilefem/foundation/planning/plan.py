"""Everything about an analysis that can be known without solving it. It loads no Numba, so `check` is quick."""

from collections.abc import Sequence
from typing import NamedTuple

from analyses.classical import PileGroup
from pilefem.case import Case, Comparison, GroundDisplacement, LoadHistory, Pushover, RailwayCheck, WharfCheck
from pilefem.case.options import AnalysisOptions
from pilefem.design.railway.demand import Demand, demand_of
from pilefem.design.road.checks import allowable_values
from pilefem.design.road.verdict import Limits, design_limits
from pilefem.design.shared.standard_checks import ductility_limit, refuse_unchecked
from pilefem.errors import InputError
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.actions.schedule import Scheduled, schedule
from pilefem.foundation.planning.classical_model import classical_group
from pilefem.foundation.planning.mesh import Cuts, plan_cuts
from pilefem.foundation.planning.pier import PierPlan, plan_pier
from pilefem.foundation.planning.refusals import refuse_unmodelled
from pilefem.foundation.site.excitation import Excitation, excitation_of
from pilefem.foundation.springs.derivation import Group, derive
from pilefem.foundation.springs.records import PileSprings
from pilefem.inputs.messages import key_part
from pilefem.standards.working import Derived

MAX_ELEMENTS = 500_000
MAX_ELEMENT_STEPS = 100_000_000  # every step of every element is kept


class Plan(NamedTuple):
    group: Group
    cuts: dict[PileSprings, Cuts]
    limits: Limits | None
    refine: int = 1
    classical: PileGroup | None = None  # for every method but finite elements
    pier: PierPlan | None = None
    excitation: Excitation | None = None
    demand: Demand | None = None  # of a railway check
    ductility_limit: Derived | None = None  # of a port check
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


def plan(case: Case, name: str, refine: int = 1, scheduled: Scheduled | None = None) -> Plan:
    """Raises `InputError` for whatever would stop the analysis. `refine` divides every element."""
    loading = Loading.of(case, name, scheduled)
    if isinstance(loading.analysis, AnalysisOptions):
        return plan_of(loading, refine)
    group = Group(loading, None)
    if isinstance(loading.analysis, Comparison):
        keys = [f"analyses.{key_part(one)}" for one in loading.analysis.analyses or case.analyses]
        runs = schedule(case).items()
        named = {own: one for key in keys for own, one in runs if one.key == key and isinstance(one.analysis, Pushover)}
        return Plan(group, {}, None, members=tuple(plan(case, own, refine, one) for own, one in named.items()))
    # Imported here because few cases need it.
    from pilefem.foundation.site.analyses import prepare

    return Plan(group, {}, None, excitation=prepare(group))


def plan_of(loading: Loading, refine: int = 1, ring_forces: Sequence[float] | None = None) -> Plan:
    """The same for a model of the foundation under any loads."""
    group, analysis = derive(loading, ring_forces), loading.analysis
    excitation = excitation_of(group)
    moving = sorted({d for table in _ground_tables(loading) for d in table.depth})
    if excitation and len(excitation.depths):
        moving = sorted({*moving, *excitation.depths.tolist()})
    refuse_unmodelled(group)
    cuts = {pile: plan_cuts(pile, analysis.element_length, moving, refine) for pile in dict.fromkeys(group.piles)}
    classical = None if loading.method == "fe" else classical_group(group)
    made = Plan(group, cuts, design_limits(group), refine, classical, plan_pier(loading, refine), excitation)
    if isinstance(check := getattr(analysis, "check", None), RailwayCheck | WharfCheck):
        refuse_unchecked(group, check)
        if isinstance(check, RailwayCheck):
            made = made._replace(demand=demand_of(group, check))
        else:
            made = made._replace(ductility_limit=ductility_limit(group, check))
    allowable_values(group)
    elements = made.elements
    if elements > MAX_ELEMENTS:
        message = f"makes {elements:,} elements and the limit is {MAX_ELEMENTS:,}; give a longer element_length"
        raise InputError.at(f"{loading.key}.element_length", message)
    stages = len(analysis.targets) if isinstance(analysis, LoadHistory) else 1
    if elements * (analysis.steps or 1) * stages > MAX_ELEMENT_STEPS:
        message = f"{elements:,} elements can be kept for {MAX_ELEMENT_STEPS // elements:,} steps at most; give fewer"
        raise InputError.at(f"{loading.key}.steps", message)
    return made

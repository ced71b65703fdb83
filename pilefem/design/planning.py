"""Planning one analysis under its standard: the mechanics' plan, with all that is required of it."""

from collections.abc import Sequence

from pilefem.case import Case, Comparison, Pushover
from pilefem.case.options import AnalysisOptions
from pilefem.design.building import precast
from pilefem.design.building.ring_joints import fit_rings
from pilefem.design.schedule import schedule
from pilefem.design.shared import idealisations
from pilefem.errors import InputError
from pilefem.foundation.actions.loading import Loading, Scheduled
from pilefem.foundation.model.section_refusals import at_their_sections, section_problems
from pilefem.foundation.planning.plan import Plan, plan_group
from pilefem.foundation.springs.derivation import Group, derive
from pilefem.inputs.messages import key_part, raise_if_any, shown, suggestion


def plan(case: Case, name: str, refine: int = 1, scheduled: Scheduled | None = None) -> Plan:
    """Raises `InputError` for whatever would stop the named analysis.

    `refine` divides every element, and `scheduled` spares working out the case's schedule again.
    """
    loading = Loading.of(case, name, scheduled or schedule(case)[name])
    if isinstance(loading.analysis, AnalysisOptions):
        return plan_loading(loading, refine)
    group = Group(loading)
    if isinstance(loading.analysis, Comparison):
        keys = [f"analyses.{key_part(one)}" for one in loading.analysis.analyses or case.analyses]
        runs = schedule(case).items()
        named = {own: one for key in keys for own, one in runs if one.key == key and isinstance(one.analysis, Pushover)}
        return Plan(group, {}, members=tuple(plan(case, own, refine, one) for own, one in named.items()))
    # Imported here because it loads Numba.
    from pilefem.foundation.solve.site import prepare

    return Plan(group, {}, excitation=prepare(group))


def plan_loading(loading: Loading, refine: int = 1, ring_forces: Sequence[float] | None = None) -> Plan:
    """The plan of a foundation under given loads. `ring_forces` (kN) are the head forces assumed for capping rings."""
    try:
        group = derive(loading)
        fit_rings(group, ring_forces)
        made = plan_group(group, refine)
        raise_if_any(dict.fromkeys(section_problems(group)))
        if loading.buckling:
            return made  # it is no design situation
        required = [*loading.standard.requirements(group), *precast.requirements(group)]
        if any(one.judge for one in required):
            required += idealisations.requirements(group)
        return made._replace(requirements=tuple(required))
    except InputError as error:
        raise at_their_sections(error, loading.case) from None


def plan_with_piles(case: Case, analysis: str | None) -> Plan:
    """The plan of the named analysis, or by default of the first in which piles take part."""
    if not isinstance(case, Case):
        raise TypeError(f"expected a Case, not {type(case).__name__}; use pilefem.load(path) or results.case")
    runs = schedule(case)
    if analysis is not None and analysis not in runs:
        raise InputError.at("analysis", f"none is named {shown(analysis)}; {suggestion(analysis, runs)}")
    for name in [analysis] if analysis else runs:
        if (made := plan(case, name, scheduled=runs[name])).cuts:
            return made
    raise InputError.at("analysis", "no piles take part in it; name a static analysis, a pushover or a time history")

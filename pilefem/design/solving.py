"""Solving a planned analysis, and ending each of its requirements as a check or as a line that says why not."""

from dataclasses import replace

from pilefem.design.building.ring_joints import settle_rings
from pilefem.design.planning import plan_loading
from pilefem.design.shared.idealisations import name_buckling
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.planning.plan import Plan
from pilefem.foundation.recovery.solution import Outcome, Solution
from pilefem.foundation.solve import methods
from pilefem.foundation.standard import Progress, Standard

MOST_REVISIONS = 8


class Compared(Outcome):
    """Solves each pushover of a comparison, by its name."""

    def __init__(self, planned: Plan) -> None:
        super().__init__(planned.group)
        self.members = {one.loading.name: solve_static(one) for one in planned.members}


def solve(planned: Plan, progress: Progress = None, built: methods.Built = None) -> Outcome:
    """Solve an analysis of any type. `built` is what `methods.build_ahead` gave for this plan."""
    if planned.members:
        return Compared(planned)
    if planned.loading.static:
        return solve_static(planned, progress, built)
    outcome = methods.solve_in_motion(planned, progress)
    _name_unchecked(planned, outcome)
    return outcome


def solve_static(planned: Plan, progress: Progress = None, built: methods.Built = None) -> Solution:
    """Solve and check a static analysis, a pushover or a load history."""

    def with_ring_forces(forces: list[float]) -> Solution:
        nonlocal planned
        planned = plan_loading(planned.loading, planned.refine, forces)._replace(by_plane=planned.by_plane)
        return methods.solve_static(planned, progress)

    planning_warnings = dict(planned.group.warnings)
    solution = settle_rings(methods.solve_static(planned, progress, built), with_ring_forces)
    for _ in range(MOST_REVISIONS):
        if not (revised := planned.loading.standard.revised(solution)):
            break
        planned = plan_loading(revised, planned.refine)._replace(by_plane=planned.by_plane)
        planned.group.warnings |= planning_warnings
        solution = settle_rings(methods.solve_static(planned, progress), with_ring_forces)
    else:
        solution.group.warn(planned.loading.label, "the sections' strengths do not settle with their axial forces")
    _judge(planned, solution)
    _name_unchecked(planned, solution)
    name_buckling(planned, solution)
    return solution


def settled(planned: Plan) -> Plan:
    """The plan with the strengths on which its own solution settles, where its standard lets them follow the forces."""
    loading = planned.loading
    if not loading.pushover or type(loading.standard).revised is Standard.revised:
        return planned
    planning_warnings = dict(planned.group.warnings)
    planned = plan_loading(solve_static(planned).group.loading, planned.refine)
    planned.group.warnings |= planning_warnings
    return planned


def check(planned: Plan, outcome: Outcome) -> None:
    """End each requirement of a `settled` plan on an outcome that was solved elsewhere."""
    if isinstance(outcome, Solution) and planned.loading.standard.revised(outcome):
        reason = "the sections' strengths do not settle with their axial forces"
        outcome.group.warn(planned.loading.label, reason)
        unjudged = [replace(one, reason=reason) if one.judge else one for one in planned.requirements]
        planned = planned._replace(requirements=tuple(unjudged))
    elif isinstance(outcome, Solution):
        _judge(planned, outcome)
    _name_unchecked(planned, outcome)


def _judge(planned: Plan, solution: Solution) -> None:
    judges = {one.judge: one.judges_failure for one in planned.requirements if one.judge}
    for judge, judges_failure in judges.items():
        if not solution.failure or (judges_failure and solution.pushed and not solution.failure.stalled):
            judge(solution, _solve_unchecked)
    if not solution.failure:
        planned.loading.standard.review(solution)


def _name_unchecked(planned: Plan, outcome: Outcome) -> None:
    for one in planned.requirements:
        if outcome.checks.keys().isdisjoint(one.checks):
            outcome.not_checked[f"{one.subject} is not checked: {one.reason}."] = None


def _solve_unchecked(loading: Loading) -> Solution:
    return methods.solve_static(plan_loading(loading)._replace(requirements=()))

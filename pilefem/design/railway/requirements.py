"""All that the railway standard asks of an analysis. The judges are imported late, as they load Numba."""

from collections.abc import Iterator
from functools import partial

from pilefem.case import Modal, PhcSection, PipeSection, RailwayCheck, SteelPipe
from pilefem.design.railway import omissions
from pilefem.design.railway.demand import demand_of
from pilefem.design.shared.coverage import unjudged
from pilefem.design.shared.sections import require_corners, sections_in_use
from pilefem.foundation.recovery.solution import Solution
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Progress, Requirement, Solve
from pilefem.standards.ground import has_reduced_layer

_PILES = ("pile_damage", "worst_pile_damage")


def requirements(group: Group) -> list[Requirement]:
    loading = group.loading
    if isinstance(loading.analysis, Modal):
        return []
    if not isinstance(check := loading.check, RailwayCheck):
        return [*unjudged(loading), *(omissions.of_the_case(loading) if group.piles else ())]
    loading.checked_sign()
    require_corners(group, '"rc-circle" or "steel-pipe"')
    _warn_of_idle_keys(group, check)
    own = _in_moving_ground if loading.loads[-1].ground_displacement else _under_inertia
    return [*own(group, check), *omissions.of_the_case(loading)]


def _warn_of_idle_keys(group: Group, check: RailwayCheck) -> None:
    case = group.loading.case
    key = f"{group.loading.key}.check"
    hollow = any(isinstance(one, SteelPipe | PipeSection | PhcSection) for one in sections_in_use(case))
    if check.filled_hinges and not hollow:
        group.warn(f"{key}.filled_hinges", "changes nothing, as no pile is a steel pipe or a PHC pile")
    if check.spreading and not has_reduced_layer(case.ground):
        group.warn(f"{key}.spreading", "changes nothing, as no layer has DE below 1")


def _in_moving_ground(group: Group, check: RailwayCheck) -> Iterator[Requirement]:
    """A push that moves the ground is applied as it is, and only its piles are checked."""

    def judge(solution: Solution, solve: Solve) -> None:
        from pilefem.design.railway.moving_ground import judge_moving_ground

        judge_moving_ground(solution, check)

    yield Requirement("The piles' damage", _PILES, judge, judges_failure=True)
    yield from omissions.of_the_piles(group, ground_moves=True)


def _under_inertia(group: Group, check: RailwayCheck) -> Iterator[Requirement]:
    demand = demand_of(group, check)

    def push(solution: Solution, progress: Progress) -> None:
        from pilefem.design.railway.verdict import RailwayPushover

        RailwayPushover(solution, demand).push(progress)

    def judge(solution: Solution, solve: Solve) -> None:
        from pilefem.design.railway.verdict import RailwayPushover

        RailwayPushover(solution, demand).judge(solve)

    judged = partial(Requirement, judge=judge, judges_failure=True)
    yield judged("The foundation's stability", ("stability",), push=push)
    yield judged("The piles' damage", _PILES)
    pier = group.loading.case.pier
    if pier and (pier.hinge or pier.section.bending):
        reason = "no response is reached, or its table has no corner of yield"
        yield judged("The pier's damage", ("pier_damage",), reason=reason)
    else:
        yield Requirement("The pier's damage", ("pier_damage",), reason="no hinge or bending table gives its corners")
    if demand.movement:
        yield judged("The ground-displacement method", ("moving_ground_pile_damage",))
    yield from omissions.of_the_piles(group, ground_moves=bool(demand.movement))
    yield from omissions.under_inertia(demand)

"""What the railway standard asks of a pushover with a check. The judges are imported late, as they load Numba."""

from typing import TYPE_CHECKING

from pilefem.case import RailwayCheck
from pilefem.design.railway.demand import demand_of
from pilefem.design.shared.sections import require_corners
from pilefem.foundation.recovery.solution import Solution
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Progress, Requirement, Solve

if TYPE_CHECKING:
    from pilefem.foundation.solve.static import FiniteElements


def requirements(group: Group, check: RailwayCheck) -> list[Requirement]:
    """A push that moves the ground is applied as it is, and only its piles are checked."""
    group.loading.checked_sign()
    require_corners(group, '"rc-circle" or "steel-pipe"')
    demand = demand_of(group, check)

    def in_moving_ground(solution: Solution, solve: Solve) -> None:
        from pilefem.design.railway.verdict import judge_moving_ground

        judge_moving_ground(solution, demand)

    def push(solution: "FiniteElements", progress: Progress) -> None:
        from pilefem.design.railway.verdict import RailwayPushover

        RailwayPushover(solution, demand).push(progress)

    def at_response(solution: Solution, solve: Solve) -> None:
        from pilefem.design.railway.verdict import RailwayPushover

        RailwayPushover(solution, demand).judge(solve)

    piles = ("pile_damage", "worst_pile_damage")
    if group.loading.loads[-1].ground_displacement:
        return [Requirement("The piles' damage", piles, in_moving_ground, judges_failure=True)]
    return [
        Requirement("The foundation's stability", ("stability",), at_response, judges_failure=True, push=push),
        Requirement("The piles' damage", piles, at_response, judges_failure=True),
    ]

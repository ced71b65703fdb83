"""The piles in moving ground: lateral spreading, and the combinations of the ground-displacement method."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pilefem.case import GroundDisplacement, Load, RailwayCheck
from pilefem.case.combinations import Part, summed
from pilefem.design.railway.damage import Damage, pile_damage
from pilefem.design.shared.response import by_elements, forgive_failure
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.recovery.damage import largest_deformations
from pilefem.foundation.recovery.solution import Solution
from pilefem.foundation.solve.static import FiniteElements
from pilefem.foundation.standard import Solve
from pilefem.standards import railway
from pilefem.standards.working import Check, Derived

CARRIED = 0.999  # of a combination; on a plateau the response's own load is only just carried


class Combined(NamedTuple):
    """One combination's factors, the footing's `sway`, and the worst of the piles, in kN and m."""

    inertia: float
    ground: float
    sway: float
    curvature: float
    damage_level: int
    ok: bool
    max_axial: float
    min_axial: float
    shear: float
    moment: float


def judge_moving_ground(solved: Solution, check: RailwayCheck) -> None:
    """Checks the piles under a push that itself moves the ground."""
    solution = by_elements(solved)
    damage = _damage(solution, check)
    solution.checks |= damage.checks
    solution.working += damage.working
    solution.method_summary["railway"] = {"performance": check.performance, "damage_levels": damage.levels}
    forgive_failure(solution, "see its checks")


def judge_combinations(
    solution: FiniteElements,
    combinations: tuple[railway.Combination, ...],
    response_factor: float,
    movement: GroundDisplacement,
    solve: Solve,
) -> list[Combined]:
    """Adds the worst of each check. Each combination is a model of its own, as moving ground changes the rows' limits.

    `response_factor` is that of the push at the response.
    """
    rows = []
    assessments = {}
    for one in combinations:
        other = by_elements(solve(_together(solution.loading, response_factor * one.inertia, one.ground, movement)))
        other.group.warnings = solution.group.warnings
        damage = _damage(other, solution.loading.check)
        assessments[f"{one.inertia:.3g} Ra + {one.ground:.3g} Rg"] = railway.Assessment(damage.checks, ())
        rows.append(_row(one, other, damage))
    worst = railway.governing(assessments)
    if "load_carried" in worst:
        # In a mechanism the curvatures are as large as the last step happens to make them.
        worst = {"load_carried": worst["load_carried"]}
    for name, (combination, check) in worst.items():
        solution.checks[f"moving_ground_{name}"] = check
        solution.working.append(
            Derived(f"moving_ground_{name}", check.demand, check.unit, f"worst under {combination}")
        )
    return rows


def _together(loading: Loading, inertia: float, ground: float, movement: GroundDisplacement) -> Loading:
    """The push and the ground's movement, each times its factor, as one load without a check."""
    assert loading.pushover
    *held, push = loading.loads
    name = loading.load_names[-1]
    moved = Load(direction=push.direction, ground_displacement=movement)
    load = summed([Part(name, inertia, push), Part(name, loading.checked_sign() * ground, moved)], push.direction)
    return replace(loading, analysis=loading.pushover.model_copy(update={"check": None}), loads=(*held, load))


def _last_step(solution: FiniteElements) -> int:
    path = solution.path
    return path.failure.step if path.failure else len(path) - 1


def _damage(solution: FiniteElements, check: RailwayCheck) -> Damage:
    piles, _ = largest_deformations(solution.frame, solution.path, _last_step(solution))
    found = pile_damage(solution.group, piles, solution.state(), check)
    if failure := solution.path.failure:
        carried = failure.factor if solution.pushed else 0.0
        if carried < CARRIED:
            found.checks["load_carried"] = Check(1.0, carried, "")
    return found


def _row(factors: railway.Combination, solution: FiniteElements, damage: Damage) -> Combined:
    piles = solution.state().piles

    def largest(name: str) -> float:
        return float(max(np.hypot(*pile.profile[name].T).max() for pile in piles))

    return Combined(
        inertia=factors.inertia,
        ground=factors.ground,
        sway=float(solution.series("sway")[_last_step(solution)]),
        curvature=damage.checks["worst_pile_damage"].demand,
        damage_level=max(damage.levels),
        ok=all(check.ok for check in damage.checks.values()),
        max_axial=float(max(pile.axial for pile in piles)),
        min_axial=float(min(pile.axial for pile in piles)),
        shear=largest("shear"),
        moment=largest("moment"),
    )

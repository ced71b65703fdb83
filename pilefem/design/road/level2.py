"""The road bridge code's level 2 verdict on a solved pushover: the reserve to yield, or the energy rule's response."""

import math

from femcore.arrays import Array
from femcore.path import continued
from pilefem.case import DesignCheck
from pilefem.design.road.level2_limits import Limits
from pilefem.design.road.level2_shear import shear_check
from pilefem.design.shared.response import forgive_failure, push_to_response, response_on
from pilefem.foundation.recovery.state import State
from pilefem.foundation.solve.static import FiniteElements
from pilefem.standards import road
from pilefem.standards.working import Check

# A foundation that does not yield under its push is pushed on, up to this factor, to find its reserve.
FARTHEST = 3.0
STAGES = 5  # of that further push, which ends with the stage in which it yields


def judge(solution: FiniteElements, limits: Limits) -> None:
    """Adds the checks, and the state that they are made in. It ends early only beside a check that fails."""
    if limits.flow:
        _judge_flow(solution, limits)
        return
    push = solution.loading.pushover
    point = solution.yield_point()
    assert push and isinstance(push.check, DesignCheck) and push.kh  # noqa: PT018
    solution.working += [limits.ductility, limits.rotation] if limits.response else [limits.rotation]
    solution.working += filter(None, (limits.response, limits.displacement))
    path = solution.path
    ductility = 1.0
    if not limits.response:
        factor, _ = _at_yield(solution, solution.loading.vector("sway"))
        solution.checks["yield"] = Check(push.kh, push.kh * factor, "")
        if solution.failure or not solution.checks["yield"].ok:
            forgive_failure(solution, "the check fails")
            return
    elif point:
        start = limits.sign * solution.series("top_sway")[solution.steps().start]
        khy = push.kh * point.factor
        decimals = push.check.khy_decimals
        try:
            rule = road.energy_response(
                limits.response.value, khy, start, limits.sign * point.top_sway, decimals, limits.second_slope
            )
        except road.NoResponse as error:
            solution.group.warn(f"{solution.loading.key}.check", str(error))
            solution.checks["yield"] = Check(push.kh, khy, "")
            if solution.failure or khy < push.kh:
                forgive_failure(solution, "the check fails")
                return
        else:
            solution.working += rule
            path = push_to_response(solution, limits.sign * rule.top_sway.value)
            ductility = rule.ductility.value
        if path.failure:
            solution.checks["ductility"] = Check(ductility, limits.ductility.value, "")
            return
    elif solution.failure:
        # The soil gives way before any condition of yield is met, so the energy rule has nothing to start from.
        solution.checks["yield"] = Check(push.kh, push.kh * solution.failure.factor, "")
        forgive_failure(solution, "the check fails")
        return
    solution.response = response_on(solution, path, ductility)
    solution.checks |= _checks(limits, ductility, solution.response.state)


def _checks(limits: Limits, ductility: float, state: State) -> dict[str, Check]:
    """The checks that are made in the state of the response."""
    sway, _, rotation, cross_sway, cross_rotation, _ = state.footing.tolist()
    found = {
        "ductility": Check(ductility, limits.ductility.value, ""),
        "rotation": Check(math.hypot(rotation, cross_rotation), limits.rotation.value, "rad"),
    }
    if not limits.response:
        del found["ductility"]
    if limits.displacement:
        found["displacement"] = Check(math.hypot(sway, cross_sway), limits.displacement.value, "m")
    if limits.shear:
        found["shear"] = shear_check(limits.shear, state)
    return found


def _at_yield(solution: FiniteElements, vector: Array) -> tuple[float, float]:
    """The push's factor and a movement of the footing at yield, past the push's end if need be.

    Where there is no yield even then, they are those of the most that was carried.
    """
    path = solution.path
    push = solution.loads[-1]
    found = solution.yield_on(path)
    if not (found or path.failure):
        solution.state()  # it is read now, while the system is at that step
        path = continued(path)
        reached = float(path.factors(push)[-1])
        steps = round((FARTHEST - 1) * (solution.steps_for(50) or 0) / STAGES)
        for stage in range(1, STAGES + 1):
            path.apply(push, reached + max(FARTHEST - reached, 0.0) * stage / STAGES, steps=steps)
            if (found := solution.yield_on(path)) or path.failure:
                break
    factors = path.factors(push)
    movement = path.movement(solution.frame.slab.node, vector)[:, 0]
    if found:
        return found.event.of(factors), found.event.of(movement)
    most = int(factors.argmax())
    return float(factors[most]), float(movement[most])


def _judge_flow(solution: FiniteElements, limits: Limits) -> None:
    """Lateral spreading: the displacement of the footing's top, against a multiple of that at yield, and shear."""
    loading = solution.loading
    assert limits.flow and loading.pushover  # noqa: PT018
    if solution.failure:
        solution.checks["spreading_load"] = Check(1.0, solution.failure.factor, "")
        forgive_failure(solution, "the check fails")
    else:
        height = loading.pushover.top_height or loading.case.footing.thickness or 0.0
        top = loading.vector("sway") + height * loading.vector("rotation")
        moved = float(solution.path.movement(solution.frame.slab.node, top)[-1, 0])
        _, at_yield = _at_yield(solution, top)
        solution.checks["displacement"] = Check(abs(moved), limits.flow.value * abs(at_yield), "m")
        solution.working.append(limits.flow)
        if limits.shear:
            solution.checks["shear"] = shear_check(limits.shear, solution.state())

"""The road bridge code's level 2 verdict on a solved pushover: the reserve to yield, or the energy rule's response."""

import analyses
import femcore
from femcore.arrays import Array
from pilefem.case import DesignCheck
from pilefem.design.road import verdict
from pilefem.foundation.recovery.solution import Response
from pilefem.foundation.solve.static import FiniteElements
from pilefem.standards import road
from pilefem.standards.working import Check

# A foundation that does not yield under its push is pushed on, up to this factor, to find its reserve.
FARTHEST = 3.0


def judge(solution: FiniteElements, limits: verdict.Limits) -> None:
    """Adds the checks, and the state that they are made in."""
    if limits.flow:
        _judge_flow(solution, limits)
        return
    push, point = solution.loading.pushover, solution.yield_point()
    assert push and isinstance(push.check, DesignCheck) and push.kh  # noqa: PT018
    solution.working += [limits.ductility, limits.rotation] if limits.response else [limits.rotation]
    solution.working += filter(None, (limits.response, limits.displacement))
    path, ductility = solution.path, 1.0
    if not limits.response:
        solution.checks["yield"] = Check(push.kh, push.kh * _at_yield(solution, solution.loading.vector("sway"))[0], "")
        if point or solution.failure:
            forgive_failure(solution, "the check fails")
            return
    elif point:
        start = limits.sign * solution.series("top_sway")[solution.steps().start]
        khy, decimals = push.kh * point.factor, push.check.khy_decimals
        try:
            rule = road.energy_response(
                limits.response.value, khy, start, limits.sign * point.top_sway, decimals, limits.second_slope
            )
        except road.NoResponse as error:
            solution.group.warn(f"{solution.loading.key}.check", str(error))
            solution.checks["yield"] = Check(push.kh, khy, "")
            return
        solution.working += rule
        path, ductility = push_to_response(solution, limits.sign * rule.top_sway.value), rule.ductility.value
        if path.failure:
            solution.checks["ductility"] = Check(ductility, limits.ductility.value, "")
            return
    elif solution.failure:
        return
    solution.response = response_on(solution, path, ductility)
    solution.checks |= verdict.checks(limits, ductility, solution.response.state)


def push_to_response(solution: FiniteElements, top_sway: float) -> femcore.Path:
    """A path that ends at this top sway (m), which may lie past the end of the curve. If it fails, so does a check."""
    start, sign = solution.steps().start, 1.0 if top_sway > 0 else -1.0
    beyond = (sign * solution.series("top_sway")[start:] >= sign * top_sway).nonzero()[0]
    path = solution.path.branch(start + max(int(beyond[0]) - 1, 0) if len(beyond) else -1)
    control = solution.frame.reading("top_sway")
    if path.apply(solution.loads[-1], top_sway, steps=1 if len(beyond) else 200, control=control):
        # The rule is there for just this: a foundation may be weaker than the load if it is ductile.
        forgive_failure(solution, "its ductility is counted on")
    else:
        reason = f"the foundation collapses before its top sways the {abs(top_sway):.4g} m of the response"
        solution.group.warn(f"{solution.loading.key}.check", reason)
        solution.checks["collapse"] = Check(abs(top_sway), float((sign * solution.series("top_sway", path)).max()), "m")
    return path


def response_on(solution: FiniteElements, path: femcore.Path, ductility: float) -> Response:
    factor, top_sway = path.factors(solution.loads[-1])[-1], solution.series("top_sway", path)[-1]
    return Response(float(factor), ductility, float(top_sway), solution.recovery.state(path))


def forgive_failure(solution: FiniteElements, because: str) -> None:
    """Where a check speaks for it, a push that is not carried in full is a result with a warning."""
    if failure := solution.failure:
        carried = f"{failure.factor:.4g} of the push, where {failure.cause}"
        solution.group.warn(solution.loading.label, f"the foundation carries only {carried}; {because}")
        solution.failure = None


def _at_yield(solution: FiniteElements, vector: Array) -> tuple[float, float]:
    """The push's factor and a movement of the footing at yield, past the push's end if need be.

    Where there is no yield even then, they are those of the most that was carried.
    """
    path, push = solution.path, solution.loads[-1]
    if not (solution.yield_on(path) or path.failure):
        path = femcore.Path(path.system, solution.gauges)
        solution.hold(path)
        analyses.pushover(path, push, steps=round(FARTHEST * (solution.steps_for(50) or 0)), to=FARTHEST)
    factors, movement = path.factors(push), path.movement(solution.frame.slab.node, vector)[:, 0]
    if found := solution.yield_on(path):
        return found[0].of(factors), found[0].of(movement)
    most = int(factors.argmax())
    return float(factors[most]), float(movement[most])


def _judge_flow(solution: FiniteElements, limits: verdict.Limits) -> None:
    """Lateral spreading: the displacement of the footing's top, against a multiple of that at yield."""
    loading = solution.loading
    assert limits.flow and loading.pushover  # noqa: PT018
    if solution.failure:
        solution.checks["spreading_load"] = Check(1.0, solution.failure.factor, "")
        forgive_failure(solution, "the check fails")
    elif solution.group.footing_push is not None:
        height = loading.pushover.top_height or loading.case.footing.thickness or 0.0
        top = loading.vector("sway") + height * loading.vector("rotation")
        moved, at_yield = (
            float(solution.path.movement(solution.frame.slab.node, top)[-1, 0]),
            _at_yield(solution, top)[1],
        )
        solution.checks["displacement"] = Check(abs(moved), limits.flow.value * abs(at_yield), "m")
        solution.working.append(limits.flow)

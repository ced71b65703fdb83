"""Taking a solved pushover on to the response that a standard's method asks for."""

import numpy as np

import femcore
from femcore.arrays import Array
from pilefem.foundation.recovery.collapse import failure_of
from pilefem.foundation.recovery.solution import Response, Solution
from pilefem.foundation.solve.static import FiniteElements
from pilefem.standards.working import Check

KEPT, AT_ONCE = 0.8, 0.02  # a load that falls below this share, within this share of the sway, has snapped


def by_elements(solution: Solution) -> FiniteElements:
    """A pushover's solution, which is always one by finite elements."""
    assert isinstance(solution, FiniteElements)
    return solution


def push_to_response(solution: FiniteElements, top_sway: float) -> femcore.Path:
    """A path that ends at this top sway (m), which may lie past the end of the curve. If it fails, so does a check."""
    solution.state()  # it is read now, while the system is at that step
    start = solution.steps().start
    sign = 1.0 if top_sway > 0 else -1.0
    beyond = (sign * solution.series("top_sway")[start:] >= sign * top_sway).nonzero()[0]
    path = solution.path.branch(start + max(int(beyond[0]) - 1, 0) if len(beyond) else -1)
    control = solution.frame.reading("top_sway")
    if path.apply(solution.loads[-1], top_sway, steps=1 if len(beyond) else 200, control=control):
        # The rule is there for just this: a foundation may be weaker than the load if it is ductile.
        forgive_failure(solution, "its ductility is counted on")
    elif (failure := failure_of(solution.frame, path)) and failure.stalled:
        solution.failure = failure
        return path
    sways = sign * solution.series("top_sway", path)[start:]
    # It is chance whether a path can be followed on past a snap, so the snap counts first.
    collapse = snap_sway(sways, abs(path.factors(solution.loads[-1])[start:]))
    if collapse is None and path.failure:
        collapse = float(sways.max())
    if collapse is not None:
        reason = f"the foundation collapses before its top sways the {abs(top_sway):.4g} m of the response"
        solution.group.warn(f"{solution.loading.key}.check", reason)
        solution.checks["collapse"] = Check(abs(top_sway), collapse, "m")
    return path


def snap_sway(sways: Array, factors: Array) -> float | None:
    """The sway (m) at which much of the load is lost at once, if it is."""
    furthest = np.maximum.accumulate(sways)
    for step in np.flatnonzero(factors < KEPT * np.maximum.accumulate(factors)):
        since = furthest.searchsorted((1 - AT_ONCE) * furthest[step])
        if factors[step] < KEPT * factors[since : step + 1].max():
            # Past the peak it is chance which pile softens first, so a peak close by is the surer place.
            at_peak = sways[factors[:step].argmax()]
            return float(at_peak if at_peak > KEPT * furthest[step] else furthest[since])
    return None


def response_on(solution: FiniteElements, path: femcore.Path, ductility: float) -> Response:
    factor = path.factors(solution.loads[-1])[-1]
    top_sway = solution.series("top_sway", path)[-1]
    state = solution.state() if path is solution.path else solution.recovery.state(path)
    return Response(float(factor), float(ductility), float(top_sway), state)


def forgive_failure(solution: FiniteElements, because: str) -> None:
    """Where a check speaks for it, a push that is not carried in full is a result with a warning."""
    if (failure := solution.failure) and not failure.stalled:
        carried = f"{failure.factor:.4g} of the push, where {failure.cause}"
        solution.group.warn(solution.loading.label, f"the foundation carries only {carried}; {because}")
        solution.failure = None

"""Steps an OpenSees model through a static analysis or a pushover."""

from collections.abc import Callable

import openseespy.opensees as ops

from validation.opensees.case import Table, direction_of, stages_of
from validation.opensees.model import add_ground_movement, add_load, build
from validation.opensees.results import footing_motion, pile_results, require_planar

MOST_HALVINGS = 8


def solve(case: Table, analysis: Table, element_length: float, steps: int) -> Table:
    """The results under the keys of pilefem's summary. Each stage takes `steps` equal steps."""
    hold, push = stages_of(case, analysis)
    if "ground_displacement" in hold:
        raise ValueError("ground displacement is modelled in the scaled load only")
    direction = direction_of(push)
    model = build(case, analysis, element_length)

    def by_load(size: float) -> None:
        ops.integrator("LoadControl", size)

    def by_sway(size: float) -> None:
        ops.integrator("DisplacementControl", model.footing, 1, size)

    # The held load rises while the pseudo-time runs from -1 to 0. From there the pseudo-time is the push's factor.
    add_load(model, hold, times=[-1.0, 0.0, 1e3], factors=[0.0, 1.0, 1.0])
    add_load(model, push, times=[-1.0, 0.0, 1e3], factors=[0.0, 0.0, 1e3])
    add_ground_movement(model, push)
    choose_solver()
    ops.setTime(-1.0 if hold else 0.0)
    by_load(1 / steps)
    for _ in range(steps if hold else 0):
        advance(by_load, 1 / steps)

    factors, motions = [0.0], [footing_motion(model, direction)]
    control, size = by_load, 1 / steps
    if analysis.get("control") == "sway":
        if push.get("direction", 0.0) or "ground_displacement" in push:
            raise ValueError("sway is controlled along x only, in still ground")
        control, size = by_sway, (analysis["target"] - motions[0]["sway"]) / steps
        control(size)
    for _ in range(steps):
        advance(control, size)
        factors.append(ops.getTime())
        motions.append(footing_motion(model, direction))

    piles = [pile_results(pile, direction) for pile in model.piles]
    if analysis.get("coupling") != "independent":
        require_planar(piles)
    curve = {"factor": factors} | {key: [motion[key] for motion in motions] for key in ("sway", "rotation")}
    return {"footing": motions[-1], "piles": piles, "curve": curve, "factor": factors[-1], "peak_factor": max(factors)}


def choose_solver() -> None:
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("SparseSYM")
    ops.test("NormDispIncr", 1e-8, 30)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")


def advance(control: Callable[[float], None], size: float, halvings: int = 0) -> None:
    """One step, halved where Newton fails. A new integrator makes OpenSees renumber, so it is set only then."""
    if ops.analyze(1) == 0:
        return
    if halvings == MOST_HALVINGS:
        raise RuntimeError(f"OpenSees found no equilibrium beyond pseudo-time {ops.getTime():.4f}")
    control(size / 2)
    for _ in range(2):
        advance(control, size / 2, halvings + 1)
    control(size)

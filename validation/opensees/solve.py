"""Steps an OpenSees model through a static analysis, a pushover or a load history."""

from collections.abc import Callable

import openseespy.opensees as ops

from validation.opensees.case import Table, direction_of, stages_of
from validation.opensees.model import Model, add_ground_movement, add_load, build
from validation.opensees.results import footing_motion, pile_results, require_uncoupled

MOST_HALVINGS = 8
GROUND_MOVEMENTS = {"ground_displacement", "ground_settlement"}


def solve(case: Table, analysis: Table, element_length: float, steps: int) -> Table:
    """The results under the keys of pilefem's summary. Each stage, and each leg of a history, takes `steps` steps."""
    hold, push = stages_of(case, analysis)
    direction = direction_of(push)
    model = build(case, analysis, element_length)
    ops.remove("loadPattern", apply_hold(model, hold, steps))
    add_load(model, push)
    add_ground_movement(model, push)
    choose_static()

    def by_sway(size: float) -> None:
        ops.integrator("DisplacementControl", model.footing, 1, size)

    control, targets = by_load, [1.0]
    if analysis.get("control") == "sway":
        if push.get("direction", 0.0) or GROUND_MOVEMENTS & push.keys():
            raise ValueError("sway is controlled along x only, in still ground")
        control, targets = by_sway, analysis.get("targets") or [analysis["target"]]
    states = [footing_motion(model, direction) | {"factor": 0.0}]
    for target in targets:
        size = (target - states[-1]["sway" if control is by_sway else "factor"]) / steps
        control(size)
        for _ in range(steps):
            advance(control, size)
            states.append(footing_motion(model, direction) | {"factor": ops.getTime()})

    piles = [pile_results(pile, direction) for pile in model.piles]
    if analysis.get("coupling") != "independent":
        for pile, results in zip(model.piles, piles, strict=True):
            require_uncoupled(pile, results["profile"])
    curve = {key: [state[key] for state in states] for key in states[0]}
    return {
        "footing": states[-1],
        "piles": piles,
        "curve": curve,
        "turns": states[steps::steps],
        "factor": curve["factor"][-1],
        "peak_factor": max(curve["factor"]),
    }


def apply_hold(model: Model, hold: Table, steps: int) -> int:
    """Leaves the held load on, at time 0 and with no analysis set. Returns the pattern that keeps the ground still."""
    if GROUND_MOVEMENTS & hold.keys():
        raise ValueError("ground movement is modelled in the scaled load only")
    still_ground = add_ground_movement(model, {})
    if hold:
        add_load(model, hold)
        choose_static()
        by_load(1 / steps)
        for _ in range(steps):
            advance(by_load, 1 / steps)
        ops.loadConst("-time", 0.0)
        ops.wipeAnalysis()
    return still_ground


def by_load(size: float) -> None:
    ops.integrator("LoadControl", size)


def choose_static() -> None:
    choose_solver()
    by_load(0.0)
    ops.analysis("Static")


def choose_solver() -> None:
    ops.constraints("Transformation")
    ops.numberer("RCM")
    # SparseSYM gives wrong modes with these constraints, and fails on a grillage.
    ops.system("ProfileSPD")
    ops.test("NormDispIncr", 1e-8, 30)
    ops.algorithm("Newton")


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

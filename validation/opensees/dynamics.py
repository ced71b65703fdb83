"""Natural periods and time histories of a pier on vertical piles, in the plane of x and z."""

import math

import numpy as np
import openseespy.opensees as ops

from validation.opensees.case import GRAVITY, Table, plan_vector, stages_of
from validation.opensees.laws import tags
from validation.opensees.model import Model, PileModel, build
from validation.opensees.results import breaks_of, footing_motion
from validation.opensees.solve import MOST_HALVINGS, apply_hold, choose_solver, choose_static

HOLD_STEPS = 10


def add_masses(case: Table, model: Model) -> int:
    """Lumps the masses, leaving out y so that every mode lies in the plane. Returns how many freedoms have mass."""
    weights = {model.footing: case["footing"].get("weight", 0.0), model.top: case["pier"]["top_weight"]}
    masses = {node: (weight / GRAVITY, weight / GRAVITY) for node, weight in weights.items()}
    for pile in model.piles:
        if pile.pile.axis[:2].any() or pile.pile.head[1] or pile.pile.type["axial"]["model"] != "head-spring":
            raise ValueError("dynamics is modelled for vertical head-spring piles on the x axis")
        each = np.diff(pile.mesh.distances) * [section.get("mass", 0.0) for section in pile.mesh.sections]
        lumped = np.convolve(each, [0.5, 0.5])
        masses |= {node: (mass, 0.0) for node, mass in zip(pile.nodes, lumped, strict=True)}
        masses[pile.nodes[0]] = (lumped[0], each.sum())
    for node, (across, upright) in masses.items():
        ops.mass(node, float(across), 0.0, float(upright), 0.0, 0.0, 0.0)
    return int(np.count_nonzero(list(masses.values())))


def solve_modes(case: Table, analysis: Table, element_length: float) -> Table:
    if analysis.get("direction") != 0:
        raise ValueError("modes are modelled with direction = 0")
    model = build(case, analysis, element_length)
    # ARPACK needs twice as many freedoms with mass as modes.
    count = min(3, add_masses(case, model) // 2)
    apply_hold(model, stages_of(case, analysis)[0], HOLD_STEPS)
    choose_static()
    return {"periods": (2 * math.pi / np.sqrt(ops.eigen(count))).tolist()}


def add_shaking(analysis: Table) -> tuple[float, int]:
    """Adds the damping, and the record, in s and m/s2, along x. Returns the record's interval and how many it has."""
    first, second = (2 * math.pi / period for period in analysis["damping"]["periods"])
    on_stiffness = 2 * analysis["damping"]["ratio"] / (first + second)
    ops.rayleigh(on_stiffness * first * second, 0.0, on_stiffness, 0.0)
    times, values = np.loadtxt(analysis["motion"]["file"], delimiter=",", skiprows=1, unpack=True)
    interval, tag = float(times[1] - times[0]), next(tags)
    ops.timeSeries("Path", tag, "-dt", interval, "-values", *(values * analysis["motion"].get("scale", 1.0)).tolist())
    ops.pattern("UniformExcitation", tag, 1, "-accel", tag)
    return interval, len(times) - 1


def solve_history(case: Table, analysis: Table, element_length: float, substeps: int) -> Table:
    """Newmark's average acceleration, with each interval of the record cut into `substeps`."""
    model = build(case, analysis, element_length)
    add_masses(case, model)
    apply_hold(model, stages_of(case, analysis)[0], HOLD_STEPS)
    interval, count = add_shaking(analysis)
    choose_solver()
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")

    motions, moments = [], []
    for _ in range(count * substeps):
        advance(interval / substeps)
        motions.append(footing_motion(model, plan_vector(0.0)))
        moments.append([moments_at_breaks(pile) for pile in model.piles])
    envelopes = [np.abs(history).max(axis=0) for history in zip(*moments, strict=True)]
    return {
        "peak": {key: max(abs(motion[key]) for motion in motions) for key in ("sway", "top_sway", "rotation")},
        "piles": [
            {"envelope": {"distance": [0.0, *breaks_of(pile)[:-1]], "moment": envelope}}
            for pile, envelope in zip(model.piles, envelopes, strict=True)
        ],
    }


def moments_at_breaks(pile: PileModel) -> list[float]:
    """At the head and each break above the tip. These are the section's own moments, with no viscous part."""
    inner = [(ops.eleForce(pile.beams[i], 5) - ops.eleForce(pile.beams[i - 1], 11)) / 2 for i in pile.mesh.breaks[:-1]]
    return [ops.eleForce(pile.beams[0], 5), *inner]


def advance(duration: float, halvings: int = 0) -> None:
    if ops.analyze(1, duration) == 0:
        return
    if halvings == MOST_HALVINGS:
        raise RuntimeError(f"OpenSees found no equilibrium beyond {ops.getTime():.4f} s")
    for _ in range(2):
        advance(duration / 2, halvings + 1)

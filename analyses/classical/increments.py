"""Bringing the footing into equilibrium, in increments of load where anything is nonlinear."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from .footing import Footing, State
from .joint import Array
from .line_search import line_search
from .shaft import NotConverged

_TOLERANCE = 1e-8
_ITERATIONS = 40
_STEPS = 10
_MOST_STEPS = 1000
_LEAST_STEP = 1e-4


@dataclass(frozen=True)
class Reached:
    """The last state in equilibrium. `failure` says why `factor` fell short of 1."""

    state: State
    factor: float
    failure: str | None = None


def apply_load(footing: Footing, components: Array) -> Reached:
    """Raise the six load components together, from nothing to their full value."""
    load = np.concatenate([components, np.zeros(footing.size - 6)])
    at_rest = footing.state(np.zeros(footing.size))
    basis, supported = footing.freedoms(at_rest, load)
    if not supported:
        return Reached(at_rest, 0.0, "the load acts on a motion of the footing that no pile resists")
    yields = any(joint and joint.rotations for joint in footing.joints)
    if not yields and all(pile.in_linear_soil for pile in footing.group.piles):
        return Reached(footing.state(basis @ (basis.T @ load)), 1.0)
    reached, memory = _in_steps(footing, basis, at_rest, load, _STEPS)
    # The size of the steps matters only as far as a joint has unloaded or changed direction.
    # The error they leave is of the order of memory / steps.
    steps = min(math.ceil(2000 * memory), _MOST_STEPS)
    return _in_steps(footing, basis, at_rest, load, steps)[0] if steps > _STEPS else reached


def _in_steps(footing: Footing, basis: Array, state: State, load: Array, steps: int) -> tuple[Reached, float]:
    factor = 0.0
    step = 1 / steps
    memory = 0.0
    rate = np.zeros(footing.size)
    just_cut = False
    while factor < 1:
        target = 1.0 if factor + step > 1 - 1e-9 else factor + step
        try:
            new = _balance(footing, basis, state, state.unknowns + rate * (target - factor), target * load)
        except NotConverged:
            if step <= _LEAST_STEP * max(factor, 1e-6):
                return Reached(state, factor, "the soil and the head joints can carry no more"), memory
            step = (target - factor) / 2
            just_cut = True
            continue
        rate = (new.unknowns - state.unknowns) / (target - factor)
        factor = target
        state = new
        memory = max(memory, _memory(footing, new))
        step = step if just_cut else min(2 * step, 1 / steps)
        just_cut = False
        if any(head.shape.softened for head in state.heads):
            return Reached(state, factor, "the soil's reaction has passed its peak"), 0.0
    return Reached(state, 1.0), memory


def _balance(footing: Footing, basis: Array, committed: State, guess: Array, load: Array) -> State:
    """Newton's method in the coordinates of `basis`, where the stiffness at rest is the identity."""

    def part_way(start: State, step: Array, fraction: float) -> tuple[float, State]:
        trial = footing.state(start.unknowns + fraction * step, committed, start)
        return float(step @ (trial.force - load)), trial

    state = footing.state(guess, committed, committed)
    size = float(np.linalg.norm(basis.T @ load))
    for _ in range(_ITERATIONS):
        turn, shift = _movement(footing, state.unknowns)
        if max(turn, shift) > 1:
            break
        residual = basis.T @ (load - state.force)
        if np.linalg.norm(residual) <= _TOLERANCE * size:
            return state
        # A trace of the stiffness at rest keeps a mechanism solvable; the step along it is then cut to size.
        step = basis @ np.linalg.solve(basis.T @ state.tangent @ basis + 1e-12 * np.eye(len(residual)), residual)
        step /= max(1.0, max(_movement(footing, step)) / max(3 * turn, 3 * shift, 0.01))
        state = line_search(partial(part_way, state, step), float(step @ (state.force - load)))
    raise NotConverged


def _movement(footing: Footing, unknowns: Array) -> tuple[float, float]:
    """The largest rotation (rad), and the largest translation over the longest pile. Past 1, the group has failed."""
    return float(np.abs(unknowns[3:]).max()), float(np.abs(unknowns[:3]).max()) / footing.reach


def _memory(footing: Footing, state: State) -> float:
    """How far, as a fraction, any joint's moment lies from that of a joint turned straight to the same rotation."""
    worst = 0.0
    for joint, head in zip(footing.joints, state.heads, strict=True):
        if joint and joint.rotations:
            direct = joint.respond(head.rotation, np.zeros_like(head.slip))[0]
            worst = max(worst, math.dist(direct, head.moment) / max(joint.moments))
    return worst

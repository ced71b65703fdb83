"""Whether an analysis that leaves out P-delta should have had it. Most are cleared by a few sums."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import accumulate

import numpy as np

from pilefem.foundation.actions.kinds import Force
from pilefem.foundation.planning.mesh import Stretch
from pilefem.foundation.planning.plan import Plan
from pilefem.foundation.recovery.solution import Solution
from pilefem.foundation.recovery.state import PileState, State
from pilefem.foundation.springs.records import PileSprings

MATTERS = 0.15  # the share of the buckling load from which P-delta adds more than a sixth to the sway
# A long pile in uniform soil buckles as a cantilever of this many times 1/beta does.
CANTILEVER = math.pi / math.sqrt(8)
_CURE = "set p_delta = true"


def static_doubts(plan: Plan, solution: Solution) -> list[str]:
    """Warnings that P-delta would change a static solution, in the state that is checked."""
    if plan.loading.analysis.p_delta or solution.failure:
        return []
    state = solution.checked_state()
    piles = [pile.axial for pile in state.piles]
    pier = state.pier.axial if state.pier else 0.0
    if sum(piles) + pier <= 1e-6 * sum(map(abs, piles)) and not plan.loading.given_axial:
        return []
    if found := doubts_of_weight(plan, piles, pier):
        return found
    if plan.loading.analysis.type == "load-history":
        return []
    factor = solution.response.factor if solution.response else float(solution.steps().factor[-1])
    if (share := _stability_ratio(plan, state, factor)) < MATTERS:
        return []
    fault = f"P-delta is left out, but the axial forces would add about {share:.0%} to the effect of the sideways load"
    return [f"{fault}; {_cure(plan)}"]


def doubts_of_weight(plan: Plan, piles: Sequence[float], pier: float) -> list[str]:
    """A warning if these axial forces (kN) of piles and pier come near the unloaded foundation's buckling load."""
    if plan.loading.analysis.p_delta or _most_share(plan, piles, pier) < MATTERS:
        return []
    # Imported here because it loads Numba, which a hand method does without.
    from pilefem.foundation.solve.buckling import buckling_under

    found = buckling_under(plan, piles, pier)
    if not found or found.factor * MATTERS > 1:
        return []
    size = f"{1 / found.factor:.0%} of" if found.factor > 0.1 else "many times"
    return [f"P-delta is left out, but the axial forces are {size} those at which it buckles; {_cure(plan)}"]


def _cure(plan: Plan) -> str:
    return _CURE if plan.loading.method == "fe" else f'{_CURE} and method = "fe"'


def _most_share(plan: Plan, piles: Sequence[float], pier: float) -> float:
    """A high estimate of the share of the buckling load, as the sum of those of each way to buckle (Dunkerley)."""
    once = plan.loading.standard.once
    lengths = {one: once(partial(_free_lengths, one, cuts.stretches), "free", one) for one, cuts in plan.cuts.items()}
    free = {springs: length for springs, (length, _) in lengths.items()}
    swaying = {springs: _euler(springs, length) for springs, length in free.items()}
    braced = {springs: _euler(springs, length) for springs, (_, length) in lengths.items()}
    share = 0.0
    if piles:
        # The heads sway all together, but a pile may buckle alone below a head that stays still.
        together = sum(piles) / sum([swaying[springs] for springs in plan.group.piles])
        share = max(
            together, *[force / braced[springs] for springs, force in zip(plan.group.piles, piles, strict=True)]
        )
    if plan.pier and pier > 0:
        springs, _, hinge = plan.pier
        turning = 1 / _rocking_stiffness(plan, free) + (1 / hinge.slopes[0] if hinge else 0.0)
        share += pier / _euler(springs, springs.length) + pier * springs.length * turning
    return share


def _rigidity(springs: PileSprings) -> float:
    return min([part.rigidity for segment in springs.segments for part in (segment, segment.across) if part])


def _euler(springs: PileSprings, length: float) -> float:
    """The buckling load (kN) of a cantilever of this length (m), with the pile's least EI."""
    return max(math.pi**2 * _rigidity(springs) / (2 * length) ** 2, 1e-9)


def _free_lengths(springs: PileSprings, parts: list[Stretch]) -> tuple[float, float]:
    """The lengths (m) of cantilevers that are no stiffer than the pile: with its head free to sway, and braced."""
    ends = [0.0, *[part.end for part in parts]]
    betas = [(part.modulus / (4 * springs.segments[part.segment].rigidity)) ** 0.25 for part in parts]
    decay = [0.0, *accumulate([beta * (part.end - part.start) for beta, part in zip(betas, parts, strict=True)])]
    if decay[-1] < CANTILEVER and springs.tip == "fixed":
        return springs.length, springs.length / 2
    # A short pile tilts as a rigid body, under k L^2 / 12.
    whole = max(decay[-1], 1e-9)
    short = max(1.0, CANTILEVER / whole) * max(1.0, math.sqrt(6) / whole)
    # From the top of each stretch, as far down as it takes the soil to hold the pile.
    reach = (short * (np.interp(np.add(decay, CANTILEVER), decay, ends) - ends)).tolist()
    buried = [length for length, beta, above in zip(reach, betas, decay, strict=False) if beta or above]
    return max(reach), max([reach[0] / (2.0 if springs.pinned_head or springs.joint else 2.8), *buried])


def _rocking_stiffness(plan: Plan, free: dict[PileSprings, float]) -> float:
    """A low estimate of the footing's, in kN m/rad about its weakest axis."""
    case = plan.loading.case
    if case.footing.grillage or case.footing.rotation == "fixed":
        return 1e-9 if case.footing.grillage else math.inf
    total = 1e-9
    if case.footing.bearing and (size := case.footing.size):
        total += case.footing.bearing.kv * max(size) * min(size) ** 3 / 12
    if plan.group.piles:
        places = np.array(plan.loading.heads)
        stiffness = np.array([springs.axial.Kv for springs in plan.group.piles])
        arms = places - stiffness @ places / max(stiffness.sum(), 1e-9)
        total += max(np.linalg.eigvalsh(arms.T * stiffness @ arms)[0], 0.0)
        total += sum([_rigidity(one) / free[one] for one in plan.group.piles if not (one.pinned_head or one.joint)]) / 2
    return total


def _stability_ratio(plan: Plan, state: State, factor: float) -> float:
    """The work of the axial forces through the members' slopes, over that of the sideways load (Rayleigh's quotient).

    It is taken in the shape that was found, so it holds where soil and piles have yielded.
    """
    loading = plan.loading
    works: dict[int, tuple[float, float]] = {}
    leaning = bending = 0.0
    for pile in state.piles:
        if id(pile.profile) not in works:
            works[id(pile.profile)] = _works(pile, 0)
        slopes, work = works[id(pile.profile)]
        leaning += pile.axial * slopes
        bending += work
    forces = np.zeros(6)
    for stage, actions in enumerate(plan.group.actions, 1):
        for action in actions:
            if isinstance(action, Force) and action.at == "footing":
                forces += np.multiply(action.forces, factor if stage == len(loading.loads) else 1.0)
    sway, _, rotation, cross_sway, cross_rotation, twist = (loading.footing_vectors @ forces) * state.footing
    on_footing = sway + rotation + cross_sway + cross_rotation + twist
    in_pier = 0.0
    if pier := state.pier:
        slopes, in_pier = _works(pier, -1)
        leaning += pier.axial * slopes
        on_footing += pier.profile["shear"][-1] @ state.footing[[0, 3]]
        on_footing += pier.profile["moment"][-1] @ state.footing[[2, 4]]
    # Either leaves out something: the piles' own work their rocking, and the footing's whatever acts on the piles.
    work = max(bending, on_footing) + in_pier
    return (
        leaning / work if work > 1e-9 * sum([abs(pile.axial) for pile in (*state.piles, state.pier) if pile]) else 0.0
    )


def _works(shaft: PileState, joint: int) -> tuple[float, float]:
    """The integral of the slope squared (m), and the work (kN m) in the member, its soil and the `joint` at one end."""
    profile = shaft.profile
    distance = shaft.stations.distance[:, None]
    half = (distance[1:] - distance[:-1]) / 2
    tributary = np.zeros(distance.shape)
    tributary[1:] = half
    tributary[:-1] += half
    moment = profile["moment"]
    rotation = profile["rotation"]
    work = abs(np.vdot(moment[:-1] + moment[1:], rotation[1:] - rotation[:-1])) / 2
    work += abs(np.vdot(tributary * profile["reaction"], profile["deflection"]))
    work += math.hypot(*moment[joint].tolist()) * shaft.joint_rotation
    return float(np.vdot(tributary * rotation, rotation)), float(work)

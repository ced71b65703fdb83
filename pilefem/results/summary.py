"""The summary of one analysis: plain data for JSON, in kN, m and rad. What does not apply is None."""

import math
from typing import Any

from pilefem.foundation.loading import FOOTING
from pilefem.foundation.solution import Solution
from pilefem.foundation.springs import PileSprings, Segment
from pilefem.foundation.state import PileState, State
from pilefem.standards.working import Derived

Summary = dict[str, Any]


def summarise(solution: Solution) -> Summary:
    loading, steps, failure = solution.group.loading, solution.steps(), solution.failure
    curve = curve_of(solution)
    summary: Summary = {
        "type": loading.analysis.type,
        "status": "no-equilibrium" if failure else "solved",
        "failure": failure and failure._asdict(),
        "factor": curve["factor"][-1],
        "peak_factor": max(curve["factor"], key=abs),
        **_state(solution, solution.state()),
    }
    for pile, placed, springs in zip(summary["piles"], loading.case.placed, solution.group.piles, strict=True):
        pile |= {"type": placed.type_name, "x": placed.x, "y": placed.y, **_springs(springs)}
    if push := loading.pushover:
        summary["curve"], summary["yield"] = curve, None
        if point := solution.yield_point():
            top_sway = None if push.top_height is None else point.top_sway
            summary["yield"] = point._asdict() | {"kh": push.kh and push.kh * point.factor, "top_sway": top_sway}
    if response := solution.response:
        summary["response"] = {name: getattr(response, name) for name in ("factor", "ductility", "top_sway")}
        summary["response"] |= _state(solution, response.state)
    summary["checks"] = {
        name: {"demand": float(check.demand), "limit": float(check.limit), "unit": check.unit, "ok": bool(check.ok)}
        for name, check in solution.checks.items()
    }
    summary["events"] = []
    for event in solution.events():
        stage = int(steps.stage[event.step])
        summary["events"].append(
            {
                "kind": event.kind,
                "pile": event.pile,
                "distance": event.distance,
                "load": loading.load_names[stage],
                # A stage's factor starts from zero, whatever the step before it shows of the stage before.
                "factor": event.of(steps.factor * (steps.stage == stage)),
                "sway": event.of(steps.footing[:, 0]),
                "step": event.step,
                "interpolated": event.share < 1,
            }
        )
    summary["unconfirmed"] = sorted({name for _, _, value in working_of(solution) for name in value.unconfirmed})
    summary["warnings"] = solution.warnings()
    return summary


def curve_of(solution: Solution) -> dict[str, list[float]]:
    """The last load's stage, from its factor 0. `top_sway` is that of the footing if no top_height is given."""
    steps, push = solution.steps(), solution.group.loading.pushover
    footing = steps.footing[steps.start :] + 0.0
    curve = {"factor": [0.0, *steps.factor[steps.start + 1 :].tolist()]}
    curve |= dict(zip(FOOTING, footing.T.tolist(), strict=True))
    curve["top_sway"] = (footing[:, 0] + ((push and push.top_height) or 0.0) * footing[:, 2]).tolist()
    return curve


def working_of(solution: Solution) -> list[tuple[int, str, Derived]]:
    """Each derived value, with the first pile it is for (-1: the whole foundation) and the part it belongs to."""
    first: dict[PileSprings, int] = {}
    for index, springs in enumerate(solution.group.piles):
        first.setdefault(springs, index)
    by_pile = [(index, part, value) for springs, index in first.items() for part, value in springs.working]
    return by_pile + [(-1, "checks", value) for value in solution.working]


def _state(solution: Solution, state: State) -> Summary:
    piles = [_pile(pile, springs) for pile, springs in zip(state.piles, solution.group.piles, strict=True)]
    return {"footing": dict(zip(FOOTING, (state.footing + 0.0).tolist(), strict=True)), "piles": piles}


def _pile(pile: PileState, springs: PileSprings) -> Summary:
    profile: Summary = {"distance": pile.stations.distance.tolist()}
    for name, values in pile.profile.items():
        profile[name], profile[f"cross_{name}"] = values.T.tolist()
    profile["reaction_limit"] = [limit if limit < math.inf else None for limit in pile.stations.limit.tolist()]
    head = {name: profile[name][0] for name in ("shear", "moment", "cross_shear", "cross_moment")}
    joint = springs.joint and {"stiffness": springs.joint.stiffness, "capacity": springs.joint.capacity}
    return {
        "head": {"axial": pile.axial, **head},
        "peak_moment": pile.peak_moment,
        "peak_moment_at": pile.peak_moment_at,
        "joint": joint and joint | {"rotation": pile.joint_rotation},
        "profile": profile,
    }


def _springs(springs: PileSprings) -> Summary:
    layers = [
        {"layer": layer, "distance": [distance[0], distance[-1]], "kh": kh, "pu": pu and [pu[0], pu[-1]]}
        for layer, distance, kh, pu, _ in springs.layers
    ]
    sections = [
        {
            "distance": [part.start, part.end],
            "diameter": part.section.diameter,
            "EI": part.rigidity,
            "bending": _bending(part),
        }
        for part in springs.segments
    ]
    return {
        "springs": {
            **springs.figures,
            **springs.axial._asdict(),
            "p_multiplier": springs.p_multiplier,
            "layers": layers,
        },
        "bending": _bending(springs.segments[0]),
        "sections": sections,
    }


def _bending(segment: Segment) -> Summary | None:
    curve = segment.bending
    return curve and {"curvature": list(curve.deformation), "moment": list(curve.force)}

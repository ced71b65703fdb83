"""The summary of one analysis: plain data for JSON, in kN, m and rad. What does not apply is None."""

import math
from collections.abc import Iterator
from typing import Any

from pilefem.case import Section
from pilefem.case.loads import components
from pilefem.foundation.actions.loading import FOOTING_MOVEMENTS, Loading
from pilefem.foundation.recovery.head_springs import HeadSprings, footing_matrix, has_constant_stiffness
from pilefem.foundation.recovery.solution import Outcome, PileCheck, Solution
from pilefem.foundation.recovery.state import PileState, State
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.records import PileSprings, Segment
from pilefem.standards.bars import bar_area
from pilefem.standards.working import Check, Derived

Summary = dict[str, Any]

# Where K1 to K4 do not give the footing's stiffness, it takes a model of every pile, which is slow for more than these.
MOST_CONDENSED = 500


def opening(outcome: Outcome) -> Summary:
    """What the summary of every analysis of a foundation begins with."""
    loading = outcome.group.loading
    failure = outcome.failure
    return {
        "type": loading.analysis.type,
        "method": loading.method,
        "standard": loading.standard.name,
        "situation": loading.situation,
        "liquefied": bool(loading.analysis.liquefied),
        "loads": _loads(loading),
        "liquefaction": _liquefaction(outcome),
        "status": "no-equilibrium" if failure else "solved",
        "failure": failure and failure._asdict(),
    }


def closing(outcome: Outcome) -> Summary:
    """And ends with."""
    return {
        "checks": {name: _check(check) for name, check in outcome.checks.items()},
        "not_checked": list(outcome.not_checked),
        "unconfirmed": sorted({name for _, _, value in working_of(outcome) for name in value.unconfirmed}),
        "warnings": outcome.warnings(),
    }


def placed_piles(group: Group) -> list[Summary]:
    """Where each pile stands, and the springs that it was given."""
    pairs = zip(group.loading.case.placed, group.piles, strict=True)
    return [{"type": placed.type_name, "x": placed.x, "y": placed.y, **_springs(springs)} for placed, springs in pairs]


def summarise(solution: Solution) -> Summary:
    """Of a static analysis, a pushover or a load history."""
    loading = solution.group.loading
    steps = solution.steps()
    curve = curve_of(solution)
    heads = solution.head_springs(solution.state())
    summary: Summary = opening(solution) | {"factor": curve["factor"][-1], "peak_factor": _peak(curve["factor"])}
    summary |= _state(solution, solution.state(), heads) | {"footing_stiffness": _footing_stiffness(solution, heads)}
    for index, (pile, placed, head) in enumerate(
        zip(summary["piles"], placed_piles(solution.group), heads, strict=True)
    ):
        pile |= placed
        pile["springs"] |= zip(("K1", "K2", "K3", "K4"), head.K or (None,) * 4, strict=True)
        pile["checks"] = {name: _check(check) for name, check in solution.pile_checks.get(index, {}).items()}
    for (index, section), curve_and_demand in solution.interactions.items():
        axial, moment, *demand = curve_and_demand
        summary["piles"][index]["sections"][section]["allowable"] = {
            "axial": list(axial),
            "moment": list(moment),
            "demand": dict(zip(("axial", "moment"), demand, strict=True)),
        }
    if loading.staged:
        summary["curve"] = curve
    if loading.analysis.type == "load-history":
        summary["turns"] = [{name: curve[name][step - steps.start] for name in curve} for step in steps.turns]
    if push := loading.pushover:
        summary["yield"] = None
        if point := solution.yield_point():
            top_sway = None if loading.top_height is None else point.top_sway
            summary["yield"] = point._asdict() | {"kh": push.kh and push.kh * point.factor, "top_sway": top_sway}
    if response := solution.response:
        summary["response"] = {name: getattr(response, name) for name in ("factor", "ductility", "top_sway")}
        summary["response"] |= _state(solution, response.state, solution.head_springs(response.state))
    return summary | {"events": _events(solution)} | solution.method_summary | closing(solution)


def _events(solution: Solution) -> list[Summary]:
    if not (events := solution.events()):
        return []
    steps = solution.steps()
    names = solution.group.loading.load_names
    stages = steps.stage.tolist()
    sway = steps.footing[:, 0].tolist()
    # A stage's factor starts from zero, whatever the step before it shows of the stage before.
    factors = [(steps.factor * (steps.stage == stage)).tolist() for stage in range(len(names))]
    return [
        {
            "kind": event.kind,
            "pile": None if event.pile < 0 else event.pile,
            "distance": event.distance,
            "load": names[stages[event.step]],
            "factor": event.of(factors[stages[event.step]]),
            "sway": event.of(sway),
            "step": event.step,
            "interpolated": event.share < 1,
        }
        for event in events
    ]


def _peak(factors: list[float]) -> float:
    """The largest in size. Of two senses that reach the same, round-off must not choose: it is the first."""
    most = max(map(abs, factors))
    return math.copysign(most, next(factor for factor in factors if abs(factor) >= (1 - 1e-6) * most))


def curve_of(solution: Solution) -> dict[str, list[float]]:
    """The last load's stage, from its factor 0. `top_sway` is that of the footing with no pier and no top_height."""
    steps = solution.steps()
    footing = steps.footing[steps.start :] + 0.0
    curve = {"factor": [0.0, *steps.factor[steps.start + 1 :].tolist()]}
    curve |= dict(zip(FOOTING_MOVEMENTS, footing.T.tolist(), strict=True))
    curve["top_sway"] = curve["sway"] if steps.top_sway is None else (steps.top_sway[steps.start :] + 0.0).tolist()
    return curve


def working_of(solution: Outcome) -> list[tuple[int, str, Derived]]:
    """Each derived value, with the first pile it is for (-1: the whole foundation) and the part it belongs to."""
    first: dict[PileSprings, int] = {}
    for index, springs in enumerate(solution.group.piles):
        first.setdefault(springs, index)
    by_pile = [(index, part, value) for springs, index in first.items() for part, value in springs.working]
    whole = [("loads", value) for value in solution.group.loading.working] + solution.group.working
    whole += [("checks", value) for value in solution.working]
    terms = [(index, *term) for index, _, value in by_pile for term in value.terms]
    return by_pile + terms + [(-1, part, value) for part, value in whole]


def _loads(loading: Loading) -> Summary:
    """The forces of each load where it acts, along and across the analysis's direction."""
    names = ("H", "V", "M", "cross_H", "cross_M", "T")
    return {
        name: dict(zip(names, (loading.footing_vectors @ components(load) + 0.0).tolist(), strict=True))
        for name, load in zip(loading.load_names[: -1 if loading.dynamic else None], loading.loads, strict=False)
    }


def _liquefaction(solution: Outcome) -> Summary | None:
    if not (found := solution.group.liquefaction):
        return None
    flow = [
        {"depth": [piece.top, piece.bottom], "pressure": [piece.at_top, piece.at_bottom]}
        for piece in solution.group.flow
    ]
    return {"PL": found.PL and found.PL.value, "strata": [one._asdict() for one in found.strata], "spreading": flow}


def _check(check: Check) -> Summary:
    found = {"demand": float(check.demand), "limit": float(check.limit), "unit": check.unit, "ok": bool(check.ok)}
    if isinstance(check, PileCheck):
        found |= {"pile": check.pile, "margin": check.margin, "least_margin": check.least_margin}
    return found


def _footing_stiffness(solution: Solution, heads: list[HeadSprings]) -> Summary | None:
    """`plane` takes sway, settlement and rotation to H, V and M. `full` is in global axes, with z up."""
    group = solution.group
    matrix = footing_matrix(group, heads)
    plane = group.loading.footing_vectors[:3]
    if matrix is None and 0 < len(heads) <= MOST_CONDENSED and not solution.failure and has_constant_stiffness(group):
        matrix = solution.footing_stiffness(-1)
    return None if matrix is None else {"plane": (plane @ matrix @ plane.T).tolist(), "full": matrix.tolist()}


def _state(solution: Solution, state: State, heads: list[HeadSprings]) -> Summary:
    piles = list(map(_pile, state.piles, _pile_profiles(state.piles), solution.group.piles, heads))
    found = {"footing": dict(zip(FOOTING_MOVEMENTS, (state.footing + 0.0).tolist(), strict=True)), "piles": piles}
    if state.pier:
        found["pier"] = _pier(state.pier)
    if state.contact:
        found["bearing"] = state.contact._asdict()
    if beams := state.beams:
        columns = {name: values.tolist() for name, values in beams._asdict().items()}
        largest = {"sagging": beams.moment.max(), "hogging": beams.moment.min(), "shear": abs(beams.shear).max()}
        found["grillage"] = {name: float(value) for name, value in largest.items()} | {"beams": columns}
    return found


def _profile(shaft: PileState) -> Summary:
    profile: Summary = {"distance": shaft.stations.distance.tolist()}
    for name, values in shaft.profile.items():
        profile[name], profile[f"cross_{name}"] = values.T.tolist()
    return profile | {name: (values + 0.0).tolist() for name, values in shaft.lengthwise.items()}


def _pier(pier: PileState) -> Summary:
    profile = {name: values for name, values in _profile(pier).items() if not name.endswith(("reaction", "friction"))}
    base = {name: profile[name][-1] for name in ("axial", "shear", "moment", "cross_shear", "cross_moment")}
    return {
        "base": base,
        "top_sway": profile["deflection"][0],
        "hinge_rotation": pier.joint_rotation,
        "profile": profile,
    }


def _pile_profiles(piles: list[PileState]) -> Iterator[Summary]:
    """Piles that were solved as one get copies of the same lists, which are made many times faster than new ones."""
    made: dict[int, Summary] = {}
    for pile in piles:
        if same := made.get(id(pile.profile)):
            yield {name: values.copy() for name, values in same.items()}
            continue
        profile = made[id(pile.profile)] = _profile(pile)
        profile["reaction_limit"] = [limit if limit < math.inf else None for limit in pile.stations.limit.tolist()]
        yield profile


def _pile(pile: PileState, profile: Summary, springs: PileSprings, hand: HeadSprings) -> Summary:
    head = {name: profile[name][0] for name in ("shear", "moment", "cross_shear", "cross_moment")}
    joint = springs.joint and {"stiffness": springs.joint.stiffness, "capacity": springs.joint.capacity}
    return {
        "head": {"axial": pile.axial, **head},
        "peak_moment": pile.peak_moment,
        "peak_moment_at": pile.peak_moment_at,
        "max_moment": pile.max_moment,
        "max_moment_at": pile.max_moment_at,
        "max_shear": pile.max_shear,
        "joint": joint and joint | {"rotation": pile.joint_rotation, "fixity": hand.fixity},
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
            "diameter": None if part.across else part.width,
            "EI": part.rigidity,
            **_bar_areas(part.section),
            "bending": _bending(part),
            "yield_moment": _yield_moment(part),
            "allowable": None,
            **_two_axes(part),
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


def _bar_areas(section: Section) -> Summary:
    """In m2: all the main bars, and one bar of the hoops."""
    keys = vars(section)
    rings = keys.get("bars") or ()
    hoops = keys.get("hoops")
    return {
        "bar_area": sum(ring.count * bar_area(ring) for ring in rings) or None,
        "hoop_area": hoops and bar_area(hoops),
    }


def _yield_moment(segment: Segment) -> float | None:
    curve = segment.bending
    return curve.force[curve.yield_corner] if curve and curve.yield_corner is not None else None


def _bending(segment: Segment) -> Summary | None:
    curve = segment.bending
    return {"curvature": list(curve.deformation), "moment": list(curve.force)} if curve and not curve.user else None


def _two_axes(segment: Segment) -> Summary:
    """Of a section that is not round: which own `axis` lies nearest the load, and what resists along the other."""
    if not (across := segment.across):
        return {}
    other = {"cross_width": across.width, "cross_EI": across.rigidity, "cross_bending": _bending(across)}
    return {"axis": "xy"[segment.axis], "width": segment.width, **other}

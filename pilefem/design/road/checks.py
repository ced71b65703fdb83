"""The road bridge code's checks of a static analysis: allowable forces, displacement and stresses."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from pilefem.case import Case, PhcSection, PlacedPile, RCCircle, StaticCheck, SteelPipe
from pilefem.design.road.front_check import front_requirements
from pilefem.design.road.omissions import sections_by_key
from pilefem.design.road.springs import RoadSprings
from pilefem.design.shared.pile_checks import add_check, critical_forces, force_on_the_soil
from pilefem.errors import InputError
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.recovery.solution import Solution
from pilefem.foundation.recovery.state import PileState, State
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.records import PileSprings
from pilefem.foundation.standard import Requirement, Solve
from pilefem.standards import road
from pilefem.standards.working import Check, Derived

_NO_MOMENT = 1e-3  # kN m
_IN_LINE = 0.05  # m; heads that stray less than this from a line cannot hold a footing up
_NO_HINGED_MODEL = "The strength with hinged heads is not checked: the foundation cannot be modelled with them."


class Allowable(NamedTuple):
    """Ra and Pa in kN, and the displacement in m."""

    push: Derived
    pull: Derived
    displacement: Derived


_ByKind = dict[tuple[str, float], Allowable]  # by pile type and batter
_Stress = tuple[str, Check, road.Forces, road.AllowableStresses]  # a check by name, and what it comes from


def requirements(group: Group, rules: RoadSprings, check: StaticCheck) -> list[Requirement]:
    judge = partial(_judge, _allowable_values(group, rules, check))
    found = [
        Requirement("The piles' bearing", ("bearing",), judge),
        Requirement("The piles' uplift", ("uplift",), judge),
        Requirement("The displacement of the piles' heads", ("displacement",), judge),
    ]
    for key, section in sections_by_key(group.loading.case).items():
        if isinstance(section, RCCircle | SteelPipe | PhcSection):
            found.append(Requirement("The strength of the piles", ("shear_stress",), _judge_sections))
        elif not (section.allowable and section.allowable.shear and section.allowable.axial):
            found.append(Requirement(f"The strength of {key}", reason="its material is not known"))
    return [*dict.fromkeys(found), *front_requirements(group, rules)]


def _allowable_values(group: Group, rules: RoadSprings, check: StaticCheck) -> _ByKind:
    """The allowable values of each kind of pile. Raises `InputError` for whatever would stop the checks."""
    situation = group.loading.situation or ""
    coefficients = rules.coefficients
    liquefied = rules.reduced and rules.liquefied

    def allowable(placed: PlacedPile) -> Allowable:
        pile = road.Pile.of(group.loading.case, placed)
        found = Allowable(
            road.allowable_push(pile, situation, coefficients, liquefied=liquefied),
            road.allowable_pull(pile, situation, coefficients, liquefied=liquefied),
            road.allowable_displacement(pile, situation, check.structure, coefficients, liquefied=liquefied),
        )
        _allowable_stresses(group.loading, placed)
        return found

    by_kind: _ByKind = {}
    for placed in group.loading.case.placed:
        if _kind(placed) not in by_kind:
            key = "allowable", situation, check.structure
            by_kind[_kind(placed)] = rules.once(placed, partial(allowable, placed), *key)
    return by_kind


def _allowable_stresses(loading: Loading, placed: PlacedPile) -> list[road.AllowableStresses]:
    """Those of each section of a pile."""
    situation = loading.situation or ""

    def work_out() -> list[road.AllowableStresses]:
        pile = road.Pile.of(loading.case, placed)
        return [
            road.AllowableStresses(section, situation, loading.standard.coefficients, pile.section_key(number))
            for number, (_, _, section) in enumerate(placed.type.segments)
        ]

    return loading.standard.once(work_out, "stresses", placed.type_name, situation)


def _kind(placed: PlacedPile) -> tuple[str, float]:
    return placed.type_name, abs(placed.entry.batter)


def _judge(limits: _ByKind, solution: Solution, solve: Solve) -> None:
    group = solution.group
    state = solution.state()
    loading = solution.group.loading
    x, y = loading.direction
    sway, _, _, cross_sway, _, twist = state.footing.tolist()
    for springs, placed in group.distinct_piles():
        own = limits[_kind(placed)]
        springs.working += [("checks", value) for value in own if ("checks", value) not in springs.working]
        if placed.type.axial:
            _warn_of_lower_limits(group, placed, own)
    for placed, pile in zip(loading.case.placed, state.piles, strict=True):
        push, pull, displacement = limits[_kind(placed)]
        along, across = placed.x * x + placed.y * y, placed.y * x - placed.x * y
        axial = round(force_on_the_soil(loading, placed, pile), 6)
        moved = math.hypot(sway - twist * across, cross_sway + twist * along)
        add_check(solution, placed.index, "bearing", Check(max(axial, 0.0), push.value, "kN"))
        add_check(solution, placed.index, "uplift", Check(max(0.0 - axial, 0.0), pull.value, "kN"))
        add_check(solution, placed.index, "displacement", Check(moved, displacement.value, "m"))


def _warn_of_lower_limits(group: Group, placed: PlacedPile, allowable: Allowable) -> None:
    """A pile that gives way below its allowable force can never fail the check of that force."""
    for limit, allowed in zip(group.piles[placed.index].axial.limits, (allowable.push, allowable.pull), strict=True):
        if limit is not None and limit < allowed.value:
            fault = (
                f"gives way at {limit:.5g} kN, below {allowed.name} = {allowed.value:.5g} kN, so that check cannot fail"
            )
            group.warn(f"{road.Pile.of(group.loading.case, placed).key}.axial", f"{fault}; give allowable")


def _judge_sections(solution: Solution, solve: Solve) -> None:
    """Piles with fixed heads are checked with hinged heads too, which bend them more in the ground."""
    working = _check_stresses(solution, solution.state(), "")
    if hinged := _with_hinged_heads(solution, solve):
        working |= _check_stresses(solution, hinged, ", with hinged heads")
    solution.working += working.values()


def _check_stresses(solution: Solution, state: State, remark: str) -> dict[str, Derived]:
    """Each section where its forces are greatest. Gives the working of the checks that this makes worse."""
    loading = solution.group.loading

    def checks_of(placed: PlacedPile, springs: PileSprings, pile: PileState) -> Iterator[_Stress]:
        for segment, allowable in zip(springs.segments, _allowable_stresses(loading, placed), strict=True):
            for forces in map(road.Forces._make, critical_forces(pile, segment)):
                yield from ((name, check, forces, allowable) for name, check in allowable.checks(forces).items())

    worst: dict[str, _Stress] = {}
    alike: dict[tuple[PileSprings, int, float], list[_Stress]] = {}  # as the piles of a row are
    for placed, springs, pile in zip(loading.case.placed, solution.group.piles, state.piles, strict=True):
        if (same := (springs, id(pile.profile), round(pile.axial, 6))) not in alike:
            alike[same] = list(checks_of(placed, springs, pile))
        for stress in alike[same]:
            name, check, _, _ = stress
            before = solution.checks.get(name)
            add_check(solution, placed.index, name, check)
            if solution.checks[name] is not before:
                worst[name] = stress
    return {name: allowable.working(name, check, forces, remark) for name, check, forces, allowable in worst.values()}


def _with_hinged_heads(solution: Solution, solve: Solve) -> State | None:
    """The same load on piles whose fixed heads are hinged. None where that adds nothing, or has no answer."""
    loading = solution.group.loading
    if all(placed.type.head != "fixed" for placed in loading.case.placed):
        return None
    if all(pile.max_moment < _NO_MOMENT for pile in solution.state().piles):
        return None
    unchecked = loading.analysis.model_copy(update={"check": None})
    try:
        case = loading.standard.once(partial(_hinged, loading.case), "hinged")
        hinged = solve(replace(loading, case=case, analysis=unchecked))
    except InputError:
        solution.not_checked[_NO_HINGED_MODEL] = None
        return None
    if hinged.failure:
        solution.checks["hinged_load"] = Check(1.0, hinged.failure.factor, "")
        return None
    return hinged.state()


def _hinged(case: Case) -> Case:
    """On one line of hinges a footing would fall over, so there it is held level."""
    kinds = {
        name: kind.model_copy(update={"head": "pinned"}) if kind.head == "fixed" else kind
        for name, kind in case.pile_types.items()
    }
    heads = np.array([(pile.x, pile.y) for pile in case.placed])
    in_line = np.linalg.matrix_rank(heads - heads.mean(axis=0), tol=_IN_LINE) < 2
    footing = case.footing.model_copy(update={"rotation": "fixed", "grillage": None}) if in_line else case.footing
    return case._with_built({"pile_types": kinds, "footing": footing})

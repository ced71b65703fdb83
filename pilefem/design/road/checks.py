"""The road bridge code's checks of a static analysis: allowable forces, displacement and stresses."""

import math
from functools import partial
from typing import NamedTuple

from pilefem.case import PlacedPile, StaticCheck
from pilefem.design.road.springs import RoadSprings
from pilefem.design.shared.pile_checks import add_check, critical_forces
from pilefem.foundation.recovery.solution import Solution
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Requirement, Solve
from pilefem.standards import road
from pilefem.standards.working import Check, Derived


class Allowable(NamedTuple):
    """Ra and Pa in kN, and the displacement in m."""

    push: Derived
    pull: Derived
    displacement: Derived


_ByKind = dict[tuple[str, float], Allowable]  # by pile type and batter


def requirements(group: Group, standard: RoadSprings, check: StaticCheck) -> list[Requirement]:
    judge = partial(_judge, _allowable_values(group, standard, check))
    return [
        Requirement("The piles' bearing", ("bearing",), judge),
        Requirement("The piles' uplift", ("uplift",), judge),
        Requirement("The displacement of the piles' heads", ("displacement",), judge),
    ]


def _allowable_values(group: Group, standard: RoadSprings, check: StaticCheck) -> _ByKind:
    """It raises whatever the checks would."""
    situation = group.loading.situation or ""
    found: _ByKind = {}
    coefficients, liquefied = standard.coefficients, standard.reduced and standard.liquefied
    for placed in group.loading.case.placed:
        if _kind(placed) in found:
            continue
        pile = road.Pile.of(group.loading.case, placed)
        found[_kind(placed)] = Allowable(
            road.allowable_push(pile, situation, coefficients, liquefied=liquefied),
            road.allowable_pull(pile, situation, coefficients, liquefied=liquefied),
            road.allowable_displacement(pile, situation, check.structure, coefficients, liquefied=liquefied),
        )
        for number, (_, _, section) in enumerate(placed.type.segments):
            road.stress_checks(section, road.Forces(0.0, 0.0, 0.0), situation, coefficients, pile.section_key(number))
    return found


def _kind(placed: PlacedPile) -> tuple[str, float]:
    return placed.type_name, abs(placed.entry.batter)


def _judge(limits: _ByKind, solution: Solution, solve: Solve) -> None:
    """Each section is checked where its forces are greatest."""
    group, state, loading = solution.group, solution.state(), solution.group.loading
    situation = loading.situation or ""
    x, y = loading.direction
    sway, _, _, cross_sway, _, twist = state.footing.tolist()
    working: dict[str, Derived] = {}
    for placed, springs, pile in zip(loading.case.placed, group.piles, state.piles, strict=True):
        push, pull, displacement = own = limits[_kind(placed)]
        springs.working += [("checks", value) for value in own if ("checks", value) not in springs.working]
        along, across = placed.x * x + placed.y * y, placed.y * x - placed.x * y
        axial, moved = round(pile.axial, 6), math.hypot(sway - twist * across, cross_sway + twist * along)
        add_check(solution, placed.index, "bearing", Check(max(axial, 0.0), push.value, "kN"))
        add_check(solution, placed.index, "uplift", Check(max(0.0 - axial, 0.0), pull.value, "kN"))
        add_check(solution, placed.index, "displacement", Check(moved, displacement.value, "m"))
        places = [
            (number, forces) for number, one in enumerate(springs.segments) for forces in critical_forces(pile, one)
        ]
        for number, forces in places:
            key = road.Pile.of(loading.case, placed).section_key(number)
            section = springs.segments[number].section
            checks, values = road.stress_checks(
                section, road.Forces(*forces), situation, loading.standard.coefficients, key
            )
            if not checks:
                solution.not_checked[f"The stresses in {key} are not checked, as its material is not known."] = None
            for (name, check), value in zip(checks.items(), values, strict=True):
                before = solution.checks.get(name)
                add_check(solution, placed.index, name, check)
                if solution.checks[name] is not before:
                    working[name] = value
    solution.working += working.values()

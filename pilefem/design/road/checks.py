"""The road bridge code's checks of a static analysis: allowable forces, displacement and stresses."""

import math

from pilefem.case import PlacedPile, Static, StaticCheck
from pilefem.design.building.checks import add_check, largest_forces
from pilefem.design.road.springs import RoadSprings
from pilefem.foundation.recovery.solution import Solution
from pilefem.foundation.springs.derivation import Group
from pilefem.standards import road
from pilefem.standards.working import Check, Derived


def _asked(group: Group) -> tuple[RoadSprings, StaticCheck] | None:
    analysis, standard = group.loading.analysis, group.standard
    if isinstance(analysis, Static) and analysis.check and isinstance(standard, RoadSprings):
        return standard, analysis.check
    return None


def allowable_values(group: Group) -> dict[tuple[str, float], tuple[Derived, ...]]:
    """Ra, Pa and the displacement for each pile type and batter. It raises whatever the checks would."""
    if not (asked := _asked(group)):
        return {}
    (standard, check), situation = asked, group.loading.situation or ""
    found: dict[tuple[str, float], tuple[Derived, ...]] = {}
    coefficients, liquefied = standard.coefficients, standard.reduced and standard.liquefied
    for placed in group.loading.case.placed:
        if _kind(placed) in found:
            continue
        pile = road.Pile.of(group.loading.case, placed)
        found[_kind(placed)] = (
            road.allowable_push(pile, situation, coefficients, liquefied=liquefied),
            road.allowable_pull(pile, situation, coefficients, liquefied=liquefied),
            road.allowable_displacement(pile, situation, check.structure, coefficients, liquefied=liquefied),
        )
        for number, (_, _, section) in enumerate(placed.type.segments):
            road.stress_checks(section, road.Forces(0.0, 0.0, 0.0), situation, coefficients, pile.section_key(number))
    return found


def _kind(placed: PlacedPile) -> tuple[str, float]:
    return placed.type_name, abs(placed.entry.batter)


def check_allowable(solution: Solution) -> None:
    """Each section takes its own largest moment and shear, with the head's axial force."""
    if not (asked := _asked(solution.group)):
        return
    group, state, loading = solution.group, solution.state(), solution.group.loading
    limits, situation, (x, y) = allowable_values(group), loading.situation or "", loading.direction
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
        for number, segment in enumerate(springs.segments):
            key = road.Pile.of(loading.case, placed).section_key(number)
            forces = road.Forces(axial, *largest_forces(pile, segment))
            checks, values = road.stress_checks(segment.section, forces, situation, asked[0].coefficients, key)
            if not checks:
                solution.not_checked[f"The stresses in {key} are not checked, as its material is not known."] = None
            for (name, check), value in zip(checks.items(), values, strict=True):
                before = solution.checks.get(name)
                add_check(solution, placed.index, name, check)
                if solution.checks[name] is not before:
                    working[name] = value
    solution.working += working.values()

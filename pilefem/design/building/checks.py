"""Short-term checks of a building's piles: capping rings, and sections with an allowable shear and M-N curve."""

import math

import numpy as np

from pilefem.case import CappingRingHead, PhcSection
from pilefem.design.building.springs import AijSprings
from pilefem.design.registry import coefficients_of
from pilefem.design.road.springs import RoadSprings
from pilefem.foundation.recovery.solution import Interaction, PileCheck, Solution
from pilefem.foundation.recovery.state import PileState, State
from pilefem.foundation.springs.records import Segment
from pilefem.standards import building
from pilefem.standards.building.shear import design_shear
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.working import Check, Derived


def check_rings(solution: Solution) -> None:
    """Rings in tension need a wider margin, so they are a check of their own."""
    case = solution.group.loading.case
    for placed in case.placed:
        if not isinstance(head := placed.type.head, CappingRingHead):
            continue
        coefficients, pile = coefficients_of(case, building), _checked(solution).piles[placed.index]
        axial, diameter = round(pile.axial, 6), placed.type.segments[0][2].diameter
        shear = building.ring_shear(head.ring, diameter, math.hypot(*pile.profile["shear"][0]), axial, coefficients)
        name = "ring_shear_tension" if axial < 0 else "ring_shear"
        add_check(solution, placed.index, name, shear.check, shear.least_margin)
        add_check(solution, placed.index, "ring_rotation", building.rotation_check(pile.joint_rotation, coefficients))
        solution.not_checked |= dict.fromkeys(building.NOT_CHECKED)


def check_sections(solution: Solution) -> None:
    """The head's axial force is taken to act along the whole pile. The road code has its own rule for PHC."""
    by_rule = not isinstance(solution.group.standard, RoadSprings)
    for index, springs in enumerate(solution.group.piles):
        for number, segment in enumerate(springs.segments):
            if not (segment.section.allowable or (by_rule and isinstance(segment.section, PhcSection))):
                continue
            coefficients, pile = coefficients_of(solution.group.loading.case, building), _checked(solution).piles[index]
            Qa, forces, moments, working = _allowable(segment, coefficients)
            part = f"sections[{number}]"
            springs.working += [(part, value) for value in working if (part, value) not in springs.working]
            axial, (moment, shear) = round(pile.axial, 6), largest_forces(pile, segment)
            if Qa:
                QD = design_shear(shear, coefficients["phc_shear_factor"]).value
                add_check(solution, index, "pile_shear", Check(QD, Qa, "kN"))
            if forces:
                Ma = float(np.interp(axial, forces, moments, left=0.0, right=0.0))
                add_check(solution, index, "pile_axial", Check(abs(axial), abs(forces[0 if axial < 0 else -1]), "kN"))
                add_check(solution, index, "pile_bending", Check(moment, Ma, "kN m"))
                solution.interactions[index, number] = Interaction(forces, moments, axial, moment)


def check_deflection(solution: Solution) -> None:
    """A constant kh0 is too stiff for a pile that moves further than the deflection at which it is defined."""
    group, standard = solution.group, solution.group.standard
    if not (isinstance(standard, AijSprings) and standard.linear):
        return
    layers, largest = group.loading.case.ground.layers, 0.0
    for springs, pile in zip(group.piles, _checked(solution).piles, strict=True):
        for part in springs.layers:
            if not layers[part.layer].lateral:
                inside = _between(pile, part.distance[0], part.distance[-1])
                largest = max(largest, np.hypot(*pile.profile["deflection"][inside].T).max(initial=0.0))
    if largest > (reference := standard.coefficients["aij_reference_deflection"]):
        fault = f"kh0 holds up to {1e3 * reference:g} mm, and a pile moves {1e3 * largest:.3g} mm in the ground"
        group.warn(f"{group.loading.key}.condition", f'{fault}; "level2" lets kh fall with deflection')


def _checked(solution: Solution) -> State:
    return solution.response.state if solution.response else solution.state()


def _allowable(
    segment: Segment, coefficients: Coefficients
) -> tuple[float | None, tuple[float, ...], tuple[float, ...], list[Derived]]:
    """Allowable shear, the M-N curve's forces and moments, and the working: as given, or else by the PHC rule."""
    section, given, working = segment.section, segment.section.allowable, []
    shear, forces, moments = (given.shear, given.axial or (), given.moment or ()) if given else (None, (), ())
    if isinstance(section, PhcSection):
        pile = building.PhcPile(section.diameter, section.wall, section.pile_class)
        if not shear:
            working.append(building.phc_allowable_shear(pile, coefficients))
            shear = working[-1].value
        if not forces:
            corners = building.phc_curve(pile, coefficients)
            working += [value for corner in corners for value in corner]
            forces, moments = tuple(N.value for N, _ in corners), tuple(M.value for _, M in corners)
    return shear, forces, moments, working


def _between(pile: PileState, start: float, end: float) -> np.ndarray:
    return (pile.stations.distance >= start - 1e-9) & (pile.stations.distance <= end + 1e-9)


def largest_forces(pile: PileState, segment: Segment) -> tuple[float, float]:
    """The largest resultant moment and shear in one section."""
    inside = _between(pile, segment.start, segment.end)
    moment, shear = (float(np.hypot(*pile.profile[name][inside].T).max()) for name in ("moment", "shear"))
    if segment.start <= pile.peak_moment_at <= segment.end:
        moment = max(moment, abs(pile.peak_moment))
    return moment, shear


def add_check(solution: Solution, pile: int, name: str, check: Check, least_margin: float = 1.0) -> None:
    """Keep the worst of each check for the pile, and for the group."""
    new = PileCheck(check.demand, check.limit, check.unit, pile, least_margin)
    for checks in (solution.pile_checks.setdefault(pile, {}), solution.checks):
        # A tie within round-off goes to the first pile, whatever the method.
        if name not in checks or _usage(new) > _usage(checks[name]) * (1 + 1e-9):
            checks[name] = new


def _usage(check: Check) -> float:
    return check.demand / max(check.limit, 1e-100)

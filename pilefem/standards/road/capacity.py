"""What the ground lets a pile carry along its axis, and the weights that go with it."""

import math

from pilefem.case import Section
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import Liquefied, reduced_parts, soil_weight, water_depth
from pilefem.standards.pile import Pile
from pilefem.standards.reading import Reading
from pilefem.standards.road.bearing import shaft_friction, tip_pressure
from pilefem.standards.working import Derived


def friction_end(pile: Pile, coefficients: Coefficients) -> float:
    """The distance from the head (m) at which friction stops in compression."""
    diameter = pile.outer_diameter(pile.type.segments[-1].section)
    return pile.type.length - coefficients["friction_tip_gap_diameters"] * diameter


def ultimate_bearing(pile: Pile, coefficients: Coefficients, *, liquefied: Liquefied = False) -> Derived:
    """Ru = qd A + U sum(L f DE), in kN. A is the whole circle of the tip, its column or its wing."""
    read = Reading(coefficients)
    friction = friction_above(pile, friction_end(pile, coefficients), read, liquefied, "Rf")
    pressure = tip_pressure(pile, coefficients, liquefied=liquefied)
    area = math.pi * (pile.type.wing_diameter or pile.outer_diameter(pile.type.segments[-1].section)) ** 2 / 4
    value = read.take(pressure) * area + friction
    inputs = {**pressure.inputs, "qd": pressure.value, "A": area, "Rf": friction, "Ru": value}
    return read.derived("Ru", value, "kN", f"Ru = qd A + Rf, Rf = U sum(L f DE), {pressure.formula}", inputs)


def ultimate_uplift(pile: Pile, coefficients: Coefficients, *, liquefied: Liquefied = False) -> Derived:
    """Pu = U sum(L f DE) down to the tip, in kN."""
    read = Reading(coefficients)
    friction = friction_above(pile, pile.type.length, read, liquefied, "Pu")
    return read.derived("Pu", friction, "kN", "Pu = U sum(L f DE)")


def friction_above(pile: Pile, distance: float, read: Reading, liquefied: Liquefied, name: str = "") -> float:
    """U sum(L f DE) in kN, from the head to a distance along the pile.

    With a `name`, each layer's share is kept under it, among the terms of what `read` derives.
    """
    total = 0.0
    free = pile.free_length()
    for start, end, section in pile.type.segments:
        depths = pile.depth_at(max(start, free)), pile.depth_at(min(end, distance))
        perimeter = math.pi * pile.outer_diameter(section)
        for layer, top, bottom, reduction in reduced_parts(pile.ground, *depths, liquefied):
            length = pile.distance_at(bottom) - pile.distance_at(top)
            friction = shaft_friction(pile, layer, read)
            share = perimeter * length * reduction * friction
            total += share
            if name:
                inputs = {"U": perimeter, "f": friction, "DE": reduction, "L": length}
                read.terms.append((f"friction[{layer}]", Derived(name, share, "kN", f"{name} = U L f DE", inputs)))
    return total


def pile_weight(pile: Pile, distance: float, coefficients: Coefficients) -> float:
    """W (kN) from the head to a distance along the pile: the part along its axis of its effective weight.

    The bore of a hollow pile, and a soil-cement column, weigh as the ground around them.
    """
    total = 0.0
    water = water_depth(pile.ground)
    for start, end, section in pile.type.segments:
        weight = sum(area * _unit_weight(pile, material, coefficients) for material, area in section.parts.items())
        # Heights in place of lengths take the weight's part along a battered pile.
        top, bottom = pile.depth_at(min(start, distance)), pile.depth_at(min(end, distance))
        submerged = max(bottom - max(top, water), 0.0)
        total += weight * (bottom - top) - section.solid_area * coefficients["water_unit_weight"] * submerged
        if section.hollow:
            total += (_outline(pile, section) - section.solid_area) * soil_weight(pile.ground, top, bottom)
    return total


def _unit_weight(pile: Pile, material: str | None, coefficients: Coefficients) -> float:
    given = pile.type.unit_weight
    return coefficients[f"{material or 'concrete'}_unit_weight"] if given is None else given


def displaced_weight(pile: Pile) -> float:
    """Ws (kN), the effective weight of the soil that the pile replaces."""
    return sum(
        _outline(pile, section) * soil_weight(pile.ground, pile.depth_at(start), pile.depth_at(end))
        for start, end, section in pile.type.segments
    )


def _outline(pile: Pile, section: Section) -> float:
    return math.pi * pile.outer_diameter(section) ** 2 / 4

"""The level 2 limits PNU and PTU of the axial force at a pile's head."""

import math
from collections.abc import Callable

from pilefem.case import RCCircle
from pilefem.standards.bars import BAR_AREAS, YIELD_STRESSES
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.road.bearing import shaft_friction, tip_pressure
from pilefem.standards.road.ground import layers_between, liquefaction_factor, water_depth
from pilefem.standards.road.pile import Pile
from pilefem.standards.working import Derived


def push_limit(pile: Pile, coefficients: Coefficients, *, liquefied: bool = False) -> Derived:
    """PNU = min(qd A + U sum(L f DE), 0.85 fck Ac + fy As), in kN of compression.

    Friction stops one diameter above the tip, and A is the whole circle of the tip. A section below the head is
    spared the friction above it.
    """
    diameter = pile.type.segments[-1][2].diameter
    end = pile.type.length - coefficients["friction_tip_gap_diameters"] * diameter
    friction = _friction(pile, end, coefficients, liquefied)
    pressure, area = tip_pressure(pile, coefficients, liquefied=liquefied), math.pi * diameter**2 / 4
    from_ground = pressure.value * area + friction
    factor = coefficients["concrete_compression_factor"]

    def at_head(start: float, section: RCCircle) -> float:
        spared = _friction(pile, min(start, end), coefficients, liquefied)
        return factor * section.fck * section.area + _bar_strength(section) + spared

    return _least(
        "PNU",
        pile,
        from_ground,
        f"Ru = qd A + Rf, Rf = U sum(L f DE), {pressure.formula}",
        {**pressure.inputs, "qd": pressure.value, "A": area, "Rf": friction, "Ru": from_ground},
        ("Ru", "Rpu", f"{factor:g} fck Ac + fy As"),
        at_head,
    )


def pull_limit(pile: Pile, coefficients: Coefficients, *, liquefied: bool = False) -> Derived:
    """PTU = min(U sum(L f DE) + W, fy As), in kN of tension and never negative.

    Friction runs to the tip. W is the part along the axis of the pile's weight, buoyant below the water table. A
    section below the head is spared the friction and weight above it.
    """
    friction = _friction(pile, pile.type.length, coefficients, liquefied)
    weight = _weight(pile, pile.type.length, coefficients)

    def at_head(start: float, section: RCCircle) -> float:
        spared = _friction(pile, start, coefficients, liquefied) + _weight(pile, start, coefficients)
        return _bar_strength(section) + spared

    inputs = {"Pu": friction, "W": weight}
    return _least("PTU", pile, friction + weight, "Pu = U sum(L f DE)", inputs, ("Pu + W", "Ppu", "fy As"), at_head)


def _least(
    name: str,
    pile: Pile,
    from_ground: float,
    ground_formula: str,
    inputs: dict[str, float],
    symbols: tuple[str, str, str],
    at_head: Callable[[float, RCCircle], float],
) -> Derived:
    """The lesser of the ground's limit and the head force at which a section gives way."""
    ground_symbol, body_symbol, body_formula = symbols
    segments = pile.type.segments
    limits = [at_head(start, section) for start, _, section in segments if isinstance(section, RCCircle)]
    if limits:
        formula = f"{name} = min({ground_symbol}, {body_symbol}), {ground_formula}, {body_symbol} = {body_formula}"
        if len(segments) > 1:
            formula += " plus what is shed above the section, at the section that governs"
        inputs = {**inputs, body_symbol: min(limits)}
    else:
        formula = f"{name} = {ground_symbol}, {ground_formula}"
    if len(limits) < len(segments):
        formula += "; a section without fck and bars sets no limit, so its own strength is not checked"
    return Derived(name, max(min([from_ground, *limits]), 0.0), "kN", formula, inputs)


def _bar_strength(section: RCCircle) -> float:
    return sum(ring.count * BAR_AREAS[ring.size] * YIELD_STRESSES[ring.grade] for ring in section.bars)


def _friction(pile: Pile, distance: float, coefficients: Coefficients, liquefied: bool) -> float:
    """U sum(L f DE) in kN, from the head to a distance along the pile."""
    total, free = 0.0, pile.free_length()
    for start, end, section in pile.type.segments:
        depths = pile.depth_at(max(start, free)), pile.depth_at(min(end, distance))
        for layer, top, bottom in layers_between(pile.ground, *depths):
            friction = shaft_friction(pile, layer, coefficients) * liquefaction_factor(pile.ground, layer, liquefied)
            total += math.pi * section.diameter * (pile.distance_at(bottom) - pile.distance_at(top)) * friction
    return total


def _weight(pile: Pile, distance: float, coefficients: Coefficients) -> float:
    """The effective weight's part along the axis in kN, from the head to a distance along the pile."""
    unit_weight = coefficients["concrete_unit_weight"] if pile.type.unit_weight is None else pile.type.unit_weight
    total, water = 0.0, water_depth(pile.ground)
    for start, end, section in pile.type.segments:
        # Heights in place of lengths take the weight's part along a battered pile.
        top, bottom = pile.depth_at(min(start, distance)), pile.depth_at(min(end, distance))
        submerged = max(bottom - max(top, water), 0.0)
        total += section.area * (unit_weight * (bottom - top) - coefficients["water_unit_weight"] * submerged)
    return total

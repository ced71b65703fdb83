"""The level 2 limits PNU and PTU of the axial force at a pile's head."""

from collections.abc import Callable
from dataclasses import replace

from pilefem.case import PhcSection, RCCircle, Section, SteelPipe
from pilefem.standards.bars import bar_area, bar_strength
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import Liquefied
from pilefem.standards.pile import Pile
from pilefem.standards.reading import Reading
from pilefem.standards.road.capacity import friction_above, friction_end, pile_weight, ultimate_bearing, ultimate_uplift
from pilefem.standards.working import Derived

_KNOWN = RCCircle | SteelPipe | PhcSection


def push_limit(pile: Pile, coefficients: Coefficients, *, liquefied: Liquefied = False) -> Derived:
    """PNU = min(qd A + U sum(L f DE), 0.85 fck Ac + fy As), in kN of compression.

    Friction stops one diameter above the tip. A section below the head is spared the friction above it.
    """
    read = Reading(coefficients)
    end = friction_end(pile, coefficients)
    factor = read["concrete_compression_factor"]

    def at_head(start: float, section: Section) -> float:
        spared = friction_above(pile, min(start, end), read, liquefied)
        if isinstance(section, PhcSection):
            tendons = _tensile_strength(section, read) if section.tendons else 0.0
            return factor * read["precast_strength"] * section.area + tendons + spared
        concrete = factor * section.fck * section.area if isinstance(section, RCCircle) else 0.0
        return concrete + _tensile_strength(section, read) + spared

    ground = ultimate_bearing(pile, coefficients, liquefied=liquefied)
    return _least("PNU", pile, ground, ("Ru", "Rpu", f"{factor:g} fck Ac + fy As"), at_head, read)


def pull_limit(pile: Pile, coefficients: Coefficients, *, liquefied: Liquefied = False) -> Derived:
    """PTU = min(U sum(L f DE) + W, fy As), in kN of tension and never negative.

    Friction runs to the tip. W is the part along the axis of the pile's weight, buoyant below the water table. A
    section below the head is spared the friction and weight above it.
    """
    read = Reading(coefficients)
    friction = ultimate_uplift(pile, coefficients, liquefied=liquefied)
    weight = pile_weight(pile, pile.type.length, coefficients)

    def at_head(start: float, section: Section) -> float:
        spared = friction_above(pile, start, read, liquefied) + pile_weight(pile, start, coefficients)
        return _tensile_strength(section, read) + spared

    ground = replace(friction, value=friction.value + weight, inputs={"Pu": friction.value, "W": weight})
    return _least("PTU", pile, ground, ("Pu + W", "Ppu", "fy As"), at_head, read)


def _least(
    name: str,
    pile: Pile,
    ground: Derived,
    symbols: tuple[str, str, str],
    at_head: Callable[[float, Section], float],
    read: Reading,
) -> Derived:
    """The lesser of the ground's limit and the head force at which a section gives way."""
    ground_symbol, body_symbol, body_formula = symbols
    segments = pile.type.segments
    inputs = ground.inputs
    limits = [at_head(start, section) for start, _, section in segments if isinstance(section, _KNOWN)]
    if limits:
        formula = f"{name} = min({ground_symbol}, {body_symbol}), {ground.formula}, {body_symbol} = {body_formula}"
        if len(segments) > 1:
            formula += " plus what is shed above the section, at the section that governs"
        inputs = {**inputs, body_symbol: min(limits)}
    else:
        formula = f"{name} = {ground_symbol}, {ground.formula}"
    if len(limits) < len(segments):
        formula += "; a section without fck and bars sets no limit, so its own strength is not checked"
    return read.derived(name, max(min([read.take(ground), *limits]), 0.0), "kN", formula, inputs)


def _tensile_strength(section: Section, read: Reading) -> float:
    """fy As in kN. Where a PHC pile's tendons are not given, they hold at least the prestressing force."""
    if isinstance(section, SteelPipe):
        return read[f"steel_yield_{section.grade.lower()}"] * section.area
    if isinstance(section, PhcSection):
        if section.tendons:
            return section.tendons.area * section.tendons.yield_stress
        return read["precast_pull_factor"] * read[f"prestress_{section.pile_class.lower()}"] * section.area
    assert isinstance(section, RCCircle)
    return sum(ring.count * bar_area(ring) * bar_strength(ring) for ring in section.bars)

"""Allowable bearing, uplift and displacement. A `situation` is "normal", "storm" or "level1"."""

from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import Liquefied
from pilefem.standards.pile import Pile
from pilefem.standards.reading import Reading
from pilefem.standards.road.capacity import displaced_weight, pile_weight, ultimate_bearing, ultimate_uplift
from pilefem.standards.working import Derived


def allowable_from_ultimate(
    ultimate: float, displaced: float, weight: float, safety: float, gamma: float = 1.0
) -> float:
    """Ra = gamma (Ru - Ws) / n + Ws - W, in kN and never negative."""
    return max(gamma * (ultimate - displaced) / safety + displaced - weight, 0.0)


def allowable_push(pile: Pile, situation: str, coefficients: Coefficients, *, liquefied: Liquefied = False) -> Derived:
    """Ra (kN) as the pile type gives it, else from Ru."""
    if (given := _given(pile, situation, "push", liquefied)) is not None:
        return Derived("Ra", given, "kN", "Ra as given")
    read = Reading(coefficients)
    ultimate = ultimate_bearing(pile, coefficients, liquefied=liquefied)
    safety = read[f"safety_push_{'friction_' * (pile.type.support == 'friction')}{_term(situation)}"]
    displaced = displaced_weight(pile)
    weight = pile_weight(pile, pile.type.length, coefficients)
    value = allowable_from_ultimate(read.take(ultimate), displaced, weight, safety, read["safety_gamma"])
    inputs = {**ultimate.inputs, "Ws": displaced, "W": weight, "n": safety, "gamma": read["safety_gamma"]}
    return read.derived("Ra", value, "kN", f"Ra = gamma (Ru - Ws) / n + Ws - W, {ultimate.formula}", inputs)


def allowable_pull(pile: Pile, situation: str, coefficients: Coefficients, *, liquefied: Liquefied = False) -> Derived:
    """Pa = Pu / n + W (kN of tension), unless the pile type gives it."""
    if (given := _given(pile, situation, "pull", liquefied)) is not None:
        return Derived("Pa", given, "kN", "Pa as given")
    read = Reading(coefficients)
    ultimate = read.take(ultimate_uplift(pile, coefficients, liquefied=liquefied))
    safety = read[f"safety_pull_{_term(situation)}"]
    weight = pile_weight(pile, pile.type.length, coefficients)
    inputs = {"Pu": ultimate, "W": weight, "n": safety}
    return read.derived("Pa", max(ultimate / safety + weight, 0.0), "kN", "Pa = Pu / n + W", inputs)


def allowable_displacement(
    pile: Pile, situation: str, structure: str, coefficients: Coefficients, *, liquefied: Liquefied = False
) -> Derived:
    """0.01 D, from 15 to 50 mm; 15 mm for an abutment in the normal condition. In m, unless the pile type gives it."""
    given = _given(pile, situation, "displacement", liquefied) or _given(pile, situation, "displacement", False)
    if given:
        return Derived("d_a", given, "m", "allowable displacement as given")
    read = Reading(coefficients)
    diameter = pile.outer_diameter(pile.type.segments[0].section)
    value = max(read["allowable_displacement"], read["allowable_displacement_ratio"] * diameter)
    for bound in ("abutment", "max") if (structure, situation) == ("abutment", "normal") else ("max",):
        if coefficients[f"allowable_displacement_{bound}"] < value * (1 - 1e-9):
            value = read[f"allowable_displacement_{bound}"]
    return read.derived("d_a", value, "m", "allowable displacement: 0.01 D, within its bounds", {"D": diameter})


def _term(situation: str) -> str:
    return "normal" if situation == "normal" else "short"


def _given(pile: Pile, situation: str, key: str, liquefied: Liquefied) -> float | None:
    """A capacity that was given for firm ground is never taken for liquefied ground."""
    if liquefied and situation != "level1":
        return None
    limits = pile.type.allowable and getattr(pile.type.allowable, "liquefied" if liquefied else situation)
    return getattr(limits, key) if limits else None

"""The springs along a pile's shaft and under its tip, and the limits of the force at its head."""

import math
from dataclasses import dataclass
from itertools import takewhile
from operator import attrgetter

from pilefem.errors import InputError
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.standards.blanks import ask, ask_for_rock, is_rock
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import (
    characteristic_depth,
    layers_between,
    liquefaction_factor,
    required,
    soil_kind,
    water_depth,
)
from pilefem.standards.inputs import is_seismic, require_positive
from pilefem.standards.pile import Pile
from pilefem.standards.railway.lateral import subgrade, subgrade_reaction
from pilefem.standards.railway.site import very_soft_clay
from pilefem.standards.railway.table import reading
from pilefem.standards.working import Derived


@dataclass(frozen=True)
class ShaftSpring:
    """Elastic-plastic friction from `start` to `end` (m along the pile from its head), the same in both senses.

    `ksv` (kN/m3) and its limit `friction` (kPa) are multiplied by the `perimeter` (m).
    """

    start: float
    end: float
    layer: int
    perimeter: float
    ksv: Derived
    friction: Derived


@dataclass(frozen=True)
class AxialSprings:
    """`shaft` runs down to the tip from the distance `gap` (m) below the head, above which nothing resists.

    The tip's spring, `tip_stiffness` (kN/m) up to `tip_limit` (kN), takes no tension. `push_limit` and `pull_limit`
    (kN) are the head forces of the yield conditions; the second includes the pile's effective weight.
    """

    gap: Derived
    shaft: tuple[ShaftSpring, ...]
    tip_stiffness: Derived
    tip_limit: Derived
    push_limit: Derived
    pull_limit: Derived


def axial_springs(
    pile: Pile,
    coefficients: Coefficients,
    *,
    condition: str,
    construction: str | None = None,
    open_embedment: float | None = None,
    liquefied: bool = False,
) -> AxialSprings:
    """`construction` is "cast-in-place" or "driven", by default the pile type's own.

    `open_embedment` (m) is how far an open-ended driven pipe enters the bearing layer; it lowers the tip's stiffness.
    """
    named = construction or pile.type.construction
    if named not in ("cast-in-place", "driven"):
        message = 'must be "cast-in-place" or "driven" for the railway\'s axial springs; or give the spring as axial'
        raise InputError.at(f"{pile.key}.construction", message)
    if open_embedment is not None and named != "driven":
        raise InputError.at("open_embedment", "is for driven pipes only; leave it out")
    method = named.replace("-", "_")
    ground = pile.ground
    gap = _gap(pile, coefficients, condition)
    shaft = []
    for start, end, section in pile.type.segments:
        for layer, top, bottom in layers_between(ground, pile.depth_at(max(start, gap.value)), pile.depth_at(end)):
            if is_seismic(condition) and (soft := very_soft_clay(ground, layer, coefficients)):
                top = max(top, soft.value)
                if bottom - top <= LENGTH_TOLERANCE:
                    continue
            rule = reading(coefficients)
            constant = _shaft_constant(pile, layer, method, coefficients)
            value, formula, inputs = subgrade(rule, constant, ground, layer, section.diameter, condition, liquefied)
            ksv = rule.derived("ksv", value, "kN/m3", f"ksv = {formula}", inputs)
            friction = _friction(pile, layer, method, coefficients, liquefied)
            span = pile.distance_at(top), pile.distance_at(bottom)
            shaft.append(ShaftSpring(*span, layer, math.pi * section.diameter, ksv, friction))

    diameter = pile.type.segments[-1].section.diameter
    *_, (layer, _, _) = layers_between(ground, pile.depth_at(pile.free_length()), pile.depth_at(pile.type.length))
    rule = reading(coefficients)
    area = math.pi * diameter**2 / 4
    plug = 1.0
    kv, formula, inputs = subgrade(rule, f"kv_{method}", ground, layer, diameter, condition, liquefied)
    if open_embedment is not None:
        require_positive(open_embedment=open_embedment)
        plug = min(rule["kv_open_end"] * open_embedment / diameter, 1.0)
    inputs |= {"kv": kv, "A": area, "plug": plug}
    stiffness = rule.derived("Kv", plug * kv * area, "kN/m", f"Kv = plug kv A, kv = {formula}", inputs)
    bearing = _tip_limit(pile, layer, method, area, coefficients, liquefied)

    frictions = [gap, *(spring.friction for spring in shaft)]
    total = math.fsum(spring.perimeter * (spring.end - spring.start) * spring.friction.value for spring in shaft)
    rule = reading(coefficients, bearing, *frictions)
    inputs = {"frp": rule["tip_factor"], "Rp": bearing.value, "frf": rule["shaft_factor"], "Rf": total}
    value = inputs["frp"] * bearing.value + inputs["frf"] * total
    push = rule.derived("Rvd", value, "kN", "Rvd = frp Rp + frf Rf, Rf = U sum(r L)", inputs)
    weight = _weight(pile, coefficients)
    rule = reading(coefficients, weight, *frictions)
    inputs = {"fru": rule["uplift_factor"], "Rf": total, "Wp": weight.value}
    pull = rule.derived("Rud", max(inputs["fru"] * total + weight.value, 0), "kN", "Rud = fru Rf + Wp", inputs)
    return AxialSprings(gap, tuple(shaft), stiffness, bearing, push, pull)


def bearing_embedment(pile: Pile) -> float:
    """How deep (m) the tip lies in the bearing layer. Layers of the same soil, N and E0 are one layer."""
    ground = pile.ground
    parts = list(layers_between(ground, pile.depth_at(pile.free_length()), pile.depth_at(pile.type.length)))
    stratum = attrgetter("soil", "N", "E0")
    at_tip = stratum(ground.layers[parts[-1][0]])
    same = takewhile(lambda part: stratum(ground.layers[part[0]]) == at_tip, reversed(parts))
    return math.fsum(bottom - top for _, top, bottom in same)


def _gap(pile: Pile, coefficients: Coefficients, condition: str) -> Derived:
    """The length above the ground and, in an earthquake, 1/beta more, for the lone pile in unliquefied ground."""
    free = pile.free_length()
    rule = reading(coefficients)
    if not is_seismic(condition) or rule["friction_gap"] == 0:
        return rule.derived("gap", free, "m", "the length above the ground", {})
    section = next(section for _, end, section in pile.type.segments if end > free + LENGTH_TOLERANCE)
    read = []

    def kh(layer: int) -> float:
        read.append(subgrade_reaction(pile.ground, layer, section.diameter, coefficients, condition=condition))
        return read[-1].value

    rigidity = section.E * section.inertia
    span = (pile.depth_at(free), pile.depth_at(pile.type.length))
    reach, mean = characteristic_depth(pile.ground, *span, kh, section.diameter, rigidity)
    rule = reading(coefficients, *read)
    formula = f"gap = free length + {rule['friction_gap']:g} / beta, beta = (kh D / (4 EI))^(1/4)"
    inputs = {"free length": free, "beta": 1 / reach, "kh": mean, "D": section.diameter, "EI": rigidity}
    return rule.derived("gap", min(free + rule["friction_gap"] * reach, pile.type.length), "m", formula, inputs)


def _shaft_constant(pile: Pile, layer: int, method: str, coefficients: Coefficients) -> str:
    """The name of the coefficient C of ksv in a layer. That of rock is known only if the case gives it."""
    if not is_rock(pile.ground, layer):
        return f"ksv_{method}_{soil_kind(pile.ground, layer, 'the shaft spring')}"
    name = f"ksv_{method}_rock"
    try:
        reading(coefficients)[name]
    except InputError as error:
        return ask(pile.ground, error.problems[0].key, error.problems[0].message, f"ksv_{method}_sand")
    return name


def _friction(pile: Pile, layer: int, method: str, coefficients: Coefficients, liquefied: bool) -> Derived:
    ground = pile.ground
    rule = reading(coefficients)
    if (given := ground.layers[layer].f) is not None:
        inputs = {"DE": liquefaction_factor(ground, layer, liquefied), "f": given}
        return rule.derived("r", inputs["DE"] * given, "kPa", "r = DE f", inputs)
    if is_rock(ground, layer):
        return ask_for_rock(ground, layer, "f", "the shaft friction")
    kind = soil_kind(ground, layer, "the shaft friction")
    key = "c" if kind == "clay" and ground.layers[layer].c is not None else "N"
    strength = required(ground, layer, key, "the shaft friction")
    reduction = liquefaction_factor(ground, layer, liquefied)
    factor = rule[f"friction_per_{key.lower()}_{method}_{kind}"]
    most = rule[f"friction_max_{method}_{kind}"]
    formula = f"r = DE min({factor:g} {key}, {most:g})"
    return rule.derived("r", reduction * min(factor * strength, most), "kPa", formula, {"DE": reduction, key: strength})


def _tip_limit(
    pile: Pile, layer: int, method: str, area: float, coefficients: Coefficients, liquefied: bool
) -> Derived:
    rule = reading(coefficients)
    reduction = liquefaction_factor(pile.ground, layer, liquefied)
    pressure = pile.type.qd
    formula = "qd as given"
    inputs = {}
    if pressure is None:
        soil = "rock" if is_rock(pile.ground, layer) else required(pile.ground, layer, "soil", "qd")
        if method == "driven" or soil in ("clay", "rock"):
            message = f"missing, and no value is known for a {method.replace('_', '-')} pile's tip in {soil}"
            asked = ask(pile.ground, f"{pile.key}.qd", f"{message}; give qd in kPa (0 for none)", 1000.0)
            return Derived("Rp", asked, "kN", "a stand-in", {})
        inputs = {"N": required(pile.ground, layer, "N", "qd")}
        factor = rule[f"qd_per_n_{method}"]
        most = rule[f"qd_max_{method}_{soil}"]
        pressure = min(factor * inputs["N"], most)
        formula = f"qd = min({factor:g} N, {most:g})"
    inputs |= {"DE": reduction, "qd": pressure, "A": area}
    return rule.derived("Rp", reduction * pressure * area, "kN", f"Rp = DE qd A, {formula}", inputs)


def _weight(pile: Pile, coefficients: Coefficients) -> Derived:
    """The effective weight's part along the axis, which is why heights stand for lengths."""
    rule = reading(coefficients)
    total = 0.0
    unit_weight = pile.type.unit_weight
    if unit_weight is None:
        if not all(span.section.material == "concrete" for span in pile.type.segments):
            raise InputError.at(f"{pile.key}.unit_weight", "missing, and the uplift limit needs it; give it in kN/m3")
        unit_weight = rule["concrete_unit_weight"]
    for start, end, section in pile.type.segments:
        top, bottom = pile.depth_at(start), pile.depth_at(end)
        total += section.solid_area * unit_weight * (bottom - top)
        if (submerged := bottom - max(top, water_depth(pile.ground))) > 0:
            total -= section.solid_area * rule["water_unit_weight"] * submerged
    return rule.derived("Wp", total, "kN", "the pile's weight, buoyant below the water table", {})

"""The spring at the head of a wharf's pile, and its limits in the soil."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from pilefem.standards.blanks import ask, ask_for_rock, is_rock
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import (
    effective_overburden,
    layers_between,
    liquefaction_factor,
    required,
    soil_kind,
    water_depth,
)
from pilefem.standards.pile import Pile
from pilefem.standards.port.table import reading
from pilefem.standards.working import Derived

_SLICES = 20  # of each length in which the friction is linear


class AxialSpring(NamedTuple):
    """The tip's and the shaft's resistance (kN), the head's `stiffness` (kN/m), and its `push_limit` (kN).

    The shaft's resistance is also the limit in tension.
    """

    tip: Derived
    shaft: Derived
    stiffness: Derived
    push_limit: Derived


class _Slice(NamedTuple):
    length: float  # m
    rigidity: float  # EA, kN
    friction: float  # kN/m


def axial_spring(
    pile: Pile,
    coefficients: Coefficients,
    *,
    seabed: float = 0.0,
    surcharge: float = 0.0,
    shaft_springs: bool = False,
    liquefied: bool = False,
) -> AxialSpring:
    """The pile is an elastic bar on a tip that reaches qd A at 1 mm. Its friction is f = 0.5 tan(phi) (sv' + q) + c.

    Friction acts below the depth `seabed` (m), under a `surcharge` q (kPa). It always counts in the limits; with
    `shaft_springs` it also stiffens the pile, by f / 10 mm.
    """
    slices = list(_slices(pile, coefficients, seabed, surcharge, liquefied))
    tip = _tip(pile, liquefied)
    rule = reading(coefficients)
    formula = f"Rf = U sum(f L), f = DE ({rule['friction_factor']:g} tan(phi) (sv' + q) + c)"
    shaft = rule.derived("Rf", math.fsum(one.length * one.friction for one in slices), "kN", formula, {"q": surcharge})
    push = Derived("Ru", tip.value + shaft.value, "kN", "Ru = Rp + Rf", {"Rp": tip.value, "Rf": shaft.value})

    inputs = {"Rp": tip.value, "z": rule["tip_movement"]}
    stiffness = tip.value / inputs["z"]
    for length, rigidity, friction in reversed(slices):
        # A bar on springs k over a support K gives (K + k L') / (1 + K L' / EA), with L' = tanh(r L) / r, r^2 = k / EA.
        springs = friction / rule["shaft_movement"] if shaft_springs else 0.0
        decay = math.sqrt(springs / rigidity)
        effective = math.tanh(decay * length) / decay if decay else length
        stiffness = (stiffness + springs * effective) / (1 + stiffness * effective / rigidity)
    formula = "a bar on a tip of Rp / z" + ", with springs along its shaft" * shaft_springs
    return AxialSpring(tip, shaft, rule.derived("Kv", stiffness, "kN/m", formula, inputs), push)


def _tip(pile: Pile, liquefied: bool) -> Derived:
    pressure = pile.type.qd
    if pressure is None:
        message = "missing, and the port rules have no formula for it; give qd in kPa, on the whole circle"
        pressure = ask(pile.ground, f"{pile.key}.qd", message, 1000.0)
    *_, (layer, _, _) = layers_between(pile.ground, pile.depth_at(pile.free_length()), pile.depth_at(pile.type.length))
    area = math.pi * pile.type.segments[-1].section.diameter ** 2 / 4
    inputs = {"DE": liquefaction_factor(pile.ground, layer, liquefied), "qd": pressure, "A": area}
    return Derived("Rp", math.prod(inputs.values()), "kN", "Rp = DE qd A, qd as given", inputs)


def _slices(
    pile: Pile, coefficients: Coefficients, seabed: float, surcharge: float, liquefied: bool
) -> Iterator[_Slice]:
    """From the head down."""
    ground = pile.ground
    seabed = max(seabed, ground.scour)

    def friction(layer: int, depth: float) -> float:
        given = ground.layers[layer]
        if given.f is not None:
            return given.f
        if is_rock(ground, layer):
            return ask_for_rock(ground, layer, "f", "the shaft friction").value
        required(ground, layer, "c" if soil_kind(ground, layer, "the shaft friction") == "clay" else "phi", "friction")
        stress = effective_overburden(ground, depth, start=seabed) + surcharge if given.phi else 0.0
        share = reading(coefficients)["friction_factor"] * math.tan(math.radians(given.phi or 0.0))
        return share * stress + (given.c or 0.0)

    for start, end, section in pile.type.segments:
        rigidity = section.E * section.area
        if (free := min(pile.distance_at(seabed), end) - start) > 0:
            yield _Slice(free, rigidity, 0.0)
        for layer, top, bottom in layers_between(ground, max(pile.depth_at(start), seabed), pile.depth_at(end)):
            perimeter = liquefaction_factor(ground, layer, liquefied) * math.pi * section.diameter
            water = min(max(water_depth(ground), top), bottom)
            for upper, lower in pairwise(dict.fromkeys((top, water, bottom))):
                length = (pile.distance_at(lower) - pile.distance_at(upper)) / _SLICES
                first = friction(layer, upper)
                rise = (friction(layer, lower) - first) / _SLICES
                yield from (_Slice(length, rigidity, perimeter * (first + (i + 0.5) * rise)) for i in range(_SLICES))

"""The lateral soil: kh and its limit, the constants of the PHRI laws, and the spacing at which piles act alone."""

import math

from pilefem.case import Ground
from pilefem.standards.blanks import ask_for_rock, is_rock
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import (
    effective_overburden,
    liquefaction_factor,
    rankine,
    require_in_layer,
    required,
    soil_kind,
)
from pilefem.standards.inputs import choice, is_seismic, require_not_negative, require_positive
from pilefem.standards.port.table import reading
from pilefem.standards.working import Assessment, Check, Derived


def subgrade_reaction(
    ground: Ground, layer: int, coefficients: Coefficients, *, condition: str, liquefied: bool = False
) -> Derived:
    """kh = DE 1500 N in kN/m3, doubled in an earthquake."""
    rule = reading(coefficients)
    blows = required(ground, layer, "N", "kh")
    scale = rule["kh_per_n"]
    factor = rule["kh_seismic_factor"] if is_seismic(condition) else 1.0
    reduction = liquefaction_factor(ground, layer, liquefied)
    inputs = {"DE": reduction, "factor": factor, "N": blows}
    return rule.derived("kh", reduction * factor * scale * blows, "kN/m3", f"kh = DE factor {scale:g} N", inputs)


def pressure_limit(
    ground: Ground,
    layer: int,
    depth: float,
    coefficients: Coefficients,
    *,
    seabed: float = 0.0,
    surcharge: float = 0.0,
    liquefied: bool = False,
) -> Derived:
    """pu = DE alpha (Kp (sv' + q) + 2 c sqrt(Kp)) in kPa, with Rankine's Kp, at `depth` in `ground.layers[layer]`.

    Depths are in m below the top of the layers. Soil above the pile's own `seabed` neither weighs nor resists.
    `surcharge` is q in kPa. Sand and gravel need `phi`, and clay `c`; the other of the two is zero unless given.
    """
    require_not_negative(seabed=seabed, surcharge=surcharge)
    require_in_layer(ground, layer, depth)
    rule = reading(coefficients)
    given = ground.layers[layer]
    inputs = {"depth": depth, "seabed": seabed}
    if depth < seabed - 1e-9:
        return rule.derived("pu", 0, "kPa", "pu = 0 above the seabed", inputs)
    if is_rock(ground, layer):
        return ask_for_rock(ground, layer, "lateral", "pu")
    kind = soil_kind(ground, layer, "pu")
    required(ground, layer, "c" if kind == "clay" else "phi", f"pu in {given.soil}")
    passive = rankine(given.phi or 0.0)
    cohesion = given.c or 0.0
    stress = effective_overburden(ground, depth, start=seabed)
    alpha = rule[f"pu_alpha_{kind}"]
    reduction = liquefaction_factor(ground, layer, liquefied)
    pressure = passive * (stress + surcharge)
    formula = "Kp (sv' + q)"
    if cohesion:
        factor = rule["pu_cohesion_factor"]
        pressure = pressure + factor * cohesion * math.sqrt(passive)
        formula = f"({formula} + {factor:g} c sqrt(Kp))"
    inputs |= {"DE": reduction, "alpha": alpha, "Kp": passive, "sv'": stress, "q": surcharge, "c": cohesion}
    return rule.derived("pu", reduction * alpha * pressure, "kPa", f"pu = DE alpha {formula}", inputs)


def phri_s_constant(n_per_metre: float, coefficients: Coefficients) -> Derived:
    """ks = 592 Nbar^0.654 (kN/m^3.5) of p = ks x y^0.5, for ground whose N rises by `n_per_metre` with depth."""
    require_not_negative(n_per_metre=n_per_metre)
    return _phri("s", "Nbar", n_per_metre, "kN/m^3.5", coefficients)


def phri_c_constant(N: float, coefficients: Coefficients) -> Derived:
    """kc = 540 N^0.648 (kN/m^2.5) of p = kc y^0.5, for ground whose N is the same at every depth."""
    require_not_negative(N=N)
    return _phri("c", "N", N, "kN/m^2.5", coefficients)


def _phri(kind: str, symbol: str, blows: float, unit: str, coefficients: Coefficients) -> Derived:
    rule = reading(coefficients)
    factor = rule[f"phri_{kind}_factor"]
    power = rule[f"phri_{kind}_exponent"]
    formula = f"k{kind} = {factor:g} {symbol}^{power:g}"
    return rule.derived(f"k{kind}", factor * blows**power, unit, formula, {symbol: blows})


def check_spacing(
    soil: str, diameter: float, coefficients: Coefficients, *, along: float | None, across: float | None
) -> Assessment:
    """Whether piles act alone: the centre distance needed (m) against that `along` and `across` the load.

    None stands for a direction with no neighbour. The standard has no factor for closer piles.
    """
    require_positive(diameter=diameter)
    kind = "clay" if choice("soil", soil, ("sand", "gravel", "clay")) == "clay" else "sand"
    checks = {}
    working = []
    for name, spacing in (("spacing_along", along), ("spacing_across", across)):
        if spacing is not None:
            require_positive(**{name: spacing})
            rule = reading(coefficients)
            ratio = rule[f"{name}_{kind}"]
            # Rounded, so that a spacing of exactly so many diameters passes.
            needed = rule.derived(name, round(ratio * diameter, 9), "m", f"{ratio:g} D in {soil}", {"D": diameter})
            checks[name] = Check(needed.value, round(spacing, 9), "m")
            working.append(needed)
    return Assessment(checks, tuple(working))

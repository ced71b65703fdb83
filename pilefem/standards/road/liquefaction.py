"""Liquefaction from the boring log: screening, FL, PL and DE."""

import math
from collections.abc import Iterator
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from pilefem.case import Ground
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.standards.blanks import is_rock
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import (
    Liquefaction,
    Stratum,
    effective_overburden,
    layers_between,
    reduced_parts,
    required,
    total_overburden,
    water_depth,
)
from pilefem.standards.road.reading import Reading
from pilefem.standards.working import Derived

SLICE = 1.0  # m; FL is taken at least as often as a standard penetration test
_PURPOSE = "FL, as the layer gives no DE,"


class Sample(NamedTuple):
    """Soil at a `depth` (m) under stresses in kPa. `FC` is in %, and `gravel_D50` (m) is None in sand."""

    depth: float
    N: float
    FC: float
    total_stress: float
    effective_stress: float
    gravel_D50: float | None = None


def resistance_factor(
    sample: Sample, khg: float, motion: str, coefficients: Coefficients, formula: str = "2012"
) -> Derived:
    """FL = cw RL / L, L = (1 - 0.015 x) khg sv / sv', by the `formula` of "2012" or "2017". cw is 1 but in "type2"."""
    read = Reading(coefficients)
    normalised = read["liquefaction_n1_factor"] * sample.N / (sample.effective_stress + read["liquefaction_n1_offset"])
    adjusted = max(_adjusted_blows(sample, normalised, formula, read), 0.0)
    strength, cw = _strength(adjusted, formula, read), 1.0
    if motion == "type2" and strength > read["liquefaction_cw_end"]:
        cw = read["liquefaction_cw_max"]
    elif motion == "type2" and strength > read["liquefaction_cw_start"]:
        cw = read["liquefaction_cw_slope"] * strength + read["liquefaction_cw_intercept"]
    # The floor only matters where overrides take the rule far below its 20 m.
    falling = max(1 - read["liquefaction_depth_slope"] * sample.depth, 1e-3)
    demand = falling * khg * sample.total_stress / sample.effective_stress
    inputs = {"x": sample.depth, "sv": sample.total_stress, "sv'": sample.effective_stress, "khg": khg}
    inputs |= {"N1": normalised, "Na": adjusted, "RL": strength, "cw": cw, "R": cw * strength, "L": demand}
    return read.derived("FL", cw * strength / demand, "", f"FL = cw RL / L, in the form of {formula}", inputs)


def _adjusted_blows(sample: Sample, normalised: float, formula: str, read: Reading) -> float:
    """Na from N1, for the size of gravel or the fines in sand."""
    if sample.gravel_D50:
        coarseness = math.log10(max(sample.gravel_D50 / read["liquefaction_gravel_d50"], 1.0))
        return (1 - read["liquefaction_gravel_slope"] * coarseness) * normalised
    fines, clean = sample.FC, read["liquefaction_clean_fc"]
    if fines < clean:
        return normalised
    name = "liquefaction_cfc" if formula == "2017" else "liquefaction_c1"
    if fines < read[f"{name}_silty_fc"]:
        factor = (fines + read[f"{name}_offset"]) / read[f"{name}_divisor"]
    else:
        factor = (fines - read[f"{name}_silty_offset"]) / read[f"{name}_silty_divisor"]
    if formula == "2017":
        return factor * (normalised + read["liquefaction_cfc_shift"]) - read["liquefaction_cfc_shift"]
    return factor * normalised + (fines - clean) / read["liquefaction_c2_divisor"]


def _strength(adjusted: float, formula: str, read: Reading) -> float:
    """RL from Na."""
    excess, blows = adjusted - read["liquefaction_dense_na"], adjusted
    if formula == "2017" and excess < 0:
        blows = read["liquefaction_loose_slope"] * adjusted + read["liquefaction_loose_intercept"]
    gain = read["liquefaction_dense_factor"] * excess ** read["liquefaction_dense_exponent"] if excess > 0 else 0.0
    return read["liquefaction_strength_factor"] * math.sqrt(blows / read["liquefaction_strength_divisor"]) + gain


def reduction_factor(FL: float, R: float, depth: float, coefficients: Coefficients) -> float:
    """DE from the code's table, at a depth in m."""
    if coefficients["liquefaction_max_fl"] < FL:
        return 1.0
    band = next((row for row in ("low", "mid") if coefficients[f"de_{row}_max_fl"] >= FL), "high")
    if depth > coefficients["de_shallow_depth"]:
        return coefficients[f"de_{band}_deep"]
    return coefficients[f"de_{band}_{'loose' if coefficients['de_loose_max_r'] >= R else 'dense'}"]


def assess_liquefaction(
    ground: Ground, khg: Derived, motion: str, coefficients: Coefficients, formula: str = "2012"
) -> Liquefaction:
    """Every layer, cut at the water table and where the rules change. A layer that gives `DE` keeps it.

    DE follows from the mean FL and R of each stratum, and PL from the FL of its slices.
    """
    read, strata, working = Reading(coefficients), [], [khg]
    read.take(khg)
    index_known, index = True, 0.0
    for layer, top, bottom in _strata(ground, coefficients):
        given, middle = ground.layers[layer], (top + bottom) / 2
        if given.DE is not None:
            strata.append(Stratum(layer, top, bottom, given.DE, given.DE < 1))
            index_known &= given.DE == 1
        elif _is_very_soft(ground, layer, middle, coefficients):
            strata.append(Stratum(layer, top, bottom, 0.0, False))
        elif not _is_assessed(ground, layer, middle, coefficients):
            strata.append(Stratum(layer, top, bottom, 1.0, False))
        else:
            count = math.ceil((bottom - top) / SLICE - 1e-9)
            depths = [top + (bottom - top) * (number + 0.5) / count for number in range(count)]
            samples = [_sample(ground, layer, depth, coefficients) for depth in depths]
            slices = [resistance_factor(sample, khg.value, motion, coefficients, formula) for sample in samples]
            FL, R = fmean(one.value for one in slices), fmean(one.inputs["R"] for one in slices)
            DE, liquefies = (
                reduction_factor(FL, R, middle - ground.scour, coefficients),
                read["liquefaction_max_fl"] >= FL,
            )
            strata.append(Stratum(layer, top, bottom, DE, liquefies, FL, R))
            working += slices
            for depth, one in zip(depths, slices, strict=True):
                weight = max(read["pl_surface_weight"] - read["pl_weight_slope"] * (depth - ground.scour), 0.0)
                index += max(1 - one.value, 0.0) * weight * (bottom - top) / count
    PL = read.derived("PL", index, "", "PL = integral of (1 - FL) (10 - 0.5 x) dx") if index_known else None
    return Liquefaction(tuple(strata), PL, (*working, PL) if PL else tuple(working))


def given_liquefaction(ground: Ground) -> Liquefaction:
    """With each layer's own DE, or 1."""
    parts = reduced_parts(ground, 0.0, math.inf, True)
    return Liquefaction(tuple(Stratum(layer, top, bottom, DE, DE < 1) for layer, top, bottom, DE in parts))


def _strata(ground: Ground, coefficients: Coefficients) -> Iterator[tuple[int, float, float]]:
    for layer, top, bottom in layers_between(ground, 0.0, math.inf):
        rules = ["de_shallow_depth", "liquefaction_max_depth"]
        if ground.layers[layer].soil == "clay":
            rules.append("de_soft_clay_depth")
        cuts = {water_depth(ground), *(ground.scour + coefficients[name] for name in rules)}
        inside = sorted(cut for cut in cuts if top + 10 * LENGTH_TOLERANCE < cut < bottom - 10 * LENGTH_TOLERANCE)
        yield from ((layer, upper, lower) for upper, lower in pairwise([top, *inside, bottom]))


def _is_very_soft(ground: Ground, layer: int, depth: float, coefficients: Coefficients) -> bool:
    given = ground.layers[layer]
    shallow = given.soil == "clay" and depth - ground.scour < coefficients["de_soft_clay_depth"]
    return shallow and 0 < 2 * (given.c or 0.0) <= coefficients["de_soft_clay_max_qu"]


def _is_assessed(ground: Ground, layer: int, depth: float, coefficients: Coefficients) -> bool:
    """The screening. A key is asked for only where it can change the answer."""
    given, water = ground.layers[layer], water_depth(ground)
    if (
        water - ground.scour > coefficients["liquefaction_max_water_depth"]
        or not water < depth < ground.scour + coefficients["liquefaction_max_depth"]
    ):
        return False
    if is_rock(ground, layer):
        return False
    soil = required(ground, layer, "soil", _PURPOSE)
    if soil == "clay" and given.FC is None and given.Ip is None:
        return False
    if soil == "gravel":
        size = required(ground, layer, "D50", _PURPOSE)
        if size > coefficients["liquefaction_max_d50"]:
            return False
        if size > coefficients["liquefaction_max_d10"]:
            required(ground, layer, "D10", _PURPOSE)
    if (given.D10 or 0.0) > coefficients["liquefaction_max_d10"]:
        return False
    if soil == "clay" and given.FC is None and (given.Ip or 0.0) > coefficients["liquefaction_max_ip"]:
        return False
    fines = (given.FC or 0.0) if soil == "gravel" else required(ground, layer, "FC", _PURPOSE)
    if fines <= coefficients["liquefaction_max_fc"]:
        return True
    return bool(required(ground, layer, "Ip", _PURPOSE) <= coefficients["liquefaction_max_ip"])


def _sample(ground: Ground, layer: int, depth: float, coefficients: Coefficients) -> Sample:
    given = ground.layers[layer]
    return Sample(
        depth - ground.scour,
        required(ground, layer, "N", _PURPOSE),
        given.FC or 0.0,
        total_overburden(ground, depth, coefficients),
        effective_overburden(ground, depth),
        given.D50 if given.soil == "gravel" else None,
    )

"""Liquefaction from the boring log: screening, FL, PL and DE."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import groupby, pairwise
from statistics import fmean
from typing import NamedTuple

from pilefem.case import Ground
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.standards.blanks import if_known, is_rock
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
from pilefem.standards.reading import Reading
from pilefem.standards.working import Derived

SLICE = 1.0  # m; FL is taken at least as often as a standard penetration test
_SCAN = 50  # cm; the longest gap between the depths at which a change of DE is looked for
_MIDDLE = (0.5,)
_GAUSS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))
_PURPOSE = "FL, as the layer gives no DE,"


class _Part(NamedTuple):
    """Of a `layer`, between two depths (m)."""

    layer: int
    top: float
    bottom: float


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
    strength = _strength(adjusted, formula, read)
    cw = 1.0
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
    fines = sample.FC
    clean = read["liquefaction_clean_fc"]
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
    excess = adjusted - read["liquefaction_dense_na"]
    blows = adjusted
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
    ground: Ground,
    khg: Derived,
    motion: str,
    coefficients: Coefficients,
    formula: str = "2012",
    *,
    by_layer: bool = False,
    samples: dict[tuple[int, float], Sample] | None = None,
) -> Liquefaction:
    """Every layer, cut at the water table and where the rules change. A layer that gives `DE` keeps it.

    DE follows FL at every depth, but is no more than the mean of the same soil that liquefies around it gives. A layer
    is cut where FL passes 1 or DE changes, so it does not matter how the log is divided. `by_layer` leaves those cuts
    out, and takes DE from the mean FL and R of all the layer. `samples` keeps what is read from the log, by layer and
    depth, for the next earthquake.
    """
    read = Reading(coefficients)
    read.take(khg)
    strata = []
    working = [khg]
    index = 0.0
    samples = {} if samples is None else samples
    parts = list(_strata(ground, coefficients))
    for layer, top, bottom in parts:
        middle = (top + bottom) / 2
        soil = _Assessed(ground, layer, khg.value, motion, coefficients, formula, samples, known={})
        if (given := ground.layers[layer].DE) is not None:
            slices = if_known(ground, partial(soil.screened_slices, top, bottom)) or []
            strata.append(Stratum(layer, top, bottom, given, given < 1, *_means(slices)))
        elif _is_very_soft(ground, layer, middle, coefficients):
            strata.append(Stratum(layer, top, bottom, 0.0, False))
        elif not _is_assessed(ground, layer, middle, coefficients):
            strata.append(Stratum(layer, top, bottom, 1.0, False))
        else:
            if not by_layer:
                soil = soil.with_means(*_same_soil(ground, parts, _Part(layer, top, bottom), coefficients))
            cuts = [] if by_layer else _changes(soil.grade_at, top, bottom)
            for upper, lower in pairwise([top, *cuts, bottom]):
                slices = soil.slices(upper, lower)
                FL, R = _means(slices)
                grade = soil.grade(FL, R, middle) if by_layer else soil.grade_at((upper + lower) / 2)
                strata.append(Stratum(layer, upper, lower, grade.DE, grade.liquefies, FL, R))
                working += slices
                index += soil.potential(upper, lower, _MIDDLE if by_layer else _GAUSS, read)
    if any(one.liquefies and ground.layers[one.layer].DE is not None for one in strata):
        return Liquefaction(tuple(strata), None, tuple(working))
    PL = read.derived("PL", index, "", "PL = integral of (1 - FL) (10 - 0.5 x) dx")
    return Liquefaction(tuple(strata), PL, (*working, PL))


class _Grade(NamedTuple):
    liquefies: bool
    DE: float


class _Assessed(NamedTuple):
    """A layer in one earthquake. Depths are in m."""

    ground: Ground
    layer: int
    khg: float
    motion: str
    coefficients: Coefficients
    formula: str
    samples: dict[tuple[int, float], Sample]
    known: dict[float, Derived]  # FL by depth, as the searches for cuts meet the same depths
    means: tuple[Stratum, ...] = ()  # each length that liquefies, with the DE of its mean FL and R

    def at(self, depth: float) -> Derived:
        """FL."""
        if depth not in self.known:
            if not (sample := self.samples.get((self.layer, depth))):
                sample = self.samples[self.layer, depth] = _sample(self.ground, self.layer, depth, self.coefficients)
            self.known[depth] = resistance_factor(sample, self.khg, self.motion, self.coefficients, self.formula)
        return self.known[depth]

    def slices(self, top: float, bottom: float) -> list[Derived]:
        return [self.at(depth) for depth in _depths(top, bottom, _MIDDLE)]

    def screened_slices(self, top: float, bottom: float) -> list[Derived]:
        """There are none in soil that the screening clears."""
        assessed = _is_assessed(self.ground, self.layer, (top + bottom) / 2, self.coefficients)
        return self.slices(top, bottom) if assessed else []

    def grade(self, FL: float, R: float, depth: float) -> _Grade:
        DE = reduction_factor(FL, R, depth - self.ground.scour, self.coefficients)
        return _Grade(self.coefficients["liquefaction_max_fl"] >= FL, DE)

    def grade_at(self, depth: float) -> _Grade:
        FL = self.at(depth)
        own = self.grade(FL.value, FL.inputs["R"], depth)
        means = [one.DE for one in self.means if one.top <= depth < one.bottom]
        return _Grade(own.liquefies, min(own.DE, *means)) if means else own

    def with_means(self, top: float, bottom: float) -> "_Assessed":
        """For soil that is the same between these depths."""
        means = []
        cuts = _changes(lambda depth: self.grade_at(depth).liquefies, top, bottom)
        for upper, lower in pairwise([top, *cuts, bottom]):
            FL, R = _means(self.slices(upper, lower))
            grade = self.grade(FL, R, (upper + lower) / 2)
            means.append(Stratum(self.layer, upper, lower, grade.DE, grade.liquefies))
        return self._replace(means=tuple(one for one in means if one.liquefies))

    def potential(self, top: float, bottom: float, places: tuple[float, ...], read: Reading) -> float:
        """What the soil between two depths adds to PL, from FL at these `places` in each slice."""

        def integrand(depth: float) -> float:
            weight = read["pl_surface_weight"] - read["pl_weight_slope"] * (depth - self.ground.scour)
            return max(1 - self.at(depth).value, 0.0) * max(weight, 0.0)

        return (bottom - top) * fmean(map(integrand, _depths(top, bottom, places)))


def _changes(grade_at: Callable[[float], object], top: float, bottom: float) -> list[float]:
    """The depths (m) at which a grade changes, to the centimetre."""

    @cache
    def grade(centimetre: int) -> object:
        return grade_at((centimetre + 0.5) / 100)

    def search(first: int, last: int) -> list[float]:
        if last <= first or (last - first <= _SCAN and grade(first) == grade(last)):
            return []
        if last - first == 1:
            return [last / 100]
        return search(first, (first + last) // 2) + search((first + last) // 2, last)

    return search(math.ceil(100 * top - 1e-6), math.floor(100 * bottom + 1e-6) - 1)


def _same_soil(ground: Ground, parts: list[_Part], part: _Part, coefficients: Coefficients) -> tuple[float, float]:
    """The depths (m) between which the log and the rules for DE are as they are in this part."""

    def kind(one: _Part) -> tuple[object, ...]:
        layer = ground.layers[one.layer]
        middle = (one.top + one.bottom) / 2
        zone = [middle > cut for cut in _cuts(ground, ("de_shallow_depth", "liquefaction_max_depth"), coefficients)]
        return layer.soil, layer.N, layer.FC, layer.Ip, layer.D50, layer.D10, layer.DE, zone

    same = next(run for run in (list(run) for _, run in groupby(parts, kind)) if part in run)
    return same[0].top, same[-1].bottom


def _cuts(ground: Ground, rules: Iterable[str], coefficients: Coefficients) -> list[float]:
    """The water table, and the depths (m) that these coefficients name."""
    return [water_depth(ground), *(ground.scour + coefficients[name] for name in rules)]


def _means(slices: list[Derived]) -> tuple[float, ...]:
    """FL and R, or nothing if there are no slices."""
    return (fmean(one.value for one in slices), fmean(one.inputs["R"] for one in slices)) if slices else ()


def _depths(top: float, bottom: float, places: tuple[float, ...]) -> list[float]:
    """Those that lie at these shares of the thickness of each slice."""
    count = math.ceil((bottom - top) / SLICE - 1e-9)
    return [top + (bottom - top) * (number + place) / count for number in range(count) for place in places]


def given_liquefaction(ground: Ground) -> Liquefaction:
    """With each layer's own DE, or 1."""
    parts = reduced_parts(ground, 0.0, math.inf, True)
    return Liquefaction(tuple(Stratum(layer, top, bottom, DE, DE < 1) for layer, top, bottom, DE in parts))


def _strata(ground: Ground, coefficients: Coefficients) -> Iterator[_Part]:
    for layer, top, bottom in layers_between(ground, 0.0, math.inf):
        rules = ["de_shallow_depth", "liquefaction_max_depth"]
        if ground.layers[layer].soil == "clay":
            rules.append("de_soft_clay_depth")
        cuts = set(_cuts(ground, rules, coefficients))
        inside = sorted(cut for cut in cuts if top + 10 * LENGTH_TOLERANCE < cut < bottom - 10 * LENGTH_TOLERANCE)
        yield from (_Part(layer, upper, lower) for upper, lower in pairwise([top, *inside, bottom]))


def _is_very_soft(ground: Ground, layer: int, depth: float, coefficients: Coefficients) -> bool:
    given = ground.layers[layer]
    shallow = given.soil == "clay" and depth - ground.scour < coefficients["de_soft_clay_depth"]
    return shallow and 0 < 2 * (given.c or 0.0) <= coefficients["de_soft_clay_max_qu"]


def _is_assessed(ground: Ground, layer: int, depth: float, coefficients: Coefficients) -> bool:
    """The screening. A key is asked for only where it can change the answer."""
    given = ground.layers[layer]
    water = water_depth(ground)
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

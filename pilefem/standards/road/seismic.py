"""The ground class and the design seismic coefficients. A `motion` is "level1", "type1" or "type2"."""

from typing import NamedTuple

from pilefem.case import Ground, Seismic
from pilefem.errors import InputError
from pilefem.standards.blanks import ask_for_rock, is_rock
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import GroundClass, layers_between, required, soil_kind
from pilefem.standards.reading import Reading
from pilefem.standards.working import Derived

_PURPOSE = "TG, as seismic.ground_class is not given,"


class Site(NamedTuple):
    """The zone and the ground class, with the `period` TG (s) where the class was found from it."""

    zone: str
    ground_class: str
    period: Derived | None = None


def site_of(ground: Ground, seismic: Seismic, coefficients: Coefficients) -> Site:
    """The class as given, else from TG = 4 sum(H / Vs) above the seismic base, below which every layer is firm."""
    if seismic.ground_class:
        return Site(seismic.zone, seismic.ground_class)
    found, period = ground_class(ground, coefficients)
    if found != "III" and not _is_base(ground, len(ground.layers) - 1, Reading(coefficients)):
        cure = 'extend ground.layers down to it, or give "I", "II" or "III"'
        raise InputError.at("seismic.ground_class", f"missing, and the boring log ends above the seismic base; {cure}")
    return Site(seismic.zone, found, period)


def shear_wave_velocity(ground: Ground, layer: int, coefficients: Coefficients) -> Derived:
    """Of a layer that gives no Vs: 80 N^(1/3) in sand and gravel up to N = 50, and 100 N^(1/3) in clay up to 25."""
    if is_rock(ground, layer):
        return ask_for_rock(ground, layer, "Vs", "Vs")
    read = Reading(coefficients)
    purpose = "Vs, which it does not give,"
    soil = soil_kind(ground, layer, purpose)
    inputs = {"N": required(ground, layer, "N", purpose)}
    formula = f"Vs = {read[f'vs_factor_{soil}']:g} min(N, {read[f'base_n_{soil}']:g})^(1/3)"
    return read.derived("Vs", _velocity(ground, layer, read), "m/s", formula, inputs)


def ground_class(ground: Ground, coefficients: Coefficients) -> GroundClass:
    """I, II or III, and TG = 4 sum(H / Vs) without the firm layers at the bottom."""
    read = Reading(coefficients)
    base = len(ground.layers)
    while base and _is_base(ground, base - 1, read):
        base -= 1
    depth = sum(layer.thickness for layer in ground.layers[:base])
    parts = layers_between(ground, 0.0, depth)
    period = 4 * sum((bottom - top) / _velocity(ground, index, read) for index, top, bottom in parts)
    found = "I" if period < read["tg_class_ii"] else "II" if period < read["tg_class_iii"] else "III"
    inputs = {"depth": depth}
    return GroundClass(found, read.derived("TG", period, "s", f"TG = 4 sum(H / Vs): class {found}", inputs))


def _is_base(ground: Ground, index: int, read: Reading) -> bool:
    if given := ground.layers[index].Vs:
        return given >= read["base_vs"]
    if is_rock(ground, index):
        # An N that makes any soil the base makes rock the base too.
        firm = (ground.layers[index].N or 0.0) >= max(read["base_n_sand"], read["base_n_clay"])
        return firm or _velocity(ground, index, read) >= read["base_vs"]
    return bool(required(ground, index, "N", _PURPOSE) >= read[f"base_n_{soil_kind(ground, index, _PURPOSE)}"])


def _velocity(ground: Ground, index: int, read: Reading) -> float:
    if given := ground.layers[index].Vs:
        return given
    if is_rock(ground, index):
        return ask_for_rock(ground, index, "Vs", "Vs").value
    soil = soil_kind(ground, index, _PURPOSE)
    blows = min(required(ground, index, "N", _PURPOSE), read[f"base_n_{soil}"])
    velocity = float(read[f"vs_factor_{soil}"] * blows ** read["vs_exponent"])
    return max(velocity, read["vs_at_zero_n"]) if blows < 1 else velocity


def zone_factor(site: Site, motion: str, read: Reading) -> float:
    if site.period:
        read.take(site.period)
    return read[f"cz_{motion}_{site.zone.lower()}"]


def seismic_coefficient(site: Site, motion: str, period: float | None, coefficients: Coefficients) -> Derived:
    """cz kh0 of a structure of this `period` (s); with none, on the plateau, which is the most it can be."""
    read = Reading(coefficients)
    end = f"{motion}_{site.ground_class.lower()}"
    standard = read[f"kh0_plateau_{end}"]
    inputs = {}
    branch = "the plateau"
    if period is not None:
        power = read[f"kh0_exponent_rising_{motion}"]
        inputs = {"T": period}
        factor = f"kh0_falling_{end}"
        fall = f"kh0_exponent_falling_{motion}"
        rising = max(read[f"kh0_rising_{end}"] * period**power, read[f"kh0_floor_{end}"])
        if rising < standard:
            standard = rising
            branch = "the rising branch"
        elif coefficients[factor] * period ** -coefficients[fall] < standard:
            standard = read[factor] * period ** -read[fall]
            branch = "the falling branch"
    zone = zone_factor(site, motion, read)
    value = max(zone * standard, read["kh_min_level1"]) if motion == "level1" else zone * standard
    return read.derived("kh", value, "", f"kh = cz kh0, on {branch}", {"cz": zone, "kh0": standard, **inputs})


def ground_coefficient(site: Site, motion: str, coefficients: Coefficients, *, liquefaction: bool = False) -> Derived:
    """khg = cz khg0 at the ground surface. Level 1 has values of its own for `liquefaction`."""
    read = Reading(coefficients)
    name = "liquefaction_level1" if liquefaction and motion == "level1" else motion
    zone = zone_factor(site, motion, read)
    standard = read[f"khg0_{name}_{site.ground_class.lower()}"]
    return read.derived("khg", zone * standard, "", "khg = cz khg0", {"cz": zone, "khg0": standard})

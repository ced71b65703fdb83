"""Warnings about values that are allowed, but look like slips of unit or have no effect."""

from collections.abc import Iterator
from functools import cache
from math import inf, pi
from typing import Any

from pilefem.case.analyses import Pushover
from pilefem.case.axial import ApiShaft, ApiTip, BilinearShaft, BilinearTip, LoadTransfer, TableShaft, TableTip, TzCurve
from pilefem.case.case import Case
from pilefem.case.ground import Layer
from pilefem.case.lateral import (
    BilinearSoil,
    Clay,
    LinearSoil,
    PisaSand,
    PisaSoil,
    PyCurve,
    Rock,
    Sand,
    TableSoil,
    WeakRock,
    WetStiffClay,
)
from pilefem.case.piles import PileType, TableHead
from pilefem.case.ring import CappingRingHead
from pilefem.case.rules.blow_counts import ABSURD_N, drive_in
from pilefem.case.rules.road import road_doubts
from pilefem.case.rules.unused import unused
from pilefem.case.sections import Bending, Section
from pilefem.case.sections.bars import Reinforcement
from pilefem.case.sections.base import BoxSection
from pilefem.inputs.messages import key_part, shown

_MM = 'if it is in millimetres, write "{:g} mm"'
_MPA = 'if it is in N/mm2, write "{:g} MPa"'
_PA = 'if it is in N/m2, write "{:g} Pa"'
_TF = 'if it is in tonnes, write "{:g} tf/m3"'
_NEWTONS = 'if it is in newtons, write "{:g} N/m3"'
_UNIT = "check its unit"
_MODULUS = 'if it is in another unit, name it, as in "{0:g} N/cm3" or "{0:g} MN/m3"'
_LAYER_RANGES: tuple[tuple[Any, ...], ...] = (
    ("thickness", 0, 300, "m", "", _MM),
    ("unit_weight", 5, 35, "kN/m3", _TF, _NEWTONS),
    ("submerged_unit_weight", 1.5, 25, "kN/m3", _TF, _NEWTONS),
    ("phi", 1, 60, "degrees", 'if it is in radians, write "{:g} rad"', _UNIT),
    ("c", 0.5, 5000, "kPa", _MPA, _PA),
    ("f", 0.5, 3000, "kPa", _MPA, _PA),
    ("E0", 300, 2e7, "kPa", _MPA, _PA),
    ("phi_bottom", 1, 60, "degrees", 'if in radians, write "{:g} rad"', _UNIT),
    ("c_bottom", 0.5, 5000, "kPa", _MPA, _PA),
    ("Vs", 10, 5000, "m/s", "give it in m/s", 'if it is in cm/s, write "{:g} cm/s"'),
)
_CURVE_RANGES: tuple[tuple[Any, ...], ...] = (
    (LinearSoil | BilinearSoil, "kh", 100, inf, "kN/m3", _MODULUS, ""),
    (Sand | WetStiffClay | BilinearShaft | BilinearTip, "k", 300, inf, "kN/m3", _MODULUS, ""),
    (
        Clay | WetStiffClay,
        "eps50",
        1e-3,
        0.05,
        "",
        "it is a strain, usually 0.004 to 0.02",
        "it is a strain, not a percentage",
    ),
    (PisaSoil, "G0", 1000, 5e6, "kPa", _MPA, _PA),
    (PisaSand, "Dr", 1.001, 100, "%", "it is in per cent, from 0 to 100", ""),
    (Rock, "qu", 100, 2e5, "kPa", _MPA, _PA),
    (WeakRock, "E", 1e4, 1e8, "kPa", _MPA, _PA),
    (WeakRock, "rqd", 1.001, 100, "%", "it is in per cent, from 0 to 100", ""),
    (WeakRock, "krm", 1e-5, 2e-3, "", *["it is a strain, usually 0.00005 to 0.0005"] * 2),
    (BilinearShaft | ApiShaft, "f", 0.5, 3000, "kPa", _MPA, _PA),
    (ApiShaft, "limit", 0.5, 3000, "kPa", _MPA, _PA),
    (ApiShaft, "peak", 0, 0.2, "m", "", _MM),
    (BilinearTip | ApiTip | TableTip, "q", 50, 1e5, "kPa", _MPA, _PA),
    (ApiTip, "limit", 50, 1e5, "kPa", _MPA, _PA),
    (PyCurve, "y", 0, 3, "m", "", _MM),
    (TzCurve | TableTip, "z", 0, 2, "m", "", _MM),
)


def doubts(case: Case) -> list[str]:
    """One line for each doubtful value, as `KEY: message`. The case can be solved all the same.

    Args:
        case: The case, as `pilefem.load` gives it.
    """
    found = list(_above("footing.depth", case.footing.depth, 100, "m", _MM))
    found += _above("ground.water_depth", case.ground.water_depth, 300, "m", _MM)
    found += _above("ground.surcharge", case.ground.surcharge, 2000, "kPa", _PA)
    for index, layer in enumerate(case.ground.layers):
        found += (f"ground.layers[{index}].{doubt}" for doubt in _layer(layer))
    found += _rock_from_n(case)
    found += road_doubts(case)
    found += _beyond_the_footing(case)
    for name, pile_type in case.pile_types.items():
        found += (f"pile_types.{key_part(name)}.{doubt}" for doubt in _pile_type(pile_type))
    if case.pier:
        found += (f"pier.section.{doubt}" for doubt in _section(case.pier.section))
    for index, entry in enumerate(case.piles):
        for key, values in (("x", entry.x), ("y", entry.y), ("spacing", (entry.spacing or 0.0,))):
            found += _above(f"piles[{index}].{key}", max(values, key=abs), 400, "m", _MM)
    for name, load in case.loads.items():
        if load.ground_displacement:
            key = f"loads.{key_part(name)}.ground_displacement.value"
            found += _above(key, max(load.ground_displacement.value, key=abs), 10, "m", _MM)
    for name, analysis in case.analyses.items():
        key = f"analyses.{key_part(name)}"
        found += _above(f"{key}.element_length", analysis.element_length, 40, "m", _MM)
        if isinstance(analysis, Pushover):
            found += _above(f"{key}.kh", analysis.kh, 5, "", "it is the seismic coefficient, a fraction of g")
            found += _above(f"{key}.top_height", analysis.top_height, 300, "m", _MM)
            if analysis.control == "rotation":
                found += _above(f"{key}.target", analysis.target, 0.5, "rad", 'if it is in degrees, write "{:g} deg"')
            else:
                found += _above(f"{key}.target", analysis.target, 5, "m", _MM)
    return found + unused(case)


def _outside(
    key: str, value: float | None, low: float, high: float, unit: str, if_low: str, if_high: str
) -> tuple[str, ...]:
    """The doubt, if the value's size is outside the usual range. Zero is the same in any unit."""
    if not value or low <= abs(value) <= high:
        return ()
    size, cure = ("small", if_low) if abs(value) < low else ("large", if_high)
    amount = f"{value:g} {unit}".rstrip()
    return (f"{key}: {amount} is unusually {size}; {cure.format(value)}",)


def _above(key: str, value: float | None, high: float, unit: str, cure: str) -> tuple[str, ...]:
    return _outside(key, value, 0, high, unit, "", cure)


def _below(key: str, value: float | None, low: float, unit: str, cure: str) -> tuple[str, ...]:
    return _outside(key, value, low, inf, unit, cure, "")


def absurd_n(key: str, blows: float | None) -> tuple[str, ...]:
    """The doubt about an N, at `key`, that no test gives."""
    return _above(key, blows, ABSURD_N, "", "check that it is a count of blows, and not a date")


def _layer(layer: Layer) -> Iterator[str]:
    yield from absurd_n("N", layer.N)
    if layer.N and (drive := drive_in(layer._typed_n)):
        cure = f"if it is blows over cm, write {drive.n_value():.4g}"
        yield f"N: {shown(layer._typed_n)} is read as the fraction {layer.N:.4g}; {cure}"
    given = vars(layer)
    for key, *bounds in _LAYER_RANGES:
        if given[key]:
            yield from _outside(key, given[key], *bounds)
    for key in ("lateral", "shaft"):
        for doubt in _curve(given[key]) if given[key] else ():
            yield f"{key}.{doubt}"
    if layer.unit_weight and layer.submerged_unit_weight and layer.submerged_unit_weight >= layer.unit_weight:
        yield "submerged_unit_weight: is not less than unit_weight; it should leave out the weight of water"


def _beyond_the_footing(case: Case) -> Iterator[str]:
    if not (size := case.footing.size):
        return
    reaching = (
        pile.entry_index
        for pile in case.placed
        if 2 * abs(pile.x) + pile.extent(0) > size[0] + 1e-3 or 2 * abs(pile.y) + pile.extent(90) > size[1] + 1e-3
    )
    for index in dict.fromkeys(reaching):
        yield f"piles[{index}]: reaches beyond the footing, which is centred on x = y = 0; check footing.size"


def _rock_from_n(case: Case) -> Iterator[str]:
    """The standards' rules for a modulus from N name no class of ground, but N says little of rock."""
    reach = case.footing.depth + max((pile_type.length for pile_type in case.pile_types.values()), default=-inf)
    has_standard = case.standard or any(analysis.standard for analysis in case.analyses.values())
    top = 0.0
    for index, layer in enumerate(case.ground.layers):
        from_n = layer.N is not None and layer.E0 is None and layer.lateral is None
        if has_standard and layer.soil == "rock" and from_n and top < reach:
            doubt = "gives the springs of this rock by a rule made for soil; give E0 or lateral"
            yield f"ground.layers[{index}].N: {doubt}"
        top += layer.thickness


@cache
def _ranges_of(kind: type) -> list[tuple[Any, ...]]:
    return [row for row in _CURVE_RANGES if issubclass(kind, row[0])]


def _curve(given: Any) -> Iterator[str]:
    """Of a p-y, t-z or Q-z curve. Where a value varies or is a list, its largest is judged."""
    if given is None:
        return
    for _, key, *bounds in _ranges_of(given.__class__):
        if value := getattr(given, key):
            yield from _outside(key, max(value) if isinstance(value, tuple) else value, *bounds)
    for index, curve in enumerate(given.curves if isinstance(given, TableSoil | TableShaft) else ()):
        yield from (f"curves[{index}].{doubt}" for doubt in _curve(curve))


def _pile_type(pile_type: PileType) -> Iterator[str]:
    yield from _above("length", pile_type.length, 300, "m", _MM)
    yield from _outside("qd", pile_type.qd, 100, 1e5, "kPa", _MPA, _PA)
    yield from _outside("unit_weight", pile_type.unit_weight, 3, 100, "kN/m3", _TF, _NEWTONS)
    if isinstance(pile_type.axial, LoadTransfer):
        yield from (f"axial.tip.{doubt}" for doubt in _curve(pile_type.axial.tip))
    elif pile_type.axial:
        yield from _below("axial.Kv", pile_type.axial.Kv, 2000, "kN/m", 'if it is in kN/mm, write "{:g} kN/mm"')
    if isinstance(pile_type.head, TableHead):
        yield from _above("head.rotation", pile_type.head.rotation[-1], 1, "rad", 'if in degrees, write "{:g} deg"')
    if isinstance(pile_type.head, CappingRingHead):
        yield from _above("head.ring_height", pile_type.head.ring_height, 2, "m", _MM)
        yield from _outside("head.Ec", pile_type.head.Ec, 1e6, 1e9, "kPa", _MPA, _PA)
    if pile_type.section:
        yield from (f"section.{doubt}" for doubt in _section(pile_type.section))
    for index, section in enumerate(pile_type.sections or ()):
        yield from (f"sections[{index}].{doubt}" for doubt in _section(section))


def _bar(bar: Reinforcement) -> Iterator[str]:
    yield from _above("area", bar.area, 0.005, "m2", 'it is that of one bar; if it is in mm2, write "{:g} mm2"')
    yield from _outside("yield_stress", bar.yield_stress, 5e4, 3e6, "kPa", _MPA, _PA)


def _section(section: Section) -> Iterator[str]:
    """By key, so that every shape with that key is covered."""
    given = vars(section)
    yield from _above("diameter", given.get("diameter"), 15, "m", _MM)
    yield from _above("size", max(given.get("size", [0.0])), 15, "m", _MM)
    for key in ("E", "Ec"):
        yield from _outside(key, given.get(key), 1e6, 1e9, "kPa", _MPA, _PA)
    yield from _above("mass", section.mass, 40 * section.tip_area, "t/m", 'if it is in kg/m, write "{:g} kg/m"')
    axial = section.E * section.area
    for key in ("GA", "GA_y"):
        yield from _outside(key, given.get(key), axial / 500, inf, "kN", 'if it is in meganewtons, write "{:g} MN"', "")
    yield from _outside("yield_stress", given.get("yield_stress"), 5e4, 3e6, "kPa", _MPA, _PA)
    # Ten times the solid circle leaves room for a square or a composite section.
    yield from _above("A", given.get("A"), 10 * section.tip_area, "m2", 'if it is in cm2, write "{:g} cm2"')
    yield from _above("I", given.get("I"), 10 * pi * section.span**4 / 64, "m4", 'if it is in cm4, write "{:g} cm4"')
    if section.material == "steel":
        yield from _above("thickness", given.get("thickness"), 1, "m", _MM)
    if tendons := given.get("tendons"):
        yield from _outside("tendons.yield_stress", tendons.yield_stress, 5e4, 3e6, "kPa", _MPA, _PA)
    yield from _outside("fck", given.get("fck"), 5000, 3e5, "kPa", _MPA, _PA)
    for index, ring in enumerate(given.get("bars") or ()):
        yield from _outside(f"bars[{index}].cover", ring.cover, 0.02, 2, "m", _UNIT, _MM)
        yield from (f"bars[{index}].{doubt}" for doubt in _bar(ring))
    if hoops := given.get("hoops"):
        yield from (f"hoops.{doubt}" for doubt in _bar(hoops))
        yield from _outside("hoops.spacing", hoops.spacing, 0.02, 1, "m", _UNIT, _MM)
        yield from _above("hoops.effective_length", hoops.effective_length, 15, "m", _MM)
    yield from _first_slope("bending", section.bending, section.E * section.inertia)
    if isinstance(section, BoxSection):
        yield from _first_slope("bending_y", section.bending_y, section.E * section.inertia_y)


def _first_slope(key: str, bending: object, rigidity: float) -> Iterator[str]:
    if isinstance(bending, Bending):
        slope = bending.moment[0] / bending.curvature[0]
        if not rigidity / 2 <= slope <= 2 * rigidity:
            yield (
                f"{key}: the first slope, {slope:.4g} kN m2, is {slope / rigidity:.3g} times EI, "
                f"{rigidity:.4g} kN m2; check that curvature is in 1/m and moment in kN m"
            )

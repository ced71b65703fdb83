"""Warnings about values that are allowed but look like slips of unit."""

from collections.abc import Iterator
from math import inf, pi

from pilefem.case.analyses import Pushover
from pilefem.case.case import Case
from pilefem.case.ground import Layer
from pilefem.case.messages import key_part
from pilefem.case.piles import PileType, TableHead
from pilefem.case.ring import CappingRingHead
from pilefem.case.sections import ElasticSection, PipeSection, RCCircle, Section, SteelPipe

_MM = 'if it is in millimetres, write "{:g} mm"'
_MPA = 'if it is in N/mm2, write "{:g} MPa"'
_PA = 'if it is in N/m2, write "{:g} Pa"'
_TF = 'if it is in tonnes, write "{:g} tf/m3"'
_NEWTONS = 'if it is in newtons, write "{:g} N/m3"'
_UNIT = "check its unit"


def doubts(case: Case) -> list[str]:
    """One line for each doubtful value, as `KEY: message`. The case can be solved all the same."""
    found = list(_above("footing.depth", case.footing.depth, 100, "m", _MM))
    found += _above("ground.water_depth", case.ground.water_depth, 300, "m", _MM)
    for index, layer in enumerate(case.ground.layers):
        found += (f"ground.layers[{index}].{doubt}" for doubt in _layer(layer))
    for name, pile_type in case.pile_types.items():
        found += (f"pile_types.{key_part(name)}.{doubt}" for doubt in _pile_type(pile_type))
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
    return found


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


def _layer(layer: Layer) -> Iterator[str]:
    yield from _above("thickness", layer.thickness, 300, "m", _MM)
    yield from _outside("unit_weight", layer.unit_weight, 5, 35, "kN/m3", _TF, _NEWTONS)
    yield from _outside("submerged_unit_weight", layer.submerged_unit_weight, 1.5, 25, "kN/m3", _TF, _NEWTONS)
    yield from _outside("phi", layer.phi, 1, 60, "degrees", 'if it is in radians, write "{:g} rad"', _UNIT)
    yield from _outside("c", layer.c, 0.5, 5000, "kPa", _MPA, _PA)
    yield from _outside("E0", layer.E0, 300, 2e7, "kPa", _MPA, _PA)
    if layer.lateral:
        cure = 'if it is in another unit, name it, as in "{0:g} N/cm3" or "{0:g} MN/m3"'
        yield from _below("lateral.kh", layer.lateral.kh, 100, "kN/m3", cure)
    if layer.unit_weight and layer.submerged_unit_weight and layer.submerged_unit_weight >= layer.unit_weight:
        yield "submerged_unit_weight: is not less than unit_weight; it should leave out the weight of water"


def _pile_type(pile_type: PileType) -> Iterator[str]:
    yield from _above("length", pile_type.length, 300, "m", _MM)
    yield from _outside("qd", pile_type.qd, 100, 1e5, "kPa", _MPA, _PA)
    yield from _outside("unit_weight", pile_type.unit_weight, 3, 100, "kN/m3", _TF, _NEWTONS)
    if pile_type.axial:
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


def _section(section: Section) -> Iterator[str]:
    yield from _above("diameter", section.diameter, 15, "m", _MM)
    yield from _outside("E", section.E, 1e6, 1e9, "kPa", _MPA, _PA)
    if isinstance(section, ElasticSection):
        # Ten times the solid circle leaves room for a square or a composite section.
        yield from _above("A", section.A, 10 * pi * section.diameter**2 / 4, "m2", 'if it is in cm2, write "{:g} cm2"')
        yield from _above("I", section.I, 10 * pi * section.diameter**4 / 64, "m4", 'if it is in cm4, write "{:g} cm4"')
    elif isinstance(section, PipeSection | SteelPipe):
        yield from _above("thickness", section.thickness, 1, "m", _MM)
    elif isinstance(section, RCCircle):
        yield from _outside("fck", section.fck, 5000, 3e5, "kPa", _MPA, _PA)
        for index, ring in enumerate(section.bars):
            yield from _outside(f"bars[{index}].cover", ring.cover, 0.02, 2, "m", _UNIT, _MM)
        if section.hoops:
            yield from _outside("hoops.spacing", section.hoops.spacing, 0.02, 1, "m", _UNIT, _MM)
            yield from _above("hoops.effective_length", section.hoops.effective_length, 15, "m", _MM)
    if section.bending:
        slope = section.bending.moment[0] / section.bending.curvature[0]
        rigidity = section.E * section.inertia
        if not rigidity / 2 <= slope <= 2 * rigidity:
            yield (
                f"bending: the first slope, {slope:.4g} kN m2, is {slope / rigidity:.3g} times EI, "
                f"{rigidity:.4g} kN m2; check that curvature is in 1/m and moment in kN m"
            )

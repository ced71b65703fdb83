"""Warnings about keys that are given, but that nothing in the case reads."""

from collections.abc import Iterator
from typing import Any

from pilefem.case.analyses import Pushover, Static, StaticCheck
from pilefem.case.axial import ApiShaft, ApiTip, LoadTransfer
from pilefem.case.case import Case
from pilefem.case.dynamics import Modal, TimeHistory
from pilefem.case.ground import Layer
from pilefem.case.lateral import (
    BilinearSoil,
    ClayWedge,
    LinearSoil,
    LiquefiedSand,
    PhriC,
    PhriS,
    PisaClay,
    PisaSand,
    Rock,
    Sand,
    TableSoil,
)
from pilefem.case.loads import Load, components
from pilefem.case.options import AnalysisOptions
from pilefem.case.piles import PileType
from pilefem.case.railway import RailwayCheck
from pilefem.case.site import GroundMode, SiteResponse
from pilefem.case.standards import PORT, RAILWAY, ROAD_STANDARDS
from pilefem.case.user_laws import UserLaw
from pilefem.inputs.messages import key_part
from pilefem.ranges import ranges

# The p-y curves that are known to pass over a layer's value. A curve that is not listed is taken to read it.
_WITHOUT_GROUND = (type(None), LinearSoil, BilinearSoil, TableSoil, PhriS, PhriC, LiquefiedSand, Rock)
_WITHOUT = {"c": (*_WITHOUT_GROUND, Sand, PisaSand), "phi": (*_WITHOUT_GROUND, ClayWedge, PisaClay, PisaSand)}
_BUILDING = ("aij-2019", "aij-2001")
_NO_READER = "no standard or curve here reads it"
_NO_MASS = "it is only a mass, and nothing here has inertia; a weight is applied as V in a load"
_NO_LIMITS = "no standard here derives a pile's axial limits"
_NOT_ASSESSED = "nothing here assesses liquefaction by it"
_HELD = 'footing.rotation = "fixed" takes it'


class _Uses:
    """What the analyses of a case call for."""

    def __init__(self, case: Case) -> None:
        analyses = list(case.analyses.values())
        checks = [one.check for one in analyses if isinstance(one, Static | Pushover) and one.check]
        self.case = case
        self.standards = {one.standard or case.standard for one in analyses if isinstance(one, AnalysisOptions)}
        self.standards |= {case.standard} if case.design else set()
        self.standards -= {None}
        self.road = not self.standards.isdisjoint(ROAD_STANDARDS)
        self.railway_check = any(isinstance(check, RailwayCheck) for check in checks)
        self.axial = self.road or RAILWAY in self.standards  # whether a standard derives axial springs
        self.axial |= bool(case.wharf and case.wharf.axial_springs)
        self.types = {entry.type: case.pile_types[entry.type] for entry in case.piles}
        self.loads = _applied_loads(case)
        fields = [one for one in (*analyses, *checks) if vars(one).get("free_field")]
        self.response = bool(fields) or any(isinstance(one, SiteResponse) for one in analyses)
        self.site = self.response or self.railway_check or any(isinstance(one, GroundMode) for one in analyses)
        self.mass = any(isinstance(one, Modal | TimeHistory) for one in analyses)
        self.mass |= any(load.inertia for load in self.loads.values())
        self.liquefied = any(one.liquefied for one in analyses) or bool(case.design and case.seismic)
        self.static_check = bool(case.design) or any(isinstance(check, StaticCheck) for check in checks)
        self.level2 = bool(case.design) or any(one.condition == "level2" for one in analyses)
        # Below level 2 a standard's springs are linear, and only a check or liquefaction asks for strength or weight.
        self.strength = bool(self.standards) and (self.level2 or bool(checks) or self.liquefied)
        self.strength |= case.footing.front_resistance or (self.axial and PORT in self.standards)
        self.tips = [kind.axial.tip for kind in self.types.values() if isinstance(kind.axial, LoadTransfer)]
        own: list[object] = [law for kind in self.types.values() for law in (kind.base_shear, kind.base_moment)]
        own += [law for layer in case.ground.layers for law in (layer.lateral, layer.shaft, layer.moment)]
        # A user's law or standard may read anything of the ground.
        known = (*ROAD_STANDARDS, *_BUILDING, RAILWAY, PORT)
        self.unknown = any(isinstance(law, UserLaw) for law in (*own, *self.tips)) or bool(self.standards - set(known))

    def derives_limits(self, kind: PileType) -> bool:
        """Whether a standard works out the axial capacity of this type of pile."""
        return self.static_check or (self.axial and not kind.axial and self.strength)


def unused(case: Case) -> list[str]:
    """One line for each key that changes no result, as `KEY: message`."""
    uses = _Uses(case)
    found = [*_ground(uses), *_pile_types(uses), *_piles(uses), *_masses(uses), *_loads(uses)]
    return [f"{key}: has no effect, as {reason}" for key, reason in found]


def _applied_loads(case: Case) -> dict[str, Load]:
    names = [name for one in case.analyses.values() for _, name in one.named_loads()]
    found: dict[str, Load] = {}
    while names:
        if (name := names.pop()) not in found:
            found[name] = case.loads[name]
            names += found[name].combine or ()
    return found


def _given(table: Any, *keys: str) -> list[str]:
    """Those of `keys` that have another value than their default. Zero counts as not given."""
    return [key for key in keys if (value := getattr(table, key)) and value != type(table).model_fields[key].default]


def _ground(uses: _Uses) -> Iterator[tuple[str, str]]:
    """A key that is idle in several layers is named once."""
    ground = uses.case.ground
    damped = [index for index, layer in enumerate(ground.layers) if layer.dashpot]
    if damped and not any(getattr(one, "foundation", None) == "piles" for one in uses.case.analyses.values()):
        yield f"ground.layers[{damped[0]}].dashpot", "no time history shakes the piles"
    if uses.unknown:
        return
    curved = any(not isinstance(layer.lateral, _WITHOUT_GROUND) or _is_api(layer.shaft) for layer in ground.layers)
    stress = uses.strength or curved or any(map(_is_api, uses.tips))
    if ground.water_depth is not None and not (stress or uses.site or uses.standards & {RAILWAY, PORT}):
        yield "ground.water_depth", _NO_READER
    if ground.surcharge and not stress:
        yield "ground.surcharge", _NO_READER
    idle: dict[tuple[str, str], list[int]] = {}
    for index, layer in enumerate(ground.layers):
        if not any(value for key, value in vars(layer).items() if key not in ("thickness", "lateral")):
            continue
        for keys, reason in _idle_in_layer(uses, layer, stress):
            for key in _given(layer, *keys):
                idle.setdefault((key, reason), []).append(index)
    for (key, reason), (first, *others) in idle.items():
        yield f"ground.layers[{first}].{key}", reason + (f" (so too in layers {ranges(others)})" if others else "")
    if not uses.liquefied:
        for index, layer in enumerate(ground.layers):
            if layer.DE not in (None, 1):
                yield f"ground.layers[{index}].DE", 'no analysis has a standard with liquefied = true or "both"'


def _is_api(curve: object) -> bool:
    return isinstance(curve, ApiShaft | ApiTip)


def _idle_in_layer(uses: _Uses, layer: Layer, stress: bool) -> Iterator[tuple[tuple[str, ...], str]]:
    """Keys of a layer, and why they are idle. `stress` says that something reads the effective stress."""
    for key, other_soil in (("c", ("sand", "gravel")), ("phi", ("clay",))):
        # The road's and the port's limit pressures take both c and phi. The other standards go by the class of soil.
        by_standard = uses.strength and (uses.road or PORT in uses.standards or layer.soil not in other_soil)
        by_standard |= key == "c" and RAILWAY in uses.standards and layer.soil == "clay"  # to find very soft clay
        by_axial_curve = key == "c" and any(map(_is_api, (layer.shaft, *uses.tips)))
        if not (by_standard or by_axial_curve) and isinstance(layer.lateral, _WITHOUT[key]):
            yield (key, f"{key}_bottom"), _NO_READER
    if not stress:
        yield ("submerged_unit_weight", *([] if uses.site else ["unit_weight"])), _NO_READER
    elif uses.case.ground.water_depth is None:
        yield ("submerged_unit_weight",), "the ground is dry without ground.water_depth"
    if not (uses.standards or uses.site):
        yield ("N",), _NO_READER
    if uses.standards <= {PORT} or (layer.lateral and not (uses.road or RAILWAY in uses.standards)):
        yield ("E0",), _NO_READER
    if not any(map(uses.derives_limits, uses.types.values())):
        yield ("f",), f"{_NO_LIMITS}; for a t-z pile give it in shaft"
    screened = RAILWAY in uses.standards and uses.case.ground.water_depth is not None
    if not uses.case.seismic:
        yield ("Ip",) if screened else ("FC", "Ip", "D50", "D10"), _NOT_ASSESSED
    if not screened:
        yield ("Pc",), _NOT_ASSESSED
    if not (uses.site or uses.case.seismic):
        yield ("Vs",), "nothing here needs the site's period or motion"
    if not uses.response:
        yield ("strain_curves", "damping"), "no analysis carries a motion through the layers"


def _pile_types(uses: _Uses) -> Iterator[tuple[str, str]]:
    for name, kind in uses.case.pile_types.items():
        key = f"pile_types.{key_part(name)}"
        if name not in uses.types:
            yield key, "no pile is of this type"
        elif not uses.unknown:
            yield from ((f"{key}.{part}", reason) for part, reason in _idle_in_type(uses, kind))


def _idle_in_type(uses: _Uses, kind: PileType) -> Iterator[tuple[str, str]]:
    derived = uses.axial and not kind.axial
    if not uses.derives_limits(kind):
        keys = _given(kind, "qd") + _given(kind, "construction", "closed_end") * (not (derived or uses.road))
        yield from ((key, _NO_LIMITS) for key in keys)
        yield from ((key, _NO_MASS) for key in _given(kind, "unit_weight") if not uses.mass)
    if not uses.static_check:
        yield from (
            (key, "no analysis has the road code's static check") for key in _given(kind, "allowable", "support")
        )


def _piles(uses: _Uses) -> Iterator[tuple[str, str]]:
    for index, entry in enumerate(uses.case.piles):
        if _given(entry, "batter_direction") and not entry.batter:
            yield f"piles[{index}].batter_direction", "the pile has no batter"
        if uses.standards and not (uses.level2 or uses.unknown):
            keys = _given(entry, "row") + _given(entry, "spacing") * uses.standards.isdisjoint(_BUILDING)
            yield from ((f"piles[{index}].{key}", "it counts at level 2 only") for key in keys)


def _masses(uses: _Uses) -> Iterator[tuple[str, str]]:
    if uses.mass:
        return
    case = uses.case
    owners: list[tuple[str, Any, str]] = [("footing", case.footing, "weight")]
    if case.pier:
        owners += [("pier", case.pier, "top_weight"), ("pier.section", case.pier.section, "mass")]
    for name, kind in uses.types.items():
        for index, span in enumerate(kind.segments):
            part = f"sections[{index}]" if kind.sections else "section"
            owners.append((f"pile_types.{key_part(name)}.{part}", span.section, "mass"))
    yield from ((f"{key}.{part}", _NO_MASS) for key, table, part in owners if getattr(table, part))


def _loads(uses: _Uses) -> Iterator[tuple[str, str]]:
    for name, load in uses.case.loads.items():
        key = f"loads.{key_part(name)}"
        if name not in uses.loads:
            yield key, "no analysis applies it"
        elif uses.case.footing.rotation == "fixed" and load.at == "footing" and any(components(load)[3:]):
            yield from ((f"{key}.{part}", _HELD) for part in _given(load, "M", "T", "Mx", "My", "Mz"))

"""Working stresses in a pile's sections against the allowable ones. A `situation` is "normal", "storm" or "level1"."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from materials.sections import working_stresses
from pilefem.case import PhcSection, RCCircle, Section, SteelPipe
from pilefem.case.sections.bars import Reinforcement
from pilefem.errors import InputError
from pilefem.standards.bars import bar_area, bar_grade, bar_rings
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.reading import Reading
from pilefem.standards.road.bending import steel_tube
from pilefem.standards.road.shear import shear_section
from pilefem.standards.working import Check, Derived

_STRENGTHS = (21, 24, 27, 30)


class Forces(NamedTuple):
    """`axial` in kN of compression, and the sizes of `moment` (kN m) and `shear` (kN)."""

    axial: float
    moment: float
    shear: float


_Stresses = dict[str, tuple[float, float]]  # each with its limit
_Rule = Callable[[Forces], _Stresses]


class AllowableStresses:
    """Those of one section in one situation. `key` is the section's in the case."""

    def __init__(self, section: Section, situation: str, coefficients: Coefficients, key: str) -> None:
        self._situation = situation
        self._read = read = Reading(coefficients)
        self._increase = increase = 1.0 if situation == "normal" else read[f"stress_increase_{situation}"]
        self._rule: _Rule = lambda _: {}
        if isinstance(section, RCCircle):
            self._rule = _reinforced(section, situation == "level1", increase, read, key)
        elif isinstance(section, SteelPipe):
            self._rule = _steel(section, increase, read, key)
        elif isinstance(section, PhcSection):
            self._rule = _prestressed(section, situation == "level1", increase, read)

    def checks(self, forces: Forces) -> dict[str, Check]:
        """By name, in kPa. There are none for a section of unknown material."""
        return {name: Check(demand, limit, "kPa") for name, (demand, limit) in self._rule(forces).items()}

    def working(self, name: str, check: Check, forces: Forces, remark: str = "") -> Derived:
        """That of one of the `checks` under these forces. A `remark` ends its formula."""
        inputs = {**forces._asdict(), "increase": self._increase, "allowable": check.limit}
        return self._read.derived(name, check.demand, "kPa", f"working stress, {self._situation}{remark}", inputs)


def _steel(section: SteelPipe, increase: float, read: Reading, key: str) -> _Rule:
    if section.thickness > (most := read["allowable_steel_max_thickness"]) + 1e-9:
        cure = "check it, or give those stresses and allowable_steel_max_thickness under [coefficients]"
        raise InputError.at(f"{key}.thickness", f"the allowable stresses hold for walls up to {most:g} m; {cure}")
    tube = steel_tube(section, read.coefficients)
    grade = section.grade.lower()
    normal = increase * read[f"allowable_steel_{grade}"]
    shear = increase * read[f"allowable_steel_shear_{grade}"]
    return lambda forces: {
        "steel_stress": (abs(forces.axial) / tube.area + forces.moment / tube.elastic_modulus, normal),
        "shear_stress": (forces.shear / tube.area, shear),
    }


def _prestressed(section: PhcSection, seismic: bool, increase: float, read: Reading) -> _Rule:
    """Uncracked. Tension is given without the prestress, which joins the limit, so that the limit is never zero."""
    name = section.pile_class.lower()
    prestress = read[f"prestress_{name}"]
    tension = read[f"allowable_phc_tension_{name}"] if seismic else 0.0
    at_face, axial, shear = (increase * read[f"allowable_phc_{kind}"] for kind in ("bending", "axial", "shear"))

    def stresses(forces: Forces) -> _Stresses:
        mean = forces.axial / section.area
        bending = forces.moment * section.diameter / (2 * section.inertia)
        return {
            "concrete_stress": (max(prestress + mean + bending, 0.0), at_face),
            "concrete_axial_stress": (max(prestress + mean, 0.0), axial),
            "concrete_tension": (max(bending - mean, 0.0), prestress + tension),
            "shear_stress": (forces.shear / section.area, shear),
        }

    return stresses


def _reinforced(section: RCCircle, seismic: bool, increase: float, read: Reading, key: str) -> _Rule:
    if section.fck < 1e3 * _STRENGTHS[0]:
        message = f"{section.fck / 1e3:g} N/mm2 is below the code's table of allowable stresses, which starts at 21"
        raise InputError.at(f"{key}.fck", f"{message}; check it, or leave the check out")

    def concrete(name: str) -> float:
        beyond = read["allowable_concrete_above_30"] if section.fck > 1e3 * _STRENGTHS[-1] * (1 + 1e-9) else 1.0
        return beyond * float(np.interp(section.fck / 1e3, _STRENGTHS, [read[f"{name}_{fck}"] for fck in _STRENGTHS]))

    def steel(bars: Reinforcement, part: str) -> float:
        return read["allowable_bar_" + bar_grade(bars, f"{key}.{part}", "allowable stresses")]

    rings = bar_rings(section, read["bar_modulus"], key)
    ratio = read["modular_ratio"]
    area = section.area + ratio * sum(ring.area for ring in rings)
    bars = min(steel(ring, f"bars[{index}]") for index, ring in enumerate(section.bars))
    pulled = bars if seismic else min(bars, read["allowable_bar_tension"])
    square = shear_section(section, read.coefficients, key)
    most_cn = read["shear_cn_max"]
    alone = concrete("shear_tau_c") if seismic else increase * concrete("allowable_concrete_shear")
    if seismic and "shear_tau_c_40" in read.coefficients.overrides:
        alone = square.tau_c  # otherwise its unconfirmed rise above 30 N/mm2 is not counted
    by_hoops = 0.0
    if hoops := section.hoops:
        hoop = increase * read["allowable_hoop_level1" if seismic else "allowable_bar_tension"]
        hoop = min(hoop, increase * steel(hoops, "hoops"))
        by_hoops = 2 * bar_area(hoops) * hoop / (read["shear_lever_arm_divisor"] * hoops.spacing * square.width)
    most_shear, at_face, axial = (
        increase * concrete(f"allowable_concrete_{kind}") for kind in ("shear_max", "bending", "axial")
    )

    def stresses(forces: Forces) -> _Stresses:
        stress = working_stresses(section.diameter, rings, ratio, forces.axial, forces.moment)
        pressed = max(forces.axial, 0.0)
        lift = pressed * section.diameter / 8
        cn = min(1 + lift / forces.moment if forces.moment else math.inf if lift else 1.0, most_cn)
        shear = square.ce * square.cpt * cn * alone + by_hoops
        return {
            "concrete_stress": (stress.concrete, at_face),
            "concrete_axial_stress": (pressed / area, axial),
            "bar_tension": (stress.bar_tension, increase * pulled),
            "bar_compression": (stress.bar_compression, increase * bars),
            "shear_stress": (forces.shear / (square.width * square.depth), min(shear, most_shear)),
        }

    return stresses

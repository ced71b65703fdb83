"""Working stresses in a pile's sections against the allowable ones. A `situation` is "normal", "storm" or "level1"."""

import math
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
_Stresses = dict[str, tuple[float, float]]


class Forces(NamedTuple):
    """`axial` in kN of compression, and the sizes of `moment` (kN m) and `shear` (kN)."""

    axial: float
    moment: float
    shear: float


def stress_checks(
    section: Section, forces: Forces, situation: str, coefficients: Coefficients, key: str
) -> tuple[dict[str, Check], list[Derived]]:
    """The checks by name, in kPa, and the working of their limits. There are none for a section of unknown material."""
    read = Reading(coefficients)
    increase = 1.0 if situation == "normal" else read[f"stress_increase_{situation}"]
    if isinstance(section, RCCircle):
        found = _reinforced(section, forces, situation == "level1", increase, read, key)
    elif isinstance(section, SteelPipe):
        found = _steel(section, forces, increase, read, key)
    elif isinstance(section, PhcSection):
        found = _prestressed(section, forces, situation == "level1", increase, read)
    else:
        found = {}
    checks = {name: Check(demand, limit, "kPa") for name, (demand, limit) in found.items()}
    inputs = {**forces._asdict(), "increase": increase}
    working = [
        read.derived(name, check.demand, "kPa", f"working stress, {situation}", inputs | {"allowable": check.limit})
        for name, check in checks.items()
    ]
    return checks, working


def _steel(section: SteelPipe, forces: Forces, increase: float, read: Reading, key: str) -> _Stresses:
    if section.thickness > (most := read["allowable_steel_max_thickness"]) + 1e-9:
        cure = "check it, or give those stresses and allowable_steel_max_thickness under [coefficients]"
        raise InputError.at(f"{key}.thickness", f"the allowable stresses hold for walls up to {most:g} m; {cure}")
    tube = steel_tube(section, read.coefficients)
    grade = section.grade.lower()
    stress = abs(forces.axial) / tube.area + forces.moment / tube.elastic_modulus
    return {
        "steel_stress": (stress, increase * read[f"allowable_steel_{grade}"]),
        "shear_stress": (forces.shear / tube.area, increase * read[f"allowable_steel_shear_{grade}"]),
    }


def _prestressed(section: PhcSection, forces: Forces, seismic: bool, increase: float, read: Reading) -> _Stresses:
    """Uncracked. Tension is given without the prestress, which joins the limit, so that the limit is never zero."""
    name = section.pile_class.lower()
    mean = forces.axial / section.area
    prestress = read[f"prestress_{name}"]
    bending = forces.moment * section.diameter / (2 * section.inertia)
    tension = read[f"allowable_phc_tension_{name}"] if seismic else 0.0
    return {
        "concrete_stress": (max(prestress + mean + bending, 0.0), increase * read["allowable_phc_bending"]),
        "concrete_axial_stress": (max(prestress + mean, 0.0), increase * read["allowable_phc_axial"]),
        "concrete_tension": (max(bending - mean, 0.0), prestress + tension),
        "shear_stress": (forces.shear / section.area, increase * read["allowable_phc_shear"]),
    }


def _reinforced(
    section: RCCircle, forces: Forces, seismic: bool, increase: float, read: Reading, key: str
) -> _Stresses:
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
    stress = working_stresses(section.diameter, rings, ratio, forces.axial, forces.moment)
    bars = min(steel(ring, f"bars[{index}]") for index, ring in enumerate(section.bars))
    pulled = bars if seismic else min(bars, read["allowable_bar_tension"])
    mean = max(forces.axial, 0.0) / (section.area + ratio * sum(ring.area for ring in rings))

    square = shear_section(section, read.coefficients, key)
    lift = max(forces.axial, 0.0) * section.diameter / 8
    cn = min(1 + lift / forces.moment if forces.moment else math.inf if lift else 1.0, read["shear_cn_max"])
    alone = concrete("shear_tau_c") if seismic else increase * concrete("allowable_concrete_shear")
    if seismic and "shear_tau_c_40" in read.coefficients.overrides:
        alone = square.tau_c  # otherwise its unconfirmed rise above 30 N/mm2 is not counted
    shear = square.ce * square.cpt * cn * alone
    if hoops := section.hoops:
        hoop = increase * read["allowable_hoop_level1" if seismic else "allowable_bar_tension"]
        hoop = min(hoop, increase * steel(hoops, "hoops"))
        shear += 2 * bar_area(hoops) * hoop / (read["shear_lever_arm_divisor"] * hoops.spacing * square.width)
    most = increase * concrete("allowable_concrete_shear_max")
    return {
        "concrete_stress": (stress.concrete, increase * concrete("allowable_concrete_bending")),
        "concrete_axial_stress": (mean, increase * concrete("allowable_concrete_axial")),
        "bar_tension": (stress.bar_tension, increase * pulled),
        "bar_compression": (stress.bar_compression, increase * bars),
        "shear_stress": (forces.shear / (square.width * square.depth), min(shear, most)),
    }

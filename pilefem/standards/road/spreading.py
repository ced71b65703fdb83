"""The pressure of liquefied ground that flows toward a waterfront."""

import math
from itertools import groupby, pairwise
from typing import NamedTuple

from pilefem.case import Ground, Spreading
from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import Liquefaction, Stratum, rankine, required, total_overburden, water_depth
from pilefem.standards.reading import Reading
from pilefem.standards.working import Derived


class FlowPressure(NamedTuple):
    """Pressure (kPa) that is linear from `at_top` to `at_bottom` between two depths (m)."""

    top: float
    bottom: float
    at_top: Derived
    at_bottom: Derived


def spreading_pressure(
    ground: Ground, liquefaction: Liquefaction, spreading: Spreading, coefficients: Coefficients, key: str
) -> list[FlowPressure]:
    """From the surface to the foot of the lowest liquefied stratum; empty where the ground does not flow.

    qNL = cs cNL Kp sv in the crust and qL = cs cL sv below it, with sv the total overburden and Kp Rankine's.
    `key` is that of `spreading` in the case.
    """
    liquid = flowing_strata(liquefaction, coefficients)
    if not liquid or spreading.distance > coefficients["spreading_far"]:
        return []
    found = []
    water = water_depth(ground)
    moving = (stratum for stratum in liquefaction.strata if stratum.top < liquid[-1].bottom)
    for (index, in_crust), same in groupby(moving, key=lambda one: (one.layer, one.top < liquid[0].top)):
        strata = list(same)
        top, bottom = strata[0].top, strata[-1].bottom
        read = Reading(coefficients)
        read["spreading_max_gap"]  # every pressure rests on how deep the flow is taken to reach
        inputs = {"cs": 1.0 if spreading.distance <= read["spreading_near"] else read["spreading_cs_far"]}
        if in_crust:
            layer = ground.layers[index]
            phi = (layer.phi or 0.0) if layer.soil == "clay" else required(ground, index, "phi", "qNL")
            inputs["cNL"] = _crust_factor(liquefaction, spreading, read, key)
            inputs["Kp"] = rankine(phi)
        else:
            inputs["cL"] = read["spreading_cl"]
        name = "qL" if "cL" in inputs else "qNL"
        knots = sorted({top, min(max(water, top), bottom), bottom})
        values = []
        for depth in knots:
            stress = total_overburden(ground, depth, coefficients)
            formula = f"{name} = {' '.join(inputs)} sv"
            value = math.prod(inputs.values()) * stress
            values.append(read.derived(name, value, "kPa", formula, {**inputs, "x": depth, "sv": stress}))
        found += [FlowPressure(*ends, *pair) for ends, pair in zip(pairwise(knots), pairwise(values), strict=True)]
    return found


def flowing_strata(liquefaction: Liquefaction, coefficients: Coefficients) -> list[Stratum]:
    """The liquefied strata, from the highest down to the first firm gap that is too thick to be carried along.

    There are none where they are too thin in all to flow.
    """
    found: list[Stratum] = []
    for stratum in liquefaction.strata:
        if stratum.liquefies:
            if found and stratum.top - found[-1].bottom > coefficients["spreading_max_gap"] + 1e-9:
                break
            found.append(stratum)
    thickness = sum(stratum.bottom - stratum.top for stratum in found)
    return found if thickness >= coefficients["spreading_min_thickness"] - 1e-9 else []


def _crust_factor(liquefaction: Liquefaction, spreading: Spreading, read: Reading, key: str) -> float:
    if spreading.PL is not None:
        index = spreading.PL
    elif liquefaction.PL:
        index = read.take(liquefaction.PL)
    else:
        raise InputError.at(f"{key}.PL", "missing, and a layer that gives its DE has no FL to find it from; give PL")
    none = read["spreading_pl_none"]
    full = read["spreading_pl_full"]
    return 0.0 if index <= none else 1.0 if index >= full else (index - none) / (full - none)

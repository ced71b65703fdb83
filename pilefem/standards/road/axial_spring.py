"""The axial spring Kv at a pile's head."""

import math

from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.pile import Pile
from pilefem.standards.working import Derived


def axial_stiffness(pile: Pile, coefficients: Coefficients) -> Derived:
    """Kv = a EA / L (kN/m), with a linear in L/D for each construction method. A soil-cement column adds its EA.

    L is the length in the ground, along the pile. Where sections change, EA is their harmonic mean over L and D their
    mean. A free length acts in series, as an elastic bar. Below L/D = 10 the fit for a is marked unconfirmed.
    """
    method = pile.variant()
    free = pile.free_length()
    if method in ("driven", "inner_excavation") and pile.type.segments[-1].section.material == "concrete":
        method += "_concrete"
    length = pile.type.length - free
    diameter = flexibility = free_flexibility = 0.0
    for start, end, section in pile.type.segments:
        buried = max(end - max(start, free), 0.0)
        diameter += pile.outer_diameter(section) * buried / length
        column = pile.type.soil_cement
        around = column.E * (math.pi * column.diameter**2 / 4 - section.solid_area) if column else 0.0
        flexibility += buried / (section.E * section.area + around)
        free_flexibility += (end - start - buried) / (section.E * section.area)

    fit = (f"kv_slope_{method}", f"kv_intercept_{method}")
    slope, intercept = (coefficients[name] for name in fit)
    slenderness = length / diameter
    a = slope * slenderness + intercept
    rule = f"a = {slope:g} L/D {'-' if intercept < 0 else '+'} {abs(intercept):g}"
    if a <= 0:
        message = f"L/D in the ground is {slenderness:.3g}, so {rule} is not positive and Kv has no value"
        raise InputError.at(f"{pile.key}.length", f"{message}; lengthen the pile, or give the spring itself as axial")

    formula = f"Kv = a EA / L, {rule}"
    inputs = {"a": a, "EA": length / flexibility, "L": length, "D": diameter}
    if free > 0:
        formula = f"1 / Kv = L / (a EA) + L0 / EA0, {rule}"
        inputs |= {"L0": free, "EA0": free / free_flexibility if free_flexibility else inputs["EA"]}
    unconfirmed = coefficients.unconfirmed(*fit)
    if slenderness < (least := coefficients["kv_min_slenderness"]) * (1 - 1e-9):
        formula += f"; extrapolated, as L/D = {slenderness:.3g} and the fit is meant for {least:g} or more"
        unconfirmed = tuple(name for name in fit if name not in coefficients.overrides)
    return Derived("Kv", 1 / (flexibility / a + free_flexibility), "kN/m", formula, inputs, unconfirmed)

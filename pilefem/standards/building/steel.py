"""Allowable forces on a steel pipe pile. They follow building practice, and are not confirmed against its text."""

import math

from pilefem.case import SteelPipe
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.reading import Reading
from pilefem.standards.working import Derived

from .interaction import Corner, linear_curve


def steel_allowable_shear(section: SteelPipe, coefficients: Coefficients, *, long_term: bool = False) -> Derived:
    """Qa = fs A / 2 in kN, with fs = F / sqrt(3): the largest shear stress in a thin tube is twice the mean."""
    rule = Reading(coefficients, "pipe_")
    stress = _strength(section, rule, long_term) / math.sqrt(3)
    return rule.derived("Qa", stress * section.area / 2, "kN", "fs A / 2", {"fs": stress, "A": section.area})


def steel_curve(section: SteelPipe, coefficients: Coefficients, *, long_term: bool = False) -> list[Corner]:
    """The corners of the allowable M-N curve of the corroded wall. There are none for a wall too thin for the rule.

    The stress may reach F in tension, and F min(0.8 + 2.5 t / r, 1) in compression, where the wall could buckle.
    """
    rule = Reading(coefficients, "pipe_")
    radius = section.diameter / 2 - section.corrosion
    slenderness = (section.thickness - section.corrosion) / radius
    if slenderness <= rule["least_wall_ratio"]:
        return []
    tension = _strength(section, rule, long_term)
    compression = tension * min(rule["buckling_constant"] + rule["buckling_slope"] * slenderness, 1.0)
    marks = rule.derived("ft", tension, "kPa", "", {}).unconfirmed
    return linear_curve(section.area, section.inertia / radius, 0.0, compression, tension, marks)


def _strength(section: SteelPipe, rule: Reading, long_term: bool) -> float:
    return rule[f"strength_{section.grade.lower()}"] / (rule["long_term_divisor"] if long_term else 1.0)

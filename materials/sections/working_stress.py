"""Elastic stresses in a cracked round section of reinforced concrete."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from materials.sections.reinforced_circle import BarRing
from materials.sections.roots import find_root


class WorkingStresses(NamedTuple):
    """Sizes in kPa, none negative: compression at the concrete's face, and the extreme stresses on the outer ring."""

    concrete: float
    bar_tension: float
    bar_compression: float


def working_stresses(
    diameter: float, rings: Sequence[BarRing], modular_ratio: float, axial: float, moment: float
) -> WorkingStresses:
    """The elastic stresses in a round section of reinforced concrete.

    Concrete takes no tension. Each ring is a thin tube of its bars' area, not deducted from the concrete.

    Args:
        diameter: D, in m.
        rings: The rings of bars, each a `BarRing`.
        modular_ratio: The steel's modulus over the concrete's.
        axial: In kN, positive in compression.
        moment: About the centre, in kN m and of either sign.
    """
    radius = diameter / 2
    outer = max(ring.radius for ring in rings)
    steel_area = modular_ratio * sum(ring.area for ring in rings)
    steel_inertia = modular_ratio * sum(ring.area * ring.radius**2 / 2 for ring in rings)

    def forces(turn: float) -> tuple[float, float]:
        """N and M / r for the stress cos(turn) + sin(turn) y / r."""
        mean = math.cos(turn)
        rise = math.sin(turn)
        half = math.acos(-mean / rise) if abs(mean) < rise else math.pi * (mean > 0)
        area = radius**2 * (half - math.sin(2 * half) / 2)
        first = radius**2 * 2 / 3 * math.sin(half) ** 3
        second = radius**2 * (half - math.sin(4 * half) / 4) / 4
        return mean * (area + steel_area) + rise * first, mean * first + rise * (second + steel_inertia / radius**2)

    def lead(turn: float) -> float:
        force, couple = forces(turn)
        return math.atan2(abs(couple), force) - aim

    # From pure compression to pure tension, the direction of (N, M) turns steadily with that of the strain.
    aim = math.atan2(abs(moment) / radius, axial)
    turn = aim if min(aim, math.pi - aim) < 1e-12 else find_root(lead, 0.0, math.pi)
    scale = math.hypot(axial, moment / radius) / math.hypot(*forces(turn))
    mean = scale * math.cos(turn)
    rise = scale * math.sin(turn)
    at_bars = rise * outer / radius
    return WorkingStresses(
        max(mean + rise, 0.0), modular_ratio * max(at_bars - mean, 0.0), modular_ratio * max(at_bars + mean, 0.0)
    )

"""Deformed reinforcing bars to JIS G 3112 and ASTM A615."""

from materials.sections import BarRing
from pilefem.case import RCCircle
from pilefem.case.sections.bars import Reinforcement
from pilefem.errors import InputError

_SQUARE_INCH = 0.0254**2  # m2

# Nominal area of one bar, m2.
BAR_AREAS: dict[str, float] = {
    "D6": 31.67e-6,
    "D8": 49.51e-6,
    "D10": 71.33e-6,
    "D13": 126.7e-6,
    "D16": 198.6e-6,
    "D19": 286.5e-6,
    "D22": 387.1e-6,
    "D25": 506.7e-6,
    "D29": 642.4e-6,
    "D32": 794.2e-6,
    "D35": 956.6e-6,
    "D38": 1140e-6,
    "D41": 1340e-6,
    "D51": 2027e-6,
}

_US_INCHES = {3: 0.11, 4: 0.20, 5: 0.31, 6: 0.44, 7: 0.60, 8: 0.79, 9: 1.00, 10: 1.27, 11: 1.56, 14: 2.25, 18: 4.00}
_AREAS = BAR_AREAS | {f"#{number}": area * _SQUARE_INCH for number, area in _US_INCHES.items()}

# Least yield stress, kPa.
YIELD_STRESSES: dict[str, float] = {"SD295": 295e3, "SD345": 345e3, "SD390": 390e3, "SD490": 490e3}


def bar_area(bars: Reinforcement) -> float:
    """Of one bar, in m2."""
    return bars.area or _AREAS[str(bars.size)]


def bar_strength(bars: Reinforcement) -> float:
    """The yield stress, in kPa."""
    return bars.yield_stress or YIELD_STRESSES[str(bars.grade)]


def bar_grade(bars: Reinforcement, key: str, purpose: str) -> str:
    """The grade as the names of coefficients spell it, for a `purpose` that a standard gives by grade alone."""
    if not bars.grade:
        fault = f"missing, and the standard gives {purpose} by grade alone"
        raise InputError.at(
            f"{key}.grade", f"{fault}; give one of {', '.join(YIELD_STRESSES)} in place of yield_stress"
        )
    return bars.grade.lower()


def bar_rings(section: RCCircle, modulus: float, key: str) -> list[BarRing]:
    """The section's main bars, of Young's `modulus` (kPa). `key` is the section's key in the case."""
    rings = []
    for index, bars in enumerate(section.bars):
        if bars.count < 3:
            message = f"{bars.count} cannot form a ring that is as strong in every direction; give 3 or more"
            raise InputError.at(f"{key}.bars[{index}].count", message)
        radius = section.diameter / 2 - bars.cover
        rings.append(BarRing(bars.count, bar_area(bars), radius, bar_strength(bars), modulus))
    return rings

"""The bars that tie a capping-ring pile to its cap against uplift."""

import math
from dataclasses import dataclass

from pilefem.errors import InputError
from pilefem.standards.bars import BAR_AREAS, YIELD_STRESSES
from pilefem.standards.inputs import require_one_of, require_positive

# Count, size, diameter of the bars' circle (m), and the smallest pile that takes them (m).
_PATTERNS = {
    1: (3, "D19", 0.18, 0.3),
    2: (4, "D19", 0.18, 0.4),
    3: (5, "D19", 0.18, 0.45),
    4: (6, "D19", 0.18, 0.6),
    5: (4, "D25", 0.23, 0.6),
    6: (5, "D25", 0.23, 0.7),
    7: (6, "D25", 0.23, 0.8),
    8: (5, "D32", 0.30, 0.9),
    9: (6, "D32", 0.30, 1.1),
    10: (5, "D38", 0.355, 1.2),
}
# Pattern 1 closes up to fit the bore of a pile under 400 mm.
_NARROW_PILE = 0.4
_NARROW_CIRCLE = 0.11
_GRADES = ("SD345", "SD390")


@dataclass(frozen=True)
class Anchors:
    """`count` bars of `size` ("D19") and `grade` ("SD345") on a circle of diameter `circle`, m."""

    count: int
    size: str
    circle: float
    grade: str

    def __post_init__(self) -> None:
        require_positive(count=self.count, circle=self.circle)
        require_one_of("size", self.size, BAR_AREAS)
        require_one_of("grade", self.grade, _GRADES)
        if self.count * int(self.size[1:]) / 1000 > math.pi * self.circle:
            raise InputError.at("circle", f"{self.count}-{self.size} do not fit on a circle of {self.circle:g} m")

    @property
    def area(self) -> float:
        """Of all the bars, m2."""
        return self.count * BAR_AREAS[self.size]

    @property
    def yield_stress(self) -> float:
        return YIELD_STRESSES[self.grade]


def anchor_pattern(pattern: int, diameter: float, grade: str) -> Anchors:
    """The rule's standard pattern 1 to 10, for a pile of this diameter (m)."""
    require_one_of("pattern", pattern, _PATTERNS)
    require_positive(diameter=diameter)
    count, size, circle, smallest = _PATTERNS[pattern]
    if diameter < smallest - 1e-9:
        raise InputError.at("pattern", f"pattern {pattern} needs a pile of {smallest:g} m or more, not {diameter:g} m")
    return Anchors(count, size, _NARROW_CIRCLE if diameter < _NARROW_PILE - 1e-9 else circle, grade)

"""A pile type set in the ground."""

import math
from dataclasses import dataclass
from typing import Self

from pilefem.case import Case, Ground, PileType, PlacedPile, Section
from pilefem.errors import InputError
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.inputs.messages import key_part


@dataclass(frozen=True)
class Pile:
    """All that the rules need to know of one pile, apart from its neighbours.

    `head_depth` (m) is the footing's underside, negative above the ground, and `batter` is in degrees from the
    vertical. A distance runs along the pile from its head; a depth runs straight down from the ground surface.
    """

    ground: Ground
    type: PileType
    type_name: str
    head_depth: float = 0.0
    batter: float = 0.0

    @classmethod
    def of(cls, case: Case, placed: PlacedPile) -> Self:
        return cls(case.ground, placed.type, placed.type_name, case.footing.depth, placed.entry.batter)

    @property
    def key(self) -> str:
        """The pile type's key in the case."""
        return f"pile_types.{key_part(self.type_name)}"

    def section_key(self, segment: int) -> str:
        """The key in the case of one of `type.segments`."""
        return section_key(self.key, self.type, segment)

    def depth_at(self, distance: float) -> float:
        return self.head_depth + distance * math.cos(math.radians(self.batter))

    def distance_at(self, depth: float) -> float:
        return (depth - self.head_depth) / math.cos(math.radians(self.batter))

    def free_length(self) -> float:
        """The length above the ground (m). A pile that never enters the ground is an `InputError`."""
        free = max(self.distance_at(self.ground.scour), 0.0)
        if self.depth_at(self.type.length) - self.depth_at(free) <= 2 * LENGTH_TOLERANCE:
            cure = "lengthen it, or give its axial spring as axial"
            raise InputError.at(f"{self.key}.length", f"the pile never enters the ground, so it has no springs; {cure}")
        return free

    def method(self) -> str:
        """The construction method as the names of coefficients spell it."""
        if self.type.construction is None:
            cure = 'write construction = "cast-in-place", "driven" or another, or give the spring itself as axial'
            raise InputError.at(f"{self.key}.construction", f"missing, and the axial spring depends on it; {cure}")
        return self.type.construction.replace("-", "_")

    def variant(self) -> str:
        """The method, and for a rotary pile its wing, 1.5 or 2 diameters wide."""
        if not self.type.wing_diameter:
            return self.method()
        ratio = self.type.wing_diameter / self.type.segments[-1].section.diameter
        for name, known in (("rotary_1_5", 1.5), ("rotary_2_0", 2.0)):
            if abs(ratio - known) < 0.02:
                return name
        message = f"is {ratio:.3g} times the pile's diameter, and the code has values for 1.5 and 2; give one of those"
        raise InputError.at(f"{self.key}.wing_diameter", message)

    def outer_diameter(self, section: Section) -> float:
        """What the ground touches (m): the section, or the soil-cement column around it."""
        return self.type.soil_cement.diameter if self.type.soil_cement else section.diameter


def section_key(key: str, kind: PileType, segment: int) -> str:
    """The key in the case of one of the segments of the pile type at `key`."""
    return f"{key}.section" if kind.sections is None else f"{key}.sections[{segment}]"

"""A round tube of elastic-perfectly plastic steel under axial force and bending."""

import math
from typing import NamedTuple

from materials.sections.reinforced_circle import SectionError


class Tube(NamedTuple):
    """Outer `diameter` and wall `thickness` in m, `yield_stress` in kPa. Axial forces are in kN, of either sign."""

    diameter: float
    thickness: float
    yield_stress: float

    @property
    def area(self) -> float:
        return math.pi * self.thickness * (self.diameter - self.thickness)

    @property
    def elastic_modulus(self) -> float:
        """Ze, in m3."""
        return math.pi * (self.diameter**4 - (self.diameter - 2 * self.thickness) ** 4) / (32 * self.diameter)

    @property
    def plastic_modulus(self) -> float:
        """Zp, in m3."""
        return (self.diameter**3 - (self.diameter - 2 * self.thickness) ** 3) / 6

    def yield_moment(self, axial: float) -> float:
        """My = (fy - |N| / A) Ze, in kN m."""
        return self.yield_stress * (1 - self._share(axial)) * self.elastic_modulus

    def plastic_moment(self, axial: float) -> float:
        """Mp = Zp fy cos(pi |N| / (2 fy A)), in kN m."""
        return self.plastic_modulus * self.yield_stress * math.cos(math.pi / 2 * self._share(axial))

    def _share(self, axial: float) -> float:
        squash = self.yield_stress * self.area
        if abs(axial) >= squash:
            raise SectionError(f"an axial force of {abs(axial):.6g} kN yields the tube, which carries {squash:.6g} kN")
        return abs(axial) / squash

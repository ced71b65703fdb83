"""The stress-strain curve of concrete under a rising load."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Concrete:
    """Concrete that takes no tension. Stress (kPa) and strain are positive in compression.

    Up to the peak, s = E e (1 - (e / peak_strain)^(n - 1) / n) with n = E peak_strain / (E peak_strain - strength).
    Beyond it, s = strength - softening (e - peak_strain), and never below zero.
    """

    E: float
    strength: float
    peak_strain: float
    softening: float = 0.0

    def __post_init__(self) -> None:
        if not (self.peak_strain > 0 and 0 < self.strength < self.E * self.peak_strain and self.softening >= 0):
            raise ValueError("concrete needs 0 < strength < E * peak_strain, and a softening that is not negative")

    def stress(self, strain: NDArray[np.float64]) -> NDArray[np.float64]:
        elastic_peak = self.E * self.peak_strain
        n = elastic_peak / (elastic_peak - self.strength)
        ratio = np.minimum(np.maximum(strain / self.peak_strain, 0.0), 1.0)
        lost = self.softening * np.maximum(strain - self.peak_strain, 0.0)
        return np.maximum(elastic_peak * (ratio - ratio**n / n) - lost, 0.0)

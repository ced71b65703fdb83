"""How a soil's secant modulus falls and its damping grows with the amplitude of shear strain."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analyses.spectra.inputs import require_damping, require_positive, series
from femcore.arrays import Array

# The damping of a rectangular loop, which no Masing loop exceeds.
_FULL_LOOP = 2 / math.pi


@dataclass(frozen=True)
class Hyperbolic:
    """G / G0 = 1 / (1 + strain / reference_strain).

    Damping is max_damping (1 - G / G0), after Hardin and Drnevich; without `max_damping`, that of Masing's loops.
    """

    reference_strain: float
    max_damping: float | None = None

    def __post_init__(self) -> None:
        require_positive(reference_strain=self.reference_strain)
        require_damping(max_damping=self.max_damping or 0.0)

    def modulus_ratio_at(self, strain: ArrayLike) -> Array:
        return 1 / (1 + np.abs(strain) / self.reference_strain)

    def damping_at(self, strain: ArrayLike) -> Array:
        if self.max_damping is not None:
            return self.max_damping * (1 - self.modulus_ratio_at(strain))
        x = np.abs(strain) / self.reference_strain
        large = np.maximum(x, 1e-3)  # below this the closed form cancels, and its series serves
        closed = 2 * (1 + 1 / large) * (1 - np.log1p(large) / large) - 1
        return _FULL_LOOP * np.where(x < 1e-3, x / 3 - x**2 / 6, closed)


@dataclass(frozen=True)
class RambergOsgood:
    """strain = stress / G0 (1 + |2 stress / (G0 reference_strain)|^b), so G / G0 is 1/2 at the reference strain.

    b = 2 pi max_damping / (2 - pi max_damping), which makes the damping of Masing's loops max_damping (1 - G / G0).
    """

    reference_strain: float
    max_damping: float

    def __post_init__(self) -> None:
        require_positive(reference_strain=self.reference_strain)
        if not 0 < self.max_damping < _FULL_LOOP:
            raise ValueError(f"max_damping must lie between 0 and 2 / pi, not {self.max_damping:g}; write 20 % as 0.2")

    def modulus_ratio_at(self, strain: ArrayLike) -> Array:
        power = 2 * self.max_damping / (_FULL_LOOP - self.max_damping)
        x = np.maximum(2 * np.abs(strain) / self.reference_strain, 1e-300)
        # In logarithms the equation is convex and nearly straight, so Newton's method falls to its root from above.
        log_ratio = np.zeros_like(x)
        for _ in range(50):
            excess = np.logaddexp(0, power * (log_ratio + np.log(x)))
            step = (log_ratio + excess) / (1 - power * np.expm1(-excess))
            log_ratio = log_ratio - step
            if np.all(np.abs(step) < 1e-13):
                break
        return np.exp(log_ratio)

    def damping_at(self, strain: ArrayLike) -> Array:
        return self.max_damping * (1 - self.modulus_ratio_at(strain))


@dataclass(frozen=True)
class CurveTable:
    """Measured curves. Without `damping`, the damping is that of Masing's loops.

    log(G / G0) and damping are linear in log(strain), and keep their first values below the table. Beyond it the
    stress follows the last piece, or stays where that piece falls, and a given damping keeps its last value.
    """

    strain: Sequence[float]
    modulus_ratio: Sequence[float]
    damping: Sequence[float] | None = None

    def __post_init__(self) -> None:
        for name in ("strain", "modulus_ratio", "damping"):
            if (given := getattr(self, name)) is not None:
                object.__setattr__(self, name, tuple(series(name, given, least=2).tolist()))
                if len(given) != len(self.strain):
                    raise ValueError(f"{name} needs one value for each of the {len(self.strain)} strains")
        require_positive(strain=self.strain, modulus_ratio=self.modulus_ratio)
        require_damping(damping=self.damping or 0.0)
        if (np.diff(self.strain) <= 0).any() or self.strain[-1] > 1:
            raise ValueError("strain must rise, and is a ratio of at most 1; write 0.1 % as 0.001")
        if (np.diff([1, *self.modulus_ratio]) > 0).any():
            raise ValueError("modulus_ratio must start at 1 or below, and never rise")

    def modulus_ratio_at(self, strain: ArrayLike) -> Array:
        x = self._logarithm(strain)
        knots = np.log(self.strain)
        values = np.log(self.modulus_ratio)
        slope = max((values[-1] - values[-2]) / (knots[-1] - knots[-2]), -1.0)
        return np.exp(np.interp(x, knots, values) + slope * np.maximum(x - knots[-1], 0))

    def damping_at(self, strain: ArrayLike) -> Array:
        if self.damping is not None:
            return np.interp(self._logarithm(strain), np.log(self.strain), self.damping)
        # Masing: h = (2 / pi) (2 W / (stress strain) - 1), W being the area under the curve, a power law by pieces.
        knots = np.minimum(np.exp(self._logarithm(strain))[..., None], [*self.strain, np.inf])
        work = knots**2 * self.modulus_ratio_at(knots)
        rise = np.diff(np.log(work))
        mean = np.divide(np.diff(work), rise, out=work[..., 1:].copy(), where=np.abs(rise) > 1e-9)
        area = work[..., 0] / 2 + (mean * np.diff(np.log(knots))).sum(axis=-1)
        return np.maximum(_FULL_LOOP * (2 * area / work[..., -1] - 1), 0.0)

    def _logarithm(self, strain: ArrayLike) -> Array:
        return np.log(np.maximum(np.abs(strain), self.strain[0]))


Curves = Hyperbolic | RambergOsgood | CurveTable

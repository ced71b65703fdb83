"""Guards on a record and on the numbers that go with it."""

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Array

GRAVITY = 9.80665


def require_positive(**values: ArrayLike) -> None:
    for name, value in values.items():
        numbers = np.asarray(value, dtype=float)
        if (wrong := numbers[~((numbers > 0) & np.isfinite(numbers))]).size:
            raise ValueError(f"{name} must be finite and greater than zero, not {wrong[0]:g}")


def require_damping(**values: ArrayLike) -> None:
    for name, value in values.items():
        numbers = np.asarray(value, dtype=float)
        if (wrong := numbers[~((numbers >= 0) & (numbers < 1))]).size:
            raise ValueError(f"{name} is a ratio from 0 to below 1, not {wrong[0]:g}; write 5 % as 0.05")


def series(name: str, values: ArrayLike, least: int = 1) -> Array:
    """A copy of a number or a list of numbers, as a list."""
    numbers = np.array(values, dtype=float, ndmin=1)
    if numbers.ndim != 1 or len(numbers) < least or not np.isfinite(numbers).all():
        raise ValueError(f"{name} must be a flat list of {least} or more finite numbers")
    return numbers


def record(acceleration: ArrayLike, dt: float) -> Array:
    require_positive(dt=dt)
    return series("acceleration", acceleration, least=2)

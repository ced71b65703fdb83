"""Where each pile stands in its group, seen along the load."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pilefem.errors import InputError

# Drawings give positions to the millimetre, and that rounding must not move a pile into another row.
PLAN_TOLERANCE = 2e-3  # m
# Pairs compared at a time, which bounds the memory a large group takes.
_BLOCK = 250_000


@dataclass(frozen=True)
class Layout:
    """One entry a pile. Distances are between centres in m, and inf where there is no such neighbour.

    `leading`: no pile lies ahead within 45 degrees, inclusive, of the push.
    `spacing_across`: to the nearest pile outside the 45-degree cones ahead and behind.
    `least_spacing`: to the nearest pile.
    `ahead`: the pile lies ahead of the group's centroid, so its M-phi is taken at the dead-load axial force and not at
    zero. A lone pile, and a single row across the load, count as ahead: overturning does not unload them.
    """

    leading: NDArray[np.bool_]
    spacing_across: NDArray[np.float64]
    least_spacing: NDArray[np.float64]
    ahead: NDArray[np.bool_]


def heads_and_push(heads: ArrayLike, push: ArrayLike) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The heads' (x, y) and a vector in plan, as arrays. Raises `InputError` if either is not that."""
    positions = np.asarray(heads, dtype=float)
    vector = np.asarray(push, dtype=float)
    if positions.ndim != 2 or positions.shape[1] != 2 or not len(positions) or not np.isfinite(positions).all():
        raise InputError.at("heads", "must be one finite (x, y) for each pile")
    if vector.shape != (2,) or not 0 < np.hypot(*vector) < np.inf:
        raise InputError.at("push", "must be a plan vector (x, y) that is not zero")
    return positions, vector


def layout(heads: ArrayLike, push: ArrayLike) -> Layout:
    """Classify piles from their heads' (x, y) in m and the plan vector along which they push the soil."""
    positions, vector = heads_and_push(heads, push)
    cos, sin = vector / np.hypot(*vector)
    x, y = (positions - positions.mean(axis=0)).T
    along, across = x * cos + y * sin, y * cos - x * sin

    count = len(along)
    leading = np.empty(count, dtype=bool)
    spacing_across = np.empty(count)
    least_spacing = np.empty(count)
    rows = max(1, _BLOCK // count)
    for start in range(0, count, rows):
        block = slice(start, start + rows)
        forward = along - along[block, None]
        sideways = np.abs(across - across[block, None])
        squared = forward**2 + sideways**2
        np.fill_diagonal(squared[:, block], np.inf)
        in_cones = sideways <= np.abs(forward) + PLAN_TOLERANCE
        leading[block] = ~(in_cones & (forward > PLAN_TOLERANCE)).any(axis=1)
        spacing_across[block] = np.sqrt(np.where(in_cones, np.inf, squared).min(axis=1))
        least_spacing[block] = np.sqrt(squared.min(axis=1))

    ahead = along > PLAN_TOLERANCE
    return Layout(leading, spacing_across, least_spacing, ahead if ahead.any() else np.ones(count, dtype=bool))

"""Natural periods, mode shapes and effective masses."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

import femcore
from femcore.arrays import Array

NEGLIGIBLE = 1e-13  # a flexibility this far below the first mode's is round-off
EQUAL = 1e-5  # modes whose flexibilities differ by less than this share have one period
UNEXCITED = 1e-9  # share of the effective mass
TOLERANCE = 1e-9  # on a mode's residual, as a share of its flexibility


class Modes(NamedTuple):
    """`periods` (s), longest first, and `shapes[mode]` as the system's x, scaled so that shape' M shape = 1.

    `participation[mode, load]` is shape . P for each of the system's loads. For a unit base acceleration, its square is
    the mode's effective mass (t).
    """

    periods: Array
    shapes: Array
    participation: Array


class Unstable(ValueError):
    """The stiffness has a negative eigenvalue, as it has past buckling, or by round-off in a mechanism."""


def modal(system: femcore.System, count: int, excited_by: Sequence[femcore.Load] = ()) -> Modes:
    """The `count` longest periods, or as many as there are, with the tangent stiffness of the system's trial state.

    With `excited_by`, some of the system's loads, only the modes that they excite are counted. Modes of equal period
    are turned so that the first takes the whole of the first such load (by default, the first base acceleration).

    With M = G' G, the squares of period/(2 pi) are the eigenvalues of G K^-1 G', so freedoms need not have mass.

    Args:
        system: A system with masses.
        count: How many modes.
        excited_by: Some of the system's loads. By default every mode counts.
    """
    if count < 1:
        raise ValueError(f"count must be 1 or more, not {count}")
    root = system.mass_root()
    solve = system.solver_of_tangent()
    forces = system.load_vectors()
    leading = excited_by or [load for load in system.loads if any(load.acceleration)]
    drives = root @ solve(forces[[system.loads.index(load) for load in leading]].T)
    start = drives
    if not excited_by:
        # A block finds as many equal periods as it has columns.
        noise = np.random.default_rng(0).normal(size=(root.shape[0], min(count, root.shape[0])))
        start = np.c_[drives, noise]
    values, vectors = _lanczos(lambda block: root @ solve(root.T @ block), start, drives, count, bool(excited_by))
    shapes = np.zeros((len(values), system.equations + len(system.loads)))
    shapes[:, : system.equations] = (solve(root.T @ vectors) / values).T
    return Modes(2 * math.pi * np.sqrt(values), shapes, shapes[:, : system.equations] @ forces.T)


def _lanczos(
    operator: Callable[[Array], Array], start: Array, drives: Array, count: int, only_excited: bool
) -> tuple[Array, Array]:
    """The largest eigenvalues of a symmetric operator, and their vectors as columns, by the block Lanczos method.

    Unlike ARPACK it never restarts, so the clusters that many like piles give cannot stall it.
    """
    sizes = np.linalg.norm(start, axis=0)
    block = _directions(start[:, sizes > 0] / sizes[sizes > 0], 1e-10)
    basis = block[:, :0]
    projected = np.empty((0, 0))
    values = np.empty(0)
    vectors = np.empty((0, 0))
    while width := block.shape[1]:
        basis = np.c_[basis, block]
        image = operator(block)
        projected = np.pad(projected, (0, width))
        projected[:, -width:] = basis.T @ image
        image -= basis @ projected[:, -width:]
        image -= basis @ (basis.T @ image)
        values, vectors = np.linalg.eigh(projected, UPLO="U")
        noise = NEGLIGIBLE * abs(values).max()
        if values[0] < -1e4 * noise:
            raise Unstable("the stiffness has a negative eigenvalue, so the system is unstable and has no modes")
        real = np.flatnonzero(values > noise)[::-1]
        values = values[real]
        vectors = vectors[:, real]
        excited = _turn_equal_modes(values, vectors, basis.T @ drives)
        kept = np.flatnonzero(excited | (not only_excited))[:count]
        values = values[kept]
        vectors = vectors[:, kept]
        # Hundreds of nearly equal periods need not be told apart, so the tolerance eases as the basis grows.
        tolerance = TOLERANCE * 10 ** (len(projected) / (60 + 5 * count))
        residuals = np.linalg.norm(image @ vectors[-width:], axis=0)
        if len(kept) == count and (residuals <= tolerance * values).all():
            break
        block = _directions(image, noise)
        block = _directions(block - basis @ (basis.T @ block), 0.5)
    return values, basis @ vectors


def _directions(columns: Array, least: float) -> Array:
    """Orthonormal columns that span these, without the directions in which they are smaller than `least`."""
    directions, sizes, _ = np.linalg.svd(columns, full_matrices=False)
    return directions[:, sizes > least]


def _turn_equal_modes(values: Array, vectors: Array, drives: Array) -> Array:
    """Turn (in place) each set of `vectors` with equal `values` onto the `drives` in order; says which are excited."""
    participation = vectors.T @ drives / values[:, None]
    least = UNEXCITED * (participation**2).sum(axis=0).max(initial=0.0)
    first = 0
    while first < len(values):
        equal = slice(first, first + int((values[first:] >= (1 - EQUAL) * values[first]).sum()))
        if equal.stop > first + 1:
            felt = (participation[equal] ** 2).sum(axis=0) > least
            turn = np.linalg.qr(participation[equal][:, felt], mode="complete")[0]
            vectors[:, equal] = vectors[:, equal] @ turn
            participation[equal] = turn.T @ participation[equal]
        first = equal.stop
    return (participation**2).sum(axis=1) > least


def rayleigh(ratio: float, periods: tuple[float, float]) -> tuple[float, float]:
    """The factors on mass (1/s) and stiffness (s) that give this damping ratio at both periods (s).

    Args:
        ratio: The share of critical damping.
        periods: The two at which it holds, in s.
    """
    one, other = (2 * math.pi / period for period in periods)
    return 2 * ratio * one * other / (one + other), 2 * ratio / (one + other)

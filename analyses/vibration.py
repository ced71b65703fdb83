"""Natural periods, mode shapes and effective masses."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

import femcore
from femcore.arrays import Array

MOST_DENSE = 300  # rows of mass, past which Lanczos's method is quicker than finding every mode
NEGLIGIBLE = 1e-13  # a flexibility this far below the first mode's is round-off


class Modes(NamedTuple):
    """`periods` (s), longest first, and `shapes[mode]` as the system's x, scaled so that shape' M shape = 1.

    `participation[mode, load]` is shape . P for each of the system's loads. For a unit base acceleration, its square is
    the mode's effective mass (t).
    """

    periods: Array
    shapes: Array
    participation: Array


def modal(system: femcore.System, count: int) -> Modes:
    """The `count` longest periods, or as many as there are, with the tangent stiffness of the system's trial state.

    With M = G' G, the squares of period/(2 pi) are the eigenvalues of G K^-1 G', so freedoms need not have mass.
    """
    if count < 1:
        raise ValueError(f"count must be 1 or more, not {count}")
    root, solve = system.mass_root(), system.solver_of_tangent()
    rows = root.shape[0]
    if rows <= max(MOST_DENSE, 2 * count):
        values, vectors = np.linalg.eigh(root @ solve(root.T.toarray())) if rows else (np.empty(0), np.empty((0, 0)))
    else:
        from scipy.sparse.linalg import LinearOperator, eigsh

        operator = LinearOperator((rows, rows), lambda vector: root @ solve(root.T @ vector), dtype=float)
        values, vectors = eigsh(operator, count, which="LM", v0=np.random.default_rng(0).normal(size=rows))
    noise = NEGLIGIBLE * abs(values).max(initial=0.0)
    if (values < -1e4 * noise).any():
        raise ValueError("the stiffness has a negative eigenvalue, so the system is unstable and has no modes")
    kept = [index for index in np.argsort(-values)[:count] if values[index] > noise]
    shapes = np.zeros((len(kept), system.equations + len(system.loads)))
    if kept:
        shapes[:, : system.equations] = (solve(root.T @ vectors[:, kept]) / values[kept]).T
    return Modes(2 * math.pi * np.sqrt(values[kept]), shapes, shapes[:, : system.equations] @ system.load_vectors().T)


def rayleigh(ratio: float, periods: tuple[float, float]) -> tuple[float, float]:
    """The factors on mass (1/s) and stiffness (s) that give this damping ratio at both periods (s)."""
    one, other = (2 * math.pi / period for period in periods)
    return 2 * ratio * one * other / (one + other), 2 * ratio / (one + other)

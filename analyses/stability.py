"""The least factor at which a structure buckles, and its mode."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

import femcore
from femcore.arrays import Array

LARGEST_FACTOR = 1e12  # beyond it, what compresses the members is round-off
MOST_DENSE = 60  # equations, past which Lanczos's method is used
_FLOOR = 1e-12  # of a rotation's own stiffness; it steadies a part that turns freely, such as a footing on one pile


class Buckled(NamedTuple):
    """The `factor`, and the `shape` as a system's x, scaled so that the largest displacement of any node is 1."""

    factor: float
    shape: Array


def geometric_stiffness(system: femcore.System, blocks: Sequence[femcore.Block]) -> Any:
    """The stiffness of some P-delta blocks that are not in the system's model, over the system's equations."""
    alone = copy.copy(system.model)
    alone.blocks = list(blocks)
    other = femcore.System(alone, [], solver="scipy", movable=system.freedoms())
    own, others = (np.lexsort([*vectors.T, nodes]) for nodes, vectors in (system.freedoms(), other.freedoms()))
    twin = np.empty_like(own)
    twin[own] = others
    return other.tangent().tocsr()[twin][:, twin]


def least_buckling(system: femcore.System, stiffness: Any, geometric: Any, along: Array) -> Buckled | None:
    """The least positive factor f for which `stiffness` + f `geometric` is singular; None if there is none.

    Both are sparse matrices over the system's equations. Of equal modes, the one `along` a global six-vector is given.
    """
    import scipy.linalg
    from scipy import sparse
    from scipy.sparse.linalg import LinearOperator, eigsh, splu

    if not (geometric.diagonal() < 0).any():
        return None
    _, vectors = system.freedoms()
    slides = vectors[:, :3].any(axis=1)
    own = stiffness.diagonal()
    floor = np.where(own == 0, 1.0, _FLOOR * abs(own) * ~slides)
    held = ((stiffness + stiffness.T) / 2 + sparse.diags_array(floor)).tocsc()
    solve = splu(held).solve
    noise = np.random.default_rng(0).uniform(0.5, 1.5, system.equations)
    in_plane = solve(noise * (vectors @ along))
    # 1/f is the largest eigenvalue of -geometric x = (1/f) stiffness x.
    if system.equations <= MOST_DENSE:
        values, shapes = scipy.linalg.eigh(-geometric.toarray(), held.toarray())
        value = values[-1]
        equal = shapes[:, values >= values[-1] - 1e-7 * abs(values[-1])]
        share = equal.T @ (held @ in_plane)
        shape = equal @ share if abs(share).max() > 1e-6 * np.sqrt(in_plane @ held @ in_plane) else shapes[:, -1]
    else:
        inverse = LinearOperator(held.shape, solve, dtype=float)
        starts = [start for start in (in_plane, solve(noise)) if start.any()]
        found = [eigsh(-geometric, 1, held, Minv=inverse, which="LA", v0=start, tol=1e-9) for start in starts]
        value = max(values[0] for values, _ in found)
        shape = next(shapes[:, 0] for values, shapes in found if values[0] >= value - 1e-6 * abs(value))
    if value * LARGEST_FACTOR < 1:
        return None
    return Buckled(float(1 / value), np.r_[shape / max(shape[slides], key=abs), np.zeros(len(system.loads))])

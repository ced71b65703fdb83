"""The scipy.sparse solver, for any model: wide, indefinite or unsymmetric. It does its own assembly."""

import ctypes
from typing import Any

import numpy as np
import scipy.sparse as sparse
from scipy.sparse.linalg import splu

from femcore.arrays import Array
from femcore.interrupts import Callback
from femcore.kernels.layout import INDEX, Core, Points, Rows
from femcore.kernels.newton import FACTORISE, FLOOR


def as_matrix(rows: Rows, columns: int) -> Any:
    end = rows.start[-1]
    return sparse.csr_array((rows.value[:end], rows.column[:end], rows.start), shape=(len(rows.start) - 1, columns))


def as_rows(dense: Array) -> Rows:
    matrix = sparse.csr_array(dense)
    return Rows(matrix.indptr.astype(INDEX), matrix.indices.astype(INDEX), matrix.data)


def stiffness_matrix(points: Points, tangents: Array, strains: Any) -> Any:
    """K = B' W tangent B, with B given as `strains`."""
    rows = [np.empty(0, np.int64)]
    columns = [np.empty(0, np.int64)]
    for block in points.blocks:
        size = block["components"]
        own = (block["row"] + np.arange(block["count"] * size)).reshape(-1, size)
        rows.append(own.repeat(size))
        columns.append(np.tile(own, size).ravel())
    row = np.concatenate(rows)
    column = np.concatenate(columns)
    tangent = sparse.csr_array((tangents * points.weight[row], (row, column)), shape=(len(points.weight),) * 2)
    return (strains.T @ tangent @ strains).tocsc()


def lu_factors(matrix: Any, floor: Array, symmetric: bool = True) -> Any:
    """SuperLU's factors. The `floor` added to the diagonal keeps a mechanism from stopping it."""
    # Pivots taken on the diagonal have the signs of the eigenvalues, which tell whether an equilibrium is stable.
    options = {"diag_pivot_thresh": 0.0, "options": {"SymmetricMode": True}} if symmetric else {}
    try:
        return splu(matrix, permc_spec="MMD_AT_PLUS_A", **options)
    except RuntimeError:
        return splu((matrix + sparse.diags_array(floor)).tocsc(), permc_spec="MMD_AT_PLUS_A", **options)


class SparseSolver:
    """Answers the compiled Newton loop, which calls it back by address."""

    def __init__(self, core: Core, symmetric: bool) -> None:
        self.core = core
        self.symmetric = symmetric
        self.count = int(core.status["equations"][0])
        self.strains = as_matrix(core.points.rows, len(core.x))[:, : self.count]
        self.factors: Any = None
        self.first_loaded = -1
        self.callback = Callback(self._answer)
        core.status["outside_solver"] = self.callback.address

    def _answer(self, address: int) -> None:
        if self.count and address == FACTORISE:
            self.factorise()
        elif self.count:
            vector = np.ctypeslib.as_array((ctypes.c_double * self.count).from_address(address))
            vector[:] = self.factors.solve(vector)

    def factorise(self) -> None:
        points, floor, status = self.core.points, self.core.factor.floor, self.core.status[0]
        sizes = points.blocks["count"] * points.blocks["components"] ** 2
        rates = points.blocks["rate"] + status["stiffening"] * (points.blocks["inertia"] == 0)
        motion = rates.repeat(sizes) * points.initial
        if self.first_loaded == status["first_loaded"] and np.array_equal(points.tangent + motion, points.assembled):
            return
        if not floor.all():
            diagonal = abs(stiffness_matrix(points, points.initial, self.strains).diagonal())
            floor[:] = FLOOR * np.where(diagonal > 0, diagonal, 1.0)
        points.assembled[:] = points.tangent + motion
        self.first_loaded = int(status["first_loaded"])
        matrix = stiffness_matrix(points, points.assembled, self.strains)
        self.factors = lu_factors(matrix, floor, self.symmetric)
        status["unstable"] = self.symmetric and _negative_pivots(self.factors, floor)
        # As in the compiled solver, a part that is unstable by itself is stabilised.
        own = slice(self.first_loaded)
        if (
            status["unstable"]
            and self.first_loaded
            and not status["stiffening"]
            and _negative_pivots(lu_factors(matrix[own, own], floor[own]), floor[own])
        ):
            self.factors = lu_factors(
                stiffness_matrix(points, _without_softening(points) + motion, self.strains), floor
            )


def _negative_pivots(factors: Any, floor: Array) -> int:
    return int((factors.U.diagonal()[factors.perm_c] < -floor).sum())


def _without_softening(points: Points) -> Array:
    kept = []
    for first, count, size in points.blocks[["tangent", "count", "components"]].tolist():
        tangents = points.tangent[first : first + count * size * size].reshape(count, size, size)
        values = np.linalg.eigvalsh(tangents)
        kept.append((tangents * (values[:, :1] >= -1e-9 * values[:, -1:])[..., None]).ravel())
    return np.concatenate(kept)

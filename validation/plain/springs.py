"""A pile group in one plane as a set of springs, by finite differences. It shares no code with pilefem.

Every spring follows its loading curve both ways, which is right as long as none unloads after it yields.
"""

import csv
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

SWAY, SETTLEMENT, ROTATION = 0, 1, 2  # the footing's; a positive rotation lowers the piles at positive x


class Springs:
    """Each row of `shape` maps the unknowns to a deformation. `law` gives the forces and slopes, times `weight`."""

    def __init__(self, rows, weight, law):
        self.rows = rows
        self.weight = weight
        self.law = law
        self.shape = None

    def forces(self, u):
        return self.law(self.shape @ u)[0]


class Model:
    def __init__(self):
        self.size = 3
        self.parts = []

    def unknowns(self, count):
        self.size += count
        return [{index: 1.0} for index in range(self.size - count, self.size)]

    def add(self, rows, weight, law):
        self.parts.append(Springs(rows, weight, law))
        return self.parts[-1]

    def bent_pile(self, nodes, step, count, law):
        """The deflections of `count` like piles with fixed heads, and their springs of bending, from the head down."""
        w = [{SWAY: 1.0}, *self.unknowns(nodes - 1)]
        head = mix((2, w[1]), (-2, w[0]), (2 * step, {ROTATION: 1.0}))
        rows = [head, *(mix((1, w[i - 1]), (-2, w[i]), (1, w[i + 1])) for i in range(1, nodes - 1))]
        lengths = np.r_[step / 2, np.full(nodes - 2, step)]
        return w, self.add([mix((step**-2, row)) for row in rows], count * lengths, law)

    def solve(self, V, H, M, start=None):
        """Newton's method, with steps cut back so that the energy falls."""
        for part in self.parts:
            if part.shape is None:
                entries = [(value, i, j) for i, row in enumerate(part.rows) for j, value in row.items()]
                values, rows, columns = zip(*entries, strict=True)
                part.shape = sparse.csr_array((values, (rows, columns)), (len(part.rows), self.size))
        load = np.r_[H, V, M, np.zeros(self.size - 3)]

        def residual(u):
            return load - sum(part.shape.T @ (part.weight * part.forces(u)) for part in self.parts)

        u = np.zeros(self.size) if start is None else start
        for _ in range(300):
            slopes = [sparse.diags_array(part.weight * part.law(part.shape @ u)[1]) for part in self.parts]
            tangent = sum(part.shape.T @ slope @ part.shape for part, slope in zip(self.parts, slopes, strict=True))
            change = spsolve(tangent.tocsc(), residual(u))
            if abs(change).max() < 1e-8:
                return u + change
            while residual(u + change) @ change < -0.5 * (residual(u) @ change):
                change /= 2
            u = u + change
        raise RuntimeError("no equilibrium")


def mix(*terms):
    """A sum of rows, each given as (factor, row)."""
    total = {}
    for factor, row in terms:
        for index, value in row.items():
            total[index] = total.get(index, 0.0) + factor * value
    return total


def plastic(slope, most, least=None):
    """Elastic between two limits, which are equal and opposite by default."""
    least = -most if least is None else least

    def law(x):
        force = slope * x
        return np.clip(force, least, most), np.where((force > least) & (force < most), slope, 1e-9 * slope)

    return law


def multilinear(corners, forces):
    corners, forces = np.r_[0, corners], np.r_[0, forces]
    slopes = np.diff(forces) / np.diff(corners)
    return lambda x: (np.sign(x) * np.interp(abs(x), corners, forces), slopes[corners[1:-1].searchsorted(abs(x))])


def write(name, rows):
    """The table beside a case in validation/, from (quantity, value, tolerance)."""
    with (Path(__file__).parents[1] / f"{name}.expected.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["quantity", "value", "tolerance", "origin"])
        table.writerows([quantity, f"{value:.6g}", tolerance, "a plain script"] for quantity, value, tolerance in rows)

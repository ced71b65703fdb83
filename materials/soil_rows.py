"""From the shape of a backbone to the parameters of `soil_spring`, for many points at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from femcore import Law
from femcore.arrays import Array
from materials import soil
from materials.soil import CORNER, HEAD
from materials.stiffening import stiffening

Table = tuple[Sequence[float], Sequence[float]]

WORKING = 0.001  # the deflection, in diameters, whose secant is taken as typical of working loads
_OCTAVES = np.linspace(0.0, 1.0, 10)  # sliders lie evenly on a log scale, at most a factor of two apart
_TANH_SLIDERS = np.array([0.15, 0.3, 0.45, 0.6, 0.8, 1.0, 1.3, 1.7, 2.3, 3.5])  # as k y/pu
_TANH_LINEAR = 1e-4  # below this, tanh(x) is x to eight figures
_TANH_YIELD = np.arctanh(0.99)


class SoilSprings(NamedTuple):
    """A soil curve at some points: its `law` and `params[point]`, and three figures for each point.

    `limit` is the largest force (kN/m along a pile, kN at a tip; inf for none), `deflection` (m) is where it counts as
    yielded (inf for never), and `modulus` is the secant at a thousandth of the diameter, which can size a mesh.
    """

    law: Law
    params: Array
    limit: Array
    deflection: Array
    modulus: Array

    def scaled(self, factor: ArrayLike) -> "SoilSprings":
        """With every force multiplied, as by a p-multiplier. One factor, or one for each point."""
        (factor,) = sizes(factor=factor)
        params = self.params.copy()
        params[:, self._scale_column] *= factor
        limit = np.where(factor > 0, self.limit, 0.0) * factor
        return self._replace(params=params, limit=limit, modulus=self.modulus * factor)

    @property
    def _scale_column(self) -> int:
        return 0 if self.law is stiffening else soil.SCALE

    def with_gap(self, share: ArrayLike = 1.0) -> "SoilSprings":
        """With this share of the force lost while the pile crosses the gap that it has opened. The rest is drag."""
        (share,) = sizes(gap=share)
        if (share > 1).any() or self.law is stiffening or self.params[:, soil.ONE_SIDED].any():
            raise ValueError("gap is a share from 0 to 1, and a tip or liquefied sand has its gap already")
        params = self.params.copy()
        params[:, soil.GAP] = share
        return self._replace(params=params)

    @staticmethod
    def joined(parts: Sequence["SoilSprings"]) -> "SoilSprings":
        """The points of several curves of any kinds, in order, to go in one block."""
        if any(part.law is not soil.soil_spring for part in parts):
            raise ValueError("only curves whose law is soil_spring can be joined; give any other a block of its own")
        width = max(part.params.shape[1] for part in parts)
        rows = []
        for part in parts:
            unused = part.params[:, -CORNER:].copy()
            unused[:, soil.AT], unused[:, soil.STIFFNESS] = np.inf, 0.0
            rows.append(np.hstack([part.params, np.tile(unused, (width - part.params.shape[1]) // CORNER)]))
        figures = (np.concatenate(column) for column in zip(*(part[2:] for part in parts), strict=True))
        return SoilSprings(soil.soil_spring, np.concatenate(rows), *figures)


def sizes(**named: ArrayLike) -> list[Array]:
    """The values as flat arrays of one length, checked to be finite and not negative. A diameter must be positive."""
    arrays = [np.asarray(value, dtype=float) for value in named.values()]
    for name, array in zip(named, arrays, strict=True):
        if not (np.isfinite(array) & (array >= 0)).all():
            raise ValueError(f"{name} must be finite and not negative")
        if name == "diameter":
            positive(diameter=array)
    return [array.ravel() for array in np.broadcast_arrays(*arrays)]


def positive(**named: Array) -> None:
    for name, array in named.items():
        if not (array > 0).all():
            raise ValueError(f"{name} must be more than zero")


def _rows(kind: int, corners: Sequence[Array], head: dict[int, ArrayLike]) -> Array:
    count = len(corners[0])
    params = np.zeros((count, HEAD + CORNER * corners[0].shape[1]))
    for column, value in {soil.KIND: kind, soil.SCALE: 1.0, soil.SOFT_FROM: np.inf, **head}.items():
        params[:, column] = value
    for column, values in enumerate(corners):
        params[:, HEAD + column :: CORNER] = values
    return params


def _springs(params: Array, live: Array, limit: Array, deflection: Array, modulus: Array) -> SoilSprings:
    """Points that are not `live` were built from stand-in numbers; they get no stiffness and no strength."""
    params[~live, soil.K], params[~live, soil.LINEAR] = 0.0, np.inf
    return SoilSprings(
        soil.soil_spring, params, np.where(live, limit, 0.0), np.where(live, deflection, np.inf), modulus * live
    )


def _steps(values: Array) -> Array:
    return np.diff(values, axis=1, prepend=0.0)


def tanh_curve(k: Array, pu: Array, diameter: Array) -> SoilSprings:
    """p = pu tanh(k y/pu)."""
    live = (k > 0) & (pu > 0)
    k = np.where(live, k, 1.0)
    pu = np.where(live, pu, 1.0)
    unit = pu / k
    share = np.tanh(_TANH_SLIDERS)
    held = np.diff(share - _TANH_SLIDERS * (1 - share**2), prepend=0.0)
    force = np.outer(pu, share)
    corners = (np.outer(unit, _TANH_SLIDERS), np.outer(k, held / _TANH_SLIDERS), force, force)
    linear = _TANH_LINEAR * unit
    head = {soil.K: k, soil.PU: pu, soil.LINEAR: linear, soil.FACE_FROM: linear, soil.FACE_SLOPE: k}
    working = WORKING * diameter
    return _springs(
        _rows(soil.TANH, corners, {**head}), live, pu, _TANH_YIELD * unit, pu * np.tanh(working / unit) / working
    )


def power_curve(
    k: Array,
    c: Array,
    n: ArrayLike,
    pu: ArrayLike,
    diameter: Array,
    *,
    line_from: ArrayLike = np.inf,
    fall: tuple[Array, Array, Array] | None = None,
) -> SoilSprings:
    """p = min(k y, c y^n, pu), where the power goes on along its tangent past `line_from`.

    With `fall = (start, end, share)` it then falls in a line, between those deflections, to that share of pu.
    """
    live = (k > 0) & (c > 0) & (np.asarray(pu) > 0)
    k, c, n, pu, ym, diameter = (
        np.where(live, value, stand_in)[:, None]
        for value, stand_in in ((k, 1.0), (c, 1.0), (n, 0.5), (pu, 1.0), (line_from, np.inf), (diameter, 1.0))
    )
    slope = n * c * ym ** (n - 1)
    pm = c * ym**n

    def backbone(y: Array) -> Array:
        return np.minimum(np.minimum(k * y, pu), c * np.minimum(y, ym) ** n + slope * np.maximum(y - ym, 0.0))

    with np.errstate(all="ignore"):
        first = (c / k) ** (1 / (1 - n))
        first = np.where(first <= ym, first, np.where(k > slope, (1 - n) * pm / (k - slope), np.inf))
        first = np.minimum(first, pu / k)
        last = np.maximum(np.where(pu <= pm, (pu / c) ** (1 / n), ym + (pu - pm) / slope), pu / k)
    top = np.maximum(np.where(np.isfinite(last), np.minimum(last, ym), 0.25 * diameter), first)
    low = np.maximum(first, top / 2 ** (len(_OCTAVES) - 1))
    at = np.minimum(low * (top / low) ** _OCTAVES, top)
    at[:, -1:] = np.where(np.isfinite(last), last, top)
    held = np.where(at >= last, pu, (1 - n) * c * np.minimum(at, ym) ** n)
    corners = [at, _steps(held) / at, backbone(at), backbone(at)]
    face = np.maximum(first, top / 64)
    working = WORKING * diameter
    head = {soil.K: k, soil.C: c, soil.N: n, soil.LINE_FROM: ym, soil.LINE_SLOPE: slope, soil.PU: pu}
    head |= {soil.LINEAR: first, soil.FACE_FROM: face, soil.FACE_SLOPE: backbone(face) / face}
    if fall:
        start, end, share = (value[:, None] for value in fall)
        more = ([start, end], [0 * pu, 0 * pu], [pu, pu], [pu, share * pu])
        corners = [np.hstack([old, *new]) for old, new in zip(corners, more, strict=True)]
        head[soil.SOFT_FROM] = np.where(share < 1, start, np.inf)
    params = _rows(soil.POWER, corners, {column: value[:, 0] for column, value in head.items()})
    return _springs(params, live, pu[:, 0], last[:, 0], (backbone(working) / working)[:, 0])


def corner_curve(at: Array, force: Array, diameter: Array) -> SoilSprings:
    """Straight lines from the origin through `at[point, corner]` and `force[point, corner]`, then flat."""
    live = force.max(axis=1) > 0
    at, force = np.where(live[:, None], at, 1.0 + np.arange(at.shape[1])), np.where(live[:, None], force, 1.0)
    rises = _steps(force)
    intact = force + np.maximum(-rises, 0.0).cumsum(axis=1)
    # Sliders take only the concave part, as one with a negative stiffness would create energy.
    slopes = np.minimum.accumulate(np.maximum(rises, 0.0) / _steps(at), axis=1)
    point = np.arange(len(at))
    steepest = (intact / at).argmax(axis=1)
    head = {
        soil.K: slopes[:, 0],
        soil.LINEAR: at[:, 0],
        soil.FACE_FROM: at[point, steepest],
        soil.FACE_SLOPE: (intact / at)[point, steepest],
        soil.SOFT_FROM: np.where(rises < 0, at - _steps(at), np.inf).min(axis=1) * (1 + 1e-9),
    }
    params = _rows(soil.TABLE, (at, -np.diff(slopes, axis=1, append=0.0), intact, force), {**head})
    limit = force.max(axis=1)
    working = WORKING * diameter
    peak = at[point, (force >= (1 - 1e-12) * limit[:, None]).argmax(axis=1)]
    secant = (rises * np.clip(1 + (working[:, None] - at) / _steps(at), 0.0, 1.0)).sum(axis=1) / working
    # A table that starts slack has no secant so early.
    return _springs(params, live, limit, peak, np.where(secant > 0, secant, head[soil.FACE_SLOPE]))


def _checked(table: Table) -> tuple[Array, Array]:
    """The table's corners, starting with the origin."""
    at, force = (np.asarray(column, dtype=float) for column in table)
    if at.ndim != 1 or at.shape != force.shape or not len(at):
        raise ValueError("a table needs as many forces as deflections")
    if at[0] or force[0]:
        at, force = np.r_[0.0, at], np.r_[0.0, force]
    if len(at) < 2 or not (np.isfinite([at, force]).all() and (np.diff(at) > 0).all() and (force >= 0).all()):
        raise ValueError("a table needs finite deflections that rise from zero, and forces that are not negative")
    return at, force


def tables_by_depth(depth: Array, depths: Sequence[float], tables: Sequence[Table]) -> tuple[Array, Array]:
    """Corners `[point, corner]` at each `depth`: at a given deflection, force is linear between the tables' depths."""
    if len(depths) != len(tables) or not len(tables) or not (np.diff(sizes(depths=depths)[0]) > 0).all():
        raise ValueError("give one table for each depth, and depths that rise")
    curves = [_checked(table) for table in tables]
    place = np.interp(depth, depths, np.arange(len(depths)))
    upper = np.minimum(place.astype(int), max(len(depths) - 2, 0))
    pairs = [(curves[i], curves[min(i + 1, len(curves) - 1)]) for i in range(max(len(curves) - 1, 1))]
    merged = [np.union1d(above[0], below[0])[1:] for above, below in pairs]
    at, force = np.empty((2, len(depth), max(map(len, merged))))
    for i, ((above, below), corners) in enumerate(zip(pairs, merged, strict=True)):
        corners = np.r_[corners, corners[-1] * np.arange(2, 2 + at.shape[1] - len(corners))]
        share = place[upper == i, None] - i
        at[upper == i] = corners
        force[upper == i] = (1 - share) * np.interp(corners, *above) + share * np.interp(corners, *below)
    return at, force


def at_tip(springs: SoilSprings) -> SoilSprings:
    """The same curve in compression only: the tip lifts off, and bears again where it left the soil."""
    springs = springs.with_gap()
    springs.params[:, soil.ONE_SIDED] = 1.0
    return springs

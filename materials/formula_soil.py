"""Soil on a backbone that is neither a table, a power nor a hyperbolic tangent: PISA's conic, and wet stiff clay.

A row is that of `soil_spring` for a table of chords close to the backbone, followed by the backbone's own numbers.
Each backbone is written without branches, so that it serves both the compiled law and NumPy's arrays.
"""

from typing import Any

import numpy as np

from femcore import vector_law
from femcore.arrays import Array
from materials import soil
from materials.plastic import ON_LIMIT
from materials.sliders import give, norm, pair, plus, radial
from materials.soil import on_corners, soil_spring
from materials.soil_rows import WORKING, SoilSprings, corner_curve

# Counted from the end of a row. p = P_UNIT x shape(y / Y_UNIT, SLOPE, FORM).
SHAPE, Y_UNIT, P_UNIT, SLOPE, FORM = range(-5, 0)
CONIC, WET_STATIC, WET_CYCLIC = range(3)
_CHORDS = np.linspace(0.0, 1.0, 12)  # even on a log scale
_on_chords = soil_spring.function


def conic(x: Any, k: Any, n: Any) -> tuple[Any, Any]:
    """y and its slope on n (y - x)^2 = (1 - n)(y - k x)(y - 1), from the origin with slope k > 1 to (1, 1), then 1."""
    rising = x < 1.0
    x = np.minimum(x, 1.0)
    a = 1.0 - 2.0 * n
    b = 2.0 * n * x - (1.0 - n) * (1.0 + k * x)
    c = (1.0 - n) * k * x - n * x * x
    root = np.sqrt(np.maximum(b * b - 4.0 * a * c, 1e-300))
    # The same root in two forms, since the first is 0/0 at one point where b > 0.
    y = ((b <= 0.0) * 2.0 * c - (b > 0.0) * (b + root)) / ((b <= 0.0) * (root - b) + (b > 0.0) * 2.0 * a)
    return y, rising * ((2.0 * n - (1.0 - n) * k) * y + (1.0 - n) * k - 2.0 * n * x) / root


def _with_fall(x: Any, k: Any, rise: tuple[Any, Any], start: Any, line: tuple[Any, Any]) -> tuple[Any, Any]:
    """The lesser of k x and: `rise` up to x = `start`, then `line` down to 0. Each is a value and its slope.

    The published line starts a hair above the end of the rise, so the curve stays level until it meets the line.
    """
    falling = (x > start) * (line[0] < rise[0])
    y = np.maximum(rise[0] + falling * (line[0] - rise[0]), 0.0)
    slope = (x <= start) * rise[1] + falling * (y > 0.0) * line[1]
    return np.minimum(k * x, y), (k * x <= y) * k + (k * x > y) * slope


def wet_static(x: Any, k: Any, A: Any) -> tuple[Any, Any]:
    """p/pc and its slope against x = y/y50, for stiff clay with free water. `A` is As."""
    early = np.minimum(np.maximum(x, 1e-30), 6.0 * A)
    past = np.maximum(early / A - 1.0, 0.0)
    rise = 0.5 * np.sqrt(early) - 0.055 * past**1.25, 0.25 / np.sqrt(early) - 0.06875 * past**0.25 / A
    line = 0.5 * np.sqrt(6.0 * A) - 0.411 - 0.0625 * (np.minimum(x, 18.0 * A) - 6.0 * A), -0.0625 * (x < 18.0 * A)
    return _with_fall(x, k, rise, 6.0 * A, line)


def wet_cyclic(x: Any, k: Any, A: Any) -> tuple[Any, Any]:
    """The same under repeated loads. `A` is Ac."""
    yp = 4.1 * A
    to_peak = 1.0 - np.minimum(np.maximum(x, 1e-12), 0.6 * yp) / (0.45 * yp)
    rise = A * (1.0 - np.abs(to_peak) ** 2.5), 2.5 * A * to_peak * np.sqrt(np.abs(to_peak)) / (0.45 * yp)
    line = 0.936 * A - 0.085 * (np.minimum(x, 1.8 * yp) - 0.6 * yp), -0.085 * (x < 1.8 * yp)
    return _with_fall(x, k, rise, 0.6 * yp, line)


def _backbone(params: Array, size: float) -> tuple[float, float]:
    x = size / params[Y_UNIT]
    if params[SHAPE] == CONIC:
        y, slope = conic(x, params[SLOPE], params[FORM])
    elif params[SHAPE] == WET_STATIC:
        y, slope = wet_static(x, params[SLOPE], params[FORM])
    else:
        y, slope = wet_cyclic(x, params[SLOPE], params[FORM])
    return params[P_UNIT] * y, params[P_UNIT] / params[Y_UNIT] * slope


@vector_law(states=lambda params: soil_spring.own_states(params + SHAPE))
def formula_spring(deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array) -> None:
    """Soil that follows its backbone B exactly while the deflection grows, and unloads as its table of chords T does.

    force = (that of `soil_spring` on T) x B(r) / T(r), where r is the largest deflection so far.
    """
    planes = len(deformation)
    chords = params[:SHAPE]
    _on_chords(deformation, chords, state, trial, force, tangent)
    x, y = pair(deformation, 0, planes)
    size = norm(x, y, planes)
    reach = max(size, state[soil.REACH])
    exact, exact_slope = _backbone(params, reach)
    chord, chord_slope = on_corners(chords, soil.INTACT, reach)
    fx, fy = pair(force, 0, planes)
    found = (fx, fy, tangent[0, 0], tangent[planes - 1, planes - 1], tangent[0, planes - 1])
    ratio = exact_slope / chords[soil.FACE_SLOPE]
    change = 0.0
    if reach > 1e-9 * chords[soil.HEAD + soil.AT]:
        ratio = exact / chord
        if size > state[soil.REACH] * ON_LIMIT:
            change = (exact_slope - ratio * chord_slope) / chord * (fx * x + fy * y) / size
    give(plus(radial(x, y, size, 0.0, change), ratio, found), force, tangent)


def formula_curve(
    shape: int, y_unit: Array, p_unit: Array, k: Array, form: Array, span: tuple[Array, Array], diameter: Array
) -> SoilSprings:
    """p = `p_unit` x shape(y / `y_unit`, k, form). A point whose `p_unit` is 0 resists nothing.

    `span` holds two values of y / `y_unit`: up to the first a cycle loses nothing, and the second is the peak.
    """
    backbone = {CONIC: conic, WET_STATIC: wet_static, WET_CYCLIC: wet_cyclic}[shape]
    first, peak = span
    x = first[:, None] * (peak / first)[:, None] ** _CHORDS
    force = p_unit[:, None] * backbone(x, k[:, None], form[:, None])[0]
    chords = corner_curve(y_unit[:, None] * x, np.maximum.accumulate(force, axis=1), diameter)
    params = np.column_stack([chords.params, np.full(len(k), shape), y_unit, p_unit, k, form])
    working = np.minimum(WORKING * diameter / y_unit, peak)
    modulus = p_unit * backbone(working, k, form)[0] / (WORKING * diameter)
    return SoilSprings(formula_spring, params, chords.limit, chords.deflection, modulus)

"""How the layers above and the piles nearby change a p-y curve."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Array
from materials.sections.roots import find_root
from materials.soil_rows import sizes

_MIDDLES = (np.arange(1000) + 0.5) / 1000  # limits have kinks, so a higher-order rule would gain nothing
_DEEPEST = 1e4  # m
_AASHTO_SPACINGS = (3.0, 5.0)  # diameters
_AASHTO_ROWS = ((0.8, 1.0), (0.4, 0.85), (0.3, 0.7))  # the leading row, the second, and all behind


def _resistance(limit: Callable[[Array], Array], top: float, thickness: float) -> float:
    total = thickness * float(np.mean(limit(top + thickness * _MIDDLES)))
    if not 0 <= total < np.inf:
        raise ValueError("equivalent depths need curves with a finite limit")
    return total


def _excess(limit: Callable[[Array], Array], above: float, depth: float) -> float:
    return _resistance(limit, 0.0, depth) - above


def equivalent_depths(thicknesses: Sequence[float], limits: Sequence[Callable[[Array], Array]]) -> Array:
    """Georgiadis's depth (m) for the top of each layer: as much of its own soil would resist like the layers above.

    `limits[layer](z)` gives pu (kN/m) at depths z in ground made wholly of that layer's soil. A point's curve is then
    built for the equivalent depth of its layer's top, plus its own depth below that top. A layer with no strength keeps
    its true depth.

    Args:
        thicknesses: Of the layers from the top, in m.
        limits: For each layer, a function from depths (m) to pu (kN/m).
    """
    tops = []
    above = 0.0
    true = 0.0
    for thickness, limit in zip(sizes(thicknesses=thicknesses)[0], limits, strict=True):
        top = 0.0
        excess = partial(_excess, limit, above)
        if above > 0:
            deep = true
            while excess(deep) < 0 and deep < _DEEPEST:
                deep *= 2
            top = find_root(excess, 0.0, 2 * deep) if excess(deep) >= 0 else true
        tops.append(top)
        above = above + _resistance(limit, top, thickness)
        true = true + thickness
    return np.array(tops)


def p_multipliers(positions: ArrayLike, diameter: ArrayLike, direction: float = 0.0) -> Array:
    """Reese and Van Impe's factor on p for piles at `positions[pile] = (x, y)` that move toward `direction`.

    Each other pile, s away at an angle t to that direction, gives a factor sqrt((in line x cos t)^2 + (side by side x
    sin t)^2), and these multiply. Side by side is 0.64 (s/D)^0.34; in line is 0.70 (s/D)^0.26 for the leading pile and
    0.48 (s/D)^0.38 for the trailing; none is above 1. D is the pair's mean.

    Args:
        positions: (x, y) of each pile, in m.
        diameter: D, in m.
        direction: In which the piles move, in degrees from x toward y.
    """
    places = np.array(positions, dtype=float, ndmin=2)
    if places.shape[1:] != (2,) or not (np.isfinite(places).all() and np.isfinite(direction)):
        raise ValueError("positions must be finite (x, y) pairs, and direction finite")
    D = np.broadcast_to(sizes(diameter=diameter)[0], len(places))
    apart = places[:, None] - places
    spacing = np.linalg.norm(apart, axis=2)
    np.fill_diagonal(spacing, np.inf)
    if not spacing.all():
        raise ValueError("two piles stand at the same place")
    cosine = apart @ (np.cos(np.radians(direction)), np.sin(np.radians(direction))) / spacing
    ratio = spacing / ((D[:, None] + D) / 2)
    side = np.minimum(0.64 * ratio**0.34, 1.0)
    line = np.minimum(np.where(cosine > 0, 0.70 * ratio**0.26, 0.48 * ratio**0.38), 1.0)
    return np.sqrt(side**2 + (line**2 - side**2) * cosine**2).prod(axis=1)


def aashto_multipliers(positions: Array, diameters: Array, direction: float) -> Array:
    """AASHTO's factor on p for each pile's row, as the piles move toward `direction` (degrees from x toward y).

    It is linear in the spacing between 3 and 5 diameters, and keeps its value beyond. That spacing is to the row ahead;
    for the leading row it is to the one behind, or if there is none to the nearest pile beside. D is the largest.
    Raises `ValueError` where the piles stand in no rows across the movement, or closer than the table goes.
    """
    angle = np.radians(direction)
    along = positions @ (np.cos(angle), np.sin(angle)) / diameters.max()
    across = positions @ (-np.sin(angle), np.cos(angle)) / diameters.max()
    order = np.argsort(-along)
    rows = np.split(order, np.flatnonzero(-np.diff(along[order]) > 0.5) + 1)
    if any(np.ptp(along[row]) > 1 for row in rows):
        raise ValueError("the piles stand in no clear rows across the load")
    spacing = np.empty(len(along))
    if len(rows) == 1:
        beside = np.argsort(across)
        gaps = np.r_[np.inf, np.diff(across[beside]), np.inf]
        spacing[beside] = np.minimum(gaps[:-1], gaps[1:])
    factors = np.empty(len(along))
    for rank, row in enumerate(rows):
        if len(rows) > 1:
            spacing[row] = abs(along[row].mean() - along[rows[rank - 1 if rank else 1]].mean())
        factors[row] = np.interp(spacing[row], _AASHTO_SPACINGS, _AASHTO_ROWS[min(rank, 2)])
    if spacing.min() < _AASHTO_SPACINGS[0] - 1e-3:
        raise ValueError(f"the spacing is {spacing.min():.3g} diameters, and AASHTO's table starts at 3")
    return factors

"""A pile's lateral springs in a layer that gives its own `lateral`."""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache

import numpy as np

import materials
from femcore.arrays import Array
from materials import SoilSprings, backbone
from pilefem.case import Ground, LinearSoil, TableSoil, UserLaw
from pilefem.case import lateral as models
from pilefem.foundation.springs.py_curves import PyCurves
from pilefem.foundation.springs.records import LayerSprings, PileSprings, SoilCurve, SoilPoints
from pilefem.foundation.springs.soil_layers import SoilLayer
from pilefem.foundation.springs.user_curves import user_curve
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.inputs.varying import ends, part_way
from pilefem.standards.ground import water_depth

Builder = Callable[[Array, float], SoilSprings]

_SAMPLES = 21
_SPRINGS = (models.BilinearSoil, LinearSoil)


def given_layer(ground: Ground, index: int, top: float, start: float, end: float, springs: PileSprings) -> LayerSprings:
    """Between two distances (m) from the head, in a layer that begins at the depth `top` (m)."""
    layer = ground.layers[index]
    given = layer.lateral
    if not isinstance(given, _SPRINGS):
        return _on_curve(_bed(ground, index, end, springs), start, end, springs)
    upper, lower = (springs.depth_at(start) - top) / layer.thickness, (springs.depth_at(end) - top) / layer.thickness
    pu, gap, (kh, kh_below) = None, 0.0, ends(given.kh)
    if isinstance(given, models.BilinearSoil):
        pu, gap = (part_way(given.pu, upper), part_way(given.pu, lower)), given.gap
    if kh == kh_below and not gap:
        return LayerSprings(index, (start, end), kh, pu)
    bed = _bed(ground, index, end, springs)
    curve = _rising_spring(bed, given) if isinstance(given, LinearSoil) else built_curve(PyCurves(bed))
    return LayerSprings(index, (start, end), part_way(given.kh, (upper + lower) / 2), pu, curve)


def _bed(ground: Ground, index: int, end: float, springs: PileSprings) -> SoilLayer:
    given = ground.layers[index].lateral
    assert given
    return SoilLayer.of(ground, index, f'the "{given.model}" curve', springs.depth_at(end))


def _on_curve(bed: SoilLayer, start: float, end: float, springs: PileSprings) -> LayerSprings:
    """`kh` is the curve's mean secant at D/1000, over D."""
    ground, index, given = bed.ground, bed.index, bed.layer.lateral
    kinks = [one.depth or 0.0 for one in given.curves] if isinstance(given, TableSoil) else []
    if isinstance(given, models.Sand | models.Clay):
        kinks = [water_depth(ground)]
    knots = [start]
    for kink in map(springs.distance_at, kinks):
        if knots[-1] + LENGTH_TOLERANCE < kink < end - LENGTH_TOLERANCE:
            knots.append(kink)
    knots.append(end)
    if isinstance(given, UserLaw):
        curve = user_curve(given, bed, f"{bed.key}.lateral")
    else:
        curve = built_curve(PyCurves.of(bed))

    modulus, pu_at = 0.0, dict[float, float]()
    for segment in springs.segments:
        upper, lower, diameter = max(segment.start, start), min(segment.end, end), segment.width
        if lower - upper <= LENGTH_TOLERANCE / 2:
            continue
        distance = np.union1d(np.linspace(upper, lower, _SAMPLES), np.clip(knots, upper, lower))
        points = curve.at(depths_at(springs, distance), diameter)
        modulus += float(np.diff(distance) @ (points.modulus[1:] + points.modulus[:-1])) / 2 / diameter
        near = [knot for knot in knots if upper - LENGTH_TOLERANCE <= knot <= lower + LENGTH_TOLERANCE]
        pu_at |= {knot: float(points.limit[abs(distance - knot).argmin()]) / diameter for knot in near}
        if curve.secant and backbone.softens(points.params):
            curve = curve._replace(secant=None)
    limits = tuple(pu_at[knot] for knot in knots)
    return LayerSprings(index, tuple(knots), modulus / (end - start), None if math.inf in limits else limits, curve)


def depths_at(springs: PileSprings, distance: Iterable[float]) -> Array:
    return np.maximum(springs.head_depth + springs.cos_batter * np.fromiter(distance, float), 0.0)


def built_curve(build: Builder) -> SoilCurve:
    """From a function that gives one of the curves of `materials` at some depths and a diameter."""

    def at(depth: Array, diameter: float) -> SoilPoints:
        return SoilPoints(*build(depth, diameter)[1:])

    # The transfer matrix asks for the same depths at every iteration.
    @lru_cache(maxsize=16)
    def params(depth: bytes, diameter: float) -> Array:
        return build(np.maximum(np.frombuffer(depth), 0.0), diameter).params

    def secant(depth: Array, diameter: float, deflection: Array) -> Array:
        depth, deflection = np.broadcast_arrays(depth, deflection)
        return backbone.secant(params(depth.tobytes(), diameter), deflection.ravel()).reshape(depth.shape)

    return SoilCurve(materials.soil_spring, at, secant=secant)


def _rising_spring(bed: SoilLayer, given: LinearSoil) -> SoilCurve:
    def at(depth: Array, diameter: float) -> SoilPoints:
        modulus, never = bed.value(given.kh, depth) * diameter, np.full(len(depth), math.inf)
        return SoilPoints(modulus[:, None], never, never, modulus)

    return SoilCurve(materials.linear, at, secant=lambda depth, diameter, _: bed.value(given.kh, depth) * diameter)

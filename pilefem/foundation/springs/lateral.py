"""A pile's lateral springs in a layer that gives its own `lateral`."""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache

import numpy as np

import materials
from femcore import Law
from femcore.arrays import Array
from materials import SoilSprings, backbone
from pilefem.case import Ground, LinearSoil, TableSoil, UserLaw
from pilefem.case import lateral as models
from pilefem.foundation.springs.builders import Builders
from pilefem.foundation.springs.py_curves import PY_CURVES, PyCurves
from pilefem.foundation.springs.records import LayerSprings, PileSprings, SoilCurve, SoilPoints
from pilefem.foundation.springs.soil_layers import LayerPoints, SoilLayer
from pilefem.foundation.springs.user_curves import user_curve
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.inputs.varying import ends, part_way
from pilefem.standards.ground import water_depth

_SAMPLES = 21  # depths in a layer over which the reported kh is averaged


def given_layer(ground: Ground, index: int, top: float, start: float, end: float, springs: PileSprings) -> LayerSprings:
    """The springs between two distances (m) from the head, in the layer `index`, which begins at the depth `top`."""
    layer = ground.layers[index]
    given = layer.lateral
    assert given
    soil = SoilLayer(ground, index, top, springs.depth_at(springs.length), f'the "{given.model}" curve')
    if not isinstance(given, models.BilinearSoil | LinearSoil):
        return _on_curve(soil, start, end, springs)
    upper = (springs.depth_at(start) - top) / layer.thickness
    lower = (springs.depth_at(end) - top) / layer.thickness
    kh, kh_below = ends(given.kh)
    if isinstance(given, LinearSoil):
        pu = None
        curve = _rising_spring(soil, given) if kh != kh_below else None
    else:
        pu = part_way(given.pu, upper), part_way(given.pu, lower)
        curve = built_curve(PyCurves(soil)) if kh != kh_below or given.gap else None
    return LayerSprings(index, (start, end), part_way(given.kh, (upper + lower) / 2), pu, curve)


def _on_curve(soil: SoilLayer, start: float, end: float, springs: PileSprings) -> LayerSprings:
    """The `kh` that is reported is the curve's mean secant at D/1000, over D."""
    given = soil.layer.lateral
    kinks = [one.depth or 0.0 for one in given.curves] if isinstance(given, TableSoil) else []
    if isinstance(given, models.WedgeSoil):
        kinks = [water_depth(soil.ground)]
    knots = [start]
    for kink in map(springs.distance_at, kinks):
        if knots[-1] + LENGTH_TOLERANCE < kink < end - LENGTH_TOLERANCE:
            knots.append(kink)
    knots.append(end)
    if isinstance(given, UserLaw):
        curve = user_curve(given, soil, f"{soil.key}.lateral")
    else:
        curve = built_curve(PyCurves.of(soil), PY_CURVES[type(given)].law)

    modulus = 0.0
    pu_at: dict[float, float] = {}
    for segment in springs.segments:
        upper, lower = max(segment.start, start), min(segment.end, end)
        if lower - upper <= LENGTH_TOLERANCE / 2:
            continue
        diameter = segment.width
        distance = np.union1d(np.linspace(upper, lower, _SAMPLES), np.clip(knots, upper, lower))
        points = curve.at(depths_at(springs, distance), diameter)
        modulus += float(np.diff(distance) @ (points.modulus[1:] + points.modulus[:-1])) / 2 / diameter
        near = [knot for knot in knots if upper - LENGTH_TOLERANCE <= knot <= lower + LENGTH_TOLERANCE]
        pu_at |= {knot: float(points.limit[abs(distance - knot).argmin()]) / diameter for knot in near}
        if curve.secant and backbone.softens(points.params):
            curve = curve._replace(secant=None)
    limits = tuple(pu_at[knot] for knot in knots)
    pu = None if math.inf in limits else limits
    return LayerSprings(soil.index, tuple(knots), modulus / (end - start), pu, curve)


def depths_at(springs: PileSprings, distance: Iterable[float]) -> Array:
    return np.maximum(springs.head_depth + springs.cos_batter * np.fromiter(distance, float), 0.0)


def curve_of(given: object, soil: SoilLayer, key: str, builders: Builders) -> SoilCurve:
    """The curve that a table of the case names at `key`: a user's law, or one that `builders` has."""
    if isinstance(given, UserLaw):
        return user_curve(given, soil, key)
    rows, law = builders[type(given)]
    return built_curve(lambda depth, diameter: rows(given, LayerPoints(soil, depth, diameter)), law)


def built_curve(build: Callable[[Array, float], SoilSprings], law: Law = materials.soil_spring) -> SoilCurve:
    """The curve whose rows of parameters for `law` are `build(depths, diameter)`."""

    def at(depth: Array, diameter: float) -> SoilPoints:
        rows = build(depth, diameter)
        return SoilPoints(rows.params, rows.limit, rows.deflection, rows.modulus)

    # The transfer matrix asks for the same depths at every iteration.
    @lru_cache(maxsize=16)
    def params(depth: bytes, diameter: float) -> Array:
        return build(np.maximum(np.frombuffer(depth), 0.0), diameter).params

    def secant(depth: Array, diameter: float, deflection: Array) -> Array:
        depth, deflection = np.broadcast_arrays(depth, deflection)
        return backbone.secant(params(depth.tobytes(), diameter), deflection.ravel()).reshape(depth.shape)

    return SoilCurve(law, at, secant=secant if law is materials.soil_spring else None)


def _rising_spring(soil: SoilLayer, given: LinearSoil) -> SoilCurve:
    def at(depth: Array, diameter: float) -> SoilPoints:
        modulus = soil.value(given.kh, depth) * diameter
        never = np.full(len(depth), math.inf)
        return SoilPoints(modulus[:, None], never, never, modulus)

    return SoilCurve(materials.linear, at, secant=lambda depth, diameter, _: soil.value(given.kh, depth) * diameter)

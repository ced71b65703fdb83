"""The t-z and Q-z curves of a pile, and what they add up to at its head."""

import math
from functools import partial

import numpy as np

import materials
from femcore.arrays import Array
from materials import SoilSprings, backbone
from pilefem.case import ApiShaft, ApiTip, BilinearShaft, BilinearTip, Ground, LoadTransfer, Shaft, Tip, UserLaw
from pilefem.errors import InputError
from pilefem.foundation.springs.lateral import built_curve, depths_at
from pilefem.foundation.springs.records import Axial, AxialSoil, PileSprings, SoilCurve, SoilPoints
from pilefem.foundation.springs.soil_layers import SoilLayer, layer_under
from pilefem.foundation.springs.user_curves import user_curve
from pilefem.inputs.fields import LENGTH_TOLERANCE

CLAY_RESIDUAL = 0.9
CLAY_BEARING_FACTOR = 9.0
_SLICES = 200  # of each layer and section, for the sums


def load_transfer(ground: Ground, given: LoadTransfer, springs: PileSprings, key: str) -> tuple[AxialSoil, Axial]:
    """The curves, and the head's first stiffness with the sums of their peaks. `key` is that of `given`.

    `springs` has its segments and layers already.
    """
    shaft, tip, toe = {}, None, springs.depth_at(springs.length)
    for index in dict.fromkeys(part.layer for part in springs.layers):
        if (friction := ground.layers[index].shaft) is None:
            cure = 'give shaft = { model = "bilinear", k = ..., f = ... }, with f = 0 for no friction'
            raise InputError.at(f"ground.layers[{index}].shaft", f"missing, and a t-z pile passes this layer; {cure}")
        bed = SoilLayer.of(ground, index, f'the "{friction.model}" shaft curve', toe)
        if isinstance(friction, UserLaw):
            shaft[index] = user_curve(friction, bed, f"{bed.key}.shaft")
        else:
            shaft[index] = built_curve(partial(_shaft, friction, bed))._replace(secant=None)
    if given.tip:
        bed = SoilLayer.of(ground, layer_under(ground, toe), f'the "{given.tip.model}" tip curve', toe)
        tip = built_curve(partial(_tip, given.tip, bed, key))._replace(secant=None)
    soil = AxialSoil(shaft, tip)
    axial = at_head(soil, springs)
    if axial.push_limit == 0:
        raise InputError.at(key, "nothing holds the pile up; give it a tip, or friction in a layer's shaft")
    return soil, axial


def _shaft(given: Shaft, bed: SoilLayer, depth: Array, diameter: float) -> SoilSprings:
    if isinstance(given, BilinearShaft):
        return materials.bilinear_tz(bed.value(given.f, depth), diameter, k=bed.value(given.k, depth))
    if not isinstance(given, ApiShaft):
        depths, tables = [one.depth or 0.0 for one in given.curves], [(one.z, one.t) for one in given.curves]
        return materials.tz_table(depth, diameter, depths=depths, tables=tables)
    clay = bed.layer.soil == "clay"
    if given.f is not None:
        friction = bed.value(given.f, depth)
    elif given.beta is not None:
        friction = _capped(bed.value(given.beta, depth) * bed.stress(depth), given.limit)
    elif clay:
        friction = materials.api_clay_friction(bed.strength("c", depth), bed.stress(depth))
    else:
        cure = 'give beta or f, or give the layer soil = "clay" and c'
        raise InputError.at(f"{bed.key}.shaft.beta", f"missing, and the layer is not clay; {cure}")
    usual = CLAY_RESIDUAL if clay else 1.0
    return materials.api_tz(
        friction, diameter, peak=given.peak, residual=usual if given.residual is None else given.residual
    )


def _tip(given: Tip, bed: SoilLayer, key: str, depth: Array, diameter: float) -> SoilSprings:
    diameters = np.full(len(depth), diameter)
    if isinstance(given, BilinearTip):
        return materials.bilinear_qz(given.q, diameters, k=given.k, area=given.area)
    if not isinstance(given, ApiTip):
        return materials.qz_table(diameters, table=(given.z, given.q), area=given.area)
    if given.q is not None:
        bearing = np.array(given.q)
    elif given.Nq is not None:
        bearing = _capped(given.Nq * bed.stress(depth), given.limit)
    elif bed.layer.soil == "clay":
        bearing = CLAY_BEARING_FACTOR * bed.strength("c", depth)
    else:
        cure = 'give Nq or q, or give that layer soil = "clay" and c'
        raise InputError.at(f"{key}.tip.Nq", f"missing, and the tip bears on {bed.key}, which is not clay; {cure}")
    return materials.api_qz(bearing, diameters, area=given.area)


def _capped(stress: Array, limit: float | None) -> Array:
    return stress if limit is None else np.minimum(stress, limit)


def _slope(curve: SoilCurve, points: SoilPoints) -> Array:
    """At first; the secant at D/1000 stands in for a user's law, and for a table that starts slack."""
    if curve.law is not materials.soil_spring:
        return points.modulus
    slope = backbone.first_slope(points.params)
    return np.where(slope > 0, slope, points.modulus)


def at_head(soil: AxialSoil, springs: PileSprings) -> Axial:
    """From the tip up. A bar on springs k over a support K gives (K + Z t)/(1 + K t/Z), t = tanh(L sqrt(k/EA))."""
    stiffness = bearing = friction = 0.0
    if soil.tip:
        points = soil.tip.at(depths_at(springs, [springs.length]), springs.segments[-1].section.tip_diameter)
        stiffness, bearing = float(_slope(soil.tip, points)[0]), float(points.limit[0])
    surface = springs.layers[0].distance[0] if springs.layers else springs.length
    spans = [(0.0, surface, None), *((p.distance[0], p.distance[-1], soil.shaft[p.layer]) for p in springs.layers)]
    for upper, lower, curve in reversed(spans):
        for segment in reversed(springs.segments):
            start, end, section = max(upper, segment.start), min(lower, segment.end), segment.section
            if end - start <= LENGTH_TOLERANCE / 2:
                continue
            EA = segment.axial_rigidity
            length, slopes = (end - start) / _SLICES, np.zeros(_SLICES)
            if curve:
                points = curve.at(depths_at(springs, end - length * (np.arange(_SLICES) + 0.5)), section.shaft_diameter)
                friction, slopes = friction + length * float(points.limit.sum()), _slope(curve, points)
            for k in slopes.tolist():
                decay = length * math.sqrt(k / EA)
                effective = length * (math.tanh(decay) / decay if decay else 1.0)
                stiffness = (stiffness + k * effective) / (1 + stiffness * effective / EA)
    return Axial(stiffness, *((friction + bearing, friction) if friction < math.inf else (None, None)))

"""The t-z and Q-z curves of a pile, and what they add up to at its head."""

import math

import numpy as np

import materials
from femcore.arrays import Array
from materials import SoilSprings, backbone
from pilefem.case import ApiShaft, ApiTip, BilinearShaft, BilinearTip, Ground, LoadTransfer, TableShaft, TableTip
from pilefem.errors import InputError
from pilefem.foundation.springs.builders import Builders
from pilefem.foundation.springs.lateral import curve_of, depths_at
from pilefem.foundation.springs.records import Axial, AxialSoil, PileSprings, SoilCurve, SoilPoints
from pilefem.foundation.springs.soil_layers import LayerPoints, SoilLayer, layer_under
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.standards.blanks import ask

AXIAL_CURVES = Builders()
CLAY_RESIDUAL = 0.9
CLAY_BEARING_FACTOR = 9.0
_SLICES = 200  # of each layer and section, for the sums


def load_transfer(ground: Ground, given: LoadTransfer, springs: PileSprings, key: str) -> tuple[AxialSoil, Axial]:
    """The t-z and Q-z curves of a pile, and its head's first stiffness with the sums of the curves' peaks.

    `key` is that of `given` in the case. `springs` has its segments and layers already.
    """
    toe = springs.depth_at(springs.length)
    shaft = {}
    for index in dict.fromkeys(part.layer for part in springs.layers):
        if (friction := ground.layers[index].shaft) is None:
            cure = 'give shaft = { model = "bilinear", k = ..., f = ... }, with f = 0 for no friction'
            message = f"missing, and a t-z pile passes this layer; {cure}"
            friction = ask(ground, f"ground.layers[{index}].shaft", message, BilinearShaft(k=1e4, f=50))
        soil = SoilLayer.of(ground, index, f'the "{friction.model}" shaft curve', toe)
        shaft[index] = curve_of(friction, soil, f"{soil.key}.shaft", AXIAL_CURVES)
    tip = None
    if given.tip:
        soil = SoilLayer.of(ground, layer_under(ground, toe), f'the "{given.tip.model}" tip curve', toe)
        if isinstance(given.tip, ApiTip) and given.tip.q is None and given.tip.Nq is None and soil.layer.soil != "clay":
            cure = 'give Nq or q, or give that layer soil = "clay" and c'
            raise InputError.at(f"{key}.tip.Nq", f"missing, and the tip bears on {soil.key}, which is not clay; {cure}")
        tip = curve_of(given.tip, soil, f"{key}.tip", AXIAL_CURVES)
    curves = AxialSoil(shaft, tip)
    axial = at_head(curves, springs)
    if axial.push_limit == 0:
        raise InputError.at(key, "nothing holds the pile up; give it a tip, or friction in a layer's shaft")
    return curves, axial


@AXIAL_CURVES.builds(BilinearShaft)
def _bilinear_shaft(given: BilinearShaft, at: LayerPoints) -> SoilSprings:
    return materials.bilinear_tz(at.value(given.f), at.diameter, k=at.value(given.k))


@AXIAL_CURVES.builds(TableShaft)
def _table_shaft(given: TableShaft, at: LayerPoints) -> SoilSprings:
    depths = [curve.depth or 0.0 for curve in given.curves]
    return materials.tz_table(at.depth, at.diameter, depths=depths, tables=[(one.z, one.t) for one in given.curves])


@AXIAL_CURVES.builds(ApiShaft)
def _api_shaft(given: ApiShaft, at: LayerPoints) -> SoilSprings:
    clay = at.soil.layer.soil == "clay"
    if given.f is not None:
        friction = at.value(given.f)
    elif given.beta is not None:
        friction = _capped(at.value(given.beta) * at.stress, given.limit)
    elif clay:
        friction = materials.api_clay_friction(at.su, at.stress)
    else:
        cure = 'give beta or f, or give the layer soil = "clay" and c'
        raise InputError.at(f"{at.soil.key}.shaft.beta", f"missing, and the layer is not clay; {cure}")
    usual = CLAY_RESIDUAL if clay else 1.0
    residual = usual if given.residual is None else given.residual
    return materials.api_tz(friction, at.diameter, peak=given.peak, residual=residual)


@AXIAL_CURVES.builds(BilinearTip)
def _bilinear_tip(given: BilinearTip, at: LayerPoints) -> SoilSprings:
    return materials.bilinear_qz(at.value(given.q), at.diameter, k=given.k, area=given.area)


@AXIAL_CURVES.builds(TableTip)
def _table_tip(given: TableTip, at: LayerPoints) -> SoilSprings:
    return materials.qz_table(at.value(at.diameter), table=(given.z, given.q), area=given.area)


@AXIAL_CURVES.builds(ApiTip)
def _api_tip(given: ApiTip, at: LayerPoints) -> SoilSprings:
    if given.q is not None:
        bearing = at.value(given.q)
    elif given.Nq is not None:
        bearing = _capped(given.Nq * at.stress, given.limit)
    else:
        bearing = CLAY_BEARING_FACTOR * at.su
    return materials.api_qz(bearing, at.diameter, area=given.area)


def _capped(stress: Array, limit: float | None) -> Array:
    return stress if limit is None else np.minimum(stress, limit)


def _slope(curve: SoilCurve, points: SoilPoints) -> Array:
    """Each point's first slope. The secant at D/1000 stands in for a user's law, and for a table that starts slack."""
    if curve.law is not materials.soil_spring:
        return points.modulus
    slope = backbone.first_slope(points.params)
    return np.where(slope > 0, slope, points.modulus)


def at_head(soil: AxialSoil, springs: PileSprings) -> Axial:
    """The head's first stiffness (kN/m) and limits (kN), summed from the tip up.

    A bar on springs k over a support K gives (K + Z t)/(1 + K t/Z), with Z = sqrt(k EA) and t = tanh(L sqrt(k/EA)).
    """
    stiffness = bearing = friction = 0.0
    if soil.tip:
        points = soil.tip.at(depths_at(springs, [springs.length]), springs.segments[-1].section.tip_diameter)
        stiffness = float(_slope(soil.tip, points)[0])
        bearing = float(points.limit[0])
    surface = springs.layers[0].distance[0] if springs.layers else springs.length
    spans = [(0.0, surface, None), *((p.distance[0], p.distance[-1], soil.shaft[p.layer]) for p in springs.layers)]
    for upper, lower, curve in reversed(spans):
        for segment in reversed(springs.segments):
            start = max(upper, segment.start)
            end = min(lower, segment.end)
            section = segment.section
            if end - start <= LENGTH_TOLERANCE / 2:
                continue
            EA = segment.axial_rigidity
            length = (end - start) / _SLICES
            slopes = np.zeros(_SLICES)
            if curve:
                points = curve.at(depths_at(springs, end - length * (np.arange(_SLICES) + 0.5)), section.shaft_diameter)
                friction = friction + length * float(points.limit.sum())
                slopes = _slope(curve, points)
            for k in slopes.tolist():
                decay = length * math.sqrt(k / EA)
                effective = length * (math.tanh(decay) / decay if decay else 1.0)
                stiffness = (stiffness + k * effective) / (1 + stiffness * effective / EA)
    push = friction + bearing
    return Axial(stiffness, push if push < math.inf else None, friction if friction < math.inf else None)

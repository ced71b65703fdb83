"""The springs against the rotation of a pile's shaft, and against the shear and rotation of its base."""

from collections.abc import Callable, Iterator

import numpy as np

import materials
from femcore.arrays import Array
from materials import SoilSprings, pisa
from materials.formula_soil import formula_spring
from pilefem.case import Ground, Layer, PileType
from pilefem.case.lateral import PisaClay, PisaSand, PisaSoil
from pilefem.case.reactions import TableBaseMoment, TableBaseShear, TableMoment
from pilefem.errors import InputError
from pilefem.foundation.springs.builders import Builders
from pilefem.foundation.springs.lateral import curve_of
from pilefem.foundation.springs.records import LayerSprings, PileSprings, Reactions, SoilCurve, SoilPoints
from pilefem.foundation.springs.soil_layers import LayerPoints, SoilLayer, layer_under

# A PISA curve in a layer's `lateral` brings its own of each.
MOMENTS = Builders()
BASE_SHEARS = Builders()
BASE_MOMENTS = Builders()


@MOMENTS.builds(TableMoment)
def _table_moment(given: TableMoment, at: LayerPoints) -> SoilSprings:
    depths = [curve.depth or 0.0 for curve in given.curves]
    tables = [(curve.rotation, curve.m) for curve in given.curves]
    return materials.py_table(at.depth, at.diameter, depths=depths, tables=tables)


@MOMENTS.builds(PisaClay)
def _clay_moment(given: PisaClay, at: LayerPoints) -> SoilSprings:
    return pisa.pisa_clay_moment(at.z, at.su, at.diameter, G0=at.value(given.G0))


@BASE_SHEARS.builds(TableBaseShear)
def _table_base_shear(given: TableBaseShear, at: LayerPoints) -> SoilSprings:
    return materials.py_table(at.depth, at.diameter, depths=[0.0], tables=[(given.y, given.H)])


@BASE_MOMENTS.builds(TableBaseMoment)
def _table_base_moment(given: TableBaseMoment, at: LayerPoints) -> SoilSprings:
    return materials.py_table(at.depth, at.diameter, depths=[0.0], tables=[(given.rotation, given.M)])


def _clay_base(given: PisaClay, at: LayerPoints) -> pisa.Base:
    return pisa.pisa_clay_base(at.z, at.su, at.diameter, G0=at.value(given.G0))


def _sand_base(given: PisaSand, at: LayerPoints) -> pisa.Base:
    return pisa.pisa_sand_base(at.z, at.stress, at.diameter, Dr=at.value(given.Dr), G0=at.value(given.G0))


BASE_SHEARS.builds(PisaClay, formula_spring)(lambda given, at: _clay_base(given, at).shear)
BASE_SHEARS.builds(PisaSand, formula_spring)(lambda given, at: _sand_base(given, at).shear)
BASE_MOMENTS.builds(PisaClay, formula_spring)(lambda given, at: _clay_base(given, at).moment)
BASE_MOMENTS.builds(PisaSand, formula_spring)(lambda given, at: _sand_base(given, at).moment)


def reactions_of(
    ground: Ground, kind: PileType, springs: PileSprings, key: str, warn: Callable[[str, str], None]
) -> Reactions | None:
    """Those of a pile whose lateral springs are finished; None if it has none. `key` is that of its type, `kind`."""
    if not (kind.base_shear or kind.base_moment or any(map(_has_moment, ground.layers))):
        return None
    toe = springs.depth_at(springs.length)
    moments = {part.layer: curve for part in springs.layers if (curve := _moment(ground, part, toe))}
    under = SoilLayer.of(ground, layer_under(ground, toe), "the reaction on a pile's base", toe)
    own = under.layer.lateral if isinstance(under.layer.lateral, PisaSoil) and springs.layers else None
    shear = kind.base_shear or own
    moment = kind.base_moment or own
    found = Reactions(
        moments,
        curve_of(shear, under, f"{key}.base_shear", BASE_SHEARS) if shear else None,
        curve_of(moment, under, f"{key}.base_moment", BASE_MOMENTS) if moment else None,
    )
    if own or any(isinstance(ground.layers[part.layer].lateral, PisaSoil) for part in springs.layers):
        if springs.facing:
            raise InputError.at(key, "is not round, and the PISA curves are for round piles; use other curves")
        for doubt in _beyond_pisa(springs, under, found):
            warn(key, doubt)
    # So that a value which is missing is refused before anything is solved.
    for curve in filter(None, (found.base_shear, found.base_moment)):
        curve.at(np.array([toe]), springs.segments[-1].section.tip_diameter)
    return found if any(found) else None


def _has_moment(layer: Layer) -> bool:
    return bool(layer.moment) or isinstance(layer.lateral, PisaSoil)


def _moment(ground: Ground, part: LayerSprings, toe: float) -> SoilCurve | None:
    layer = ground.layers[part.layer]
    if not _has_moment(layer):
        return None
    soil = SoilLayer.of(ground, part.layer, "the moment along a pile", toe)
    given = layer.moment or layer.lateral
    if isinstance(given, PisaSand) and part.curve:
        return _friction_moment(given, soil, part.curve)
    return curve_of(given, soil, f"{soil.key}.moment", MOMENTS)


def _friction_moment(given: PisaSand, soil: SoilLayer, lateral: SoilCurve) -> SoilCurve:
    """In sand the moment is a share of the present lateral reaction, so it holds that curve, multipliers and all."""

    def at(depth: Array, diameter: float) -> SoilPoints:
        here = LayerPoints(soil, depth, diameter)
        p = lateral.at(depth, diameter)
        own = pisa.pisa_sand_moment(
            here.z, here.stress, diameter, length=here.embedment, Dr=here.value(given.Dr), G0=here.value(given.G0)
        )
        arm, slips_at = own.T
        return SoilPoints(np.hstack([p.params, own]), p.limit * arm, slips_at, p.limit * arm / slips_at)

    return SoilCurve(pisa.friction_moment, at, lateral.scale)


def _beyond_pisa(springs: PileSprings, under: SoilLayer, found: Reactions) -> Iterator[str]:
    least, most = pisa.CALIBRATED
    ratio = (under.toe - under.ground.scour) / springs.segments[-1].section.tip_diameter
    if not least - 1e-6 <= ratio <= most + 1e-6:
        held = f"; below {most:g} diameters they keep their values at {most:g}" if ratio > most else ""
        yield f"L/D in the ground is {ratio:.3g}, and the PISA curves are calibrated from {least:g} to {most:g}{held}"
    if not (found.base_shear or found.base_moment):
        yield f"its base bears on {under.key}, which has no PISA curve, so it has no shear or moment"

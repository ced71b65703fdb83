"""The p-y curve that a layer's `lateral` names: one builder for each class of `pilefem.case.lateral`."""

from dataclasses import dataclass, field

import numpy as np

import materials
from femcore.arrays import Array
from materials import SoilSprings, pisa
from materials.clay_curves import UNIFORM
from materials.formula_soil import formula_spring
from materials.soil_rows import corner_curve
from materials.stiffening import stiffening
from pilefem.case import lateral as models
from pilefem.errors import InputError
from pilefem.foundation.springs.builders import Builders
from pilefem.foundation.springs.soil_layers import LayerPoints, SoilLayer
from pilefem.standards.ground import layers_between, required
from pilefem.standards.working import Derived

PY_CURVES = Builders()
# What a curve assumes that no source confirms. The results name each.
UNCONFIRMED: dict[type, Derived] = {
    models.LiquefiedSand: Derived("unit of y", 0.001, "m", "in p = Pd A (B y)^C", {}, ("liquefied-sand",)),
    models.StrongRock: Derived("su / qu", 0.5, "", "su = qu / 2", {}, ("strong-rock",)),
}
_MIDDLES = (np.arange(1000) + 0.5) / 1000


@PY_CURVES.builds(models.BilinearSoil)
def _bilinear(given: models.BilinearSoil, at: LayerPoints) -> SoilSprings:
    kh = at.value(given.kh)
    corner = np.divide(at.value(given.pu), kh, out=np.ones(len(kh)), where=kh > 0)
    return corner_curve(corner[:, None], (kh * corner * at.diameter)[:, None], np.full(len(kh), at.diameter))


@PY_CURVES.builds(models.ApiSand)
def _api_sand(given: models.ApiSand, at: LayerPoints) -> SoilSprings:
    return materials.api_sand(at.z, at.stress, at.phi, at.diameter, k=at.value(given.k), cyclic=given.cyclic)


@PY_CURVES.builds(models.ReeseSand)
def _reese_sand(given: models.ReeseSand, at: LayerPoints) -> SoilSprings:
    return materials.reese_sand(at.z, at.stress, at.phi, at.diameter, k=at.value(given.k), cyclic=given.cyclic)


@PY_CURVES.builds(models.MatlockClay)
def _matlock(given: models.MatlockClay, at: LayerPoints) -> SoilSprings:
    eps50 = at.value(given.eps50)
    return materials.matlock(
        at.z, at.stress, at.su, at.diameter, eps50=eps50, J=given.J, cyclic=given.cyclic, slope=at.slope
    )


@PY_CURVES.builds(models.ApiClay)
def _api_clay(given: models.ApiClay, at: LayerPoints) -> SoilSprings:
    eps50 = at.value(given.eps50)
    return materials.api_clay(
        at.z, at.stress, at.su, at.diameter, eps50=eps50, J=given.J, cyclic=given.cyclic, slope=at.slope
    )


@PY_CURVES.builds(models.StiffClay)
def _stiff_clay(given: models.StiffClay, at: LayerPoints) -> SoilSprings:
    return materials.stiff_clay(
        at.z, at.stress, at.su, at.diameter,
        mean_su=at.mean_su, eps50=at.value(given.eps50), J=given.J, cycles=given.cycles or 1, slope=at.slope,
    )  # fmt: skip


@PY_CURVES.builds(models.WetStiffClay, formula_spring)
def _wet_stiff_clay(given: models.WetStiffClay, at: LayerPoints) -> SoilSprings:
    return materials.wet_stiff_clay(
        at.z, at.stress, at.su, at.diameter,
        mean_su=at.mean_su, eps50=at.value(given.eps50), k=at.value(given.k), cyclic=given.cyclic, slope=at.slope,
    )  # fmt: skip


@PY_CURVES.builds(models.IsoClay)
def _iso_clay(given: models.IsoClay, at: LayerPoints) -> SoilSprings:
    soil = at.soil
    turns_at = given.rotation_depth and given.rotation_depth - soil.ground.scour
    if turns_at is not None and turns_at <= 0:
        raise InputError.at(f"{soil.key}.lateral.rotation_depth", "lies in the scour; give a depth below it")
    return materials.iso_clay(
        at.z, at.stress, at.su, at.diameter,
        alpha=at.value(given.alpha), OCR=at.value(given.OCR), Ip=required(soil.ground, soil.index, "Ip", soil.purpose),
        gap=bool(given.gap), uniformity=_uniformity(soil, at.diameter), slope=at.slope,
        cyclic=given.region, rotation_depth=turns_at,
    )  # fmt: skip


def _uniformity(soil: SoilLayer, diameter: float) -> float:
    """ISO's lambda, from the layer's own line of strength carried up to the surface."""
    at_top, at_bottom = soil.strength("c", np.array([soil.top, soil.bottom]))
    rise = (at_bottom - at_top) / soil.layer.thickness
    at_surface = max(at_top + rise * (soil.ground.scour - soil.top), 0.0)
    return float(at_surface / (rise * diameter)) if rise > 0 else UNIFORM


@PY_CURVES.builds(models.PisaClay, formula_spring)
def _pisa_clay(given: models.PisaClay, at: LayerPoints) -> SoilSprings:
    return pisa.pisa_clay(at.z, at.su, at.diameter, G0=at.value(given.G0))


@PY_CURVES.builds(models.PisaSand, formula_spring)
def _pisa_sand(given: models.PisaSand, at: LayerPoints) -> SoilSprings:
    return pisa.pisa_sand(
        at.z, at.stress, at.diameter, length=at.embedment, Dr=at.value(given.Dr), G0=at.value(given.G0)
    )


@PY_CURVES.builds(models.LiquefiedSand, stiffening)
def _liquefied_sand(given: models.LiquefiedSand, at: LayerPoints) -> SoilSprings:
    return materials.liquefied_sand(at.z, at.diameter)


@PY_CURVES.builds(models.StrongRock)
def _strong_rock(given: models.StrongRock, at: LayerPoints) -> SoilSprings:
    return materials.strong_rock(at.value(given.qu), at.diameter)


@PY_CURVES.builds(models.WeakRock)
def _weak_rock(given: models.WeakRock, at: LayerPoints) -> SoilSprings:
    in_rock = np.maximum(at.depth - at.soil.rock_surface, 0.0)
    return materials.weak_rock(
        in_rock, at.value(given.qu), at.diameter, E=at.value(given.E), rqd=at.value(given.rqd), krm=at.value(given.krm)
    )


@PY_CURVES.builds(models.PhriS)
def _phri_s(given: models.PhriS, at: LayerPoints) -> SoilSprings:
    return materials.phri_s(at.z, at.diameter, k=at.value(given.k))


@PY_CURVES.builds(models.PhriC)
def _phri_c(given: models.PhriC, at: LayerPoints) -> SoilSprings:
    return materials.phri_c(at.z, at.diameter, k=at.value(given.k))


@PY_CURVES.builds(models.TableSoil)
def _table(given: models.TableSoil, at: LayerPoints) -> SoilSprings:
    depths = [curve.depth or 0.0 for curve in given.curves]
    return materials.py_table(at.depth, at.diameter, depths=depths, tables=[(one.y, one.p) for one in given.curves])


@dataclass(frozen=True, eq=False)
class PyCurves:
    """The curves of one layer. `above` holds those of the layers over it, where Georgiadis's method needs them."""

    soil: SoilLayer
    above: "tuple[PyCurves, ...]" = ()
    _tops: dict[float, float] = field(default_factory=dict)  # by diameter
    _resistances: dict[float, float] = field(default_factory=dict)

    @classmethod
    def of(cls, soil: SoilLayer) -> "PyCurves":
        ground = soil.ground
        above: list[PyCurves] = []
        if ground.layering == "georgiadis" and isinstance(soil.layer.lateral, models.WedgeSoil):
            for index, _, _ in layers_between(ground, 0.0, soil.top):
                layer = ground.layers[index]
                if not isinstance(layer.lateral, models.LimitedSoil):
                    message = (
                        f'has no limit that layering = "georgiadis" could add up for {soil.key}; '
                        "give it a built-in model with a limit, or remove layering"
                    )
                    raise InputError.at(f"ground.layers[{index}].lateral", message)
                upper = SoilLayer.of(ground, index, f'the "{layer.lateral.model}" curve', soil.toe)
                above.append(cls(upper, tuple(above) if isinstance(layer.lateral, models.WedgeSoil) else ()))
        return cls(soil, tuple(above))

    def __call__(self, depth: Array, diameter: float) -> SoilSprings:
        """The rows at depths (m) below the ground surface, beside a pile of this diameter (m)."""
        given = self.soil.layer.lateral
        springs = self._rows(depth, diameter, self.equivalent_top(diameter) if self.above else None)
        return springs.with_gap(given.gap) if isinstance(given, models.LimitedSoil) and given.gap else springs

    def _rows(self, depth: Array, diameter: float, equivalent_top: Array | float | None) -> SoilSprings:
        given = self.soil.layer.lateral
        return PY_CURVES[type(given)].rows(given, LayerPoints(self.soil, depth, diameter, equivalent_top))

    def equivalent_top(self, diameter: float) -> float:
        """The thickness (m) of soil like that at this layer's top which resists as much as the layers above do."""
        if diameter not in self._tops:
            top = self.soil.top
            cover = top - self.soil.ground.scour
            mean = sum(curves._resistance(diameter) for curves in self.above) / cover
            limits = [lambda z: np.full(len(z), mean), lambda z: self._rows(np.full(len(z), top), diameter, z).limit]
            self._tops[diameter] = float(materials.equivalent_depths([cover, 1.0], limits)[1])
        return self._tops[diameter]

    def _resistance(self, diameter: float) -> float:
        """The limit integrated over the whole layer, in kN."""
        if diameter not in self._resistances:
            thickness = self.soil.bottom - self.soil.start
            limit = self(self.soil.start + thickness * _MIDDLES, diameter).limit
            self._resistances[diameter] = thickness * float(limit.mean())
        return self._resistances[diameter]

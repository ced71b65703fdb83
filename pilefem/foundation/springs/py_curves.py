"""The p-y curve that a layer's `lateral` names: one builder for each class of `pilefem.case.lateral`."""

from dataclasses import dataclass, field

import numpy as np

import materials
from femcore.arrays import Array
from materials import SoilSprings
from materials.soil_rows import corner_curve
from pilefem.case import lateral as models
from pilefem.errors import InputError
from pilefem.foundation.springs.builders import Builders
from pilefem.foundation.springs.soil_layers import LayerPoints, SoilLayer

PY_CURVES = Builders()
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
    return materials.matlock(at.z, at.stress, at.su, at.diameter, eps50=eps50, J=given.J, cyclic=given.cyclic)


@PY_CURVES.builds(models.ApiClay)
def _api_clay(given: models.ApiClay, at: LayerPoints) -> SoilSprings:
    eps50 = at.value(given.eps50)
    return materials.api_clay(at.z, at.stress, at.su, at.diameter, eps50=eps50, J=given.J, cyclic=given.cyclic)


@PY_CURVES.builds(models.StiffClay)
def _stiff_clay(given: models.StiffClay, at: LayerPoints) -> SoilSprings:
    eps50 = at.value(given.eps50)
    return materials.stiff_clay(
        at.z, at.stress, at.su, at.diameter, mean_su=at.mean_su, eps50=eps50, J=given.J, cycles=given.cycles or 1
    )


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
            for index, layer in enumerate(ground.layers[: soil.index]):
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
            mean = sum(curves._resistance(diameter) for curves in self.above) / top
            limits = [lambda z: np.full(len(z), mean), lambda z: self._rows(np.full(len(z), top), diameter, z).limit]
            self._tops[diameter] = float(materials.equivalent_depths([top, 1.0], limits)[1])
        return self._tops[diameter]

    def _resistance(self, diameter: float) -> float:
        """The limit integrated over the whole layer, in kN."""
        if diameter not in self._resistances:
            thickness = self.soil.layer.thickness
            limit = self(self.soil.top + thickness * _MIDDLES, diameter).limit
            self._resistances[diameter] = thickness * float(limit.mean())
        return self._resistances[diameter]

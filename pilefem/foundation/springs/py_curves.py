"""The p-y curve that a layer's `lateral` names, built from `materials` at any depth and diameter."""

from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

import materials
from femcore.arrays import Array
from materials import SoilSprings
from materials.soil_rows import corner_curve
from pilefem.case import lateral as models
from pilefem.errors import InputError
from pilefem.foundation.springs.soil_layers import SoilLayer

_MIDDLES = (np.arange(1000) + 0.5) / 1000


@dataclass(frozen=True, eq=False)
class PyCurves:
    """Of one layer. `above` holds those of the layers over it, which Georgiadis's method needs."""

    bed: SoilLayer
    above: "tuple[PyCurves, ...]" = ()
    _tops: dict[float, float] = field(default_factory=dict)
    _resistances: dict[float, float] = field(default_factory=dict)

    @classmethod
    def of(cls, bed: SoilLayer) -> "PyCurves":
        ground, above = bed.ground, list[PyCurves]()
        if ground.layering == "georgiadis" and isinstance(bed.layer.lateral, models.Sand | models.Clay):
            for index, layer in enumerate(ground.layers[: bed.index]):
                if not isinstance(layer.lateral, models.LimitedSoil):
                    message = (
                        f'has no limit that layering = "georgiadis" could add up for {bed.key}; '
                        "give it a built-in model with a limit, or remove layering"
                    )
                    raise InputError.at(f"ground.layers[{index}].lateral", message)
                own = SoilLayer.of(ground, index, f'the "{layer.lateral.model}" curve')
                above.append(cls(own, tuple(above)))
        return cls(bed, tuple(above))

    def __call__(self, depth: Array, diameter: float) -> SoilSprings:
        """At depths (m) below the ground surface."""
        given = self.bed.layer.lateral
        springs = self._without_gap(depth, diameter)
        return springs.with_gap(given.gap) if isinstance(given, models.LimitedSoil) and given.gap else springs

    def _without_gap(self, depth: Array, diameter: float) -> SoilSprings:
        bed, given = self.bed, self.bed.layer.lateral
        at = partial(bed.value, depth=depth)
        if isinstance(given, models.BilinearSoil):
            kh, pu = at(given.kh), at(given.pu)
            corner = np.divide(pu, kh, out=np.ones(len(kh)), where=kh > 0)
            return corner_curve(corner[:, None], (kh * corner * diameter)[:, None], np.full(len(kh), diameter))
        if isinstance(given, models.PhriS):
            return materials.phri_s(depth, diameter, k=at(given.k))
        if isinstance(given, models.PhriC):
            return materials.phri_c(depth, diameter, k=at(given.k))
        if isinstance(given, models.TableSoil):
            depths, tables = [one.depth or 0.0 for one in given.curves], [(one.y, one.p) for one in given.curves]
            return materials.py_table(depth, diameter, depths=depths, tables=tables)
        if isinstance(given, models.WeakRock):
            within = np.maximum(depth - self._rock_surface, 0.0)
            return materials.weak_rock(
                within, at(given.qu), diameter, E=at(given.E), rqd=at(given.rqd), krm=at(given.krm)
            )
        if not self.above:
            return self._sand_or_clay(depth, depth, bed.stress(depth), self._clay_above, diameter)
        top, surface = self.equivalent_top(diameter), np.array(bed.top)
        stress = bed.unit_weight * top + np.maximum(bed.stress(depth) - bed.stress(surface), 0.0)
        below = np.maximum(depth - bed.top, 0.0)
        return self._sand_or_clay(depth, top + below, stress, (top, top * (bed.layer.c or 0.0)), diameter)

    def _sand_or_clay(
        self, depth: Array, z: Array, stress: Array, clay_above: tuple[float, float], diameter: float
    ) -> SoilSprings:
        """With the layer's values at `depth`, and `z` in the formulas. `clay_above` is as `_clay_above`."""
        bed, given = self.bed, self.bed.layer.lateral
        if isinstance(given, models.Sand):
            sand = materials.api_sand if isinstance(given, models.ApiSand) else materials.reese_sand
            phi, k = bed.strength("phi", depth), bed.value(given.k, depth)
            return sand(z, stress, phi, diameter, k=k, cyclic=given.cyclic)
        assert isinstance(given, models.Clay)
        su, eps50 = bed.strength("c", depth), bed.value(given.eps50, depth)
        if isinstance(given, models.StiffClay):
            own = np.maximum(depth - bed.top, 0.0)
            thickness, total = clay_above[0] + own, clay_above[1] + own * (su + bed.layer.c) / 2
            mean = np.divide(total, thickness, out=su.copy(), where=thickness > 0)
            cycles = given.cycles or 1
            return materials.stiff_clay(z, stress, su, diameter, mean_su=mean, eps50=eps50, J=given.J, cycles=cycles)
        clay = materials.matlock if isinstance(given, models.MatlockClay) else materials.api_clay
        return clay(z, stress, su, diameter, eps50=eps50, J=given.J, cyclic=given.cyclic)

    @cached_property
    def _clay_above(self) -> tuple[float, float]:
        """The thickness (m) of the clay layers over this one, and the integral of their strength (kN/m)."""
        thickness = total = 0.0
        ground = self.bed.ground
        if isinstance(self.bed.layer.lateral, models.StiffClay):
            for index, layer in enumerate(ground.layers[: self.bed.index]):
                if layer.soil == "clay" or isinstance(layer.lateral, models.Clay):
                    clay = SoilLayer.of(ground, index, f"the mean strength in {self.bed.purpose}")
                    thickness += layer.thickness
                    total += layer.thickness * float(clay.strength("c", np.array(clay.top + layer.thickness / 2)))
        return thickness, total

    @cached_property
    def _rock_surface(self) -> float:
        """The top of the unbroken run of rock layers that this one is in."""
        surface = self.bed.top
        for layer in reversed(self.bed.ground.layers[: self.bed.index]):
            if not isinstance(layer.lateral, models.WeakRock):
                break
            surface -= layer.thickness
        return surface

    def equivalent_top(self, diameter: float) -> float:
        """The thickness (m) of soil like that at this layer's top which resists as much as the layers above do."""
        if diameter not in self._tops:
            bed = self.bed
            mean = sum(curves._resistance(diameter) for curves in self.above) / bed.top

            def own(z: Array) -> Array:
                at_top = np.full(len(z), bed.top)
                return self._sand_or_clay(at_top, z, bed.unit_weight * z, (0.0, 0.0), diameter).limit

            tops = materials.equivalent_depths([bed.top, 1.0], [lambda z: np.full(len(z), mean), own])
            self._tops[diameter] = float(tops[1])
        return self._tops[diameter]

    def _resistance(self, diameter: float) -> float:
        """The limit integrated over the whole layer, in kN."""
        if diameter not in self._resistances:
            thickness = self.bed.layer.thickness
            limit = self(self.bed.top + thickness * _MIDDLES, diameter).limit
            self._resistances[diameter] = thickness * float(limit.mean())
        return self._resistances[diameter]

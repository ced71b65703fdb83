"""What soil curves read from the ground: a layer's values, and the effective stress, at depths below the surface."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from femcore.arrays import Array
from pilefem.case import Ground, Layer
from pilefem.case.lateral import ClayWedge, PisaClay, Rock
from pilefem.errors import InputError
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.inputs.varying import Varying, ends
from pilefem.standards.ground import layers_between, required, water_depth


@dataclass(eq=False)
class SoilLayer:
    """One layer, whose `top` is at a depth (m), beside a pile whose tip is at the depth `toe`.

    `purpose` names what reads it, for the error when a value is missing.
    """

    ground: Ground
    index: int
    top: float
    toe: float
    purpose: str

    @classmethod
    def of(cls, ground: Ground, index: int, purpose: str, toe: float) -> "SoilLayer":
        return cls(ground, index, sum(layer.thickness for layer in ground.layers[:index]), toe, purpose)

    @property
    def layer(self) -> Layer:
        return self.ground.layers[self.index]

    @property
    def key(self) -> str:
        return f"ground.layers[{self.index}]"

    @property
    def start(self) -> float:
        """The depth (m) of the top of what scour has left of the layer."""
        return max(self.top, self.ground.scour)

    @property
    def bottom(self) -> float:
        return self.top + self.layer.thickness

    def value(self, given: Varying, depth: Array) -> Array:
        return np.interp(depth, (self.top, self.bottom), ends(given))

    def strength(self, key: str, depth: Array) -> Array:
        """`c` (kPa) or `phi` (degrees), which go in a line to `c_bottom` and `phi_bottom` where those are given."""
        top = required(self.ground, self.index, key, self.purpose)
        bottom = getattr(self.layer, f"{key}_bottom")
        if key == "phi" and not (top and bottom != 0):
            name = "phi_bottom" if top else "phi"
            raise InputError.at(f"{self.key}.{name}", f"is 0, and {self.purpose} needs friction; give it in degrees")
        return self.value(top if bottom is None else (top, bottom), depth)

    def stress(self, depth: Array) -> Array:
        """Vertical effective stress (kPa), the surcharge and the weight of the soil above."""
        return np.interp(depth, *self._overburden)

    @cached_property
    def _overburden(self) -> tuple[list[float], list[float]]:
        water = water_depth(self.ground)
        deepest = min(self.toe, self.bottom)
        purpose = f"the effective stress in {self.purpose}"
        zones = (("unit_weight", 0.0, min(water, deepest)), ("submerged_unit_weight", water, deepest))
        pieces = [
            (end, required(self.ground, index, key, purpose) * (end - start))
            for key, top, bottom in zones
            for index, start, end in layers_between(self.ground, top, bottom)
        ]
        stresses = accumulate((weight for _, weight in pieces), initial=self.ground.surcharge)
        return [self.ground.scour, *(end for end, _ in pieces)], list(stresses)

    @property
    def unit_weight(self) -> float:
        """Effective, at the layer's top, in kN/m3."""
        dry = water_depth(self.ground) > self.start + LENGTH_TOLERANCE
        return float(required(self.ground, self.index, "unit_weight" if dry else "submerged_unit_weight", self.purpose))

    @cached_property
    def clay_above(self) -> tuple[float, float]:
        """The thickness (m) of the clay layers over this one, and the integral of their strength (kN/m)."""
        thickness = total = 0.0
        for index, upper, lower in layers_between(self.ground, 0.0, self.top):
            layer = self.ground.layers[index]
            if layer.soil == "clay" or isinstance(layer.lateral, ClayWedge | PisaClay):
                clay = SoilLayer.of(self.ground, index, f"the mean strength in {self.purpose}", self.toe)
                thickness += lower - upper
                total += (lower - upper) * float(clay.strength("c", np.array((upper + lower) / 2)))
        return thickness, total

    @cached_property
    def rock_surface(self) -> float:
        """The depth (m) of the top of the unbroken run of rock layers that this one is in."""
        surface = self.top
        for layer in reversed(self.ground.layers[: self.index]):
            if not isinstance(layer.lateral, Rock):
                break
            surface -= layer.thickness
        return max(surface, self.ground.scour)


class LayerPoints(NamedTuple):
    """All that a curve's formula may read at some `depth`s (m) in one layer, beside a pile of this `diameter` (m).

    With Georgiadis's `equivalent_top` (m), the ground above the layer is replaced by so much of the layer's own soil.
    """

    soil: SoilLayer
    depth: Array
    diameter: float
    equivalent_top: Array | float | None = None

    def value(self, given: Varying) -> Array:
        """A key that is one number, or [top, bottom]."""
        return self.soil.value(given, self.depth)

    @property
    def z(self) -> Array:
        """The depth (m) that formulas take: below the scoured surface, or Georgiadis's."""
        if self.equivalent_top is None:
            return np.maximum(self.depth - self.soil.ground.scour, 0.0)
        return self.equivalent_top + self._into_layer

    @property
    def embedment(self) -> float:
        """The depth (m) of the pile's tip below the scoured surface."""
        return max(self.soil.toe - self.soil.ground.scour, 0.0)

    @property
    def slope(self) -> float:
        """That of the ground, in degrees."""
        return self.soil.ground.slope

    @property
    def stress(self) -> Array:
        """Vertical effective stress, in kPa."""
        soil = self.soil
        if self.equivalent_top is None:
            return soil.stress(self.depth)
        in_layer = np.maximum(soil.stress(self.depth) - soil.stress(np.array(soil.start)), 0.0)
        return soil.ground.surcharge + soil.unit_weight * self.equivalent_top + in_layer

    @property
    def phi(self) -> Array:
        """The friction angle, in degrees."""
        return self.soil.strength("phi", self.depth)

    @property
    def su(self) -> Array:
        """The undrained strength, in kPa."""
        return self.soil.strength("c", self.depth)

    @property
    def mean_su(self) -> Array:
        """The mean undrained strength (kPa) of the clay from the surface down to each point."""
        su = self.su
        at_top = self.soil.strength("c", np.array(self.soil.start))
        top = self.equivalent_top
        thickness, total = self.soil.clay_above if top is None else (top, top * at_top)
        thickness = thickness + self._into_layer
        return np.divide(total + self._into_layer * (su + at_top) / 2, thickness, out=su, where=thickness > 0)

    @property
    def _into_layer(self) -> Array:
        return np.maximum(self.depth - self.soil.start, 0.0)


def layer_under(ground: Ground, depth: float) -> int:
    """The layer at a depth: on a boundary the lower one, and at the very bottom the last."""
    bottoms = accumulate(layer.thickness for layer in ground.layers)
    return next((i for i, bottom in enumerate(bottoms) if bottom > depth + LENGTH_TOLERANCE), len(ground.layers) - 1)

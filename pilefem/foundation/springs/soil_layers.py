"""What soil curves read from the ground: a layer's values, and the effective stress, at depths below the surface."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from femcore.arrays import Array
from pilefem.case import Ground, Layer
from pilefem.errors import InputError
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.inputs.varying import Varying, ends
from pilefem.standards.ground import layers_between, required, water_depth


@dataclass(eq=False)
class SoilLayer:
    """One layer, from its `top` down to `reach` (m), the deepest that anything is asked of it.

    `purpose` names what reads it, for the error when a value is missing.
    """

    ground: Ground
    index: int
    top: float
    reach: float
    purpose: str

    @classmethod
    def of(cls, ground: Ground, index: int, purpose: str, reach: float = np.inf) -> "SoilLayer":
        top = sum(layer.thickness for layer in ground.layers[:index])
        return cls(ground, index, top, min(reach, top + ground.layers[index].thickness), purpose)

    @property
    def layer(self) -> Layer:
        return self.ground.layers[self.index]

    @property
    def key(self) -> str:
        return f"ground.layers[{self.index}]"

    def value(self, given: Varying, depth: Array) -> Array:
        return np.interp(depth, (self.top, self.top + self.layer.thickness), ends(given))

    def strength(self, key: str, depth: Array) -> Array:
        """`c` (kPa) or `phi` (degrees), which go in a line to `c_bottom` and `phi_bottom` where those are given."""
        top, bottom = required(self.ground, self.index, key, self.purpose), getattr(self.layer, f"{key}_bottom")
        if key == "phi" and not (top and bottom != 0):
            name = "phi_bottom" if top else "phi"
            raise InputError.at(f"{self.key}.{name}", f"is 0, and {self.purpose} needs friction; give it in degrees")
        return self.value(top if bottom is None else (top, bottom), depth)

    def stress(self, depth: Array) -> Array:
        """Vertical effective stress (kPa), summed over the layers above."""
        return np.interp(depth, *self._overburden)

    @cached_property
    def _overburden(self) -> tuple[list[float], list[float]]:
        water, purpose = water_depth(self.ground), f"the effective stress in {self.purpose}"
        zones = (("unit_weight", 0.0, min(water, self.reach)), ("submerged_unit_weight", water, self.reach))
        pieces = [
            (end, required(self.ground, index, key, purpose) * (end - start))
            for key, top, bottom in zones
            for index, start, end in layers_between(self.ground, top, bottom)
        ]
        return [0.0, *(end for end, _ in pieces)], list(accumulate((weight for _, weight in pieces), initial=0.0))

    @property
    def unit_weight(self) -> float:
        """Effective, at the layer's top, in kN/m3."""
        dry = water_depth(self.ground) > self.top + LENGTH_TOLERANCE
        return float(required(self.ground, self.index, "unit_weight" if dry else "submerged_unit_weight", self.purpose))


def layer_under(ground: Ground, depth: float) -> int:
    """The layer at a depth: on a boundary the lower one, and at the very bottom the last."""
    bottoms = accumulate(layer.thickness for layer in ground.layers)
    return next((i for i, bottom in enumerate(bottoms) if bottom > depth + LENGTH_TOLERANCE), len(ground.layers) - 1)

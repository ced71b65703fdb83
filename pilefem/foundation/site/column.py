"""The case's layers as a column in shear: its velocities, its first mode and class, and its response to a record."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from analyses import site
from femcore.arrays import Array
from pilefem.case import FreeField, HyperbolicCurves, Layer, RambergOsgoodCurves, TableCurves
from pilefem.case.rules.placing import refused_at
from pilefem.errors import InputError
from pilefem.foundation.actions.loading import Loading
from pilefem.standards.blanks import ask
from pilefem.standards.ground import GroundClass, layers_between, required
from pilefem.standards.working import Derived


@dataclass(frozen=True)
class SiteColumn:
    """The layers that scour has left, under the standard in force. `velocities` has their Vs, by their index."""

    loading: Loading
    velocities: dict[int, Derived]
    layers: list[site.Layer]

    @classmethod
    def of(cls, loading: Loading) -> "SiteColumn":
        ground = loading.case.ground
        velocities = {}
        layers = []
        for index, top, bottom in layers_between(ground, 0.0, np.inf):
            layer = ground.layers[index]
            thickness = bottom - top if top == ground.scour else layer.thickness
            if not (Vs := loading.standard.shear_wave_velocity(index, bool(loading.analysis.liquefied))):
                cure = "give it in m/s, or set a standard that derives it from N"
                asked = ask(
                    ground, f"ground.layers[{index}].Vs", f"missing, and the site's motion needs it; {cure}", 200.0
                )
                Vs = Derived("Vs", asked, "m/s", "a stand-in", {})
            weight = required(ground, index, "unit_weight", "the site's mass")
            velocities[index] = Vs
            layers.append(site.Layer(thickness, Vs.value, weight, _curves(layer), layer.damping))
        return cls(loading, velocities, layers)

    @property
    def surface(self) -> float:
        """The depth (m) of the column's top."""
        return self.loading.case.ground.scour

    @property
    def working(self) -> list[tuple[str, Derived]]:
        return [(f"site[{index}]", Vs) for index, Vs in self.velocities.items()]

    @cached_property
    def mode(self) -> site.Mode:
        mode = site.first_mode(self.layers)
        return replace(mode, depth=mode.depth + self.surface)

    @property
    def period(self) -> Derived:
        marks = tuple(dict.fromkeys(name for Vs in self.velocities.values() for name in Vs.unconfirmed))
        return Derived("Tg", self.mode.period, "s", "the first shear mode on a rigid base", {}, marks)

    @cached_property
    def above_base(self) -> "SiteColumn | None":
        """Without the layers that the standard takes as its seismic base; None if that leaves none."""
        base = self.loading.standard.seismic_base()
        kept = {index: Vs for index, Vs in self.velocities.items() if index < base}
        if len(kept) == len(self.layers):
            return self
        return SiteColumn(self.loading, kept, self.layers[: len(kept)]) if kept else None

    def ground_class(self) -> GroundClass | None:
        """The site's class, where the standard has classes."""
        return self.loading.standard.ground_class(self.above_base.mode.period if self.above_base else 0.0)

    def refuse_unsuited(self, field: FreeField) -> None:
        """What the method would refuse, found without solving."""
        given = self.loading.case.ground.layers
        if field.method == "equivalent-linear":
            if not (field.bedrock or any(layer.damping or layer.curves for layer in self.layers)):
                cure = "give the layers damping or strain_curves, or give bedrock"
                raise InputError.at("ground.layers", f"nothing damps the site, so it never comes to rest; {cure}")
            return
        for index, curves in enumerate(layer.strain_curves for layer in given):
            key = f"ground.layers[{index}].strain_curves"
            part = "max_damping" if isinstance(curves, HyperbolicCurves) else "damping"
            if getattr(curves, part, None) is not None:
                cure = 'remove it, use model = "ramberg-osgood", or use method = "equivalent-linear"'
                raise InputError.at(f"{key}.{part}", f"the nonlinear method takes its damping from the loops; {cure}")
            stress = np.multiply(curves.strain, curves.modulus_ratio) if isinstance(curves, TableCurves) else ()
            if any(later < earlier * (1 - 1e-9) for earlier, later in pairwise(stress)):
                raise InputError.at(f"{key}.modulus_ratio", "falls so fast that the stress falls; raise it")

    def respond(self, field: FreeField, acceleration: Array, dt: float, depths: ArrayLike, key: str) -> site.Response:
        """At `depths` (m), to a record (m/s2, every `dt` s). `key` is the field's in the case."""
        rock = field.bedrock
        options: dict[str, Any] = {
            "depths": np.maximum(np.subtract(depths, self.surface), 0.0),
            "max_frequency": field.max_frequency,
        }
        options |= {"base": site.Base(rock.Vs, rock.unit_weight)} if rock else {}
        options |= {"strain_ratio": field.strain_ratio} if field.strain_ratio else {}
        method = site.nonlinear if field.method == "nonlinear" else site.equivalent_linear
        with refused_at(key):
            try:
                found = method(self.layers, acceleration, dt, **options)
            except site.NoConvergence as error:
                raise InputError.at("method", str(error)) from None
        peaks = replace(found.peaks, depth=found.peaks.depth + self.surface, middle=found.peaks.middle + self.surface)
        return replace(found, depth=found.depth + self.surface, peaks=peaks)


def _curves(layer: Layer) -> site.Hyperbolic | site.RambergOsgood | site.CurveTable | None:
    given = layer.strain_curves
    if isinstance(given, HyperbolicCurves):
        return site.Hyperbolic(given.reference_strain, given.max_damping)
    if isinstance(given, RambergOsgoodCurves):
        return site.RambergOsgood(given.reference_strain, given.max_damping)
    return site.CurveTable(given.strain, given.modulus_ratio, given.damping) if given else None

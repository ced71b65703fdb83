"""What the railway's and the port's springs have in common."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

import materials
from femcore.arrays import Array
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.records import PileSprings, SoilCurve, SoilPoints
from pilefem.foundation.standard import SpringRules
from pilefem.inputs.fields import LENGTH_TOLERANCE


class DerivedSprings(SpringRules):
    """Each derived value is added to the pile's `working`. The layers' own DE stand for liquefaction."""

    def __init__(self, loading: Loading) -> None:
        super().__init__(loading)
        self.liquefied = bool(loading.analysis.liquefied)
        self.heads = loading.heads

    def dead_axial(self, pile: int) -> float:
        """The head force (kN) as given, else an even share of the held loads."""
        given = self.loading.given_axial
        return given[pile] if given else self.loading.dead_weight / len(self.heads)

    def knots(self, springs: PileSprings, start: float, end: float) -> tuple[float, ...]:
        """Two distances (m) from the head, with the water table if it lies between them."""
        water = self.ground.water_depth
        return tuple(cut_at(start, end, [] if water is None else [springs.distance_at(water)]))

    def finish(self, group: Group) -> None:
        group.warn_if_no_layer_is_reduced()
        if self.case.footing.front_resistance:
            group.warn("footing.front_resistance", f"is the road code's rule, so {self.loading.key} goes without it")


def cut_at(start: float, end: float, cuts: list[float]) -> list[float]:
    return [start, *sorted(cut for cut in set(cuts) if start + LENGTH_TOLERANCE < cut < end - LENGTH_TOLERANCE), end]


def by_diameter(springs: PileSprings, start: float, end: float) -> list[tuple[float, float, float]]:
    """(start, end, diameter) of each length with one diameter between two distances (m) from the head."""
    return [
        (a, b, next(one.section.diameter for one in springs.segments if a + b <= 2 * one.end))
        for a, b in pairwise(cut_at(start, end, springs.diameter_changes))
    ]


def plastic_curve(rows: Callable[[Array, float], Array]) -> SoilCurve:
    """From a function of depths and diameter that gives `[point]` the stiffness and the limit in either sense."""

    def at(depth: Array, diameter: float) -> SoilPoints:
        params = rows(depth, diameter)
        stiffness = params[:, 0]
        limit = np.where(params[:, 0] > 0, params[:, 1:].max(axis=1), 0.0)
        return SoilPoints(params, limit, np.divide(limit, stiffness, np.zeros(len(limit)), where=limit > 0), stiffness)

    def secant(depth: Array, diameter: float, deflection: Array) -> Array:
        depth, deflection = np.broadcast_arrays(depth, deflection)
        stiffness, limit, _ = rows(depth.ravel(), diameter).T.reshape(3, *depth.shape)
        return np.minimum(stiffness, limit / deflection)

    return SoilCurve(materials.elastic_plastic, at, secant=secant)

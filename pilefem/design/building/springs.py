"""Asking the AIJ recommendations for the lateral springs that a case does not give."""

import math
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

import materials
from femcore.arrays import Array
from pilefem.case import PlacedPile
from pilefem.design.shared.given_rows import given_rows_hold, warn_of_given_rows
from pilefem.errors import InputError
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.records import LayerSprings, PileSprings, SoilCurve, SoilPoints
from pilefem.foundation.standard import SpringRules
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.inputs.messages import under
from pilefem.standards import building
from pilefem.standards.blanks import ask_for_rock, is_rock
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import effective_overburden, liquefaction_factor, required, water_depth
from pilefem.standards.rows import PLAN_TOLERANCE
from pilefem.standards.working import Derived


class Place(NamedTuple):
    """Distances (m) to the nearest pile, and to the one in front; the second is None for a leading pile."""

    spacing: float
    behind: float | None


class AijSprings(SpringRules):
    """kh0 for `condition = "normal"` and `"level1"`; at level 2, the square-root law up to py."""

    def __init__(self, loading: Loading, edition: int) -> None:
        super().__init__(loading)
        self.edition = edition
        self.linear = loading.analysis.condition != "level2"
        self._rows_hold = given_rows_hold(loading)

    @cached_property
    def _heads(self) -> Array:
        """`[along or across the push, pile]`."""
        x, y = self.loading.sense
        return np.array([(pile.x * x + pile.y * y, pile.y * x - pile.x * y) for pile in self.case.placed]).T

    def place_of(self, pile: PlacedPile) -> Place:
        forward, sideways = self._heads - self._heads[:, pile.index, None]
        distance = np.hypot(forward, sideways).round(9)
        entry = pile.entry
        distance[pile.index] = math.inf
        spacing = entry.spacing or float(distance.min())
        in_front = distance[(forward > PLAN_TOLERANCE) & (abs(sideways) <= forward + PLAN_TOLERANCE)]
        row = entry.row if self._rows_hold else None
        if self.linear or row == "leading" or not (len(in_front) or row):
            return Place(spacing, None)
        if not len(in_front) and math.isinf(spacing):
            raise InputError.at(f"piles[{pile.entry_index}].spacing", "missing, and a lone trailing pile needs it")
        return Place(spacing, float(in_front.min()) if len(in_front) else spacing)

    def finish(self, group: Group) -> None:
        warn_of_given_rows(group)
        group.warn_if_no_layer_is_reduced()

    def layer(self, pile: PlacedPile, layer: int, start: float, end: float, springs: PileSprings) -> list[LayerSprings]:
        """One part for each diameter, and for each length over which py is linear."""
        if self.loading.analysis.condition is None:
            cure = 'choose "normal" or "level1" for a constant kh0, or "level2" for kh that falls with deflection'
            raise InputError.at(f"{self.loading.key}.condition", f"missing, and kh depends on it; {cure}")
        ground = self.case.ground
        segments = springs.segments
        cuts = springs.diameter_changes
        if not self.linear and is_rock(ground, layer):
            asked = ask_for_rock(ground, layer, "lateral", "py").value
            return [LayerSprings(layer, (start, end), asked, None)]
        if not self.linear and required(ground, layer, "soil", "py") == "clay":
            depths = (building.clay_break_depth(part.section.diameter, self.coefficients).value for part in segments)
            cuts += (springs.distance_at(ground.scour + depth) for depth in depths)
        elif not self.linear:
            cuts.append(springs.distance_at(water_depth(ground)))
        edges = [start]
        for cut in sorted(cuts):
            if edges[-1] + LENGTH_TOLERANCE < cut < end - LENGTH_TOLERANCE:
                edges.append(cut)
        found = []
        for number, span in enumerate(pairwise([*edges, end]), len(springs.layers)):
            try:
                part, working = self._part(self.place_of(pile), layer, span, springs)
            except InputError as error:
                # The building rules name their own arguments.
                owner = {"spacing": f"piles[{pile.entry_index}]", "phi": f"ground.layers[{layer}]"}
                raise InputError(under(owner.get(error.problems[0].key, ""), error.problems)) from None
            found.append(part)
            springs.working += [(f"layers[{number}]", value) for value in working]
        return found

    def _part(
        self, place: Place, layer: int, span: tuple[float, float], springs: PileSprings
    ) -> tuple[LayerSprings, list[Derived]]:
        diameter = next(part.section.diameter for part in springs.segments if sum(span) <= 2 * part.end)
        working = self._kh0(place, layer, diameter)
        kh0 = working[-1].value
        if self.linear or not kh0:
            part = LayerSprings(layer, span, kh0, None)
        else:
            top, bottom = (max(springs.depth_at(distance), 0.0) for distance in span)
            # Just inside the part, so that each end takes the formula of its own side.
            limits = [self._py(place, layer, depth, diameter) for depth in (top + 1e-12 * top, bottom - 1e-12 * bottom)]
            working += limits
            pu = tuple(limit.value for limit in limits)
            law = _SquareRootLaw(self.coefficients, kh0, (top, bottom), pu)
            curve = SoilCurve(materials.power_law, law.points, secant=law.secant)
            part = LayerSprings(layer, span, kh0, pu, curve)
        DE = liquefaction_factor(self.case.ground, layer, self.loading.analysis.liquefied is True)
        if DE != 1:
            working.append(Derived("DE", DE, "", "as given; it multiplies kh0 and py"))
        return part.scaled(DE), working

    def _kh0(self, place: Place, layer: int, diameter: float) -> list[Derived]:
        """The working, which ends in kh0."""
        ground = self.case.ground
        edition = self.edition
        working = []
        E0 = ground.layers[layer].E0
        from_clay = False
        if E0 is None and edition == 2001 and is_rock(ground, layer):
            E0 = ask_for_rock(ground, layer, "E0", "kh0 from N").value
        elif E0 is None:
            working.append(
                building.deformation_modulus(required(ground, layer, "N", "kh0, without E0,"), self.coefficients)
            )
            E0 = working[0].value
            from_clay = edition == 2001 and required(ground, layer, "soil", "kh0") == "clay"
        xi = building.group_factor(len(self.case.placed), place.spacing, diameter, self.coefficients, edition=edition)
        kh0 = building.reference_kh(
            E0, diameter, self.coefficients, xi=xi.value, edition=edition, clay_from_N=from_clay
        )
        return [*working, xi, kh0]

    def _py(self, place: Place, layer: int, depth: float, diameter: float) -> Derived:
        ground = self.case.ground
        if ground.layers[layer].soil == "clay":
            cu = required(ground, layer, "c", "py")
            return building.clay_limit(
                cu, max(depth - ground.scour, 0.0), diameter, self.coefficients, trailing_spacing=place.behind
            )
        stress = effective_overburden(ground, depth)
        phi = required(ground, layer, "phi", "py")
        return building.sand_limit(stress, phi, diameter, self.coefficients, trailing_spacing=place.behind)


class _SquareRootLaw(NamedTuple):
    """`kh0` is in kN/m3. `py` (kPa) is linear between the `depths` (m)."""

    coefficients: Coefficients
    kh0: float
    depths: tuple[float, ...]
    py: tuple[float, ...]

    def points(self, depth: Array, diameter: float) -> SoilPoints:
        """p = min(k y, c y^0.5, pu), per metre of pile."""
        k = self.coefficients["aij_kh_cap"] * self.kh0 * diameter
        c = self.kh0 * diameter * math.sqrt(self.coefficients["aij_reference_deflection"])
        pu = np.interp(depth, self.depths, self.py) * diameter
        params = np.column_stack(np.broadcast_arrays(k, c, 0.5, pu))
        return SoilPoints(params, pu, np.maximum(pu / k, (pu / c) ** 2), params[:, 0])

    def secant(self, depth: Array, diameter: float, deflection: Array) -> Array:
        py = np.interp(depth, self.depths, self.py)
        return diameter * building.secant_kh(self.kh0, deflection, py, self.coefficients)

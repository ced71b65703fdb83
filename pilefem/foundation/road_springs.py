"""Asking the road bridge code for the springs that a case does not give."""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from pilefem.case import PlacedPile, RCCircle
from pilefem.case.fields import LENGTH_TOLERANCE
from pilefem.errors import InputError
from pilefem.foundation.loading import Loading
from pilefem.foundation.springs import Axial, Curve, LayerSprings, PileSprings
from pilefem.standards import road
from pilefem.standards.coefficients import Coefficients


class Place(NamedTuple):
    """What the code makes of a pile's position. Spacings are in m, and `axial` (kN) is the force for its M-phi."""

    leading: bool
    spacing_across: float
    least_spacing: float
    axial: float


class RoadSprings:
    """The road code's springs for one analysis. Each derived value is added to the pile's `working`."""

    def __init__(self, loading: Loading, coefficients: Coefficients) -> None:
        self.loading, self.case = loading, loading.case
        self.condition, self.liquefied = loading.analysis.condition, loading.analysis.liquefied
        self.coefficients = coefficients
        self.dead_axial = loading.dead_weight / len(self.case.placed)
        self._curves: dict[tuple[str, int, float], road.MomentCurvature] = {}

    @cached_property
    def _layout(self) -> road.Layout:
        return road.layout([(pile.x, pile.y) for pile in self.case.placed], self.loading.sense)

    def place_of(self, pile: PlacedPile) -> Place:
        layout, entry, index = self._layout, pile.entry, pile.index
        # Rounded, so that piles which differ by round-off alone share their springs.
        least = round(float(layout.least_spacing[index]), 9)
        if self.condition != "level2":
            return Place(True, least, least, 0.0)
        leading = entry.row == "leading" if entry.row else bool(layout.leading[index])
        across = entry.spacing or round(float(layout.spacing_across[index]), 9)
        if given := self.loading.given_axial:
            return Place(leading, across, least, given[index])
        return Place(leading, across, least, self.dead_axial if layout.ahead[index] else 0.0)

    def _condition_for(self, purpose: str) -> str:
        if self.condition is None:
            cure = 'choose from "normal", "level1", "level2"'
            raise InputError.at(f"{self.loading.key}.condition", f"missing, and {purpose} depends on it; {cure}")
        return self.condition

    def moment_curvature(self, pile: PlacedPile, segment: int, section: RCCircle, axial: float) -> road.MomentCurvature:
        key = (pile.type_name, segment, axial)
        if key not in self._curves:
            where = road.Pile.of(self.case, pile).section_key(segment)
            self._curves[key] = road.moment_curvature(section, axial, self.coefficients, where)
        return self._curves[key]

    def bending(self, pile: PlacedPile, segment: int, springs: PileSprings) -> Curve | None:
        """M-phi at level 2, where the section's materials are known."""
        section = pile.type.segments[segment][2]
        if not isinstance(section, RCCircle) or self._condition_for("M-phi") != "level2":
            return None
        curve = self.moment_curvature(pile, segment, section, self.place_of(pile).axial)
        springs.working += [(f"sections[{segment}]", value) for value in curve.working]
        return Curve(curve.curvature, curve.moment, 1)

    def layer(self, pile: PlacedPile, layer: int, start: float, end: float, springs: PileSprings) -> list[LayerSprings]:
        """kH, and at level 2 pHU, between two distances from the head."""
        condition, ground, place = self._condition_for("kH"), self.case.ground, self.place_of(pile)
        if "BH" not in springs.figures:
            width = road.loading_width(road.Pile.of(self.case, pile), self.coefficients)
            springs.figures |= {"beta": width.beta.value, "BH": width.BH.value}
            springs.working += [("springs", width.beta), ("springs", width.BH)]
        # Where the diameter changes within the layer, the widest leaves the least room between piles.
        diameter = max(
            part.section.diameter
            for part in springs.segments
            if min(part.end, end) - max(part.start, start) > LENGTH_TOLERANCE / 2
        )
        kh = road.subgrade_reaction(
            ground,
            layer,
            springs.figures["BH"],
            self.coefficients,
            condition=condition,
            liquefied=self.liquefied,
            spacing_ratio=place.least_spacing / diameter,
        )
        part = f"layers[{len(springs.layers)}]"
        springs.working.append((part, kh))
        if condition != "level2":
            return [LayerSprings(layer, (start, end), kh.value, None)]

        water = start if ground.water_depth is None else springs.distance_at(ground.water_depth)
        knots = (start, water, end) if start + LENGTH_TOLERANCE < water < end - LENGTH_TOLERANCE else (start, end)
        pairs = [
            road.pressure_limit(
                ground,
                layer,
                springs.depth_at(upper),
                springs.depth_at(lower),
                self.coefficients,
                liquefied=self.liquefied,
                leading=place.leading,
                spacing_ratio=place.spacing_across / diameter,
            )
            for upper, lower in pairwise(knots)
        ]
        limits = [pairs[0][0], *(lower for _, lower in pairs)]
        springs.working += [(part, limit) for limit in limits]
        return [LayerSprings(layer, knots, kh.value, tuple(limit.value for limit in limits))]

    def axial(self, pile: PlacedPile, springs: PileSprings) -> Axial:
        """Kv, and at level 2 its limits."""
        own = road.Pile.of(self.case, pile)
        values = [road.axial_stiffness(own, self.coefficients)]
        if self._condition_for("the axial spring") == "level2":
            values.append(road.push_limit(own, self.coefficients, liquefied=self.liquefied))
            values.append(road.pull_limit(own, self.coefficients, liquefied=self.liquefied))
        springs.working += [("springs", value) for value in values]
        return Axial(*(value.value for value in values))

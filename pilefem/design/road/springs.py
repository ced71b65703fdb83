"""Asking the road bridge code for the springs that a case does not give."""

from collections.abc import Callable, Hashable
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple, TypeVar

from pilefem.case import PlacedPile, RCCircle, SteelPipe
from pilefem.design.road.ground import add_flow, add_front, warn_of_slope
from pilefem.design.road.site import Liquefactions, motion_of, reduces
from pilefem.design.shared.given_rows import given_rows_hold, warn_of_given_rows
from pilefem.errors import InputError
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.records import Axial, Curve, LayerSprings, PileSprings
from pilefem.foundation.standard import SpringRules
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.standards import road
from pilefem.standards.ground import Liquefied, Reduced, layers_between, reduced_parts
from pilefem.standards.road.subgrade import lateral_width
from pilefem.standards.working import Derived

_Value = TypeVar("_Value")


class Place(NamedTuple):
    """What the code makes of a pile's position. Spacings are in m, and `axial` (kN) is the force for its M-phi."""

    leading: bool
    spacing_across: float
    least_spacing: float
    axial: float


class RoadSprings(SpringRules):
    """The road code's springs for one analysis. Each derived value is added to the pile's `working`."""

    heeds_slope = True

    def __init__(self, loading: Loading, site: Liquefactions) -> None:
        super().__init__(loading)
        self.site = site
        self.condition = loading.analysis.condition
        self.motion = motion_of(loading.analysis)
        self.liquefaction = site.of(self.motion) if loading.analysis.liquefied else None
        self.liquefied: Liquefied = self.liquefaction or False
        self.reduced = reduces(self.liquefaction)
        self.flow = self._flow()
        self.flow_depth = self.flow[-1].bottom if self.flow else 0.0
        self.dead_axial = loading.dead_weight / len(self.case.placed)
        self._rows_hold = given_rows_hold(loading)
        self._places: dict[int, Place] = {}

    def once(self, pile: PlacedPile, work_out: Callable[[], _Value], *key: Hashable) -> _Value:
        """What `work_out` gives, or gave earlier in this run for a like pile in like ground, and an equal `key`."""
        ground = self.condition, self.motion, bool(self.liquefaction)
        return self.loading.standard.once(work_out, pile.type_name, pile.entry.batter, ground, *key)

    def _flow(self) -> list[road.FlowPressure]:
        ground = self.case.ground
        spreading = self.loading.loads[self.loading.flowing].spreading
        if not (spreading and self.liquefaction):
            return []
        flow = road.spreading_pressure(
            ground, self.liquefaction, spreading, self.coefficients, self.loading.spreading_key
        )
        for layer, _, _ in layers_between(ground, self.case.footing.depth, flow[-1].bottom if flow else 0.0):
            if ground.layers[layer].lateral:
                raise InputError.at(
                    f"ground.layers[{layer}].lateral", "lies in flowing ground, which resists nothing; remove it"
                )
        return flow

    @cached_property
    def layout(self) -> road.Layout:
        loading = self.loading
        return loading.standard.once(lambda: road.layout(loading.heads, loading.sense), "layout", loading.sense)

    def place_of(self, pile: PlacedPile) -> Place:
        if pile.index not in self._places:
            self._places[pile.index] = self._place(pile)
        return self._places[pile.index]

    def _place(self, pile: PlacedPile) -> Place:
        layout = self.layout
        entry = pile.entry
        index = pile.index
        # Rounded, so that piles which differ by round-off alone share their springs.
        least = round(float(layout.least_spacing[index]), 9)
        if self.condition != "level2":
            return Place(True, least, least, 0.0)
        leading = entry.row == "leading" if entry.row and self._rows_hold else bool(layout.leading[index])
        across = entry.spacing or round(float(layout.spacing_across[index]), 9)
        if given := self.loading.given_axial:
            return Place(leading, across, least, given[index])
        return Place(leading, across, least, self.dead_axial if layout.ahead[index] else 0.0)

    def moment_curvature(
        self, pile: PlacedPile, segment: int, section: RCCircle | SteelPipe, axial: float
    ) -> road.MomentCurvature:
        motion = self.motion or "type2"

        def work_out() -> road.MomentCurvature:
            where = road.Pile.of(self.case, pile).section_key(segment)
            if isinstance(section, SteelPipe):
                return road.steel_moment_curvature(section, axial, self.coefficients, where)
            return road.moment_curvature(section, axial, self.coefficients, where, motion=motion)

        return self.loading.standard.once(work_out, "M-phi", pile.type_name, segment, axial, motion)

    def bending(self, pile: PlacedPile, segment: int, springs: PileSprings) -> Curve | None:
        """M-phi at level 2, where the section's materials are known."""
        section = pile.type.segments[segment].section
        if not isinstance(section, RCCircle | SteelPipe) or self.condition_for("M-phi") != "level2":
            return None
        # Any axial force weakens steel, so no row is taken as unloaded.
        steel = isinstance(section, SteelPipe)
        axial = self.dead_axial if steel and not self.loading.given_axial else self.place_of(pile).axial
        curve = self.moment_curvature(pile, segment, section, axial)
        springs.working += [(f"sections[{segment}]", value) for value in curve.working]
        return Curve(curve.curvature, curve.moment, curve.yield_corner, endless=steel)

    def layer(self, pile: PlacedPile, layer: int, start: float, end: float, springs: PileSprings) -> list[LayerSprings]:
        """kH, and at level 2 pHU, between two distances from the head. Flowing ground has neither."""
        if "BH" not in springs.figures:
            own = road.Pile.of(self.case, pile)
            work_out = partial(road.loading_width, own, self.coefficients)
            width = self.loading.standard.once(work_out, "BH", pile.type_name, pile.entry.batter)
            springs.figures |= {"beta": width.beta.value, "BH": width.BH.value}
            springs.working += [("springs", width.beta), ("springs", width.BH)]
        derive = partial(self._layer, pile, layer, start, end, springs)
        place = self.place_of(pile)
        soil_sees = place.leading, place.spacing_across, place.least_spacing
        parts, working = self.once(pile, derive, "layer", layer, self.flow_depth, soil_sees)
        springs.working += working
        return parts

    def _layer(
        self, pile: PlacedPile, layer: int, start: float, end: float, springs: PileSprings
    ) -> tuple[list[LayerSprings], list[tuple[str, Derived]]]:
        """Its parts, and their working."""
        depths = springs.depth_at(start), springs.depth_at(end)
        reduced = list(reduced_parts(self.case.ground, *depths, self.liquefied)) or [Reduced(layer, *depths, 1.0)]
        cuts = [springs.distance_at(depth) for depth in (*(part.top for part in reduced), self.flow_depth)]
        if pile.type.soil_cement:
            cuts += springs.diameter_changes
        inside = sorted({round(cut, 9) for cut in cuts if start + LENGTH_TOLERANCE < cut < end - LENGTH_TOLERANCE})
        parts: list[LayerSprings] = []
        working: list[tuple[str, Derived]] = []
        for upper, lower in pairwise([start, *inside, end]):
            middle = springs.depth_at((upper + lower) / 2)
            name = f"layers[{len(springs.layers) + len(parts)}]"
            if middle < self.flow_depth:
                parts.append(LayerSprings(layer, (upper, lower), 0.0, (0.0, 0.0)))
            else:
                DE = next((part.DE for part in reduced if middle <= part.bottom), reduced[-1].DE)
                soil, values = self._soil(pile, layer, upper, lower, DE, springs)
                parts.append(soil)
                working += [(name, value) for value in values]
        return parts, working

    def _soil(
        self, pile: PlacedPile, layer: int, start: float, end: float, DE: float, springs: PileSprings
    ) -> tuple[LayerSprings, list[Derived]]:
        condition = self.condition_for("kH")
        ground = self.case.ground
        place = self.place_of(pile)
        # Where the diameter changes within the layer, the widest leaves the least room between piles.
        passed = (one for one in springs.segments if min(one.end, end) - max(one.start, start) > LENGTH_TOLERANCE / 2)
        section = max((one.section for one in passed), key=lambda section: section.diameter)
        width = lateral_width(road.Pile.of(self.case, pile), section, self.coefficients)
        kh = road.subgrade_reaction(
            ground,
            layer,
            springs.figures["BH"],
            self.coefficients,
            condition=condition,
            DE=DE,
            spacing_ratio=place.least_spacing / width,
        )
        if condition != "level2":
            return LayerSprings(layer, (start, end), kh.value, None).scaled(width / section.diameter), [kh]

        water = start if ground.water_depth is None else springs.distance_at(ground.water_depth)
        knots = (start, water, end) if start + LENGTH_TOLERANCE < water < end - LENGTH_TOLERANCE else (start, end)
        pairs = [
            road.pressure_limit(
                ground,
                layer,
                springs.depth_at(upper),
                springs.depth_at(lower),
                self.coefficients,
                DE=DE,
                leading=place.leading,
                spacing_ratio=place.spacing_across / width,
            )
            for upper, lower in pairwise(knots)
        ]
        limits = [pairs[0][0], *(lower for _, lower in pairs)]
        soil = LayerSprings(layer, knots, kh.value, tuple(limit.value for limit in limits))
        return soil.scaled(width / section.diameter), [kh, *limits]

    def axial(self, pile: PlacedPile, springs: PileSprings) -> Axial:
        """Kv, and at level 2 its limits."""
        values = self.once(pile, partial(self._axial, pile), "axial")
        springs.working += [("springs", value) for value in values]
        return Axial(*(value.value for value in values))

    def _axial(self, pile: PlacedPile) -> list[Derived]:
        own = road.Pile.of(self.case, pile)
        values = [road.axial_stiffness(own, self.coefficients)]
        if self.condition_for("the axial spring") == "level2":
            values.append(road.push_limit(own, self.coefficients, liquefied=self.liquefied))
            values.append(road.pull_limit(own, self.coefficients, liquefied=self.liquefied))
        return values

    def finish(self, group: Group) -> None:
        """Adds the liquefaction's working, the resistance of the footing's front, and the pressure of flow."""
        loading = self.loading
        self._show_liquefaction(group)
        warn_of_given_rows(group)
        warn_of_slope(group)
        if self.case.footing.front_resistance:
            add_front(group, self.condition_for("the footing's front resistance"), self.flow_depth, self.liquefied)
        if self.flow:
            add_flow(group, self.flow)
        elif loading.loads[loading.flowing].spreading:
            reason = "the waterfront is too far or too little soil liquefies, so the ground does not flow"
            group.warn(loading.spreading_key, reason)

    def _show_liquefaction(self, group: Group) -> None:
        """An earthquake that reduces no soil needs no liquefied analysis, so the plain one shows its FL."""
        found = self.liquefaction
        if found and not self.reduced:
            cure = "; give layers a DE, or add [seismic] to find it from the boring log"
            group.warn(f"{self.loading.key}.liquefied", "no layer is reduced" + ("" if self.case.seismic else cure))
        if not found and self.case.seismic and self.motion:
            unapplied = self.site.if_known(self.motion)
            if unapplied and not reduces(unapplied) and any(one.FL is not None for one in unapplied.strata):
                found = unapplied
        group.liquefaction = found
        group.working += [("liquefaction", value) for value in found.working] if found else []
        for one in self.site.hidden(self.motion):
            hidden = f"FL = {one.FL:.2f} and DE = {one.DE:.2g} from {one.top:g} m to {one.bottom:g} m"
            group.warn("seismic.liquefaction_by", f"the mean of ground.layers[{one.layer}] hides {hidden}")

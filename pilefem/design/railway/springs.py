"""Asking the railway standard for the springs that a case does not give."""

import math
from bisect import bisect
from dataclasses import replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from femcore.arrays import Array
from pilefem.case import PipeSection, PlacedPile, RCCircle, SteelPipe
from pilefem.case.loads import components
from pilefem.case.rules.placing import refused_at
from pilefem.design.shared.derived_springs import DerivedSprings, by_diameter, cut_at, plastic_curve
from pilefem.design.shared.given_rows import given_rows_hold, warn_of_given_rows
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.load_transfer import at_head
from pilefem.foundation.springs.records import Axial, AxialSoil, Curve, LayerSprings, PileSprings, SoilCurve
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.standards import railway
from pilefem.standards.ground import layers_between
from pilefem.standards.pile import Pile
from pilefem.standards.railway.axial import bearing_embedment
from pilefem.standards.railway.table import reading
from pilefem.standards.rows import PLAN_TOLERANCE
from pilefem.standards.working import Derived

_DOUBTFUL_N = 2  # clay this soft may have a qu of 20 kPa


class Place(NamedTuple):
    """A pile's `row`, whether overturning has `unloaded` it, and its `dead` load (kN)."""

    row: str
    unloaded: bool
    dead: float


class RailwaySprings(DerivedSprings):
    """The railway standard's springs for one analysis."""

    @cached_property
    def _grid(self) -> railway.Group:
        """Of the widest piles."""
        diameter = max(pile.type.segments[0].section.diameter for pile in self.case.placed)
        if not (given := self.loading.analysis.equivalent_grid):
            return railway.Group.of(self.heads, self.loading.sense, diameter)
        with refused_at(f"{self.loading.key}.equivalent_grid"):
            return railway.Group(given.along, given.across, diameter, given.spacing_along, given.spacing_across)

    @cached_property
    def _rows(self) -> tuple[str, ...]:
        return railway.rows(self.heads, self.loading.sense)

    @cached_property
    def _unloaded(self) -> list[bool]:
        """Whether overturning relieves each pile. None is singled out in a cycle, or with no force to overturn."""
        loading = self.loading
        push = self.loading.loads[-1]
        fx, fy, _, mx, my, _ = components(push)
        overturned = loading.analysis.type in ("static", "pushover") and any(
            (fx, fy, mx, my, push.inertia, push.on_piles)
        )
        if not overturned or loading.given_axial:
            return [False] * len(self.heads)
        along = np.array(self.heads) @ self.loading.sense
        return (along < along.mean() - PLAN_TOLERANCE).tolist()

    @cached_property
    def _rows_hold(self) -> bool:
        return given_rows_hold(self.loading)

    def finish(self, group: Group) -> None:
        super().finish(group)
        warn_of_given_rows(group)
        self._warn_of_soft_clay(group)
        self._warn_of_idle_overrides(group)
        # A check says so beside its verdict.
        spreads = any(load.ground_spreading for load in self.loading.loads)
        if spreads and self.case.footing.depth > self.ground.scour and not self.loading.check:
            fault = "spreading ground presses on the piles only, not on the buried footing"
            group.warn(self.loading.key, f"{fault}; put that force in a held load")

    def _very_soft(self, layer: int) -> Derived | None:
        """The depth down to which a layer does not resist in this analysis."""
        if self.loading.analysis.condition not in ("level1", "level2"):
            return None
        return railway.very_soft_clay(self.ground, layer, self.coefficients)

    def _warn_of_soft_clay(self, group: Group) -> None:
        if self.loading.analysis.condition not in ("level1", "level2"):
            return
        shallow = self.ground.scour + self.coefficients["railway_soft_clay_depth"]
        for index, _, _ in layers_between(self.ground, self.case.footing.depth, shallow):
            layer = self.ground.layers[index]
            key = f"ground.layers[{index}]"
            if self._very_soft(index):
                used = "its given lateral is still used" if layer.lateral else "it does not resist near the surface"
                group.warn(key, f"is very soft clay, which the standard leaves out in an earthquake; {used}")
            elif layer.soil == "clay" and layer.c is None and not layer.lateral and (layer.N or 0.0) <= _DOUBTFUL_N:
                group.warn(key, "may be very soft clay, which the standard leaves out in an earthquake; give its c")

    def _warn_of_idle_overrides(self, group: Group) -> None:
        """Fibres of concrete reach fck, and hoops decide where they crush."""
        sections = [part.section for springs in set(group.piles) for part in springs.segments]
        sections += [self.case.pier.section] if self.case.pier else []
        fibres = [one for one in sections if getattr(one, "fibres", False) and getattr(one, "fck", None)]
        idle = ["railway_concrete_strength_factor", "railway_hinge_"] if fibres else []
        idle += ["railway_concrete_crushing_strain"] * any(getattr(one, "hoops", None) for one in fibres)
        for name in self.coefficients.overrides:
            if name.startswith(tuple(idle)):
                group.warn(f"coefficients.{name}", "is for the tetralinear M-phi, and does not act on fibres")

    def place_of(self, pile: PlacedPile) -> Place:
        if self.loading.analysis.condition != "level2":
            return Place("leading", False, 0.0)
        given = pile.entry.row if self._rows_hold else None
        return Place(given or self._rows[pile.index], self._unloaded[pile.index], self.dead_axial(pile.index))

    def bending(self, pile: PlacedPile, segment: int, springs: PileSprings) -> Curve | None:
        """At level 2: through C, Y, M and N for reinforced concrete, and Y, M and N for a steel pipe."""
        section = pile.type.segments[segment].section
        key = Pile.of(self.case, pile).section_key(segment)
        if not isinstance(section, RCCircle | SteelPipe) or self.condition_for("M-phi") != "level2":
            return None
        _, unloaded, dead = self.place_of(pile)
        rule = reading(self.coefficients)
        # Any axial force weakens steel, so no row of pipes is taken as unloaded.
        share = rule["axial_share_behind"] if unloaded and isinstance(section, RCCircle) else 1.0
        axial = rule.derived("N", share * dead, "kN", "N = share x dead load", {"share": share, "dead load": dead})
        if isinstance(section, RCCircle):
            found = railway.moment_curvature(section, axial.value, self.coefficients, key)
            curve = Curve(found.curvature, found.moment, 1)
            working = found.working
        else:
            curvature, moment, working = railway.steel_moment_curvature(section, axial.value, self.coefficients, key)
            curve = Curve(curvature, moment, 0)
        springs.working += [(f"sections[{segment}]", value) for value in (axial, *working)]
        return curve

    def layer(self, pile: PlacedPile, layer: int, start: float, end: float, springs: PileSprings) -> list[LayerSprings]:
        """kh, and at level 2 pe, between two distances from the head."""
        condition = self.condition_for("kh")
        parts: list[LayerSprings] = []
        crowding = railway.group_factor(self._grid, self.coefficients)
        if "e_g" not in springs.figures:
            springs.figures["e_g"] = crowding.value
            springs.working.append(("springs", crowding))
        soft = self._very_soft(layer)
        if soft and (firm := min(springs.distance_at(soft.value), end)) > start + LENGTH_TOLERANCE:
            firm = end if end - firm <= LENGTH_TOLERANCE else firm
            springs.working.append((f"layers[{len(springs.layers)}]", soft))
            parts.append(LayerSprings(layer, (start, firm), 0.0, (0.0, 0.0) if condition == "level2" else None))
            start = firm
        for upper, lower, diameter in by_diameter(springs, start, end) if start < end else ():
            name = f"layers[{len(springs.layers) + len(parts)}]"
            kh = railway.subgrade_reaction(
                self.ground, layer, diameter, self.coefficients,
                condition=condition, group=self._grid, liquefied=self.liquefied,
            )  # fmt: skip
            springs.working.append((name, kh))
            if condition != "level2":
                parts.append(LayerSprings(layer, (upper, lower), kh.value, None))
                continue
            knots = self.knots(springs, upper, lower)
            limits = [self._limit(pile, layer, springs.depth_at(knot), diameter) for knot in knots]
            springs.working += [(name, limit) for limit in limits]
            part = LayerSprings(layer, knots, kh.value, tuple(limit.value for limit in limits))
            # A clay's limit rises on a parabola to its cap.
            if self.ground.layers[layer].soil == "clay" and limits[0].value != limits[-1].value:
                part = part._replace(curve=self._clay(pile, part, springs))
            parts.append(part)
        return parts

    def _limit(self, pile: PlacedPile, layer: int, depth: float, diameter: float) -> Derived:
        moves = any(load.ground_displacement for load in self.loading.loads)
        return railway.pressure_limit(
            self.ground, layer, depth, diameter, self.coefficients,
            group=self._grid, row=self.place_of(pile).row, ground_moves=moves, liquefied=self.liquefied,
        )  # fmt: skip

    def _clay(self, pile: PlacedPile, part: LayerSprings, springs: PileSprings) -> SoilCurve:
        span = springs.depth_at(part.distance[0]), springs.depth_at(part.distance[-1])

        @cache
        def row(depth: float, diameter: float) -> tuple[float, ...]:
            limit = diameter * self._limit(pile, part.layer, depth, diameter).value
            return part.kh * diameter, limit, limit

        return plastic_curve(lambda depth, diameter: np.array([row(z, diameter) for z in depth.clip(*span).tolist()]))

    def axial(self, pile: PlacedPile, springs: PileSprings) -> Axial:
        """Springs along the shaft and under the tip, and what they come to at the head."""
        own = Pile.of(self.case, pile)
        condition = self.condition_for("the axial springs")
        embedment = None
        tip = pile.type.segments[-1].section
        if pile.type.construction == "driven" and isinstance(tip, PipeSection | SteelPipe) and not pile.type.closed_end:
            embedment = bearing_embedment(own)
        found = railway.axial_springs(
            own, self.coefficients, condition=condition, open_embedment=embedment, liquefied=self.liquefied
        )
        limited = condition == "level2"
        working = [found.gap, replace(found.tip_stiffness, name="K_tip")]
        working += [found.tip_limit, found.push_limit, found.pull_limit] if limited else []
        springs.working += [("springs", value) for value in working]
        for one in found.shaft:
            springs.working += [(f"shaft[{one.layer}]", value) for value in (one.ksv, one.friction)[: 1 + limited]]
        soil = self._axial_soil(found, springs, limited)
        # Linear springs in still ground are exactly one at the head, which is all that the hand methods take.
        loading = self.loading
        moves = loading.dynamic or any(load.ground_displacement or load.ground_settlement for load in loading.loads)
        fibres = any(segment.fibres for segment in springs.segments)
        needs_shaft = limited or moves or fibres or loading.analysis.p_delta
        if needs_shaft and loading.method == "fe" and not loading.given_axial:
            springs.t_z = soil
        springs.layers = [_with_knot(part, found.gap.value) for part in springs.layers]
        limits = (found.push_limit.value, found.pull_limit.value) if limited else ()
        return Axial(at_head(soil, springs).Kv, *limits)

    def _axial_soil(self, found: railway.AxialSprings, springs: PileSprings, limited: bool) -> AxialSoil:
        """The pile's weight hangs at its tip as a limit in tension, so that the springs add up to the uplift limit."""
        up, down = found.pull_limit.inputs["fru"], found.push_limit.inputs["frf"]
        gap = springs.depth_at(found.gap.value)

        def shaft(layer: int) -> SoilCurve:
            soft = self._very_soft(layer)

            def rows(depth: Array, diameter: float) -> Array:
                params = np.zeros((len(depth), 3))
                for one in found.shaft:
                    if one.layer == layer and math.isclose(one.perimeter, math.pi * diameter):
                        friction = one.friction.value if limited else math.inf
                        below = depth >= max(gap, soft.value if soft else gap)
                        params[below] = one.perimeter * np.array([one.ksv.value, up * friction, down * friction])
                return params

            return plastic_curve(rows)

        bearing = found.push_limit.inputs["frp"] * found.tip_limit.value
        weight = max(found.pull_limit.inputs["Wp"], 0)
        row = (found.tip_stiffness.value, *((bearing, weight) if limited else (math.inf, math.inf)))
        tip = plastic_curve(lambda depth, _: np.tile(row, (len(depth), 1)))
        return AxialSoil({part.layer: shaft(part.layer) for part in springs.layers}, tip)


def _with_knot(part: LayerSprings, distance: float) -> LayerSprings:
    """So that no element has shaft friction on only a part of its length."""
    at = bisect(part.distance, distance)
    if not 0 < at < len(part.distance) or len(cut_at(part.distance[at - 1], part.distance[at], [distance])) == 2:
        return part
    knots = (*part.distance[:at], distance, *part.distance[at:])
    return part._replace(distance=knots, pu=part.pu and tuple(np.interp(knots, part.distance, part.pu).tolist()))

"""Asking the port standard for the springs that a case does not give."""

import math
from collections.abc import Sequence

import numpy as np

import materials
from pilefem.case import (
    BilinearSoil,
    LinearSoil,
    LoadTransfer,
    PhriC,
    PhriS,
    PlacedPile,
    SteelPipe,
    TableSoil,
    TimeHistory,
    Wharf,
)
from pilefem.case.rules.placing import refused_at
from pilefem.design.shared.derived_springs import DerivedSprings, by_diameter
from pilefem.design.shared.sections import pipe_strength
from pilefem.errors import InputError
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.lateral import built_curve
from pilefem.foundation.springs.records import Axial, Curve, LayerSprings, PileSprings, SoilCurve
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.standards import port
from pilefem.standards.ground import layers_between, liquefaction_factor, required
from pilefem.standards.pile import Pile
from pilefem.standards.pipe import steel_pipe_of
from pilefem.standards.port.table import reading
from pilefem.standards.rows import layout
from pilefem.standards.working import Derived

CROWDED_DEPTH = 10  # diameters below the seabed, within which the soil decides how far apart piles must stand
PLATEAU = 1000.0  # the last corner of M-phi over its first; a hinge has no limit of curvature


class PortSprings(DerivedSprings):
    """The port standard's springs for one analysis. `hinge_forces` (kN) are those at which each pile's Mp is taken."""

    def __init__(self, loading: Loading, hinge_forces: Sequence[float] | None = None) -> None:
        super().__init__(loading)
        self.hinge_forces = hinge_forces or [self.dead_axial(pile.index) for pile in self.case.placed]
        self.crowded = False  # whether some piles stand too close to act alone
        self.unlimited = False  # whether some pile has no axial limit in the soil
        self.wharf = self.case.wharf or Wharf()
        self.has_soil = loading.analysis.soil_model != "fixed-point"

    def place_of(self, pile: PlacedPile) -> tuple[float, float]:
        return pile.entry.seabed, self.hinge_forces[pile.index]

    def bending(self, pile: PlacedPile, segment: int, springs: PileSprings) -> Curve | None:
        """Bilinear at level 2, for a steel pipe."""
        section = pile.type.segments[segment].section
        key = Pile.of(self.case, pile).section_key(segment)
        if not isinstance(section, SteelPipe) or self.condition_for("M-phi") != "level2":
            return None
        pipe = steel_pipe_of(section, self.hinge_forces[pile.index], reading(self.coefficients), key)
        springs.working += [(f"sections[{segment}]", value) for value in pipe]
        return Curve((pipe.curvature.value, PLATEAU * pipe.curvature.value), (pipe.Mp.value,) * 2, 0)

    def embed(self, pile: PlacedPile, springs: PileSprings) -> None:
        """Sets the pile's own seabed, and in the fixed-point model cuts the pile off at that point."""
        seabed = pile.entry.seabed
        key = f"piles[{pile.entry_index}]"
        if self.wharf.design_depth is not None:
            with refused_at("wharf"):
                virtual = port.virtual_seabed(seabed, self.wharf.design_depth, self.coefficients)
            springs.working.append(("springs", virtual))
            seabed = virtual.value
        if seabed and self.ground.scour:
            cure = "add it to each pile's seabed or to wharf.design_depth, and remove it"
            raise InputError.at("ground.scour", f"would count twice where the piles have a seabed of their own; {cure}")
        if springs.distance_at(seabed) > springs.length - LENGTH_TOLERANCE:
            raise InputError.at(f"{key}.seabed", f"the pile ends above its seabed, {seabed:g} m deep; lengthen it")
        if seabed and isinstance(pile.type.axial, LoadTransfer):
            cure = 'give the pile type axial = { model = "head-spring", Kv = ... }'
            raise InputError.at(f"{key}.seabed", f"t-z curves take level ground; {cure}")
        seabed = springs.seabed = springs.figures["seabed"] = seabed or self.ground.scour
        # A hinge at the head is not one in the ground, even under a buried footing.
        springs.hinges_in_ground = max(springs.distance_at(seabed), springs.segments[0].section.diameter)
        if not self.has_soil:
            self._fix(pile, springs)

    def _fix(self, pile: PlacedPile, springs: PileSprings) -> None:
        key = f"{self.loading.key}.soil_model"
        free = springs.distance_at(springs.seabed)
        given = any(layer.lateral for layer in self.ground.layers) or pile.entry.p_multiplier != 1
        own = [(layer.p_multiplier, layer.y_multiplier, layer.moment) for layer in self.ground.layers]
        if pile.type.base_shear or pile.type.base_moment or any(one != (None, None, None) for one in own):
            fault = "the fixed point takes no multipliers of layers, and no moment or base springs"
            raise InputError.at(key, f"{fault}; remove those, or soil_model")
        if pile.entry.batter or given or isinstance(pile.type.axial, LoadTransfer):
            fault = "the fixed point is for vertical piles, with no lateral, p_multiplier or t-z curves of their own"
            raise InputError.at(key, f"{fault}; remove those, or soil_model")
        free_field = isinstance(self.loading.analysis, TimeHistory) and self.loading.analysis.free_field
        if free_field or any(load.ground_displacement for load in self.loading.loads):
            raise InputError.at(key, "moving ground acts through springs, and the fixed point has none; remove it")
        section = next(one.section for one in springs.segments if one.end > free)
        point = port.virtual_fixed_point(
            self.ground, section.diameter, section.E * section.inertia, self.coefficients,
            condition=self.condition_for("kh"), head_depth=springs.head_depth, seabed=springs.seabed,
            liquefied=self.liquefied,
        )  # fmt: skip
        length = springs.distance_at(point.depth.value)
        if length > springs.length:
            raise InputError.at(key, f"a pile ends above its fixed point, {length:.3g} m from its head; remove it")
        springs.working += [("springs", value) for value in point]
        springs.figures |= {"beta": point.beta.value, "fixed_point": length}
        kept = [one for one in springs.segments if one.start < length - LENGTH_TOLERANCE]
        springs.length = length
        springs.tip = "fixed"
        springs.segments = [*kept[:-1], kept[-1]._replace(end=length)]

    def given_layer(self, part: LayerSprings, springs: PileSprings) -> LayerSprings:
        """A layer's own `lateral` on a slope. Only the S-type law counts its depth from the seabed."""
        given = self.ground.layers[part.layer].lateral
        if springs.seabed == self.ground.scour or isinstance(given, LinearSoil | BilinearSoil | TableSoil | PhriC):
            return part
        if not isinstance(given, PhriS) or isinstance(given.k, tuple):
            cure = 'use "linear", "bilinear", "table", "phri-c", or "phri-s" with one k'
            raise InputError.at(f"ground.layers[{part.layer}].lateral", f"this curve takes level ground; {cure}")
        return part._replace(curve=_s_type(given.k, springs.seabed))

    def layer(self, pile: PlacedPile, layer: int, start: float, end: float, springs: PileSprings) -> list[LayerSprings]:
        """kh, and at level 2 its limit, between two distances from the head; or a PHRI law."""
        if self.loading.analysis.soil_model:
            return [self._phri(layer, start, end, springs)]
        name = f"layers[{len(springs.layers)}]"
        condition = self.condition_for("kh")
        kh = port.subgrade_reaction(
            self.ground, layer, self.coefficients, condition=condition, liquefied=self.liquefied
        )
        springs.working.append((name, kh))
        if condition != "level2":
            return [LayerSprings(layer, (start, end), kh.value, None)]
        knots = self.knots(springs, start, end)
        limits = [
            port.pressure_limit(
                self.ground, layer, max(springs.depth_at(knot), springs.seabed), self.coefficients,
                seabed=springs.seabed, surcharge=self.wharf.surcharge, liquefied=self.liquefied,
            )
            for knot in knots
        ]  # fmt: skip
        springs.working += [(name, limit) for limit in limits]
        return [LayerSprings(layer, knots, kh.value, tuple(limit.value for limit in limits))]

    def _phri(self, layer: int, start: float, end: float, springs: PileSprings) -> LayerSprings:
        if self.loading.dynamic:
            fault = "a PHRI law is vertical at zero, so it gives no period and no damping"
            raise InputError.at(f"{self.loading.key}.soil_model", f"{fault}; remove it")
        if self.loading.analysis.soil_model == "phri-c":
            k = port.phri_c_constant(required(self.ground, layer, "N", "kc"), self.coefficients)
            curve = built_curve(lambda depth, diameter: materials.phri_c(depth, diameter, k=k.value))
        elif self.wharf.N_per_metre:
            k = port.phri_s_constant(self.wharf.N_per_metre, self.coefficients)
            curve = _s_type(k.value, springs.seabed)
        else:
            raise InputError.at("wharf.N_per_metre", 'missing, and "phri-s" needs it; give the rise of N in a metre')
        springs.working.append((f"layers[{len(springs.layers)}]", k))
        (_, _, diameter), *_ = by_diameter(springs, start, end)
        typical = curve.at(np.array([springs.depth_at((start + end) / 2)]), diameter).modulus[0] / diameter
        part = LayerSprings(layer, (start, end), float(typical), None, curve)
        return part.scaled(liquefaction_factor(self.ground, layer, self.liquefied))

    def axial(self, pile: PlacedPile, springs: PileSprings) -> Axial | None:
        """Only where the wharf asks for it. The limits are those of level 2."""
        if not self.wharf.axial_springs:
            return None
        own = Pile.of(self.case, pile)
        found = port.axial_spring(
            own, self.coefficients, seabed=springs.seabed, surcharge=self.wharf.surcharge,
            shaft_springs=self.wharf.axial_springs == "tip-and-shaft", liquefied=self.liquefied,
        )  # fmt: skip
        if not found.stiffness.value:
            raise InputError.at(f"{own.key}.qd", 'nothing holds the pile up; give more than 0, or use "tip-and-shaft"')
        springs.working += [("springs", value) for value in found]
        limited = self.condition_for("the axial springs") == "level2"
        return Axial(found.stiffness.value, *((found.push_limit.value, found.shaft.value) if limited else ()))

    def _cap_axial(self, pile: PlacedPile, springs: PileSprings) -> None:
        """No limit exceeds the strength of the weakest section. Fibres find that strength by themselves."""
        self.unlimited |= None in springs.axial.limits
        strengths = [pipe_strength(span.section, self.loading.standard.materials) for span in pile.type.segments]
        if not any(strengths) or any(part.fibres for part in springs.segments):
            return
        squash = min(one.push for one in strengths if one)
        # Below level 2 a spring without a limit stays linear.
        otherwise = squash if self.loading.analysis.condition == "level2" else None
        limits = [otherwise if limit is None else min(limit, squash) for limit in springs.axial.limits]
        if squash in limits:
            formula = "Ny = fy A of the weakest section, which caps the axial limits"
            springs.working.append(("springs", Derived("Ny", squash, "kN", formula)))
            springs.axial = Axial(springs.axial.Kv, *limits)

    def finish(self, group: Group) -> None:
        super().finish(group)
        for springs, pile in group.distinct_piles():
            self._cap_axial(pile, springs)
        passed = {part.layer for springs in group.piles for part in springs.layers}
        for index in sorted(passed) if self.loading.analysis.soil_model else ():
            if self.ground.layers[index].lateral:
                message = f"is used as given, in place of {self.loading.key}.soil_model"
                group.warn(f"ground.layers[{index}].lateral", message)
        self._warn_of_crowding(group)

    def _warn_of_crowding(self, group: Group) -> None:
        """Where piles stand too close to act alone, for which the standard has no factor."""
        x, y = self.loading.sense
        across, along = (layout(self.heads, way).spacing_across.tolist() for way in ((x, y), (-y, x)))
        for pile, springs, *spacings in zip(self.case.placed, group.piles, along, across, strict=True):
            diameter = springs.segments[0].section.diameter
            top = max(springs.seabed, springs.head_depth)
            near = [
                self.ground.layers[i] for i, _, _ in layers_between(self.ground, top, top + CROWDED_DEPTH * diameter)
            ]
            if pile.entry.p_multiplier != 1 or all(layer.lateral for layer in near):
                continue
            soil = "clay" if any(layer.soil == "clay" for layer in near) else "sand"
            # The standard gives no spacing in rock, which is held to that of either soil.
            soils = ("sand", "clay") if any(layer.soil == "rock" for layer in near) else (soil,)
            ahead, beside = (None if math.isinf(spacing) else spacing for spacing in spacings)
            if not all(
                port.check_spacing(one, diameter, self.coefficients, along=ahead, across=beside).ok for one in soils
            ):
                self.crowded = True
                fault = "stand too close to act alone, and the port standard has no group factor"
                group.warn(f"piles[{pile.entry_index}]", f"{fault}; give a p_multiplier, or use the road code")


def _s_type(k: float, seabed: float) -> SoilCurve:
    return built_curve(lambda depth, diameter: materials.phri_s(np.maximum(depth - seabed, 0.0), diameter, k=k))

"""Each pile's springs: those that the case gives, and the rest from the standard in force."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from femcore.arrays import Array
from pilefem.case import (
    BilinearHead,
    CappingRingHead,
    Ground,
    Head,
    LinearHead,
    LoadTransfer,
    PlacedPile,
    TableHead,
    UserLaw,
)
from pilefem.errors import InputError, Problem
from pilefem.foundation.actions.given_axial import axial_key, refuse_added_forces
from pilefem.foundation.actions.kinds import Action
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.springs.group_effect import p_multipliers
from pilefem.foundation.springs.lateral import given_layer
from pilefem.foundation.springs.layer_effects import mark_assumptions, with_multipliers
from pilefem.foundation.springs.load_transfer import load_transfer
from pilefem.foundation.springs.member_curves import member_curve
from pilefem.foundation.springs.reactions import reactions_of
from pilefem.foundation.springs.records import Axial, Curve, FootingSpring, Joint, LayerSprings, PileSprings
from pilefem.foundation.springs.sections import faced, facing, segment_of
from pilefem.foundation.springs.soil_layers import layer_under
from pilefem.foundation.standard import SpringRules
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.inputs.messages import key_part, raise_if_any
from pilefem.standards.ground import Liquefaction, has_reduced_layer
from pilefem.standards.pile import section_key
from pilefem.standards.working import Derived


class FlowLayer(NamedTuple):
    """The pressure (kPa) of flowing ground, which is linear between two depths (m)."""

    top: float
    bottom: float
    at_top: float
    at_bottom: float


@dataclass
class Group:
    """The springs of every pile, in pile order, and what the user should know about them."""

    loading: Loading
    rules: SpringRules | None = None  # None where no pile takes part
    piles: list[PileSprings] = field(default_factory=list)
    warnings: dict[str, None] = field(default_factory=dict)  # as an ordered set
    ring_forces: Sequence[float] | None = None  # kN; the head forces assumed for capping rings, where none are given
    liquefaction: Liquefaction | None = None  # where the standard assesses it
    flow: list[FlowLayer] = field(default_factory=list)
    front: list[FootingSpring] = field(default_factory=list)
    flow_actions: list[Action] = field(default_factory=list)  # the flow's, which join the load that has `spreading`
    working: list[tuple[str, Derived]] = field(default_factory=list)  # by part, for the whole foundation
    # By a pile's shape and then the layer: springs as given, before any multiplier. Piles of one shape share them.
    given_layers: dict[object, dict[int, list[LayerSprings]]] = field(default_factory=dict)

    @property
    def actions(self) -> list[list[Action]]:
        """Those of each load of the analysis, with what the standard derives."""
        found = list(self.loading.actions)
        if self.flow_actions:
            found[self.loading.flowing] = found[self.loading.flowing] + self.flow_actions
        return found

    def distinct_piles(self) -> Iterable[tuple[PileSprings, PlacedPile]]:
        """Each set of springs once, with the last of the piles that share it."""
        return dict(zip(self.piles, self.loading.case.placed, strict=True)).items()

    def front_matrix(self) -> Array:
        """The 6x6 stiffness of `front` at first, in global axes."""
        return sum((one.stiffness * np.outer(one.vector, one.vector) for one in self.front), np.zeros((6, 6)))

    def warn(self, key: str, message: str) -> None:
        self.warnings[f"{key}: {message}"] = None

    def warn_if_no_layer_is_reduced(self) -> None:
        """For a liquefied analysis that takes each layer's own DE."""
        if self.loading.analysis.liquefied and not has_reduced_layer(self.loading.case.ground):
            self.warn(f"{self.loading.key}.liquefied", "no layer is reduced; give layers a DE")


def derive(loading: Loading) -> Group:
    """The springs of every pile. Raises `InputError` where one is neither given nor derivable."""
    case = loading.case
    refuse_added_forces(loading)
    if not case.piles:
        return Group(loading)
    rules = loading.standard.springs(loading)
    group = Group(loading, rules)
    shafts: dict[object, PileSprings] = {}
    loaded: dict[object, PileSprings] = {}
    for pile, multiplier in zip(case.placed, p_multipliers(loading, group.warn), strict=True):
        entry = pile.entry
        stance = abs(entry.batter), entry.turn
        key = (pile.type_name, stance, multiplier, entry.p_multiplier, rules.place_of(pile))
        if key not in shafts:
            shafts[key] = _pile_springs(group, rules, pile, multiplier)
        springs = shafts[key]
        if loading.given_axial:
            force = loading.given_axial[pile.index]
            springs = loaded.setdefault((key, force), _under_force(loading, pile, springs, force))
        group.piles.append(springs)
    rules.finish(group)
    if loading.check or group.front or any(load.spreading for load in loading.loads):
        _refuse_varying_strength(case.ground, range(len(case.ground.layers)), "its checks and earth pressures")
    return group


def _under_force(loading: Loading, pile: PlacedPile, springs: PileSprings, force: float) -> PileSprings:
    """The springs with a head force (kN) that the loads give, which must be within the pile's limits."""
    name = "push_limit" if force > 0 else "pull_limit"
    limit = springs.axial.push_limit if force > 0 else springs.axial.pull_limit
    if limit is not None and abs(force) > limit:
        message = f"{force:g} kN is beyond the pile's {name}, {limit:.6g} kN; lower the force, or strengthen the pile"
        raise InputError.at(axial_key(loading, pile.index), message)
    return replace(springs, given_axial=force, working=list(springs.working))


def _pile_springs(group: Group, rules: SpringRules, pile: PlacedPile, multiplier: float) -> PileSprings:
    kind = pile.type
    key = f"pile_types.{key_part(pile.type_name)}"
    springs = PileSprings(
        length=kind.length,
        head_depth=group.loading.case.footing.depth,
        cos_batter=math.cos(math.radians(pile.entry.batter)),
        pinned_head=kind.head == "pinned" or (isinstance(kind.head, BilinearHead) and kind.head.capacity == 0),
        joint=None if isinstance(kind.head, str) else _joint(kind.head, f"{key}.head", kind.segments[0].section.width),
        tip=kind.tip,
        p_multiplier=multiplier,
        segments=[],
        layers=[],
        axial=Axial(0.0),
        seabed=group.loading.case.ground.scour,
    )
    loading = group.loading
    case = loading.case
    materials = loading.standard.materials_in(loading)
    for index, (start, end, section) in enumerate(kind.segments):
        segment = segment_of(section, start, end, section_key(key, kind, index), materials, kind.unit_weight)
        if segment.across:
            segment = faced(segment, loading, pile.entry.turn)
            springs.facing = facing(loading, pile.entry.turn)
        given = segment.yields
        bending = segment.bending if given else rules.bending(pile, index, springs)
        if not (given or bending) and loading.analysis.condition == "level2":
            group.warn(key, "a section has no bending table, and none can be derived, so it stays elastic")
        # A check says so itself once a derived curve's peak is passed.
        if bending and min(bending.slopes) < 0 and (given or not loading.check):
            group.warn(key, "M-phi falls, so what follows its peak depends on element_length")
        springs.segments.append(segment if bending is segment.bending else segment._replace(bending=bending))
    rules.embed(pile, springs)
    if rules.has_soil:
        _add_layers(group, rules, pile, springs)
    mark_assumptions(case.ground, springs, rules.heeds_slope)
    springs.reactions = reactions_of(case.ground, kind, springs, key, group.warn)
    if isinstance(kind.axial, LoadTransfer):
        springs.t_z, springs.axial = load_transfer(case.ground, kind.axial, springs, f"{key}.axial")
    elif kind.axial:
        springs.axial = Axial(kind.axial.Kv, kind.axial.push_limit, kind.axial.pull_limit)
    elif derived := rules.axial(pile, springs):
        springs.axial = derived
        if derived.push_limit is not None or derived.pull_limit is not None:
            reached = range(layer_under(case.ground, springs.depth_at(springs.length)) + 1)
            _refuse_varying_strength(
                case.ground,
                reached[layer_under(case.ground, max(springs.head_depth, springs.seabed)) :],
                "axial limits",
            )
    else:
        # With nothing along its shaft, an elastic bar held at its tip is exactly a spring at its head.
        springs.axial = Axial(1 / sum((end - start) / (part.E * part.area) for start, end, part in kind.segments))
    return springs


def _joint(head: Head | UserLaw, key: str, width: float) -> Joint | None:
    if isinstance(head, UserLaw):
        curve = member_curve(head, key, width)
        return Joint(curve.slopes[0], curve.user and curve.user.limit, curve)
    if isinstance(head, LinearHead):
        return Joint(head.stiffness, None, Curve((1.0,), (head.stiffness,), None))
    if isinstance(head, BilinearHead):
        return Joint.plastic(head.stiffness, head.capacity)
    if isinstance(head, TableHead):
        curve = Curve(head.rotation, head.moment, 0 if len(head.moment) > 1 else None)
        return Joint(curve.slopes[0], max(head.moment) if curve.slopes[-1] <= 0 else None, curve)
    if isinstance(head, CappingRingHead):
        return None  # it is fitted later, under its axial force
    raise TypeError(f"no joint is known for the head {type(head).__name__}")


def _add_layers(group: Group, rules: SpringRules, pile: PlacedPile, springs: PileSprings) -> None:
    ground = rules.ground
    length = springs.length
    seabed = springs.seabed
    shape = [(segment.end, segment.width) for segment in springs.segments]
    given = group.given_layers.setdefault((length, springs.cos_batter, seabed, *shape), {})
    bottom = 0.0
    problems: list[Problem] = []
    for index, layer in enumerate(ground.layers):
        top, bottom = bottom, bottom + layer.thickness
        try:
            if not (parts := given.get(index)):
                start, end = max(springs.distance_at(max(top, seabed)), 0.0), min(springs.distance_at(bottom), length)
                if end - start <= LENGTH_TOLERANCE:
                    continue
                if layer.lateral:
                    part = given_layer(ground, index, top, start, end, springs)
                    parts = given[index] = [rules.given_layer(part, springs)]
                else:
                    parts = _derived_layer(rules, pile, index, start, end, springs)
        except InputError as error:
            problems += error.problems
            continue
        for part in parts:
            springs.layers.append(with_multipliers(ground, part).scaled(springs.p_multiplier))
        if group.loading.analysis.liquefied and layer.DE not in (None, 1):
            if layer.lateral or layer.moment:
                group.warn(f"ground.layers[{index}].DE", "does not reduce a lateral spring that is given")
            if isinstance(pile.type.axial, LoadTransfer):
                group.warn(f"ground.layers[{index}].DE", "does not reduce a shaft curve that is given")
    if problems:
        # One message for each key, as the layers below may all miss the same value.
        raise_if_any({problem.key: problem for problem in problems}.values())


def _derived_layer(
    rules: SpringRules, pile: PlacedPile, index: int, start: float, end: float, springs: PileSprings
) -> list[LayerSprings]:
    parts = rules.layer(pile, index, start, end, springs)
    if isinstance(pile.entry.p_multiplier, str):
        fault = f'"{pile.entry.p_multiplier}" would add to the standard\'s own group effect'
        cure = "give every layer its lateral, or remove p_multiplier"
        raise InputError.at(f"piles[{pile.entry_index}].p_multiplier", f"{fault}; {cure}")
    if any(part.pu for part in parts):
        _refuse_varying_strength(rules.ground, [index], "the limit of its springs")
    return parts


def _refuse_varying_strength(ground: Ground, layers: Iterable[int], purpose: str) -> None:
    """A standard's formulas take one c and one phi for a layer."""
    raise_if_any(
        Problem(
            f"ground.layers[{index}].{key}_bottom",
            f"the standard takes one {key} for a layer in {purpose}; split the layer, and give each part its own {key}",
        )
        for index in layers
        for key in ("c", "phi")
        if getattr(ground.layers[index], f"{key}_bottom") not in (None, getattr(ground.layers[index], key))
    )

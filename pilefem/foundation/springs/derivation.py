"""Each pile's springs: those that the case gives, and the rest from the standard in force."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from femcore.arrays import Array
from pilefem.case import BilinearHead, Head, LinearHead, LoadTransfer, PlacedPile, RCCircle, TableHead
from pilefem.design.building.ring_joints import first_forces, greatest_tension, has_ring, with_ring
from pilefem.design.port.springs import PortSprings
from pilefem.design.registry import check_coefficients, coefficients_of, standard_springs
from pilefem.design.road.ground import add_ground_actions
from pilefem.design.shared.derived_springs import DerivedSprings
from pilefem.errors import InputError, Problem
from pilefem.foundation.actions.given_axial import refuse_added_forces, refuse_beyond_limits
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.planning.unhonoured import refuse_unused_shafts, refuse_varying_strength
from pilefem.foundation.springs.group_effect import p_multipliers
from pilefem.foundation.springs.lateral import given_layer
from pilefem.foundation.springs.load_transfer import load_transfer
from pilefem.foundation.springs.records import Axial, Curve, FootingSpring, Joint, LayerSprings, PileSprings
from pilefem.foundation.springs.sections import segment_of
from pilefem.foundation.springs.soil_layers import layer_under
from pilefem.foundation.standard import StandardSprings
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.inputs.messages import key_part, raise_if_any
from pilefem.standards import road
from pilefem.standards.pile import section_key
from pilefem.standards.working import Derived

__all__ = ["Group", "derive", "segment_of"]


@dataclass
class Group:
    """The springs of every pile, in pile order, and what the user should know about them."""

    loading: Loading
    standard: StandardSprings | None
    piles: list[PileSprings] = field(default_factory=list)
    warnings: dict[str, None] = field(default_factory=dict)  # as an ordered set
    ring_forces: Sequence[float] | None = None  # kN; the head forces assumed for capping rings, where none are given
    front: list[FootingSpring] = field(default_factory=list)
    footing_push: Array | None = None  # six global components that add to the last load
    working: list[tuple[str, Derived]] = field(default_factory=list)  # by part, for the whole foundation
    # By a pile's shape and then the layer: springs as given, before any multiplier. Piles of one shape share them.
    given_layers: dict[object, dict[int, list[LayerSprings]]] = field(default_factory=dict)

    def front_matrix(self) -> Array:
        """The 6x6 stiffness of `front` at first, in global axes."""
        return sum((one.stiffness * np.outer(one.vector, one.vector) for one in self.front), np.zeros((6, 6)))

    def warn(self, key: str, message: str) -> None:
        self.warnings[f"{key}: {message}"] = None


def derive(loading: Loading, ring_forces: Sequence[float] | None = None) -> Group:
    """Raises `InputError` where a spring is neither given nor derivable. `ring_forces` are as in `Group`."""
    case = loading.case
    check_coefficients(case)
    refuse_added_forces(loading)
    refuse_unused_shafts(case)
    group = Group(loading, standard_springs(loading) if case.piles else None)
    if not loading.given_axial and any(map(has_ring, case.placed)):
        group.ring_forces = ring_forces or first_forces(loading)
    shafts: dict[object, PileSprings] = {}
    alike: dict[object, PileSprings] = {}
    for pile, multiplier in zip(case.placed, p_multipliers(loading), strict=True):
        entry = pile.entry
        own = (multiplier, entry.p_multiplier == "auto")
        key = (pile.type_name, abs(entry.batter), own, group.standard and group.standard.place_of(pile))
        if key not in shafts:
            shafts[key] = _pile_springs(group, pile, multiplier)
        force = loading.given_axial[pile.index] if loading.given_axial else None
        if group.ring_forces and has_ring(pile):
            force = max(group.ring_forces[pile.index], -greatest_tension(pile)) + 0.0
        whole = (key, force, entry.anchors)
        if whole not in alike:
            alike[whole] = shafts[key] if force is None else _under_force(loading, pile, shafts[key], force)
        group.piles.append(alike[whole])
    if not group.standard:
        _refuse_unused(group)
    elif isinstance(group.standard, DerivedSprings):
        group.standard.warn(group)
    add_ground_actions(group)
    if getattr(loading.analysis, "check", None) or group.front or any(load.spreading for load in loading.loads):
        refuse_varying_strength(case.ground, range(len(case.ground.layers)), "its checks and earth pressures")
    return group


def _under_force(loading: Loading, pile: PlacedPile, springs: PileSprings, force: float) -> PileSprings:
    if loading.given_axial:
        refuse_beyond_limits(loading, pile.index, force, springs.axial)
        springs = replace(springs, given_axial=force, working=list(springs.working))
    return with_ring(loading, pile, springs, force) if has_ring(pile) else springs


def _pile_springs(group: Group, pile: PlacedPile, multiplier: float) -> PileSprings:
    kind, standard = pile.type, group.standard
    springs = PileSprings(
        length=kind.length,
        head_depth=group.loading.case.footing.depth,
        cos_batter=math.cos(math.radians(pile.entry.batter)),
        pinned_head=kind.head == "pinned" or (isinstance(kind.head, BilinearHead) and kind.head.capacity == 0),
        joint=_joint(kind.head),
        tip=kind.tip,
        p_multiplier=multiplier,
        segments=[],
        layers=[],
        axial=Axial(0.0),
    )
    case = group.loading.case
    key = f"pile_types.{key_part(pile.type_name)}"
    constants = coefficients_of(case, road) if case.coefficients else None
    for index, (start, end, section) in enumerate(kind.segments):
        segment = segment_of(section, start, end, section_key(key, kind, index), kind.unit_weight, constants)
        bending, given = segment.bending, segment.bending or segment.fibres
        if standard and not given:
            bending = standard.bending(pile, index, springs)
            if not bending and group.loading.analysis.condition == "level2":
                group.warn(key, "a section has no bending table, and none can be derived, so it stays elastic")
        elif not given and isinstance(section, RCCircle):
            group.warn(key, "with no standard the bars are not used, and the gross section stays elastic")
        # A check says so itself once a derived curve's peak is passed.
        if bending and min(bending.slopes) < 0 and (given or not getattr(group.loading.analysis, "check", None)):
            group.warn(key, "M-phi falls, so what follows its peak depends on element_length")
        springs.segments.append(segment if bending is segment.bending else segment._replace(bending=bending))
    if isinstance(standard, PortSprings):
        standard.stand(pile, springs)
    if group.loading.analysis.soil_model != "fixed-point":
        _add_layers(group, pile, springs)
    if isinstance(kind.axial, LoadTransfer):
        springs.t_z, springs.axial = load_transfer(case.ground, kind.axial, springs, f"{key}.axial")
    elif kind.axial:
        springs.axial = Axial(kind.axial.Kv, kind.axial.push_limit, kind.axial.pull_limit)
    elif standard and (derived := standard.axial(pile, springs)):
        springs.axial = derived
        if derived.push_limit is not None or derived.pull_limit is not None:
            reached = range(layer_under(case.ground, springs.depth_at(springs.length)) + 1)
            refuse_varying_strength(
                case.ground, reached[layer_under(case.ground, springs.head_depth) :], "axial limits"
            )
    else:
        # With nothing along its shaft, an elastic bar held at its tip is exactly a spring at its head.
        springs.axial = Axial(1 / sum((end - start) / (part.E * part.area) for start, end, part in kind.segments))
    return springs


def _joint(head: Head) -> Joint | None:
    if isinstance(head, LinearHead):
        return Joint(head.stiffness, None, Curve((1.0,), (head.stiffness,), None))
    if isinstance(head, BilinearHead):
        return Joint.plastic(head.stiffness, head.capacity)
    if isinstance(head, TableHead):
        curve = Curve(head.rotation, head.moment, 0 if len(head.moment) > 1 else None)
        return Joint(curve.slopes[0], max(head.moment) if curve.slopes[-1] <= 0 else None, curve)
    return None


def _add_layers(group: Group, pile: PlacedPile, springs: PileSprings) -> None:
    ground, analysis = group.loading.case.ground, group.loading.analysis
    soil_model, liquefied, length, seabed = analysis.soil_model, analysis.liquefied, springs.length, springs.seabed
    slope = group.standard if seabed and isinstance(group.standard, PortSprings) else None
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
                    parts = given[index] = [slope.under_seabed(part, seabed) if slope else part]
                else:
                    parts = _derived_layer(group, pile, index, start, end, springs)
        except InputError as error:
            problems += error.problems
            continue
        for part in parts:
            springs.layers.append(part.scaled(springs.p_multiplier))
        if soil_model and layer.lateral:
            message = f"is used as given, in place of {group.loading.key}.soil_model"
            group.warn(f"ground.layers[{index}].lateral", message)
        if liquefied and layer.DE not in (None, 1):
            if layer.lateral:
                group.warn(f"ground.layers[{index}].DE", "does not reduce a lateral spring that is given")
            if isinstance(pile.type.axial, LoadTransfer):
                group.warn(f"ground.layers[{index}].DE", "does not reduce a shaft curve that is given")
    if problems:
        # One message for each key, as the layers below may all miss the same value.
        raise_if_any({problem.key: problem for problem in problems}.values())


def _derived_layer(
    group: Group, pile: PlacedPile, index: int, start: float, end: float, springs: PileSprings
) -> list[LayerSprings]:
    if not group.standard:
        cure = 'give lateral = { model = "linear", kh = ... }, or set a standard to derive it'
        raise InputError.at(f"ground.layers[{index}].lateral", f"missing, and a pile passes this layer; {cure}")
    if pile.entry.p_multiplier == "auto":
        fault = '"auto" would add to the standard\'s own group effect'
        cure = "give every layer its lateral, or remove p_multiplier"
        raise InputError.at(f"piles[{pile.entry_index}].p_multiplier", f"{fault}; {cure}")
    parts = group.standard.layer(pile, index, start, end, springs)
    if any(part.pu for part in parts):
        refuse_varying_strength(group.loading.case.ground, [index], "the limit of its springs")
    return parts


def _refuse_unused(group: Group) -> None:
    """Keys that only a standard reads."""
    case = group.loading.case
    if any(analysis.standard for analysis in case.analyses.values()):
        return
    for index, entry in enumerate(case.piles):
        if entry.row or entry.spacing:
            key = f"piles[{index}].{'row' if entry.row else 'spacing'}"
            raise InputError.at(key, "would be ignored, as no standard is in force; use p_multiplier instead")

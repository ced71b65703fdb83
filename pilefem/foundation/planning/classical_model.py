"""The group as the classical methods read it, and the inputs that they must refuse."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

import materials
from analyses import classical
from analyses.classical.group import PIN
from femcore.arrays import Array
from pilefem.case import PlacedPile
from pilefem.errors import InputError, Problem
from pilefem.foundation.actions.kinds import actions_of
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.records import LayerSprings, PileSprings, Segment
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.inputs.messages import key_part, raise_if_any

MOST_STEPS = 1000  # each is a solution of its own


class Part(NamedTuple):
    """A length of pile (m from the head) with one section in one soil, or in none."""

    start: float
    end: float
    segment: Segment
    soil: LayerSprings | None

    @property
    def linear_soil(self) -> bool:
        if not (self.soil and self.soil.kh):
            return True
        return self.soil.curve.law is materials.linear if self.soil.curve else not self.soil.pu

    @property
    def modulus(self) -> float:
        """kh D, in kN/m2."""
        return self.soil.kh * self.segment.width if self.soil else 0.0

    def limit(self, springs: PileSprings, distance: Array) -> Array:
        """The greatest reaction, in kN/m."""
        if self.soil and (curve := self.soil.curve) and curve.scale:
            depth = np.maximum(springs.head_depth + distance * springs.cos_batter, 0.0)
            return curve.scale * curve.at(depth, self.segment.width).limit
        if not (self.soil and self.soil.kh and self.soil.pu):
            return np.full(distance.shape, math.inf if self.modulus else 0.0)
        return np.interp(distance, self.soil.distance, self.soil.pu) * self.segment.width


def parts(springs: PileSprings) -> list[Part]:
    """From the head to the tip, with no gap."""
    ends = [segment.end for segment in springs.segments]
    for knot in (knot for layer in springs.layers for knot in layer.distance):
        if min(abs(knot - end) for end in (0.0, *ends)) > LENGTH_TOLERANCE:
            ends.append(knot)
    found = []
    for start, end in pairwise([0.0, *sorted(ends)]):
        middle = (start + end) / 2
        segment = next(segment for segment in springs.segments if middle <= segment.end)
        soil = next((layer for layer in springs.layers if layer.distance[0] <= middle <= layer.distance[-1]), None)
        found.append(Part(start, end, segment, soil))
    return found


def bends_linearly(segment: Segment) -> bool:
    """In both planes."""
    if segment.across and not bends_linearly(segment.across):
        return False
    curve = segment.bending
    return not curve or (not curve.user and all(math.isclose(slope, segment.rigidity) for slope in curve.slopes))


def is_isotropic(part: Part) -> bool:
    """Whether it resists alike in every direction, as a round pile does, and a square one in linear soil."""
    segment = part.segment
    other = segment.across
    return not other or (segment.bends_alike and math.isclose(segment.width, other.width) and part.linear_soil)


def _secant(springs: PileSprings, part: Part, distance: Array, deflection: Array) -> Array:
    if part.soil and (curve := part.soil.curve):
        assert curve.secant
        depth = springs.head_depth + distance * springs.cos_batter
        return curve.scale * curve.secant(depth, part.segment.width, deflection)
    return np.minimum(part.modulus, part.limit(springs, distance) / deflection)


def _stretch(springs: PileSprings, part: Part) -> classical.Stretch:
    length = part.end - part.start
    rigidity = part.segment.rigidity
    if not part.linear_soil:
        return classical.Stretch(length, rigidity, partial(_secant, springs, part))
    if not (part.soil and part.soil.kh and part.soil.curve):
        return classical.Stretch(length, rigidity, part.modulus)
    top, foot = np.maximum(_secant(springs, part, np.array([part.start, part.end]), np.ones(2)), 0.0).tolist()
    return classical.Stretch(length, rigidity, top, (foot - top) / length)


def stretches_of(springs: PileSprings) -> list[classical.Stretch]:
    return [_stretch(springs, part) for part in parts(springs)]


def _pile_of(placed: PlacedPile, springs: PileSprings, stretches: list[classical.Stretch]) -> classical.Pile:
    head: classical.Joint | None = None
    if springs.pinned_head:
        head = PIN
    elif joint := springs.joint:
        head = classical.Joint.table(joint.curve.deformation, joint.curve.force)
    entry = placed.entry
    return classical.Pile(
        stretches, springs.axial.Kv, placed.x, placed.y, entry.batter, entry.batter_direction, head or "fixed",
        springs.tip,  # type: ignore[arg-type]
    )  # fmt: skip


def classical_group(group: Group) -> classical.PileGroup:
    """Raises `InputError` for each input that the analysis's method cannot honour."""
    loading = group.loading
    raise_if_any(dict.fromkeys([*_refused_options(loading), *_refused_springs(group)]))
    # Piles that differ only at the head share one list of layers, and so are solved once.
    shafts = {id(springs.layers): springs for springs in group.piles}
    stretches = {key: stretches_of(springs) for key, springs in shafts.items()}
    piles = [
        _pile_of(placed, springs, stretches[id(springs.layers)])
        for placed, springs in zip(loading.case.placed, group.piles, strict=True)
    ]
    made = classical.PileGroup(piles, loading.case.footing.rotation, _shafts=loading.standard.once(dict, "shafts"))
    try:
        classical.refuse_unsupported(loading.method, made)
    except classical.Unsupported as error:
        raise refusal(loading, error) from None
    linear = all(pile.in_linear_soil and not (pile.joint and pile.joint.rotations) for pile in piles)
    if loading.analysis.coupling == "independent" and not linear:
        what = 'coupling = "independent" with nonlinear soil or joints'
        raise InputError([_problem(loading, f"{loading.key}.coupling", what)])
    if group.front and not (linear and all(spring.limit == math.inf for spring in group.front)):
        raise InputError([_problem(loading, f"{loading.key}.method", "front resistance with anything nonlinear")])
    if loading.method == "chang":
        for placed in loading.case.placed:
            if placed.type.tip != "free":
                message = 'method "chang" takes the pile as endless; "transfer-matrix" honours its tip'
                group.warn(f"pile_types.{key_part(placed.type_name)}.tip", message)
    return made


def refusal(loading: Loading, error: classical.Unsupported) -> InputError:
    where = "" if error.pile is None else f" (pile {error.pile})"
    return InputError([_problem(loading, f"{loading.key}.method", error.what + where, error.use or "fe")])


def _problem(loading: Loading, key: str, what: str, use: str = "fe") -> Problem:
    return Problem(key, f'method "{loading.method}" cannot take {what}; use method = "{use}"')


def _refused_options(loading: Loading) -> Iterator[Problem]:
    analysis = loading.analysis
    for name in ("p_delta", "element", "element_length", "solver"):
        if getattr(analysis, name) != type(analysis).model_fields[name].default:
            yield _problem(loading, f"{loading.key}.{name}", name)
    if (analysis.steps or 0) > MOST_STEPS:
        yield _problem(loading, f"{loading.key}.steps", f"more than {MOST_STEPS} steps")
    if loading.loads[0].spreading:
        yield _problem(loading, f"{loading.key}.method", "lateral spreading")
    for name, _, load in loading.parts:
        for action in actions_of(load, 1):
            if what := action.beyond_hand_methods:
                yield _problem(loading, f"{loading.key}.method", what.format(load=f"loads.{key_part(name)}"))


def _refused_springs(group: Group) -> Iterator[Problem]:
    loading = group.loading
    key = f"{group.loading.key}.method"
    for springs, placed in group.distinct_piles():
        kind = f"pile_types.{key_part(placed.type_name)}"
        if not all(map(bends_linearly, springs.segments)):
            yield _problem(loading, key, f"the nonlinear bending of {kind}")
        if springs.facing and not all(map(is_isotropic, parts(springs))):
            yield _problem(loading, key, f"the two axes of {kind}, which is not round")
        if springs.joint and springs.joint.curve.user:
            yield _problem(loading, key, f"the user's law at {kind}.head")
        for name in ("push_limit", "pull_limit"):
            # A given force has been held against the limits already, and nothing adds to it.
            if getattr(springs.axial, name) is not None and springs.given_axial is None:
                yield _problem(loading, key, f"the axial {name} of {kind}")
        for layer in springs.layers:
            if layer.curve and not layer.curve.secant:
                yield _problem(loading, key, f"the p-y curve of ground.layers[{layer.layer}]")

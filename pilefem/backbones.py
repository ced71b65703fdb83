"""The soil's curve at one depth beside one pile, traced through the very law and parameters that the solver gets."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

import femcore
from femcore.arrays import Array
from pilefem.case import Case
from pilefem.design.planning import plan_with_piles
from pilefem.errors import InputError
from pilefem.foundation.model.symmetry import ModelledPile
from pilefem.foundation.planning.plan import Plan
from pilefem.foundation.springs.records import PileSprings, SoilCurve
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.inputs.messages import shown, suggestion

# Dense near zero, where every curve turns.
_SHARES = np.linspace(0.0, 1.0, 201) ** 3
_MOST_DEPTHS = 8


class _Kind(NamedTuple):
    """A curve is drawn to `reach` (diameters, or rad), or to twice its yield point if that is further."""

    unit: str
    movement_unit: str
    reach: float
    at_tip: bool
    needs: str  # what a case must give for it


_T_Z = 'axial = { model = "t-z" } with one'
KINDS = {
    "p-y": _Kind("kN/m", "m", 0.25, False, "soil beside it"),
    "t-z": _Kind("kN/m", "m", 0.05, False, _T_Z),
    "q-z": _Kind("kN", "m", 0.15, True, _T_Z),
    "moment": _Kind("kN m/m", "rad", 0.0, False, "a PISA curve, or moment, in that layer"),
    "base-shear": _Kind("kN", "m", 0.0, True, "a PISA curve under the base, or base_shear"),
    "base-moment": _Kind("kN m", "rad", 0.0, True, "a PISA curve under the base, or base_moment"),
}
_USUAL_REACH = 0.05  # diameters, or rad, for a curve that has neither


class Backbone(NamedTuple):
    """`force`, in `unit`, against the pile's `movement` past the ground, in `movement_unit`, at a `depth` (m)."""

    kind: str
    depth: float
    movement: Array
    force: Array

    @property
    def unit(self) -> str:
        return KINDS[self.kind].unit

    @property
    def movement_unit(self) -> str:
        return KINDS[self.kind].movement_unit


class _Spring(NamedTuple):
    """One point's law and parameters, the factor on its force, where it yields, and the pile's diameter (m) there."""

    law: femcore.Law
    params: Array
    scale: float
    yields_at: float
    diameter: float


def soil_curve(
    case: Case,
    depth: float | None = None,
    *,
    kind: str = "p-y",
    analysis: str | None = None,
    pile: int = 0,
    movement: ArrayLike | None = None,
) -> Backbone:
    """The curve that an analysis, by default the first, uses at a depth (m) below the ground surface.

    `kind` is "p-y", "t-z" or "moment"; or, with no depth, "q-z", "base-shear" or "base-moment". Multipliers and
    reductions are included, and on a boundary the curve is the lower one. `movement` (m, downward for t-z and q-z; rad
    for a moment) is followed in order, so a reversal unloads. PISA's moment in sand is that with p at its limit.

    Args:
        case: The case, as `pilefem.load` gives it.
        depth: Below the ground surface, in m.
        kind: Which curve.
        analysis: The name of an analysis. By default the first.
        pile: Counted from 0.
        movement: Where to read the curve, in m or rad. By default, enough places to draw it.

    Examples:
        >>> import pilefem
        >>> case = pilefem.load("pile.toml")
        >>> pilefem.soil_curve(case, 2.0, movement=[0.01]).force.round(1).tolist()  # kN/m
        [80.0]
    """
    return backbone(plan_with_piles(case, analysis), depth, kind, pile, movement)


def backbone(made: Plan, depth: float | None, kind: str, pile: int, movement: ArrayLike | None = None) -> Backbone:
    if kind not in KINDS:
        raise InputError.at("kind", f"{shown(kind)} is not a kind of curve; {suggestion(kind, KINDS)}")
    if not 0 <= pile < len(made.group.piles):
        raise InputError.at("pile", f"give a number from 0 to {len(made.group.piles) - 1}")
    if (depth is None) != KINDS[kind].at_tip:
        raise InputError.at("depth", "missing" if depth is None else f"the {kind} curve is at the tip; leave it out")
    springs = made.group.piles[pile]
    spring = _at_tip(springs, kind) if depth is None else _along_shaft(made, springs, depth, kind)
    if not spring:
        raise InputError.at("kind", f"this pile has no {kind} curve there; that needs {KINDS[kind].needs}")
    path = np.array(_rising(spring, KINDS[kind]) if movement is None else movement, dtype=float, ndmin=1)
    if path.ndim != 1 or not len(path) or not np.isfinite(path).all():
        raise InputError.at("movement", f"give a list of finite numbers, in {KINDS[kind].movement_unit}")
    # A law of two components also feels the deflection, which is put far past its limit.
    history = np.full((len(path), 1, spring.law.components), 100 * spring.diameter)
    history[:, 0, -1] = path
    force = spring.scale * femcore.trace(spring.law, spring.params, history)[0][:, 0, -1]
    return Backbone(kind, float(springs.depth_at(springs.length) if depth is None else depth), path, force)


def backbones_by_layer(made: Plan, kind: str, pile: int) -> list[Backbone]:
    """At the middle of each layer that has such a curve beside the pile, or of some if they are many."""
    if kind not in KINDS or KINDS[kind].at_tip or not 0 <= pile < len(made.group.piles):
        return [backbone(made, None, kind, pile)]
    springs = made.group.piles[pile]
    found = []
    refusal = InputError.at("pile", "no soil lies beside it")
    for layer in springs.layers:
        try:
            found.append(backbone(made, springs.depth_at((layer.distance[0] + layer.distance[-1]) / 2), kind, pile))
        except InputError as error:
            refusal = error
    if not found:
        raise refusal
    return found[:: math.ceil(len(found) / _MOST_DEPTHS)]


def _rising(spring: _Spring, kind: _Kind) -> Array:
    """Movements from zero to well past the yield point, which is one of them."""
    corner = spring.yields_at if np.isfinite(spring.yields_at) else 0.0
    unit = spring.diameter if kind.movement_unit == "m" else 1.0
    reach = max(kind.reach * unit, 2 * corner) or _USUAL_REACH * unit
    return np.union1d(_SHARES * reach, [corner])


def _at_tip(springs: PileSprings, kind: str) -> _Spring | None:
    curves: dict[str, SoilCurve | None] = {"q-z": springs.t_z.tip if springs.t_z else None}
    if springs.reactions:
        curves |= {"base-shear": springs.reactions.base_shear, "base-moment": springs.reactions.base_moment}
    if not (curve := curves.get(kind)):
        return None
    diameter = springs.segments[-1].section.tip_diameter
    points = curve.at(np.array([springs.depth_at(springs.length)]), diameter)
    return _Spring(curve.law, points.params, curve.scale, points.deflection[0], diameter)


def _along_shaft(made: Plan, springs: PileSprings, depth: float, kind: str) -> _Spring | None:
    top = max(springs.head_depth, springs.seabed, 0.0)
    toe = springs.depth_at(springs.length)
    if not top - LENGTH_TOLERANCE <= depth <= toe + LENGTH_TOLERANCE:
        raise InputError.at("depth", f"{depth:g} m is not beside this pile; give a depth from {top:.6g} to {toe:.6g} m")
    # Imported here because they load Numba.
    from pilefem.foundation.model.shaft_mesh import Mesh
    from pilefem.foundation.model.soil import sample, sample_moment, sample_shaft

    mesh = Mesh(femcore.Model(), [ModelledPile(springs, 0.0, 0.0, (0.0, 0.0, 1.0), [0])], made.cuts, [np.eye(3)])
    distance = min(max(springs.distance_at(depth), 0.0), springs.length)
    stretch = np.searchsorted([one.start for one in mesh.stretches[1:]], [distance + LENGTH_TOLERANCE / 2])
    segment = springs.segments[mesh.stretches[stretch[0]].segment]
    diameter = segment.section.shaft_diameter if kind == "t-z" else segment.width
    sampler = {"p-y": sample, "t-z": sample_shaft, "moment": sample_moment}[kind]
    for soil in sampler(mesh, stretch, np.array([[distance]])):
        return _Spring(soil.law, soil.params, soil.scale[0], soil.yields_at[0], diameter)
    return None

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
from pilefem.foundation.springs.records import PileSprings
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.inputs.messages import shown, suggestion

KINDS = ("p-y", "t-z", "q-z")
# Dense near zero, where every curve turns.
_SHARES = np.linspace(0.0, 1.0, 201) ** 3
_MOST_DEPTHS = 8
_REACH = {"p-y": 0.25, "t-z": 0.05, "q-z": 0.15}  # of the diameter, or twice the yield point if that is further


class Backbone(NamedTuple):
    """`force` (kN/m; kN at the tip) against the pile's `movement` (m) past the ground, at a `depth` (m)."""

    kind: str
    depth: float
    movement: Array
    force: Array

    @property
    def unit(self) -> str:
        return "kN" if self.kind == "q-z" else "kN/m"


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

    `kind` is "p-y", "t-z", or "q-z", which takes no depth. Multipliers and reductions are included, and on a boundary
    the curve is the lower one. `movement` (m; downward for t-z and q-z) is followed in order, so a reversal unloads.
    """
    return backbone(plan_with_piles(case, analysis), depth, kind, pile, movement)


def backbone(made: Plan, depth: float | None, kind: str, pile: int, movement: ArrayLike | None = None) -> Backbone:
    if kind not in KINDS:
        raise InputError.at("kind", f"{shown(kind)} is not a kind of curve; {suggestion(kind, KINDS)}")
    if not 0 <= pile < len(made.group.piles):
        raise InputError.at("pile", f"give a number from 0 to {len(made.group.piles) - 1}")
    if (depth is None) != (kind == "q-z"):
        raise InputError.at("depth", "the q-z curve is at the tip; leave it out" if depth is not None else "missing")
    springs = made.group.piles[pile]
    depth = springs.depth_at(springs.length) if depth is None else depth
    law, params, scale, corner, diameter = _spring(made, springs, depth, kind)
    if movement is None:
        corner = corner if np.isfinite(corner) else 0.0
        movement = np.union1d(_SHARES * max(_REACH[kind] * diameter, 2 * corner), [corner])
    path = np.array(movement, dtype=float, ndmin=1)
    if path.ndim != 1 or not len(path) or not np.isfinite(path).all():
        raise InputError.at("movement", "give a list of finite numbers, in m")
    return Backbone(kind, float(depth), path, scale * femcore.trace(law, params, path)[0])


def backbones_by_layer(made: Plan, kind: str, pile: int) -> list[Backbone]:
    """At the middle of each layer that has such a curve beside the pile, or of some if they are many."""
    if kind == "q-z" or not 0 <= pile < len(made.group.piles):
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


def _spring(
    made: Plan, springs: PileSprings, depth: float, kind: str
) -> tuple[femcore.Law, Array, float, float, float]:
    """The law, its parameters, the factor on its force, its yield point (m) and the pile's diameter (m)."""
    top, toe = max(springs.head_depth, springs.seabed, 0.0), springs.depth_at(springs.length)
    if not top - LENGTH_TOLERANCE <= depth <= toe + LENGTH_TOLERANCE:
        raise InputError.at("depth", f"{depth:g} m is not beside this pile; give a depth from {top:.6g} to {toe:.6g} m")
    # Imported here because they load Numba.
    from pilefem.foundation.model.shaft_mesh import Mesh
    from pilefem.foundation.model.soil import sample, sample_shaft

    mesh = Mesh(femcore.Model(), [ModelledPile(springs, 0.0, 0.0, (0.0, 0.0, 1.0), [0])], made.cuts, [np.eye(3)])
    distance = min(max(springs.distance_at(depth), 0.0), springs.length)
    stretch = np.searchsorted([one.start for one in mesh.stretches[1:]], [distance + LENGTH_TOLERANCE / 2])
    segment = springs.segments[mesh.stretches[stretch[0]].segment]
    diameter = {"p-y": segment.width, "t-z": segment.section.shaft_diameter, "q-z": segment.section.tip_diameter}[kind]
    if kind == "q-z" and springs.t_z and (tip := springs.t_z.tip):
        points = tip.at(np.array([depth]), diameter)
        return tip.law, points.params, tip.scale, points.deflection[0], diameter
    sampler = sample if kind == "p-y" else sample_shaft
    for soil in sampler(mesh, stretch, np.array([[distance]])) if kind != "q-z" else ():
        return soil.law, soil.params, soil.scale[0], soil.yields_at[0], diameter
    raise InputError.at("kind", f'this pile has no {kind} curve there; that needs axial = {{ model = "t-z" }} with one')

"""The soil's moment along the piles, and its shear and moment on their bases, as parts of the model."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import elements
import femcore
from elements.soil import soil_moment
from femcore.arrays import Array
from pilefem.foundation.model.axial import Springs
from pilefem.foundation.model.shaft_mesh import Pieces
from pilefem.foundation.model.shafts import Shafts
from pilefem.foundation.model.soil import sample_moment
from pilefem.foundation.springs.records import Reactions, SoilCurve

_SHIFTS = (0, 1)
_TURNS = (3, 4)


class MomentBlock(NamedTuple):
    """The springs against rotation that follow one law, on some `pieces` of the mesh."""

    block: femcore.Block
    pieces: Pieces


class ReactionBlocks(NamedTuple):
    moments: list[MomentBlock]
    base_shears: list[Springs]
    base_moments: list[Springs]


def add_reactions(shafts: Shafts) -> ReactionBlocks | None:
    """Add to the model those that the piles have; None if none has any."""
    if not any(pile.springs.reactions for pile in shafts.modelled):
        return None
    return ReactionBlocks(
        _add_moments(shafts),
        _add_base_springs(shafts, lambda reactions: reactions.base_shear, _SHIFTS),
        _add_base_springs(shafts, lambda reactions: reactions.base_moment, _TURNS),
    )


def _add_moments(shafts: Shafts) -> list[MomentBlock]:
    every = shafts.mesh.grid.pieces
    found = []
    for soil in sample_moment(shafts.mesh, every.stretch, every.distance(elements.GAUSS.places)):
        pieces = Pieces(*[values[soil.chosen] for values in every])
        members = shafts.members[pieces.element]
        block = soil_moment(
            members, soil.law, soil.params, start=pieces.start, end=pieces.end, independent=shafts.independent
        )
        block.weight *= soil.scale
        shafts.others.append(shafts.add(block, pieces.element))
        found.append(MomentBlock(block, pieces))
    return found


def _add_base_springs(
    shafts: Shafts, curve_in: Callable[[Reactions], SoilCurve | None], freedoms: tuple[int, int]
) -> list[Springs]:
    """One block for each law and number of parameters."""
    alike: dict[tuple[femcore.Law, int], dict[int, Array]] = {}
    for index, pile in enumerate(shafts.modelled):
        springs = pile.springs
        if springs.reactions and (curve := curve_in(springs.reactions)):
            toe = np.array([springs.depth_at(springs.length)])
            (row,) = curve.at(toe, springs.segments[-1].section.tip_diameter).params
            alike.setdefault((curve.law, len(row)), {})[index] = row
    found = []
    for (law, _), rows in alike.items():
        chosen = np.array(list(rows))
        piles = [shafts.modelled[index] for index in rows]
        block = elements.spring(
            shafts.nodes[shafts.tips[chosen]],
            freedoms,
            law,
            list(rows.values()),
            axes=shafts.axes[chosen],
            count=[len(pile.piles) for pile in piles],
            independent=shafts.independent,
        )
        found.append(Springs(shafts.model.add(block), piles, chosen))
    return found

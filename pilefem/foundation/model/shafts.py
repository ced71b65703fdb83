"""Straight columns in the soil or above it, as beams on springs: the piles, or the pier.

Each runs along axis 2 of its nodes, which points up. No node twists. Only a `compressible` shaft has axial freedoms;
for any other, the spring at its head stands for the whole axial response. The axes 0 and 1 of a shaft that is not round
are those of its section, and where they differ each plane has blocks of its own.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

import elements
import femcore
import materials
from elements.gauss_block import CURVATURE, DEFLECTION, WHOLE, Parts, gauss_block
from femcore.arrays import Array
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.model.curve_laws import by_law
from pilefem.foundation.model.shaft_mesh import Mesh, Pieces
from pilefem.foundation.model.soil import Sampled, sample_shaft
from pilefem.foundation.model.symmetry import ModelledPile, frame
from pilefem.foundation.model.two_axes import Plane, sample_planes
from pilefem.foundation.planning.mesh import Cuts
from pilefem.foundation.springs.records import Curve, PileSprings, Segment

UNSHEARING = 1e30  # kN; GA of a section that gives none, beside others that do


class OnMembers(NamedTuple):
    """A block, and the element that each of its points lies in."""

    block: femcore.Block
    element: Array


class SpanLoad(NamedTuple):
    """A load between nodes, as the forces `ends[element, 12]` that it puts on those of one pile, in their axes.

    The force of the block `factor` is the load's factor.
    """

    factor: femcore.Block
    element: Array
    ends: Array


class Soil(NamedTuple):
    """The soil that follows one law, on some `pieces`. Each point lies at a `distance` (m) from the head and
    `yields_at` a movement (m), if it ever does. `modulus` is typical of working loads."""

    block: femcore.Block
    element: Array
    pieces: Pieces
    distance: Array
    yields_at: Array
    modulus: Array


class Shafts:
    """Adds the shafts to a model, with both ends loose. "Places" count their nodes from 0, each from its head down.

    `shaft_of` and `distance` (m from the head) are by place; `heads`, `tips` and each element's `tops` are places.
    `segments` lists the sections of all kinds of shaft, and `segment_of` indexes it for each element.
    `planes` lists those that have laws of bending, and `plane_of` names the one plane in which a block acts.
    """

    def __init__(
        self,
        model: femcore.Model,
        loading: Loading,
        modelled: Sequence[ModelledPile],
        cuts: Mapping[PileSprings, Cuts],
        *,
        planar: bool,
        compressible: bool = False,
    ) -> None:
        analysis = loading.analysis
        self.model = model
        self.loading = loading
        self.modelled = modelled
        self.planar = planar
        self.independent = analysis.coupling == "independent"
        self.combine: Literal["largest", "resultant"] = "largest" if self.independent else "resultant"
        self.integration = elements.MEAN if analysis.element == "mean-moment" else elements.GAUSS
        self._options: dict[str, Any] = {"independent": self.independent, "integration": self.integration}
        self.compressible = [index for index, one in enumerate(modelled) if compressible or one.springs.compressible]
        self.others: list[OnMembers] = []  # shear, P-delta and mass
        self.axial_masses: OnMembers | None = None
        self.span_loads: list[SpanLoad] = []
        self.jumps: list[int] = []  # the places between head and tip at which a load makes the forces jump
        self.end_terms: dict[tuple[femcore.Block, str], tuple[Array, ...]] = {}  # kept here by `section_forces`
        self.plane_of: dict[femcore.Block, int] = {}
        self._add_nodes(cuts)
        self.planes: tuple[Plane, ...] = (None,) if all(part.bends_alike for part in self.segments) else (None, 0, 1)
        self._add_shear()
        self.fibres = self._add_fibres()
        self.bars = self._add_bars() if self.compressible else None
        self.beams = [part for plane in self.planes for part in self._add_beams(plane)]
        self.soil = self._add_soil(lateral=True)
        self.friction = self._add_soil(lateral=False) if self.compressible else []

    def _add_nodes(self, cuts: Mapping[PileSprings, Cuts]) -> None:
        toward = (1.0, 0.0) if self.independent else self.loading.direction
        axes = [frame(one.up, one.springs.facing or toward) for one in self.modelled]
        self.mesh = Mesh(self.model, self.modelled, cuts, axes)
        self.segments = self.mesh.segments
        self.heads, self.tips, places, own, _ = self.mesh.grid
        self.shaft_of = places.shaft
        self.distance = places.distance
        self.tops = own.top
        self.element_shaft = own.shaft
        self.segment_of = own.segment
        self.counts = own.piles
        self.axes = places.axes.take(self.heads, 0)
        self.nodes = self.model.add_nodes(places.position, places.axes)
        self.members = elements.Members(self.nodes.take(own.ends), places.axes.take(own.top, 0), own.length)

    def by_element(self, value: Callable[[Segment], object]) -> Array:
        return np.array([value(segment) for segment in self.segments])[self.segment_of]

    def add(self, block: femcore.Block, element: Array) -> OnMembers:
        """Add a block on these elements, weighted for the piles that each stands for."""
        element = element.repeat(len(block.nodes) // len(element))
        block.weight *= self.counts.take(element)
        return OnMembers(self.model.add(block), element)

    def _add_plain(self, parts: Parts, derivative: int, law: femcore.Law, params: Array) -> OnMembers | None:
        """As `add`, the quick way, for bending or lateral soil; None if these members or this law need the other."""
        if type(self.members) is not elements.Members or self.integration is not elements.GAUSS or law.components > 1:
            return None
        block, element = gauss_block(self.members, parts, derivative, law, params, self.independent)
        self.model.blocks.append(block)
        return OnMembers(block, element)

    def _confine(self, block: femcore.Block, plane: Plane) -> None:
        """Leave a block of two planes acting in one alone. The other stays at rest, so readings keep their places."""
        if plane is not None:
            block.independent = True
            block.shape = block.shape * (np.arange(block.shape.shape[1]) // block.law.components == plane)[:, None]
            self.plane_of[block] = plane

    def _add_shear(self) -> None:
        if any(segment.shears for segment in self.segments):
            rigidity = self.by_element(lambda s: (s.rigidity, (s.across or s).rigidity))
            shear = self.by_element(lambda s: (s.GA or UNSHEARING, (s.across or s).GA or UNSHEARING))
            self.members, block = elements.with_shear(self.members, rigidity, shear)
            self.others.append(self.add(block, np.arange(len(self.tops))))

    def _add_fibres(self) -> OnMembers | None:
        if not any(segment.fibres for segment in self.segments):
            return None
        chosen = self.by_element(lambda s: bool(s.fibres)).nonzero()[0]
        self.fibre_sections = [found for index in self.segment_of[chosen] if (found := self.segments[index].fibres)]
        block = elements.fibre_beam(self.members[chosen], self.fibre_sections, plane=0 if self.planar else None)
        return self.add(block, chosen)

    def _add_bars(self) -> OnMembers | None:
        chosen = (np.isin(self.element_shaft, self.compressible) & self.by_element(lambda s: not s.fibres)).nonzero()[0]
        if not len(chosen):
            return None
        stiffness = self.by_element(lambda s: s.section.E * s.section.area)[chosen, None]
        # An elastic law that is in use already, so that none more need be compiled or loaded.
        return self.add(elements.bar(self.members[chosen], materials.multilinear, stiffness), chosen)

    def _add_beams(self, plane: Plane) -> list[OnMembers]:
        own = [None if segment.fibres else segment.bending_in(plane) for segment in self.segments]
        curves = [part and (part.bending or Curve((1.0,), (part.rigidity,), None)) for part in own]
        found = []
        count = len(self.integration.places)
        for law, segments, table in by_law(curves):
            chosen = np.arange(len(self.tops))
            rows = self.segment_of
            if len(segments) < len(curves):
                chosen = np.isin(rows, segments).nonzero()[0]
                rows = np.searchsorted(segments, rows[chosen])
            params = table.take(rows.repeat(count), 0)
            if not (part := self._add_plain(Parts(chosen, *WHOLE, self.counts), CURVATURE, law, params)):
                part = self.add(elements.bending(self.members[chosen], law, params[::count], **self._options), chosen)
            self._confine(part.block, plane)
            found.append(part)
        return found

    def _add_soil(self, lateral: bool) -> list[Soil]:
        """Lateral soil, or shaft friction."""
        every = self.mesh.grid.pieces
        found = []
        distance = every.distance((self.integration if lateral else elements.GAUSS).places)
        if lateral:
            sampled = sample_planes(self.mesh, every.stretch, distance)
        else:
            sampled = [(soil, None) for soil in sample_shaft(self.mesh, every.stretch, distance)]
        for soil, plane in sampled:
            pieces = every
            at = distance
            if len(soil.chosen) < len(distance):
                pieces = Pieces(*[values[soil.chosen] for values in every])
                at = distance[soil.chosen]
            block, element = self._add_springs(soil, pieces, lateral)
            block.weight *= soil.scale
            self._confine(block, plane)
            found.append(Soil(block, element, pieces, at.ravel(), soil.yields_at, soil.modulus))
        return found

    def _add_springs(self, soil: Sampled, pieces: Pieces, lateral: bool) -> OnMembers:
        law = soil.law
        params = soil.params
        chosen = pieces.element
        start = pieces.start
        end = pieces.end
        if not lateral:
            return self.add(elements.axial_soil(self.members[chosen], law, params, start=start, end=end), chosen)
        if part := self._add_plain(Parts(chosen, start, end, self.counts), DEFLECTION, law, params):
            return part
        return self.add(
            elements.lateral_soil(self.members[chosen], law, params, start=start, end=end, **self._options), chosen
        )

    def add_p_delta(self, chosen: Array, axial: Array | tuple[femcore.Block, Array], share: float = 1.0) -> None:
        """On the `chosen` elements, under their `axial` forces: given, or those at points of a block."""
        block = elements.p_delta(self.members[chosen], axial)
        block.weight *= share
        self.others.append(self.add(block, chosen))

    def add_own_p_delta(self) -> None:
        """Add P-delta to the compressible shafts, under their own axial force."""
        if self.bars:
            self.add_p_delta(self.bars.element, (self.bars.block, np.arange(len(self.bars.block))))
        # Once cracked, the two points of a fibre element differ in force, and only their mean is in equilibrium.
        for point in range(2 if self.fibres else 0):
            assert self.fibres
            block, element = self.fibres
            self.add_p_delta(element[point::2], (block, np.arange(point, len(block), 2)), 0.5)

    def add_masses(self) -> Array:
        """Returns each shaft's whole mass (t). Along its axis, one that is not compressible moves with its head."""
        line = self.by_element(lambda segment: segment.mass)
        mass = line * self.members.length * self.counts
        if len(chosen := line.nonzero()[0]):
            self.others.append(self.add(elements.line_mass(self.members[chosen], line[chosen]), chosen))
        if len(chosen := chosen[np.isin(self.element_shaft[chosen], self.compressible)]):
            members = self.members[chosen]
            halves = (line[chosen] * members.length / 2).repeat(2)[:, None]
            ends = np.tile(np.eye(12)[[2, 8], None], (len(chosen), 1, 1))  # each node's movement along the axis
            nodes = members.nodes.repeat(2, axis=0)
            axes = members.axes.repeat(2, axis=0)
            block = femcore.Block(materials.linear, halves, nodes, ends, axes=axes, inertia=True)
            self.axial_masses = self.add(block, chosen)
        return np.bincount(self.element_shaft, mass, len(self.modelled))

    @cached_property
    def result_axes(self) -> Array:
        """`[shaft, 2, 3]`: the unit vectors normal to each shaft along the load and across it."""
        return np.array([frame(one.up, self.loading.direction)[:2] for one in self.modelled])

    @cached_property
    def turn(self) -> Array:
        """`[shaft, plane, along or across]`: from each shaft's own two planes to those of the results."""
        return self.axes[:, :2] @ self.result_axes.transpose(0, 2, 1)

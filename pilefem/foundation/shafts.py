"""Straight columns in the soil or above it, as beams on springs: the piles, or the pier.

Each runs along axis 2 of its nodes, which points up. No node twists. Only a shaft that `stretches` has axial freedoms;
for any other, the spring at its head stands for the whole axial response.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Literal, NamedTuple

import numpy as np

import elements
import femcore
import materials
from femcore.arrays import Array
from pilefem.foundation.curve_laws import by_law
from pilefem.foundation.loading import Loading
from pilefem.foundation.mesh import Cuts, Mesh
from pilefem.foundation.placing import Standing, frame
from pilefem.foundation.soil import Kind, Sampled, gather, sample, sample_shaft
from pilefem.foundation.springs import Curve, PileSprings, Segment

Sampler = Callable[[PileSprings, Mesh, Array, Array], list[tuple[Kind, Sampled]]]
UNSHEARING = 1e30  # kN; GA of a section that gives none, beside others that do


class OnMembers(NamedTuple):
    """A block, and the element that each of its points lies in."""

    block: femcore.Block
    element: Array


class Soil(NamedTuple):
    """The soil that follows one law. Each piece lies between `lower` and `upper` (m from the head), and each point
    `yields_at` a movement (m), 0 where it has no strength. `modulus` is typical of working loads."""

    block: femcore.Block
    element: Array
    lower: Array
    upper: Array
    yields_at: Array
    modulus: Array

    def distance(self, places: Array) -> Array:
        """`[piece, place]`: distances from the head at these places, from 0 to 1 up each piece."""
        return self.lower[:, None] - (self.lower - self.upper)[:, None] * places


class Shafts:
    """Adds the shafts to a model, with both ends loose. "Places" count their nodes from 0, each from its head down.

    `shaft_of` and `distance` (m from the head) are by place; `heads`, `tips` and each element's `tops` are places.
    `segments` lists the sections of all kinds of shaft, and `segment_of` indexes it for each element.
    """

    def __init__(
        self,
        model: femcore.Model,
        loading: Loading,
        standing: Sequence[Standing],
        cuts: Mapping[PileSprings, Cuts],
        *,
        planar: bool,
        stretching: bool = False,
    ) -> None:
        analysis = loading.analysis
        self.model, self.loading, self.standing, self.planar = model, loading, standing, planar
        self.independent = analysis.coupling == "independent"
        self.combine: Literal["largest", "resultant"] = "largest" if self.independent else "resultant"
        self.integration = elements.MEAN if analysis.element == "mean-moment" else elements.GAUSS
        self.kinds = {springs: Mesh.of(cuts[springs]) for springs in dict.fromkeys(one.springs for one in standing)}
        self.meshes = [self.kinds[one.springs] for one in standing]
        self.stretching = [index for index, one in enumerate(standing) if stretching or one.springs.stretches]
        self.others: list[OnMembers] = []  # shear, P-delta and line loads
        self._add_nodes()
        self._add_shear()
        self.fibres = self._add_fibres()
        self.bars = self._add_bars() if self.stretching else None
        self.beams = self._add_beams()
        self.soil = self._add_soil(sample, self.integration)
        self.friction = self._add_soil(sample_shaft, None) if self.stretching else []

    def _add_nodes(self) -> None:
        toward = (1.0, 0.0) if self.independent else self.loading.direction
        self.axes = np.array([frame(one.up, toward) for one in self.standing])
        sizes = [len(mesh.distance) for mesh in self.meshes]
        self.heads = np.array([0, *accumulate(sizes[:-1])])
        self.tips = self.heads + sizes - 1
        self.shaft_of = np.arange(len(sizes)).repeat(sizes)
        self.distance = np.concatenate([mesh.distance for mesh in self.meshes])
        self.tops = (self.shaft_of[:-1] == self.shaft_of[1:]).nonzero()[0]
        self.element_shaft = self.shaft_of[self.tops]
        self.counts = np.array([len(one.piles) for one in self.standing], dtype=float)[self.element_shaft]
        axes, heads = self.axes[self.shaft_of], np.array([(one.x, one.y, one.z) for one in self.standing])
        self.nodes = self.model.add_nodes(heads[self.shaft_of] - axes[:, 2] * self.distance[:, None], axes)
        pairs = self.tops[:, None] + (self.nodes[0] + 1, self.nodes[0])
        self.members = elements.Members(pairs, axes[self.tops], self.distance[self.tops + 1] - self.distance[self.tops])

        self.segments = [segment for springs in self.kinds for segment in springs.segments]
        first = dict(zip(self.kinds, accumulate((len(kind.segments) for kind in self.kinds), initial=0), strict=False))
        self.segment_of = np.concatenate(
            [self.kinds[one.springs].segment + first[one.springs] for one in self.standing]
        )

    def by_element(self, value: Callable[[Segment], object]) -> Array:
        return np.array([value(segment) for segment in self.segments])[self.segment_of]

    def add(self, block: femcore.Block, element: Array) -> OnMembers:
        """Add a block on these elements, weighted for the piles that each stands for."""
        element = element.repeat(len(block) // len(element))
        block.weight *= self.counts[element]
        return OnMembers(self.model.add(block), element)

    def _add_shear(self) -> None:
        if any(segment.GA for segment in self.segments):
            rigidity, shear = self.by_element(lambda s: s.rigidity), self.by_element(lambda s: s.GA or UNSHEARING)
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
        chosen = (np.isin(self.element_shaft, self.stretching) & self.by_element(lambda s: not s.fibres)).nonzero()[0]
        if not len(chosen):
            return None
        stiffness = self.by_element(lambda s: s.section.E * s.section.area)[chosen, None]
        # An elastic law that is in use already, so that none more need be compiled or loaded.
        return self.add(elements.bar(self.members[chosen], materials.multilinear, stiffness), chosen)

    def _add_beams(self) -> list[OnMembers]:
        curves = [None if s.fibres else s.bending or Curve((1.0,), (s.rigidity,), None) for s in self.segments]
        found = []
        for law, segments, params in by_law(curves):
            if len(segments) == len(curves):
                chosen, members, rows = np.arange(len(self.tops)), self.members, self.segment_of
            else:
                chosen = np.isin(self.segment_of, segments).nonzero()[0]
                members, rows = self.members[chosen], np.searchsorted(segments, self.segment_of[chosen])
            options = {"independent": self.independent, "integration": self.integration}
            found.append(self.add(elements.bending(members, law, params[rows], **options), chosen))  # type: ignore[arg-type]
        return found

    @cached_property
    def _pieces(self) -> tuple[Array, Array, Array]:
        """The element of each piece of soil, and the distances of its lower and upper ends."""
        firsts = [head - index for index, head in enumerate(self.heads.tolist())]
        element = np.concatenate([mesh.element + first for mesh, first in zip(self.meshes, firsts, strict=True)])
        return element, *(np.concatenate([getattr(mesh, end) for mesh in self.meshes]) for end in ("lower", "upper"))  # type: ignore[return-value]

    def _add_soil(self, sampler: Sampler, lateral: elements.Integration | None) -> list[Soil]:
        """Lateral soil, or with no integration for that, shaft friction."""
        places = (lateral or elements.GAUSS).places
        own = {kind: sampler(kind, mesh, mesh.stretch, mesh.soil_distance(places)) for kind, mesh in self.kinds.items()}
        starts = accumulate((len(mesh.element) for mesh in self.meshes), initial=0)
        found = []
        for (law, _), soil in gather(zip(starts, (own[one.springs] for one in self.standing), strict=False)).items():
            element, lower, upper = (values[soil.chosen] for values in self._pieces)
            members, foot = self.members[element], self.distance[self.tops[element] + 1]
            start, end = (foot - lower) / members.length, (foot - upper) / members.length
            if lateral:
                block = elements.lateral_soil(
                    members, law, soil.params, start=start, end=end, independent=self.independent, integration=lateral
                )
            else:
                block = elements.axial_soil(members, law, soil.params, start=start, end=end)
            block.weight *= soil.scale.repeat(len(places))
            found.append(
                Soil(*self.add(block, element), lower, upper, soil.deflection * (soil.limit > 0), soil.modulus)
            )
        return found

    def add_p_delta(self, chosen: Array, axial: Array | tuple[femcore.Block, Array], share: float = 1.0) -> None:
        """On the `chosen` elements, under their `axial` forces: given, or those at points of a block."""
        block = elements.p_delta(self.members[chosen], axial)
        block.weight *= share
        self.others.append(self.add(block, chosen))

    def add_own_p_delta(self) -> None:
        """For the shafts that stretch, under their own axial force."""
        if self.bars:
            self.add_p_delta(self.bars.element, (self.bars.block, np.arange(len(self.bars.block))))
        # Once cracked, the two points of a fibre element differ in force, and only their mean is in equilibrium.
        for point in range(2 if self.fibres else 0):
            assert self.fibres
            block, element = self.fibres
            self.add_p_delta(element[point::2], (block, np.arange(point, len(block), 2)), 0.5)

    def add_masses(self) -> Array:
        """Returns each shaft's whole mass (t). Along its axis, one that does not stretch moves with its head."""
        line = self.by_element(lambda segment: segment.mass)
        mass = line * self.members.length * self.counts
        if len(chosen := line.nonzero()[0]):
            self.add(elements.line_mass(self.members[chosen], line[chosen]), chosen)
        if len(chosen := chosen[np.isin(self.element_shaft[chosen], self.stretching)]):
            members = self.members[chosen]
            halves, axes = mass[chosen].repeat(2) / 2, members.axes.repeat(2, axis=0)
            self.model.add(elements.point_mass(members.nodes.ravel(), halves, (2,), axes))
        return np.bincount(self.element_shaft, mass, len(self.standing))

    @cached_property
    def result_axes(self) -> Array:
        """`[shaft, 2, 3]`: the unit vectors normal to each shaft along the load and across it."""
        return np.array([frame(one.up, self.loading.direction)[:2] for one in self.standing])

    def _bending_parts(self) -> Iterator[tuple[femcore.Block, Array]]:
        return (part[:2] for part in (*self.beams, self.fibres, *self.soil, *self.others) if part)

    def section_forces(self, force: Literal["moment", "shear", "axial"]) -> femcore.Gauges:
        """A gauge at each place for one pile's force, from the equilibrium of the elements' ends.

        The axial force is that of the shafts that stretch, and zero in the others.
        """
        axial = force == "axial"
        gauges = femcore.Gauges(len(self.distance), "signed" if axial else self.combine)
        at_tip = np.zeros(len(self.distance), bool)
        at_tip[self.tips] = True
        stretched = (part[:2] for part in (self.bars, self.fibres, *self.friction) if part)
        for block, element in stretched if axial else self._bending_parts():
            place, count = self.tops[element], self.counts[element, None]
            upper, lower = (
                elements.end_axial(block, end) if force == "axial" else elements.end_force(block, force, end)
                for end in _ENDS
            )
            gauges.add(block, "force", place, upper / count)
            last = at_tip[place + 1].nonzero()[0]
            gauges.add(block, "force", place[last] + 1, lower[last] / count[last], last)
        return gauges


_ENDS: tuple[Literal[0, 1], ...] = (1, 0)

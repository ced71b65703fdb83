"""The nodes, beams, links and springs of an OpenSeesPy script."""

from collections import defaultdict

import numpy as np

from elements.geometric import leaning
from femcore.arrays import Array
from materials import FibreSection, fibre_sections
from pilefem.errors import InputError
from pilefem.export.curves import Curve, never_flat
from pilefem.export.model import Exported
from pilefem.export.script import Curves, Lines, Name, literal
from pilefem.export.springs import NodalSprings, Spring
from pilefem.foundation.model.shafts import Shafts
from pilefem.foundation.springs.records import Segment

# OpenSees's local direction for each of a shaft's six freedoms: its x runs along the shaft, and its y along axis 0.
_DIRECTIONS = (2, 3, 1, 5, 6, 4)
_STIFF_BAR = 1e4  # times the spring that stands for the pile's whole axial response
TAG_STEP = 10  # between nodes, which leaves room for the far ends of their springs
_TURNS = {None: (3, 4), 0: (4,), 1: (3,)}  # the freedoms that bend each plane
_PLACE_AND_AREA = [fibre_sections.X, fibre_sections.Y, fibre_sections.AREA]

Laws = dict[int | tuple[int, ...], int]  # a curve's number by its direction, or by the two on whose resultant it acts


class Structure:
    """Writes `curves`, `sections` and `lines`. `tags` gives the script's number for each node of the frame.

    The footing's nodes come last, as that keeps the band of the matrix narrow.
    """

    def __init__(self, exported: Exported) -> None:
        self.exported = exported
        self.frame = frame = exported.frame
        self.model = frame.model
        self.nodal = NodalSprings(exported)
        self.curves = Curves()
        self.sections = Lines()
        self.lines = Lines()
        self._section_numbers: dict[str, int] = {}
        self._fibre_numbers: dict[bytes, int] = {}
        on_shafts = [node for shafts in frame.shafts for node in shafts.nodes.tolist()]
        on_slab = sorted(set(range(len(self.model.position))) - set(on_shafts), reverse=True)
        self._free_tag = TAG_STEP * (len(on_shafts) + 1)  # for points on rigid arms
        arms = sum(spring.pile is None for spring in self.nodal.springs) + 1
        self.tags = {node: TAG_STEP * (index + 1) for index, node in enumerate(on_shafts)}
        self.tags |= {node: self._free_tag + TAG_STEP * (arms + index) for index, node in enumerate(on_slab)}
        by_pile: dict[int | None, list[Spring]] = defaultdict(list)
        for spring in self.nodal.springs:
            by_pile[spring.pile].append(spring)
        self._add_footing(on_slab[::-1], [one for one in by_pile[None] if one.joined is None])
        for placed in frame.loading.case.placed:
            self.lines.heading(f'Pile {placed.index}, of the type "{placed.type_name}", from its head down')
            self._add_shaft(self.nodal.piles, placed.index, by_pile[placed.index])
        if frame.pier:
            self.lines.heading("The pier, from its top down")
            self._add_shaft(frame.pier, 0, [one for one in by_pile[None] if one.joined is not None])
        self._refuse_the_rest()

    def tag(self, node: int) -> int | Name:
        return Name("FOOTING") if node == self.frame.slab.node else self.tags[int(node)]

    def _add_node(self, node: int) -> None:
        self.lines.call("ops.node", self.tag(node), *self.model.position[node].round(10))

    def on_arm(self, node: int, position: Array, lines: Lines) -> int | Name:
        """A point that moves rigidly with a node; the node itself if it lies there."""
        if np.allclose(position, self.model.position[node], rtol=0.0, atol=1e-9):
            return self.tag(node)
        tag = self._free_tag
        self._free_tag += TAG_STEP
        lines.call("ops.node", tag, *position.round(10))
        lines.call("ops.rigidLink", "beam", self.tag(node), tag)
        return tag

    def _add_footing(self, nodes: list[int], springs: list[Spring]) -> None:
        slab, lines = self.frame.slab, self.lines
        lines.heading("The footing. Its first node is the load point.")
        lines.add(f"FOOTING = {self.tags[slab.node]}")
        for node in nodes:
            self._add_node(node)
        if self.model.fixed[slab.node].any():
            lines.call("ops.fix", self.tag(slab.node), *self.model.fixed[slab.node].astype(int).tolist())
        else:
            lines.call("steady", self.tag(slab.node))
        for node in nodes[1:]:
            if self.model.tied[node].all():
                lines.call("ops.rigidLink", "beam", self.tag(slab.node), self.tag(node))
            else:
                lines.call("ops.rigidDiaphragm", 3, self.tag(slab.node), self.tag(node))
        if slab.beams:
            self.nodal.taken |= {slab.beams, slab.twisting}
            rigidities = zip(slab.beams.params[::2, 0], slab.twisting.params[:, 0], strict=True)
            for (first, second), (EI, GJ) in zip(slab.members.nodes.tolist(), rigidities, strict=True):
                lines.call("slab_beam", self.tag(first), self.tag(second), EI=EI, GJ=GJ)
        for spring in springs:
            self._add_spring(spring, self.on_arm(spring.node, spring.position, lines), Name("UPRIGHT"))

    def _add_shaft(self, shafts: Shafts, shaft: int, springs: list[Spring]) -> None:
        lines, model, loading = self.lines, self.model, self.frame.loading
        axes = Name("axes")
        lines.add(f"axes = {literal(tuple(map(tuple, shafts.axes[shaft, [2, 0, 1]].round(12))))}")
        nodes = shafts.nodes[shafts.heads[shaft] : shafts.tips[shaft] + 1].tolist()
        for node in nodes:
            self._add_node(node)
        # For P-delta the axial force must run down the pile, so its spring is then at the tip of a stiff bar.
        own = shafts.modelled[shaft].springs
        on_bar = shaft not in shafts.compressible and loading.analysis.p_delta and not loading.given_axial
        EA = _STIFF_BAR * own.axial.Kv * own.length if on_bar else None
        sections: dict[int, int] = {}
        for element in np.flatnonzero(shafts.element_shaft == shaft).tolist():
            if (segment := shafts.segment_of[element]) not in sections:
                sections[segment] = self._section(shafts, element, EA)
            lines.call("beam", *map(self.tag, shafts.members.nodes[element]), axes, section=sections[segment])

        end = nodes[-1 if shafts is self.frame.pier else 0]
        seat = self.tag(model.master[end])
        if model.tied[end, 3]:
            lines.call("ops.rigidLink", "beam", seat, self.tag(end))
        else:
            joint = next((self._laws_of(one) for one in springs if one.joined is not None), {})
            lines.call("joint", seat, self.tag(end), axes, joint)
        for spring in springs:
            if spring.joined is None:
                self._add_spring(
                    spring, self.tag(nodes[-1] if on_bar and spring.kind == "axial" else spring.node), axes
                )
        if held := [_DIRECTIONS[freedom] for freedom in np.flatnonzero(model.fixed[nodes[-1]])]:
            lines.call("hold", self.tag(nodes[-1]), axes, held, depth=own.depth_at(own.length))

    def _laws(self, curve: Curve, freedoms: tuple[int, ...], resultant: bool) -> Laws:
        """In one plane, a law on the `resultant` is the same as a plain one."""
        directions = tuple(_DIRECTIONS[freedom] for freedom in freedoms)
        number = self.curves.number(curve)
        if resultant and curve.kind != "linear" and not self.exported.planar:
            return {directions: number}
        return dict.fromkeys(directions, number)

    def _laws_of(self, spring: Spring) -> Laws:
        return self._laws(spring.curve, spring.freedoms, spring.resultant)

    def _add_spring(self, spring: Spring, tag: int | Name, axes: Name) -> None:
        function = "ground_spring" if spring.sense > 0 else "bearing_spring"
        self.lines.call(function, tag, axes, self._laws_of(spring), depth=round(spring.depth, 9))
        self.lines[-1] += f"  # {spring.kind}"

    def _section(self, shafts: Shafts, element: int, EA: float | None) -> int:
        """The number of an element's section, with another `EA` (kN) if one is given."""
        segment: Segment = shafts.segments[shafts.segment_of[element]]
        given: dict[str, object] = {"GJ": segment.rigidity}
        if segment.fibres:
            given["fibres"] = Name(f"FIBRES_{self._fibres(segment.fibres)}")
        else:
            given["EA"] = EA or segment.axial_rigidity
            laws: Laws = {}
            for block, owner in shafts.beams:
                for point in np.flatnonzero(owner == element)[:1].tolist():
                    turns = _TURNS[shafts.plane_of.get(block)]
                    laws |= self._laws(never_flat(self.nodal.curve(block, point)), turns, not block.independent)
            given["bending"] = laws
        if segment.shears:
            unshearing = _STIFF_BAR * segment.axial_rigidity
            given["GA"] = tuple(part.GA or unshearing for part in (segment, segment.across or segment))
        text = ", ".join(f"{key}={literal(value)}" for key, value in given.items())
        if text not in self._section_numbers:
            self._section_numbers[text] = len(self._section_numbers) + 1
            self.sections.add(f"SECTIONS[{len(self._section_numbers)}] = section({text})")
        return self._section_numbers[text]

    def _fibres(self, section: FibreSection) -> int:
        """The number of a list of fibres, which is written if it is new."""
        if (key := section.params.tobytes()) in self._fibre_numbers:
            return self._fibre_numbers[key]
        number = self._fibre_numbers[key] = len(self._fibre_numbers) + 1
        rows = [(*np.round(row[_PLACE_AND_AREA], 10), self._material(section, row)) for row in section.table]
        self.sections.add(f"FIBRES_{number} = {literal(rows)}")
        return number

    def _material(self, section: FibreSection, fibre: Array) -> int:
        """The number of a fibre's curve of stress against strain, both positive in tension."""
        E, strength = fibre[fibre_sections.MODULUS], fibre[fibre_sections.YIELD]
        params = np.r_[section.params[: fibre_sections.HEAD], 0.0, 0.0, 1.0, E, strength]
        if not strength:
            self.nodal.inexact["concrete"] = None
        return self.curves.number(self.nodal.stress_curve(params))

    def _refuse_the_rest(self) -> None:
        """So that a part which is added to the model later is never left out without a word."""
        taken = set(self.nodal.taken)
        for shafts in self.frame.shafts:
            taken |= {part.block for part in (shafts.bars, shafts.fibres) if part}
            if any(segment.shears for segment in shafts.segments):
                taken.add(shafts.others[0].block)
        loading = self.frame.loading
        for block in self.model.blocks:
            if not (block in taken or block.inertia or block.law is leaning or not block.weight.any()):
                raise InputError.at(loading.key, f"has a part on the law {block.law.name} that cannot be exported")
        if loading.analysis.p_delta and loading.given_axial and self.nodal.piles.compressible:
            fault = (
                "OpenSees takes P-delta from a pile's own axial force, so it cannot take a given one on t-z or fibres"
            )
            raise InputError.at(f"{loading.key}.p_delta", f"{fault}; give the force as V, or remove p_delta")
